#pragma once

#include "core/physics/bullet_types.h"

namespace understudy {

/// Bullet's test of a pair, but that a box and a capsule that are plainly apart are spared its search for their nearest
/// points. Hands hang beside the thighs all the time, and that search would be a tenth of a step.
void collide_unless_apart(btBroadphasePair& pair, btCollisionDispatcher& dispatcher, const btDispatcherInfo& info);

}  // namespace understudy
