#include "ui/view/quality_governor.h"

#include <algorithm>

namespace understudy {

void QualityGovernor::measure(double seconds) {
  constexpr double kSlowSeconds = 0.026;  // The rest of the frame is the window's.
  constexpr double kQuickSeconds = 0.009;
  constexpr int kSlowFrames = 8;
  constexpr int kMostPatience = 1800;
  slow_ = std::clamp(slow_ + (seconds > kSlowSeconds ? 1 : -1), 0, kSlowFrames);
  quick_ = seconds < kQuickSeconds ? std::min(quick_ + 1, patience_) : 0;
  int step = 0;
  if (slow_ == kSlowFrames && quality_ != Quality::Lowest) step = -1;
  if (quick_ == patience_ && quality_ != Quality::High) step = 1;
  if (step == 0) return;
  if (step < 0) patience_ = std::min(3 * patience_, kMostPatience);
  quality_ = static_cast<Quality>(static_cast<int>(quality_) + step);
  slow_ = 0;
  quick_ = 0;
}

}  // namespace understudy
