#pragma once

#include "core/acting/gait_loop.h"
#include "core/tasks/walking/route_keeper.h"

namespace understudy {

/// How a route is to be taken.
struct Going {
  float pace = 1;                ///< m/s.
  float exit_speed = 0;          ///< At its end.
  std::optional<float> heading;  ///< Likewise.
  float limit = kMostPace;       ///< m/s that it keeps under for now, to let another by.
  float briskness = 1;           ///< Times the usual acceleration.
};

/// Bends a gait's loop along the context's route, with a person's starts, turns and stops. The loop is the plans'
/// example wherever the body is under way in the gait's own direction. Elsewhere the legs are the planner's.
class Walker {
 public:
  Walker(const Context& context, std::shared_ptr<const GaitLoop> gait);

  [[nodiscard]] const GaitLoop& gait() const { return *gait_; }
  /// The most that the gait can be hurried to, m/s.
  [[nodiscard]] float top_pace() const;
  /// Seconds to the end of the route.
  [[nodiscard]] float time_left(const Context& context, const RouteKeeper& keeper, const Going& going) const;
  /// Adds the example and the targets to this frame's intent, and moves on by a frame.
  void steer(Context& context, const RouteKeeper& keeper, const Going& going);

 private:
  /// The walker at one frame of a forecast.
  struct State {
    Vec2 place = Vec2::Zero();  ///< Without the gait's sway, as is the heading.
    float heading = 0;
    float progress = 0;  ///< Metres along the route.
    float speed = 0;
    float turning = 0;  ///< Radians a second.
    double phase = 0;   ///< A frame of the loop.
    float rate = 1;     ///< Of the loop.
    float stride = 1;
    float legs = 0;  ///< The example's share in them.
    float upper = 0;
    float under_way = 0;  ///< From 0 to 1: going fast enough, and in the gait's direction.
  };

  void take_up(const Context& context);
  /// Sets the phase to the nearest to the body's, and gives how unlike they are.
  float find_phase(const Context& context);
  [[nodiscard]] State after(State state, float seconds, const Context& context, const RouteKeeper& keeper,
                            const Going& going) const;
  /// Sets the cadence and the stride that make its speed, and moves the phase on. `stride` is the dial's.
  void take_step(State& state, float seconds, float stride, float pace) const;
  [[nodiscard]] Stance swayed(const State& state, float sign) const;

  std::shared_ptr<const GaitLoop> gait_;
  State now_;
  float gain_ = 1;    ///< Makes up for a body that goes slower than its plans.
  float lagged_ = 0;  ///< The body's speed, smoothed.
  double began_ = 0;
  bool in_step_ = false;   ///< The phase is the body's.
  float setting_off_ = 0;  ///< Seconds for which it has been under way.
};

}  // namespace understudy
