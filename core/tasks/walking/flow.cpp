#include "core/tasks/walking/flow.h"

#include <algorithm>

namespace understudy {

bool approaches(const Step& step) {
  constexpr std::array kOnTheSpot = {Verb::Act,  Verb::Go,    Verb::GetUp,   Verb::Look,
                                     Verb::Face, Verb::Point, Verb::PutDown, Verb::StepOff};
  return !step.prop.empty() && std::ranges::find(kOnTheSpot, step.verb) == kOnTheSpot.end();
}

std::optional<Onward> onward_from(Context& context, const Vec2& from) {
  constexpr float kWalkingPace = 1.35F;  // m/s.
  constexpr float kGesturing = 0.4F;     // At which the arms may begin while the legs stop.
  constexpr float kWorthGoing = 0.8F;    // Metres.
  const Step* next = context.next;
  if (next == nullptr) return std::nullopt;
  if (next->verb == Verb::Act) {
    if (next->at) return std::nullopt;
    const std::shared_ptr<const Act> act = context.repertoire.act(
        next->prompt,
        {next->seed ? static_cast<std::uint64_t>(*next->seed) : context.seed, next->speed, next->size, false, true});
    const Performance& first = act->phases.front();
    const Vec2 velocity = first.is_gait() ? first.traits.velocity : velocity_of(first.line.at(first.run_up));
    if (velocity.y() > kGesturing && !first.traits.grounded) return Onward{velocity.y(), std::nullopt};
    return first.upper.empty() ? std::nullopt : std::optional(Onward{kGesturing, std::nullopt});
  }
  if (next->verb != Verb::Go && !approaches(*next)) return std::nullopt;
  const auto prop =
      std::ranges::find_if(context.props, [next](const PlacedProp& placed) { return placed.prop.name == next->prop; });
  Vec2 way = Vec2::Zero();
  if (!next->path.empty()) {
    way = next->path.front() - from;
  } else if (prop != context.props.end()) {
    const Footprint outline = footprint(*prop);
    way = (next->relation == "away_from" ? -kWorthGoing - 1 : std::max(0.F, outline.distance(from))) *
          (outline.centre - from).normalized();
  } else if (next->to) {
    way = on_floor(*next->to) - from;
  }
  if (way.norm() < kWorthGoing) return std::nullopt;
  const auto gait = next->prompt.empty() ? nullptr : context.repertoire.loop(next->prompt, context.seed);
  return Onward{std::min(next->pace.value_or(gait ? gait->pace() : kWalkingPace), std::sqrt(way.norm())), way};
}

}  // namespace understudy
