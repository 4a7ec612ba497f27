#include "core/gaits/draft.h"

#include <algorithm>

#include "core/motion/ik.h"

namespace understudy {
namespace {

Vec3 pivot_of(float pitch) { return {0, -kSoleDepth, pitch > 0 ? kBallReach : kHeelReach}; }

Transform ankle_over(const Sole& sole) {
  const Quat rotation = yaw(sole.heading) * from_rotation_vector(sole.pitch * Vec3::UnitX());
  const Vec3 pivot = pivot_of(sole.pitch);
  return {at_height(sole.place + pivot.z() * facing(sole.heading), sole.lift) - rotation * pivot, rotation};
}

void reach_soles(Pose& pose, const Soles& soles) {
  constexpr float kAnkleTwist = radians(15);  // Any more is the hip's to give.
  for (const int side : {0, 1}) {
    const auto ankle = static_cast<Joint>(kLeftAnkle + side);
    const auto hip = static_cast<Joint>(kLeftHip + side);
    const Transform goal = ankle_over(soles[side]);
    solve_limb(pose, ankle, goal.position);
    const WorldPose world = forward_kinematics(pose);
    const float twist = wrapped(soles[side].heading - heading_of(world.rotations[hip]));
    const Vec3 axis = (world.positions[hip] - world.positions[ankle]).normalized();
    const float excess = twist - std::clamp(twist, -kAnkleTwist, kAnkleTwist);
    set_world_rotation(pose, hip, from_rotation_vector(excess * axis) * world.rotations[hip]);
    set_world_rotation(pose, ankle, goal.rotation);
  }
}

/// Metres by which the pelvis is too high for the feet that are on or near the floor.
float height_to_lose(const Pose& pose, const Soles& soles) {
  constexpr float kLongestLeg = 0.814F;  // Metres. A straighter knee snaps.
  constexpr float kFreeLift = 0.08F;     // Metres; a foot as high as this may fall short.
  const WorldPose world = forward_kinematics(pose);
  float most = 0;
  for (const int side : {0, 1}) {
    const Vec3 leg = world.positions[kLeftHip + side] - ankle_over(soles[side]).position;
    const float upright = std::sqrt(std::max(kLongestLeg * kLongestLeg - on_floor(leg).squaredNorm(), 0.F));
    most = std::max(most, (leg.y() - upright) * (1 - smoothstep(soles[side].lift / kFreeLift)));
  }
  return most;
}

}  // namespace

Sole sole_between(const Sole& a, const Sole& b, float share) {
  return {a.place + share * (b.place - a.place), a.heading + share * wrapped(b.heading - a.heading),
          std::lerp(a.pitch, b.pitch, share), std::lerp(a.lift, b.lift, share)};
}

Soles soles_of(const Pose& pose) {
  const WorldPose world = forward_kinematics(pose);
  Soles soles;
  for (const int side : {0, 1}) {
    const Transform ankle{world.positions[kLeftAnkle + side], world.rotations[kLeftAnkle + side]};
    const float heading = heading_of(ankle.rotation);
    const Vec3 toes = yaw(-heading) * ankle.rotation * Vec3::UnitZ();
    const float pitch = std::atan2(-toes.y(), toes.z());
    const Vec3 pivot = ankle.to_world(pivot_of(pitch));
    soles[side] = {on_floor(pivot) - pivot_of(pitch).z() * facing(heading), heading, pitch, pivot.y()};
  }
  return soles;
}

void plant_feet(Draft& draft) {
  constexpr float kSinkSeconds = 0.25F;
  std::vector<Pose>& poses = draft.motion.poses;
  const int count = draft.motion.frames() - (draft.loops ? 1 : 0);
  const int reach = static_cast<int>(kSinkSeconds * draft.motion.fps);
  const auto index = [&](int frame) {
    return draft.loops ? (frame % count + count) % count : std::clamp(frame, 0, count - 1);
  };
  std::vector<float> needed(count);
  for (int frame = 0; frame < count; ++frame) needed[frame] = height_to_lose(poses[frame], draft.soles[frame]);
  for (int frame = 0; frame < draft.motion.frames(); ++frame) {
    float sunk = 0;
    for (int step = -reach; step <= reach; ++step) {
      const float nearness = 1 - static_cast<float>(std::abs(step)) / static_cast<float>(reach + 1);
      sunk = std::max(sunk, needed[index(frame + step)] * smoothstep(nearness));
    }
    poses[frame].root.y() -= sunk;
    reach_soles(poses[frame], draft.soles[frame]);
  }
}

void meet_ends(Draft& draft, const Pose& first, const Pose& last) {
  constexpr float kMeetingSeconds = 0.3F;
  std::vector<Pose>& poses = draft.motion.poses;
  const int end = draft.motion.frames() - 1;
  const float span = std::min(kMeetingSeconds * draft.motion.fps, static_cast<float>(end));
  const Pose own_first = poses.front();
  const Pose own_last = poses.back();
  for (int frame = 1; frame < end; ++frame) {
    add_difference(poses[frame], own_first, first, 1 - smoothstep(static_cast<float>(frame) / span));
    add_difference(poses[frame], own_last, last, 1 - smoothstep(static_cast<float>(end - frame) / span));
    reach_soles(poses[frame], draft.soles[frame]);
  }
  poses.front() = first;
  poses.back() = last;
}

void add_difference(Pose& pose, const Pose& from, const Pose& to, float share) {
  pose.root += share * (to.root - from.root);
  for (int joint = 0; joint < kJointCount; ++joint) {
    const Vec3 turn = rotation_vector(to.rotations[joint] * from.rotations[joint].conjugate());
    pose.rotations[joint] = (from_rotation_vector(share * turn) * pose.rotations[joint]).normalized();
  }
}

void twist_joint(Pose& pose, Joint joint, float angle) {
  set_world_rotation(pose, joint, yaw(angle) * forward_kinematics(pose).rotations[joint]);
}

}  // namespace understudy
