#pragma once

#include "app/arguments.h"
#include "core/director/models.h"

namespace understudy {

/// The trained networks and the library of taught actions, as the command line asks for them. A library that is named
/// must exist, unless it is to be taught. Throws InputError.
[[nodiscard]] std::shared_ptr<const Models> models_for(const Arguments& arguments);

}  // namespace understudy
