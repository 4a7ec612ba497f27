#pragma once

#include "app/arguments.h"

namespace understudy {

/// Returns whether every file was taught. Throws InputError.
[[nodiscard]] bool teach_motions(const Arguments& arguments);

/// One action a line. For a text, first how it is read.
[[nodiscard]] std::string action_list(const Arguments& arguments);

}  // namespace understudy
