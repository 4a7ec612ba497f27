#pragma once

#include "core/retarget/clip.h"

namespace understudy {

/// Where the neutral SMPL-X body has its pelvis when `trans` is zero, to a centimetre. Metres.
inline const Vec3 kSmplxPelvis(0, -0.35F, 0.01F);

/// The default body's bone for one of SMPL's 30 finger joints, which run index, middle, little, ring, thumb.
[[nodiscard]] int smpl_finger_bone(int finger_joint);

/// The way from a joint's parent to it when SMPL's mean male body is at rest; for spine1, from between the hips.
[[nodiscard]] Vec3 smpl_direction(int joint);

/// The actor's skeleton with its limbs bent as SMPL's rest: the offset of each joint from its parent.
[[nodiscard]] PerJoint<Vec3> smpl_offsets();

/// For a skeleton that rests with these offsets: each joint's world rotation, times this, is the actor's.
[[nodiscard]] PerJoint<Quat> rest_corrections(const PerJoint<Vec3>& offsets);

/// Reads a NumPy archive of SMPL, SMPL-H or SMPL-X poses onto the actor's skeleton. Throws InputError.
[[nodiscard]] Clip parse_smpl(std::string_view bytes);

}  // namespace understudy
