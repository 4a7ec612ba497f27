#include "app/shot_options.h"

#include "app/options.h"

namespace understudy {

std::span<const OptionSpec> shot_options() { return {}; }

}  // namespace understudy
