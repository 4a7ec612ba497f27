// The rules of Reader for what two actors do with each other, though the sentence does not say "each other".

#include <algorithm>

#include "core/language/clause_reader.h"
#include "core/language/opening.h"
#include "core/language/rewording.h"
#include "core/language/senses.h"
#include "core/language/stems.h"

namespace understudy::grammar {
namespace {

constexpr std::string_view kToAndFro = "back/to and forth/fro";

/// The place of the first mention of actors; `size()` if there is none.
std::size_t person_place(const Clause& clause) {
  std::size_t at = clause.find(kMention);
  while (at < clause.size() && clause.word(at).mention->type != PropType::Person) at = clause.find(kMention, at + 1);
  return at;
}

bool is_contest(const std::string& verb, const Vocabulary& vocabulary) {
  constexpr float kLeastNearness = 0.28F;
  return is_example(verb, {Sense::Run}) && nearness(verb, "contest competition compete", vocabulary) >= kLeastNearness;
}

/// Whether a verb is near those of talking, or its action is also asked for with one: "discuss", "gossip".
bool is_talk(const std::string& verb, const Matcher& matcher) {
  constexpr float kLeastNearness = 0.3F;
  const Vocabulary& vocabulary = matcher.vocabulary();
  if (verb.empty() || is_example(verb, {Sense::Gesture, Sense::Mind, Sense::Say})) return false;
  if (nearness(verb, "talk chat conversation argue discussion", vocabulary) >= kLeastNearness) return true;
  const std::optional<int> own = vocabulary.exactly(Words{verb});
  const auto talks = [&](int wording) {
    return has_word(plain_words(vocabulary.wordings()[wording].text), "talk chat");
  };
  return own && std::ranges::any_of(vocabulary.wordings()[*own].actions, [&](int action) {
           return std::ranges::any_of(vocabulary.actions()[action].wordings, talks);
         });
}

}  // namespace

Word unsaid(std::vector<int> actors) {
  Mention mention;
  mention.pick = actors.size() > 1 ? Mention::Pick::Next : Mention::Pick::Named;
  mention.props = std::move(actors);
  mention.type = PropType::Person;
  return {std::string(kMention), {}, false, false, std::make_shared<const Mention>(std::move(mention))};
}

/// Two who hug or argue do it with each other, and a race is run by both.
void Reader::make_mutual(Clause& clause, std::vector<int>& actors) {
  const Vocabulary& vocabulary = matcher_.vocabulary();
  const std::size_t place = verb_place(clause, vocabulary);
  const std::string verb = clause[place];
  if (clause.force == Force::Asks && is_contest(verb, vocabulary)) {
    const std::size_t whom = person_place(clause);
    std::vector<int> rivals;
    if (whom < clause.size() && whom == place + 1 + clause.fits(place + 1, "against/with")) {
      rivals = clause.word(whom).mention->props;
      clause.claim(place + 1, whom - place, Role::Who);
    } else if (const int other = other_than(actors, false);
               clause.actors.empty() && !clause.has_subject && whom == clause.size() && other != kNoProp) {
      rivals = {other};
    }
    std::erase_if(rivals, [&actors](int rival) { return std::ranges::count(actors, rival) > 0; });
    actors.insert(actors.end(), rivals.begin(), rivals.end());
    if (!rivals.empty()) clause.actors = actors;
    return;
  }
  if (actors.size() != 2 || clause.has(kMention)) return;
  Words core = clause.open();
  (void)take_timing(core);
  (void)take_amount(core);
  core = without(core, modifiers_in(core), false);
  const bool topic = clause[place + 1] == "about";
  if (core.empty() || (core.size() > 3 && !topic) || std::ranges::any_of(core, is_body_word)) return;
  if (!is_example(verb, {Sense::Mutual}) && !is_example(core.back(), {Sense::Mutual}) && !is_talk(verb, matcher_))
    return;
  const std::size_t at = topic ? place + 1 : clause.size();
  clause.insert(at, unsaid(actors));
  if (!is_example(verb, {Sense::Other, Sense::Strike})) clause.insert(at, {"with"});
}

/// "They kick the ball back and forth" is "Anna kicks it to Ben, then Ben kicks it to Anna", and so on.
void Reader::spell_out_exchanges() {
  constexpr int kUsualRounds = 2;
  for (std::size_t at = 0; at < clauses_.size() && clauses_.size() <= kMostActions; ++at) {
    Clause clause = clauses_[at];
    if (clause.force != Force::Asks || clause.link > Link::And || clause.find(kMention) == person_place(clause) ||
        !is_example(clause[verb_place(clause, matcher_.vocabulary())], {Sense::Kick, Sense::Throw, Sense::Give}) ||
        !clause.take(kToAndFro, Role::Place))
      continue;
    std::vector<int> actors = actors_of(clause);
    if (const std::size_t whom = person_place(clause); whom < clause.size()) {
      if (!is_among(clause[whom - 1], "with/to/between")) continue;
      for (const int other : clause.word(whom).mention->props) {
        if (std::ranges::count(actors, other) == 0) actors.push_back(other);
      }
      clause.claim(whom - 1, 2, Role::Who);
    }
    clause.take("between them/themselves/@", Role::Who);
    const Amount amount = clause.take_by(take_amount, Role::Amount);
    const int passes = 2 * amount.times.value_or(kUsualRounds);
    if (actors.size() != 2 || actors.front() < 0 || amount.seconds || passes > static_cast<int>(kMostActions)) continue;
    std::vector<Clause> exchange(passes, clause);
    for (int pass = 0; pass < passes; ++pass) {
      Clause& one = exchange[pass];
      one.actors = {actors[pass % 2]};
      one.add({"to"});
      one.add(unsaid({actors[1 - pass % 2]}));
      if (pass == 0) continue;
      one.link = Link::Then;
      one.opens = true;
    }
    const auto place = clauses_.erase(clauses_.begin() + static_cast<std::ptrdiff_t>(at));
    clauses_.insert(place, exchange.begin(), exchange.end());
  }
}

}  // namespace understudy::grammar
