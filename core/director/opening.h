#pragma once

#include <deque>

#include "core/language/script.h"
#include "core/scene/scene.h"

namespace understudy {

/// The room and the cast as a sentence to the first actor finds them before a scene begins. It refers to `rooms`,
/// which it fills.
[[nodiscard]] Situation opening_situation(const Scene& scene, std::deque<std::vector<PlacedProp>>& rooms);

/// The same with the cast in these poses among these props.
[[nodiscard]] Situation situation_of(const Scene& scene, std::span<const Pose> cast,
                                     const std::vector<PlacedProp>& props, std::deque<std::vector<PlacedProp>>& rooms);

/// Each where it is put. One that an actor starts with has that actor as its holder.
[[nodiscard]] std::vector<PlacedProp> opening_props(const Scene& scene);

/// An actor in a pose, as others' sentences see it.
[[nodiscard]] PlacedProp as_person(const std::string& name, const Pose& pose);

}  // namespace understudy
