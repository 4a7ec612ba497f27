#include "core/tasks/acts/tryout.h"

#include <algorithm>

#include "core/scene/distance.h"
#include "core/tasks/acts/trial.h"

namespace understudy {

Tryout::Tryout(const Context& context, const Motion& plan)
    : context_(context), actor_(context.actor.policy(), context.body()) {
  constexpr float kTakingPart = 2;  // Metres.
  constexpr int kTakingOver = 8;    // Frames.
  actor_.rewind({context.body(), context.actor.tracker()});
  // With the loop open, the real body's contacts are not to be known.
  if (&context.body() == &context.actor.real_body()) actor_.world().restart_as(context.actor.world());
  for (const PlacedProp& placed : context.props) {
    if (footprint(placed).distance(context.place()) < kTakingPart) actor_.world().add_prop(placed);
  }
  actor_.follow(context.actor.plan_ahead(), 0);
  actor_.follow(plan, kTakingOver);
}

void Tryout::step() {
  actor_.step({{}, context_.intent.squeeze, false, context_.intent.wire});
  worst_ = std::max(worst_, actor_.world().diverged() ? 1 : straying(actor_.body(), actor_.reference()));
}

PlacedProp Tryout::prop(const std::string& name) const {
  const std::vector<PlacedProp> props = actor_.world().props();
  const auto found = std::ranges::find_if(props, [&](const PlacedProp& placed) { return placed.prop.name == name; });
  return found != props.end() ? *found : context_.prop(name);
}

}  // namespace understudy
