#include "render/studio.h"

#include <GL/glcorearb.h>

#include <algorithm>

namespace understudy {

Studio::Studio(int width, int height)
    : width_(width), height_(height), film_(Framebuffer::Kind::Picture, width, height) {}

Image Studio::photograph(const Shot& shot, Quality quality) {
  renderer_.draw(shot, quality, film_.id(), width_, height_);
  Image image(width_, height_);
  glPixelStorei(GL_PACK_ALIGNMENT, 1);
  glReadPixels(0, 0, width_, height_, GL_RGB, GL_UNSIGNED_BYTE, image.bytes.data());
  for (int y = 0; y < height_ / 2; ++y)
    std::swap_ranges(image.at(0, y), image.at(0, y + 1), image.at(0, height_ - 1 - y));
  return image;
}

}  // namespace understudy
