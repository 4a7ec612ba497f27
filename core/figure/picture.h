#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace understudy {

inline constexpr int kLargestPictureSide = 8192;  ///< Pixels.

/// An image as its file holds it. It is decoded only to be drawn, so exports give back the same bytes.
struct Picture {
  std::string name;
  std::string bytes;

  /// ".png" or ".jpg", which every format can hold, or else empty.
  [[nodiscard]] std::string_view ending() const;
};

/// Rows of red, green, blue and opacity, from the top.
struct Pixels {
  int width = 0;
  int height = 0;
  std::vector<std::uint8_t> bytes;
};

/// The longer side in pixels, from the header alone. Nothing if it is no PNG, JPEG, TGA or BMP.
[[nodiscard]] std::optional<int> longer_side(const Picture& picture);

/// Halved until neither side is over `largest`. A damaged picture gives one grey pixel.
[[nodiscard]] Pixels decoded(const Picture& picture, int largest);

[[nodiscard]] Picture as_png(const std::string& name, const Pixels& pixels);

}  // namespace understudy
