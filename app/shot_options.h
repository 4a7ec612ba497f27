#pragma once

#include <span>

namespace understudy {

struct OptionSpec;

/// What the command line asks of pictures and videos.
struct ShotChoices {};

[[nodiscard]] std::span<const OptionSpec> shot_options();

}  // namespace understudy
