#include "core/planner/text_encoder.h"

#include <algorithm>

#include "core/base/words.h"

namespace understudy {
namespace {

constexpr int kEncoderLayers = 6;
constexpr int kReaderWidth = 384;
constexpr int kReaderOutputs = kBodySlots + kGestureSlots + 2;  // The last two: sense and nonsense.
constexpr float kEmbeddingGain = 0.6F;
constexpr float kTagGain = 1.5F;
constexpr float kMotifGain = 1.5F;
constexpr float kSharpening = 3;   // Training showed the denoiser one action at a time.
constexpr float kDoubtful = 0.5F;  // The chance of nonsense at which the user is told.
constexpr float kHopeless = 0.9F;  // And at which the actor stands rather than guess.
constexpr std::string_view kFallbackPrompt = "stand still";

Row unit_or_zero(const Row& vector) { return vector / std::max(vector.norm(), 1e-4F); }

/// Slot 0 is "none of these", which the denoiser reads as zero.
Row action_tags(const Row& logits) {
  Row tags = kTagGain * softmax(kSharpening * logits);
  tags[0] = 0;
  return tags;
}

}  // namespace

TextEncoder::Norm::Norm(const Weights& weights, const std::string& name)
    : scale(Row::Map(weights.values(name + ".weight", {kSentenceWidth}).data(), kSentenceWidth)),
      shift(Row::Map(weights.values(name + ".bias", {kSentenceWidth}).data(), kSentenceWidth)) {}

Matrix TextEncoder::Norm::operator()(const Matrix& input) const {
  Matrix output = layer_norm(input);
  for (auto row : output.rowwise()) row = row.cwiseProduct(scale) + shift;
  return output;
}

TextEncoder::TextEncoder(const Weights& text, const Weights& planner)
    : weights_(text),
      tokenizer_(weights_.text("pieces")),
      places_(text.values("places", {Tokenizer::kLongest * kSentenceWidth})),
      norm_(text, "norm"),
      reader_up_(planner, "reader.up", 2 * kSentenceWidth, kReaderWidth),
      reader_down_(planner, "reader.down", kReaderWidth, kReaderOutputs),
      motif_up_(planner, "reader.motif.up", 2 * kSentenceWidth, kReaderWidth),
      motif_down_(planner, "reader.motif.down", kReaderWidth, kMotifWidth),
      seconds_(planner.values("reader.seconds", {kBodySlots + kGestureSlots})) {
  if (text.shape("words") != std::vector{tokenizer_.size(), kSentenceWidth}) text.reject("its vocabulary is amiss");
  for (int index = 0; index < kEncoderLayers; ++index) {
    const std::string layer = std::to_string(index) + ".";
    const auto linear = [&](const char* name, int inputs, int outputs) {
      return Linear(text, layer + name, inputs * kSentenceWidth, outputs * kSentenceWidth);
    };
    layers_.push_back({linear("qkv", 1, 3), linear("mix", 1, 1), Norm(text, layer + "mix_norm"), linear("up", 1, 4),
                       linear("down", 4, 1), Norm(text, layer + "down_norm")});
  }
}

Matrix TextEncoder::run(std::span<const int> ids, int length) const {
  Matrix x(ids.size(), kSentenceWidth);
  for (int row = 0; row < x.rows(); ++row) {
    weights_.read_rows("words", ids[row], {x.row(row).data(), kSentenceWidth});
    x.row(row) += Row::Map(&places_[static_cast<std::size_t>(row % length) * kSentenceWidth], kSentenceWidth);
  }
  x = norm_(x);
  for (const Layer& layer : layers_) {
    x = layer.mix_norm(x + layer.mix.unpacked(attention(layer.qkv.unpacked(x), length)));
    x = layer.down_norm(x + layer.down.unpacked(gelu(layer.up.unpacked(x))));
  }
  Matrix sentences(x.rows() / length, kSentenceWidth);
  for (Eigen::Index row = 0; row < sentences.rows(); ++row) {
    sentences.row(row) = unit_or_zero(x.middleRows(row * length, length).colwise().sum());
  }
  return sentences;
}

Row TextEncoder::embed(std::span<const int> ids) const {
  const int left = tokenizer_.find("left").value_or(0);
  const int right = tokenizer_.find("right").value_or(0);
  std::vector<int> batch(ids.begin(), ids.end());
  if (std::ranges::any_of(ids, [&](int id) { return id == left || id == right; })) {
    for (const int id : ids) batch.push_back(id == left ? right : id == right ? left : id);
  }
  const Matrix sentences = run(batch, static_cast<int>(ids.size()));
  const Row plain = sentences.topRows(1);
  const Row mirror = sentences.bottomRows(1);
  Row embedding(2 * kSentenceWidth);
  embedding << unit_or_zero(plain + mirror), unit_or_zero(plain - mirror);
  return embedding;
}

EncodedPrompt TextEncoder::encode(std::string_view text) const {
  if (trimmed(text).empty()) return {};
  const Tokens tokens = tokenizer_(text);
  const Row embedding = embed(tokens.ids);
  const Row enlarged = std::sqrt(static_cast<float>(kSentenceWidth)) * embedding;
  const Row logits = reader_down_(silu(reader_up_(enlarged)));
  const Row motif = unit_or_zero(motif_down_(silu(motif_up_(enlarged))));
  const float nonsense = softmax(logits.tail(2))(0, 1);

  const bool unreadable = 2 * tokens.unknown_words >= tokens.words;
  if ((unreadable || nonsense > kHopeless) && text != kFallbackPrompt) {
    return {encode(kFallbackPrompt).embedding,
            in_quotes(text) + " was not understood, so the actor stands. Describe a motion in English."};
  }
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
