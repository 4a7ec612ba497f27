#include "core/tracker/policy.h"

#include "core/nn/weights.h"

namespace understudy {
namespace {

Eigen::MatrixXf read_matrix(const Weights& weights, const std::string& name, int rows, int columns) {
  const std::vector<float> values = weights.values(name, {rows, columns});
  return Eigen::Map<const Eigen::MatrixXf>(values.data(), columns, rows).transpose();
}

Eigen::VectorXf read_vector(const Weights& weights, const std::string& name, int size) {
  const std::vector<float> values = weights.values(name, {size});
  return Eigen::Map<const Eigen::VectorXf>(values.data(), size);
}

/// Makes a layer's two halves the silu of their sum, plus and minus the silu of their difference.
void activate(Eigen::VectorXf& even, Eigen::VectorXf& odd) {
  Eigen::VectorXf both(2 * even.size());
  both << even + odd, even - odd;
  chosen_instructions().rows.silu(both.data(), static_cast<int>(both.size()), both.data());
  even = both.head(even.size()) + both.tail(even.size());
  odd = both.head(even.size()) - both.tail(even.size());
}

}  // namespace

Policy load_policy(const std::filesystem::path& path) {
  const Weights weights = Weights::load(path);
  Policy policy{read_vector(weights, "mean", kObservations), read_vector(weights, "scale", kObservations), {}};
  int even = kEvenObservations;
  int odd = kOddObservations;
  for (int i = 0; weights.has("actor.even." + std::to_string(i) + ".weight"); ++i) {
    const std::string layer = std::to_string(i);
    const bool last = !weights.has("actor.even." + std::to_string(i + 1) + ".weight");
    const std::vector<int>& shape = weights.shape("actor.even." + layer + ".weight");
    const int even_out = last || shape.empty() ? kEvenActions : shape.front();
    const int odd_out = last ? kOddActions : even_out;
    policy.layers.emplace_back(read_matrix(weights, "actor.even." + layer + ".weight", even_out, even),
                               read_vector(weights, "actor.even." + layer + ".bias", even_out),
                               read_matrix(weights, "actor.odd." + layer + ".weight", odd_out, odd));
    if (!last && even_out % 4 != 0) weights.reject("a layer of its tracker has an odd size");
    even = even_out;
    odd = odd_out;
  }
  if (policy.layers.empty()) weights.reject("it holds no tracker");
  return policy;
}

Eigen::MatrixXf act(const Policy& policy, const Eigen::MatrixXf& observations) {
  Eigen::MatrixXf actions(kActions, observations.cols());
  for (Eigen::Index column = 0; column < observations.cols(); ++column) {
    const Observation input = (observations.col(column) - policy.mean)
                                  .cwiseProduct(policy.scale)
                                  .cwiseMin(kObservationClip)
                                  .cwiseMax(-kObservationClip);
    Eigen::VectorXf even = input.head<kEvenObservations>();
    Eigen::VectorXf odd = input.tail<kOddObservations>();
    for (const Policy::Layer& layer : policy.layers) {
      if (&layer != policy.layers.data()) activate(even, odd);
      even = layer.even(even) + layer.bias;
      odd = layer.odd(odd);
    }
    actions.col(column) << even, odd;
  }
  return actions;
}

}  // namespace understudy
