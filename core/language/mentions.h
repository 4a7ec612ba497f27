#pragma once

#include "core/language/clause.h"
#include "core/language/prop_kinds.h"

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
  Words unmet;                   ///< Its adjectives that should choose among props, and cannot.
  bool owns = false;             ///< "Ben's".

  [[nodiscard]] bool absent() const { return props.empty() && !pronoun; }
  [[nodiscard]] std::string typed() const;
};

/// Makes each prop's name of several words one token, whatever its words and marks.
void join_prop_names(std::vector<Token>& tokens, std::span<const PlacedProp> props);

/// Makes each phrase that names a prop, or a seat or another piece of furniture that is not there, one word.
[[nodiscard]] std::vector<Word> with_mentions(std::span<const Word> words, const Situation& situation,
                                              const Vocabulary& vocabulary);

/// Their names in quotes, for a message.
[[nodiscard]] std::string listed(std::span<const int> indices, std::span<const PlacedProp> props);

}  // namespace understudy::grammar
