#pragma once

#include <cstdint>

#include "render/framebuffer.h"
#include "render/offscreen_context.h"
#include "render/renderer.h"

namespace understudy {

/// Rows from the top, three bytes of sRGB a pixel.
struct Image {
  int width = 0;
  int height = 0;
  std::vector<std::uint8_t> bytes;

  Image(int columns, int rows) : width(columns), height(rows), bytes(std::size_t{3} * columns * rows) {}
  [[nodiscard]] std::uint8_t* at(int x, int y) { return &bytes[3 * (static_cast<std::size_t>(y) * width + x)]; }
};

/// Takes pictures with no window, through an EGL context of its own that is current on the thread that made it.
class Studio {
 public:
  /// Throws InputError if there is no OpenGL 3.3.
  Studio(int width, int height);

  [[nodiscard]] Image photograph(const Shot& shot, Quality quality = Quality::High);

 private:
  int width_;
  int height_;
  OffscreenContext context_;
  Framebuffer film_;
  Renderer renderer_;
};

}  // namespace understudy
