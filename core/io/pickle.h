#pragma once

#include "core/io/npz.h"

namespace understudy {

/// What a pickled dictionary holds of plain data, by key.
struct Pickled {
  std::map<std::string, NumberArray> arrays;
  std::map<std::string, std::vector<std::string>> texts;
};

/// Picks the arrays of numbers and the lists of texts out of a dictionary that NumPy saved. A pickle is a program, and
/// none of it is run. Throws InputError.
[[nodiscard]] Pickled parse_pickle(std::string_view bytes);

}  // namespace understudy
