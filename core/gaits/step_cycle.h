#pragma once

#include <optional>

#include "core/gaits/draft.h"

namespace understudy {

/// What one foot does in a cycle. Times are phases: shares of the cycle.
struct FootCycle {
  float lands = 0;
  float stance = 0;            ///< How long it then stays down.
  Vec2 offset = Vec2::Zero();  ///< Of its print, from where the body's straight line is in the middle of that.
  float heading = 0;
  /// Evenly through the stance, and then through the swing. A place is metres to the left of the step's line, and the
  /// share of the step that is done. Headings are from the print's.
  std::vector<Sole> shape;

  [[nodiscard]] float middle() const { return lands + stance / 2; }
  /// The stance is from 0 to 1, and the swing from 1 to 2.
  [[nodiscard]] Sole at(float part) const;
};

/// Two steps of a gait, taken apart so that they can be given another length, timing or direction. It begins as the
/// left foot lands.
struct StepCycle {
  static constexpr int kSamples = 48;

  std::vector<Pose> body;  ///< Evenly through the cycle, as on a treadmill.
  std::array<FootCycle, 2> feet;
  Vec2 stride = Vec2::Zero();  ///< Metres.
  float seconds = 1;

  [[nodiscard]] float speed() const { return stride.norm() / seconds; }
  [[nodiscard]] bool flies() const { return feet[0].stance + feet[1].stance < 1; }
  [[nodiscard]] Pose at(float phase) const;
};

/// The most regular cycle of a motion, turned to travel toward `bearing` (radians). Unset if the feet do not take
/// turns.
[[nodiscard]] std::optional<StepCycle> step_cycle_of(const Motion& motion, float bearing);

/// With the cycle's length and each foot's landing and stance as in `other`.
[[nodiscard]] StepCycle in_step_with(StepCycle cycle, const StepCycle& other);

/// At this many metres a cycle. The feet rise and roll less in a shorter one.
[[nodiscard]] StepCycle with_stride(StepCycle cycle, float metres);

/// Travelling toward `bearing`, with the hips and the feet turned toward `hips` and the head toward +Z. Radians.
[[nodiscard]] StepCycle veered(StepCycle cycle, float bearing, float hips);

}  // namespace understudy
