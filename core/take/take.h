#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/base/parameters.h"
#include "core/motion/motion.h"
#include "core/scene/scene.h"

namespace understudy {

inline constexpr float kTakeFps = 30;

/// What the simulation measured during one frame.
struct FrameFacts {
  Vec3 assist_force = Vec3::Zero();   ///< Newtons on the pelvis, world space.
  Vec3 assist_torque = Vec3::Zero();  ///< Newton metres.
  std::uint32_t contacts = 0;         ///< Bit j is set while joint j's body part touches the floor or a prop.
  float tracking_error = 0;           ///< Mean distance of the joints from the plan's, metres.
  bool fallen = false;                ///< From a fall until the actor stands again.
  /// Imported curls in degrees: left thumb to little finger, then right.
  std::optional<std::array<std::uint8_t, 10>> fingers{};
  std::array<std::int8_t, 10> spreads{};  ///< With `fingers`: degrees toward the thumb side, from the rest pose.
};

/// The stretch of a take that one step filled.
struct Segment {
  enum class Outcome { Running, Done, Failed, Interrupted };
  int id = 0;  ///< Unique within the take.
  Step step;
  int first = 0;  ///< Frame.
  int last = 0;   ///< Frame, inclusive.
  Outcome outcome = Outcome::Running;
  std::string reason;           ///< Why it failed.
  std::string understood{};     ///< What the step's words were taken to mean.
  std::string upset{};          ///< How the set has changed under it since it was performed; empty if it has not.
  std::optional<int> moment{};  ///< The frame of what Step::at times, once that has happened.
};

/// One frame of an actor after the first. The members are as Moment's.
struct PartMoment {
  Pose pose;
  FrameFacts facts;
  std::vector<Segment> segments;
};

/// Everything that one frame adds to a take.
struct Moment {
  Pose pose;
  FrameFacts facts;
  std::vector<PlacedProp> props;
  std::vector<Segment> segments;     ///< Those that ran during this frame; each replaces the one with its id.
  std::vector<PartMoment> others{};  ///< The rest of the cast.
};

/// One prop over the frames in which it kept its description. An edit ends a track and starts another.
struct PropTrack {
  struct Sample {
    int frame = 0;
    Transform transform;
    std::optional<Holder> holder{};
  };
  Prop prop;
  int first = 0;
  int last = 0;                 ///< Inclusive.
  std::vector<Sample> samples;  ///< Only the frames in which it moved; it holds still until the next.
};

/// What an actor after the first did. The members are as Take's, and as long.
struct Part {
  Motion motion{kTakeFps, {}};
  std::vector<FrameFacts> facts;
  std::vector<Segment> segments;
};

/// A recorded performance. The first actor's part is spelled out, and core/take/parts.h treats all alike.
struct Take {
  std::string name;
  Scene scene;
  Parameters parameters;
  Motion motion{kTakeFps, {}};
  std::vector<FrameFacts> facts;  ///< One for each pose.
  std::vector<PropTrack> tracks;
  std::vector<Segment> segments;
  std::vector<Part> others{};  ///< One for each of the scene's `others`.

  [[nodiscard]] int frames() const { return motion.frames(); }
};

/// An actor whom the moment lacks holds its last pose.
void append(Take& take, const Moment& moment);

/// Where a track's prop is at a frame. Before its first sample it is where that sample puts it.
[[nodiscard]] Transform transform_at(const PropTrack& track, int frame);

/// The hand that is closed on it then.
[[nodiscard]] std::optional<Holder> holder_at(const PropTrack& track, int frame);

/// The props that exist at a frame, and where they are.
[[nodiscard]] std::vector<PlacedProp> props_at(const Take& take, int frame);

/// A take of a motion that was never simulated: no props, no facts to speak of, and one segment labelled `name`.
[[nodiscard]] Take take_of(const Motion& motion, const std::string& name);

/// How often the actor went down.
[[nodiscard]] int count_falls(const Take& take);

}  // namespace understudy
