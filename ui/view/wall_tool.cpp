#include "ui/view/wall_tool.h"

#include "core/figure/shapes.h"
#include "ui/session/picking.h"
#include "ui/session/room_edits.h"
#include "ui/session/walls.h"
#include "ui/view/composition.h"

namespace understudy {

std::string WallTool::hint() const {
  if (const std::optional<Prop> wall = drawn())
    return "Let go for a wall of " + std::to_string(std::lround(100 * wall->size.x())) + " cm. Esc cancels.";
  return "Drag over the floor to draw a wall. Ctrl snaps. A door that is dropped on it makes a doorway.";
}

std::optional<Vec2> WallTool::pointed(const Pointer& pointer) const {
  constexpr float kGrid = 0.25F;  // Metres.
  const std::optional<Vec3> point = pick_floor(pointer.ray());
  if (!point) return std::nullopt;
  if (pointer.control) return Vec2(kGrid * (on_floor(*point) / kGrid).array().round());
  return drawn_to_wall_end(on_floor(*point), room_of(session_));
}

std::optional<Prop> WallTool::drawn() const {
  constexpr float kShortestWall = 0.2F;  // Metres.
  if (!from_ || !to_ || (*to_ - *from_).norm() < kShortestWall) return std::nullopt;
  return wall_between(*from_, *to_);
}

void WallTool::hover(const std::optional<Pointer>& pointer) {
  if (!from_) to_ = pointer ? pointed(*pointer) : std::nullopt;
}

bool WallTool::press(const Pointer& pointer) {
  to_ = from_ = pointed(pointer);
  return from_.has_value();
}

void WallTool::drag(const Pointer& pointer) {
  const std::optional<Vec2> point = pointed(pointer);
  if (from_ && point && (*point - *from_).norm() < kLargestProp - 1) to_ = point;
}

void WallTool::release(const Pointer& /*pointer*/) {
  const std::optional<Prop> wall = drawn();
  cancel();
  if (wall) place_prop(session_, *wall);
}

void WallTool::erase() { delete_prop(session_, session_.selection.prop()); }

void WallTool::decorate(Shot& shot) const {
  if (to_) add_ring(shot.overlay, at_height(*to_, kMarkLift), 0.06F, 0.08F, rgb(kAmber));
  if (const std::optional<Prop> wall = drawn()) add_outline(shot, *wall);
}

}  // namespace understudy
