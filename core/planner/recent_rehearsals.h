#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <functional>
#include <mutex>

#include "core/motion/motion.h"

namespace understudy {

/// The last few rehearsals. One is asked for again whenever a prompt is cast in another way, or another prompt names
/// the same action. Any number of threads may share it.
class RecentRehearsals {
 public:
  [[nodiscard]] Motion recall(int action, std::uint64_t seed, const std::function<Motion()>& rehearse) {
    constexpr std::size_t kMostKept = 48;
    const std::pair key(action, seed);
    std::unique_lock lock(mutex_);
    if (const auto found = std::ranges::find(kept_, key, &Kept::first); found != kept_.end()) return found->second;
    lock.unlock();
    Motion motion = rehearse();
    lock.lock();
    if (kept_.size() == kMostKept) kept_.pop_front();
    kept_.emplace_back(key, motion);
    return motion;
  }

 private:
  using Kept = std::pair<std::pair<int, std::uint64_t>, Motion>;

  std::mutex mutex_;
  std::deque<Kept> kept_;
};

}  // namespace understudy
