#pragma once

#include "core/base/assets.h"
#include "core/planner/planner.h"

namespace understudy {

inline const Planner& shipped_planner() {
  static const Planner planner(assets_folder());
  return planner;
}

inline PlanRequest request_from_rest(std::string_view prompt) {
  PlanRequest request;
  request.prefix.poses = {standing_pose()};
  request.prompt = shipped_planner().encode(prompt);
  return request;
}

}  // namespace understudy
