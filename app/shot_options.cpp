#include "app/shot_options.h"

#include <fmt/format.h>

#include <charconv>

#include "app/options.h"
#include "core/base/words.h"
#include "core/take/cameras.h"
#include "render/pictures.h"

namespace understudy {
namespace {

std::array<int, 2> picture_size(const std::string& text) {
  std::array<int, 2> size{};
  const char* const end = text.data() + text.size();
  const char* const cross = std::from_chars(text.data(), end, size[0]).ptr;
  const bool whole =
      cross != end && (*cross == 'x' || *cross == 'X') && std::from_chars(cross + 1, end, size[1]).ptr == end;
  if (!whole || std::min(size[0], size[1]) < kSmallestPicture || std::max(size[0], size[1]) > kLargestPicture) {
    throw InputError(fmt::format("{} is no size such as 1920x1080, with sides of {} to {}", in_quotes(text),
                                 kSmallestPicture, kLargestPicture));
  }
  return size;
}

constexpr OptionSpec kShotOptions[] = {
    {"--camera", "NAME", kWriting, "of PNG and MP4: one of the scene's cameras",
     [](auto& a, auto& text) { a.shot.camera = text; }},
    {"--size", "WxH", kWriting, "of PNG and MP4, in pixels",
     [](auto& a, auto& text) { a.shot.size = picture_size(text); }},
};

}  // namespace

std::span<const OptionSpec> shot_options() { return kShotOptions; }

PictureWriters picture_writers(const ShotChoices& choices, const Scene& scene) {
  Framing framing{std::nullopt, choices.size};
  if (!choices.camera.empty()) framing.camera = camera_named(scene, choices.camera);
#ifdef UNDERSTUDY_HAS_PICTURES
  return framed_writers(framing);
#else
  return {};
#endif
}

}  // namespace understudy
