#include "core/take/loop.h"

#include <algorithm>
#include <string>

#include "core/base/error.h"
#include "core/motion/footlock.h"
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

/// How far the lower of heel and ball lies under the ankle of a foot with this world rotation.
float drop_to_sole(const Quat& foot) {
  return -std::min((foot * Vec3(0, -kSoleDepth, kHeelReach)).y(), (foot * Vec3(0, -kSoleDepth, kBallReach)).y());
}

/// How far a foot has swung by each frame. It does not swing while its heel or its ball stays put.
std::vector<float> swing_of(const std::vector<WorldPose>& worlds, float fps, int side) {
  constexpr float kPlantedSpeed = 0.3F;  // Metres a second.
  std::vector<float> swung = {0};
  swung.reserve(worlds.size());
  for (std::size_t frame = 1; frame < worlds.size(); ++frame) {
    const PerSolePoint<Vec3> before = sole_points(worlds[frame - 1]);
    const PerSolePoint<Vec3> now = sole_points(worlds[frame]);
    const auto step = [&](int point) { return (now[2 * side + point] - before[2 * side + point]).norm(); };
    swung.push_back(swung.back() + std::max(std::min(step(0), step(1)) - kPlantedSpeed / fps, 0.F));
  }
  return swung;
}

/// A foot's path, closed by changing only the frames in which it swings. What is closed is the height of its sole, not
/// that of its ankle, so that no tilt can sink it or lift it.
std::vector<Transform> closed_path(const std::vector<WorldPose>& worlds, float fps, const Vec3& stride, int side) {
  constexpr float kLeastSwing = 0.1F;  // Metres; with less, there is nowhere to hide the correction.
  const int last = static_cast<int>(worlds.size()) - 1;
  const auto turn_at = [&](int frame) { return worlds[frame].rotations[kLeftAnkle + side]; };
  std::vector<Vec3> path;
  for (int frame = 0; frame <= last; ++frame) {
    path.emplace_back(worlds[frame].positions[kLeftAnkle + side] - drop_to_sole(turn_at(frame)) * Vec3::UnitY());
  }
  const std::vector<float> swung = swing_of(worlds, fps, side);
  const int reach = std::min(static_cast<int>(kLoopBlendSeconds * fps), last / 2);
  const auto swinging_frames = [&](int from, int direction) {
    int count = 0;
    while (count < reach && swung[from + direction * count] != swung[from + direction * (count + 1)]) ++count;
    return count < 2 ? 0 : count;
  };
  const int head = swinging_frames(0, 1);
  const int tail = swinging_frames(last, -1);

  // Gaps in height and tilt are left to a swing at the seam, if there is one, so that planted feet stay flat.
  Vec3 gap = path.front() + stride - path.back();
  if (head + tail > 0) gap.y() = 0;
  const float heading_gap = wrapped(heading_of(turn_at(0)) - heading_of(turn_at(last)));
  std::vector<Transform> feet(path.size());
  float lowest = path[0].y();
  for (int frame = 0; frame <= last; ++frame) {
    const float share = swung.back() > kLeastSwing ? swung[frame] / swung.back() : static_cast<float>(frame) / last;
    lowest = std::min(lowest, path[frame].y());
    path[frame] += (share - 0.5F) * gap;
    feet[frame].rotation = yaw((share - 0.5F) * heading_gap) * turn_at(frame);
  }
  join_swings(path, stride, head, tail);

  const Vec3 tilt_gap = rotation_vector(feet.front().rotation * feet.back().rotation.conjugate());
  const int after = head + tail > 0 ? head : std::max(reach / 3, 1);
  const int before = head + tail > 0 ? tail : after;
  const auto part = [&](int step, int span) {
    return step < span ? (1 - smoothstep(static_cast<float>(step) / span)) * span / (after + before) : 0;
  };
  for (int frame = 0; frame <= last; ++frame) {
    auto& [position, rotation] = feet[frame];
    rotation = from_rotation_vector((part(last - frame, before) - part(frame, after)) * tilt_gap) * rotation;
    position = at_height(on_floor(path[frame]), std::max({path[frame].y(), lowest, 0.F}) + drop_to_sole(rotation));
  }
  return feet;
}

/// Pins a closed path's sole to the floor wherever it is nearly down and nearly still, as a simulated one only is. The
/// swings make up the distance.
void pin_stances(std::vector<Transform>& feet, float fps, const Vec3& stride) {
  constexpr float kStanceHeight = 0.025F;  // Metres; a sole twice as high is not pinned at all.
  constexpr float kClearance = 0.015F;     // Metres under a sole that swings.
  const int period = static_cast<int>(feet.size()) - 1;
  const float stance_step = 0.25F * (1 / fps + stride.norm() / static_cast<float>(period));  // Metres; likewise.
  const auto height = [&feet](int frame) { return feet[frame].position.y() - drop_to_sole(feet[frame].rotation); };
  std::vector<float> firmness(period);
  std::vector<float> swings(period);
  std::vector<Vec2> slips(period);
  Vec2 slipped = Vec2::Zero();
  float swung = 0;
  for (int frame = 0; frame < period; ++frame) {
    const auto at = [&](int step, float ahead) { return feet[frame + step].to_world({0, -kSoleDepth, ahead}); };
    const float heel_rise =
        at(0, kHeelReach).y() + at(1, kHeelReach).y() - at(0, kBallReach).y() - at(1, kBallReach).y();
    const float pivot = heel_rise < 0 ? kHeelReach : kBallReach;
    const Vec2 step = on_floor(at(1, pivot) - at(0, pivot));
    firmness[frame] = smoothstep(2 - std::max(height(frame), height(frame + 1)) / kStanceHeight) *
                      smoothstep(2 - step.norm() / stance_step);
    slips[frame] = firmness[frame] * step;
    swings[frame] = (1 - firmness[frame]) * step.norm() + 1e-6F;
    slipped += slips[frame];
    swung += swings[frame];
  }
  std::vector<Vec2> shifts(period, Vec2::Zero());
  Vec2 mean = Vec2::Zero();
  for (int frame = 1; frame < period; ++frame) {
    shifts[frame] = shifts[frame - 1] - slips[frame - 1] + slipped * swings[frame - 1] / swung;
    mean += shifts[frame] / static_cast<float>(period);
  }
  for (int frame = 0; frame < period; ++frame) {
    const float down = std::max(firmness[frame], firmness[(frame + period - 1) % period]);
    feet[frame].position +=
        at_height(shifts[frame] - mean, (1 - down) * std::max(height(frame), kClearance) - height(frame));
  }
}

/// Closing a loop drags the feet. This puts them back, and lowers the hips where a knee would else snap straight.
void replant(Motion& loop, const Motion& original, const Vec3& stride, bool pin) {
  constexpr float kDeepestDip = 0.04F;  // Metres.
  constexpr float kDipSeconds = 0.3F;   // To sink, and to rise again.
  const int period = loop.frames() - 1;
  const int reach = static_cast<int>(kDipSeconds * loop.fps);
  std::vector<WorldPose> worlds;
  float longest = 0;
  for (const Pose& pose : original.poses) {
    const PerJoint<Vec3>& at = worlds.emplace_back(forward_kinematics(pose)).positions;
    for (const int side : {0, 1}) longest = std::max(longest, (at[kLeftHip + side] - at[kLeftAnkle + side]).norm());
  }
  std::array paths = {closed_path(worlds, loop.fps, stride, 0), closed_path(worlds, loop.fps, stride, 1)};
  for (std::vector<Transform>& path : paths) {
    if (pin) pin_stances(path, loop.fps, stride);
  }
  std::vector<float> dips(period);
  for (int frame = 0; frame < period; ++frame) {
    const WorldPose world = forward_kinematics(loop.poses[frame]);
    for (const int side : {0, 1}) {
      const Vec3 leg = world.positions[kLeftHip + side] - paths[side][frame].position;
      const float excess = leg.y() - std::sqrt(std::max(longest * longest - on_floor(leg).squaredNorm(), 0.F));
      for (int step = -reach; step <= reach; ++step) {
        float& dip = dips[(frame + step + reach * period) % period];
        dip = std::max(dip, std::min(excess, kDeepestDip) * smoothstep(1 - std::abs(step) / (reach + 1.F)));
      }
    }
  }
  for (int frame = 0; frame < period; ++frame) {
    loop.poses[frame].root.y() -= dips[frame];
    for (const int side : {0, 1}) {
      const auto ankle = static_cast<Joint>(kLeftAnkle + side);
      solve_limb(loop.poses[frame], ankle, paths[side][frame].position);
      set_world_rotation(loop.poses[frame], ankle, paths[side][frame].rotation);
    }
  }
}

void close_fingers(std::vector<FrameFacts>& facts) {
  const auto first = facts.front().fingers;
  const auto last = facts.back().fingers;
  const auto first_spreads = facts.front().spreads;
  const auto last_spreads = facts.back().spreads;
  for (std::size_t frame = 0; first && last && frame < facts.size(); ++frame) {
    for (std::size_t i = 0; facts[frame].fingers && i < first->size(); ++i) {
      std::uint8_t& curl = (*facts[frame].fingers)[i];
      const int shift = ((*first)[i] - (*last)[i]) * static_cast<int>(frame) / static_cast<int>(facts.size() - 1);
      curl = static_cast<std::uint8_t>(std::clamp(curl + shift, 0, 255));
      std::int8_t& spread = facts[frame].spreads[i];
      spread = static_cast<std::int8_t>(spread + (first_spreads[i] - last_spreads[i]) * static_cast<int>(frame) /
                                                     static_cast<int>(facts.size() - 1));
    }
  }
}

Take closed(const Take& take, int first, int last, bool pin) {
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
  replant(out.motion, original, stride, pin);
  out.motion.poses.back() = moved(out.motion.poses.front(), 0, stride);
  close_fingers(out.facts);
  return out;
}

}  // namespace

Take looped(const Take& take, int first, int last) { return closed(take, first, last, false); }

Take looped_and_pinned(const Take& take, int first, int last) { return closed(take, first, last, true); }

}  // namespace understudy
