#pragma once

#include "core/language/reader.h"
#include "core/language/whereabouts.h"

namespace understudy::grammar {

/// Reads a clause that means something only after what went before: one that ends it ("and stop", "and lands"),
/// lengthens it ("and stay there a minute"), repeats it ("do it again") or undoes it ("get back up"). Gives whether
/// the clause was one, and then `beats` has been changed or added to. With no `room`, no task is made.
[[nodiscard]] bool read_sequel(Clause& clause, std::vector<Beat>& beats, Whereabouts* room, const Matcher& matcher);

}  // namespace understudy::grammar
