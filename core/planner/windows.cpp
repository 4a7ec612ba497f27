#include "core/planner/windows.h"

#include <algorithm>

namespace understudy {
namespace {

/// How much of each of a window's rows is its own. It takes over early, since a plan is surest near its start.
Eigen::VectorXf own_shares(int window, int hop) {
  constexpr int kLongestFade = 16;  // Rows.
  const auto fade = static_cast<float>(std::min(kLongestFade, kWindowFrames - hop));
  Eigen::VectorXf shares = Eigen::VectorXf::Ones(kWindowFrames);
  for (int row = 0; window > 0 && row < kWindowFrames; ++row) shares[row] = smoothstep(static_cast<float>(row) / fade);
  return shares;
}

void fade_into(Matrix& track, const Matrix& predicted, int window, int hop) {
  auto rows = track.middleRows(window * hop, kWindowFrames);
  rows += own_shares(window, hop).asDiagonal() * (predicted - rows);
}

}  // namespace

void Windows::predict(int window, const Matrix& latent, float sigma, Matrix& track, Denoiser::Trace* trace) const {
  fade_into(track, (*denoiser)(given[window], latent.middleRows(window * hop / 2, kLatentFrames), sigma, trace), window,
            hop);
}

Matrix Windows::operator()(const Matrix& latent, float sigma, Trace* trace) const {
  constexpr int kLargestBatch = 6;  // Windows. The rows of more would not stay in the cache.
  if (trace != nullptr) trace->resize(given.size());
  const auto alike = [this](const Denoiser::Conditioning& one) { return one.precision == given.front().precision; };
  const int batch = trace == nullptr && std::ranges::all_of(given, alike) ? kLargestBatch : 1;
  Matrix track = Matrix::Zero(kPrefixFrames + frames(), kFeatureCount);
  for (int first = 0; first < count(); first += batch) {
    std::vector<Matrix> latents;
    for (int window = first; window < std::min(first + batch, count()); ++window)
      latents.emplace_back(latent.middleRows(window * hop / 2, kLatentFrames));
    int window = first;
    for (const Matrix& predicted : (*denoiser)(std::span(given).subspan(first, latents.size()), latents, sigma,
                                               trace != nullptr ? &(*trace)[first] : nullptr))
      fade_into(track, predicted, window++, hop);
  }
  return track;
}

Matrix Windows::backward(const Trace& trace, Matrix gradient) const {
  Matrix latent = Matrix::Zero(frames() / 2, kFeatureCount);
  for (int window = count() - 1; window >= 0; --window) {
    auto rows = gradient.middleRows(window * hop, kWindowFrames);
    const Matrix own = own_shares(window, hop).asDiagonal() * rows;
    rows -= own;
    latent.middleRows(window * hop / 2, kLatentFrames) += denoiser->backward(trace[window], own);
  }
  return latent;
}

}  // namespace understudy
