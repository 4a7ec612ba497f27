#include "core/acting/gait_loop.h"

#include <algorithm>

#include "core/acting/edits.h"

namespace understudy {

GaitLoop::GaitLoop(Performance performance) : performance_(std::move(performance)) {
  Line own = performance_.line;
  own.cycle.col(kTurnRate).array() -= own.cycle.col(kTurnRate).mean();
  const auto count = static_cast<int>(own.cycle.rows());
  const Motion motion = motion_of(own, count + 1);
  low_ = performance_.traits.grounded || is_low(motion.poses.front());

  const Vec2 travel = on_floor(motion.poses.back().root - motion.poses.front().root) / static_cast<float>(count);
  Stance mean;
  for (int frame = 0; frame < count; ++frame) {
    Stance& stance = sways_.emplace_back(stance_of(motion.poses[frame]));
    stance.position -= static_cast<float>(frame) * travel;
    mean.position += stance.position / static_cast<float>(count);
    mean.heading += stance.heading / static_cast<float>(count);
  }
  for (Stance& stance : sways_)
    stance = {on_floor(yaw(-mean.heading) * at_height(stance.position - mean.position, 0)),
              stance.heading - mean.heading};
  pace_ = travel.norm() * kPlanFps;
  bearing_ = wrapped(heading_of(travel) - mean.heading);

  for (std::size_t i = 0; i < kStrides.size(); ++i) {
    strides_.at(i) = own;
    if (kStrides.at(i) == 1 || low_) continue;
    Motion scaled = motion;
    scale_stride(scaled, kStrides.at(i));
    const Matrix rows = encode_features(scaled);
    for (int frame = 1; frame <= count; ++frame)
      strides_.at(i).cycle.row(frame % count).head<kFirstContact>() = rows.row(frame).head<kFirstContact>();
    // The arms swing, and the hips turn, with the length of the step.
    Matrix& cycle = strides_.at(i).cycle;
    const int arms = axis_column(kLeftShoulder);
    auto swings = cycle.middleCols(arms, kFirstContact - arms);
    const Row middle = swings.colwise().mean();
    swings = (std::sqrt(kStrides.at(i)) * (swings.rowwise() - middle)).rowwise() + middle;
  }
}

Row GaitLoop::at(double frame, float stride) const {
  const std::size_t lower = stride < 1 ? 0 : 1;
  const float share =
      std::clamp((stride - kStrides.at(lower)) / (kStrides.at(lower + 1) - kStrides.at(lower)), 0.F, 1.F);
  return (1 - share) * strides_.at(lower).at(frame) + share * strides_.at(lower + 1).at(frame);
}

Stance GaitLoop::sway(double frame) const { return sways_[((std::lround(frame) % frames()) + frames()) % frames()]; }

}  // namespace understudy
