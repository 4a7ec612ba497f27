#include "ui/view/orders.h"

#include <algorithm>

#include "core/scene/distance.h"
#include "ui/session/direction.h"

namespace understudy {
namespace {

bool is_in_hand(const PlacedProp& placed) {
  return placed.prop.type == PropType::Item && placed.holder && placed.holder->actor == 0;
}

std::vector<std::string> items_in_hand(const Session& session) {
  std::vector<std::string> names;
  for (const PlacedProp& placed : session.transport.props()) {
    if (is_in_hand(placed)) names.push_back(placed.prop.name);
  }
  return names;
}

Order giving(const std::string& item, const std::string& actor) {
  return {"Give " + item + " to " + actor, Step(deeds::Give{item, actor})};
}

/// Whether a spot is on the floor or on a level top, where a small thing stays.
bool is_level(const Hit& hit) {
  constexpr float kAbove = 0.05F;  // Metres.
  if (!hit.placed) return true;
  const PropType type = hit.placed->prop.type;
  if (type == PropType::Bag || type == PropType::Ball || type >= PropType::Wall) return false;
  return signed_distance(*hit.placed, hit.point + kAbove * Vec3::UnitY()) > 0.9F * kAbove;
}

}  // namespace

std::vector<Order> orders_on(const Session& session, const PlacedProp& placed) {
  constexpr float kAjar = radians(20);
  const std::string& name = placed.prop.name;
  std::vector<Order> orders;
  const auto offer = [&](std::initializer_list<std::pair<const char*, Deed>> offered) {
    for (const auto& [text, deed] : offered) orders.push_back({text + (" " + name), Step(deed)});
  };
  if (placed.prop.type == PropType::Door) {
    offer({{"Go through", deeds::GoThrough{name}},
           {"Open", deeds::Open{name}},
           {"Shut", deeds::Shut{name}},
           {"Knock on", deeds::Knock{name}}});
    if (placed.transform.rotation.angularDistance(yaw(placed.prop.heading)) > kAjar) std::swap(orders[1], orders[2]);
  } else if (placed.prop.type == PropType::Item) {
    if (!is_in_hand(placed)) offer({{"Take", deeds::PickUp{name}}});
    offer({{"Use", deeds::Use{name}}});
    if (is_in_hand(placed)) offer({{"Put down", deeds::PutDown{name}}, {"Drop", deeds::Drop{name}}});
    offer({{"Throw", deeds::Throw{name}}});
    for (const Role& other : session.project.take().scene.others) orders.push_back(giving(name, other.billing.name));
  } else if (placed.prop.type == PropType::Person) {
    offer({{"Go to", deeds::Go{.prop = name}},
           {"Look at", deeds::Look{{name}}},
           {"Face", deeds::Face{{name}}},
           {"Point at", deeds::Point{{name}}},
           {"Follow", deeds::Follow{name}},
           {"Shake hands with", deeds::ShakeHands{name}},
           {"High-five", deeds::HighFive{name}},
           {"Dance with", deeds::Dance{name}},
           {"Help up", deeds::HelpUp{name}},
           {"Shove", deeds::Shove{name}},
           {"Punch", deeds::Punch{name}}});
    for (const std::string& item : items_in_hand(session)) orders.push_back(giving(item, name));
  }
  return orders;
}

std::vector<Order> orders_with_items(const Session& session, const Hit& hit) {
  std::vector<Order> orders;
  if (hit.placed && hit.placed->prop.type == PropType::Item) return orders;
  for (const std::string& item : items_in_hand(session)) {
    if (is_level(hit))
      orders.push_back({"Put " + item + " down here", Step(deeds::PutDown{item, {.point = hit.point}})});
    orders.push_back({"Throw " + item + " here", Step(deeds::Throw{item, {.point = hit.point}})});
  }
  return orders;
}

std::optional<Order> clicked_order(const Session& session, const Hit& hit, bool control) {
  if (!hit.placed) return std::nullopt;
  const PropType type = hit.placed->prop.type;
  if (type == PropType::Door || type == PropType::Item) return orders_on(session, *hit.placed)[control ? 1 : 0];
  if (type != PropType::Table && type != PropType::Block && type != PropType::Mesh) return std::nullopt;
  const std::vector<Order> orders = orders_with_items(session, hit);
  return orders.empty() || !is_level(hit) ? std::nullopt : std::optional(orders.front());
}

}  // namespace understudy
