#pragma once

#include <string>

#include "app/arguments.h"

namespace understudy {

/// How the prompt, or else each line of the standard input, is read in the scene's room: a line of JSON for each.
[[nodiscard]] std::string readings(const Arguments& arguments);

}  // namespace understudy
