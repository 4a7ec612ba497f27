#pragma once

#include "app/arguments.h"

namespace understudy {

/// Runs perform, refine, track or convert. Returns whether every step was done. Throws InputError, and then has
/// logged nothing and written nothing.
[[nodiscard]] bool make_take(const Arguments& arguments);

}  // namespace understudy
