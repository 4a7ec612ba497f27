#include "core/language/reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/language/audit.h"
#include "core/language/beats.h"
#include "core/language/clause_reader.h"
#include "core/language/clauses.h"
#include "core/language/ellipsis.h"
#include "core/language/opening.h"
#include "core/language/people.h"
#include "core/language/sequels.h"
#include "core/language/spelling.h"
#include "core/language/stems.h"
#include "core/language/task_rules.h"
#include "core/scene/cast.h"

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
    span = word.mark || clause.link < Link::Without ? span : spanning(span, word.span);
  reading_.notices.push_back(in_quotes(typed(span)) + what);
  clause.claim_all(Role::Told);
}

void Reader::read_clause() {
  Clause& clause = clauses_[at_];
  if (clause.empty()) return;
  if (clause.force != Force::Asks) return pass_over(clause);
  if (clause.link == Link::If)
    return tell(clause, " is left out: the actor cannot test a condition, and takes it as met.");
  if (clause.fits(0, "almost/nearly") > 0 && is_verb(clause[1], matcher_.vocabulary()) && clause.has(kMention))
    return tell(clause, " is left out: the actor cannot stop short of a task.");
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

/// A remark or a negation makes no beat. It may still say what "it" is.
void Reader::pass_over(Clause& clause) {
  const Vocabulary& vocabulary = matcher_.vocabulary();
  bool of_prop = false;
  for (std::size_t at = 0; at < clause.size(); ++at) {
    const Mention* mention = clause.word(at).mention.get();
    of_prop = of_prop || mention != nullptr;
    const bool excepted = clause.force == Force::Denies && (at == 0 || clause.link == Link::Without);
    if (mention != nullptr && mention->props.size() == 1 && !excepted && mention->type != PropType::Person)
      room_->speak_of(mention->props.front());
  }
  if (clause.force == Force::Remarks) {
    if (clause.link == Link::Until) return tell(clause, kSayHowLong);
    // "Be happy" is an action where there is no other.
    const auto says_something = [](const Clause& other) { return !other.empty(); };
    if (beats().empty() && !clause.who.empty() && std::ranges::count_if(clauses_, says_something) == 1 &&
        matcher_.knows(clause.spelled())) {
      clause.who.clear();
      return read_act(clause, clause.span(), false);
    }
    remarks_ = spanning(remarks_, clause.span());
    return clause.claim_all(Role::Aside);
  }
  denied_ = true;
  // "Don't move for three seconds" is a wait.
  if (Words words = clause.open(); stem_of(clause[0]) == "mov") {
    const std::optional<float> seconds = take_amount(words).seconds;
    if (seconds && words.size() == 1) wait_for(*seconds, clause.span());
  }
  // What the actor only does when it is told to needs no more than not being done.
  const std::size_t verb = verb_place(clause, vocabulary);
  const Words words = clause.spelled();
  const bool of_part = std::ranges::any_of(words, is_body_word) || is_example(clause[verb], {Sense::Bend});
  const bool whole =
      verb == clause.size() || of_prop ||
      is_example(clause[verb], {Sense::Go, Sense::Stop, Sense::Wait, Sense::Slump, Sense::Look, Sense::Run}) ||
      matcher_.knows(words) || clause.has("sound/noise/word");
  const bool qualifies = !beats().empty() && !clause.opens && clause.link != Link::Comma && clause.link != Link::Or;
  if (qualifies && !of_prop && (of_part || !whole))
    return tell(clause, " is left out: the actor cannot take a part out of an action.");
  clause.claim_all(Role::Denied);
}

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
    const TextSpan span = spanning(clause.word(at).span, clause.word(later).span);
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

/// A gait that is to be come back from goes only so far, and a turn before coming back is a turn around.
void Reader::limit_way_out() {
  constexpr float kWayOut = 3.5F;  // Seconds.
  bool turned = false;
  for (auto beat = beats().rbegin(); beat != beats().rend() && beat->phase; ++beat) {
    Asked& asked = beat->phase->main;
    if (!std::exchange(turned, turned || stem_of(beat->step.prompt) == "turn") && turned)
      beat->step.prompt = "turn around";
    if (asked.lasting && !asked.upper && asked.amount == Amount() && !beat->step.seconds)
      beat->step.seconds = asked.amount.seconds = kWayOut;
  }
}

/// "Go over and kick the ball", "bend down to pick it up": the task does that of itself.
bool Reader::is_approach(Clause& clause) {
  const Clause* after = next();
  if (!room_ || after == nullptr || after->force != Force::Asks || actors_of(*after) != actors_of(clause) ||
      (clause.has(kMention) && !clause.has("@ a/his/her hand")) ||
      (after->link != Link::And && after->link != Link::Purpose && !(after->link == Link::Comma && clause.size() == 1)))
    return false;
  Frame frame = frame_of(clause, matcher_.vocabulary());
  const Frame task = frame_of(*after, matcher_.vocabulary());
  if (frame.amount != Amount() || frame.timing.at || frame.timing.pace || frame.floor ||
      frame.limb == Frame::Limb::Foot)
    return false;
  // "Holds out a hand and helps him up".
  if (room_->has_company() && frame.limb == Frame::Limb::Hand &&
      is_among(stem_of(frame.verb), "offer/extend/reach/hold/put/stick") &&
      (after->has("shake/shakes/shook") || task.is({Sense::Pull, Sense::Lift}) || stem_of(task.verb) == "help")) {
    clause.claim_all(Role::Action);
    return true;
  }
  const bool bare = frame.arguments.empty() && stems_of(frame.rest.open()).empty() &&
                    frame.rest.find("forward/forwards/left/right") == frame.rest.size();
  const bool goes = bare && is_among(stem_of(frame.verb), "go/com") &&
                    !frame.has("back/home/down/up/upstairs/downstairs/around/away/out") && !frame.rest.has("in");
  const bool prepares = names_a_prop(*after) && bare &&
                        ((frame.is({Sense::Bend}) && task.is({Sense::Lift, Sense::Put, Sense::Touch})) ||
                         (frame.is({Sense::Face}) && task.is({Sense::Look, Sense::Face, Sense::Point}) &&
                          !frame.has("around/round/away")));
  // "Drop and do push-ups".
  const bool drops = bare && frame.is({Sense::Slump}) && stem_of(frame.verb) == "drop" && !frame.has("back") &&
                     room_->held == kNoProp && frame.limb == Frame::Limb::None;
  if (goes || prepares || drops) {
    frame.rest.claim(frame.limb_span, Role::Limb);
    clause = std::move(frame.rest);
    return true;
  }

  // "Trots up and kicks the ball" goes to the ball.
  if (names_a_prop(*after) && frame.is({Sense::Go, Sense::Run, Sense::Roam}) && stem_of(frame.verb) != "get" &&
      frame.has("up/over/across") && !frame.has("back/down") && !after->word(after->find(kMention)).mention->absent()) {
    clause.add({"to"});
    clause.add({std::string(kMention), {}, false, false, after->word(after->find(kMention)).mention});
  }
  return false;
}

/// "Two jabs, a hook, then a cross on the bag" are all on the bag.
void Reader::share_target() {
  std::shared_ptr<const Mention> target;
  for (std::size_t at = clauses_.size(); at-- > 0;) {
    Clause& clause = clauses_[at];
    if (clause.empty()) continue;
    const Frame frame = frame_of(clause, matcher_.vocabulary());
    const bool blow = frame.is({Sense::Punch, Sense::Kick}) && clause.force == Force::Asks;
    const Argument* on = frame.find({Relation::On, Relation::At, Relation::To, Relation::In});
    if (blow && target && frame.arguments.empty() && !frame.has("air") && !clause.has("the/your/his/her"))
      clause.add({std::string(kMention), {}, false, false, target});
    else
      target = blow && on != nullptr && on->mention->type == PropType::Bag ? on->mention : nullptr;
  }
}

/// The props that the clause after this one takes out of it: "not the blue one", "except the ball".
std::vector<int> Reader::exceptions() {
  std::vector<int> props;
  Clause* after = next();
  if (after == nullptr || after->force != Force::Denies || !after->has(kMention) ||
      verb_place(*after, matcher_.vocabulary()) < after->size())
    return props;
  const std::size_t excepted = after->find(kMention);
  // "Put everything except the sword on the shelf".
  if (Clause& own = clauses_[at_]; own.find(kMention) + 1 == own.size() && is_preposition((*after)[excepted + 1])) {
    for (std::size_t at = excepted + 1; at < after->size(); ++at) own.add(after->word(at));
    after->set_aside(excepted + 1, after->size());
  }
  return after->word(excepted).mention->props;
}

void Reader::read_request(Clause& clause, bool joins) {
  const TextSpan span = clause.span();
  if (!room_) return read_act(clause, span, joins);
  if (clause.link == Link::Until && !beats().empty() && beats().back().phase && beats().back().step.cue.empty() &&
      names_a_prop(clause)) {
    // "Walk until you reach the table".
    const FlatStep gait = beats().back().step;
    beats().pop_back();
    clause.link = Link::Then;
    read_request(clause, false);
    if (!beats().empty() && stems_of(plain_words(gait.prompt)) != Words{"walk"})
      beats().back().step.prompt = gait.prompt;
    return;
  }
  room_->excepted = exceptions();
  const bool had_travelled = room_->travelled;
  // A sentence that begins with "come back" means the place where the take began.
  if (!had_travelled && room_->start && (*room_->start - room_->place).norm() > 1 && beats().empty() &&
      clause.has("back/return/returns/home") && !clause.has(kMention)) {
    room_->home = *room_->start;
    room_->travelled = true;
  }
  const bool arrival = clause.link == Link::After && !beats().empty() && beats().back().step.verb == Verb::Go;
  const bool floor = clause.has("floor/ground");
  const bool there = clause.has("there");
  Tasks tasks = TaskRules(clause, typed(span), *room_, matcher_).read(clause);
  leader_ = tasks.leader;
  also_ = tasks.also;
  if (!reading_.missing_seat) reading_.missing_seat = tasks.missing_seat;
  std::ranges::move(tasks.notices, std::back_inserter(reading_.notices));
  // "Pats her to cheer her up" gives a reason.
  if (clause.link == Link::Purpose && tasks.watched != kNoProp && !beats().empty() &&
      (beats().back().step.verb == Verb::Reach || takes_two(beats().back().step.verb)))
    return clause.claim_all(Role::Aside);
  const bool several =
      std::ranges::any_of(tasks.steps, [&](const FlatStep& step) { return !(step == tasks.steps.front()); });
  const bool fetched = tasks.steps.size() == 2 && tasks.steps[0].verb == Verb::PickUp;
  if (fetched && !beats().empty() && beats().back().step.prop == tasks.steps[1].prop && !floor &&
      tasks.steps[1].verb == Verb::PutDown && (tasks.steps[1].other.empty() || there) &&
      (beats().back().step.verb == Verb::PutDown || beats().back().step.verb == Verb::Carry))
    return;
  for (FlatStep& step : tasks.steps) {
    // "When you get to the table", after going there.
    if (arrival && step.verb == Verb::Go && step.prop == beats().back().step.prop) continue;
    // A carry ends with the load set down, which "and put it down" only restates.
    const FlatStep* last = beats().empty() ? nullptr : &beats().back().step;
    if (last != nullptr && last->verb == Verb::Carry && last->prop == step.prop && !floor && tasks.steps.size() == 1 &&
        (step.verb == Verb::PutDown ? (step.other.empty() || there) : step.to == last->to)) {
      if (last->manner.empty()) beats().back().step.manner = step.manner;
      beats().back().step.speed *= step.speed;
      continue;
    }
    if ((clause.link == Link::And || clause.link == Link::Comma) &&
        (step.verb == Verb::Lie || step.verb == Verb::Sit) && last != nullptr && last->verb == step.verb &&
        last->prop == step.prop && !last->seconds && !step.seconds)
      continue;
    if (step.verb == Verb::GoThrough && last != nullptr && last->verb == Verb::Open && last->prop == step.prop &&
        clause.link == Link::And && !last->at && last->cue.empty() && last->manner == step.manner &&
        last->speed == step.speed) {
      // A door is opened in stride.
      beats().back().span = spanning(beats().back().span, span);
      step.label = typed(beats().back().span);
      step.after = last->after;
      beats().back().step = std::move(step);
      continue;
    }
    if (tasks.whole && (!several || (fetched && &step == &tasks.steps[1]))) step.label = typed(span);
    if (step.verb == Verb::Carry && several && !fetched) step.label = "carry " + step.prop + ": " + typed(span);
    if (step.verb == Verb::GetUp && several) step.label = "get up";
    if (step.verb == Verb::Go && step.to && step.path.empty() && on_floor(*step.to) == room_->home) limit_way_out();
    beats().push_back({std::move(step), span, {}, {}});
  }
  if (tasks.done) return;
  // "After a long day".
  if (clause.link == Link::After && tasks.steps.empty() && !clause.has_subject &&
      !is_verb(clause[0], matcher_.vocabulary()) && !is_adverb(clause[0]) && !matcher_.knows(clause.spelled()))
    return clause.claim_all(Role::Aside);
  if (clause.link == Link::Purpose && tasks.steps.empty() && !beats().empty() && !beats().back().phase &&
      !matcher_.knows(clause.spelled()))
    return clause.claim_all(Role::Aside);
  if (verb_place(clause, matcher_.vocabulary()) == clause.size() && names_a_prop(clause)) {
    if (const Mention& first = *clause.word(clause.find(kMention)).mention; first.type == PropType::Person)
      return tell(clause, " is left out: it has no verb; say who does what.");
    if (side_in(clause.open()) != Side::None) return tell(clause, " is left out: it has no verb.");
    clause.force = Force::Remarks;  // "The blue box."
    return pass_over(clause);
  }
  if (room_->has_company() && tasks.steps.empty() && clause.fits(1, "it/them") > 0 &&
      is_example(clause[0], {Sense::Give, Sense::Receive}))
    return tell(clause, " is left out: say which thing.");
  const std::size_t count = beats().size();
  read_act(clause, span, joins && tasks.steps.empty(), tasks.item);
  if (tasks.watched != kNoProp && beats().size() > count) beats().back().step.look_at = room_->prop(tasks.watched).name;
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
    if (manner.empty() && quality != clause.who.end() && actor == actors_of(clause).front())
      reading_.notices.push_back(in_quotes(*quality) + " is no manner that the actor knows, and is left out.");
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
