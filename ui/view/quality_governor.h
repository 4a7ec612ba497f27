#pragma once

#include "render/renderer.h"

namespace understudy {

/// Picks the finest quality that keeps up with 30 frames a second.
class QualityGovernor {
 public:
  explicit QualityGovernor(Quality start) : quality_(start) {}

  [[nodiscard]] Quality quality() const { return quality_; }
  /// Tells it how long a frame took to draw at quality().
  void measure(double seconds);

 private:
  Quality quality_;
  int slow_ = 0;       ///< Slow frames lately, less the others.
  int quick_ = 0;      ///< Quick frames in a row.
  int patience_ = 45;  ///< How many of those earn a finer quality. It grows with each step down.
};

}  // namespace understudy
