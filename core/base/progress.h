#pragma once

#include <functional>

#include "core/base/error.h"

namespace understudy {

/// Told the finished share of a long job, 0 to 1. Returns false to cancel. May be empty.
using Progress = std::function<bool(float)>;

/// Throws Cancelled if the listener asks to stop.
inline void report_progress(const Progress& progress, float share) {
  if (progress && !progress(share)) throw Cancelled();
}

}  // namespace understudy
