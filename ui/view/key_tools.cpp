#include "ui/view/key_tools.h"

#include "ui/session/picking.h"
#include "ui/session/take_edits.h"
#include "ui/view/composition.h"

namespace understudy {

std::string PinTool::hint() const {
  return "Drag a joint to where it should be at this moment, then Refine. Shift drags level.";
}

bool PinTool::press(const Pointer& pointer) {
  gesture_ = session_.editor.new_gesture();
  std::vector<Key> keys = session_.project.take().scene.keys;
  std::vector<Vec3> places;
  places.reserve(keys.size());
  for (const Key& key : keys) places.push_back(key.position);
  if (const std::optional<std::size_t> key = pointer.grab(places)) {
    held_ = *key;
    session_.transport.seek(frame_of(keys[held_]));
    return true;
  }
  const PerJoint<Vec3> joints = forward_kinematics(session_.transport.pose()).positions;
  const std::optional<std::size_t> joint = pointer.grab({joints.begin(), joints.end()});
  if (!joint) return false;
  session_.transport.pause();
  const Key pinned{static_cast<float>(session_.transport.frame()) / kTakeFps, static_cast<Joint>(*joint),
                   joints[*joint]};
  std::erase_if(
      keys, [&](const Key& key) { return key.joint == pinned.joint && frame_of(key) == session_.transport.frame(); });
  held_ = keys.size();
  keys.push_back(pinned);
  set_keys(session_, std::move(keys), "Pin joint", gesture_);
  return true;
}

void PinTool::drag(const Pointer& pointer) {
  constexpr float kLongestMove = 10;  // Metres; a ray that grazes the plane would fling the key farther.
  std::vector<Key> keys = session_.project.take().scene.keys;
  if (held_ >= keys.size()) return;
  Vec3& position = keys[held_].position;
  const Vec3 normal = pointer.shift ? Vec3::UnitY() : pointer.camera.rotation() * Vec3::UnitZ();
  const std::optional<Vec3> point = pointer.ray().meet(position, normal);
  if (!point || (*point - position).norm() > kLongestMove) return;
  position = at_height(on_floor(*point), std::max(point->y(), 0.F));
  set_keys(session_, std::move(keys), "Move key", gesture_);
}

void PinTool::erase() {
  std::vector<Key> keys = session_.project.take().scene.keys;
  if (std::erase_if(keys, [this](const Key& key) { return frame_of(key) == session_.transport.frame(); }) == 0) return;
  set_keys(session_, std::move(keys), "Delete key");
}

void PinTool::decorate(Shot& shot) const {
  Mesh under_keys;
  add_skeleton(under_keys, session_.transport.pose());
  append(under_keys, shot.overlay);
  shot.overlay = std::move(under_keys);
}

std::string PathTool::hint() const {
  return "Draw on the floor where the actor should go, then Refine. Shift extends.";
}

bool PathTool::press(const Pointer& pointer) {
  if (!pick_floor(pointer.ray())) return false;
  gesture_ = session_.editor.new_gesture();
  points_ = pointer.shift ? session_.project.take().scene.path : std::vector<Vec2>();
  drag(pointer);
  return true;
}

void PathTool::drag(const Pointer& pointer) {
  constexpr float kSpacing = 0.2F;  // Metres.
  const std::optional<Vec3> point = pick_floor(pointer.ray());
  if (!point || (!points_.empty() && (on_floor(*point) - points_.back()).norm() < kSpacing)) return;
  points_.push_back(on_floor(*point));
  if (points_.size() > 1) set_path(session_, points_, "Draw path", gesture_);
}

void PathTool::erase() {
  if (!session_.project.take().scene.path.empty()) set_path(session_, {}, "Delete path");
}

}  // namespace understudy
