#include "core/planner/sampler.h"

#include <algorithm>
#include <limits>

#include "core/base/random.h"
#include "core/nn/minimise.h"

namespace understudy {
namespace {

constexpr float kHighestNoise = 30;  // In feature units, like the lowest.
constexpr float kLowestNoise = 1.2F;
constexpr float kGuidanceStride = 6;  // Deviations of the step's noise that one move may cover, for each window.

/// Moves the latent, and gives its prediction.
Matrix guided_prediction(const Windows& windows, const Steering& steering, Matrix& latent, float sigma) {
  Matrix best;
  float least = std::numeric_limits<float>::infinity();
  const auto objective = [&](const Matrix& point, Matrix& gradient) {
    Windows::Trace trace;
    const Matrix track = windows(point, sigma, &trace);
    const float cost = steering.reward->cost(track, gradient);
    gradient = windows.backward(trace, gradient);
    if (cost < least || best.size() == 0) {
      least = cost;
      best = track;
    }
    return cost;
  };
  const float stride = kGuidanceStride * sigma * std::sqrt(static_cast<float>(windows.count()));
  latent = minimise(objective, latent, steering.evaluations, stride);
  return best;
}

}  // namespace

std::vector<float> noise_levels(int steps) {
  std::vector<float> levels{kHighestNoise};
  for (int step = 1; step < steps; ++step) {
    const float share = static_cast<float>(step) / static_cast<float>(steps - 1);
    levels.push_back(kHighestNoise * std::pow(kLowestNoise / kHighestNoise, share));
  }
  return levels;
}

Matrix draw_noise(std::uint64_t seed, int frames, long first) {
  Matrix noise(frames / 2, kFeatureCount);
  for (long row = 0; row < noise.rows(); ++row) {
    Random random(Random(Random(seed).next() + first / 2 + row).next());
    std::generate_n(noise.row(row).data(), noise.cols(), [&random] { return random.normal(); });
  }
  return noise;
}

Matrix ddim_step(const Matrix& latent, const Matrix& track, float from, float to) {
  return to / from * latent + (1 - to / from) * latent_of(track);
}

Matrix sample_track(const Windows& windows, const Matrix& noise, int steps, std::vector<Windows::Trace>* traces) {
  const std::vector<float> levels = noise_levels(steps);
  if (traces != nullptr) traces->resize(levels.size());
  Matrix latent = levels[0] * noise;
  Matrix track;
  for (std::size_t step = 0; step < levels.size(); ++step) {
    if (step > 0) latent = ddim_step(latent, track, levels[step - 1], levels[step]);
    track = windows(latent, levels[step], traces != nullptr ? &(*traces)[step] : nullptr);
  }
  return track;
}

Matrix sample_backward(const Windows& windows, const std::vector<Windows::Trace>& traces, const Matrix& gradient) {
  const std::vector<float> levels = noise_levels(static_cast<int>(traces.size()));
  Matrix latent = windows.backward(traces.back(), gradient);
  for (std::size_t step = traces.size() - 1; step-- > 0;) {
    const float kept = levels[step + 1] / levels[step];
    latent = kept * latent + windows.backward(traces[step], latent_of_backward((1 - kept) * latent));
  }
  return levels[0] * latent;
}

Matrix invert_track(const Windows& windows, const Matrix& track, const Matrix& noise, int steps) {
  constexpr int kCorrections = 2;
  const std::vector<float> levels = noise_levels(steps);
  Matrix latent = latent_of(track) + levels.back() * noise;
  // Some of the noise shows in the last prediction, so that much is taken back out.
  for (int pass = 0; pass < kCorrections; ++pass)
    latent += latent_of(track) - latent_of(windows(latent, levels.back()));
  for (std::size_t step = levels.size() - 1; step > 0; --step) {
    // Going down uses the prediction at the upper level, which is not known until the upper latent is.
    const float kept = levels[step] / levels[step - 1];
    Matrix upper = ddim_step(latent, track, levels[step], levels[step - 1]);
    for (int pass = 0; pass < kCorrections; ++pass) {
      upper += latent - (kept * upper + (1 - kept) * latent_of(windows(upper, levels[step - 1])));
    }
    latent = std::move(upper);
  }
  return latent / levels[0];
}

Matrix sample_steered(const Windows& windows, const Matrix& noise, int steps, const Steering& steering) {
  const std::vector<float> levels = noise_levels(steps);
  Matrix latent = levels[0] * noise;
  Matrix track;
  for (int step = 0; step < std::ssize(levels); ++step) {
    const int left = static_cast<int>(levels.size()) - 1 - step;
    if (step > 0) latent = ddim_step(latent, track, levels[step - 1], levels[step]);
    const bool guided = steering.reward != nullptr && left < steering.guided_steps;
    track = guided ? guided_prediction(windows, steering, latent, levels[step]) : windows(latent, levels[step]);
    if (steering.amend) steering.amend(track, left);
  }
  return track;
}

}  // namespace understudy
