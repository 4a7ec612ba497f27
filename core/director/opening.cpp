#include "core/director/opening.h"

#include "core/scene/cast.h"
#include "core/take/posing.h"

namespace understudy {

Situation opening_situation(const Scene& scene, std::deque<std::vector<PlacedProp>>& rooms) {
  const std::vector<Role> roles = roles_of(scene);
  const auto of = [&](const Role& role) {
    std::vector<PlacedProp>& room = rooms.emplace_back();
    const Pose pose = opening_pose(role);
    Situation now{{}, on_floor(pose.root), heading_of(pose)};
    now.name = role.billing.name;
    for (const Prop& prop : scene.props) {
      room.push_back({prop, placement(prop)});
      if (prop.name == role.start.holding)
        (prop.type == PropType::Item ? now.items.emplace_back() : now.held) = prop.name;
    }
    for (const Role& other : roles) {
      if (&other == &role) continue;
      const Start place = place_of(opening_pose(other));
      room.push_back(as_person(other.billing.name, at_height(place.position, 0), place.heading,
                               default_prop(PropType::Person).size.y()));
    }
    now.props = room;
    return now;
  };
  Situation now = of(roles.front());
  for (const Role& other : std::span(roles).subspan(1)) now.others.push_back(of(other));
  return now;
}

}  // namespace understudy
