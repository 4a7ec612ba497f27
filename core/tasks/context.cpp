#include "core/tasks/context.h"

#include <algorithm>

#include "core/base/words.h"

namespace understudy {

const PlacedProp& Context::prop(const std::string& called) const {
  const auto found =
      std::ranges::find_if(props, [&called](const PlacedProp& placed) { return placed.prop.name == called; });
  if (found == props.end()) throw TaskFailed("there is no prop named " + in_quotes(called));
  return *found;
}

const Context& Context::castmate(const std::string& called) const {
  const auto found = std::ranges::find(cast, called, &Context::name);
  if (found == cast.end()) throw TaskFailed("there is no other actor named " + in_quotes(called));
  return **found;
}

void Context::aim(Joint joint, float seconds, const Vec3& position, std::optional<float> facing) {
  intent.targets.push_back({joint, std::min(seconds, kPlanSeconds), position, false, facing});
}

void Context::aim_over(float seconds, const Vec2& point, std::optional<float> facing) {
  intent.targets.push_back({kPelvis, std::min(seconds, kPlanSeconds), at_height(point, 0), true, facing});
}

}  // namespace understudy
