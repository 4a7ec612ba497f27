#include "core/refine/on_time.h"

#include <algorithm>

namespace understudy {
namespace {

/// How many steps failed, and the seconds by which a segment's moment was missed.
std::pair<std::ptrdiff_t, float> lateness_of(const Take& take, std::size_t segment) {
  const std::ptrdiff_t failed = std::ranges::count(take.segments, Segment::Outcome::Failed, &Segment::outcome);
  if (segment >= take.segments.size()) return {failed, 0.F};
  const Segment& timed = take.segments[segment];
  if (!timed.moment || !timed.step.at) return {failed, 0.F};
  return {failed, std::abs(static_cast<float>(*timed.moment) / kTakeFps - *timed.step.at)};
}

}  // namespace

Redo::Result redo_on_time(const Redo& redo, const Take& take, Cut cut, std::size_t piece) {
  constexpr int kMostTries = 5;
  constexpr float kNearEnough = 0.11F;  // Seconds.
  constexpr float kOutOfReach = 1.5F;   // Seconds: what two tries miss by this much, no seed will meet.
  const auto segment =
      static_cast<std::size_t>(std::ranges::count(std::span(cut.pieces).first(piece), false, &Piece::idle));
  const std::ptrdiff_t failed_before = lateness_of(take, segment).first;
  const int seed = cut.pieces[piece].segment.step.seed.value_or(take.parameters.integer("planner.seed")) % kSeedsToDraw;
  Redo::Result best = redo.run(take, cut);
  for (int tried = 1; tried < kMostTries; ++tried) {
    const auto [failed, miss] = lateness_of(best.take, segment);
    if (failed <= failed_before && (miss < kNearEnough || (tried > 1 && miss > kOutOfReach))) break;
    cut.pieces[piece].segment.step.seed = seed + tried;
    if (piece > 0 && cut.pieces[piece - 1].again) cut.pieces[piece - 1].segment.step.seed = seed + tried;
    Redo::Result other = redo.run(take, cut);
    if (lateness_of(other.take, segment) < lateness_of(best.take, segment)) best = std::move(other);
  }
  return best;
}

}  // namespace understudy
