#pragma once

#include <filesystem>
#include <vector>

#include "core/nn/vector_product.h"
#include "core/physics/anatomy.h"
#include "core/tracker/signals.h"

namespace understudy {

/// The tracker's network: a perceptron whose even and odd halves meet only inside the activation, so that a mirrored
/// observation gives exactly the mirrored action.
struct Policy {
  struct Layer {
    /// A hidden layer's halves each have a multiple of 4 outputs.
    Layer(const Eigen::MatrixXf& even_weights, Eigen::VectorXf even_bias, const Eigen::MatrixXf& odd_weights)
        : even(even_weights), bias(std::move(even_bias)), odd(odd_weights) {}

    VectorProduct even;
    Eigen::VectorXf bias;
    VectorProduct odd;
  };

  Observation mean;
  Observation scale;
  std::vector<Layer> layers;
  Anatomy anatomy = adult_anatomy();  ///< The body that it learned to move.
};

inline constexpr float kObservationClip = 6;  ///< Standard deviations.

/// Throws InputError if the file is missing or damaged.
[[nodiscard]] Policy load_policy(const std::filesystem::path& path);

/// The mean action for each column of observations.
[[nodiscard]] Eigen::MatrixXf act(const Policy& policy, const Eigen::MatrixXf& observations);

}  // namespace understudy
