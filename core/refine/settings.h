#pragma once

#include "core/base/parameters.h"

namespace understudy {

/// The live `refine.*` parameters, whose declaration says what each does.
struct RefineSettings {
  explicit RefineSettings(const Parameters& parameters)
      : steps(parameters.integer("refine.steps")),
        iterations(parameters.on("refine.noise_optimisation") ? parameters.integer("refine.iterations") : 0),
        reward_guidance(parameters.on("refine.reward_guidance")),
        projections(parameters.on("refine.physics_projection") ? parameters.integer("refine.projections") : 1),
        projection_spacing(parameters.integer("refine.projection_spacing")),
        bidirectional_root(parameters.on("refine.bidirectional_root")),
        overlap(parameters.on("refine.overlap")),
        retakes(parameters.integer("refine.retakes")),
        attempts(parameters.integer("refine.attempts")),
        guidance(parameters.real("planner.guidance")),
        seed(parameters.integer("planner.seed")) {}

  int steps;
  int iterations;  ///< Of noise optimisation; none if it is off.
  bool reward_guidance;
  int projections;  ///< Counting the simulation of the result, which is never left out.
  int projection_spacing;
  bool bidirectional_root;
  bool overlap;
  int retakes;
  int attempts;
  float guidance;
  int seed;
};

}  // namespace understudy
