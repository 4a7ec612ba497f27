#pragma once

#include "core/tasks/context.h"

// What kicking and throwing a prop have in common.
namespace understudy {

/// Throws TaskFailed if the step's prop cannot be sent in this way.
void check_missile(const Context& context, const Step& step);

/// The step's `other` or `to`. With neither, the prop is sent straight on.
[[nodiscard]] std::optional<Vec3> mark_of(const Context& context, const Step& step);

/// Stands and watches it go, until it has come as near to its mark as it will. A wide miss is a notice.
Routine watch_it_go(Context& context, const Step& step);

}  // namespace understudy
