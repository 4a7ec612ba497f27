#pragma once

#include "core/tasks/dip.h"
#include "core/tasks/loads/load.h"
#include "core/tasks/planted.h"

namespace understudy {

/// A learned lift or putting down, warped to one load and its place.
class Lift {
 public:
  enum class Way { Up, Down };
  static constexpr int kChoices = 2;

  /// `rest` is the point between the palms while the load rests. Choice 0 is the action that suits the load and its
  /// height best, and choice 1 the other sort: a squat for a stoop. `timed` says that it has the step's moment.
  Lift(Context& context, Load& load, Way way, const Vec3& rest, int choice, bool timed);

  /// What one who stood at this spot would run into.
  [[nodiscard]] Clash clash_at(const Spot& spot) const;
  /// Seconds from when the feet are down to the grip, or to letting go.
  [[nodiscard]] float lead() const;

  /// Plays it on from the last steps. With `flowing` it ends as soon as the legs are free to walk. Throws Dropped.
  Routine perform(Motion steps, Vec3 rest, bool flowing);

  float opening = 0.1F;  ///< Metres by which each palm stands off to pass the load's side.

 private:
  /// The hands at one frame.
  struct Hold {
    Vec3 centre = Vec3::Zero();
    float heading = 0;
    float opening = 0;
    float weight = 0;  ///< Of the grip in the arms.
    float burden = 0;  ///< The share of the load that the back is braced against.
  };

  [[nodiscard]] float depth_from(const Spot& spot) const;
  [[nodiscard]] Dip::Times times_for(float depth, float stepping, float tempo) const;
  [[nodiscard]] Hold empty_hold(const Pose& pose, const Pose& bottom, float extent, float seconds_off) const;
  [[nodiscard]] Hold loaded_hold(const Grip& carried, float extent) const;
  [[nodiscard]] Motion warped(const Motion& steps, const Dip::Times& times, float depth,
                              std::vector<Hold>& holds) const;

  Context& context_;
  Load& load_;
  Way way_;
  Vec3 rest_;
  bool timed_;
  Dip dip_;
};

}  // namespace understudy
