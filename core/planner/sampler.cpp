#include "core/planner/sampler.h"

#include <algorithm>

#include "core/base/random.h"

namespace understudy {
namespace {

constexpr float kHighestNoise = 30;  // In feature units, like the lowest.
constexpr float kLowestNoise = 1.2F;

}  // namespace

std::vector<float> noise_levels(int steps) {
  std::vector<float> levels{kHighestNoise};
  for (int step = 1; step < steps; ++step) {
    const float share = static_cast<float>(step) / static_cast<float>(steps - 1);
    levels.push_back(kHighestNoise * std::pow(kLowestNoise / kHighestNoise, share));
  }
  return levels;
}

Matrix draw_noise(std::uint64_t seed) {
  Random random(Random(seed).next());
  Matrix noise(kLatentFrames, kFeatureCount);
  std::generate_n(noise.data(), noise.size(), [&random] { return random.normal(); });
  return noise;
}

Matrix ddim_step(const Matrix& latent, const Matrix& window, float from, float to) {
  return to / from * latent + (1 - to / from) * latent_of(window);
}

Matrix sample_window(const Denoiser& denoiser, const Denoiser::Conditioning& given, const Matrix& noise, int steps,
                     std::vector<Denoiser::Trace>* traces) {
  const std::vector<float> levels = noise_levels(steps);
  if (traces != nullptr) traces->resize(levels.size());
  Matrix latent = levels[0] * noise;
  Matrix window;
  for (std::size_t step = 0; step < levels.size(); ++step) {
    if (step > 0) latent = ddim_step(latent, window, levels[step - 1], levels[step]);
    window = denoiser(given, latent, levels[step], traces != nullptr ? &(*traces)[step] : nullptr);
  }
  return window;
}

Matrix sample_backward(const Denoiser& denoiser, const std::vector<Denoiser::Trace>& traces, const Matrix& gradient) {
  const std::vector<float> levels = noise_levels(static_cast<int>(traces.size()));
  Matrix latent = denoiser.backward(traces.back(), gradient);
  for (std::size_t step = traces.size() - 1; step-- > 0;) {
    const float kept = levels[step + 1] / levels[step];
    latent = kept * latent + denoiser.backward(traces[step], latent_of_backward((1 - kept) * latent));
  }
  return levels[0] * latent;
}

Matrix invert_window(const Denoiser& denoiser, const Denoiser::Conditioning& given, const Matrix& window, int steps) {
  const std::vector<float> levels = noise_levels(steps);
  Matrix latent = latent_of(window);
  for (std::size_t step = levels.size() - 1; step > 0; --step) {
    latent = ddim_step(latent, denoiser(given, latent, levels[step]), levels[step], levels[step - 1]);
  }
  return latent / levels[0];
}

}  // namespace understudy
