#pragma once

#include "core/retarget/clip.h"

namespace understudy {

/// Where the neutral SMPL-X body has its pelvis when `trans` is zero, to a centimetre. Metres.
inline const Vec3 kSmplxPelvis(0, -0.35F, 0.01F);

/// The default body's bone for one of SMPL's 30 finger joints, which run index, middle, little, ring, thumb.
[[nodiscard]] int smpl_finger_bone(int finger_joint);

/// Reads a NumPy archive of SMPL, SMPL-H or SMPL-X poses onto the actor's skeleton. Throws InputError.
[[nodiscard]] Clip parse_smpl(std::string_view bytes);

}  // namespace understudy
