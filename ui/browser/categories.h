#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/language/vocabulary.h"

namespace understudy {

[[nodiscard]] std::vector<std::string> category_names();

/// For each learned action's title, the index of the category that it is nearest to in meaning.
[[nodiscard]] std::map<std::string, std::size_t> sort_into_categories(const Vocabulary& vocabulary);

}  // namespace understudy
