#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/motion/pose.h"
#include "core/scene/prop.h"
#include "core/scene/step.h"

namespace understudy {

/// A shove or a blow.
struct Push {
  float at = 0;                 ///< Seconds into the take.
  Vec3 impulse = Vec3::Zero();  ///< Newton seconds.
  Joint joint = kSpine3;        ///< It lands on the part that hangs from this.

  bool operator==(const Push&) const = default;
};

/// Where refinement must bring a joint.
struct Key {
  float at = 0;  ///< Seconds into the take.
  Joint joint = kPelvis;
  Vec3 position = Vec3::Zero();
  float hold = 0;  ///< Seconds for which it stays there.

  bool operator==(const Key&) const = default;
};

/// The parts of the body that a pose key can cover, as bits. The legs include where the pelvis is and how it faces.
enum KeyedPart : unsigned { kKeyedLegs = 1, kKeyedTrunk = 2, kKeyedLeftArm = 4, kKeyedRightArm = 8, kKeyedBody = 15 };

/// A pose that refinement must bring the body to. At time 0 it is the pose that the take starts in.
struct PoseKey {
  float at = 0;  ///< Seconds into the take.
  Pose pose;
  unsigned parts = kKeyedBody;
  float hold = 0;  ///< Seconds for which it is kept.

  bool operator==(const PoseKey& other) const {
    return at == other.at && pose.root == other.pose.root && pose.rotations == other.pose.rotations &&
           parts == other.parts && hold == other.hold;
  }
};

/// A saved view. core/take/cameras.h says where it is at each moment.
struct SceneCamera {
  std::string name;
  Vec3 position{3, 1.6F, 4};
  Vec3 look_at{0, 1, 0};
  float focal_length = 35;  ///< Millimetres.
  bool follow = false;      ///< Its two points are measured from the floor under the actor, and travel with it.

  bool operator==(const SceneCamera&) const = default;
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
  std::vector<PoseKey> poses{};
  std::vector<SceneCamera> cameras{};
  std::string manner{};  ///< Colours all that the actor does: "tired".

  bool operator==(const Scene&) const = default;
};

}  // namespace understudy
