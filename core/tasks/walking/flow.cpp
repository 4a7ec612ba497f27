#include "core/tasks/walking/flow.h"

#include <algorithm>

#include "core/scene/distance.h"
#include "core/scene/flat_step.h"

namespace understudy {

bool approaches(const Step& step) {
  constexpr std::array kOnTheSpot = {Verb::Act,  Verb::Go,    Verb::GetUp,   Verb::Look,
                                     Verb::Face, Verb::Point, Verb::PutDown, Verb::StepOff};
  return std::ranges::find(kOnTheSpot, step.verb()) == kOnTheSpot.end() && !prop_of(step).empty();
}

std::optional<Onward> onward_from(Context& context, const Vec2& from) {
  constexpr float kWalkingPace = 1.35F;  // m/s.
  constexpr float kGesturing = 0.4F;     // At which the arms may begin while the legs stop.
  constexpr float kWorthGoing = 0.8F;    // Metres.
  const Step* next = context.next;
  if (next == nullptr) return std::nullopt;
  if (const auto* acted = next->as<deeds::Act>()) {
    if (next->at) return std::nullopt;
    const std::shared_ptr<const Act> act = context.repertoire.act(
        acted->prompt,
        {next->seed ? static_cast<std::uint64_t>(*next->seed) : context.seed, next->speed, next->size, false, true});
    const Performance& first = act->phases.front();
    const Vec2 velocity = first.is_gait() ? first.traits.velocity : velocity_of(first.line.at(first.run_up));
    if (velocity.y() > kGesturing && !first.traits.grounded) return Onward{velocity.y(), std::nullopt};
    return first.upper.empty() ? std::nullopt : std::optional(Onward{kGesturing, std::nullopt});
  }
  const auto* go = next->as<deeds::Go>();
  if (go == nullptr && !approaches(*next)) return std::nullopt;
  const std::string name = prop_of(*next);
  const auto prop =
      std::ranges::find_if(context.props, [&name](const PlacedProp& placed) { return placed.prop.name == name; });
  Vec2 way = Vec2::Zero();
  if (go != nullptr && !go->path.empty()) {
    way = go->path.front() - from;
  } else if (prop != context.props.end()) {
    const Footprint outline = footprint(*prop);
    const bool away = go != nullptr && go->relation == deeds::Go::Relation::AwayFrom;
    way = (away ? -kWorthGoing - 1 : std::max(0.F, outline.distance(from))) * (outline.centre - from).normalized();
  } else if (const std::optional<Vec3> point = point_of(*next)) {
    way = on_floor(*point) - from;
  }
  if (way.norm() < kWorthGoing) return std::nullopt;
  const std::string& words = prompt_of(*next);
  const auto gait = words.empty() ? nullptr : context.repertoire.loop(words, context.seed);
  return Onward{std::min(next->pace.value_or(gait ? gait->pace() : kWalkingPace), std::sqrt(way.norm())), way};
}

}  // namespace understudy
