#include "ui/session/rest_watch.h"

#include <algorithm>

namespace understudy {
namespace {

bool ends_at_rest(const Take& take) {
  constexpr int kGlanceBack = 10;      // Frames.
  constexpr float kLeastStir = 0.02F;  // Metres in that time.
  const int now = take.frames() - 1;
  const int before = std::max(now - kGlanceBack, 0);
  const auto stirs = [&](const PropTrack& track) {
    return track.last == now &&
           (transform_at(track, now).position - transform_at(track, before).position).norm() > kLeastStir;
  };
  const auto moves = [&](const Motion& motion) {
    return (motion.poses[now].root - motion.poses[before].root).norm() >= kLeastStir;
  };
  return !moves(take.motion) && std::ranges::none_of(take.others, moves, &Part::motion) &&
         std::ranges::none_of(take.tracks, stirs);
}

}  // namespace

bool RestWatch::is_over(const Take& take, bool busy) {
  constexpr int kShortestTail = static_cast<int>(kTakeFps);
  constexpr int kLongestTail = 4 * kShortestTail;  // A hanging bag swings for much longer.
  ordered_ = ordered_ || busy;
  const bool down = take.facts.back().fallen ||
                    std::ranges::any_of(take.others, [](const Part& part) { return part.facts.back().fallen; });
  idle_frames_ = busy || down ? 0 : idle_frames_ + 1;
  return ordered_ && idle_frames_ >= kShortestTail && (idle_frames_ >= kLongestTail || ends_at_rest(take));
}

}  // namespace understudy
