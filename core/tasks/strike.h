#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// Walks up to a free prop and hits it with a limb until it topples, or swings if it hangs.
Routine strike(Context& context, const Step& step);

}  // namespace understudy
