#pragma once

#include <memory>
#include <span>
#include <variant>

#include "core/tasks/warps/schedule.h"
#include "core/tasks/warps/warper.h"

// What a task may ask of a fresh plan. World space, metres. A weight is from 0, as planned, to 1.
namespace understudy::warps {

/// A hand or a foot is at a place.
struct Touch {
  Toucher toucher;
  Schedule<TouchGoal> goals;
};

/// Both palms are on a load, and the body stoops to it if it must.
struct Grasp {
  Schedule<GraspGoal> goals;
};

/// The head turns to a point, as far as the neck and the back allow.
struct Gaze {
  Vec3 point;
  Schedule<float> weights;
};

/// A straight arm points.
struct Point {
  Joint wrist;
  Vec3 point;
  Schedule<float> weights;
};

/// An arm hangs at ease.
struct Hang {
  Joint wrist;
  Schedule<float> weights;
};

/// All that is above the legs goes toward a pose, and the trunk only part of the way.
struct Lean {
  Pose toward;  ///< It faces +Z.
  float trunk_share;
  Schedule<float> weights;
};

/// The whole body moves along the floor.
struct Drift {
  Vec2 direction;  ///< Of unit length.
  float distance;
  float pace;  ///< m/s.
};

/// The pelvis comes to rest, and the thighs point as they were planned.
struct Settle {
  Transform pelvis;
  float ease_in;  ///< Seconds.
};

/// The pelvis stays as the plan begins, so that one who lies does not roll over.
struct LieStill {
  Pose legs;  ///< Gives the hips, the knees and the waist.
};

/// The body leans until its weight is over the balls of its feet. Behind them, one who rises would sit back down.
struct WeightForward {};

/// The plan gets the frames of a take, for hands that move too fast for its own.
struct Resample {};

/// These poses take the plan's place.
struct Replay {
  std::shared_ptr<const Motion> motion;
  int first;  ///< The frame to begin at.
};

// The goals of these depend on the plan itself, as a door's swing does on where the body will be. Each is defined with
// its task, and so is held by a pointer.
struct Bearing;      // loads/load.cpp
struct BedMove;      // seats/recline.cpp
struct Fetching;     // items/fetch.cpp
struct FlingStroke;  // items/fling.cpp
struct HandleWork;   // doors/door_hand.cpp
struct KickStroke;   // loads/kick.cpp
struct Striding;     // levels/stride.cpp

void apply(const Bearing& bearing, Warper& warper);
void apply(const BedMove& move, Warper& warper);
void apply(const Fetching& fetching, Warper& warper);
void apply(const FlingStroke& stroke, Warper& warper);
void apply(const HandleWork& work, Warper& warper);
void apply(const KickStroke& stroke, Warper& warper);
void apply(const Striding& striding, Warper& warper);

template <typename Kind>
using Shared = std::shared_ptr<const Kind>;

template <typename Kind>
[[nodiscard]] Shared<Kind> shared(Kind warp) {
  return std::make_shared<const Kind>(std::move(warp));
}

}  // namespace understudy::warps

namespace understudy {

using Warp = std::variant<warps::Touch, warps::Grasp, warps::Gaze, warps::Point, warps::Hang, warps::Lean, warps::Drift,
                          warps::Settle, warps::LieStill, warps::WeightForward, warps::Resample, warps::Replay,
                          warps::Shared<warps::Bearing>, warps::Shared<warps::BedMove>, warps::Shared<warps::Fetching>,
                          warps::Shared<warps::FlingStroke>, warps::Shared<warps::HandleWork>,
                          warps::Shared<warps::KickStroke>, warps::Shared<warps::Striding>>;

/// Bends a plan to each in turn.
Unmet apply_warps(const Anatomy& anatomy, std::span<const Warp> asked, Motion& plan);

}  // namespace understudy
