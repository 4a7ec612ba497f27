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

}  // namespace

void Retargeter::measure_head_and_hands(const Character& character, const WorldPose& rest) {
  const Eigen::AlignedBox3f head = skin_bounds(character, rest, kHead, kHead);
  head_centre_ = head.isEmpty() ? kActorHeadCentre : Vec3(head.center());
  head_half_ = head.isEmpty() ? kActorHeadHalf : Vec3(head.sizes() / 2);
  // Long hair and hats are no part of the skull, which is about as tall and as deep as it is wide.
  head_half_ = head_half_.cwiseMin(1.3F * head_half_.minCoeff()).cwiseMax(0.03F);
  head_centre_.y() = std::clamp(head_centre_.y(), 0.5F * head_half_.y(), head_half_.y());
  const Eigen::AlignedBox3f hand = skin_bounds(character, rest, kLeftWrist, kLeftWrist);
  hand_size_ = std::clamp(hand.isEmpty() ? 1 : hand.max().x() / tip_offset(kLeftWrist).x(), 0.5F, 4.F);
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
