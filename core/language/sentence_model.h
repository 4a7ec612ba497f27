#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "core/base/recent.h"
#include "core/language/tokenizer.h"
#include "core/nn/layers.h"

namespace understudy {

inline constexpr int kSentenceWidth = 384;

/// The folder that UNDERSTUDY_TEXT_MODEL names, or else text-model among the assets.
[[nodiscard]] std::filesystem::path text_model_folder(const std::filesystem::path& assets);

/// sentence-transformers' all-MiniLM-L6-v2, from the files that its hub serves.
class SentenceModel {
 public:
  /// Throws InputError if model.safetensors or vocab.txt is missing or damaged.
  explicit SentenceModel(const std::filesystem::path& folder);

  [[nodiscard]] const Tokenizer& tokenizer() const { return tokenizer_; }

  /// The sum and the difference of the embeddings of a sentence and of its left-right mirror, each of length one or
  /// zero. A plain embedding barely tells left from right.
  [[nodiscard]] Row embed(std::span<const int> ids, Precision precision = Precision::Full) const;
  /// The sum alone, in 8-bit arithmetic, which is several times quicker.
  [[nodiscard]] Row meaning(std::string_view text) const;
  /// The model's own vector for a word, of length one; empty if it spells the word in pieces, which say little.
  [[nodiscard]] Row word_meaning(const std::string& word) const;

 private:
  struct Norm {
    Norm(const Weights& weights, const std::string& name);
    [[nodiscard]] Matrix operator()(const Matrix& input) const;
    Row scale;
    Row shift;
  };
  struct Layer {
    Linear query;
    Linear key;
    Linear value;
    Linear mix;
    Norm mix_norm;
    Linear up;
    Linear down;
    Norm down_norm;
  };

  /// A sentence's ids, and then its mirror's if that differs.
  struct Batch {
    std::vector<int> ids;
    int length = 0;
  };

  [[nodiscard]] Batch with_mirror(std::span<const int> ids) const;
  [[nodiscard]] Row halves(const Batch& batch, Precision precision) const;
  /// One embedding for each run of `length` ids.
  [[nodiscard]] Matrix run(std::span<const int> ids, int length, Precision precision) const;

  Weights weights_;
  Tokenizer tokenizer_;
  Matrix places_;
  Norm norm_;
  std::vector<Layer> layers_;
  /// A sentence is read more than once, and then encoded.
  using RecentRuns = Recent<std::tuple<std::vector<int>, int, Precision>, Matrix>;
  std::unique_ptr<RecentRuns> recent_ = std::make_unique<RecentRuns>();
};

[[nodiscard]] inline Row unit_or_zero(const Row& vector) { return vector / std::max(vector.norm(), 1e-4F); }

}  // namespace understudy
