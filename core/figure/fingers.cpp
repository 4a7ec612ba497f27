#include "core/figure/fingers.h"

#include <algorithm>

namespace understudy {
namespace {

// The first two add up to 1, as a curl is defined.
constexpr std::array<float, kKnuckleCount> kFingerShares = {0.45F, 0.55F, 0.36F};
constexpr std::array<float, kKnuckleCount> kThumbShares = {0.4F, 0.6F, 0.75F};
constexpr float kRestingThumb = 25;    // Degrees of curl. A thumb's bones do not show how far it is bent.
constexpr float kThumbToPalm = 0.75F;  // How far a thumb moves out of the palm's plane as it crosses it.

float bend_about(const Vec3& axis, const Vec3& from, const Vec3& to) {
  return std::atan2(from.cross(to).dot(axis), from.dot(to) - from.dot(axis) * to.dot(axis));
}

}  // namespace

float knuckle_bend(int finger, int place, float curl) {
  return radians(curl) * (finger % kFingerCount == 0 ? kThumbShares : kFingerShares)[place];
}

std::array<HandBones, 2> default_hand_bones() {
  std::array<HandBones, 2> hands;
  int bone = kJointCount;
  for (int side = 0; side < 2; ++side) {
    hands[side].wrist = kLeftWrist + side;
    for (std::vector<int>& finger : hands[side].fingers) {
      for (int place = 0; place < kKnuckleCount; ++place) finger.push_back(bone++);
    }
  }
  return hands;
}

Fingers::Fingers(std::span<const Bone> bones, const std::array<HandBones, 2>& hands) {
  const std::vector<Transform> rest = rest_in_world(bones);
  for (int side = 0; side < 2; ++side) add_hand(bones, rest, hands[side], side);
  for (Knuckle& knuckle : knuckles_) {
    knuckle.carried = {knuckle.bone};
    for (int bone = knuckle.bone + 1; bone < std::ssize(bones); ++bone) {
      if (std::ranges::binary_search(knuckle.carried, bones[bone].parent)) knuckle.carried.push_back(bone);
    }
  }
}

void Fingers::add_hand(std::span<const Bone> bones, std::span<const Transform> rest, const HandBones& hand, int side) {
  std::vector<Vec3> bases;
  for (int finger = 1; finger < kFingerCount; ++finger) {
    if (!hand.fingers[finger].empty()) bases.push_back(rest[hand.fingers[finger].front()].position);
  }
  if (bases.empty()) return;
  const float handed = side == 0 ? 1 : -1;
  const Vec3 along = ((bases.front() + bases.back()) / 2 - rest[hand.wrist].position).normalized();
  const Vec3 shown = handed * along.cross(Vec3(bases.front() - bases.back()).normalized());
  const Vec3 palm = shown.norm() > 0.5F ? shown.normalized() : hand.palm;
  const Vec3 thumbward = handed * palm.cross(along);
  const Vec3 fan_axis = along.cross(thumbward).normalized();
  for (int finger = 0; finger < kFingerCount; ++finger) {
    const std::vector<int>& chain = hand.fingers[finger];
    if (chain.empty()) continue;
    const Vec3 first = chain.size() > 1 ? Vec3(rest[chain[1]].position - rest[chain[0]].position).normalized() : along;
    const Vec3 flat = (first - palm * first.dot(palm)).normalized();
    const Vec3 axis = (finger == 0 ? first.cross(kThumbToPalm * palm - thumbward) : flat.cross(palm)).normalized();
    if (axis.squaredNorm() < 0.5F) continue;
    Vec3 before = along;
    float bend = 0;
    for (int place = 0; place < std::min(static_cast<int>(chain.size()), kKnuckleCount); ++place) {
      const int bone = chain[place];
      if (finger == 0) {
        bend = knuckle_bend(finger, place, kRestingThumb);
      } else if (place + 1 < std::ssize(chain)) {
        const Vec3 direction = rest[chain[place + 1]].position - rest[bone].position;
        bend = bend_about(axis, before, direction);
        before = direction;
      } else if (place > 0) {
        bend *= kFingerShares[place] / kFingerShares[place - 1];
      }
      knuckles_.push_back({bone, bones[bone].parent, side * kFingerCount + finger, place,
                           rest[bone].rotation.conjugate() * axis, bones[bone].rest.rotation, bend,
                           rest[bone].rotation.conjugate() * fan_axis, bend_about(fan_axis, along, flat)});
    }
  }
}

void Fingers::Knuckle::turn(std::vector<Transform>& world, const Vec3& own_turn) const {
  const Transform pivot = world[bone];
  const Quat by = from_rotation_vector(pivot.rotation * own_turn);
  for (const int each : carried)
    world[each] = {pivot.position + by * (world[each].position - pivot.position), by * world[each].rotation};
}

Quat Fingers::Knuckle::turn_in(std::span<const Transform> world) const {
  return rest.conjugate() * world[parent].rotation.conjugate() * world[bone].rotation;
}

void Fingers::curl(std::vector<Transform>& world, const Curls& curls) const {
  for (const Knuckle& knuckle : knuckles_)
    knuckle.turn(world,
                 (knuckle_bend(knuckle.finger, knuckle.place, curls[knuckle.finger]) - knuckle.bend) * knuckle.axis);
}

void Fingers::shape(std::vector<Transform>& world, const Hands& hands) const {
  for (const Knuckle& knuckle : knuckles_) {
    if (hands.spreads && knuckle.spreads())
      knuckle.turn(world, (radians((*hands.spreads)[knuckle.finger]) - knuckle.fan) * knuckle.fan_axis);
  }
  if (hands.curls) curl(world, *hands.curls);
}

Curls Fingers::measure_spreads(std::span<const Transform> world) const {
  constexpr float kWidest = 45;  // Degrees.
  Curls spreads{};
  for (const Knuckle& knuckle : knuckles_) {
    if (!knuckle.spreads()) continue;
    // A curled finger points nowhere in the palm's plane, but the axis that it curls about still does.
    const float turned = bend_about(knuckle.fan_axis, knuckle.axis, knuckle.turn_in(world) * knuckle.axis);
    spreads[knuckle.finger] = std::clamp(degrees(knuckle.fan + turned), -kWidest, kWidest);
  }
  return spreads;
}

Curls Fingers::measure(std::span<const Transform> world) const {
  Curls bent{};
  Curls per_degree{};
  for (const Knuckle& knuckle : knuckles_) {
    if (knuckle.place > 1) continue;
    const Quat turn = knuckle.turn_in(world);
    bent[knuckle.finger] += knuckle.bend + wrapped(2 * std::atan2(turn.vec().dot(knuckle.axis), turn.w()));
    per_degree[knuckle.finger] += knuckle_bend(knuckle.finger, knuckle.place, 1);
  }
  Curls curls{};
  for (int finger = 0; finger < 2 * kFingerCount; ++finger) {
    const float neighbour = finger % kFingerCount == 0 ? kRestingThumb : curls[finger - 1];
    curls[finger] = per_degree[finger] > 0 ? bent[finger] / per_degree[finger] : neighbour;
  }
  return curls;
}

}  // namespace understudy
