#pragma once

#include "core/physics/bullet_types.h"

namespace understudy {

/// Replaces Bullet's test of a convex shape against the floor, which finds one point a step and only once it is near.
/// This one gives a whole sole at once, and early enough that a landing foot never sinks in.
void register_floor_contacts(btCollisionDispatcher& dispatcher);

}  // namespace understudy
