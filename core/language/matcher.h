#pragma once

#include "core/language/amount.h"
#include "core/language/modifiers.h"
#include "core/language/normalise.h"
#include "core/language/vocabulary.h"

namespace understudy {

/// A name under which the user taught an action.
struct TaughtName {
  Words words;  ///< From name_words.
  Row meaning;  ///< Empty if there was no text model.
  int action = 0;
  bool upper = false;    ///< The action can be laid over another.
  bool lasting = false;  ///< It loops or is held.
};

/// The words by which a name is found in a prompt.
[[nodiscard]] Words name_words(std::string_view name);

/// What one clause asks for.
struct Asked {
  enum class Sureness { Known, Guessed, Unknown };

  std::string typed;
  Sureness sureness = Sureness::Unknown;
  float score = 0;
  std::string wording;       ///< What it was matched with.
  std::vector<int> actions;  ///< Performances of that, in the vocabulary or, if `taught`, in the library.
  bool taught = false;
  bool upper = false;    ///< It can be laid over another action.
  bool lasting = false;  ///< It loops or is held.
  Side side = Side::None;
  bool side_of_limb = false;  ///< As in "the left hand", and not "to the left".
  Manner manner;
  Amount amount;
  Words unmatched;  ///< The words that tell it from what it was matched with.
};

/// Finds the action that a clause names.
class Matcher {
 public:
  /// Both must outlive this.
  Matcher(const Vocabulary& vocabulary, std::span<const TaughtName> taught)
      : vocabulary_(vocabulary), taught_(taught) {}

  [[nodiscard]] const Vocabulary& vocabulary() const { return vocabulary_; }
  /// Makes each taught name that could be nothing else one word, so that it is never taken apart.
  void join_names(std::vector<Token>& tokens) const;
  /// Whether the words, less their amount and manner, are a wording.
  [[nodiscard]] bool knows(Words words) const;
  /// Whether a word is a taught name, or one that `join_names` has made.
  [[nodiscard]] bool is_name(const std::string& word) const;
  /// With `upper`, it looks only among what the arms or the head do alone.
  [[nodiscard]] Asked match(Words words, bool upper = false) const;
  /// Those of `words` that no wording of the action has, nor anything that the text model holds to be akin.
  [[nodiscard]] Words unexplained(Phrase words, const Asked& asked) const;

 private:
  [[nodiscard]] const TaughtName* named_in(Phrase words) const;
  [[nodiscard]] const TaughtName* nearest_name(Phrase words, float& score) const;
  [[nodiscard]] Words unmatched(Phrase words, const Wording& wording) const;
  void adopt(const Wording& wording, Asked& asked) const;
  void take_wording(Phrase words, Phrase core, std::span<const Modifier> modifiers, bool upper, Asked& asked) const;

  const Vocabulary& vocabulary_;
  std::span<const TaughtName> taught_;
};

}  // namespace understudy
