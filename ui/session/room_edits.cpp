#include "ui/session/room_edits.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/scene/distance.h"
#include "core/scenefile/scene_file.h"
#include "core/take/set.h"
#include "ui/session/cast_edits.h"
#include "ui/session/walls.h"

namespace understudy {
namespace {

bool is_recording(const Session& session) { return session.transport.recording(); }

/// `renamed` is the old name of a prop and its new one, if that has changed.
void replace_room(Session& session, std::vector<Prop> props, const std::string& label, int gesture = 0,
                  const std::pair<std::string, std::string>& renamed = {}) {
  if (is_recording(session)) return session.recorder.change_props(std::move(props), label, gesture);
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
  session.editor.change_take(label, change, gesture);
}

bool has_prop_named(const std::vector<Prop>& room, const std::string& name) {
  return std::ranges::any_of(room, [&](const Prop& prop) { return lowercase(prop.name) == lowercase(name); });
}

bool holds_actor(const Prop& prop, std::span<const Pose> cast) {
  constexpr float kFlesh = 0.03F;  // Metres around each joint.
  const PlacedProp placed{prop, placement(prop)};
  const auto is_inside = [&](const Vec3& joint) { return signed_distance(placed, joint) < kFlesh; };
  return std::ranges::any_of(
      cast, [&](const Pose& pose) { return std::ranges::any_of(forward_kinematics(pose).positions, is_inside); });
}

float floor_radius(const Prop& prop) { return on_floor(prop.size).norm() / 2; }

/// On top of a table, near the side that faces a point, and clear of what is there already.
std::optional<Vec3> spot_on_table(const std::vector<Prop>& room, const Vec3& toward) {
  constexpr float kInset = 0.13F;  // Metres from the edge.
  constexpr float kApart = 0.22F;
  const auto table = std::ranges::find(room, PropType::Table, &Prop::type);
  if (table == room.end()) return std::nullopt;
  const Vec3 most = (table->size / 2 - Vec3::Constant(kInset)).cwiseMax(0);
  const float side = std::copysign(most.z(), placement(*table).to_local(toward).z());
  for (const float along : {0.F, 1.F, -1.F, 2.F, -2.F, 3.F, -3.F}) {
    const Vec3 spot = placement(*table).to_world({along * kApart, table->size.y(), side});
    const auto is_there = [&spot](const Prop& prop) { return (prop.position - spot).norm() < 0.8F * kApart; };
    if (std::abs(along) * kApart <= most.x() && std::ranges::none_of(room, is_there)) return spot;
  }
  return std::nullopt;
}

}  // namespace

Vec2 free_spot(const Session& session, const Prop& prop, const Pose& pose) {
  constexpr float kGap = 0.6F;  // Metres.
  const std::vector<Prop> room = room_of(session);
  std::vector<Pose> cast = poses_of(session);
  std::ranges::copy(fixed_poses(session), std::back_inserter(cast));
  for (int ring = 0;; ++ring) {
    for (const float turn : {90.F, -90.F, 135.F, -135.F, 180.F, 45.F, -45.F, 0.F}) {
      const float reach = 1.2F + floor_radius(prop) + 0.7F * static_cast<float>(ring);
      const Vec2 spot = on_floor(pose.root) + reach * facing(heading_of(pose) + radians(turn));
      const auto crowds = [&](const Prop& other) {
        const float gap = other.type == PropType::Wall ? footprint({other, placement(other)}).distance(spot)
                                                       : (on_floor(other.position) - spot).norm() - floor_radius(other);
        return gap <= floor_radius(prop) + kGap;
      };
      const auto stands_there = [&](const Pose& other) {
        return (spot - on_floor(other.root)).norm() < floor_radius(prop) + kGap;
      };
      if (std::ranges::none_of(room, crowds) && std::ranges::none_of(cast, stands_there))
        return (10 * spot).array().round() / 10;
    }
  }
}

bool is_name_taken(const Session& session, const std::string& name) {
  return has_prop_named(room_of(session), name) ||
         (find_actor(session.project.take().scene, name) && !session.project.take().scene.billing.name.empty());
}

std::vector<Prop> room_of(const Session& session) {
  return session.stage.live() ? session.project.take().scene.props
                              : room_at(session.project.take(), session.project.last_frame());
}

std::optional<Prop> prop_now(const Session& session, const std::string& name) {
  const std::vector<Prop> room = room_of(session);
  const auto found = std::ranges::find(room, name, &Prop::name);
  if (found == room.end()) return std::nullopt;
  Prop prop = *found;
  if (!is_recording(session) || !is_free(prop) || prop.hanging || prop.type == PropType::Door) return prop;
  for (const auto& [recorded, transform, holder] : props_at(session.project.take(), session.project.last_frame())) {
    if (recorded != *found || holder || (transform.rotation * Vec3::UnitY()).y() < 0.98F) continue;
    prop.position = transform.position;
    prop.position.y() = std::max(prop.position.y(), 0.F);
    prop.heading = heading_of(on_floor(transform.rotation * Vec3::UnitZ()));
  }
  return prop;
}

void resize_prop(Prop& prop, int axis, float size) {
  size = std::clamp(size, smallest_side(prop), kLargestProp);
  prop.size[axis] = size;
  if (prop.type == PropType::Bag && axis != 1) prop.size.x() = prop.size.z() = size;
  if (prop.type == PropType::Ball) prop.size.setConstant(size);
}

void add_prop(Session& session, Prop prop) {
  prop.position = at_height(free_spot(session, prop, session.transport.pose()), 0);
  if (prop.type == PropType::Item)
    prop.position = spot_on_table(room_of(session), session.transport.pose().root).value_or(prop.position);
  const std::optional<Prop> selected = prop_now(session, session.selection.prop());
  if (prop.type == PropType::Door && selected && selected->type == PropType::Wall) prop.position = selected->position;
  place_prop(session, std::move(prop));
}

bool place_prop(Session& session, Prop prop) {
  std::vector<Prop> room = room_of(session);
  std::vector<Prop> added = prop.type == PropType::Door ? open_doorway(prop, room) : std::vector<Prop>();
  added.push_back(prop);
  const bool full = room.size() + added.size() > kMostProps;
  if (full || holds_actor(prop, fixed_poses(session))) {
    session.notifier.notice(full ? "A room holds " + std::to_string(kMostProps) + " props at most."
                                 : "The actor is in the way.");
    return false;
  }
  for (Prop& fresh : added) {
    const std::string stem = fresh.name;
    for (int number = 2; has_prop_named(room, fresh.name) || find_actor(session.project.take().scene, fresh.name);
         ++number)
      fresh.name = stem + " " + std::to_string(number);
    room.push_back(fresh);
  }
  replace_room(session, std::move(room), "Add prop");
  session.selection.select_prop(added.back().name);
  return true;
}

bool change_prop(Session& session, const std::string& name, const Prop& prop, int gesture) {
  std::vector<Prop> room = room_of(session);
  const auto old = std::ranges::find(room, name, &Prop::name);
  if (old == room.end() || *old == prop) return old != room.end();
  if (prop.name.empty() || (lowercase(prop.name) != lowercase(name) && is_name_taken(session, prop.name))) {
    session.notifier.notice(prop.name.empty() ? "A prop needs a name."
                                              : "Another prop or an actor is called " + in_quotes(prop.name) + ".");
    return false;
  }
  if (holds_actor(prop, fixed_poses(session)) && !holds_actor(*old, fixed_poses(session))) {
    session.notifier.notice("The actor is in the way.");
    return false;
  }
  *old = prop;
  replace_room(session, std::move(room), "Change prop", gesture, {name, prop.name});
  session.selection.select_prop(prop.name);
  return true;
}

void delete_prop(Session& session, const std::string& name) {
  std::vector<Prop> room = room_of(session);
  if (std::erase_if(room, [&](const Prop& prop) { return prop.name == name; }) == 0) return;
  replace_room(session, std::move(room), "Delete prop");
}

}  // namespace understudy
