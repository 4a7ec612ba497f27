#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/motion/skeleton.h"
#include "core/scene/dials.h"

namespace understudy {

enum class Verb {
  Act,
  Go,
  Reach,
  Strike,
  Sit,
  Lie,
  GetUp,
  Carry,
  Look,
  Face,
  Point,
  PickUp,
  PutDown,
  Push,
  Kick,
  Throw,
  StepOn,
  StepOff,
  StepOver,
  Open,
  Shut,
  Knock,
  GoThrough,
  Use,
  Drop,
  Follow,
  Give,
  ShakeHands,
  HighFive,
  HelpUp,
  Shove,
  Punch,
  Dance,
  Join
};
inline constexpr Verb kLastVerb = Verb::Join;

inline constexpr float kLeastManner = 0.25F;  ///< Of a step's speed and size.
inline constexpr float kMostManner = 3;
inline constexpr float kLeastPace = 0.1F;  ///< m/s.
inline constexpr float kMostPace = 8;

/// One line of a script. World space, metres.
struct Step {
  Verb verb = Verb::Act;
  std::string prompt;  ///< What to act, or the way of moving of any other step: "sneak".
  std::string prop;    ///< The prop or actor that it is done to. step_form.h says which verbs have which fields.
  /// Go: the floor point. Reach: the point. Carry: where the underside's middle ends. Strike: the spot, if chosen.
  std::optional<Vec3> to;
  std::optional<float> heading;  ///< Go: radians about +Y.
  std::optional<Joint> with;     ///< Reach, strike.
  /// Act: until told otherwise if unset. Sit, lie: the stay, 2 if unset. Look, face, point: the hold. Others: the
  /// length.
  std::optional<float> seconds;
  std::string relation{};     ///< How the step stands to its prop: "around", "behind".
  std::string other{};        ///< A second prop or actor, as in going between two, throwing at one or giving to one.
  std::vector<Vec2> path{};   ///< Go: points on the floor to pass on the way.
  std::string upper{};        ///< An action of the arms or head, laid over this step.
  std::optional<int> seed{};  ///< In place of the take's.
  float speed = 1;            ///< Times its own tempo.
  float size = 1;             ///< Times its own size.
  std::string look_at{};      ///< A prop that the head follows throughout.
  std::string point_at{};     ///< A prop that an arm points at throughout.
  std::string manner{};       ///< How it is done: "wearily", "like an old man".
  /// The second of the take at which its moment falls: arriving, touching the seat, the hit, the grip, letting go.
  std::optional<float> at{};
  std::optional<float> pace{};       ///< Of its travel, m/s.
  bool stop = false;                 ///< Comes to rest at its end, and does not flow into the next step.
  Dials dials{};                     ///< Added to the take's.
  std::string label{};               ///< The user's own words for it, which `describe` prefers.
  std::string cue{};                 ///< A name for its end, which other actors' steps can wait for.
  std::vector<std::string> after{};  ///< The cues that it waits for.

  bool operator==(const Step&) const = default;
};

/// As scene files spell it: "act", "get_up".
[[nodiscard]] std::string_view verb_name(Verb verb);
[[nodiscard]] std::optional<Verb> find_verb(std::string_view name);

/// A short label for the queue and the timeline.
[[nodiscard]] std::string describe(const Step& step);

}  // namespace understudy
