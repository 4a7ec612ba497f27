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

using Offer = std::function<void(QMenu*, const QString&, const Step&)>;

/// A submenu of the other props that a step may be aimed at.
void offer_others(QMenu* menu, const QString& title, Step step, const std::vector<Prop>& props, const Offer& offer) {
  constexpr int kMostListed = 24;
  QMenu* others = menu->addMenu(title);
  for (const Prop& other : props) {
    if (other.name == step.prop || others->actions().size() == kMostListed) continue;
    step.other = other.name;
    offer(others, to_qt(step.other).replace("&", "&&"), step);
  }
  others->setEnabled(!others->isEmpty());
}

void offer_ways(QMenu* menu, const Prop& prop, const std::vector<Prop>& props, const Offer& offer) {
  QMenu* ways = menu->addMenu("Go");
  Step step = step_of(Verb::Go, prop.name);
  offer(ways, "Up to it", step);
  for (const std::string_view relation : kRelations) {
    step.relation = relation;
    if (relation == "between") {
      offer_others(ways, "Between it and", step, props, offer);
    } else {
      offer(ways, as_title(relation) + " it", step);
    }
  }
}

void offer_handling(QMenu* menu, const Prop& prop, const std::vector<Prop>& props, const Offer& offer) {
  if (is_bulky(prop)) {
    offer(menu, "Push", step_of(Verb::Push, prop.name));
    return offer_others(menu, "Push to", step_of(Verb::Push, prop.name), props, offer);
  }
  offer(menu, "Pick up", step_of(Verb::PickUp, prop.name));
  offer(menu, "Put down", step_of(Verb::PutDown, prop.name));
  offer_others(menu, "Kick at", step_of(Verb::Kick, prop.name), props, offer);
  offer_others(menu, "Throw at", step_of(Verb::Throw, prop.name), props, offer);
}

}  // namespace

void show_prop_menu(QWidget* parent, QPoint place, Session& session, DirectTool& tool, const Pointer& pointer,
                    const std::function<void()>& on_box_chosen) {
  const std::vector<Prop> props = things_of(session);
  const std::optional<Hit> hit = pick_shown(session, pointer.ray());
  if (!hit) return;
  auto* menu = new QMenu(parent);
  menu->setAttribute(Qt::WA_DeleteOnClose);
  const Offer offer = [&session](QMenu* into, const QString& text, const Step& step) {
    into->addAction(text, [&session, step] { order(session, step, When::Now); });
  };
  const auto offer_walk = [&] {
    menu->addAction("Walk here", [&session, to = on_floor(hit->point)] { walk_to(session, to, When::Now); });
  };
  const auto offer_attention = [&](const QString& what, const std::string& name, const std::optional<Vec3>& point) {
    offer(menu, "Look at " + what, step_of(Verb::Look, name, point));
    offer(menu, "Face " + what, step_of(Verb::Face, name, point));
    offer(menu, "Point at " + what, step_of(Verb::Point, name, point));
  };
  const auto offer_all = [&](const std::vector<Order>& orders) {
    for (const Order& one : orders) offer(menu, plain_menu_text(to_qt(one.text)), one.step);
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
    offer(menu, "Get up", step_of(Verb::GetUp));
    if (with_items.empty()) offer(menu, "Put down here", step_of(Verb::PutDown, {}, hit->point));
    offer_attention("this spot", {}, hit->point);
    offer_attention("the camera", {}, pointer.ray().origin);
    return menu->popup(place);
  }
  const Prop& prop = hit->placed->prop;
  if (prop.type == PropType::Bag) {
    for (const Joint limb : {kRightWrist, kLeftWrist, kRightFoot, kLeftFoot})
      offer(menu, "Strike with the " + limb_label(limb).toLower(), step_of(Verb::Strike, prop.name, hit->point, limb));
  }
  if (prop.type == PropType::Box && !is_bulky(prop)) {
    menu->addAction("Carry to…", [&tool, on_box_chosen, name = prop.name] {
      tool.choose_box(name);
      on_box_chosen();
    });
  }
  if (prop.type == PropType::Item) {
    offer_others(menu, "Throw at", step_of(Verb::Throw, prop.name), props, offer);
  } else if (suits(Verb::PickUp, prop)) {
    offer_handling(menu, prop, props, offer);
  }
  for (const auto& [verb, text] : {std::pair{Verb::Sit, "Sit"},
                                   {Verb::Lie, "Lie down"},
                                   {Verb::StepOn, "Step on"},
                                   {Verb::StepOff, "Step off"},
                                   {Verb::StepOver, "Step over"}}) {
    if (suits(verb, prop) && prop.type != PropType::Item) offer(menu, text, step_of(verb, prop.name));
  }
  if (bears_feet(prop)) offer_walk();
  offer(menu, "Reach here with the " + limb_label(tool.limb()).toLower(),
        step_of(Verb::Reach, {}, hit->point, tool.limb()));
  menu->addSeparator();
  offer_attention("it", prop.name, std::nullopt);
  offer_ways(menu, prop, props, offer);
  menu->addSeparator();
  menu->addAction("Delete", [&session, name = prop.name] { delete_prop(session, name); });
  menu->popup(place);
}

}  // namespace understudy
