#include "core/figure/picture.h"

#include <stb/stb_image.h>
#include <stb/stb_image_write.h>

#include <algorithm>
#include <memory>

namespace understudy {
namespace {

constexpr int kChannels = 4;

const stbi_uc* first_byte(const Picture& picture) { return reinterpret_cast<const stbi_uc*>(picture.bytes.data()); }

Pixels halved(const Pixels& in) {
  Pixels out{std::max(in.width / 2, 1), std::max(in.height / 2, 1), {}};
  out.bytes.reserve(std::size_t{kChannels} * out.width * out.height);
  const int right = in.width > 1 ? kChannels : 0;
  const int below = in.height > 1 ? kChannels * in.width : 0;
  for (int y = 0; y < out.height; ++y) {
    for (int x = 0; x < out.width; ++x) {
      const std::uint8_t* at = &in.bytes[std::size_t{2} * kChannels * (y * in.width + x)];
      for (int c = 0; c < kChannels; ++c) {
        out.bytes.push_back(
            static_cast<std::uint8_t>((at[c] + at[c + right] + at[c + below] + at[c + right + below]) / 4));
      }
    }
  }
  return out;
}

}  // namespace

std::string_view Picture::ending() const {
  if (bytes.starts_with("\x89PNG")) return ".png";
  return bytes.starts_with("\xFF\xD8\xFF") ? ".jpg" : "";
}

std::optional<int> longer_side(const Picture& picture) {
  // stb declines to tell the size of a PNG that is too large for it.
  if (picture.ending() == ".png" && picture.bytes.size() >= 24) {
    const auto side = [at = first_byte(picture)](int i) {
      return at[i] != 0 ? 1 << 24 : at[i + 1] << 16 | at[i + 2] << 8 | at[i + 3];
    };
    return std::max(side(16), side(20));
  }
  int width = 0;
  int height = 0;
  const int size = static_cast<int>(picture.bytes.size());
  if (stbi_info_from_memory(first_byte(picture), size, &width, &height, nullptr) == 0) return std::nullopt;
  return std::max(width, height);
}

Pixels decoded(const Picture& picture, int largest) {
  Pixels pixels;
  std::unique_ptr<stbi_uc, void (*)(void*)> data(nullptr, stbi_image_free);
  if (const std::optional<int> side = longer_side(picture); side && *side <= kLargestPictureSide) {
    data.reset(stbi_load_from_memory(first_byte(picture), static_cast<int>(picture.bytes.size()), &pixels.width,
                                     &pixels.height, nullptr, kChannels));
  }
  if (!data) return {1, 1, {200, 200, 200, 255}};
  pixels.bytes.assign(data.get(), data.get() + std::size_t{kChannels} * pixels.width * pixels.height);
  while (std::max(pixels.width, pixels.height) > largest) pixels = halved(pixels);
  return pixels;
}

Picture as_png(const std::string& name, const Pixels& pixels) {
  Picture picture{name, {}};
  const auto add = [](void* bytes, void* data, int size) {
    static_cast<std::string*>(bytes)->append(static_cast<const char*>(data), size);
  };
  stbi_write_png_to_func(add, &picture.bytes, pixels.width, pixels.height, kChannels, pixels.bytes.data(), 0);
  return picture;
}

}  // namespace understudy
