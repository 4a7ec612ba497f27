#include "core/physics/hands.h"

#include <algorithm>

#include "core/scene/distance.h"
#include "core/scene/item_grip.h"

namespace understudy {
namespace {

constexpr float kFingersReach = 0.05F;  // Metres from the middle of a hand to what it can close on.
constexpr float kClearOfHand = 0.11F;
constexpr float kTornAway = 0.09F;  // Metres by which a hold may be stretched.
constexpr float kItemGrip = 150;    // N.
constexpr float kHandleGrip = 300;

}  // namespace

Transform Grasps::wrist(const Holder& hand) const {
  const WorldPose& world = bodies_[hand.actor].articulation.state().world;
  return {world.positions[wrist_of(hand)], world.rotations[wrist_of(hand)]};
}

Vec3 Grasps::palm(const Holder& hand) const {
  return wrist(hand).to_world(bodies_[hand.actor].articulation.anatomy().links[wrist_of(hand)].centre);
}

float Grasps::gap(const Holder& hand, const PropBody& prop) const {
  constexpr float kHandle = 0.055F;  // Metres by which a door's handle stands out,
  constexpr float kRound = 0.02F;    // and by which fingers reach farther round an item than round another's hand.
  return signed_distance({prop.prop(), prop.transform()}, palm(hand)) -
         (prop.prop().type == PropType::Door ? kHandle : kRound);
}

void Grasps::use(const Holder& hand, const HandUse& use) {
  auto known = std::ranges::find(hands_, hand, &Hand::which);
  if (known == hands_.end() ? use == HandUse{} : known->use == use) return;
  if (known == hands_.end()) known = hands_.insert(known, {hand});
  known->use = use;
  known->spent = false;
  std::erase_if(grasps_, [&hand](const Grasp& grasp) { return grasp.hand == hand; });
}

void Grasps::settle(Grasp& grasp) const {
  constexpr float kLifted = 0.06F;                  // Metres.
  constexpr float kSliding = 0.12F * kStepSeconds;  // Metres a step.
  constexpr float kTurning = 2.5F * kStepSeconds;   // Radians a step.
  if (grasp.taken_at && (wrist(grasp.hand).to_world(grasp.in_hand.position) - *grasp.taken_at).norm() < kLifted) return;
  grasp.taken_at.reset();
  const Prop& item = grasp.prop->prop();
  Transform& held = grasp.in_hand;
  const Vec3 own_grip = grip_point(item) - Vec3(0, item.size.y() / 2, 0);
  const Vec3 grip = held.to_world(own_grip);
  const Quat usual = settled_in_hand(item, grasp.hand.left, held.rotation);
  held.rotation =
      held.rotation.slerp(kTurning / std::max(kTurning, held.rotation.angularDistance(usual)), usual).normalized();
  const Vec3 way = bodies_[grasp.hand.actor].articulation.anatomy().links[wrist_of(grasp.hand)].centre +
                   grip_from_palm(item, usual) - grip;
  held.position = grip + kSliding / std::max(kSliding, way.norm()) * way - held.rotation * own_grip;
}

bool Grasps::is_torn(const Grasp& grasp) const {
  const Transform other =
      grasp.prop != nullptr ? from_bullet(grasp.prop->body().getWorldTransform()) : wrist(grasp.other);
  return !((wrist(grasp.hand).to_world(grasp.in_hand.position) - other.to_world(grasp.in_other)).norm() < kTornAway);
}

std::optional<Grasp> Grasps::grasp_on(const Holder& hand, PropBody& prop) const {
  if (gap(hand, prop) > kFingersReach) return std::nullopt;
  const Transform own = wrist(hand);
  const Transform centre = from_bullet(prop.body().getWorldTransform());
  const bool item = prop.prop().type == PropType::Item;
  // A rigid hold is the same about any point, and about the centre of mass its rows do not disturb each other.
  const Vec3 point = item ? centre.position : palm(hand);
  return Grasp{hand,
               &prop,
               {},
               {own.to_local(point), own.rotation.conjugate() * centre.rotation},
               centre.to_local(point),
               item,
               item ? kItemGrip : kHandleGrip,
               centre.position};
}

std::optional<Grasp> Grasps::grasp_on(const Holder& hand, int partner) const {
  const auto apart = [&](bool left) { return (palm({partner, left}) - palm(hand)).norm(); };
  const Holder other{partner, apart(true) < apart(false)};
  if (apart(other.left) > 2 * kFingersReach || holds(hand)) return std::nullopt;
  const Vec3 point = (palm(hand) + palm(other)) / 2;
  return Grasp{hand, nullptr, other, {wrist(hand).to_local(point)}, wrist(other).to_local(point), false, kHandleGrip};
}

void Grasps::update() {
  std::erase_if(grasps_, [this](const Grasp& grasp) { return is_torn(grasp); });
  if (hands_.empty()) return;
  for (Grasp& grasp : grasps_) {
    if (grasp.rigid) settle(grasp);
  }
  for (Hand& hand : hands_) {
    std::erase_if(hand.around, [&](const PropBody* prop) { return gap(hand.which, *prop) > kClearOfHand; });
    const auto named = std::ranges::find_if(props_, [&hand](const std::unique_ptr<PropBody>& body) {
      return body->prop().type >= PropType::Door && body->prop().name == hand.use.prop;
    });
    PropBody* prop = named == props_.end() ? nullptr : named->get();
    if (prop != nullptr && std::ranges::count(hand.around, prop) == 0) hand.around.push_back(prop);
    if (!hand.use.closed || hand.spent) continue;
    const bool has_partner = hand.use.partner >= 0 && hand.use.partner < std::ssize(bodies_);
    const std::optional<Grasp> grasp = prop != nullptr ? grasp_on(hand.which, *prop)
                                       : has_partner   ? grasp_on(hand.which, hand.use.partner)
                                                       : std::nullopt;
    if (grasp) grasps_.push_back(*grasp);
    hand.spent = grasp.has_value();
  }
  for (const auto& prop : props_) prop->set_held(holder_of(*prop).has_value());
}

void Grasps::forget(const PropBody& prop) {
  std::erase_if(grasps_, [&prop](const Grasp& grasp) { return grasp.prop == &prop; });
  for (Hand& hand : hands_) std::erase(hand.around, &prop);
}

void Grasps::let_go(int body) {
  std::erase_if(grasps_, [body](const Grasp& grasp) {
    return grasp.hand.actor == body || (grasp.prop == nullptr && grasp.other.actor == body);
  });
}

bool Grasps::holds(const Holder& hand) const {
  return std::ranges::any_of(grasps_, [&hand](const Grasp& grasp) {
    return grasp.hand == hand || (grasp.prop == nullptr && grasp.other == hand);
  });
}

std::optional<Holder> Grasps::holder_of(const PropBody& prop) const {
  const auto found = std::ranges::find(grasps_, &prop, &Grasp::prop);
  return found == grasps_.end() ? std::nullopt : std::optional(found->hand);
}

bool Grasps::passes_through(int body, int joint, const btCollisionObject& object) const {
  return std::ranges::any_of(hands_, [&](const Hand& hand) {
    const bool forearm = joint == wrist_of(hand.which) || joint == kParent[wrist_of(hand.which)];
    if (const int other = joint_of(object); other >= 0) {
      const auto clasps = [&hand](int own_body, int own, int their_body, int theirs) {
        return hand.which.actor == own_body && hand.use.partner == their_body && own == wrist_of(hand.which) &&
               theirs >= kLeftElbow;
      };
      return clasps(body, joint, body_of(object), other) || clasps(body_of(object), other, body, joint);
    }
    return hand.which.actor == body && std::ranges::any_of(hand.around, [&](const PropBody* around) {
             return &around->body() == &object && (forearm || around->prop().type == PropType::Item);
           });
  });
}

}  // namespace understudy
