#pragma once

#include "core/tasks/context.h"

// What kicking and throwing a prop have in common.
namespace understudy {

/// Throws TaskFailed if a prop cannot be sent in this way.
void check_missile(const Context& context, Verb verb, const std::string& missile);

/// The middle of the target's prop, or else its point. With neither, the missile is sent straight on.
[[nodiscard]] std::optional<Vec3> mark_of(const Context& context, const deeds::Aim& target);

/// Stands and watches it go, until it has come as near to its mark as it will. A wide miss is a notice.
Routine watch_it_go(Context& context, const Step& step, const std::string& missile, const deeds::Aim& target);

}  // namespace understudy
