#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// Sits on a bed's or a sofa's edge, lies down along it and stays for the step's seconds.
Routine lie(Context& context, const Step& step, const deeds::Lie& order);

/// From lying or sitting on a bed to sitting on its edge.
Routine sit_up(Context& context, PlacedProp bed);

}  // namespace understudy
