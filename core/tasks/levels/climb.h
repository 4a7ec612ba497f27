#pragma once

#include "core/scene/flights.h"
#include "core/tasks/context.h"

namespace understudy {

/// Where the actor stands, on the ground.
[[nodiscard]] Vec3 standpoint(const Context& context);

/// Takes whatever flights lie on the way to a point on the ground, and stops on its level. See find_flights for
/// `anywhere`. Fails if there is no way.
Routine change_level(Context& context, Vec3 goal, bool anywhere, std::string style);

/// The height of the ground from which a thing that rests at `base` is handled: a wide deck under it, or the floor.
[[nodiscard]] float working_level(const Context& context, const Vec3& base);

/// Goes to that level.
Routine join_level_of(Context& context, Vec3 base);

/// Goes on to a landing if the feet are on different treads, as after an order given half way up.
Routine finish_flight(Context& context);

/// Gets onto a block, or to the top of stairs or of a model.
Routine step_on(Context& context, const Step& step, const deeds::StepOn& order);

/// Gets down to the level that the prop stands on, or to any lower one.
Routine step_off(Context& context, const Step& step, const deeds::StepOff& order);

/// Crosses a low prop: in one stride if it is narrow, and else by way of its top.
Routine step_over(Context& context, const Step& step, const deeds::StepOver& order);

}  // namespace understudy
