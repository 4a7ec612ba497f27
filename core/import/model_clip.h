#pragma once

#include "core/import/import.h"
#include "core/import/model_file.h"

namespace understudy {

[[nodiscard]] std::vector<AnimationInfo> animations_of(const ModelFile& model);

/// The first animation in which a node turns, or else the first.
[[nodiscard]] std::size_t first_moving_animation(const ModelFile& model);

/// Samples an animation at the rate of its keys. Throws InputError.
[[nodiscard]] Clip clip_of(const ModelFile& model, std::size_t animation);

}  // namespace understudy
