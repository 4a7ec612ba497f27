#pragma once

#include "core/language/mentions.h"
#include "core/language/senses.h"

namespace understudy::grammar {

/// How a prop stands to a clause's verb.
enum class Relation {
  Object,
  To,
  At,
  On,
  In,
  Off,
  From,
  Over,
  Up,
  Down,
  Around,
  Behind,
  Front,
  Beside,
  Between,
  Past,
  Away,
  Under,
  With,
  BackTo,
  Through,
  Other
};

struct Argument {
  Relation relation = Relation::Object;
  std::shared_ptr<const Mention> mention;
  TextSpan span;           ///< With its preposition. It is claimed only by a rule that uses it.
  bool travelled = false;  ///< "Over to", "up to": whatever the verb is, it gets there.
  Words lead{};            ///< The words of its preposition.
};

/// A clause, taken apart around its verb.
struct Frame {
  enum class Limb { None, Hand, Foot, Head };

  Clause rest;        ///< Holds the claims, and the words that are none of the below.
  std::string verb;   ///< As typed; "kick" too in "give the bag a kick". Empty if there is none.
  Words kind;         ///< Words that say which sort: "roundhouse" in "a roundhouse kick".
  bool noun = false;  ///< The verb is the noun of such a phrase.
  std::vector<Argument> arguments;
  Words particles;     ///< "Up", "back", "away".
  bool floor = false;  ///< The floor is named as a place.
  Limb limb = Limb::None;
  Side side = Side::None;
  std::string limb_word;    ///< As typed: "fists".
  int limbs = 0;            ///< How many of them; 0 if that is not said.
  bool moves_limb = false;  ///< The limb is the verb's object, as in "runs a hand over the table".
  TextSpan limb_span;       ///< Claimed only by a rule that uses it.
  Amount amount;
  Timing timing;

  [[nodiscard]] bool is(Senses senses) const { return is_example(verb, senses); }
  [[nodiscard]] bool has(std::string_view choices) const;
  /// The first argument in one of the relations; null if there is none.
  [[nodiscard]] const Argument* find(std::initializer_list<Relation> relations) const;
};

[[nodiscard]] Frame frame_of(const Clause& clause, const Vocabulary& vocabulary);

/// The relation of the mention at a place, and how many words before it give that.
[[nodiscard]] std::pair<Relation, std::size_t> relation_at(const Clause& clause, std::size_t at);

}  // namespace understudy::grammar
