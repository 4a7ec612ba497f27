#pragma once

#include <span>
#include <string>

#include "core/figure/character.h"
#include "core/motion/skeleton.h"

namespace understudy {

/// For each of the actor's joints, the index of the rig's bone that stands for it, or -1.
using BoneMap = PerJoint<int>;

/// The same by name, as documents keep it. An empty name asks for the automatic match, and kNoBone for none.
using BoneNames = PerJoint<std::string>;

inline constexpr std::string_view kNoBone = "-";

[[nodiscard]] bool is_above(std::span<const Bone> bones, int ancestor, int bone);

/// Matches bones by their names, checked against the skeleton's shape, after taking the `chosen` ones as given. What
/// it cannot match is -1. Throws InputError if a chosen name is no bone's.
[[nodiscard]] BoneMap match_bones(std::span<const Bone> bones, const BoneNames& chosen = {});

[[nodiscard]] BoneNames bone_names(std::span<const Bone> bones, const BoneMap& map);

/// Whether a rig must have this joint to count as a humanoid: the pelvis and the three joints of each limb.
[[nodiscard]] bool is_required(int joint);

/// Throws InputError, naming the joints, if required ones are unmatched or the map does not follow the tree.
void check_humanoid(std::span<const Bone> bones, const BoneMap& map);

}  // namespace understudy
