#pragma once

#include <optional>
#include <unordered_map>
#include <unordered_set>

#include "core/base/words.h"
#include "core/language/sentence_model.h"

namespace understudy {

enum class ActionKind { Once, Loop, Hold };

/// What carries an action's meaning. All but the body can be laid over another action.
enum class ActionPart { Body, Arms, Left, Right, Head };

struct KnownAction {
  std::string title;
  ActionKind kind = ActionKind::Once;
  ActionPart part = ActionPart::Body;
  bool seated = false;
  int frames = 0;               ///< After its first, at the planner's rate.
  std::vector<int> wordings{};  ///< Those that it answers to.
};

struct Wording {
  std::string text;
  std::string plain;  ///< If it is a loose way of saying another wording, that one.
  Words stems;
  std::vector<int> actions;  ///< Its performances.
};

struct Match {
  int wording = 0;
  float score = 0;     ///< 1 for the same telling words.
  float likeness = 0;  ///< The cosine of the embeddings; without the text model, the share of words in common.
};

/// The whole actions that the planner has learned, and the ways of asking for them.
class Vocabulary {
 public:
  /// Without a text model in `text_model`, it matches by words alone. Throws InputError if a file is damaged.
  /// `familiar` lists words that the planner's captions had often.
  Vocabulary(Weights planner, const std::filesystem::path& text_model, const std::filesystem::path& familiar = {});

  [[nodiscard]] const SentenceModel* model() const { return model_ ? &*model_ : nullptr; }
  [[nodiscard]] const std::vector<KnownAction>& actions() const { return actions_; }
  [[nodiscard]] const std::vector<Wording>& wordings() const { return wordings_; }
  /// What the planner knows an action by.
  [[nodiscard]] Row title_embedding(int action) const;

  /// The wording that has just these telling words.
  [[nodiscard]] std::optional<int> exactly(Phrase words) const;
  /// The wording that is an action's title and has just these words.
  [[nodiscard]] std::optional<int> titled(Phrase words) const;
  /// The best first, no two with the same first action. With `upper`, only what the arms or the head do alone.
  [[nodiscard]] std::vector<Match> nearest(Phrase words, std::size_t count, bool upper = false) const;
  /// Whether most of a wording's performances can be laid over another action.
  [[nodiscard]] bool is_upper(const Wording& wording) const;
  /// The text model's vector for a word or for the word that it is a form of; empty if it has neither.
  [[nodiscard]] Row word_meaning(const std::string& word) const;
  /// Each word of the wordings, and how often it occurs.
  [[nodiscard]] const std::unordered_map<std::string, int>& spellings() const { return spellings_; }
  /// SentenceModel::embed as it was stored, in 8 bits, for a title or for a wording with no side. Else empty.
  [[nodiscard]] Row stored_embedding(std::string_view text) const;
  /// Stands in for SentenceModel::embed; zero if no word is known.
  [[nodiscard]] Row embedding_by_words(std::string_view text) const;

  /// How many wordings have a stem, and how many begin with it.
  [[nodiscard]] int uses(const std::string& stem) const;
  [[nodiscard]] int openings(const std::string& stem) const;
  [[nodiscard]] bool is_familiar(const std::string& stem) const { return familiar_.contains(stem); }

 private:
  struct Usage {
    std::vector<int> wordings;
    int openings = 0;
  };

  /// The wordings' embeddings, packed when first used.
  struct Packed {
    std::once_flag once;
    std::optional<Product> meanings;
  };

  [[nodiscard]] float rarity(const std::string& stem) const;
  [[nodiscard]] Row overlaps(const Words& stems) const;
  [[nodiscard]] Row cosines(const Row& meaning) const;

  Weights weights_;
  std::optional<SentenceModel> model_;
  std::vector<KnownAction> actions_;
  std::vector<Wording> wordings_;
  std::unordered_map<std::string, Usage> usage_;
  std::unordered_map<std::string, int> spellings_;
  std::unique_ptr<Packed> packed_ = std::make_unique<Packed>();
  std::unordered_set<std::string> familiar_;
  std::vector<float> masses_;  ///< For each wording, the sum of its stems' rarities.
};

}  // namespace understudy
