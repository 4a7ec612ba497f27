#pragma once

#include <string>

#include "app/arguments.h"

namespace understudy {

/// Every parameter, as a Markdown table.
[[nodiscard]] std::string parameter_table();

/// What is in the input file, as JSON: its animations and, for a rig, its bones and their match. Throws InputError.
[[nodiscard]] std::string inspection(const Arguments& arguments);

}  // namespace understudy
