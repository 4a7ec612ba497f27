#include "core/retarget/clip.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/motion/ik.h"
#include "core/retarget/calibration.h"
#include "core/retarget/rig_pose.h"

namespace understudy {
namespace {

/// The world rotation of every joint that has a bone; the others follow or lie between their neighbours.
PerJoint<Quat> copied_rotations(const RigPose& source, const Calibration& calibration) {
  PerJoint<Quat> world;
  for (int joint = 0; joint < kJointCount; ++joint) {
    world[joint] = source.has(joint) ? calibration.to_y_up * source.rotation(joint) * calibration.corrections[joint]
                                     : world[kParent[joint]];
  }
  if (!source.has(kSpine1)) world[kSpine1] = world[kPelvis].slerp(1 / 3.F, world[kSpine3]);
  if (!source.has(kSpine2)) world[kSpine2] = world[kSpine1].slerp(0.5F, world[kSpine3]);
  if (!source.has(kNeck)) world[kNeck] = world[kSpine3].slerp(0.5F, world[kHead]);
  return world;
}

/// Points each limb's bones exactly where the source's point, with the knee a plain hinge.
void aim_limbs(PerJoint<Quat>& world, const RigPose& source, const Quat& to_y_up) {
  for (const Limb& limb : actor_limbs()) {
    const Vec3 upper = to_y_up * source.upper(limb);
    const Vec3 lower = to_y_up * source.lower(limb);
    world[limb.top] = rotation_between(world[limb.top] * limb.axis(), upper) * world[limb.top];
    const Quat before = limb.is_leg() ? world[limb.top] : world[limb.middle];
    world[limb.middle] = rotation_between(before * limb.axis(), lower) * before;
  }
}

float sole_height(const WorldPose& world, Joint ankle) {
  const auto point = [&](float ahead) { return (world.rotations[ankle] * Vec3(0, -kSoleDepth, ahead)).y(); };
  return world.positions[ankle].y() + std::min(point(kHeelReach), point(kBallReach));
}

float lowest_point(const Pose& pose) {
  constexpr float kFlesh = 0.06F;  // Metres around a joint.
  const WorldPose world = forward_kinematics(pose);
  float lowest = std::min(sole_height(world, kLeftAnkle), sole_height(world, kRightAnkle));
  for (const Joint joint : {kPelvis, kLeftKnee, kRightKnee, kSpine3, kHead, kLeftWrist, kRightWrist}) {
    lowest = std::min(lowest, world.positions[joint].y() - kFlesh);
  }
  return lowest;
}

/// The height of the floor under each frame. It is where the body's lowest point mostly is, and follows that a
/// little, since neither captured floors nor retargeted feet are quite level.
std::vector<float> floor_heights(const Motion& motion) {
  constexpr float kContactBand = 0.03F;  // Metres.
  constexpr float kFollowSeconds = 0.25F;
  std::vector<float> lows;
  lows.reserve(motion.poses.size());
  for (const Pose& pose : motion.poses) lows.push_back(lowest_point(pose));
  std::vector<float> sorted = lows;
  std::ranges::sort(sorted);
  const auto touching = std::ranges::upper_bound(sorted, sorted[sorted.size() / 10] + kContactBand) - sorted.begin();
  const float level = sorted[touching / 2];

  const int reach = std::clamp(static_cast<int>(kFollowSeconds * motion.fps), 1, 60);
  std::vector<float> floors;
  for (int frame = 0; frame < motion.frames(); ++frame) {
    float sum = 0;
    float weights = 0.05F * static_cast<float>(reach);
    for (int other = std::max(frame - reach, 0); other <= std::min(frame + reach, motion.frames() - 1); ++other) {
      const float near = 1 - static_cast<float>(std::abs(other - frame)) / static_cast<float>(reach + 1);
      const float weight = near * smoothstep(2 - std::abs(lows[other] - level) / (kContactBand / 1.5F));
      sum += weight * (lows[other] - level);
      weights += weight;
    }
    floors.push_back(level + sum / weights);
  }
  return floors;
}

/// Soles that would sink into the floor are lifted.
void stand_on_floor(Motion& motion) {
  const std::vector<float> floors = floor_heights(motion);
  for (int frame = 0; frame < motion.frames(); ++frame) {
    Pose& pose = motion.poses[frame];
    pose.root.y() -= floors[frame];
    const WorldPose world = forward_kinematics(pose);
    for (const Joint ankle : {kLeftAnkle, kRightAnkle}) {
      const float sunk = -sole_height(world, ankle);
      if (sunk > 0) solve_limb(pose, ankle, world.positions[ankle] + sunk * Vec3::UnitY());
    }
  }
}

Pose retargeted(const RigPose& source, const Calibration& calibration) {
  const auto place = [&calibration](const Vec3& point) {
    return Vec3(calibration.scale * (calibration.to_y_up * point));
  };
  PerJoint<Quat> world = copied_rotations(source, calibration);
  if (calibration.is_actor) return from_world_rotations(place(source.at(kPelvis)), world);
  aim_limbs(world, source, calibration.to_y_up);
  const Vec3 hips_to_pelvis = -(joint_offset(kLeftHip) + joint_offset(kRightHip)) / 2;
  Pose pose = from_world_rotations(place(source.between(kLeftHip)) + world[kPelvis] * hips_to_pelvis, world);
  // Thighs, shins and hips have other proportions, so copied angles alone would let planted feet wander.
  for (const Joint ankle : {kLeftAnkle, kRightAnkle}) solve_limb(pose, ankle, place(source.at(ankle)));
  return pose;
}

bool is_sound(const Pose& pose) {
  constexpr float kFarthest = 1e6F;  // Metres.
  return pose.root.norm() < kFarthest &&
         std::ranges::all_of(pose.rotations, [](const Quat& q) { return std::abs(q.squaredNorm() - 1) < 0.01F; });
}

}  // namespace

Motion retarget(const Clip& clip, const BoneMap& map) {
  check_humanoid(clip.bones, map);
  if (clip.frames() == 0) throw InputError("the animation has no frames");
  const Calibration calibration = calibrate(clip, map);
  Motion motion{clip.fps, {}};
  motion.poses.reserve(clip.frames());
  for (int frame = calibration.first_frame; frame < clip.frames(); ++frame) {
    motion.poses.push_back(retargeted(RigPose(clip.frame(frame), map), calibration));
    if (!is_sound(motion.poses.back())) {
      throw InputError("frame " + std::to_string(frame + 1) + " has positions out of all proportion to the skeleton");
    }
  }
  if (!calibration.is_actor) stand_on_floor(motion);
  return motion;
}

}  // namespace understudy
