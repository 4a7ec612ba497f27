#include "core/retarget/clip.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/motion/ik.h"
#include "core/retarget/calibration.h"
#include "core/retarget/finger_map.h"
#include "core/retarget/floor.h"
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

Pose retargeted(const RigPose& source, const Calibration& calibration) {
  const auto place = [&calibration](const Vec3& point) {
    return Vec3(calibration.scale * (calibration.to_y_up * point));
  };
  PerJoint<Quat> world = copied_rotations(source, calibration);
  if (calibration.is_actor) return from_world_rotations(place(source.at(kPelvis)), world);
  aim_limbs(world, source, calibration.to_y_up);
  const Vec3 hips_to_pelvis = -(actor_skeleton().offsets[kLeftHip] + actor_skeleton().offsets[kRightHip]) / 2;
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

Motion retarget(const Clip& clip, const BoneMap& map, bool ground) {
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
  if (ground) take_out_drift(motion);
  if (!calibration.is_actor || clip.seek_floor || ground) stand_on_floor(motion);
  return motion;
}

std::vector<Hands> finger_motion(const Clip& clip, const BoneMap& map, int frames) {
  constexpr float kUnmoved = 3;  // Degrees.
  const std::array<HandBones, 2> hands = match_fingers(clip.bones, map);
  // Optical captures have one token bone for all the fingers.
  if (hands[0].fingers[1].size() < 2 || hands[1].fingers[1].size() < 2) return {};
  const Fingers fingers(clip.bones, hands);
  const std::vector<Transform> rest = rest_in_world(clip.bones);
  const auto near = [](const Curls& a, const Curls& b) {
    return std::ranges::equal(a, b, [](float one, float other) { return std::abs(one - other) < kUnmoved; });
  };
  const Curls rest_curls = fingers.measure(rest);
  const Curls rest_spreads = fingers.measure_spreads(rest);
  std::vector<Hands> all;
  bool moved = false;
  for (int frame = clip.frames() - frames; frame < clip.frames(); ++frame) {
    const Curls curls = fingers.measure(clip.frame(frame));
    const Curls spreads = fingers.measure_spreads(clip.frame(frame));
    all.push_back({curls, {}, spreads});
    moved = moved || !near(curls, rest_curls) || !near(spreads, rest_spreads);
  }
  if (!moved) all.clear();
  return all;
}

}  // namespace understudy
