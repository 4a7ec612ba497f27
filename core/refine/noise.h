#pragma once

#include "core/base/progress.h"
#include "core/planner/sampler.h"

namespace understudy {

/// How unlike unit Gaussian noise a latent is, by the means and covariances of its runs of frames. Zero as long as
/// those are no stranger than chance makes them. Also writes the gradient.
float noise_strangeness(const Matrix& noise, Matrix& gradient);

/// Noise near `start` that the whole sampler turns into a track of lower cost, and that still looks like noise.
[[nodiscard]] Matrix optimise_noise(const Windows& windows, const Reward& reward, Matrix start, int steps,
                                    int iterations, const Progress& progress);

}  // namespace understudy
