#pragma once

#include "core/language/clause.h"

namespace understudy::grammar {

/// A phrase that names props: "the red box", "it", "both crates".
struct Mention {
  /// How one is chosen of several that fit. `Next` is for "each other": the one after the actor.
  enum class Pick { Named, Any, All, Other, Nearest, Farthest, Left, Right, Biggest, Smallest, Next };

  std::vector<Word> words;
  std::vector<int> props;  ///< Those that fit it best. None for a pronoun, or for what is not in the room.
  Pick pick = Pick::Named;
  bool pronoun = false;
  bool definite = true;          ///< Not "a ball", which may be mimed.
  std::optional<PropType> type;  ///< The kind that its noun names.
  bool owns = false;             ///< "Ben's".

  [[nodiscard]] bool absent() const { return props.empty() && !pronoun; }
  [[nodiscard]] std::string typed() const;
};

/// Makes each prop's name of several words one token, whatever its words and marks.
void join_prop_names(std::vector<Token>& tokens, std::span<const PlacedProp> props);

/// The words of the props' names and the everyday words for their kinds, against which a typing slip is judged.
[[nodiscard]] Words prop_words(std::span<const PlacedProp> props);

/// Makes each phrase that names a prop, or a seat or another piece of furniture that is not there, one word.
[[nodiscard]] std::vector<Word> with_mentions(std::span<const Word> words, const Situation& situation,
                                              const Vocabulary& vocabulary);

/// The everyday word for an item: "sword" for one that is shaped so, or else the last word of its name.
[[nodiscard]] std::string item_noun(const Prop& item);

/// Words for what is mostly done with an item; none for one of no known kind.
[[nodiscard]] Words usual_use(const Prop& item);

/// Whether a word names a thing that a wording is a use of, as "cup" does for "drink".
[[nodiscard]] bool is_used_in(const std::string& word, std::string_view wording);

/// Whether an action is one that mimes such a thing, as drinking does a cup.
[[nodiscard]] bool mimes(const Asked& asked, const Prop& item, const Vocabulary& vocabulary);

/// Their names in quotes, for a message.
[[nodiscard]] std::string listed(std::span<const int> indices, std::span<const PlacedProp> props);

}  // namespace understudy::grammar
