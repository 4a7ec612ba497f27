#pragma once

#include "core/tasks/levels/stride.h"
#include "core/tasks/walking/gait_steps.h"

namespace understudy {

/// How the body is moving as a stride begins. World space.
struct Outset {
  std::array<Footfall, 2> feet;  ///< The left first. One that is in the air has its sole there.
  Vec2 centre = Vec2::Zero();    ///< Of mass.
  Vec2 velocity = Vec2::Zero();
  std::optional<float> swung;  ///< The share of its swing that the first foot has done, if it is in the air.
  float opening = 1;           ///< Times its usual length, of what is left of the first step.
};

/// One frame of a gait that has been warped to its footfalls.
struct StrideFrame {
  float phase = 0;   ///< A frame of the gait's loop.
  float stride = 1;  ///< Times the gait's own.
  std::array<Transform, 2> ankles;
  Vec2 support = Vec2::Zero();  ///< Where the ground pushes back: the zero-moment point.
  Vec2 centre = Vec2::Zero();   ///< Of mass, as those supports would bear it.
  float heading = 0;
  float pelvis_height = 0;
  float stoop = 0;
  float wary = 0;  ///< From 0 on the flat to 1 where the ground needs watching.
};

struct StrideScore {
  std::vector<StrideFrame> frames;  ///< At kTakeFps.
  std::vector<int> landings;        ///< The frame of each footfall.

  [[nodiscard]] const StrideFrame& at(float seconds) const;
};

/// The opening that suits the body's momentum best: a slow one from standing, and a quick one to catch a lurch.
[[nodiscard]] float best_opening(const GaitSteps& gait, const Stride& stride, Outset outset);

[[nodiscard]] StrideScore score_of(const GaitSteps& gait, const Stride& stride, const Outset& outset);

}  // namespace understudy
