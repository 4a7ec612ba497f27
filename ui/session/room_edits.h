#pragma once

#include "ui/session/session.h"

namespace understudy {

inline constexpr float kLargestProp = 50;  ///< Metres along any side.

[[nodiscard]] inline float smallest_side(const Prop& prop) { return prop.type >= PropType::Wall ? 0.01F : 0.05F; }

/// The props as they are described at the end of the current take.
[[nodiscard]] std::vector<Prop> room_of(const Session& session);

/// A prop's description. While recording, it has the place that it has reached, if it is free and upright.
[[nodiscard]] std::optional<Prop> prop_now(const Session& session, const std::string& name);

/// By a prop or an actor, in any letter case.
[[nodiscard]] bool is_name_taken(const Session& session, const std::string& name);

/// The nearest place to a pose that leaves room to walk round a prop. It tries beside it first, where nothing is
/// hidden.
[[nodiscard]] Vec2 free_spot(const Session& session, const Prop& prop, const Pose& pose);

/// Sets one side of a prop, within the limits. Round props stay round.
void resize_prop(Prop& prop, int axis, float size);

// Edits that can be undone. While recording they happen at that moment; otherwise they hold for the whole take.

/// Puts a prop on a free spot near the actor, gives it a name of its own, and selects it. An item goes on a table if
/// there is one, and a door into the selected wall.
void add_prop(Session& session, Prop prop);
/// The same where the prop says that it is. Leaves a notice and returns false if an actor is there. A door that stands
/// in a wall opens a doorway in it.
bool place_prop(Session& session, Prop prop);
/// Replaces the prop called `name`. Leaves a notice and returns false if the new name is empty or taken, or if the
/// prop would come to stand in the actor.
bool change_prop(Session& session, const std::string& name, const Prop& prop, int gesture = 0);
void delete_prop(Session& session, const std::string& name);

}  // namespace understudy
