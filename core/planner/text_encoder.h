#pragma once

#include <string_view>
#include <vector>

#include "core/language/vocabulary.h"
#include "core/planner/planner.h"
#include "core/planner/timing.h"

namespace understudy {

inline constexpr int kBodySlots = 112;
inline constexpr int kGestureSlots = 48;
inline constexpr int kMotifWidth = 48;
inline constexpr int kPromptWidth = 2 * kSentenceWidth + kBodySlots + kGestureSlots + kMotifWidth + kTimingWidth;

/// Of unit length.
[[nodiscard]] Row motif_of(const EncodedPrompt& prompt);

/// A sentence's embedding, and what small trained readers make of it: the chance of each basic action and gesture, and
/// a motif of what the motion will be like. The denoiser is conditioned on all three. train/planner/model/text.py is
/// the twin.
class TextEncoder {
 public:
  /// The vocabulary must outlive this.
  TextEncoder(const Weights& planner, const Vocabulary& vocabulary);

  [[nodiscard]] EncodedPrompt encode(std::string_view text, Precision precision) const;
  /// From SentenceModel::embed. Also gives the chance that the sentence is about no motion.
  [[nodiscard]] EncodedPrompt read(const Row& embedding, float* nonsense = nullptr) const;

 private:
  const Vocabulary& vocabulary_;
  Linear reader_up_;
  Linear reader_down_;
  Linear motif_up_;
  Linear motif_down_;
  std::vector<float> seconds_;  ///< For each action, then each gesture; 0 if it has no end of its own.
};

}  // namespace understudy
