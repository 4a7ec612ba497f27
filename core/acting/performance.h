#pragma once

#include <map>

#include "core/acting/layer.h"
#include "core/acting/traits.h"
#include "core/language/reading.h"
#include "core/library/library.h"
#include "core/physics/anatomy.h"
#include "core/planner/planner.h"

namespace understudy {

/// A phase of a prompt, made into examples for the planner to follow.
struct Performance {
  std::string prompt;  ///< The words, which also condition the plans.
  std::string understood;
  Line line;
  std::vector<Layer> layers;
  std::vector<Layer> upper;  ///< All of it as layers, if it can be done sitting or lying.
  Traits traits;
  int times = 1;  ///< How often a line that ends is played; 0 for ever.
  std::optional<int> steps;
  std::optional<float> metres;
  std::optional<float> seconds;  ///< If the words give them.
  std::optional<float> turn;     ///< Radians by which the actor must have turned at the end.
  float veer = 0;                ///< Radians by which a gait changes its course.
  int run_up = 0;          ///< Frames at its start in which it only travels, and can be joined by a body on the move.
  bool stands_up = false;  ///< All that it asks is to get up.
  bool proven = false;     ///< It is as it was in its trial.
  float wire = 0;          ///< From its trial.
  /// If set and there are no layers, it is planned from these words alone, and the line is not followed.
  std::string improvised;
  std::vector<std::string> notices;

  [[nodiscard]] bool is_gait() const { return !line.ends() && line.lead.rows() == 0 && traits.travels(); }
  /// How long it takes from standing; unset if it goes on for ever.
  [[nodiscard]] std::optional<float> length() const;
  /// The seconds that whatever follows loses while the body stops.
  [[nodiscard]] float stopping() const;
};

/// By title, the least wire that got the body through each action that it did not manage alone.
using Trials = std::map<std::string, float>;

/// All that examples are made from. Each must outlive the casting.
struct Resources {
  const Planner& planner;
  const Anatomy& anatomy;
  const Library::Contents& taught;
  const Trials& hard;
};

struct Casting {
  std::uint64_t seed = 0;  ///< Chooses among performances.
  float speed = 1;
  float size = 1;
  bool seated = false;     ///< There is a seat under the actor.
  bool under_way = false;  ///< The actor is moving, so an action with a run-up is wanted.
  float boldness = 1;      ///< The share of its edits of speed, size and height that the whole body is given.
};

[[nodiscard]] Performance cast_phase(const Phase& phase, const Resources& resources, const Casting& casting);

/// A way from standing down to about a low pose; empty if the planner had better find its own.
[[nodiscard]] Line way_down(const Row& pose, const Resources& resources);

}  // namespace understudy
