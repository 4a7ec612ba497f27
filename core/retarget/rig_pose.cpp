#include "core/retarget/rig_pose.h"

#include "core/base/error.h"

namespace understudy {
namespace {

Vec3 squared_up(const Vec3& direction, bool designed) {
  const Vec3 axis = nearest_axis(direction);
  return designed && angle_between(axis, direction) < radians(20) ? axis : direction;
}

}  // namespace

std::array<Limb, 4> actor_limbs() {
  return {{{kLeftHip, kLeftKnee, kLeftAnkle, Vec3::UnitX()},
           {kRightHip, kRightKnee, kRightAnkle, Vec3::UnitX()},
           {kLeftShoulder, kLeftElbow, kLeftWrist, -Vec3::UnitY()},
           {kRightShoulder, kRightElbow, kRightWrist, Vec3::UnitY()}}};
}

float angle_between(const Vec3& a, const Vec3& b) { return std::atan2(a.cross(b).norm(), a.dot(b)); }

Quat frame_along(const Vec3& y, const Vec3& x) {
  const Quat aim = rotation_between(Vec3::UnitY(), y);
  const Vec3 local = aim.conjugate() * x;
  return aim * yaw(std::atan2(-local.z(), local.x()));
}

Vec3 nearest_axis(const Vec3& direction) {
  Eigen::Index axis = 0;
  direction.cwiseAbs().maxCoeff(&axis);
  return Vec3::Unit(axis) * (direction[axis] < 0 ? -1.F : 1.F);
}

float RigPose::leg_length() const {
  float length = 0;
  for (const Limb& limb : actor_limbs()) length += limb.is_leg() ? (upper(limb).norm() + lower(limb).norm()) / 2 : 0;
  return length;
}

void RigPose::check_proportions() const {
  const float leg = leg_length();
  const auto check = [leg](const Vec3& span, std::string_view from, std::string_view to) {
    if (std::isnormal(leg * leg) && span.norm() > leg / 100 && span.norm() < leg * 20) return;
    throw InputError("the skeleton is not a humanoid: the distance from " + std::string(from) + " to " +
                     std::string(to) + " is out of all proportion");
  };
  for (const Limb& limb : actor_limbs()) {
    check(upper(limb), joint_name(limb.top), joint_name(limb.middle));
    check(lower(limb), joint_name(limb.middle), joint_name(limb.end));
  }
  check(across(kLeftHip), "hip", "hip");
  check(across(kLeftShoulder), "shoulder", "shoulder");
  check(trunk(), "hips", "shoulders");
}

float RigPose::slouch() const {
  const Vec3 up = trunk();
  const Vec3 hips = between(kLeftHip);
  const Vec3 knees = between(kLeftKnee);
  const Vec3 side = across(kLeftHip);
  const auto skew = [&side](const Vec3& line) { return std::abs(angle_between(line, side) - kPi / 2); };
  float sum = angle_between(side, across(kLeftShoulder)) + skew(up) + angle_between(up, hips - knees) +
              angle_between(up, knees - between(kLeftAnkle));
  sum += (across(kLeftAnkle).cross(side.normalized())).norm() / leg_length();
  if (has(kHead)) sum += angle_between(up, at(kHead) - hips);
  return sum;
}

void RigPose::read_trunk(PerJoint<Quat>& rotations, bool designed) const {
  // The actor's shoulders lie this far behind its hips.
  constexpr float kActorLean = 0.036F;
  Vec3 low = trunk();
  Vec3 high = low;
  const int waist = has(kSpine2) ? kSpine2 : kSpine3;
  if (has(waist)) {
    const Vec3 below = at(waist) - between(kLeftHip);
    const Vec3 above = between(kLeftShoulder) - at(waist);
    if (std::min(below.norm(), above.norm()) > low.norm() / 5 && angle_between(below, above) > radians(45)) {
      low = below;
      high = above;
    }
  }
  const auto frame = [&](const Vec3& up, const Vec3& left) {
    const Vec3 level = from_rotation_vector(left.normalized() * kActorLean) * up;
    return frame_along(squared_up(level, designed), squared_up(left, designed));
  };
  const Quat pelvis = frame(low, across(kLeftHip));
  const Quat chest = frame(high, across(kLeftShoulder));
  rotations.fill(chest);
  rotations[kPelvis] = pelvis;
  rotations[kSpine1] = pelvis.slerp(1 / 3.F, chest);
  rotations[kSpine2] = pelvis.slerp(2 / 3.F, chest);
}

PerJoint<Quat> RigPose::actor_rotations(bool designed) const {
  constexpr float kClearBend = radians(15);  // A straighter limb does not show which way it bends.
  PerJoint<Quat> rotations;
  read_trunk(rotations, designed);
  for (const Limb& limb : actor_limbs()) {
    const Quat base = rotations[kParent[limb.top]];
    const Vec3 first = upper(limb);
    const Vec3 second = lower(limb);
    Quat top = rotation_between(base * limb.axis(), first) * base;
    const Vec3 hinge = first.cross(second);
    const bool backwards = limb.is_leg() && hinge.dot(top * limb.hinge) < 0;
    if (angle_between(first, second) > kClearBend && !backwards) {
      top = frame_along(first, hinge) * frame_along(limb.axis(), limb.hinge).conjugate();
    }
    rotations[limb.top] = top;
    rotations[limb.end] = rotations[limb.middle] = rotation_between(first, second) * top;
    if (!limb.is_leg()) continue;

    // A foot under the body stands flat. One on a leg that is spread or raised goes with the shin.
    const Vec3 shin = base.conjugate() * second.normalized();
    if (-shin.y() > std::cos(radians(40)) && std::abs(shin.x()) < std::sin(radians(15))) rotations[limb.end] = base;
    rotations[limb.end == kLeftAnkle ? kLeftFoot : kRightFoot] = rotations[limb.end];
  }
  return rotations;
}

}  // namespace understudy
