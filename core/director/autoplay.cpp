#include "core/director/autoplay.h"

#include <algorithm>

#include "core/scene/ground.h"
#include "core/scene/handling.h"
#include "core/tasks/levels/climb.h"
#include "core/tasks/loads/carry.h"
#include "core/tasks/seats/posture.h"
#include "core/tasks/walking/walk.h"

namespace understudy {
namespace {

constexpr float kRoam = 3;  // Metres.

template <typename Items>
const auto& any_of_these(const Items& items, Random& random) {
  return items[random.below(static_cast<int>(items.size()))];
}

/// An open place on the actor's level: near the middle of the room, or near the actor if that is on a deck.
Vec3 open_floor(const Context& context, Random& random) {
  const std::vector<Footprint> obstacles = obstacles_except(context, {});
  const Vec2 middle = context.actor.level() > kSameLevel ? context.place() : Vec2::Zero();
  for (int i = 0; i < 30; ++i) {
    const Vec2 point = middle + facing(random.uniform(-kPi, kPi)) * kRoam * std::sqrt(random.uniform());
    if (clearance(obstacles, point) > 0.7F && (point - context.place()).norm() > 1 &&
        find_route(obstacles, context.place(), point)) {
      return at_height(point, context.actor.level());
    }
  }
  return standpoint(context);
}

/// A place on the floor where a prop is in nobody's way, as it would be at the foot or the head of stairs.
std::optional<Vec3> storage_place(const Context& context, Random& random) {
  constexpr float kRoom = 1.2F;  // Metres.
  const std::vector<Footprint> obstacles = obstacles_among(context.props);
  for (int i = 0; i < 30; ++i) {
    const Vec2 point = facing(random.uniform(-kPi, kPi)) * kRoam * std::sqrt(random.uniform());
    if (clearance(obstacles, point) > kRoom && (point - context.place()).norm() > 1) return at_height(point, 0);
  }
  return std::nullopt;
}

bool has_room_around(const Context& context, const PlacedProp& placed, float room) {
  const std::array names = {placed.prop.name};
  const Footprint outline = footprint(placed);
  return std::abs(outline.bottom - context.actor.level()) < kSameLevel &&
         clearance(obstacles_except(context, names), outline.centre) > outline.half.norm() + outline.rounding + room;
}

/// Moves a box or a ball. Balls are sent toward open floor, so that they stay in the room.
std::optional<Step> move_of(const Context& context, const PlacedProp& placed, Random& random) {
  constexpr float kStrayed = 8;  // Metres from the middle of the room.
  const std::string& name = placed.prop.name;
  const std::optional<Vec3> place = storage_place(context, random);
  if (!place) return std::nullopt;
  if (placed.prop.type == PropType::Ball) {
    const deeds::Aim target{.point = place};
    const Step step = random.chance(0.5F) ? Step(deeds::Kick{name, target}) : Step(deeds::Throw{name, target});
    const bool near = placed.transform.position.norm() < kStrayed;
    return near && placed.prop.mass < 1 && has_room_around(context, placed, 0.8F) ? std::optional(step) : std::nullopt;
  }
  if (is_bulky(placed.prop)) {
    // Back and forth about where it was put.
    const bool home = (placed.transform.position - placed.prop.position).norm() < 0.5F;
    const Vec3 goal = home ? placement(placed.prop).to_world({0, 0, 1}) : placed.prop.position;
    const Step step(deeds::Push{name, {.point = goal}});
    return has_room_around(context, placed, 0.8F) ? std::optional(step) : std::nullopt;
  }
  const PlacedProp& table = any_of_these(context.props, random);
  const Vec3 top = top_of(table);
  const bool usable = (table.prop.type == PropType::Block || table.prop.type == PropType::Table) &&
                      on_floor(table.prop.size).minCoeff() > 0.3F && on_floor(table.prop.size).minCoeff() < 1 &&
                      top.y() < 1 && signed_distance(context.props, top + Vec3(0, 0.35F, 0)) > 0.33F;
  return Step(deeds::Carry{name, usable ? top : *place});
}

std::optional<Step> task_with(const Context& context, const PlacedProp& placed, Random& random) {
  constexpr std::array<Joint, 4> kLimbs = {kLeftWrist, kRightWrist, kLeftFoot, kRightFoot};
  const std::string& name = placed.prop.name;
  const PropType type = placed.prop.type;
  const Footprint outline = footprint(placed);
  const float rise = outline.top - context.actor.level();
  if (random.chance(0.15F) && posture_of(context) == Posture::OnFeet)
    return random.chance(0.5F) ? Step(deeds::Look{{name}}) : Step(deeds::Point{{name}});
  if (has_back(placed.prop) || type == PropType::Bed)
    return type == PropType::Bed && random.chance(0.6F) ? Step(deeds::Lie{name}) : Step(deeds::Sit{name});
  if (type == PropType::Bag &&
      outline.top - outline.bottom > (placed.prop.hanging ? 0.5F : 0.9F) * placed.prop.size.y())
    return Step(deeds::Strike{.prop = name, .limb = any_of_these(kLimbs, random)});
  if (type == PropType::Box || type == PropType::Ball) return move_of(context, placed, random);
  if (bears_feet(placed.prop) && !flights_onto(context.props, placed, context.place()).empty())
    return rise < kSameLevel ? Step(deeds::StepOff{name}) : Step(deeds::StepOn{name});
  if (is_free(placed.prop) || !has_room_around(context, placed, 0.9F)) return std::nullopt;
  if (rise < kHighestStep) return Step(deeds::StepOver{name});
  return Step(deeds::Go{.prop = name, .relation = deeds::Go::Relation::Around});
}

}  // namespace

Step draw_task(const Context& context, Random& random) {
  constexpr std::array<const char*, 8> kActs = {"wave with the right hand",
                                                "stretch both arms overhead",
                                                "look around",
                                                "do a squat",
                                                "dance",
                                                "throw a few punches",
                                                "take a bow",
                                                "clap"};
  constexpr std::array<const char*, 5> kStyles = {"", "", "", "walk slowly", "walk like a zombie"};
  for (int i = 0; i < 3 && !context.props.empty() && random.chance(0.7F); ++i) {
    if (const auto step = task_with(context, any_of_these(context.props, random), random)) return *step;
  }
  Step step;
  if (clearance(obstacles_except(context, {}), context.place()) > 0.7F && random.chance(0.5F)) {
    step.deed = deeds::Act{any_of_these(kActs, random)};
    step.seconds = 3;
  } else {
    step.deed = deeds::Go{.to = open_floor(context, random)};
    step.way = any_of_these(kStyles, random);
  }
  return step;
}

}  // namespace understudy
