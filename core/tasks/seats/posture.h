#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// What bears the body. One who is on its feet may be crouching: see core/motion/postures.h.
enum class Posture { OnFeet, Seated, LyingOnProp, OnFloor };

/// Read from the body and the props alone, so it is as true after a fall or a redo as after a step.
[[nodiscard]] Posture posture_of(const Context& context);

/// It stands tall, and no seat bears it, as a high one may a tall body. Getting up ends here.
[[nodiscard]] bool stands_unsupported(const Context& context);

/// A layer adds its bend to the back that it is laid over, which must not be its own from the last plan.
[[nodiscard]] Pose upright_above_hips(Pose pose);

/// Walks to a sofa, bed or block, sits on it and stays for the step's seconds.
Routine sit(Context& context, const Step& step, const deeds::Sit& order);

/// Rests for the step's seconds, and fails if that ends the posture.
Routine stay(Context& context, const Step& step, const std::string& seat, Posture posture);

/// Stands up from a seat, a bed or the floor. Ends at once if already standing.
Routine get_up(Context& context, std::string style);

/// Stays for ever as it is: standing, seated or lying. A standing actor keeps to `station` if there is one.
Routine rest(Context& context, std::optional<Vec2> station);

}  // namespace understudy
