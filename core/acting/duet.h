#pragma once

#include <optional>

#include "core/planner/duets.h"
#include "core/planner/planner.h"

namespace understudy {

/// An action for two, rehearsed.
struct Duet : KnownDuet {
  std::array<Motion, 2> parts;  ///< At kPlanFps. Each is at the origin, facing +Z, as the hands meet.
};

/// One performance of the duet of that name, as the seed chooses; nothing if none has been learned.
[[nodiscard]] std::optional<Duet> rehearse_duet(const Planner& planner, std::string_view name, std::uint64_t seed);

/// Mirrors a part if it is done with the other hand.
void change_hand(Duet& duet, int part, Joint wrist);

/// `speed` times as fast.
void retime(Duet& duet, float speed);

/// Goes to and fro over the frames in which the hands touch, until they have done so for about this long.
void prolong(Duet& duet, float seconds);

/// A part that ends as it begins, in place, with the origin and +Z as its mean place and heading.
[[nodiscard]] Motion as_lap(const Motion& part);

}  // namespace understudy
