#include "core/refine/noise.h"

#include "core/nn/minimise.h"

namespace understudy {
namespace {

constexpr int kNoiseRun = 12;               // Rows of a latent: a second.
constexpr float kStrangenessCost = 0.002F;  // In the reward's units.
constexpr float kNoiseStride = 6;           // The longest step of the optimiser, for each window.

}  // namespace

// Each feature's run of frames is one draw of a vector. Scaled as here, the moments' errors add up to a chi-squared.
float noise_strangeness(const Matrix& noise, Matrix& gradient) {
  constexpr float kFreedom = kNoiseRun * (kNoiseRun + 3) / 2.F;
  const float allowed = kFreedom + 2 * std::sqrt(2 * kFreedom);
  const auto draws = static_cast<float>(noise.cols());
  gradient = Matrix::Zero(noise.rows(), noise.cols());
  float strangeness = 0;
  for (Eigen::Index row = 0; row + kNoiseRun <= noise.rows(); row += kNoiseRun) {
    const Matrix run = noise.middleRows(row, kNoiseRun);
    const Eigen::VectorXf mean = run.rowwise().mean();
    const Matrix spread = run.lazyProduct(run.transpose()) / draws - Matrix::Identity(kNoiseRun, kNoiseRun);
    const float excess = draws * (mean.squaredNorm() + spread.squaredNorm() / 2) - allowed;
    if (excess <= 0) continue;
    const float softened = std::sqrt(1 + excess * excess / kFreedom);
    strangeness += std::sqrt(kFreedom) * (softened - 1);
    const float slope = excess / (std::sqrt(kFreedom) * softened);
    gradient.middleRows(row, kNoiseRun) = 2 * slope * (Matrix(spread.lazyProduct(run)).colwise() + mean);
  }
  return strangeness;
}

Matrix optimise_noise(const Windows& windows, const Reward& reward, Matrix start, int steps, int iterations,
                      const Progress& progress) {
  int done = 0;
  std::vector<Windows::Trace> traces;
  const auto objective = [&](const Matrix& noise, Matrix& gradient) {
    report_progress(progress, static_cast<float>(done++) / static_cast<float>(iterations));
    Matrix pull;
    const float cost = reward.cost(sample_track(windows, noise, steps, &traces), pull);
    const float strangeness = noise_strangeness(noise, gradient);
    gradient = kStrangenessCost * gradient + sample_backward(windows, traces, pull);
    return cost + kStrangenessCost * strangeness;
  };
  return minimise(objective, std::move(start), iterations,
                  kNoiseStride * std::sqrt(static_cast<float>(windows.count())));
}

}  // namespace understudy
