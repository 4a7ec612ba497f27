#include <algorithm>

#include "core/base/words.h"
#include "core/motion/ik.h"
#include "core/take/edit.h"
#include "core/take/loop.h"

namespace understudy {
namespace {

/// The first pose, where the action leaves it: on its own spot unless the action went somewhere or turned.
Pose home_after(const Pose& first, const Pose& last) {
  constexpr float kStrayed = 0.35F;  // Metres.
  constexpr float kTurned = radians(45);
  constexpr float kRaisedFoot = 0.2F;  // Metres.
  // A body that is cut off with a foot in the air has not arrived anywhere, and the other foot is still near home.
  const WorldPose from = forward_kinematics(first);
  const WorldPose to = forward_kinematics(last);
  const int standing = to.positions[kLeftAnkle].y() < to.positions[kRightAnkle].y() ? kLeftAnkle : kRightAnkle;
  if (to.positions[kMirror[standing]].y() > to.positions[standing].y() + kRaisedFoot &&
      (to.positions[standing] - from.positions[standing]).norm() < 2 * kStrayed)
    return first;
  const float angle = wrapped(heading_of(last) - heading_of(first));
  const float turn = std::abs(angle) < kTurned ? 0 : angle;
  const Vec2 place = on_floor(on_floor(last.root - first.root).norm() < kStrayed ? first.root : last.root);
  return moved(first, turn, at_height(place - on_floor(yaw(turn) * first.root), 0));
}

/// The poses after the motion's last that lead to `home`. Feet that are out of place step, one after the other.
std::vector<Pose> way_home(const Motion& motion, const Pose& home) {
  constexpr float kInPlace = 0.02F;      // Metres.
  constexpr float kStepHeight = 0.05F;   // Metres.
  constexpr float kStepSeconds = 0.35F;  // Also the least that the way takes.
  constexpr float kReturnSpeed = 1;      // m/s of the joint that has farthest to go.
  constexpr float kCoastSeconds = 0.08F;
  const Pose& last = motion.poses.back();
  const Pose& before = motion.poses[std::max(0, motion.frames() - 2)];
  const WorldPose from = forward_kinematics(last);
  const WorldPose to = forward_kinematics(home);
  const auto way = [&](int joint) { return (to.positions[joint] - from.positions[joint]).norm(); };
  float farthest = 0;
  for (int joint = 0; joint < kJointCount; ++joint) farthest = std::max(farthest, way(joint));
  const std::array steps = {way(kLeftAnkle) > kInPlace, way(kRightAnkle) > kInPlace};
  const bool both = steps[0] && steps[1];
  const int later = from.positions[kLeftAnkle].y() < from.positions[kRightAnkle].y() ? 0 : 1;
  const float seconds = std::max(kStepSeconds * (both ? 2.F : 1.F), farthest / kReturnSpeed);
  const int frames = static_cast<int>(std::ceil(seconds * motion.fps));

  std::vector<Pose> poses;
  for (int frame = 1; frame < frames; ++frame) {
    const float share = static_cast<float>(frame) / static_cast<float>(frames);
    const float coasted = kCoastSeconds * motion.fps * (1 - std::exp(-share * seconds / kCoastSeconds));
    Pose& pose = poses.emplace_back(blend(blend(before, last, 1 + coasted), home, smoothstep(share)));
    for (const int side : {0, 1}) {
      const auto ankle = static_cast<Joint>(kLeftAnkle + side);
      const float done = smoothstep(both ? 2 * share - (side == later ? 1.F : 0.F) : share);
      const float lift = steps[side] ? kStepHeight * std::sin(kPi * done) : 0;
      solve_limb(pose, ankle, (1 - done) * from.positions[ankle] + done * to.positions[ankle] + lift * Vec3::UnitY());
      set_world_rotation(pose, ankle, from.rotations[ankle].slerp(done, to.rotations[ankle]));
    }
  }
  poses.push_back(home);
  return poses;
}

}  // namespace

Take ended_as_begun(const Take& take, int first, int last, std::vector<std::string>* notices) {
  constexpr float kOtherLevel = 0.3F;  // Metres by which the pelvis ends higher or lower.
  constexpr float kDisplaced = 0.05F;  // Metres.
  const auto tell = [notices](const std::string& what) {
    if (notices != nullptr) notices->push_back(what);
  };
  Take out = trimmed(take, first, last);
  const int end = out.frames() - 1;
  const Pose home = home_after(out.motion.poses.front(), out.motion.poses.back());
  if (std::abs(home.root.y() - out.motion.poses.back().root.y()) > kOtherLevel) {
    tell(
        "the action ends at another height than it began, and its way back is only a blend; "
        "perform the getting up or down as well");
  }
  std::ranges::move(way_home(out.motion, home), std::back_inserter(out.motion.poses));
  out.facts.resize(out.motion.poses.size(), {.fingers = out.facts.front().fingers});
  for (PropTrack& track : out.tracks) {
    if (track.last < end) continue;
    track.last = out.frames() - 1;
    if ((transform_at(track, end).position - transform_at(track, 0).position).norm() > kDisplaced)
      tell(in_quotes(track.prop.name) + " is not brought back to where it began");
  }
  if (!out.segments.empty()) out.segments.back().last = out.frames() - 1;
  return out;
}

}  // namespace understudy
