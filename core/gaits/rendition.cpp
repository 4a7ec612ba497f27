#include "core/gaits/rendition.h"

#include <algorithm>

#include "core/acting/repertoire.h"
#include "core/planner/sampler.h"
#include "core/planner/targets.h"
#include "core/planner/timing.h"

namespace understudy {
namespace {

/// `example` is at kPlanFps, and begins with a prefix.
Motion denoised(const Motion& example, const Denoiser& denoiser, const std::vector<float>& prompt, std::uint64_t seed) {
  constexpr float kDraftMask = 0.75F;  // As for a rehearsal's sketch.
  constexpr int kDraftHop = 36;        // Frames.
  constexpr int kDraftSteps = 2;
  const Line line{features_of(example), {}};
  Windows windows{&denoiser, {}, kDraftHop};
  for (int first = 0; first == 0 || kPrefixFrames + windows.frames() < example.frames(); first += kDraftHop) {
    Example shown{Matrix(kWindowFrames, kFeatureCount), Matrix::Zero(kWindowFrames, kPartCount)};
    for (int row = 0; row < kWindowFrames; ++row) shown.frames.row(row) = line.at(first + row);
    shown.mask.topRows(std::min(kWindowFrames, example.frames() - first)).setConstant(kDraftMask);
    Matrix prefix = shown.frames.topRows(kPrefixFrames);
    prefix.rightCols<kFeatureCount - kFirstContact>().setZero();
    const std::vector<float> now = timed(prompt, std::nullopt, static_cast<double>(first) / kPlanFps);
    windows.given.push_back(denoiser.condition(prefix, encode_targets({}, {}), now, 1, shown));
  }
  const Matrix track = sample_track(windows, draw_noise(seed, windows.frames()), kDraftSteps);
  Motion out = example;
  for (int frame = 0; frame < out.frames(); ++frame)
    out.poses[frame] = decode_pose(track.row(frame).data(), stance_of(example.poses[frame]));
  return out;
}

}  // namespace

Draft Rendition::operator()(Draft draft, const std::string& words) const {
  constexpr double kMargin = static_cast<double>(kPrefixFrames) / kPlanFps;  // Seconds.
  plant_feet(draft);
  std::vector<Pose>& poses = draft.motion.poses;
  const double seconds = draft.motion.seconds();
  const Vec3 stride = poses.back().root - poses.front().root;
  // A loop is performed twice, and fades from the second time into the first, so that its ends are one moment.
  Motion example{kPlanFps, {}};
  const auto frames = static_cast<int>(std::ceil(((draft.loops ? 2 : 1) * seconds + 2 * kMargin) * kPlanFps));
  for (int frame = 0; frame <= frames; ++frame) {
    const double time = static_cast<double>(frame) / kPlanFps - kMargin;
    const double laps = draft.loops ? std::floor(time / seconds) : 0;
    example.poses.push_back(moved(sample(draft.motion, time - laps * seconds), 0, static_cast<float>(laps) * stride));
  }
  const Motion performed =
      denoised(example, repertoire.planner().denoiser(), repertoire.encoded(words).embedding, seed);
  for (int frame = 0; frame < draft.motion.frames(); ++frame) {
    const double time = frame / static_cast<double>(draft.motion.fps);
    Pose pose = sample(performed, kMargin + time);
    if (draft.loops) {
      const Pose again = moved(sample(performed, kMargin + seconds + time), 0, -stride);
      pose = blend(again, pose, smoothstep(static_cast<float>(time / seconds)));
    }
    poses[frame] = pose;
  }
  plant_feet(draft);
  if (draft.loops) poses.back() = moved(poses.front(), 0, stride);
  return draft;
}

}  // namespace understudy
