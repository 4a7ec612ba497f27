#include <algorithm>

#include "core/retarget/retargeter.h"
#include "core/retarget/rig_pose.h"

namespace understudy {
namespace {

const Vec3 kActorHeadCentre(0, 0.08F, 0.005F);  // From the head's joint. Metres.
const Vec3 kActorHeadHalf(0.08F, 0.1F, 0.1F);
constexpr float kMostLean = radians(30);  // By which the trunk helps short arms to reach.

/// 1 up to a distance of `near`, and 0 from `far` on.
float closeness(float distance, float near, float far) { return 1 - smoothstep((distance - near) / (far - near)); }

Transform frame_at(const WorldPose& world, int joint) { return {world.positions[joint], world.rotations[joint]}; }

/// From a pose to the rest pose, for what lies beside the trunk at the height of `point`.
Transform beside_trunk(const WorldPose& pose, const WorldPose& rest, const Vec3& point) {
  const auto back = [&](Joint joint) {
    const Quat turn = rest.rotations[joint] * pose.rotations[joint].conjugate();
    return Transform{rest.positions[joint] + turn * (point - pose.positions[joint]), turn};
  };
  const Transform low = back(kPelvis);
  const Transform high = back(kSpine3);
  const float waist = std::max(rest.positions[kSpine3].y() - rest.positions[kPelvis].y(), 0.1F);
  const float share = smoothstep((low.position.y() - rest.positions[kPelvis].y()) / waist);
  return {low.position + share * (high.position - low.position), low.rotation.slerp(share, high.rotation)};
}

/// The elbow, the middle of the forearm, the wrist and the palm.
std::array<Vec3, 4> arm_points(const WorldPose& body, int side, const Vec3& palm) {
  const Vec3& elbow = body.positions[kLeftElbow + side];
  const Vec3& wrist = body.positions[kLeftWrist + side];
  return {elbow, (elbow + wrist) / 2, wrist, palm};
}

/// How far a point of the actor's arm is from its trunk, up to the arm's thickness.
float actor_clearance(const WorldPose& actor, const Vec3& point) {
  constexpr float kArmRadius = 0.045F;  // Metres.
  const Vec2 half_trunk(0.175F, 0.125F);
  static const WorldPose rest = forward_kinematics(Pose());
  const Vec2 level = on_floor(beside_trunk(actor, rest, point).position);
  const float radii = std::max(level.cwiseQuotient(half_trunk).norm(), 1e-3F);
  return std::min(level.norm() * (1 - 1 / radii), kArmRadius);
}

}  // namespace

void Retargeter::measure_trunk(const Character& character, const WorldPose& rest) {
  constexpr float kBelowHips = 0.12F;  // Metres.
  constexpr float kArmpit = 0.1F;
  std::vector<std::array<Vec3, 3>> triangles;
  const auto on_trunk = [&](std::uint32_t vertex) {
    const int joint = joint_of(character.influences[vertex]);
    return (joint >= kPelvis && joint <= kSpine1) || joint == kSpine2 || joint == kSpine3;
  };
  const std::vector<Vec3>& points = character.mesh.positions;
  for (const auto& corners : character.mesh.triangles) {
    if (std::ranges::all_of(corners, on_trunk))
      triangles.push_back({points[corners[0]], points[corners[1]], points[corners[2]]});
  }
  rest_ = rest;
  trunk_ = Trunk(triangles, rest.positions[kLeftHip].y() - kBelowHips, rest.positions[kLeftShoulder].y() - kArmpit);
}

/// Swings an arm at the shoulder until it is as clear of the character's trunk as the actor's is of its own.
void Retargeter::clear_trunk(WorldPose& body, const WorldPose& actor, int side) const {
  constexpr int kPasses = 8;
  constexpr float kMostInAPass = radians(8);
  const Vec3 shoulder = body.positions[kLeftShoulder + side];
  std::array<float, 4> margins{};
  std::ranges::transform(arm_points(actor, side, frame_at(actor, kLeftWrist + side).to_world(palm_offset(side))),
                         margins.begin(), [&actor](const Vec3& point) { return actor_clearance(actor, point); });
  for (int pass = 0; pass < kPasses; ++pass) {
    Vec3 sum = Vec3::Zero();
    float total = 0;
    const std::array<Vec3, 4> points = arm_points(body, side, palm_of(body, side));
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Transform at_rest = beside_trunk(body, rest_, points[i]);
      const float lack = std::max(trunk_.depth(at_rest.position) + margins[i], 0.F);
      const Vec3 lever = points[i] - shoulder;
      const Vec3 out = at_rest.rotation.conjugate() * trunk_.outward(at_rest.position);
      sum += lack * lack * lever.cross(out) / std::max(lever.squaredNorm(), 0.01F);
      total += lack;
    }
    if (total < 1e-5F) return;
    const Quat turn = from_rotation_vector(sum * std::min(1 / total, kMostInAPass / (sum.norm() + 1e-9F)));
    for (const int joint : {kLeftShoulder + side, kLeftElbow + side, kLeftWrist + side}) {
      body.rotations[joint] = turn * body.rotations[joint];
      place_joint(body, joint);
    }
  }
}

void Retargeter::measure_head_and_hands(const Character& character, const WorldPose& rest) {
  const Eigen::AlignedBox3f head = skin_bounds(character, rest, kHead, kHead);
  head_centre_ = head.isEmpty() ? kActorHeadCentre : Vec3(head.center());
  head_half_ = head.isEmpty() ? kActorHeadHalf : Vec3(head.sizes() / 2);
  // Long hair and hats are no part of the skull, which is about as tall and as deep as it is wide.
  head_half_ = head_half_.cwiseMin(1.3F * head_half_.minCoeff()).cwiseMax(0.03F);
  head_centre_.y() = std::clamp(head_centre_.y(), 0.5F * head_half_.y(), head_half_.y());
  const Eigen::AlignedBox3f hand = skin_bounds(character, rest, kLeftWrist, kLeftWrist);
  hand_size_ = std::clamp(hand.isEmpty() ? 1 : hand.max().x() / actor_skeleton().tips[kLeftWrist].x(), 0.5F, 4.F);
}

Vec3 Retargeter::palm_of(const WorldPose& body, int side) const {
  return frame_at(body, kLeftWrist + side).to_world(hand_size_ * palm_offset(side));
}

/// As far from the character's head, and in the same direction, as the actor's palm is from the actor's.
Retargeter::Contact Retargeter::head_contact(const WorldPose& actor, const WorldPose& body, const Vec3& palm) const {
  const Vec3 offset = frame_at(actor, kHead).to_local(palm) - kActorHeadCentre;
  const Vec3 direction = offset.cwiseQuotient(kActorHeadHalf).normalized();
  const float gap = offset.norm() - direction.cwiseProduct(kActorHeadHalf).norm();
  const Vec3 place = head_centre_ + direction.cwiseProduct(head_half_) + gap * offset.normalized();
  return {frame_at(body, kHead).to_world(place), closeness(gap, 0.07F, 0.22F)};
}

/// Bends the trunk toward what the hands must reach, if the arms are too short for it.
void Retargeter::lean(WorldPose& body, const std::array<Contact, 2>& contacts) const {
  const Vec3 waist = body.positions[kSpine1];
  Vec3 sum = Vec3::Zero();
  for (int side = 0; side < 2; ++side) {
    const Vec3& shoulder = body.positions[kLeftShoulder + side];
    const Vec3 toward = contacts[side].place - palm_of(body, side) + body.positions[kLeftWrist + side] - shoulder;
    const float lack = toward.norm() - 0.97F * limb_length(static_cast<Joint>(kLeftWrist + side));
    const Vec3 lever = shoulder - waist;
    sum += contacts[side].firmness * std::max(lack, 0.F) * lever.cross(toward.normalized()) / lever.squaredNorm();
  }
  sum /= std::max(contacts[0].firmness + contacts[1].firmness, 1.F);
  const Quat turn = from_rotation_vector(sum * std::min(1.F, kMostLean / (sum.norm() + 1e-6F)));
  for (const Joint joint : {kSpine1, kSpine2, kSpine3, kNeck, kLeftCollar, kRightCollar}) {
    body.rotations[joint] = turn * body.rotations[joint];
  }
  for (int joint = kSpine2; joint < kJointCount; ++joint) place_joint(body, joint);
}

void Retargeter::keep_hand_contacts(WorldPose& body, const WorldPose& actor, const Hands& hands) const {
  std::array<Vec3, 2> palms;
  std::array<Contact, 2> fixed;
  for (int side = 0; side < 2; ++side) {
    palms[side] = frame_at(actor, kLeftWrist + side).to_world(palm_offset(side));
    fixed[side] = {palms[side], std::max(hands.touching[side], closeness(palms[side].y(), 0.07F, 0.25F))};
  }
  for (int pass = 0; pass < 2; ++pass) lean(body, fixed);

  std::array<Vec3, 2> goals;
  std::array<float, 2> free{};
  for (int side = 0; side < 2; ++side) {
    const Contact head = head_contact(actor, body, palms[side]);
    goals[side] = palm_of(body, side);
    for (const Contact& contact : {head, fixed[side]}) goals[side] += contact.firmness * (contact.place - goals[side]);
    free[side] = 1 - fixed[side].firmness;
  }
  // Hands that meet do so midway between where each would be, and near enough for both to reach.
  const Vec3 apart = palms[0] - palms[1];
  const float together = closeness(apart.norm(), 0.14F, 0.34F);
  const Vec3 shoulders = (body.positions[kLeftShoulder] + body.positions[kRightShoulder]) / 2;
  const float arm = limb_length(kLeftWrist) + hand_size_ * palm_offset(0).x() / 2;
  const float farthest =
      std::sqrt(std::max(arm * arm - (body.positions[kLeftShoulder] - shoulders).squaredNorm(), 0.F));
  Vec3 meeting = (goals[0] + goals[1]) / 2 - shoulders;
  meeting = shoulders + meeting * std::min(1.F, farthest / (meeting.norm() + 1e-6F));
  for (int side = 0; side < 2; ++side) {
    goals[side] += together * free[side] * (meeting + (side == 0 ? 0.5F : -0.5F) * apart - goals[side]);
    const Vec3 shift = goals[side] - palm_of(body, side);
    if (shift.squaredNorm() < 1e-10F) continue;
    const Limb limb = actor_limbs()[2 + side];
    const Vec3 line = (body.positions[limb.end] - body.positions[limb.top]).normalized();
    const Vec3 upper = body.positions[limb.middle] - body.positions[limb.top];
    // The elbow stays on its side of the arm's line; a straight arm has only its hinge to go by.
    const Vec3 hinge = Vec3(upper.cross(line) + 0.01F * (body.rotations[limb.top] * limb.hinge)).normalized();
    const Vec3 goal = body.positions[limb.end] + shift;
    reach(body, limb.end, goal, rotation_between(line, goal - body.positions[limb.top]) * hinge);
    for (const Joint joint : {limb.middle, limb.end}) place_joint(body, joint);
  }
}

}  // namespace understudy
