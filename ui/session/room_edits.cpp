#include "ui/session/room_edits.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/scene/distance.h"
#include "core/scenefile/scene_file.h"
#include "core/take/set.h"

namespace understudy {
namespace {

bool is_recording(const Session& session) { return session.transport() == Session::Transport::Recording; }

/// `renamed` is the old name of a prop and its new one, if that has changed.
void replace_room(Session& session, std::vector<Prop> props, const std::string& label, int gesture = 0,
                  const std::pair<std::string, std::string>& renamed = {}) {
  if (is_recording(session)) return session.change_props_live(std::move(props), label, gesture);
  const auto change = [&](Take& take) {
    const std::vector<Prop> before = take.scene.props = room_at(take, std::max(take.frames() - 1, 0));
    for (const Prop& old : before) {
      const auto now = std::ranges::find(props, old.name == renamed.first ? renamed.second : old.name, &Prop::name);
      change_set(take, old.name, now == props.end() ? std::nullopt : std::optional(*now));
    }
    for (const Prop& prop : props) {
      if (std::ranges::count(take.scene.props, prop.name, &Prop::name) == 0) change_set(take, {}, prop);
    }
  };
  session.change_take(label, change, gesture);
}

/// The pose that a prop must leave room for. At any other moment the actor can be made to go round it.
Pose fixed_pose(const Session& session) {
  return is_recording(session) || session.take().frames() == 0 ? session.pose() : session.take().motion.poses.front();
}

bool has_prop_named(const std::vector<Prop>& room, const std::string& name) {
  return std::ranges::any_of(room, [&](const Prop& prop) { return lowercase(prop.name) == lowercase(name); });
}

bool holds_actor(const Prop& prop, const Pose& pose) {
  constexpr float kFlesh = 0.03F;  // Metres around each joint.
  const PlacedProp placed{prop, placement(prop)};
  return std::ranges::any_of(forward_kinematics(pose).positions,
                             [&](const Vec3& joint) { return signed_distance(placed, joint) < kFlesh; });
}

float floor_radius(const Prop& prop) { return on_floor(prop.size).norm() / 2; }

/// The nearest place that leaves room to walk round. It tries beside the actor first, where nothing is hidden.
Vec2 free_spot(const Prop& prop, const std::vector<Prop>& room, const Pose& pose, const Pose& other_pose) {
  constexpr float kGap = 0.6F;  // Metres.
  for (int ring = 0;; ++ring) {
    for (const float turn : {90.F, -90.F, 135.F, -135.F, 180.F, 45.F, -45.F, 0.F}) {
      const float reach = 1.2F + floor_radius(prop) + 0.7F * static_cast<float>(ring);
      Vec2 spot = on_floor(pose.root) + reach * facing(heading_of(pose) + radians(turn));
      if ((spot - on_floor(other_pose.root)).norm() < floor_radius(prop) + kGap) continue;
      if (std::ranges::all_of(room, [&](const Prop& other) {
            return (on_floor(other.position) - spot).norm() > floor_radius(prop) + floor_radius(other) + kGap;
          })) {
        return spot;
      }
    }
  }
}

}  // namespace

std::vector<Prop> room_of(const Session& session) {
  return session.live() ? session.take().scene.props : room_at(session.take(), session.last_frame());
}

std::optional<Prop> prop_now(const Session& session, const std::string& name) {
  const std::vector<Prop> room = room_of(session);
  const auto found = std::ranges::find(room, name, &Prop::name);
  if (found == room.end()) return std::nullopt;
  Prop prop = *found;
  if (!is_recording(session) || !is_free(prop) || prop.hanging) return prop;
  for (const auto& [recorded, transform, holder] : props_at(session.take(), session.last_frame())) {
    if (recorded != *found || (transform.rotation * Vec3::UnitY()).y() < 0.98F) continue;
    prop.position = transform.position;
    prop.position.y() = std::max(prop.position.y(), 0.F);
    prop.heading = heading_of(on_floor(transform.rotation * Vec3::UnitZ()));
  }
  return prop;
}

void resize_prop(Prop& prop, int axis, float size) {
  size = std::clamp(size, kSmallestProp, kLargestProp);
  prop.size[axis] = size;
  if (prop.type == PropType::Bag && axis != 1) prop.size.x() = prop.size.z() = size;
  if (prop.type == PropType::Ball) prop.size.setConstant(size);
}

void add_prop(Session& session, Prop prop) {
  const Vec2 spot = free_spot(prop, room_of(session), session.pose(), fixed_pose(session));
  prop.position = at_height((10 * spot).array().round() / 10, 0);
  place_prop(session, std::move(prop));
}

bool place_prop(Session& session, Prop prop) {
  std::vector<Prop> room = room_of(session);
  if (room.size() >= kMostProps || holds_actor(prop, fixed_pose(session))) {
    session.notice(room.size() >= kMostProps ? "A room holds " + std::to_string(kMostProps) + " props at most."
                                             : "The actor is in the way.");
    return false;
  }
  const std::string stem = prop.name;
  for (int number = 2; has_prop_named(room, prop.name); ++number) prop.name = stem + " " + std::to_string(number);
  room.push_back(prop);
  replace_room(session, std::move(room), "Add prop");
  session.select_prop(prop.name);
  return true;
}

bool change_prop(Session& session, const std::string& name, const Prop& prop, int gesture) {
  std::vector<Prop> room = room_of(session);
  const auto old = std::ranges::find(room, name, &Prop::name);
  if (old == room.end() || *old == prop) return old != room.end();
  if (prop.name.empty() || (lowercase(prop.name) != lowercase(name) && has_prop_named(room, prop.name))) {
    session.notice(prop.name.empty() ? "A prop needs a name." : "Another prop is called " + in_quotes(prop.name) + ".");
    return false;
  }
  if (holds_actor(prop, fixed_pose(session)) && !holds_actor(*old, fixed_pose(session))) {
    session.notice("The actor is in the way.");
    return false;
  }
  *old = prop;
  replace_room(session, std::move(room), "Change prop", gesture, {name, prop.name});
  session.select_prop(prop.name);
  return true;
}

void delete_prop(Session& session, const std::string& name) {
  std::vector<Prop> room = room_of(session);
  if (std::erase_if(room, [&](const Prop& prop) { return prop.name == name; }) == 0) return;
  replace_room(session, std::move(room), "Delete prop");
}

}  // namespace understudy
