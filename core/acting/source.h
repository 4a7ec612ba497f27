#pragma once

#include "core/acting/performance.h"

namespace understudy {

inline constexpr std::size_t kGeneralWording = 3;  ///< Performances from which a wording names no particular one.

/// One performance of an action, on the side that was asked for and before any other edit.
struct Source {
  std::string title;
  Motion motion;  ///< At kPlanFps.
  ActionKind kind = ActionKind::Once;
  ActionPart part = ActionPart::Body;
  bool seated = false;
  bool proven = false;
  float wire = 0;
  bool side_met = true;  ///< It has a side, if one was asked for.
};

/// The planner's rehearsal of one of the asked actions, or the taught clip. Throws InputError if that cannot be read.
[[nodiscard]] Source source_for(const Asked& asked, const Resources& resources, const Casting& casting);

/// One action of the vocabulary, as it was learned.
[[nodiscard]] Source rehearsed(int index, const Resources& resources, std::uint64_t seed);

/// What a wording of the vocabulary asks for, plainly.
[[nodiscard]] Asked asked_as(std::string_view wording, const Resources& resources);

}  // namespace understudy
