#include "core/tasks/items/holding.h"

#include <algorithm>

#include "core/scene/item_grip.h"
#include "core/tasks/warps/grip.h"

namespace understudy {
namespace {

struct HoldingSettings {
  float aside = 0.16F;         ///< Metres from between the shoulders to a carrying palm.
  float below = 0.3F;          ///< Likewise.
  float ahead = 0.3F;          ///< Likewise.
  float sat_on = 0.2F;         ///< Metres from the pelvis within which a prop is ignored.
  float raised_from = 0.55F;   ///< Metres from a top at which the hand begins to rise,
  float raised_over = 0.4F;    ///< and over how many.
  float drawn_from = 0.3F;     ///< Metres from a wall at which it begins to be drawn in,
  float drawn_over = 0.25F;    ///< and over how many.
  float drawn_inward = 0.07F;  ///< Metres by which it is then moved.
  float drawn_up = 0.05F;      ///< Likewise.
  float drawn_back = 0.1F;     ///< Likewise.
};
constexpr HoldingSettings kHolding;

}  // namespace

const PlacedProp* item_in(const Context& context, Joint wrist) {
  for (const PlacedProp& placed : context.props) {
    if (placed.prop.type == PropType::Item && placed.prop.name == context.hand(wrist).prop &&
        context.hand(wrist).closed && context.actor.world().holds(wrist))
      return &placed;
  }
  return nullptr;
}

std::optional<Joint> hand_on(const Context& context, const std::string& item) {
  for (const Joint wrist : {kRightWrist, kLeftWrist}) {
    if (const PlacedProp* held = item_in(context, wrist); held != nullptr && held->prop.name == item) return wrist;
  }
  return std::nullopt;
}

std::optional<Joint> put_in_hands(const Anatomy& anatomy, Pose& pose, PlacedProp& placed) {
  constexpr float kBelly = 0.2F;  // Metres from the pelvis to a load's near side.
  constexpr float kHeld = 1.06F;  // Metres above the ground.
  const float heading = heading_of(pose);
  const Prop& prop = placed.prop;
  if (prop.type != PropType::Item) {
    const Vec3 middle = at_height(on_floor(pose.root) + (kBelly + prop.size.z() / 2) * facing(heading), kHeld);
    take_grip(anatomy, pose, {middle, heading, prop.size.x(), 0, prop.size.z()}, 1);
    placed.transform = {middle - Vec3(0, prop.size.y() / 2, 0), yaw(heading)};
    return std::nullopt;
  }
  if (stands_upright(prop)) lay_palm(anatomy, pose, kRightWrist, carrying_palm(pose, kRightWrist, {}), 1);
  const WorldPose world = forward_kinematics(pose);
  const Transform palm{palm_of(anatomy, world, kRightWrist), world.rotations[kRightWrist]};
  const Quat in_hand = settled_in_hand(prop, false, palm.rotation.conjugate() * yaw(heading + kPi / 2));
  const Quat rotation = palm.rotation * in_hand;
  placed.transform = {palm.to_world(grip_from_palm(prop, in_hand)) - rotation * grip_point(prop), rotation};
  return kRightWrist;
}

Quat hand_pointing(Joint wrist, float heading, float pitch, bool thumb_up) {
  // From the T-pose: the arm swings forward, rolls its palm inward, and tips its fingers down.
  const float quarter = -leftness(wrist) * kPi / 2;
  return yaw(heading) * from_rotation_vector({pitch, 0, 0}) * from_rotation_vector({0, 0, thumb_up ? quarter : 0}) *
         yaw(quarter);
}

std::vector<Footprint> furniture_near(const Context& context) {
  constexpr float kOnePlan = 4;  // Metres.
  std::vector<Footprint> outlines;
  for (const PlacedProp& placed : context.props) {
    if (placed.prop.type >= PropType::Item) continue;
    if (const Footprint outline = footprint(placed); outline.distance(context.place()) < kOnePlan)
      outlines.push_back(outline);
  }
  return outlines;
}

Transform carrying_palm(const Pose& pose, Joint wrist, std::span<const Footprint> furniture) {
  constexpr float kAboveLap = 0.18F;  // Metres above the pelvis.
  constexpr float kAboveTop = 0.15F;
  constexpr float kInward = radians(18);
  const float side = leftness(wrist);
  const WorldPose world = forward_kinematics(pose);
  // The hips and the chest swing against each other.
  const float heading = heading_of(pose) + wrapped(heading_of(world.rotations[kSpine3]) - heading_of(pose)) / 2;
  const Vec3 chest = (world.positions[kLeftShoulder] + world.positions[kRightShoulder]) / 2;
  Vec3 place = chest + yaw(heading) * Vec3(kHolding.aside * side, -kHolding.below, kHolding.ahead);
  place.y() = std::max(place.y(), pose.root.y() + kAboveLap);
  float raised = 0;
  float drawn = 0;
  for (const Footprint& outline : furniture) {
    if (outline.top + kAboveTop < place.y() || outline.bottom > chest.y()) continue;
    const float gap = outline.distance(on_floor(place));
    const float not_sat_on = smoothstep(outline.distance(on_floor(pose.root)) / kHolding.sat_on);
    if (outline.top < chest.y()) {
      raised = std::max(raised, not_sat_on * smoothstep((kHolding.raised_from - gap) / kHolding.raised_over) *
                                    (outline.top + kAboveTop - place.y()));
    } else {
      drawn = std::max(drawn, not_sat_on * smoothstep((kHolding.drawn_from - gap) / kHolding.drawn_over));
    }
  }
  place += yaw(heading) * Vec3(-kHolding.drawn_inward * side * drawn, raised + kHolding.drawn_up * drawn,
                               -kHolding.drawn_back * drawn);
  return {place, hand_pointing(wrist, heading - side * kInward * (1 + 2 * drawn + 4 * raised), kUprightPitch, true)};
}

}  // namespace understudy
