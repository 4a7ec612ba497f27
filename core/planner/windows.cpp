#include "core/planner/windows.h"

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

}  // namespace

void Windows::predict(int window, const Matrix& latent, float sigma, Matrix& track, Denoiser::Trace* trace) const {
  const Matrix predicted = (*denoiser)(given[window], latent.middleRows(window * hop / 2, kLatentFrames), sigma, trace);
  auto rows = track.middleRows(window * hop, kWindowFrames);
  rows += own_shares(window, hop).asDiagonal() * (predicted - rows);
}

Matrix Windows::operator()(const Matrix& latent, float sigma, Trace* trace) const {
  if (trace != nullptr) trace->resize(given.size());
  Matrix track = Matrix::Zero(kPrefixFrames + frames(), kFeatureCount);
  for (int window = 0; window < count(); ++window) {
    predict(window, latent, sigma, track, trace != nullptr ? &(*trace)[window] : nullptr);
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
