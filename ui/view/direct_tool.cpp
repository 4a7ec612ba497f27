#include "ui/view/direct_tool.h"

#include <utility>

#include "core/base/words.h"
#include "core/figure/shapes.h"
#include "core/scene/ground.h"
#include "core/scene/navigation.h"
#include "ui/session/direction.h"
#include "ui/view/composition.h"
#include "ui/view/orders.h"

namespace understudy {
namespace {

/// Where a box is put down after a click: on the floor, squarely on a box, or well within another prop's top.
Vec3 resting_place(const Hit& hit) {
  if (!hit.placed) return hit.point;
  const auto& [prop, transform, holder] = *hit.placed;
  const Vec3 room = prop.type == PropType::Box ? Vec3::Zero() : Vec3((prop.size / 2).array() - 0.2F);
  Vec3 local = transform.to_local(hit.point).cwiseMin(room.cwiseMax(0)).cwiseMax(-room.cwiseMax(0));
  local.y() = prop.size.y();
  return transform.to_world(local);
}

/// Whether a click is on something to walk on: the floor, a stair, or the top of a platform.
bool is_ground(const Hit& hit) {
  constexpr float kNarrowestPlatform = 1;  // Metres.
  constexpr float kOnTop = 0.02F;
  if (!hit.placed) return true;
  const Prop& prop = hit.placed->prop;
  if (prop.type == PropType::Stairs) return true;
  if (prop.type != PropType::Block || !bears_feet(prop) || on_floor(prop.size).minCoeff() < kNarrowestPlatform)
    return false;
  return hit.point.y() > prop.position.y() + prop.size.y() - kOnTop;
}

/// Whether a click on a seat or a bed lies down on it.
bool lies_on(const Prop& prop, bool control) {
  return prop.type != PropType::Chair && (prop.type == PropType::Bed) != control;
}

/// The nearest place to stand on a line from a point.
Vec2 clear_of(std::span<const Footprint> obstacles, Vec2 point, const Vec2& toward) {
  constexpr float kStandOff = 0.3F;  // Metres.
  constexpr float kStride = 0.05F;
  while (clearance(obstacles, point) < kStandOff && (toward - point).norm() > kStride)
    point += kStride * (toward - point).normalized();
  return point;
}

}  // namespace

std::string DirectTool::tag() const {
  if (!hovered_) return {};
  if (!box_.empty()) return "Carry " + box_ + " here";
  if (is_ground(*hovered_)) return "Walk here";
  if (actor_hit(session_, hovered_)) return "Direct " + hovered_->placed->prop.name;
  if (const std::optional<Order> usual = clicked_order(session_, *hovered_, control_)) return usual->text;
  const Prop& prop = hovered_->placed->prop;
  if (has_back(prop) || prop.type == PropType::Bed)
    return (lies_on(prop, control_) ? "Lie on " : "Sit on ") + prop.name;
  return (prop.type == PropType::Bag ? "Strike " : prop.type == PropType::Box ? "Carry " : "Touch ") + prop.name;
}

void DirectTool::find_way() {
  constexpr float kSameWay = 0.05F;  // Metres that either end may move before the way is found again.
  if (!hovered_ || actor_hit(session_, hovered_)) return way_.clear();
  std::vector<PlacedProp> props = session_.transport.props();
  Vec2 from = on_floor(session_.transport.pose().root);
  const auto box = std::ranges::find_if(props, [this](const PlacedProp& placed) { return placed.prop.name == box_; });
  if (box != props.end()) from = on_floor(box->transform.position);
  const bool seat = box_.empty() && hovered_->placed && has_back(hovered_->placed->prop);
  const Vec2 goal = on_floor(seat ? hovered_->placed->transform.position : hovered_->point);
  if (!way_.empty() && (from - way_ends_[0]).norm() < kSameWay && (goal - way_ends_[1]).norm() < kSameWay) return;
  way_ends_ = {from, goal};
  const std::vector<Footprint> obstacles = obstacles_among(props);
  const Vec2 side =
      seat ? on_floor(hovered_->placed->transform.to_world({0, 0, hovered_->placed->prop.size.z() + 1})) : from;
  const Vec2 to = hovered_->placed ? clear_of(obstacles, goal, side) : goal;
  way_ = find_route(obstacles, box_.empty() ? from : clear_of(obstacles, from, to), to).value_or(std::vector{from});
}

std::string DirectTool::hint() const {
  if (!box_.empty()) return "Click where " + in_quotes(box_) + " should go. Esc cancels.";
  if (!hovered_ || is_ground(*hovered_)) {
    return "Click the floor to walk, a sofa to sit, a bag to strike, a box to carry. Shift queues.";
  }
  const std::string name = in_quotes(hovered_->placed->prop.name);
  switch (hovered_->placed->prop.type) {
    case PropType::Sofa:
      return "Click to sit on " + name + ". Ctrl lies down.";
    case PropType::Chair:
      return "Click to sit on " + name + ".";
    case PropType::Bed:
      return "Click to lie on " + name + ". Ctrl sits.";
    case PropType::Bag:
      return "Click to strike " + name + " at this spot. Right click chooses the limb.";
    case PropType::Box:
      return "Click " + name + ", then the place to carry it to.";
    case PropType::Door:
      return "Click to go through " + name + ". Ctrl opens or shuts it. Right click offers more.";
    case PropType::Item:
      return "Click to take " + name + ", and again to use it. Right click offers more.";
    case PropType::Person:
      return "Click to direct " + name + ". Right click lists what can be done with them.";
    default:
      if (clicked_order(session_, *hovered_, control_)) return "Click to put the item down on " + name + ".";
      return "Click to touch " + name + " at this spot. Right click offers more.";
  }
}

void DirectTool::hover(const std::optional<Pointer>& pointer) {
  hovered_ = pointer ? pick_shown(session_, pointer->ray()) : std::nullopt;
  control_ = pointer && pointer->control;
  find_way();
}

void DirectTool::decorate(Shot& shot) const {
  shot.selected = box_;
  if (!hovered_) return;
  add_floor_line(shot.marks, way_, 0.009F, kChalk);
  const Vec3 lift = kMarkLift * Vec3::UnitY();
  if (!box_.empty()) return add_ring(shot.marks, resting_place(*hovered_) + lift, 0.16F, 0.19F, rgb(kAmber));
  if (is_ground(*hovered_)) return add_ring(shot.marks, hovered_->point + lift, 0.11F, 0.125F, rgb(kChalk));
  if (actor_hit(session_, hovered_))
    return add_ring(shot.marks, hovered_->placed->transform.position + lift, 0.4F, 0.42F, rgb(kChalk));
  shot.selected = hovered_->placed->prop.name;
  if (hovered_->placed->prop.type == PropType::Bag) add_sphere(shot.marks, hovered_->point, 0.04F, rgb(kChalk));
}

bool DirectTool::press(const Pointer& pointer) {
  steering_ = false;
  const std::optional<Hit> hit = pick_shown(session_, pointer.ray());
  if (!hit) return false;
  if (const std::optional<int> actor = actor_hit(session_, hit)) {
    box_.clear();
    session_.selection.select_actor(*actor);
    return true;
  }
  const When when = pointer.shift ? When::Afterwards : When::Now;
  if (const std::string box = std::exchange(box_, {}); !box.empty()) {
    if (!hit->placed || hit->placed->prop.name != box)
      order(session_, Step(deeds::Carry{box, resting_place(*hit)}), when);
    return true;
  }
  if (is_ground(*hit)) {
    steering_ = when == When::Now && !spares_others(session_);
    gesture_ = session_.editor.new_gesture();
    walk_to(session_, on_floor(hit->point), when, gesture_);
    return true;
  }
  const Prop& prop = hit->placed->prop;
  if (const std::optional<Order> usual = clicked_order(session_, *hit, pointer.control)) {
    order(session_, usual->step, when);
  } else if (prop.type == PropType::Sofa || prop.type == PropType::Bed || prop.type == PropType::Chair) {
    order(session_, lies_on(prop, pointer.control) ? Step(deeds::Lie{prop.name}) : Step(deeds::Sit{prop.name}), when);
  } else if (prop.type == PropType::Bag) {
    order(session_, Step(deeds::Strike{prop.name, hit->point, limb_}), when);
  } else if (prop.type == PropType::Box) {
    box_ = prop.name;
  } else {
    order(session_, Step(deeds::Reach{hit->point, limb_}), when);
  }
  return true;
}

void DirectTool::drag(const Pointer& pointer) {
  const std::optional<Vec3> point = pick_floor(pointer.ray());
  if (steering_ && point) walk_to(session_, on_floor(*point), When::Now, gesture_);
}

}  // namespace understudy
