// The rules of Reader for the time between two clauses.

#include <algorithm>
#include <utility>

#include "core/language/beats.h"
#include "core/language/clause_reader.h"
#include "core/language/opening.h"
#include "core/language/senses.h"
#include "core/language/stems.h"

namespace understudy::grammar {

/// "After three seconds", "after a pause".
bool Reader::is_wait(Clause& clause) {
  Clause rest = clause;
  if (clause.link == Link::Until && next() != nullptr && !next()->empty()) {
    // "Sit until 12 seconds, then get up" gives the moment of what follows.
    rest.insert(0, {"at"});
    due_ = rest.take_by(take_timing, Role::Amount).at;
    if (due_) clause = std::move(rest);
    return due_.has_value();
  }
  if (clause.link != Link::After) return false;
  const Amount amount = rest.take_by(take_amount, Role::Amount);
  const bool pause = rest.take_first("a little/brief/short/long? moment/while/bit/pause/beat", Role::Amount);
  if (!stems_of(rest.open()).empty() || (!pause && !amount.seconds)) return false;
  wait_for(amount.seconds.value_or(kPause), clause.span());
  clause = std::move(rest);
  return true;
}

/// "Follows a few seconds later".
void Reader::read_delay(Clause& clause) {
  constexpr std::size_t kLongestDelay = 4;  // Words.
  const std::size_t later = clause.find("later");
  for (std::size_t at = later - std::min(later, kLongestDelay); at < later && later < clause.size(); ++at) {
    Words words(clause.open().begin() + static_cast<std::ptrdiff_t>(at),
                clause.open().begin() + static_cast<std::ptrdiff_t>(later));
    const std::optional<float> seconds =
        take_phrase(words, "a? moment/moments/beat/bit") ? kPause : take_amount(words).seconds;
    if (!seconds || !words.empty()) continue;
    const TextSpan span =
        spanning(spanning(clause.word(at).span, clause.word(later - 1).span), clause.word(later).span);
    clause.claim(at, later + 1 - at, Role::Amount);
    delay_ = {*seconds, span};
    return;
  }
}

/// What goes on does so for that long. Otherwise the actor stands.
void Reader::wait_for(float seconds, const TextSpan& span) {
  const bool lasts = !beats().empty() && !beats().back().step.seconds &&
                     (beats().back().phase ? beats().back().phase->main.lasting : room_->seat != kNoProp);
  if (!lasts) {
    Clause standing;
    standing.add({"stand"});
    beats().push_back(beat_for(acts_.read(standing, false), span));
  }
  beats().back().step.seconds = seconds;
  if (beats().back().phase) beats().back().phase->main.amount.seconds = seconds;
}

/// "Anna waves two seconds before Ben does": he begins that much later than she.
void Reader::pass_on_lead(Clause& clause) {
  Clause* after = next();
  const std::size_t size = clause.size();
  if (after == nullptr || after->link != Link::Before || after->opens || actors_of(*after) == actors_of(clause) ||
      size < 3 || clause[size - 3] == "for" || is_example(clause[0], {Sense::Wait}))
    return;
  if (Words words = {clause[size - 2], clause[size - 1]}; !take_amount(words).seconds || !words.empty()) return;
  for (const Word& word : {clause.word(size - 2), clause.word(size - 1), Word{"later"}}) after->add(word);
  clause.set_aside(size - 2, 2);
  after->link = Link::While;
}

}  // namespace understudy::grammar
