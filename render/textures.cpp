#include "render/textures.h"

#include <GL/glcorearb.h>

#include <algorithm>

#include "core/figure/picture.h"

namespace understudy {

int Textures::bind(const std::shared_ptr<const Picture>& picture) {
  constexpr int kUnit = 1;             // The shadow map has unit 0.
  constexpr int kLargestDrawn = 2048;  // Pixels a side; a figure never fills more of a screen.
  const auto [entry, fresh] = loaded_.try_emplace(picture);
  glActiveTexture(GL_TEXTURE0 + kUnit);
  if (fresh) glGenTextures(1, &entry->second);
  glBindTexture(GL_TEXTURE_2D, entry->second);
  if (fresh) {
    const Pixels pixels = decoded(*picture, kLargestDrawn);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, pixels.width, pixels.height, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                 pixels.bytes.data());
    glGenerateMipmap(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_NEAREST);
  }
  glActiveTexture(GL_TEXTURE0);
  return kUnit;
}

void Textures::keep_only(std::span<const Patch> patches) {
  std::erase_if(loaded_, [patches](const auto& entry) {
    if (std::ranges::count(patches, entry.first, &Patch::picture) > 0) return false;
    glDeleteTextures(1, &entry.second);
    return true;
  });
}

}  // namespace understudy
