#include "core/planner/text_encoder.h"

#include <algorithm>

#include "core/base/words.h"

namespace understudy {
namespace {

constexpr int kReaderWidth = 384;
constexpr int kReaderOutputs = kBodySlots + kGestureSlots + 2;  // The last two: sense and nonsense.
constexpr float kEmbeddingGain = 0.6F;
constexpr float kTagGain = 1.5F;
constexpr float kMotifGain = 1.5F;
constexpr float kSharpening = 3;   // Training showed the denoiser one action at a time.
constexpr float kDoubtful = 0.5F;  // The chance of nonsense at which the user is told.
constexpr float kHopeless = 0.9F;  // And at which the actor stands rather than guess.
constexpr std::string_view kFallbackPrompt = "stand still";

/// Slot 0 is "none of these", which the denoiser reads as zero.
Row action_tags(const Row& logits) {
  Row tags = kTagGain * softmax(kSharpening * logits);
  tags[0] = 0;
  return tags;
}

}  // namespace

Row motif_of(const EncodedPrompt& prompt) {
  return Row::Map(&prompt.embedding.at(kPromptWidth - kTimingWidth - kMotifWidth), kMotifWidth) / kMotifGain;
}

TextEncoder::TextEncoder(const Weights& planner, const Vocabulary& vocabulary)
    : vocabulary_(vocabulary),
      reader_up_(planner, "reader.up", 2 * kSentenceWidth, kReaderWidth),
      reader_down_(planner, "reader.down", kReaderWidth, kReaderOutputs),
      motif_up_(planner, "reader.motif.up", 2 * kSentenceWidth, kReaderWidth),
      motif_down_(planner, "reader.motif.down", kReaderWidth, kMotifWidth),
      seconds_(planner.values("reader.seconds", {kBodySlots + kGestureSlots})) {}

EncodedPrompt TextEncoder::read(const Row& embedding, float* nonsense) const {
  const Row enlarged = std::sqrt(static_cast<float>(kSentenceWidth)) * embedding;
  const Row logits = reader_down_(silu(reader_up_.unpacked(enlarged)));
  const Row motif = unit_or_zero(motif_down_(silu(motif_up_.unpacked(enlarged))));
  if (nonsense != nullptr) *nonsense = softmax(logits.tail(2))(0, 1);
  EncodedPrompt prompt{std::vector<float>(kPromptWidth), {}};
  Row::Map(prompt.embedding.data(), kPromptWidth) << kEmbeddingGain * embedding, action_tags(logits.head(kBodySlots)),
      action_tags(logits.segment(kBodySlots, kGestureSlots)), kMotifGain * motif, Row::Zero(kTimingWidth);
  Eigen::Index action = 0;
  logits.head(kBodySlots).maxCoeff(&action);
  if (action == 0) {
    logits.segment(kBodySlots, kGestureSlots).maxCoeff(&action);
    action += kBodySlots;
  }
  if (seconds_[action] > 0) prompt.seconds = seconds_[action];
  return prompt;
}

EncodedPrompt TextEncoder::encode(std::string_view text, Precision precision) const {
  if (trimmed(text).empty()) return {};
  const SentenceModel* model = vocabulary_.model();
  const Tokens tokens = model != nullptr ? model->tokenizer()(text) : Tokens();
  Row embedding = precision == Precision::Fast ? vocabulary_.stored_embedding(text) : Row();
  if (embedding.size() == 0)
    embedding = model != nullptr ? model->embed(tokens.ids, precision) : vocabulary_.embedding_by_words(text);
  float nonsense = 0;
  EncodedPrompt prompt = read(embedding, &nonsense);
  const bool unreadable = model != nullptr ? 2 * tokens.unknown_words >= tokens.words : embedding.isZero();
  if ((unreadable || nonsense > kHopeless) && text != kFallbackPrompt) {
    return {encode(kFallbackPrompt, precision).embedding,
            in_quotes(text) + " was not understood, so the actor stands. Describe a motion in English."};
  }
  if (nonsense > kDoubtful) {
    prompt.notice = in_quotes(text) + " was not understood as a motion; the actor is guessing.";
  } else if (tokens.unknown_words > 0) {
    prompt.notice = "The word " + in_quotes(tokens.first_unknown) + " was not understood, and is left out.";
  } else if (tokens.cut) {
    prompt.notice =
        "The prompt is too long; only about its first " + std::to_string(tokens.words) + " words were read.";
  }
  return prompt;
}

}  // namespace understudy
