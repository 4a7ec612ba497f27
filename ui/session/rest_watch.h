#pragma once

#include "core/take/take.h"

namespace understudy {

/// Tells when a recording has shown all that was ordered, and the room has come to rest.
class RestWatch {
 public:
  /// A recording in which nothing is ordered goes on until it is stopped.
  explicit RestWatch(bool ordered = false) : ordered_(ordered) {}

  /// Call it after each recorded frame. `busy` says that an actor has something to do.
  [[nodiscard]] bool is_over(const Take& take, bool busy);

 private:
  bool ordered_;
  int idle_frames_ = 0;
};

}  // namespace understudy
