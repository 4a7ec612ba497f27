#pragma once

#include <string>

#include "core/gaits/carriage.h"

namespace understudy {

class Repertoire;

/// The planner's rehearsals from which a set is made, all in one style.
struct GaitStyle {
  struct Gait {
    std::string words;  ///< What the planner is told that it is.
    StepCycle cycle;
  };

  Gait walk;
  Gait walk_back;
  Gait step_left;
  Gait step_right;
  Gait run;
  Gait run_back;
  StepCycle plain;  ///< The walk with no style, forward and backward.
  StepCycle plain_back;
  std::vector<Carriage> carriages;  ///< What makes a plain action one in this style.
  std::string understood;
  std::vector<std::string> notices;  ///< For what of the phrase no clip will show.
};

/// The phrase may name a walk, a run, a manner or something that the arms hold. An empty one gives the plain gaits.
[[nodiscard]] GaitStyle gait_style(const std::string& phrase, Repertoire& repertoire, std::uint64_t seed);

}  // namespace understudy
