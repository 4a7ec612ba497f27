#include "ui/view/direct_tool.h"

#include <utility>

#include "core/base/words.h"
#include "core/figure/shapes.h"
#include "core/scene/ground.h"
#include "ui/session/direction.h"
#include "ui/view/composition.h"

namespace understudy {
namespace {

/// Where a box is put down after a click: on the floor, squarely on a box, or well within another prop's top.
Vec3 resting_place(const Hit& hit) {
  if (!hit.placed) return hit.point;
  const auto& [prop, transform] = *hit.placed;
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

}  // namespace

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
    default:
      return "Click to touch " + name + " at this spot. Right click offers more.";
  }
}

void DirectTool::hover(const std::optional<Pointer>& pointer) {
  hovered_ = pointer ? pick(pointer->ray(), session_.props()) : std::nullopt;
}

void DirectTool::decorate(Shot& shot) const {
  shot.selected = box_;
  if (!hovered_) return;
  const Vec3 lift = kMarkLift * Vec3::UnitY();
  if (!box_.empty()) return add_ring(shot.marks, resting_place(*hovered_) + lift, 0.16F, 0.19F, rgb(kAmber));
  if (is_ground(*hovered_)) return add_ring(shot.marks, hovered_->point + lift, 0.11F, 0.125F, rgb(kChalk));
  shot.selected = hovered_->placed->prop.name;
  if (hovered_->placed->prop.type == PropType::Bag) add_sphere(shot.marks, hovered_->point, 0.04F, rgb(kChalk));
}

bool DirectTool::press(const Pointer& pointer) {
  steering_ = false;
  const std::optional<Hit> hit = pick(pointer.ray(), session_.props());
  if (!hit) return false;
  const When when = pointer.shift ? When::Afterwards : When::Now;
  if (const std::string box = std::exchange(box_, {}); !box.empty()) {
    if (!hit->placed || hit->placed->prop.name != box)
      order(session_, step_of(Verb::Carry, box, resting_place(*hit)), when);
    return true;
  }
  if (is_ground(*hit)) {
    steering_ = when == When::Now;
    gesture_ = session_.new_gesture();
    walk_to(session_, on_floor(hit->point), when, gesture_);
    return true;
  }
  const Prop& prop = hit->placed->prop;
  if (prop.type == PropType::Sofa || prop.type == PropType::Bed || prop.type == PropType::Chair) {
    const bool lie = prop.type != PropType::Chair && (prop.type == PropType::Bed) != pointer.control;
    order(session_, step_of(lie ? Verb::Lie : Verb::Sit, prop.name), when);
  } else if (prop.type == PropType::Bag) {
    order(session_, step_of(Verb::Strike, prop.name, hit->point, limb_), when);
  } else if (prop.type == PropType::Box) {
    box_ = prop.name;
  } else {
    order(session_, step_of(Verb::Reach, {}, hit->point, limb_), when);
  }
  return true;
}

void DirectTool::drag(const Pointer& pointer) {
  const std::optional<Vec3> point = pick_floor(pointer.ray());
  if (steering_ && point) walk_to(session_, on_floor(*point), When::Now, gesture_);
}

}  // namespace understudy
