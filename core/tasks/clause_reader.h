#pragma once

#include "core/base/words.h"
#include "core/scene/scene.h"

namespace understudy {

inline constexpr float kSettlingIn = 0.3F;  ///< Seconds on a seat before something else is done there.

/// Makes steps of one simple clause at a time, remembering what "it" means and what the actor will hold.
class ClauseReader {
 public:
  /// Nothing if the clause is to be acted.
  using Steps = std::optional<std::vector<Step>>;

  /// The props must outlive this.
  ClauseReader(std::span<const PlacedProp> props, const Vec2& from) : props_(props), place_(from) {}

  /// Throws InputError, listing the choices, if a prop is unknown or ambiguous.
  [[nodiscard]] Steps read(const std::string& text);
  /// Throws InputError if "between" has had only one prop.
  void finish() const;

 private:
  /// A clause, cut at its verb.
  struct Cut {
    const std::string& text;
    Phrase all;
    Phrase words;  ///< Without a manner that follows: "with your left foot", "like a zombie".
    std::size_t verb;

    [[nodiscard]] Phrase rest() const { return words.subspan(verb + 1); }
    [[nodiscard]] Phrase manner() const { return all.subspan(words.size()); }
  };

  Step make(Verb verb, const PlacedProp* placed);
  /// Null if the phrase names no prop, so that it may be mimed.
  const PlacedProp* named(Phrase phrase);
  /// The same, but "the ..." must be in the room.
  const PlacedProp* object_of(Phrase phrase);

  Steps read_kick(const Cut& cut);
  Steps read_throw(const Cut& cut);
  Steps read_push(const Cut& cut);
  Steps read_blow(const Cut& cut);
  Steps read_sit(const Cut& cut);
  Steps read_lie(const Cut& cut);
  Steps read_attention(const Cut& cut);
  Steps read_touch(const Cut& cut);
  Steps read_climb(const Cut& cut);
  Steps read_carry(const Cut& cut);
  Steps read_go(const Cut& cut);

  Steps strike_on(const Cut& cut, const PlacedProp* placed, bool kick);
  Steps rest_on(const Cut& cut, Verb verb);
  Steps send_off(const Cut& cut, Verb verb, const PlacedProp& placed);
  Steps go_by(Phrase where, const std::string& style);
  Step carry_step(const PlacedProp& load, Phrase where);

  std::span<const PlacedProp> props_;
  Vec2 place_;  ///< About where the actor will be.
  const PlacedProp* latest_ = nullptr;
  const PlacedProp* lifted_ = nullptr;
  std::optional<Step> between_;  ///< Waits for the clause after its "and".
};

}  // namespace understudy
