#include "core/tracker/reflexes.h"

#include "core/motion/ik.h"

namespace understudy {
namespace {

/// The share of its strength that a joint keeps when the part beyond it is hit. The legs and the back must keep the
/// balance.
float tone_when_hit(int joint) {
  constexpr float kSlackTone = 0.04F;
  return joint >= kLeftShoulder || joint == kNeck || joint == kHead ? kSlackTone : 1;
}

/// From between the ankles to the head.
Vec3 body_axis(const BodyState& body) {
  const PerJoint<Vec3>& at = body.world.positions;
  return at[kHead] - (at[kLeftAnkle] + at[kRightAnkle]) / 2;
}

/// Whether the head is on its way to the floor, and the plan's is not.
bool is_toppling(const BodyState& body, const Reference& reference) {
  constexpr float kLeastDrop = 0.7F;   // m/s.
  constexpr float kLeastLean = 0.45F;  // The sine of the angle from upright.
  constexpr int kForesight = 6;        // Frames.
  constexpr float kUnplanned = 0.25F;  // Metres.
  constexpr float kLowestHead = 0.5F;  // Metres above the lower ankle: from there it is too late.
  const float drop = -body.velocities[kHead].y();
  const Vec3 axis = body_axis(body);
  if (drop < kLeastDrop || axis.y() < kLowestHead || on_floor(axis).norm() < kLeastLean * axis.norm()) return false;
  const float soon = body.world.positions[kHead].y() - drop * kForesight / kTrackerFps;
  return reference.ahead(kForesight).world.positions[kHead].y() - soon > kUnplanned;
}

/// The body's pose with both arms reaching for where it will land, and its head held away from there.
Pose braced(const BodyState& body, const Vec2& way) {
  constexpr float kReach = 0.47F;    // Metres: the elbows stay a little bent.
  constexpr float kAhead = 0.55F;    // Of the way down.
  constexpr float kApart = 0.3F;     // Likewise.
  constexpr float kHeadAway = 0.3F;  // Radians in each of the neck's joints.
  Pose pose = body.pose;
  const Quat& chest = body.world.rotations[kSpine3];
  for (const Joint wrist : {kLeftWrist, kRightWrist}) {
    const int shoulder = kParent[kParent[wrist]];
    const Vec3 along = actor_skeleton().offsets[wrist].normalized();
    const Vec3 outward = chest * along;
    const Vec3 reach = (at_height(kAhead * way, -1) + kApart * outward).normalized();
    for (const int joint : {shoulder, kParent[wrist]}) pose.rotations[joint] = standing_pose().rotations[joint];
    solve_limb(pose, wrist, body.world.positions[shoulder] + kReach * reach);
    // The palm faces down, as in the T-pose, with the fingers forward and out.
    const Vec2 fingers = on_floor(outward + chest * Vec3(0, 1, 1));
    set_world_rotation(pose, wrist, yaw(heading_of(fingers) - heading_of(on_floor(along))));
  }
  const Vec3 away = chest.conjugate() * at_height(way, 0).cross(Vec3::UnitY());
  pose.rotations[kNeck] = pose.rotations[kHead] = from_rotation_vector(kHeadAway * away);
  return pose;
}

/// Moves the arms' targets this share of the way out to the sides, where they are thrown for balance.
void spread_arms(float share, Drive& drive) {
  const Quat shoulder = from_rotation_vector(radians(1) * Vec3(0, -25, -22));
  const Quat elbow = from_rotation_vector(radians(1) * Vec3(0, -45, 0));
  for (const auto& [left, spread] : {std::pair(kLeftShoulder, shoulder), std::pair(kLeftElbow, elbow)}) {
    const Quat other(spread.w(), spread.x(), -spread.y(), -spread.z());
    drive.targets[left] = drive.targets[left].slerp(share, spread);
    drive.targets[kMirror[left]] = drive.targets[kMirror[left]].slerp(share, other);
  }
}

}  // namespace

void Reflexes::sense(const BodyState& body, const Reference& reference, std::span<const JointForce> forces,
                     bool carried) {
  constexpr float kFullShock = 60;                        // N.
  constexpr float kRecovery = 1 / (0.6F * kTrackerFps);   // Of a full shock, in a frame.
  constexpr float kBracing = 1 / (0.1F * kTrackerFps);    // Of the whole way, in a frame.
  constexpr float kUnbracing = 1 / (0.4F * kTrackerFps);  // Likewise.
  constexpr float kJolt = 500;                            // N that throw the arms right out.
  constexpr float kLongestJolt = 2;                       // Full shocks.
  constexpr int kBraceFrames = 8;
  for (float& shock : shock_) shock = std::max(0.F, shock - kRecovery);
  for (const JointForce& hit : forces) {
    // The pelvis has no servo, and its shock is the whole body's.
    shock_[kPelvis] = std::max(shock_[kPelvis], std::min(kLongestJolt, hit.force.norm() / kJolt));
    for (int joint = hit.joint; joint != kPelvis; joint = kParent[joint])
      shock_[joint] = std::max(shock_[joint], std::min(1.F, hit.force.norm() / kFullShock));
  }

  constexpr float kLanded = 0.5F;  // m/s of the head's drop.
  if (!carried && is_toppling(body, reference)) {
    brace_frames_ = kBraceFrames;
    fall_way_ = on_floor(body_axis(body)).normalized();
  } else if (body.velocities[kHead].y() > -kLanded) {
    brace_frames_ = std::max(0, brace_frames_ - 1);
  }
  brace_ = std::clamp(brace_ + (brace_frames_ > 0 ? kBracing : -kUnbracing), 0.F, 1.F);
}

void Reflexes::act_on(const BodyState& body, Drive& drive) const {
  constexpr float kBracedTone = 0.4F;  // The arms bend under the landing.
  for (int joint = 1; joint < kJointCount; ++joint) {
    if (shock_[joint] > 0) drive.tone[joint] *= std::pow(tone_when_hit(joint), shock_[joint]);
  }
  constexpr float kSlightJolt = 0.6F;  // Which the legs take alone.
  const bool holding = !drive.torques[kLeftShoulder].isZero(0);
  if (shock_[kPelvis] > kSlightJolt && !holding)
    spread_arms(smoothstep((shock_[kPelvis] - kSlightJolt) / (1 - kSlightJolt)), drive);
  if (brace_ == 0) return;
  const Pose pose = braced(body, fall_way_);
  const float share = smoothstep(brace_);
  for (int joint = kNeck; joint < kJointCount; ++joint) {
    drive.tone[joint] += share * (kBracedTone - drive.tone[joint]);
    if (joint == kLeftCollar || joint == kRightCollar) continue;
    drive.targets[joint] = drive.targets[joint].slerp(share, pose.rotations[joint]);
    drive.rates[joint] *= 1 - share;
  }
}

}  // namespace understudy
