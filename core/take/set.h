#pragma once

#include "core/take/take.h"

namespace understudy {

inline constexpr float kTouchingGap = 0.06F;  ///< Metres of body_gap(), below which the body touches a prop.
inline constexpr float kColliding = -0.03F;   ///< And below which it is inside it.

/// Metres between the body's surface and a prop's, roughly; negative inside. Far from the prop it is only large.
[[nodiscard]] float body_gap(const Pose& pose, const PlacedProp& placed);

/// Whether a prop is a ball that was thrown during the take, and so no part of its set.
[[nodiscard]] bool is_thrown(const Take& take, const Prop& prop);

[[nodiscard]] bool names_prop(const Step& step, const std::string& name);

/// Gives a prop or an actor a new name in all the cast's steps.
void rename_in_steps(Take& take, const std::string& from, const std::string& to);

/// Whether the body uses a track's prop between two frames: rests on it or leans on it if it is fixed, and moves it
/// if it is free.
[[nodiscard]] bool uses_prop(const Take& take, const PropTrack& track, int first, int last);

/// Puts `prop` in the set for the whole take, in place of the one called `name`. With no name it is added, and with no
/// prop the named one is removed. The segments that relied on the old one or run into the new one are marked upset.
void change_set(Take& take, const std::string& name, const std::optional<Prop>& prop);

}  // namespace understudy
