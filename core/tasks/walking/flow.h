#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// Whether a step begins by walking up to its prop.
[[nodiscard]] bool approaches(const Step& step);

/// How the next step would like to be entered.
struct Onward {
  float speed = 0;          ///< m/s.
  std::optional<Vec2> way;  ///< Straight on if unset.
};

/// Unset if the actor is to stop at `from`: nothing follows, or what follows is done standing.
[[nodiscard]] std::optional<Onward> onward_from(Context& context, const Vec2& from);

}  // namespace understudy
