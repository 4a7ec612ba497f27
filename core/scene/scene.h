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

/// Where a camera is at one time. It eases from each key to the next.
struct CameraKey {
  float at = 0;  ///< Seconds into the take.
  Vec3 position = Vec3::Zero();
  Vec3 look_at = Vec3::UnitZ();
  float focal_length = 35;

  bool operator==(const CameraKey&) const = default;
};

/// A saved view. core/take/cameras.h says where it is at each moment.
struct SceneCamera {
  std::string name;
  Vec3 position{3, 1.6F, 4};
  Vec3 look_at{0, 1, 0};
  float focal_length = 35;        ///< Millimetres.
  bool follow = false;            ///< Its two points are measured from the floor under the actor, and travel with it.
  bool track = false;             ///< It turns to keep the actor's chest in the middle.
  std::string actor{};            ///< Whom it follows or tracks; the first actor if empty.
  std::vector<CameraKey> keys{};  ///< In order of time. If there are any, they replace its points and its lens.

  bool operator==(const SceneCamera&) const = default;
};

/// From this time on, the video shows this camera's view.
struct CameraCut {
  float at = 0;  ///< Seconds into the take.
  std::string camera;

  bool operator==(const CameraCut&) const = default;
};

/// Where the actor stands when a take begins.
struct Start {
  Vec2 position = Vec2::Zero();
  float heading = 0;      ///< Radians about +Y.
  std::string holding{};  ///< A box or an item that is in its hands.

  bool operator==(const Start&) const = default;
};

/// What an actor is called, and how it is drawn.
struct Billing {
  std::string name;              ///< May be empty for an actor who is alone.
  std::optional<Vec3> colour{};  ///< sRGB, 0 to 1.
  std::string character{};       ///< The path of a rigged humanoid.

  bool operator==(const Billing&) const = default;
};

/// All that a scene holds for one actor. The members are as Scene's.
struct Role {
  Billing billing;
  Start start{};
  std::string manner{};
  std::vector<Step> script{};
  std::vector<Push> pushes{};
  std::vector<Key> keys{};
  std::vector<PoseKey> poses{};
  std::vector<Vec2> path{};

  bool operator==(const Role&) const = default;
};

/// A room and its cast. The first actor's role is spelled out, and core/scene/cast.h treats all alike.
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
  Billing billing{};
  std::vector<Role> others{};     ///< The rest of the cast.
  std::vector<CameraCut> cuts{};  ///< In order of time.

  bool operator==(const Scene&) const = default;
};

}  // namespace understudy
