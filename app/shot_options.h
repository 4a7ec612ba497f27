#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>

#include "core/export/export.h"

namespace understudy {

struct OptionSpec;

/// What the command line asks of pictures and videos.
struct ShotChoices {
  std::string camera;                      ///< One of the scene's; empty for the automatic one.
  std::optional<std::array<int, 2>> size;  ///< Width and height, pixels.
};

[[nodiscard]] std::span<const OptionSpec> shot_options();

/// Empty in a build that draws no pictures. Throws InputError if the scene has no such camera.
[[nodiscard]] PictureWriters picture_writers(const ShotChoices& choices, const Scene& scene);

}  // namespace understudy
