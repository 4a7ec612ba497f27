#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/motion/skeleton.h"
#include "core/scene/prop.h"

namespace understudy {

enum class Verb { Act, Go, Reach, Strike, Sit, Lie, GetUp, Carry };

/// One line of a script. World space, metres.
struct Step {
  Verb verb = Verb::Act;
  std::string prompt;  ///< What to act, or the style of any other step.
  std::string prop;    ///< Strike, sit, lie, carry.
  /// Go: the floor point. Reach: the point. Carry: where the underside's middle ends. Strike: the spot, if chosen.
  std::optional<Vec3> to;
  std::optional<float> heading;  ///< Go: radians about +Y.
  std::optional<Joint> with;     ///< Reach, strike.
  std::optional<float> seconds;  ///< Act: until told otherwise if unset. Sit, lie: 2 if unset.

  bool operator==(const Step&) const = default;
};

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

struct Scene {
  std::vector<Prop> props;
  std::vector<Step> script;
  std::vector<Push> pushes;
  std::vector<Key> keys;
  std::vector<Vec2> path;  ///< A line on the floor for refinement to follow.

  bool operator==(const Scene&) const = default;
};

/// As scene files spell it: "act", "get_up".
[[nodiscard]] std::string_view verb_name(Verb verb);
[[nodiscard]] std::optional<Verb> find_verb(std::string_view name);

/// A short label for the queue and the timeline.
[[nodiscard]] std::string describe(const Step& step);

}  // namespace understudy
