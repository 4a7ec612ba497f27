#pragma once

#include <string_view>

namespace understudy {

/// Reads bytes as the reader of that folder under inputs/ does, and uses the result as the program
/// would. Returns whether they were accepted. Throws if a refusal is anything but an InputError of one line.
bool try_reader(std::string_view reader, std::string_view bytes);

}  // namespace understudy
