#pragma once

#include <optional>

#include "core/physics/world.h"
#include "core/tracker/assist.h"
#include "core/tracker/policy.h"
#include "core/tracker/reflexes.h"

namespace understudy {

/// The live `tracker.*` parameters.
struct TrackerSettings {
  float stiffness = 1;
  float damping = 1;
  float strength = 1;
  float assist = 0;
  bool wired = true;  ///< Assist is auto, so `Efforts::wire` acts.
};

inline constexpr int kStepsPerFrame = 2;
inline constexpr float kHardestPull = 300;  ///< N.

/// A hand that holds a joint and draws it toward a point, as a spring of at most kHardestPull.
struct Pull {
  Joint joint = kPelvis;
  Vec3 point = Vec3::Zero();  ///< World space.
};

/// What acts on the body during one frame, besides tracking.
struct Efforts {
  std::vector<JointForce> shoves{};
  float squeeze = 0;  ///< How hard the arms' joints press the palms toward each other. N.
  bool limp = false;  ///< The joints give way and there is no assist, as in a fall past saving.
  float wire = 0;     ///< 0 to 1: how much stunt wire acts, if assist is auto. It goes slack after a shove or a blow.
  std::optional<Pull> pull{};
  Action nudge = Action::Zero();  ///< For whoever asks the policy to add to its action.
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
  /// `advance` in parts, for bodies that share a simulation. After `begin` comes `drive` for each step from 1 to
  /// kStepsPerFrame, then the world's own step, then `feel`.
  Assist begin(const World& world, const Reference& reference, const Action& action, const Efforts& efforts);
  void drive(World& world, const Reference& reference, const Efforts& efforts, int step);
  void feel(const World& world);
  /// The same as `advance`, with the policy's action.
  Assist follow(const Policy& policy, World& world, const Reference& reference, const Efforts& efforts = {});
  /// Lets go of the action that the servos hold.
  void relax() {
    held_.setZero();
    slack_frames_ = struck_frames_ = 0;
    reflexes_ = {};
    jolts_.clear();
  }
  /// Whether the body was shoved or pulled in the last two seconds.
  [[nodiscard]] bool was_struck() const { return struck_frames_ > 0; }
  /// Whether the wire can act. It is slack after a shove, and after a blow from a prop.
  [[nodiscard]] bool has_wire() const { return settings.wired && slack_frames_ == 0; }

 private:
  Action held_ = Action::Zero();
  Action held_before_ = Action::Zero();  ///< At the last frame.
  Assist assist_;
  PerJoint<Vec3> squeezing_ = Drive().torques;  ///< Kept through a frame.
  std::vector<JointForce> jolts_;               ///< From other bodies, during the last frame.
  int slack_frames_ = 0;                        ///< Until the wire may act again.
  int struck_frames_ = 0;                       ///< Until the last shove or pull is forgotten.
  Reflexes reflexes_;
};

}  // namespace understudy
