#pragma once

#include "core/refine/kept.h"
#include "core/refine/rehearsal.h"

namespace understudy {

inline constexpr int kUsualLeadIn = 27;  ///< Frames.
inline constexpr int kShortestLeadIn = 12;

/// Leads the end of a new take into a frame of an old one, so that the old one's later frames can follow with no pop.
struct Join {
  struct Result {
    std::vector<Moment> moments;  ///< They replace as many at the end of the new take. The last has the old pose.
    FloorMove move;               ///< Of the old frames.
  };

  const Rehearsal* rehearsal = nullptr;
  const Take* take = nullptr;
  int spare = 0;  ///< How many of its last frames may change; at least kShortestLeadIn.
  const Take* old = nullptr;
  int frame = 0;          ///< Of the old take.
  bool in_place = false;  ///< The old frames may not be moved.

  /// Whether the new take ends about where the old frame is, as it must to be joined in place.
  [[nodiscard]] bool is_near() const;
  /// About the move that run() will give if the frames are free to move.
  [[nodiscard]] FloorMove likely_move() const;
  /// Nothing if the simulated body cannot get there. Adds the frames that it simulates to `simulated`.
  [[nodiscard]] std::optional<Result> run(int& simulated) const;
};

}  // namespace understudy
