#pragma once

#include <deque>

#include "core/tasks/context.h"

namespace understudy {

/// The one test for a fall: the body goes down where its plan does not. A death, a roll or lying down is none.
class FallWatch {
 public:
  /// To be asked every frame. True in the frame in which the body is down.
  [[nodiscard]] bool fell(const Anatomy& anatomy, const BodyState& body, const Reference& plan);
  /// The same for a directed actor, which may be asked more than once in a frame. `running` is its step, if any.
  [[nodiscard]] bool fell(const Context& context, const Step* running);

 private:
  /// What one frame's plan foretold. It is kept because a live plan follows a falling body down.
  struct Forecast {
    float soon = 0;   ///< The trunk's least height around 0.4 s on, metres.
    float later = 0;  ///< And around a second on.
    bool strayed = false;
  };

  std::deque<Forecast> forecasts_;
  float before_blow_ = 0;  ///< The forecast for a second on when the body was struck; 0 if it was not of late.
  bool up_ = true;         ///< It has been up since it last fell or lay, so going down would be news.
  int down_frames_ = 0;    ///< For which it has been down.
  double asked_at_ = -1;
  std::string prompt_;
};

/// Lets a fall end, and gets up.
Routine recover(Context& context);

}  // namespace understudy
