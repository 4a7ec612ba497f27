#pragma once

#include <optional>
#include <vector>

#include "core/scene/prop.h"
#include "core/tracker/tracker.h"

namespace understudy {

/// A body and its plan as they would be on a flat floor.
struct Levelled {
  BodyState body;
  std::vector<BodyState> plan;
};

/// The ground that the actor is on. The planner and the tracker learned on a floor at height zero, so both are shown
/// heights above this ground.
class Terrain {
 public:
  /// To be told every frame.
  void update(std::span<const PlacedProp> props, const BodyState& body);

  /// The height of the ground under the lower foot when the actor last stood; sitting or lying does not raise it.
  [[nodiscard]] float level() const { return level_; }

  /// What the policy sees of a body on this ground.
  [[nodiscard]] Observation observation(const Tracker& tracker, const World& world, const Reference& reference) const;

 private:
  /// Each foot is lowered by the ground under it, and the rest by the mean of the two. Nothing on the bare floor.
  [[nodiscard]] std::optional<Levelled> levelled(const BodyState& body, const Reference& reference) const;

  std::vector<PlacedProp> near_;
  float level_ = 0;
  bool on_legs_ = true;
};

}  // namespace understudy
