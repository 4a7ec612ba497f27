#pragma once

#include <span>

#include "core/acting/line.h"
#include "core/language/vocabulary.h"
#include "core/planner/example.h"

namespace understudy {

/// An action of the arms or the head, laid over another.
struct Layer {
  Line line;
  ActionPart part = ActionPart::Arms;  ///< The body stands for all that is above the pelvis.
};

/// Lays them over an example whose present row is `frame` of their lines, and raises its mask where they act. With no
/// example, they are laid over `pose`.
void lay_over(Example& example, std::span<const Layer> layers, double frame, const Pose& pose);

}  // namespace understudy
