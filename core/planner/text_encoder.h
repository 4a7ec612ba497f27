#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "core/nn/layers.h"
#include "core/planner/planner.h"
#include "core/planner/timing.h"
#include "core/planner/tokenizer.h"

namespace understudy {

inline constexpr int kSentenceWidth = 384;
inline constexpr int kBodySlots = 112;
inline constexpr int kGestureSlots = 48;
inline constexpr int kMotifWidth = 48;
inline constexpr int kPromptWidth = 2 * kSentenceWidth + kBodySlots + kGestureSlots + kMotifWidth + kTimingWidth;

/// all-MiniLM-L6-v2, and small trained readers that give the chance of each whole-body action and gesture, and a motif:
/// what the motion will be like. The denoiser is conditioned on all three. train/planner/text.py is the twin.
class TextEncoder {
 public:
  TextEncoder(const Weights& text, const Weights& planner);

  /// The sum and the difference of the embeddings of a sentence and of its left-right mirror, each of length one or
  /// zero. A plain embedding barely tells left from right.
  [[nodiscard]] Row embed(std::span<const int> ids) const;

  [[nodiscard]] EncodedPrompt encode(std::string_view text) const;

 private:
  struct Norm {
    Norm(const Weights& weights, const std::string& name);
    [[nodiscard]] Matrix operator()(const Matrix& input) const;
    Row scale;
    Row shift;
  };
  struct Layer {
    Linear qkv;
    Linear mix;
    Norm mix_norm;
    Linear up;
    Linear down;
    Norm down_norm;
  };

  /// One embedding for each run of `length` ids.
  [[nodiscard]] Matrix run(std::span<const int> ids, int length) const;

  Weights weights_;
  Tokenizer tokenizer_;
  std::vector<float> places_;
  Norm norm_;
  std::vector<Layer> layers_;
  Linear reader_up_;
  Linear reader_down_;
  Linear motif_up_;
  Linear motif_down_;
  std::vector<float> seconds_;  ///< For each action, then each gesture; 0 if it has no end of its own.
};

}  // namespace understudy
