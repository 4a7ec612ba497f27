#pragma once

#include "core/scene/cast.h"
#include "core/take/parts.h"
#include "ui/session/session.h"

namespace understudy {

// Actors are numbered in the order of the cast, whoever is directed.

[[nodiscard]] std::string name_of(const Session& session, int actor);
[[nodiscard]] const std::vector<Segment>& segments_of(const Session& session, int actor);
/// sRGB. It is what stands for the actor in lists, even if a character is drawn.
[[nodiscard]] Vec3 badge_of(const Session& session, int actor);
/// Everyone's at the playhead.
[[nodiscard]] std::vector<Pose> poses_of(const Session& session);
/// Everyone's pose that a prop must leave room for. At any other moment an actor can be made to go round it.
[[nodiscard]] std::vector<Pose> fixed_poses(const Session& session);
/// The props, and each actor but the directed one as a Person: all that a step may name.
[[nodiscard]] std::vector<Prop> things_of(const Session& session);

// Edits that can be undone. Those that cannot be made leave a notice.

/// Adds an actor on a free spot, facing the directed one, and directs it. It stands there throughout what is recorded.
void add_actor(Session& session);
// The rest are of the directed actor.
void remove_actor(Session& session);
void rename_actor(Session& session, const std::string& name);
void set_colour(Session& session, const Vec3& colour);
/// The path of a rigged humanoid, or nothing.
void set_character(Session& session, const std::string& file);
/// The prop that it starts with, or nothing. The take must have no frames.
void set_holding(Session& session, const std::string& prop);

}  // namespace understudy
