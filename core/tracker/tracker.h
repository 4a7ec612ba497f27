#pragma once

#include "core/physics/world.h"
#include "core/tracker/assist.h"
#include "core/tracker/policy.h"

namespace understudy {

/// The live `tracker.*` parameters.
struct TrackerSettings {
  float stiffness = 1;
  float damping = 1;
  float strength = 1;
  float assist = 0;
  bool wired = true;  ///< Assist is auto, so `Efforts::wire` acts.
};

/// What acts on the body during one frame, besides tracking.
struct Efforts {
  Vec3 shove = Vec3::Zero();  ///< A force on the chest. N, world space.
  float squeeze = 0;          ///< How hard the arms' joints press the palms toward each other. N.
  bool limp = false;          ///< The joints give way and there is no assist, as in a fall past saving.
  float wire = 0;  ///< 0 to 1: how much stunt wire acts, if assist is auto. It goes slack after a shove or a blow.
};

/// Turns the policy's actions into servo targets and steps the world, one frame at a time.
class Tracker {
 public:
  TrackerSettings settings;

  [[nodiscard]] Observation observation(const World& world, const Reference& reference) const;
  /// The same with `body` in place of the world's, as when it is seen from raised ground.
  [[nodiscard]] Observation observation(const World& world, const BodyState& body, const Reference& reference) const;
  /// Moves the world on from the reference's present frame to its next. Gives the assist that acted.
  Assist advance(World& world, const Reference& reference, const Action& action, const Efforts& efforts = {});
  /// The same, with the policy's action.
  Assist follow(const Policy& policy, World& world, const Reference& reference, const Efforts& efforts = {});
  /// Lets go of the action that the servos hold.
  void relax() {
    held_.setZero();
    slack_frames_ = 0;
  }

 private:
  Action held_ = Action::Zero();
  int slack_frames_ = 0;  ///< Until the wire may act again.
};

}  // namespace understudy
