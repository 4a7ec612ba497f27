#include "core/director/autoplay.h"

#include <algorithm>

#include "core/scene/navigation.h"
#include "core/tasks/task_reader.h"

namespace understudy {
namespace {

template <typename Items>
const auto& any_of_these(const Items& items, Random& random) {
  return items[random.below(static_cast<int>(items.size()))];
}

/// An open place on the floor near the middle of the room.
Vec3 open_floor(const Cue& cue, Random& random) {
  constexpr float kRoam = 3;  // Metres.
  const std::vector<Footprint> obstacles = obstacles_among(cue.props);
  for (int i = 0; i < 30; ++i) {
    const Vec2 point = facing(random.uniform(-kPi, kPi)) * kRoam * std::sqrt(random.uniform());
    if (clearance(obstacles, point) > 0.7F && (point - cue.place()).norm() > 1 &&
        find_route(obstacles, cue.place(), point)) {
      return at_height(point, 0);
    }
  }
  return at_height(cue.place(), 0);
}

std::optional<Step> task_with(const Cue& cue, const PlacedProp& placed, Random& random) {
  constexpr std::array<Joint, 4> kLimbs = {kLeftWrist, kRightWrist, kLeftFoot, kRightFoot};
  Step step;
  step.prop = placed.prop.name;
  const PropType type = placed.prop.type;
  if (type == PropType::Sofa || type == PropType::Bed) {
    step.verb = type == PropType::Bed && random.chance(0.6F) ? Verb::Lie : Verb::Sit;
  } else if (type == PropType::Bag && footprint(placed).top > 0.9F * placed.prop.size.y()) {
    step.verb = Verb::Strike;
    step.with = any_of_these(kLimbs, random);
  } else if (type == PropType::Box) {
    const PlacedProp& table = any_of_these(cue.props, random);
    const Vec3 top = top_of(table);
    const bool usable = table.prop.type == PropType::Block && top.y() < 1 &&
                        signed_distance(cue.props, top + Vec3(0, 0.35F, 0)) > 0.33F;
    step.verb = Verb::Carry;
    step.to = usable ? top : open_floor(cue, random);
  } else {
    return std::nullopt;
  }
  return step;
}

}  // namespace

Step draw_task(const Cue& cue, Random& random) {
  constexpr std::array<const char*, 8> kActs = {"wave with the right hand",
                                                "stretch both arms overhead",
                                                "look around",
                                                "do a squat",
                                                "dance",
                                                "throw a few punches",
                                                "take a bow",
                                                "clap"};
  constexpr std::array<const char*, 5> kStyles = {"", "", "", "walk slowly", "walk like a zombie"};
  for (int i = 0; i < 3 && !cue.props.empty() && random.chance(0.7F); ++i) {
    if (const auto step = task_with(cue, any_of_these(cue.props, random), random)) return *step;
  }
  Step step;
  if (clearance(obstacles_among(cue.props), cue.place()) > 0.7F && random.chance(0.5F)) {
    step.prompt = any_of_these(kActs, random);
    step.seconds = 3;
  } else {
    step.verb = Verb::Go;
    step.to = open_floor(cue, random);
    step.prompt = any_of_these(kStyles, random);
  }
  return step;
}

}  // namespace understudy
