#pragma once

#include <QWidget>

#include "core/import/import.h"

namespace understudy {

// Each gives nothing if the user cancels.

/// The index of the animation that the user picks.
[[nodiscard]] std::optional<int> choose_animation(QWidget* parent, std::span<const AnimationInfo> animations);

/// Lets the user correct which bone stands for each joint. Only a map of a humanoid can be accepted.
[[nodiscard]] std::optional<BoneMap> correct_bones(QWidget* parent, std::span<const Bone> bones, const BoneMap& start);

}  // namespace understudy
