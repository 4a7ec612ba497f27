#pragma once

#include "core/planner/planner.h"
#include "core/tracker/policy.h"

namespace understudy {

/// The trained networks. They never change, so any number of stages may share them.
struct Models {
  explicit Models(const std::filesystem::path& folder)
      : policy(load_policy(folder / "tracker.weights")), planner(folder) {}

  Policy policy;
  Planner planner;
};

}  // namespace understudy
