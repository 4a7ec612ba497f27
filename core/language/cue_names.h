#pragma once

#include <vector>

#include "core/scene/scene.h"

namespace understudy {

/// Renames the cues that a sentence's steps give and wait for, where `roles` already have them. With the same `roles`,
/// a cue gets the same name in each actor's steps.
[[nodiscard]] std::vector<Step> with_fresh_cues(std::vector<Step> steps, const std::vector<Role>& roles);

}  // namespace understudy
