#include "core/retarget/clip.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/motion/ik.h"
#include "core/retarget/calibration.h"
#include "core/retarget/finger_map.h"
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

/// Of all but the feet.
float lowest_flesh(const WorldPose& world) {
  constexpr float kFlesh = 0.06F;  // Metres around a joint.
  float lowest = world.positions[kPelvis].y();
  for (const Joint joint : {kLeftKnee, kRightKnee, kSpine3, kHead, kLeftWrist, kRightWrist}) {
    lowest = std::min(lowest, world.positions[joint].y());
  }
  return lowest - kFlesh;
}

float lowest_point(const Pose& pose) {
  const WorldPose world = forward_kinematics(pose);
  return std::min({sole_height(world, kLeftAnkle), sole_height(world, kRightAnkle), lowest_flesh(world)});
}

constexpr float kContactBand = 0.03F;  // Metres.

/// The height at which the lowest of these mostly are.
float usual_low(std::vector<float> lows) {
  std::ranges::sort(lows);
  const auto touching = std::ranges::upper_bound(lows, lows[lows.size() / 10] + kContactBand) - lows.begin();
  return lows[touching / 2];
}

/// Soles that are stood on show the floor best, since knees and hands often dip through it.
float floor_level(const Motion& motion, const std::vector<float>& lows) {
  constexpr float kDeepestDip = 0.3F;    // Metres; what is lower than the soles by more rests on a lower floor.
  constexpr float kStandingHips = 0.6F;  // Metres above the lowest point.
  constexpr float kStillSpeed = 0.2F;    // Metres a second.
  std::vector<float> standing;
  for (int frame = 1; frame < motion.frames(); ++frame) {
    const WorldPose world = forward_kinematics(motion.poses[frame]);
    const bool on_soles = std::min(sole_height(world, kLeftAnkle), sole_height(world, kRightAnkle)) <= lows[frame];
    const bool still = std::abs(lows[frame] - lows[frame - 1]) * motion.fps < kStillSpeed;
    if (on_soles && still && world.positions[kPelvis].y() > lows[frame] + kStandingHips)
      standing.push_back(lows[frame]);
  }
  const float lowest = usual_low(lows);
  if (static_cast<float>(standing.size()) < 0.2F * motion.fps) return lowest;
  const float soles = usual_low(standing);
  return soles - lowest < kDeepestDip ? soles : lowest;
}

/// The height of the floor under each frame. It follows the body's lowest point a little, since neither captured
/// floors nor retargeted feet are quite level.
std::vector<float> floor_heights(const Motion& motion) {
  constexpr float kFollowSeconds = 0.25F;
  std::vector<float> lows;
  lows.reserve(motion.poses.size());
  for (const Pose& pose : motion.poses) lows.push_back(lowest_point(pose));
  const float level = floor_level(motion, lows);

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

/// Soles that would sink into the floor are lifted, and so is the body while another part of it would.
void stand_on_floor(Motion& motion) {
  const std::vector<float> floors = floor_heights(motion);
  for (int frame = 0; frame < motion.frames(); ++frame) {
    Pose& pose = motion.poses[frame];
    constexpr float kGive = 0.03F;  // Metres by which flesh yields.
    pose.root.y() -= std::min(floors[frame], lowest_flesh(forward_kinematics(pose)) + kGive);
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
  if (!calibration.is_actor || clip.seek_floor) stand_on_floor(motion);
  return motion;
}

std::vector<Curls> finger_motion(const Clip& clip, const BoneMap& map, int frames) {
  constexpr float kUnmoved = 3;  // Degrees.
  const std::array<HandBones, 2> hands = match_fingers(clip.bones, map);
  // Optical captures have one token bone for all the fingers.
  if (hands[0].fingers[1].size() < 2 || hands[1].fingers[1].size() < 2) return {};
  const Fingers fingers(clip.bones, hands);
  const Curls rest = fingers.measure(rest_in_world(clip.bones));
  std::vector<Curls> curls;
  bool moved = false;
  for (int frame = clip.frames() - frames; frame < clip.frames(); ++frame) {
    curls.push_back(fingers.measure(clip.frame(frame)));
    moved =
        moved || !std::ranges::equal(curls.back(), rest, [](float a, float b) { return std::abs(a - b) < kUnmoved; });
  }
  if (!moved) curls.clear();
  return curls;
}

}  // namespace understudy
