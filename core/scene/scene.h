#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/scene/prop.h"
#include "core/scene/step.h"

namespace understudy {

/// A shove on the chest.
struct Push {
  float at = 0;                 ///< Seconds into the take.
  Vec3 impulse = Vec3::Zero();  ///< Newton seconds.

  bool operator==(const Push&) const = default;
};

/// Where refinement must bring a joint.
struct Key {
  float at = 0;  ///< Seconds into the take.
  Joint joint = kPelvis;
  Vec3 position = Vec3::Zero();

  bool operator==(const Key&) const = default;
};

/// Where the actor stands when a take begins.
struct Start {
  Vec2 position = Vec2::Zero();
  float heading = 0;  ///< Radians about +Y.

  bool operator==(const Start&) const = default;
};

struct Scene {
  std::vector<Prop> props;
  std::vector<Step> script;
  std::vector<Push> pushes;
  std::vector<Key> keys;
  std::vector<Vec2> path;  ///< A line on the floor for refinement to follow.
  Start start{};

  bool operator==(const Scene&) const = default;
};

}  // namespace understudy
