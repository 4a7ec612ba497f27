#include "core/tasks/walking/gait_steps.h"

#include <algorithm>

namespace understudy {

std::optional<GaitSteps> GaitSteps::of(std::shared_ptr<const GaitLoop> gait) {
  constexpr float kLeastLead = 0.06F;  // Metres by which each foot must get ahead of the other.
  constexpr float kShortestSwing = 3;  // Frames.
  if (!gait || gait->low() || std::abs(gait->bearing()) > kPi / 4) return std::nullopt;
  GaitSteps out;
  const auto count = static_cast<int>(gait->frames());
  for (int frame = 0; frame < count; ++frame) {
    const WorldPose world = forward_kinematics(decode_pose(gait->at(frame, 1).data(), gait->sway(frame)));
    const PerSolePoint<Vec3> soles = sole_points(world);
    out.tallest_ = std::max(out.tallest_, world.positions[kPelvis].y());
    for (const std::size_t side : {0U, 1U}) {
      const Vec3& heel = soles[2 * side];
      const Vec3& ball = soles[2 * side + 1];
      const float pitch = std::atan2(heel.y() - ball.y(), on_floor(heel - ball).norm());
      out.feet_[side].push_back({world.positions[kLeftAnkle + side].z(), std::min(heel.y(), ball.y()), pitch});
      out.most_heel_ = std::max(out.most_heel_, pitch);
      out.most_toes_ = std::max(out.most_toes_, -pitch);
    }
  }
  const auto ahead = [&](int side, int frame) { return out.feet_[side][frame % count].ahead; };
  const auto lead = [&](int side, int frame) { return ahead(side, frame) - ahead(1 - side, frame); };
  int frame = 0;
  for (int i = 0; i < count; ++i) frame = lead(1, i) > lead(1, frame) ? i : frame;
  if (lead(1, frame) < kLeastLead) return std::nullopt;
  while (frame < 2 * count && lead(0, frame) < kLeastLead) ++frame;
  if (frame == 2 * count) return std::nullopt;

  // While a foot leads, it lands when it is farthest ahead, and the other leaves when that is farthest behind.
  std::vector<float> other_leaves;
  for (int side = 0, end = frame + count; frame < end; side = 1 - side) {
    int lands = frame;
    int leaves = frame;
    for (; frame < end && lead(side, frame) > -kLeastLead; ++frame) {
      if (ahead(side, frame) > ahead(side, lands)) lands = frame;
      if (ahead(1 - side, frame) < ahead(1 - side, leaves)) leaves = frame;
    }
    out.lands_.push_back(static_cast<float>(lands));
    other_leaves.push_back(static_cast<float>(std::max(leaves, lands + 1)));
  }
  if (out.lands_.size() % 2 != 0) return std::nullopt;
  for (int step = 0; step < std::ssize(out.lands_); ++step) {
    out.leaves_.push_back(step == 0 ? other_leaves.back() - static_cast<float>(count) : other_leaves[step - 1]);
    const float swing = out.lands_[step] - out.leaves_.back();
    if (swing < kShortestSwing) return std::nullopt;
    out.both_down_ -= swing / static_cast<float>(count);
  }
  out.both_down_ += 1;
  out.gait_ = std::move(gait);
  return out;
}

float GaitSteps::seconds() const {
  return static_cast<float>(gait_->frames()) / static_cast<float>(lands_.size()) / kPlanFps;
}

float GaitSteps::counted(const std::vector<float>& frames, int step) const {
  const auto steps = static_cast<int>(frames.size());
  const int within = (step % steps + steps) % steps;
  const int laps = (step - within) / steps;
  return frames[within] + static_cast<float>(laps * gait_->frames());
}

float GaitSteps::frame(int step, float share) const {
  return std::lerp(counted(lands_, step - 1), counted(lands_, step), share);
}

GaitSteps::Sample GaitSteps::sample_at(int step, float frame) const {
  const std::vector<Sample>& samples = feet_[step % 2 == 0 ? 0 : 1];
  const auto count = static_cast<int>(samples.size());
  const int before = (static_cast<int>(std::floor(frame)) % count + count) % count;
  const Sample& a = samples[before];
  const Sample& b = samples[(before + 1) % count];
  const float share = frame - std::floor(frame);
  return {std::lerp(a.ahead, b.ahead, share) + gait_->pace() * frame / kPlanFps, std::lerp(a.lift, b.lift, share),
          std::lerp(a.pitch, b.pitch, share)};
}

GaitSteps::Foot GaitSteps::foot(int step, float stage) const {
  const std::array<float, 5> marks = {counted(leaves_, step - 1), counted(lands_, step - 1), counted(leaves_, step),
                                      counted(lands_, step), counted(leaves_, step + 1)};
  const float place = std::clamp(stage + 2, 0.F, 4.F);
  const int mark = std::min(static_cast<int>(place), 3);
  const Sample now = sample_at(step, std::lerp(marks[mark], marks[mark + 1], place - static_cast<float>(mark)));
  const Sample left = sample_at(step, marks[2]);
  const Sample landed = sample_at(step, marks[3]);
  const float aloft = std::clamp(stage, 0.F, 1.F);
  const float progress = (now.ahead - left.ahead) / std::max(landed.ahead - left.ahead, 0.01F);
  // A foot lies flat between its steps, whatever the gait leaves of its roll there.
  const float rolling = smoothstep(place) * smoothstep(4 - place);
  return {stage <= 0 || stage >= 1 ? aloft : std::clamp(progress, 0.F, 1.F),
          stage <= 0 || stage >= 1 ? 0 : std::max(0.F, now.lift - std::lerp(left.lift, landed.lift, aloft)),
          rolling * smoothstep(3 * (1 - stage)) * std::max(0.F, now.pitch) / most_heel_,
          rolling * smoothstep(2 * stage) * std::max(0.F, -now.pitch) / most_toes_};
}

}  // namespace understudy
