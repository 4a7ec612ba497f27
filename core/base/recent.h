#pragma once

#include <algorithm>
#include <deque>
#include <mutex>

namespace understudy {

/// The last few results of a slow function that always gives the same for the same key. Threads may share it.
template <typename Key, typename Value>
class Recent {
 public:
  template <typename Make>
  [[nodiscard]] Value recall(const Key& key, const Make& make) {
    constexpr std::size_t kMostKept = 48;
    std::unique_lock lock(mutex_);
    if (const auto found = std::ranges::find(kept_, key, &Kept::first); found != kept_.end()) return found->second;
    lock.unlock();
    Value value = make();
    lock.lock();
    if (kept_.size() == kMostKept) kept_.pop_front();
    kept_.emplace_back(key, value);
    return value;
  }

 private:
  using Kept = std::pair<Key, Value>;

  std::mutex mutex_;
  std::deque<Kept> kept_;
};

}  // namespace understudy
