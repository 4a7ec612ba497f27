#include "core/language/reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/language/audit.h"
#include "core/language/beats.h"
#include "core/language/clause_reader.h"
#include "core/language/clauses.h"
#include "core/language/ellipsis.h"
#include "core/language/people.h"
#include "core/language/sequels.h"
#include "core/language/spelling.h"
#include "core/language/stems.h"
#include "core/scene/cast.h"
#include "core/scene/step_form.h"

namespace understudy::grammar {
namespace {

constexpr std::size_t kClausesPerAction = 3;  // Past this, a sentence is too long without being read.

}  // namespace

Reader::Reader(std::string_view text, const Situation* situation, const Matcher& matcher)
    : text_(text), matcher_(matcher), acts_(text, matcher) {
  Situation given = situation != nullptr ? *situation : Situation();
  props_.assign(given.props.begin(), given.props.end());
  const auto is_actor = [](const PlacedProp& placed) { return placed.prop.type == PropType::Person; };
  if (!given.name.empty() || std::ranges::any_of(props_, is_actor)) {
    self_ = static_cast<int>(props_.size());
    props_.push_back(
        as_person(given.name, at_height(given.place, 0), given.heading, default_prop(PropType::Person).size.y()));
  }
  words_ = words_in(text, props_, matcher);
  std::vector<Word> words = self_ == kNoProp ? words_ : with_people(words_, props_, self_, matcher.vocabulary());
  if (situation != nullptr) words = with_mentions(words, given, matcher.vocabulary());
  named_ = words;
  if (std::ranges::any_of(given.props, is_actor)) words = with_gaps_filled(words, matcher.vocabulary());
  clauses_ = clauses_of(words, given, matcher);
  if (situation == nullptr) return;
  std::vector<int> topics;
  for (const Word& word : words) {
    if (word.mention && word.mention->props.size() == 1 && word.mention->type != PropType::Person)
      topics.push_back(word.mention->props.front());
  }
  if (!given.others.empty() || std::ranges::any_of(given.props, is_actor)) {
    given.props = props_;
    cues_ = Cues(props_);
  } else {
    // Alone, it is no prop, and is every subject.
    self_ = kNoProp;
    for (Clause& clause : clauses_) clause.actors.clear();
    for (Word& word : named_) word.actors.clear();
  }
  room_.emplace(given, self_, std::move(topics));
  for (int prop = 0; prop < std::ssize(room_->props()); ++prop) {
    if (room_->holder_of(prop) != kNoProp || room_->holds(prop) || room_->seat == prop || room_->by == prop)
      at_hand_.push_back(prop);
  }
  share_target();
  if (room_->has_company()) spell_out_exchanges();
}

Reading Reader::read() {
  const std::string too_many = fmt::format("a prompt may have up to {} actions", kMostActions);
  if (room_ && clauses_.size() > kClausesPerAction * kMostActions) throw InputError(too_many);
  for (at_ = 0; at_ < clauses_.size() && beats().size() <= kMostActions; ++at_) read_turn();
  if (beats().size() > kMostActions) {
    if (room_) throw InputError(too_many);
    reading_.beats = cues_.merged(self_);
    reading_.beats.resize(kMostActions);
    reading_.notices.push_back(fmt::format("Only {} actions are read, and the rest are left out.", kMostActions));
    return std::move(reading_);
  }
  if (cues_.count() == 0 && !unplaced_.empty()) throw InputError(unplaced_);
  for (const auto& [other, count] : prolonged_) {
    if (cues_.beats(other).size() > count) continue;
    Clause standing;
    standing.add({"stand"});
    standing.add({"still"});
    cues_.beats(other).push_back(beat_for(acts_.read(standing, false), cues_.beats(other).back().span));
    cues_.beats(other).back().step.seconds = kPause;
    cues_.beats(other).back().step.label = "stop";
    cues_.next_turn();
    cues_.enter(other, count);
  }
  for (int actor = kNoProp; actor < std::ssize(props_); ++actor) {
    fetch_before_sitting(cues_.beats(actor));
    give_manners(actor);
  }
  reading_.beats = cues_.merged(self_);
  report();
  return std::move(reading_);
}

std::vector<int> Reader::actors_of(const Clause& clause) const {
  return clause.actors.empty() ? std::vector{self_} : clause.actors;
}

void Reader::tell(Clause& clause, const std::string& what) {
  TextSpan span = clause.span();
  for (const Word& word : clause.joiner)
    span = word.mark || word.text == "and" || clause.link < Link::Without ? span : spanning(span, word.span);
  reading_.notices.push_back(in_quotes(typed(span)) + what);
  clause.claim_all(Role::Told);
}

void Reader::tell_of(Clause& clause, std::size_t first, std::size_t count, const std::string& what) {
  const TextSpan span = clause.set_aside(first, count);
  reading_.notices.push_back(in_quotes(typed(span)) + what);
  clause.claim(span, Role::Told);
}

void Reader::read_clause() {
  Clause& clause = clauses_[at_];
  if (is_condition(clause) || is_failure(clause) || clause.empty()) return;
  if (clause.force != Force::Asks) return pass_over(clause);
  leave_out_rates(clause);
  if (Words words = clause.open(); clause.has("back to back") && !take_amount(words).times)
    tell_of(clause, clause.find("back to back"), 3, " is left out: it takes two; say with whom.");
  if (clause.empty()) return;
  if (Words words = clause.open();
      is_example(clause[0], {Sense::Stop}) && !clause.has(kMention) && take_amount(words).metres)
    return tell(clause, " is left out: say from what, as in \"stop 1 m from the table\".");
  if (delay_) wait_for(delay_->first, delay_->second);
  const std::size_t first = beats().size();
  // "Keep your hands up and walk".
  const bool kept = clause.link == Link::And && first > 0 && beats().back().phase && beats().back().phase->main.upper &&
                    beats().back().step.prompt.starts_with("keep");
  const bool together = kept || clause.link == Link::While || clause.link == Link::With ||
                        (clause.link == Link::Comma && is_attendant(clause));
  const bool joins = first > 0 && (std::exchange(awaited_, false) || (together && !clause.opens));
  awaited_ = !joins && next() != nullptr && next()->link == Link::Comma && !next()->opens &&
             (clause.link == Link::While || (clause.opens && clause.link == Link::Then && clause[0].ends_with("ing") &&
                                             !clause.has_subject && next()->has_subject));
  try {
    if (!is_wait(clause) && !is_approach(clause) && !read_sequel(clause, beats(), room_ ? &*room_ : nullptr, matcher_))
      read_request(clause, joins);
  } catch (const NotInRoom& error) {
    if (unplaced_.empty()) unplaced_ = error.what();
    tell(clause, std::string(" is left out: ") + error.what() + ".");
  }
  if (beats().size() > first && due_) beats()[first].step.at = std::exchange(due_, std::nullopt);
  for (std::size_t beat = first; beat < beats().size(); ++beat)
    sentences_.emplace_back(beats()[beat].span, clause.sentence);
  if (beats().size() > first && joins) {
    // What others count on stays where it is.
    std::size_t from = first;
    while (from > std::min(previous_, first - 1) && beats()[from - 1].step.cue.empty() &&
           !takes_two(beats()[from - 1].step.verb))
      --from;
    joined_from_ = from;
    const TextSpan span = spanning(beats()[first - 1].span, beats().back().span);
    const bool said = clause.link == Link::While || (at_ > 0 && clauses_[at_ - 1].link == Link::While);
    if (from < first && !at_once(beats(), from, first) && said)
      reading_.notices.push_back(in_quotes(typed(span)) + " cannot be done at once, so one follows the other.");
  }
  if (beats().size() > first && !joins) previous_ = first;
}

/// "He limps along, waving", "she walks, arms crossed".
bool Reader::is_attendant(const Clause& clause) {
  const std::size_t lead = clause.fits(0, "with? both/one? his/her/their/your/the? left/right?");
  return !clause.has_subject &&
         (clause[is_adverb(clause[0]) ? 1 : 0].ends_with("ing") ||
          ((is_body_word(clause[lead]) || is_among(clause[lead], "chest/chin")) && !clause.has(kMention)));
}

/// Who the actor is said to be colours every beat, from that sentence on.
void Reader::give_manners(int actor) {
  if (cues_.beats(actor).empty()) return;
  std::vector<Clause> ordered = clauses_;
  std::erase_if(ordered, [&](const Clause& clause) { return std::ranges::count(actors_of(clause), actor) == 0; });
  std::ranges::stable_sort(ordered, {}, &Clause::sentence);
  std::vector<std::pair<int, std::string>> manners;
  for (const Clause& clause : ordered) {
    if (clause.who.empty()) continue;
    std::string manner = manner_of(clause.who, matcher_);
    const auto quality = std::ranges::find_if(
        clause.who, [this](const std::string& word) { return is_quality(word, matcher_.vocabulary()); });
    const Words& state = clause.state;
    const bool stated = !state.empty() && clause.link <= Link::And && std::ranges::none_of(state, is_determiner) &&
                        !stems_of(state).empty() && !has_word(state, "done finished ready");
    // One who is "worked up" has not worked.
    if (stated && state.size() == 2 && is_preposition(state[1]) && quality == clause.who.end()) manner.clear();
    if (manner.empty() && (stated || quality != clause.who.end()) && actor == actors_of(clause).front())
      reading_.notices.push_back(in_quotes(stated ? spaced_out(state) : *quality) +
                                 " is no manner that the actor knows, and is left out.");
    if (!manner.empty()) manners.emplace_back(clause.sentence, std::move(manner));
  }
  for (Beat& beat : cues_.beats(actor)) {
    const auto own = std::ranges::find_if(sentences_, [&](const auto& entry) {
      return entry.first.begin >= beat.span.begin && entry.first.end <= beat.span.end;
    });
    std::string manner;
    for (const auto& [sentence, words] : manners) {
      if (own == sentences_.end() || sentence <= own->second) manner = words;
    }
    if (!manner.empty()) beat.step.manner = beat.step.manner.empty() ? manner : manner + " " + beat.step.manner;
    if (beat.step.label.empty() && (beat.phase || !beat.step.upper.empty() || beat.step.verb == Verb::GetUp) &&
        typed(beat.span) != beat.step.prompt)
      beat.step.label = typed(beat.span);
  }
}

/// Whatever no rule has claimed is told here.
void Reader::report() {
  // Several actors may have been told the same.
  std::set<std::string> told;
  const auto repeats = [&told](const std::string& notice) { return !told.insert(notice).second; };
  std::erase_if(reading_.notices, repeats);
  for (Beat& beat : reading_.beats) {
    if (!beat.actor.empty()) std::erase_if(beat.notices, repeats);
    told.insert(beat.notices.begin(), beat.notices.end());
  }
  std::vector<Clause::Claim> claims;
  for (const Clause& clause : clauses_) {
    claims.insert(claims.end(), clause.claims().begin(), clause.claims().end());
    for (const Word& word : clause.joiner) claims.push_back({word.span, Role::Structure});
  }
  for (const TextSpan& span : unclaimed(words_, claims)) {
    reading_.notices.push_back(in_quotes(typed(span)) + " is not understood, and is left out.");
    reading_.unread.push_back(span);
  }
  if (reading_.beats.empty() && reading_.notices.empty() && !denied_ && !trimmed(text_).empty()) {
    reading_.notices.push_back(in_quotes(trimmed(text_)) + " asks for no action, so the actor stands.");
    if (remarks_.end > 0) reading_.unread.push_back(remarks_);
  }
  if (room_) audit({text_, named_, clauses_, props_, self_, at_hand_}, reading_);
  for (const Clause::Claim& claim : claims) {
    if (claim.role == Role::Told) reading_.unread.push_back(claim.span);
  }
  std::ranges::sort(reading_.unread, {}, &TextSpan::begin);
  std::vector<TextSpan> joined;
  for (const TextSpan& span : reading_.unread) {
    if (joined.empty() || span.begin > joined.back().end + 1) joined.push_back(span);
    joined.back() = spanning(joined.back(), span);
  }
  reading_.unread = std::move(joined);
}

Reading read_text(std::string_view text, const Situation* situation, const Matcher& matcher) {
  return Reader(text, situation, matcher).read();
}

}  // namespace understudy::grammar
