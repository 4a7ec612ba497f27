#pragma once

#include "core/language/act_rules.h"
#include "core/language/cues.h"
#include "core/language/frame.h"
#include "core/language/whereabouts.h"

namespace understudy::grammar {

inline constexpr float kPause = 1.5F;  ///< Seconds.

inline constexpr const char* kSayHowLong = R"( is left out: say for how long, as in "for 5 seconds".)";

[[nodiscard]] inline bool names_a_prop(const Clause& clause) {
  for (std::size_t at = 0; at < clause.size(); ++at) {
    if (clause.word(at).mention && !clause.word(at).mention->absent()) return true;
  }
  return false;
}

/// A mention of actors that the sentence leaves unsaid.
[[nodiscard]] Word unsaid(std::vector<int> actors);

/// Reads a text's clauses in the order in which they are done, and makes their beats.
class Reader {
 public:
  using Link = Clause::Link;
  using Force = Clause::Force;

  Reader(std::string_view text, const Situation* situation, const Matcher& matcher);
  Reading read();

 private:
  [[nodiscard]] int actor() const { return room_ ? room_->actor() : kNoProp; }
  [[nodiscard]] std::vector<int> actors_of(const Clause& clause) const;
  std::vector<Beat>& beats() { return cues_.beats(actor()); }
  [[nodiscard]] std::string typed(const TextSpan& span) const { return typed_in(text_, span); }
  [[nodiscard]] Clause* next() { return at_ + 1 < clauses_.size() ? &clauses_[at_ + 1] : nullptr; }
  void tell(Clause& clause, const std::string& what);
  void tell_of(Clause& clause, std::size_t first, std::size_t count, const std::string& what);
  void read_clause();
  static bool is_attendant(const Clause& clause);
  void give_manners(int actor);
  void report();

  // asides.cpp
  void pass_over(Clause& clause);
  [[nodiscard]] bool is_happening(const Clause& clause) const;
  bool is_condition(Clause& clause);
  bool is_failure(Clause& clause);
  void leave_out_rates(Clause& clause);
  // waits.cpp
  void wait_for(float seconds, const TextSpan& span);
  bool is_wait(Clause& clause);
  void read_delay(Clause& clause);
  void pass_on_lead(Clause& clause);
  // requests.cpp
  void limit_way_out();
  bool is_approach(Clause& clause);
  void share_target();
  std::vector<int> exceptions();
  void read_request(Clause& clause, bool joins);
  // formations.cpp
  bool form_up(Clause& clause, std::vector<int>& actors);
  // mutual.cpp
  void make_mutual(Clause& clause, std::vector<int>& actors);
  void spell_out_exchanges();
  // act_beats.cpp
  void name_other_side(Clause& clause);
  void name_limbs(Clause& clause);
  [[nodiscard]] int item_for(const Asked& asked) const;
  void read_act(Clause& clause, TextSpan span, bool joins, int item = kNoProp);
  void note_act(const Frame& frame, const Asked& asked);

  // turns.cpp
  bool is_simultaneous();
  bool is_waiting(Clause& clause);
  [[nodiscard]] int other_than(const std::vector<int>& actors, bool spoken_of);
  void supply_other(Clause& clause, const std::vector<int>& actors);
  void lend_object_as_subject(Clause& clause);
  void copy_deed(Clause& clause, const std::vector<int>& actors);
  [[nodiscard]] bool attends_last(const Clause& clause);
  void read_turn();
  void take_turn(std::size_t first, bool may_wait, const Clause& clause);
  [[nodiscard]] bool follows_partner(std::size_t first);
  void prolong(int other);
  void fell(int other, const TextSpan& span);

  std::string_view text_;
  const Matcher& matcher_;
  ActRules acts_;
  std::vector<Word> words_;
  std::vector<Word> named_;   ///< The same, with subjects and mentions found.
  std::vector<int> at_hand_;  ///< As in Account.
  std::vector<Clause> clauses_;
  std::optional<Whereabouts> room_;
  std::vector<PlacedProp> props_;  ///< With the actor who is spoken to, if it has a name or company.
  int self_ = kNoProp;
  Cues cues_;
  std::vector<int> last_actors_;  ///< Of the last clause that asked for something.
  std::optional<Clause> model_;   ///< That clause.
  bool during_ = false;           ///< "While Ben sits, ...": the next clause goes on during the last.
  bool waiting_ = false;          ///< The last clause only waits.
  bool ended_ = false;            ///< "When Ben sits, ...": the next clause follows the last.
  int leader_ = kNoProp;          ///< As in Tasks, for the clause in hand.
  int also_ = kNoProp;
  int felled_ = kNoProp;
  std::optional<std::size_t> joined_from_;              ///< The first beat that the clause in hand has rearranged.
  std::vector<std::pair<int, std::size_t>> prolonged_;  ///< Actors, and the beats that end their acts.
  Reading reading_;
  std::size_t at_ = 0;        ///< The clause in hand.
  std::size_t previous_ = 0;  ///< The first beat of the clause before.
  bool awaited_ = false;      ///< "While walking, wave": the clause in hand is what the last one goes with.
  bool denied_ = false;
  std::optional<float> due_;  ///< The moment of the next beat, if an earlier clause has given it.
  std::optional<std::pair<float, TextSpan>> delay_;  ///< Seconds before the clause in hand, and their words.
  TextSpan remarks_;
  std::string unplaced_;                             ///< Why the first step that names no prop of the room was stopped.
  std::vector<std::pair<TextSpan, int>> sentences_;  ///< Which sentence each beat's words are in.
};

}  // namespace understudy::grammar
