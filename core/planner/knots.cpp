#include "core/planner/knots.h"

#include <algorithm>

namespace understudy {

std::vector<Vec3> spread_along(const Knots& knots, const std::vector<float>& progress) {
  std::vector<Vec3> curve(progress.size(), Vec3::Zero());
  int from = 0;
  for (const auto& [to, value] : knots) {
    for (int frame = from + 1; frame < std::ssize(curve); ++frame) {
      const float share = std::min(1.F, (progress[frame] - progress[from]) / (progress[to] - progress[from]));
      curve[frame] = curve[from] + share * (value - curve[from]);
    }
    from = to;
  }
  return curve;
}

Vec3 eased_through(const Knots& knots, int frame, float span) {
  const auto next = knots.lower_bound(frame);
  const bool first = next == knots.begin();
  const int from = first ? 0 : std::prev(next)->first;
  const Vec3 before = first ? Vec3::Zero() : std::prev(next)->second;
  const auto since = static_cast<float>(frame - from);
  if (next == knots.end()) return (1 - smoothstep(since / span)) * before;
  const auto gap = static_cast<float>(next->first - from);
  const float reach = !first && gap < 3 * span ? gap : std::min(gap, span);
  return (1 - smoothstep(since / reach)) * before + (1 - smoothstep((gap - since) / reach)) * next->second;
}

}  // namespace understudy
