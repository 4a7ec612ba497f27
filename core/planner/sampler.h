#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "core/planner/reward.h"
#include "core/planner/windows.h"

namespace understudy {

/// The noise levels of a sampler with this many steps, falling.
[[nodiscard]] std::vector<float> noise_levels(int steps);

/// A latent of unit Gaussian noise: that many planned frames of the seed's endless noise, from frame `first` on.
[[nodiscard]] Matrix draw_noise(std::uint64_t seed, int frames = kPlanFrames, long first = 0);

/// One deterministic DDIM step, up or down: the latent at level `to`, given the track predicted at level `from`.
[[nodiscard]] Matrix ddim_step(const Matrix& latent, const Matrix& track, float from, float to);

/// The track that DDIM makes of unit noise. With `traces`, keeps what `sample_backward` needs.
[[nodiscard]] Matrix sample_track(const Windows& windows, const Matrix& noise, int steps,
                                  std::vector<Windows::Trace>* traces = nullptr);

/// From a loss's gradient with respect to the sampled track to its gradient with respect to the noise.
[[nodiscard]] Matrix sample_backward(const Windows& windows, const std::vector<Windows::Trace>& traces,
                                     const Matrix& gradient);

/// DDIM run upward: noise near `noise` from which sampling gives back about this track.
[[nodiscard]] Matrix invert_track(const Windows& windows, const Matrix& track, const Matrix& noise, int steps);

/// What steers a sampler besides its conditioning.
struct Steering {
  /// If set, the latent is moved, through the denoiser, to where its prediction costs less.
  const Reward* reward = nullptr;
  int guided_steps = 0;  ///< The reward acts on this many, counted from the last.
  /// If set, may change each step's prediction before DDIM goes on from it. Told how many steps are left after it.
  std::function<void(Matrix& track, int steps_left)> amend;
  int evaluations = 8;  ///< Of the denoiser and its gradient, in each guided step.
};

[[nodiscard]] Matrix sample_steered(const Windows& windows, const Matrix& noise, int steps, const Steering& steering);

}  // namespace understudy
