#include "core/tasks/play.h"

#include <algorithm>

namespace understudy {
namespace {

Example example_at(const Line& line, double frame, float rate, float ramp) {
  Example out{Matrix(kWindowFrames, kFeatureCount), Matrix(kWindowFrames, kPartCount)};
  for (int row = 0; row < kWindowFrames; ++row) {
    const double at = frame + static_cast<double>(row - kPrefixFrames + 1) * rate;
    out.frames.row(row) = line.at(at);
    out.frames.row(row).head<kPelvisHeight>() *= rate;
    out.mask.row(row).setConstant(ramp > 0 ? smoothstep(static_cast<float>(at) / (rate * ramp)) : 1);
  }
  normalise_axes(out.frames);
  return out;
}

}  // namespace

Routine play(Context& context, Playing playing) {
  constexpr float kAimAhead = 0.8F;  // Seconds.
  constexpr float kMostHaste = 1.3F;
  constexpr float kBrisk = 1.3F;  // Which even a slow manner may be hurried to.
  constexpr float kMostDelay = 0.65F;
  Motion levelled = playing.motion;
  for (Pose& pose : levelled.poses) pose.root.y() -= context.actor.level();
  const auto line = std::make_shared<const Line>(Line{features_of(levelled), {}});
  float rate = playing.rate;
  context.replan = true;
  for (float frame = 0; frame < line->lead_frames() - 1 - playing.unplayed; co_await kNextFrame) {
    if (frame == 0 && playing.moment && context.due && !context.moment) {
      const float left = std::max(0.01F, -context.since(*context.due));
      rate = std::clamp(*playing.moment / kPlanFps / left, kMostDelay * rate, std::max(kMostHaste * rate, kBrisk));
    }
    context.intend(playing.prompt);
    context.intent.age = frame / kPlanFps;
    context.intent.arms_busy = playing.arms_busy;
    context.intent.example = [line, frame, rate, ramp = playing.ramp] { return example_at(*line, frame, rate, ramp); };
    for (const float seconds : {kAimAhead, kPlanSeconds}) {
      const Pose then = sample(playing.motion, frame / kPlanFps + seconds * rate);
      context.aim(kPelvis, seconds, then.root, heading_of(then));
    }
    if (playing.each_frame && !playing.each_frame(frame)) break;
    frame += rate * kPlanFps / kTakeFps;
  }
}

Opening opening_in(const Context& context, const Motion& motion, int last) {
  constexpr float kSoon = 4.F / kTakeFps;  // Seconds.
  constexpr float kTurnWorth = 0.3F;       // Metres for a radian.
  const WorldPose& now = context.body().world;
  const WorldPose& soon = context.actor.reference().ahead(4).world;
  Opening best{0, std::numeric_limits<float>::max()};
  for (int frame = 0; frame <= std::min(last, motion.frames() - 1); ++frame) {
    const WorldPose own = forward_kinematics(motion.poses[frame]);
    const WorldPose next = forward_kinematics(sample(motion, static_cast<float>(frame) / motion.fps + kSoon));
    float gap = kTurnWorth * std::abs(wrapped(heading_of(motion.poses[frame]) - context.heading()));
    for (const Joint joint : {kPelvis, kLeftAnkle, kRightAnkle}) {
      gap += ((own.positions[joint] - now.positions[joint]).norm() +
              (next.positions[joint] - own.positions[joint] - soon.positions[joint] + now.positions[joint]).norm()) /
             3;
    }
    if (gap < best.gap) best = {frame, gap};
  }
  return best;
}

}  // namespace understudy
