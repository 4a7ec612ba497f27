#include "ui/session/cast_edits.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/words.h"
#include "core/director/opening.h"
#include "core/figure/costume.h"
#include "core/scene/limits.h"
#include "core/take/posing.h"
#include "ui/session/room_edits.h"
#include "ui/session/take_edits.h"

namespace understudy {
namespace {

/// Makes the change on a copy, so that one that is refused leaves nothing but a notice.
bool recast(Session& session, const std::string& label, const std::function<void(Take&)>& change) {
  Take take = session.project.take();
  try {
    change(take);
  } catch (const InputError& error) {
    session.notifier.notice(label + ": " + error.what() + ".");
    return false;
  }
  replace_take(session, std::move(take), label);
  return true;
}

Vec3 unused_colour(const Session& session) {
  std::vector<Vec3> used(session.project.cast_size());
  for (int actor = 0; actor < session.project.cast_size(); ++actor) used[actor] = badge_of(session, actor);
  const auto is_used = [&used](const Vec3& colour) {
    return std::ranges::any_of(used, [&colour](const Vec3& other) { return other.isApprox(colour, 0.01F); });
  };
  int place = 1;
  while (place < kMostActors && is_used(stock_colour(place))) ++place;
  return stock_colour(place);
}

/// One that is easily typed in a sentence.
std::string unused_name(const Session& session, const std::string& also_used = {}) {
  constexpr std::array kFirstNames = {"Anna", "Ben", "Cleo", "Dan", "Eva", "Finn", "Gina", "Hugo"};
  for (std::size_t i = 0;; ++i) {
    std::string name = i < kFirstNames.size() ? kFirstNames[i] : "Extra " + std::to_string(i);
    if (name != also_used && !is_name_taken(session, name)) return name;
  }
}

}  // namespace

std::string name_of(const Session& session, int actor) {
  return actor_name(session.project.take().scene, session.project.slot_of(actor));
}

const std::vector<Segment>& segments_of(const Session& session, int actor) {
  static const std::vector<Segment> none;
  return session.project.take().frames() > 0 ? segments_of(session.project.take(), session.project.slot_of(actor))
                                             : none;
}

Vec3 badge_of(const Session& session, int actor) {
  return billing_of(session.project.take().scene, session.project.slot_of(actor)).colour.value_or(stock_colour(actor));
}

std::vector<Pose> poses_of(const Session& session) {
  std::vector<Pose> poses(session.project.cast_size());
  for (int actor = 0; actor < session.project.cast_size(); ++actor) poses[actor] = session.transport.pose(actor);
  return poses;
}

std::vector<Pose> fixed_poses(const Session& session) {
  std::vector<Pose> poses = poses_of(session);
  if (session.transport.recording() || session.project.take().frames() == 0) return poses;
  for (int actor = 0; actor < session.project.cast_size(); ++actor)
    poses[actor] = motion_of(session.project.take(), session.project.slot_of(actor)).poses.front();
  return poses;
}

std::vector<Prop> things_of(const Session& session) {
  std::vector<Prop> things = room_of(session);
  for (int actor = 0; actor < session.project.cast_size(); ++actor) {
    if (actor != session.project.actor())
      things.push_back(as_person(name_of(session, actor), session.transport.pose(actor)).prop);
  }
  return things;
}

void add_actor(Session& session) {
  session.transport.pause();
  const int directed = session.project.actor();
  const Vec2 near = on_floor(fixed_poses(session)[directed].root);
  Role role{{unused_name(session), unused_colour(session)}};
  role.start.position = free_spot(session, default_prop(PropType::Person), fixed_poses(session)[directed]);
  role.start.heading = heading_of(Vec2(near - role.start.position));
  session.selection.select_actor(0);  // Undo needs an order of the cast that holds both before and after.
  const bool added = recast(session, "Add actor", [&](Take& take) {
    if (take.scene.billing.name.empty()) {
      rename_actor(take, 0, role.billing.name);
      role.billing.name = unused_name(session, role.billing.name);
    }
    add_actor(take, role);
  });
  session.selection.select_actor(added ? session.project.cast_size() - 1 : directed);
}

void remove_actor(Session& session) {
  const int actor = session.project.actor();
  session.selection.select_actor(0);
  recast(session, "Remove actor", [&](Take& take) {
    // A default colour goes by the place in the cast, which is about to change.
    for (int other = actor + 1; other < session.project.cast_size(); ++other)
      take.scene.others[other - 1].billing.colour = badge_of(session, other);
    remove_actor(take, actor);
  });
  session.selection.select_actor(std::min(actor, session.project.cast_size() - 1));
}

void rename_actor(Session& session, const std::string& name) {
  if (name != session.project.take().scene.billing.name)
    recast(session, "Rename actor", [&name](Take& take) { rename_actor(take, 0, name); });
}

void set_colour(Session& session, const Vec3& colour) {
  Billing billing = session.project.take().scene.billing;
  billing.colour = colour;
  set_billing(session, std::move(billing), "Change colour");
}

void set_character(Session& session, const std::string& file) {
  Billing billing = session.project.take().scene.billing;
  billing.character = file;
  set_billing(session, std::move(billing), "Change character");
}

void set_holding(Session& session, const std::string& prop) {
  if (prop == session.project.take().scene.start.holding) return;
  session.editor.change_take("Change what is held", [&prop](Take& take) {
    for (Role& other : take.scene.others) {
      if (other.start.holding == prop) other.start.holding.clear();
    }
    take.scene.start.holding = prop;
  });
}

}  // namespace understudy
