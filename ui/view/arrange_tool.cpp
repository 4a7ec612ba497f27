#include "ui/view/arrange_tool.h"

#include <algorithm>

#include "core/figure/shapes.h"
#include "ui/session/picking.h"
#include "ui/session/room_edits.h"
#include "ui/view/composition.h"

namespace understudy {
namespace {

constexpr float kHandleGap = 0.25F;  ///< Metres from a side to its handle.

float ring_radius(const Prop& prop) { return on_floor(prop.size).norm() / 2 + 2 * kHandleGap; }

float snapped(float value, float step, bool on) { return on ? step * std::round(value / step) : value; }

/// The height of the highest top over a floor point.
float support_height(const Vec2& point, const std::vector<PlacedProp>& supports) {
  const std::optional<Hit> hit = pick({at_height(point, kLargestProp), -Vec3::UnitY()}, supports);
  return hit ? hit->point.y() : 0;
}

}  // namespace

std::vector<Vec3> ArrangeTool::handles(const Prop& prop) {
  const Transform frame = placement(prop);
  const Vec3 half = prop.size / 2;
  return {frame.to_world({half.x() + kHandleGap, half.y(), 0}), frame.to_world({0, prop.size.y() + kHandleGap, 0}),
          frame.to_world({0, half.y(), half.z() + kHandleGap}), frame.to_world({0, 0, ring_radius(prop)})};
}

std::string ArrangeTool::hint() const {
  return "Drag a prop or the start mark to move it, the amber knob to turn it, the others to resize it. Ctrl snaps.";
}

bool ArrangeTool::press(const Pointer& pointer) {
  gesture_ = session_.editor.new_gesture();
  std::optional<Prop> prop = prop_now(session_, session_.selection.prop());
  if (const std::optional<std::size_t> handle = prop ? pointer.grab(handles(*prop)) : std::nullopt) {
    grip_ = static_cast<Grip>(*handle);
    start_ = *prop;
    anchor_ = handles(*prop)[*handle];
    anchor_ = pointed(pointer).value_or(anchor_);
    return true;
  }
  const std::vector<Vec3> mark = start_handles(start_of(session_));
  if (const std::optional<std::size_t> handle = pointer.grab(mark)) {
    grip_ = *handle == 0 ? Grip::Mark : Grip::MarkTurn;
    anchor_ = mark[*handle];
    return true;
  }
  supports_ = session_.transport.props();
  const std::optional<Hit> hit = pick_shown(session_, pointer.ray());
  if (const std::optional<int> actor = actor_hit(session_, hit)) session_.selection.select_actor(*actor);
  prop = hit && hit->placed ? prop_now(session_, hit->placed->prop.name) : std::nullopt;
  session_.selection.select_prop(prop ? prop->name : "");
  if (!prop) return false;
  grip_ = Grip::Body;
  start_ = *prop;
  anchor_ = hit->point;
  // A box or an item climbs onto what it is dragged over, but not onto itself or what is stacked on it.
  std::erase_if(supports_, [&](const PlacedProp& other) {
    const Vec3 offset = other.transform.position - start_.position;
    return other.prop.name == start_.name || other.prop.type >= PropType::Wall ||
           (is_free(other.prop) && offset.y() > 0 && on_floor(offset).norm() < on_floor(start_.size).norm());
  });
  return true;
}

std::optional<Vec3> ArrangeTool::pointed(const Pointer& pointer) const {
  const Vec3 normal = grip_ == Grip::Height ? at_height(facing(pointer.camera.bearing), 0) : Vec3::UnitY();
  const std::optional<Vec3> point = pointer.ray().meet(anchor_, normal);
  return point && (*point - anchor_).norm() < kLargestProp ? point : std::nullopt;
}

void ArrangeTool::drag(const Pointer& pointer) {
  const std::optional<Vec3> point = pointed(pointer);
  if (!point) return;
  if (grip_ == Grip::Mark || grip_ == Grip::MarkTurn) {
    mark_ = start_of(session_);
    if (grip_ == Grip::Mark)
      mark_->position = {snapped(point->x(), 0.25F, pointer.control), snapped(point->z(), 0.25F, pointer.control)};
    if (grip_ == Grip::MarkTurn)
      mark_->heading = snapped(heading_of(Vec2(on_floor(*point) - mark_->position)), radians(15), pointer.control);
    return;
  }
  const Vec3 shift = *point - anchor_;
  Prop prop = start_;
  if (grip_ == Grip::Body) {
    for (const int axis : {0, 2})
      prop.position[axis] = snapped(prop.position[axis] + shift[axis], 0.25F, pointer.control);
    if (prop.type == PropType::Box || prop.type == PropType::Item)
      prop.position.y() = support_height(on_floor(prop.position), supports_);
  } else if (grip_ == Grip::Turn) {
    prop.heading = snapped(heading_of(on_floor(*point - prop.position)), radians(15), pointer.control);
  } else {
    const int axis = static_cast<int>(grip_);
    const float growth = (yaw(-prop.heading) * shift)[axis] * (grip_ == Grip::Height ? 1.F : 2.F);
    resize_prop(prop, axis, snapped(prop.size[axis] + growth, 0.05F, pointer.control));
  }
  change_prop(session_, prop.name, prop, gesture_);
}

void ArrangeTool::release(const Pointer& /*pointer*/) {
  if (const std::optional<Start> mark = std::exchange(mark_, std::nullopt)) on_start_moved(*mark);
}

void ArrangeTool::erase() { delete_prop(session_, session_.selection.prop()); }

void ArrangeTool::decorate(Shot& shot) const {
  const Start start = mark_.value_or(start_of(session_));
  if (mark_) add_start_mark(shot.marks, start, kAmber);
  for (const Vec3& knob : start_handles(start))
    add_sphere(shot.overlay, knob, 0.006F * (knob - shot.camera.eye()).norm(), rgb(kChalk));
  const std::optional<Prop> prop = prop_now(session_, session_.selection.prop());
  if (!prop) return;
  shot.selected = prop->name;
  const auto is_in_place = [&prop](const PlacedProp& placed) {
    return placed.prop.name == prop->name && (placed.transform.position - prop->position).norm() < kHandleGap;
  };
  // The handles are where it is put, so a ghost stands there.
  if (std::ranges::none_of(shot.props, is_in_place)) add_outline(shot, *prop);
  const float radius = ring_radius(*prop);
  add_ring(shot.marks, prop->position + kMarkLift * Vec3::UnitY(), radius - 0.012F, radius + 0.012F, rgb(kAmber));
  const std::vector<Vec3> knobs = handles(*prop);
  const std::array colours = {kCoral, kMint, kSkyBlue, kAmber};
  for (int i = 0; i < 4; ++i) {
    add_sphere(shot.overlay, knobs[i], 0.009F * (knobs[i] - shot.camera.eye()).norm(), rgb(colours[i]));
    if (i == 3) break;
    add_rod(shot.overlay, knobs[i] - yaw(prop->heading) * Vec3::Unit(i) * kHandleGap, knobs[i], 0.008F,
            rgb(colours[i]));
  }
}

}  // namespace understudy
