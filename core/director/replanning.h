#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// Metres between the point that the body would have to step on to stop, and its plan's.
[[nodiscard]] float departure_of(const BodyState& body, const BodyState& planned);

/// Says when the next plan is due: by the clock while the body keeps to its plan, and at once and then often while it
/// does not.
class Replanning {
 public:
  /// To be asked once a frame. `age` is the present plan's, in frames, and `interval` the usual seconds between plans.
  [[nodiscard]] bool due(const Context& context, int age, float interval);
  /// The frames for which a plan is kept, as things stand.
  [[nodiscard]] int lifetime() const { return lifetime_; }
  /// The frames over which a plan that is made now takes over from the old one.
  [[nodiscard]] int fade() const;

 private:
  int alert_frames_ = 0;  ///< For which plans will go on coming often.
  int lifetime_ = 0;
  bool committed_ = false;  ///< In the frame before.
};

}  // namespace understudy
