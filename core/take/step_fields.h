#pragma once

#include "core/io/json.h"
#include "core/scene/step.h"

namespace understudy {

/// Sets the fields for how and when a step is done, which scene files and takes spell alike.
void write_delivery(const Delivery& step, Json& entry);

}  // namespace understudy
