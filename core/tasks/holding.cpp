#include "core/tasks/holding.h"

#include "core/tasks/grip.h"

namespace understudy {

const PlacedProp* item_in(const Context& context, Joint wrist) {
  for (const PlacedProp& placed : context.props) {
    if (placed.prop.type == PropType::Item && placed.prop.name == context.hand(wrist).prop &&
        context.actor.world().holds(wrist))
      return &placed;
  }
  return nullptr;
}

std::optional<Joint> put_in_hands(const Anatomy& anatomy, Pose& pose, PlacedProp& placed) {
  constexpr float kBelly = 0.2F;  // Metres from the pelvis to a load's near side.
  constexpr float kHeld = 1.06F;  // Metres above the ground.
  const float heading = heading_of(pose);
  const Vec3& size = placed.prop.size;
  const bool item = placed.prop.type == PropType::Item;
  Vec3 middle = at_height(on_floor(pose.root) + (kBelly + size.z() / 2) * facing(heading), kHeld);
  if (item) {
    middle = palm_of(anatomy, forward_kinematics(pose), kRightWrist);
  } else {
    take_grip(anatomy, pose, {middle, heading, size.x(), 0, size.z()}, 1);
  }
  placed.transform = {middle - Vec3(0, size.y() / 2, 0), yaw(heading)};
  return item ? std::optional(kRightWrist) : std::nullopt;
}

}  // namespace understudy
