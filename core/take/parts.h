#pragma once

#include <span>

#include "core/take/take.h"

namespace understudy {

// Actors are numbered from 0, in the order of the scene's cast.

[[nodiscard]] const Motion& motion_of(const Take& take, int actor);
[[nodiscard]] const std::vector<FrameFacts>& facts_of(const Take& take, int actor);
[[nodiscard]] const std::vector<Segment>& segments_of(const Take& take, int actor);

/// The numbers of all but the first.
[[nodiscard]] std::vector<int> rest_of_cast(const Take& take);

/// Makes this actor and the first change places, so that whatever works on a take's own members works on this one.
/// Doing it again undoes it.
void swap_with_first(Take& take, int actor);

/// The take with this actor alone in it, and all its props. What others held moves by itself.
[[nodiscard]] Take solo(Take take, int actor);

/// Gives these actors their parts of another take of the same cast, with the props that only they handle there. The
/// shorter of the two is made up with its last frame.
void restore_parts(Take& take, const Take& old, std::span<const int> actors);

/// Adds an actor, who stands at its start throughout. An actor who was alone and had no name gets one.
/// Throws InputError if the cast is full or the name is taken.
void add_actor(Take& take, const Role& role);
/// Steps that named it stay as they were. The last actor cannot be removed.
void remove_actor(Take& take, int actor);
/// Also in the steps and cameras that name it. Throws InputError if the name is empty or taken.
void rename_actor(Take& take, int actor, const std::string& name);

/// The others whose bodies touch this actor's between two frames, or who hold or move a prop that it does.
[[nodiscard]] std::vector<int> actors_touching(const Take& take, int actor, int first, int last);

}  // namespace understudy
