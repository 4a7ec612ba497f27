#pragma once

#include "app/arguments.h"
#include "core/director/stage.h"

namespace understudy {

/// The trained networks, as the command line asks for them.
[[nodiscard]] std::shared_ptr<const Models> models_for(const Arguments& arguments);

}  // namespace understudy
