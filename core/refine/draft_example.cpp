#include "core/refine/draft_example.h"

#include <algorithm>

namespace understudy {
namespace {

using PartMask = Eigen::Matrix<float, 1, kPartCount>;

constexpr int kAroundFrames = 15;  // Of the take, on each side: a stride in all.

/// The first frame at which the trajectory is no longer the draft's way.
int parting_frame(const Passage& passage) {
  constexpr float kApart = 0.1F;  // Metres.
  const RefineRequest& request = *passage.request;
  int frame = request.stretch.first;
  const auto together = [&] {
    return (request.mark(frame).place - on_floor(passage.draft().motion.poses[frame].root)).norm() < kApart;
  };
  while (frame <= request.stretch.last && together()) ++frame;
  return frame > request.stretch.last ? frame + kAroundFrames : frame;
}

bool is_raised(const Pose& pose, Joint wrist) {
  constexpr float kAboveTheHips = 0.15F;  // Metres. A hand that only swings with the stride stays lower.
  return forward_kinematics(pose).positions[wrist].y() > pose.root.y() + kAboveTheHips;
}

/// Which parts should do what the draft does at a frame of the take.
PartMask followed_parts(const Passage& passage, int frame, int parting) {
  constexpr float kLegsMask = 0.75F;  // The denoiser keeps a say, to meet targets and keep out of props.
  constexpr float kTravelled = 0.3F;  // Metres in a stride's time.
  constexpr float kTurned = 0.4F;     // Radians in a stride's time.
  constexpr float kMoved = 0.08F;     // Metres from the draft to a key.
  const RefineRequest& request = *passage.request;
  const std::vector<Pose>& poses = passage.draft().motion.poses;
  if (passage.draft().facts[frame].fallen) return PartMask::Zero();
  const int before = std::max(frame - kAroundFrames, request.stretch.first);
  const int after = std::min(frame + kAroundFrames, request.stretch.last);
  const bool travels = (request.mark(after).place - request.mark(before).place).norm() > kTravelled;
  const bool travelled = on_floor(poses[after].root - poses[before].root).norm() > kTravelled;
  const float turn = request.mark(after).heading - request.mark(before).heading;
  const bool turns =
      !travelled && std::abs(wrapped(turn - heading_of(poses[after]) + heading_of(poses[before]))) > kTurned;

  PartMask mask = PartMask::Ones();
  mask[kLegsPart] = kLegsMask;
  const bool parted = frame + kAroundFrames > parting;
  if (parted ? travels || travelled || turns : turns && !request.poses.empty()) {
    mask[kLegsPart] = 0;
    mask[kTrunkPart] = travelled && !travels ? 0 : kLegsMask;
    mask[kLeftArmPart] = is_raised(poses[frame], kLeftWrist) ? 1 : 0;
    mask[kRightArmPart] = is_raised(poses[frame], kRightWrist) ? 1 : 0;
  }
  for (const Key& key : request.keys) {
    if (std::abs(key_frame(key) - frame) > kAroundFrames) continue;
    const Vec3 drafted = forward_kinematics(poses[key_frame(key)]).positions[key.joint];
    if ((drafted - key.position).norm() > kMoved) mask[part_of_joint(key.joint)] = 0;
  }
  return mask;
}

}  // namespace

DraftExample::DraftExample(const Passage& passage, int frames) {
  const int rows = kPrefixFrames + frames;
  const int parting = parting_frame(passage);
  Motion drafted{kPlanFps, {}};
  track_.mask = Matrix::Zero(rows, kPartCount);
  for (int row = 0; row < rows; ++row) {
    const double seconds =
        static_cast<double>(passage.first) / kTakeFps + static_cast<double>(row + 1 - kPrefixFrames) / kPlanFps;
    drafted.poses.push_back(sample(passage.draft().motion, seconds));
    const int frame = static_cast<int>(std::lround(seconds * kTakeFps));
    // The prefix is the body's own, and the denoiser finds the way from it into the example.
    if (row >= kPrefixFrames)
      track_.mask.row(row) = followed_parts(passage, std::min(frame, passage.request->stretch.last), parting);
  }
  track_.frames = encode_features(drafted, detect_contacts(drafted));
  const auto limit = [this](int row, int by) {
    track_.mask.row(row) = track_.mask.row(row).array().min(track_.mask.row(by).array() + 1 / kExampleRamp);
  };
  for (int row = 1; row < rows; ++row) limit(row, row - 1);
  for (int row = rows - 2; row >= 0; --row) limit(row, row + 1);
}

Example DraftExample::from(int start) const {
  if (track_.mask.middleRows(start, kWindowFrames).isZero()) return {};
  return {track_.frames.middleRows(start, kWindowFrames), track_.mask.middleRows(start, kWindowFrames)};
}

}  // namespace understudy
