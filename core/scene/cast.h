#pragma once

#include <span>

#include "core/scene/scene.h"

namespace understudy {

inline constexpr std::string_view kUnnamedActor = "Actor";

[[nodiscard]] inline int cast_size(const Scene& scene) { return 1 + static_cast<int>(scene.others.size()); }

/// Every actor's role, the first's included.
[[nodiscard]] std::vector<Role> roles_of(const Scene& scene);
/// There must be at least one.
void set_roles(Scene& scene, std::vector<Role> roles);

[[nodiscard]] const Billing& billing_of(const Scene& scene, int actor);
/// Never empty.
[[nodiscard]] std::string actor_name(const Scene& scene, int actor);
/// In any letter case.
[[nodiscard]] std::optional<int> find_actor(const Scene& scene, std::string_view name);
/// Throws InputError, listing the cast, if there is none of that name.
[[nodiscard]] int actor_named(const Scene& scene, std::string_view name);

/// Makes this actor and the first change places in the cast. Doing it again undoes it.
void swap_with_first(Scene& scene, int actor);

/// An actor as others' tasks and sentences see it: a prop of type Person. `underside` is on the ground below it.
[[nodiscard]] PlacedProp as_person(const std::string& name, const Vec3& underside, float heading, float height);

/// Why these scripts could never end: a cue that none gives, or actors who wait for each other. Empty if they can.
/// The cues in `given` are past.
[[nodiscard]] std::string waiting_trouble(std::span<const Role> roles, std::span<const std::string> given = {});
[[nodiscard]] std::string waiting_trouble(const Scene& scene);

}  // namespace understudy
