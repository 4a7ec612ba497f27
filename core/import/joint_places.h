#pragma once

#include "core/retarget/clip.h"

namespace understudy {

/// Reads a .npy file of SMPL's joint positions at 20 frames a second, as MDM and its kin write, or of the HumanML3D
/// features that they are made from. Gives a clip for each sample, named if the file has its text. Throws InputError.
[[nodiscard]] std::vector<Clip> parse_joint_places(std::string_view bytes);

}  // namespace understudy
