#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/nn/layers.h"
#include "core/planner/example.h"

namespace understudy {

/// Noise lives on the means of pairs of planned frames: a latent is [kLatentFrames, kFeatureCount].
inline constexpr int kLatentFrames = kPlanFrames / 2;

/// The latent of a window [kWindowFrames, kFeatureCount], or of a longer track that begins with a prefix.
[[nodiscard]] Matrix latent_of(const Matrix& window);
[[nodiscard]] Matrix latent_of_backward(const Matrix& gradient);

/// A transformer that predicts the clean window, prefix included. train/planner/model/network.py is its twin.
/// With the weights for bending it has two more layers: one reads the misses, and one corrects the blended example.
class Denoiser {
 public:
  /// The part of the work that is the same at every step of sampling.
  struct Conditioning {
    Matrix tokens;
    Matrix swings;     ///< Added to the planned tokens of the pass with the prompt. Empty with no prompt.
    Matrix summaries;  ///< A row with the prompt, then one without it if there is guidance.
    float guidance = 1;
    /// Of the transformer's layers; what reads and writes features is always in full precision.
    Precision precision = Precision::Full;
    Matrix example{};  ///< What the prediction is blended toward. Empty with no example.
    Matrix mask{};     ///< For each of its numbers.
  };

  /// What `backward` needs of a call.
  struct Trace {
    struct Layer {
      Matrix input;
      Matrix qkv;
      Matrix middle;
      Matrix hidden;
    };
    std::vector<Layer> layers;
    Matrix styles;
    Matrix last;
    float input_gain = 1;
    float guidance = 1;
    Matrix mask{};
  };

  explicit Denoiser(const Weights& weights);

  /// `prefix` is kPrefixFrames rows without contacts, and `targets` is from encode_targets. `prompt` may be empty.
  /// Guidance above 1 moves the prediction away from what it would be without the prompt; the targets stay in both.
  /// `misses` is from encode_misses, and is read only with the weights for bending.
  [[nodiscard]] Conditioning condition(const Matrix& prefix, const Matrix& targets, std::span<const float> prompt,
                                       float guidance, const Example& example = {}, const Matrix& misses = {}) const;

  /// The window behind a latent that carries noise of deviation `sigma`.
  [[nodiscard]] Matrix operator()(const Conditioning& given, const Matrix& latent, float sigma,
                                  Trace* trace = nullptr) const;

  /// The same for several windows of one precision, each exactly as it would be alone. They share one reading of the
  /// weights, which is what takes the time. Only a single window can be traced.
  [[nodiscard]] std::vector<Matrix> operator()(std::span<const Conditioning> given, std::span<const Matrix> latents,
                                               float sigma, Trace* trace = nullptr) const;

  /// From a loss's gradient with respect to the window to its gradient with respect to the latent.
  [[nodiscard]] Matrix backward(const Trace& trace, const Matrix& gradient) const;

 private:
  struct Block {
    Linear qkv;
    Linear mix;
    Linear up;
    Linear down;
  };

  /// The window that one conditioning's passes through the blocks stand for.
  [[nodiscard]] Matrix window_of(const Conditioning& given, const Matrix& passes) const;

  Linear prefix_;
  Linear latent_;
  Linear target_;
  Linear prompt_;
  Linear goals_;
  Linear noise_;
  Linear context_;
  Linear style_;
  Linear out_;
  Linear swing_;
  Linear example_;
  std::optional<Linear> miss_;
  std::optional<Linear> correction_;
  Matrix places_;
  Matrix basis_;
  std::vector<Block> blocks_;
};

}  // namespace understudy
