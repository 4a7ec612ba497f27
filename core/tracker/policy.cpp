#include "core/tracker/policy.h"

#include "core/nn/processor.h"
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

/// A live body has one observation, and for that the processor's widest vectors give Eigen's own result sooner.
Eigen::MatrixXf through_layer(const Eigen::MatrixXf& weights, const Eigen::MatrixXf& inputs) {
  if (inputs.cols() != 1 || weights.rows() % kColumnRows != 0) return weights * inputs;
  Eigen::MatrixXf out(weights.rows(), 1);
  chosen_instructions().products.columns(weights.data(), weights.rows(), weights.cols(), inputs.data(), out.data());
  return out;
}

Eigen::ArrayXXf silu(const Eigen::ArrayXXf& x) { return x / (1 + (-x).exp()); }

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
    policy.layers.push_back({read_matrix(weights, "actor.even." + layer + ".weight", even_out, even),
                             read_vector(weights, "actor.even." + layer + ".bias", even_out),
                             read_matrix(weights, "actor.odd." + layer + ".weight", odd_out, odd)});
    even = even_out;
    odd = odd_out;
  }
  if (policy.layers.empty()) weights.reject("it holds no tracker");
  return policy;
}

Eigen::MatrixXf act(const Policy& policy, const Eigen::MatrixXf& observations) {
  const Eigen::MatrixXf input = ((observations.colwise() - policy.mean).array().colwise() * policy.scale.array())
                                    .min(kObservationClip)
                                    .max(-kObservationClip);
  Eigen::MatrixXf even = input.topRows(kEvenObservations);
  Eigen::MatrixXf odd = input.bottomRows(kOddObservations);
  for (const Policy::Layer& layer : policy.layers) {
    even = through_layer(layer.even, even);
    even.colwise() += layer.bias;
    odd = through_layer(layer.odd, odd);
    if (&layer == &policy.layers.back()) break;
    const Eigen::ArrayXXf sum = silu(even + odd);
    const Eigen::ArrayXXf difference = silu(even - odd);
    even = sum + difference;
    odd = sum - difference;
  }
  Eigen::MatrixXf actions(kActions, observations.cols());
  actions << even, odd;
  return actions;
}

}  // namespace understudy
