#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// Walks within reach of a point and touches it.
Routine reach(Context& context, const Step& step);

/// Walks up to a point and puts a wrist there with a learned reach, `haste` times as fast as usual. It may fall short.
/// `through` is a prop that the arm need not keep clear of. Fails, naming what is in the way, if no stance will do.
Routine reach_out(Context& context, Joint wrist, Vec3 goal, float haste, std::string through, bool& touched);

}  // namespace understudy
