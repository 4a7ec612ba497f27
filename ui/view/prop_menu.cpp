#include "ui/view/prop_menu.h"

#include <QMenu>
#include <Qt>

#include "core/scene/ground.h"
#include "core/scene/handling.h"
#include "core/scene/step_form.h"
#include "ui/look/widgets.h"
#include "ui/session/cast_edits.h"
#include "ui/session/direction.h"
#include "ui/session/picking.h"
#include "ui/session/room_edits.h"
#include "ui/view/orders.h"

namespace understudy {

namespace {

using Offer = std::function<void(QMenu*, const QString&, const Deed&)>;

/// A submenu of the other props that a deed on `prop` may be aimed at.
void offer_others(QMenu* menu, const QString& title, const Prop& prop, const std::vector<Prop>& props,
                  const Offer& offer, const std::function<Deed(const std::string&)>& aimed_at) {
  constexpr int kMostListed = 24;
  QMenu* others = menu->addMenu(title);
  for (const Prop& other : props) {
    if (other.name == prop.name || others->actions().size() == kMostListed) continue;
    offer(others, to_qt(other.name).replace("&", "&&"), aimed_at(other.name));
  }
  others->setEnabled(!others->isEmpty());
}

/// For a push, a kick or a throw.
template <typename Kind>
void offer_targets(QMenu* menu, const QString& title, const Prop& prop, const std::vector<Prop>& props,
                   const Offer& offer) {
  offer_others(menu, title, prop, props, offer, [&prop](const std::string& other) { return Kind{prop.name, {other}}; });
}

void offer_ways(QMenu* menu, const Prop& prop, const std::vector<Prop>& props, const Offer& offer) {
  QMenu* ways = menu->addMenu("Go");
  offer(ways, "Up to it", deeds::Go{.prop = prop.name});
  for (const std::string_view name : kRelations) {
    const deeds::Go::Relation relation = *find_relation(name);
    const auto going = [&](const std::string& other) {
      return deeds::Go{.prop = prop.name, .relation = relation, .other = other};
    };
    if (relation == deeds::Go::Relation::Between) {
      offer_others(ways, "Between it and", prop, props, offer, going);
    } else {
      offer(ways, as_title(name) + " it", going({}));
    }
  }
}

void offer_handling(QMenu* menu, const Prop& prop, const std::vector<Prop>& props, const Offer& offer) {
  if (is_bulky(prop)) {
    offer(menu, "Push", deeds::Push{prop.name});
    return offer_targets<deeds::Push>(menu, "Push to", prop, props, offer);
  }
  offer(menu, "Pick up", deeds::PickUp{prop.name});
  offer(menu, "Put down", deeds::PutDown{prop.name});
  offer_targets<deeds::Kick>(menu, "Kick at", prop, props, offer);
  offer_targets<deeds::Throw>(menu, "Throw at", prop, props, offer);
}

}  // namespace

void show_prop_menu(QWidget* parent, QPoint place, Session& session, DirectTool& tool, const Pointer& pointer,
                    const std::function<void()>& on_box_chosen) {
  const std::vector<Prop> props = things_of(session);
  const std::optional<Hit> hit = pick_shown(session, pointer.ray());
  if (!hit) return;
  auto* menu = new QMenu(parent);
  menu->setAttribute(Qt::WA_DeleteOnClose);
  const Offer offer = [&session](QMenu* into, const QString& text, const Deed& deed) {
    into->addAction(text, [&session, step = Step(deed)] { order(session, step, When::Now); });
  };
  const auto offer_walk = [&] {
    menu->addAction("Walk here", [&session, to = on_floor(hit->point)] { walk_to(session, to, When::Now); });
  };
  const auto offer_attention = [&](const QString& what, const deeds::Aim& target) {
    offer(menu, "Look at " + what, deeds::Look{target});
    offer(menu, "Face " + what, deeds::Face{target});
    offer(menu, "Point at " + what, deeds::Point{target});
  };
  const auto offer_all = [&](const std::vector<Order>& orders) {
    for (const Order& one : orders) offer(menu, plain_menu_text(to_qt(one.text)), one.step.deed);
  };
  if (const std::optional<int> actor = actor_hit(session, hit)) {
    menu->addAction("Direct " + plain_menu_text(to_qt(name_of(session, *actor))),
                    [&session, chosen = *actor] { session.selection.select_actor(chosen); });
    menu->addSeparator();
  }
  if (hit->placed) offer_all(orders_on(session, *hit->placed));
  const std::vector<Order> with_items = orders_with_items(session, *hit);
  offer_all(with_items);
  if (actor_hit(session, hit)) return menu->popup(place);
  if (!hit->placed) {
    offer_walk();
    offer(menu, "Get up", deeds::GetUp{});
    if (with_items.empty()) offer(menu, "Put down here", deeds::PutDown{.onto = {.point = hit->point}});
    offer_attention("this spot", {.point = hit->point});
    offer_attention("the camera", {.point = pointer.ray().origin});
    return menu->popup(place);
  }
  const Prop& prop = hit->placed->prop;
  if (prop.type == PropType::Bag) {
    for (const Joint limb : {kRightWrist, kLeftWrist, kRightFoot, kLeftFoot})
      offer(menu, "Strike with the " + limb_label(limb).toLower(), deeds::Strike{prop.name, hit->point, limb});
  }
  if (prop.type == PropType::Box && !is_bulky(prop)) {
    menu->addAction("Carry to…", [&tool, on_box_chosen, name = prop.name] {
      tool.choose_box(name);
      on_box_chosen();
    });
  }
  if (prop.type == PropType::Item) {
    offer_targets<deeds::Throw>(menu, "Throw at", prop, props, offer);
  } else if (suits(Verb::PickUp, prop)) {
    offer_handling(menu, prop, props, offer);
  }
  for (const auto& [text, deed] : {std::pair<const char*, Deed>{"Sit", deeds::Sit{prop.name}},
                                   {"Lie down", deeds::Lie{prop.name}},
                                   {"Step on", deeds::StepOn{prop.name}},
                                   {"Step off", deeds::StepOff{prop.name}},
                                   {"Step over", deeds::StepOver{prop.name}}}) {
    if (suits(Step(deed).verb(), prop) && prop.type != PropType::Item) offer(menu, text, deed);
  }
  if (bears_feet(prop)) offer_walk();
  offer(menu, "Reach here with the " + limb_label(tool.limb()).toLower(), deeds::Reach{hit->point, tool.limb()});
  menu->addSeparator();
  offer_attention("it", {prop.name});
  offer_ways(menu, prop, props, offer);
  menu->addSeparator();
  menu->addAction("Delete", [&session, name = prop.name] { delete_prop(session, name); });
  menu->popup(place);
}

}  // namespace understudy
