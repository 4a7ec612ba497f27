#pragma once

#include "ui/session/session.h"

namespace understudy {

inline constexpr float kSmallestProp = 0.05F;  ///< Metres along any side.
inline constexpr float kLargestProp = 50;

/// The props as they are described at the end of the current take.
[[nodiscard]] std::vector<Prop> room_of(const Session& session);

/// A prop's description. While recording, it has the place that it has reached, if it is free and upright.
[[nodiscard]] std::optional<Prop> prop_now(const Session& session, const std::string& name);

/// Sets one side of a prop, within the limits. Round props stay round.
void resize_prop(Prop& prop, int axis, float size);

// Edits that can be undone. While recording they happen at that moment; otherwise they hold for the whole take.

/// Puts a prop on a free spot near the actor, gives it a name of its own, and selects it.
void add_prop(Session& session, Prop prop);
/// The same where the prop says that it is. Leaves a notice and returns false if the actor is there.
bool place_prop(Session& session, Prop prop);
/// Replaces the prop called `name`. Leaves a notice and returns false if the new name is empty or taken, or if the
/// prop would come to stand in the actor.
bool change_prop(Session& session, const std::string& name, const Prop& prop, int gesture = 0);
void delete_prop(Session& session, const std::string& name);

}  // namespace understudy
