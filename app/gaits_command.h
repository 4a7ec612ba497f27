#pragma once

#include "app/arguments.h"

namespace understudy {

/// Makes a locomotion set, and writes it with its sheet. Returns false if there was a notice and --strict was given.
/// Throws InputError, and then has logged nothing and written nothing.
[[nodiscard]] bool make_gaits(const Arguments& arguments);

}  // namespace understudy
