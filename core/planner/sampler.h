#pragma once

#include <cstdint>
#include <vector>

#include "core/planner/denoiser.h"

namespace understudy {

/// The noise levels of a sampler with this many steps, falling.
[[nodiscard]] std::vector<float> noise_levels(int steps);

/// A latent of unit Gaussian noise.
[[nodiscard]] Matrix draw_noise(std::uint64_t seed);

/// One deterministic DDIM step, up or down: the latent at level `to`, given the window predicted at level `from`.
[[nodiscard]] Matrix ddim_step(const Matrix& latent, const Matrix& window, float from, float to);

/// The window that DDIM makes of unit noise. With `traces`, keeps what `sample_backward` needs.
[[nodiscard]] Matrix sample_window(const Denoiser& denoiser, const Denoiser::Conditioning& given, const Matrix& noise,
                                   int steps, std::vector<Denoiser::Trace>* traces = nullptr);

/// From a loss's gradient with respect to the sampled window to its gradient with respect to the noise.
[[nodiscard]] Matrix sample_backward(const Denoiser& denoiser, const std::vector<Denoiser::Trace>& traces,
                                     const Matrix& gradient);

/// DDIM run upward: noise from which sampling gives back about this window.
[[nodiscard]] Matrix invert_window(const Denoiser& denoiser, const Denoiser::Conditioning& given, const Matrix& window,
                                   int steps);

}  // namespace understudy
