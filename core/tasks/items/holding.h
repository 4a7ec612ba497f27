#pragma once

#include "core/scene/distance.h"
#include "core/tasks/context.h"

namespace understudy {

// A palm's transform is the middle of the hand, and the wrist's rotation. World space.

/// The item that a hand is closed on; null if there is none.
[[nodiscard]] const PlacedProp* item_in(const Context& context, Joint wrist);

/// The hand that is closed on that item.
[[nodiscard]] std::optional<Joint> hand_on(const Context& context, const std::string& item);

/// For an actor who starts with a thing: bends the arms to hold it, and puts it there. Gives the hand that is to close
/// on an item.
std::optional<Joint> put_in_hands(const Anatomy& anatomy, Pose& pose, PlacedProp& placed);

/// 1 for the left wrist and -1 for the right.
[[nodiscard]] inline float leftness(Joint wrist) { return wrist == kLeftWrist ? 1 : -1; }
[[nodiscard]] inline Joint shoulder_of(Joint wrist) { return static_cast<Joint>(kParent[kParent[wrist]]); }

/// A hand whose fingers point along a heading and `pitch` radians down, with its thumb up or else its palm down.
[[nodiscard]] Quat hand_pointing(Joint wrist, float heading, float pitch, bool thumb_up);

/// Moves an arm `weight` of the way to having its palm there, with its elbow down. With `leans`, the back helps.
void lay_palm(const Anatomy& anatomy, Pose& pose, Joint wrist, const Transform& palm, float weight, bool leans = false);

/// Moves an arm `weight` of the way to hanging at ease.
void hang_arm(Pose& pose, Joint wrist, float weight);

/// The props near the actor that a carried thing must keep clear of.
[[nodiscard]] std::vector<Footprint> furniture_near(const Context& context);

/// Where a body in this pose carries an upright item: before the waist, above any top that is near, and off any wall.
[[nodiscard]] Transform carrying_palm(const Pose& pose, Joint wrist, std::span<const Footprint> furniture);

}  // namespace understudy
