#include "core/language/sentence_model.h"

#include <algorithm>
#include <cstdlib>

namespace understudy {
namespace {

constexpr int kEncoderLayers = 6;
constexpr const char* kWordTable = "embeddings.word_embeddings.weight";

}  // namespace

std::filesystem::path text_model_folder(const std::filesystem::path& assets) {
  const char* chosen = std::getenv("UNDERSTUDY_TEXT_MODEL");
  return chosen != nullptr && *chosen != '\0' ? chosen : assets / "text-model";
}

SentenceModel::Norm::Norm(const Weights& weights, const std::string& name)
    : scale(Row::Map(weights.values(name + ".weight", {kSentenceWidth}).data(), kSentenceWidth)),
      shift(Row::Map(weights.values(name + ".bias", {kSentenceWidth}).data(), kSentenceWidth)) {}

Matrix SentenceModel::Norm::operator()(const Matrix& input) const {
  Matrix output = layer_norm(input);
  for (auto row : output.rowwise()) row = row.cwiseProduct(scale) + shift;
  return output;
}

SentenceModel::SentenceModel(const std::filesystem::path& folder)
    : weights_(Weights::load_safetensors(folder / "model.safetensors")),
      tokenizer_(folder / "vocab.txt"),
      places_(Tokenizer::kLongest, kSentenceWidth),
      norm_(weights_, "embeddings.LayerNorm") {
  if (weights_.shape(kWordTable) != std::vector{tokenizer_.size(), kSentenceWidth})
    weights_.reject("it is not all-MiniLM-L6-v2");
  weights_.read_rows("embeddings.position_embeddings.weight", 0,
                     {places_.data(), static_cast<std::size_t>(places_.size())});
  places_.rowwise() += read_matrix(weights_, "embeddings.token_type_embeddings.weight", 2, kSentenceWidth).row(0);
  for (int index = 0; index < kEncoderLayers; ++index) {
    const std::string layer = "encoder.layer." + std::to_string(index) + ".";
    const auto linear = [&](const char* name, int inputs, int outputs) {
      return Linear(weights_, layer + name, inputs * kSentenceWidth, outputs * kSentenceWidth);
    };
    layers_.push_back({linear("attention.self.query", 1, 1), linear("attention.self.key", 1, 1),
                       linear("attention.self.value", 1, 1), linear("attention.output.dense", 1, 1),
                       Norm(weights_, layer + "attention.output.LayerNorm"), linear("intermediate.dense", 1, 4),
                       linear("output.dense", 4, 1), Norm(weights_, layer + "output.LayerNorm")});
  }
}

Matrix SentenceModel::run(std::span<const int> ids, int length, Precision precision) const {
  const auto through = [precision](const Linear& linear, const Matrix& input) {
    return precision == Precision::Fast ? linear(input, precision) : linear.unpacked(input);
  };
  Matrix x(ids.size(), kSentenceWidth);
  for (int row = 0; row < x.rows(); ++row) {
    weights_.read_rows(kWordTable, ids[row], {x.row(row).data(), kSentenceWidth});
    x.row(row) += places_.row(row % length);
  }
  x = norm_(x);
  for (const Layer& layer : layers_) {
    Matrix qkv(x.rows(), 3 * kSentenceWidth);
    qkv << through(layer.query, x), through(layer.key, x), through(layer.value, x);
    x = layer.mix_norm(x + through(layer.mix, attention(qkv, length)));
    x = layer.down_norm(x + through(layer.down, gelu(through(layer.up, x))));
  }
  Matrix sentences(x.rows() / length, kSentenceWidth);
  for (Eigen::Index row = 0; row < sentences.rows(); ++row) {
    sentences.row(row) = unit_or_zero(x.middleRows(row * length, length).colwise().sum());
  }
  return sentences;
}

Row SentenceModel::meaning(std::string_view text) const {
  return halves(with_mirror(tokenizer_(text).ids), Precision::Fast).head(kSentenceWidth);
}

Row SentenceModel::word_meaning(const std::string& word) const {
  const std::optional<int> id = tokenizer_.find(word);
  if (!id) return {};
  Row row(kSentenceWidth);
  weights_.read_rows(kWordTable, *id, {row.data(), kSentenceWidth});
  return unit_or_zero(row);
}

SentenceModel::Batch SentenceModel::with_mirror(std::span<const int> ids) const {
  const int left = tokenizer_.find("left").value_or(0);
  const int right = tokenizer_.find("right").value_or(0);
  Batch batch{{ids.begin(), ids.end()}, static_cast<int>(ids.size())};
  if (std::ranges::any_of(ids, [&](int id) { return id == left || id == right; })) {
    for (const int id : ids) batch.ids.push_back(id == left ? right : id == right ? left : id);
  }
  return batch;
}

Row SentenceModel::embed(std::span<const int> ids, Precision precision) const {
  const Batch batch = with_mirror(ids);
  // The small difference between a sentence and its mirror would be lost in 8 bits.
  return halves(batch, batch.ids.size() > ids.size() ? Precision::Full : precision);
}

Row SentenceModel::halves(const Batch& batch, Precision precision) const {
  const Matrix sentences =
      recent_->recall({batch.ids, batch.length, precision}, [&] { return run(batch.ids, batch.length, precision); });
  const Row plain = sentences.topRows(1);
  const Row mirror = sentences.bottomRows(1);
  Row embedding(2 * kSentenceWidth);
  embedding << unit_or_zero(plain + mirror), unit_or_zero(plain - mirror);
  return embedding;
}

}  // namespace understudy
