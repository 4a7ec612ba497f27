#pragma once

#include "core/scene/distance.h"
#include "core/tasks/context.h"

namespace understudy {

/// The item that a hand is closed on; null if there is none.
[[nodiscard]] const PlacedProp* item_in(const Context& context, Joint wrist);

/// The hand that is closed on that item.
[[nodiscard]] std::optional<Joint> hand_on(const Context& context, const std::string& item);

/// For an actor who starts with a thing: bends the arms to hold it, and puts it there. Gives the hand that is to close
/// on an item.
std::optional<Joint> put_in_hands(const Anatomy& anatomy, Pose& pose, PlacedProp& placed);

/// A hand whose fingers point along a heading and `pitch` radians down, with its thumb up or else its palm down.
[[nodiscard]] Quat hand_pointing(Joint wrist, float heading, float pitch, bool thumb_up);

/// The props near the actor that a carried thing must keep clear of.
[[nodiscard]] std::vector<Footprint> furniture_near(const Context& context);

/// Where a body in this pose carries an upright item: before the waist, above any top that is near, and off any wall.
[[nodiscard]] Transform carrying_palm(const Pose& pose, Joint wrist, std::span<const Footprint> furniture);

}  // namespace understudy
