#include "core/director/opening.h"

#include "core/scene/cast.h"
#include "core/take/posing.h"

namespace understudy {

PlacedProp as_person(const std::string& name, const Pose& pose) {
  return as_person(name, at_height(on_floor(pose.root), 0), heading_of(pose), default_prop(PropType::Person).size.y());
}

std::vector<PlacedProp> opening_props(const Scene& scene) {
  const std::vector<Role> roles = roles_of(scene);
  std::vector<PlacedProp> props;
  for (const Prop& prop : scene.props) {
    props.push_back({prop, placement(prop)});
    for (int actor = 0; actor < std::ssize(roles); ++actor) {
      if (prop.name == roles[actor].start.holding) props.back().holder = Holder{actor};
    }
  }
  return props;
}

Situation situation_of(const Scene& scene, std::span<const Pose> cast, const std::vector<PlacedProp>& props,
                       std::deque<std::vector<PlacedProp>>& rooms) {
  const auto of = [&](int actor) {
    std::vector<PlacedProp>& room = rooms.emplace_back(props);
    Situation now{{}, on_floor(cast[actor].root), heading_of(cast[actor])};
    now.name = billing_of(scene, actor).name;
    for (const PlacedProp& placed : props) {
      if (!placed.holder || placed.holder->actor != actor || placed.prop.type == PropType::Door) continue;
      if (placed.prop.type != PropType::Item) {
        now.held = placed.prop.name;
      } else {
        now.items.insert(placed.holder->left ? now.items.end() : now.items.begin(), placed.prop.name);
      }
    }
    for (int other = 0; other < std::ssize(cast); ++other) {
      if (other != actor) room.push_back(as_person(billing_of(scene, other).name, cast[other]));
    }
    now.props = room;
    return now;
  };
  Situation now = of(0);
  for (int other = 1; other < std::ssize(cast); ++other) now.others.push_back(of(other));
  return now;
}

Situation opening_situation(const Scene& scene, std::deque<std::vector<PlacedProp>>& rooms) {
  std::vector<Pose> cast;
  for (const Role& role : roles_of(scene)) cast.push_back(opening_pose(role));
  return situation_of(scene, cast, opening_props(scene), rooms);
}

}  // namespace understudy
