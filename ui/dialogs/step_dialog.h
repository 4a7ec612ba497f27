#pragma once

#include <QWidget>

#include "core/scene/scene.h"

namespace understudy {

/// Lets the user change every field of a step. Gives nothing if they cancel. `room` has the other actors too.
[[nodiscard]] std::optional<Step> edit_step(QWidget* parent, const Step& step, const std::vector<Prop>& room);

}  // namespace understudy
