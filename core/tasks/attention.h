#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// The middle of a prop's bulk, or a person's face. World space.
[[nodiscard]] Vec3 middle_of(const PlacedProp& placed);

/// Turns the next plan's head to a point, as far as the neck and the back allow. `seconds` is how long it has been
/// asked.
void add_gaze(Context& context, const Vec3& point, float seconds);

/// Keeps the head, or an arm, on the step's `look_at` and `point_at` while a routine runs.
Routine attending(Context& context, const Step& step, Routine routine);

/// Looks at, faces or points at a prop or a point. It follows a prop that moves, and stays seated unless it is to face.
/// `wrist` is the one to point with.
Routine attend(Context& context, const Step& step, const deeds::Aim& aim, std::optional<Joint> wrist = std::nullopt);

}  // namespace understudy
