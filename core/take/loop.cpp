#include <algorithm>
#include <string>

#include "core/base/error.h"
#include "core/motion/ik.h"
#include "core/take/edit.h"

namespace understudy {
namespace {

constexpr float kLoopBlendSeconds = 0.5F;  // On each side of the seam.

/// How one pose differs from another, or how fast a pose changes.
struct PoseDelta {
  Vec3 root;
  PerJoint<Vec3> turns;  ///< Rotation vectors in each joint's parent's frame.
};

PoseDelta difference(const Pose& to, const Pose& from) {
  PoseDelta delta;
  delta.root = to.root - from.root;
  for (int joint = 0; joint < kJointCount; ++joint) {
    delta.turns[joint] = rotation_vector(to.rotations[joint] * from.rotations[joint].conjugate());
  }
  return delta;
}

void add(Pose& pose, const PoseDelta& delta, float weight) {
  pose.root += weight * delta.root;
  for (int joint = 0; joint < kJointCount; ++joint) {
    pose.rotations[joint] = (from_rotation_vector(weight * delta.turns[joint]) * pose.rotations[joint]).normalized();
  }
}

/// Spreads the gap between the last pose and the first over the whole range, half toward each end, then the gap
/// in speed near the seam.
void close_loop(Motion& motion, const Vec3& stride) {
  std::vector<Pose>& poses = motion.poses;
  const int last = motion.frames() - 1;
  const PoseDelta gap = difference(moved(poses.front(), 0, stride), poses.back());
  for (int frame = 0; frame <= last; ++frame) add(poses[frame], gap, static_cast<float>(frame) / last - 0.5F);

  const PoseDelta leaving = difference(poses[1], poses[0]);
  const PoseDelta arriving = difference(poses[last], poses[last - 1]);
  const int reach = std::clamp(static_cast<int>(kLoopBlendSeconds * motion.fps), 2, last / 2);
  for (int step = 1; step < reach; ++step) {
    // One frame from the seam each side takes up half of the gap; the bump then dies away level.
    const float fade = static_cast<float>(reach - step) / static_cast<float>(reach - 1);
    const float weight = 0.5F * static_cast<float>(step) * fade * fade * fade;
    for (const int frame : {step, last - step}) {
      add(poses[frame], arriving, weight);
      add(poses[frame], leaving, -weight);
    }
  }
}

/// Joins the ends of a foot's path in place and in speed, within the `head` frames after the seam and the `tail`
/// frames before it.
void join_swings(std::vector<Vec3>& path, const Vec3& stride, int head, int tail) {
  const int last = static_cast<int>(path.size()) - 1;
  const Vec3 gap = path[0] + stride - path[last];
  const Vec3 speed_gap = (path[last] - path[last - 1]) - (path[1] - path[0]);
  const auto correction = [&](int step, int reach, float side) -> Vec3 {
    const float fade = static_cast<float>(reach - step) / static_cast<float>(reach - 1);
    const Vec3 whole = side * (1 - smoothstep(static_cast<float>(step) / reach)) * gap + step * fade * fade * speed_gap;
    return whole * static_cast<float>(reach) / static_cast<float>(head + tail);
  };
  for (int step = 0; step < head; ++step) path[step] += correction(step, head, -1);
  for (int step = 0; step < tail; ++step) path[last - step] += correction(step, tail, 1);
}

/// An ankle's path, closed by changing only the frames in which the foot swings.
std::vector<Vec3> closed_path(const Motion& original, const Vec3& stride, Joint ankle) {
  constexpr float kPlantedSpeed = 0.3F;  // Metres a second.
  constexpr float kLeastSwing = 0.1F;    // Metres; with less, there is nowhere to hide the correction.
  std::vector<Vec3> path;
  std::vector<float> swung;
  for (const Pose& pose : original.poses) {
    const Vec3 place = forward_kinematics(pose).positions[ankle];
    const float step = path.empty() ? 0 : (place - path.back()).norm() - kPlantedSpeed / original.fps;
    swung.push_back((swung.empty() ? 0 : swung.back()) + std::max(step, 0.F));
    path.push_back(place);
  }
  const int last = original.frames() - 1;
  const int reach = std::min(static_cast<int>(kLoopBlendSeconds * original.fps), last / 2);
  const auto swinging_frames = [&](int from, int direction) {
    int count = 0;
    while (count < reach && swung[from + direction * count] != swung[from + direction * (count + 1)]) ++count;
    return count < 2 ? 0 : count;
  };
  const int head = swinging_frames(0, 1);
  const int tail = swinging_frames(last, -1);

  // A gap in height is left to a swing at the seam, if there is one, so that planted feet stay on the floor.
  Vec3 gap = path.front() + stride - path.back();
  if (head + tail > 0) gap.y() = 0;
  float lowest = path[0].y();
  for (int frame = 0; frame <= last; ++frame) {
    const float share = swung.back() > kLeastSwing ? swung[frame] / swung.back() : static_cast<float>(frame) / last;
    path[frame] += (share - 0.5F) * gap;
    lowest = std::min(lowest, path[frame].y());
  }
  join_swings(path, stride, head, tail);
  for (Vec3& place : path) place.y() = std::max(place.y(), lowest);
  return path;
}

/// Closing a loop drags the feet. This puts them back, and lowers the hips where a knee would else snap straight.
void replant(Motion& loop, const Motion& original, const Vec3& stride) {
  constexpr float kDeepestDip = 0.04F;  // Metres.
  constexpr float kDipSeconds = 0.3F;   // To sink, and to rise again.
  const int period = loop.frames() - 1;
  const int reach = static_cast<int>(kDipSeconds * loop.fps);
  const std::array paths = {closed_path(original, stride, kLeftAnkle), closed_path(original, stride, kRightAnkle)};
  float longest = 0;
  for (const Pose& pose : original.poses) {
    const PerJoint<Vec3> at = forward_kinematics(pose).positions;
    for (const int side : {0, 1}) longest = std::max(longest, (at[kLeftHip + side] - at[kLeftAnkle + side]).norm());
  }
  std::vector<float> dips(period);
  for (int frame = 0; frame < period; ++frame) {
    const WorldPose world = forward_kinematics(loop.poses[frame]);
    for (const int side : {0, 1}) {
      const Vec3 leg = world.positions[kLeftHip + side] - paths[side][frame];
      const float excess = leg.y() - std::sqrt(std::max(longest * longest - on_floor(leg).squaredNorm(), 0.F));
      for (int step = -reach; step <= reach; ++step) {
        float& dip = dips[(frame + step + reach * period) % period];
        dip = std::max(dip, std::min(excess, kDeepestDip) * smoothstep(1 - std::abs(step) / (reach + 1.F)));
      }
    }
  }
  for (int frame = 0; frame < period; ++frame) {
    loop.poses[frame].root.y() -= dips[frame];
    solve_limb(loop.poses[frame], kLeftAnkle, paths[0][frame]);
    solve_limb(loop.poses[frame], kRightAnkle, paths[1][frame]);
  }
}

}  // namespace

Take looped(const Take& take, int first, int last) {
  Take out = trimmed(take, first, last);
  if (out.frames() < kShortestLoop) {
    throw InputError("a loop needs at least " + std::to_string(kShortestLoop) + " frames, and the range has " +
                     std::to_string(out.frames()));
  }
  constexpr float kLeastStride = 0.2F;  // Metres; a loop that covers less ends where it began.
  const Motion original = out.motion;
  Vec3 stride = at_height(on_floor(original.poses.back().root - original.poses.front().root), 0);
  if (stride.norm() < kLeastStride) stride.setZero();
  close_loop(out.motion, stride);
  replant(out.motion, original, stride);
  out.motion.poses.back() = moved(out.motion.poses.front(), 0, stride);
  return out;
}

}  // namespace understudy
