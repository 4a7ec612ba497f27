#pragma once

#include <vector>

#include "core/planner/denoiser.h"

namespace understudy {

/// Overlapping windows that read one long latent, and whose predictions are cross-faded into one track: the first
/// window's prefix, then every planned frame. A live plan is the case of one window.
struct Windows {
  using Trace = std::vector<Denoiser::Trace>;

  const Denoiser* denoiser = nullptr;
  std::vector<Denoiser::Conditioning> given;  ///< For each window.
  int hop = kPlanFrames;                      ///< Frames from each window to the next; even, and at most kPlanFrames.

  [[nodiscard]] int count() const { return static_cast<int>(given.size()); }
  /// Planned frames in all.
  [[nodiscard]] int frames() const { return (count() - 1) * hop + kPlanFrames; }

  /// Fades one window's prediction in over what the windows before it have put in `track`.
  void predict(int window, const Matrix& latent, float sigma, Matrix& track, Denoiser::Trace* trace = nullptr) const;

  /// The track behind a latent that carries noise of deviation `sigma`.
  [[nodiscard]] Matrix operator()(const Matrix& latent, float sigma, Trace* trace = nullptr) const;

  /// From a loss's gradient with respect to the track to its gradient with respect to the latent.
  [[nodiscard]] Matrix backward(const Trace& trace, Matrix gradient) const;
};

}  // namespace understudy
