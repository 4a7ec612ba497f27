#pragma once

#include "core/scene/scene.h"

namespace understudy {

inline Prop prop_at(PropType type, const std::string& name, const Vec3& position,
                    const std::optional<Vec3>& size = {}) {
  Prop prop = default_prop(type);
  prop.name = name;
  prop.position = position;
  prop.size = size.value_or(prop.size);
  return prop;
}

inline std::vector<PlacedProp> placed(const std::vector<Prop>& props) {
  std::vector<PlacedProp> all;
  all.reserve(props.size());
  for (const Prop& prop : props) all.push_back({prop, placement(prop)});
  return all;
}

/// Four walls around a square of floor two metres across.
inline std::vector<Prop> pen_around(const Vec3& middle) {
  return {prop_at(PropType::Block, "north", middle + Vec3(0, 0, 1), Vec3(2.2F, 1, 0.2F)),
          prop_at(PropType::Block, "south", middle + Vec3(0, 0, -1), Vec3(2.2F, 1, 0.2F)),
          prop_at(PropType::Block, "east", middle + Vec3(1, 0, 0), Vec3(0.2F, 1, 2.2F)),
          prop_at(PropType::Block, "west", middle + Vec3(-1, 0, 0), Vec3(0.2F, 1, 2.2F))};
}

}  // namespace understudy
