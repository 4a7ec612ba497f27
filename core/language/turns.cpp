// The rules of Reader for a cast: whose turn it is, and whom they wait for.

#include <algorithm>
#include <utility>

#include "core/language/beats.h"
#include "core/language/clause_reader.h"
#include "core/language/opening.h"
#include "core/language/people.h"
#include "core/language/senses.h"
#include "core/language/stems.h"
#include "core/scene/step_form.h"

namespace understudy::grammar {
/// Whether the clause in hand goes on while the last one that made beats does.
bool Reader::is_simultaneous() {
  const Clause& clause = clauses_[at_];
  const bool fronted = clause.link == Link::While && clause.opens && !clause.is_meanwhile();
  const bool goes_on = during_ && clause.link == Link::And && !clause.has_subject && !clause.opens;
  const bool during = std::exchange(during_, fronted || goes_on);
  if (attends_last(clause)) return true;
  return (during && !clause.opens) ||
         (!fronted && (clause.link == Link::While || clause.link == Link::With || clause.link == Link::Until));
}

/// "Anna paces. Ben watches her": one can only watch or follow what still goes on, unless "then" says otherwise.
bool Reader::attends_last(const Clause& clause) {
  const std::size_t whom = clause.find(kMention);
  if (whom == clause.size() || clause.word(whom).mention->props != last_actors_ || clause.link != Link::Then ||
      last_actors_.size() != 1 || !std::ranges::all_of(clause.joiner, &Word::mark) || delay_)
    return false;
  const std::string& verb = clause[verb_place(clause, matcher_.vocabulary())];
  const std::vector<Beat>& theirs = cues_.beats(last_actors_.front());
  return !theirs.empty() && (is_among(stem_of(verb), "watch/observ") ||
                             (is_example(verb, {Sense::Follow}) && theirs.back().step.verb != Verb::GoThrough));
}

/// "Waits for Ben", "waits until he sits": no beat, but the next one waits.
bool Reader::is_waiting(Clause& clause) {
  const std::size_t verb = verb_place(clause, matcher_.vocabulary());
  if (stem_of(clause[verb]) != "wait" && stem_of(clause[verb]) != "await") return false;
  // "Waits by the door for Ben to come" is a wait there.
  if (const std::size_t at = clause.find("for @"); at < clause.size() &&
                                                   clause.word(at + 1).mention->type == PropType::Person &&
                                                   std::ranges::count(clause.open(), kMention) > 1) {
    if (next() != nullptr && next()->link == Link::Purpose) {
      next()->actors = clause.word(at + 1).mention->props;
      next()->link = Link::Until;
    }
    for (const int other : clause.word(at + 1).mention->props) cues_.await(other);
    clause.claim(at, 2, Role::Aside);
    return false;
  }
  const std::size_t whom = clause.find(kMention);
  const bool until = next() != nullptr && next()->link == Link::Until && actors_of(*next()) != actors_of(clause);
  const bool named = whom + 1 == clause.size() && clause.word(whom).mention->type == PropType::Person &&
                     (clause[whom - 1] == "for" || clause[verb][0] == 'a');
  if (!named && !(until && whom == clause.size())) return false;
  if (named && next() != nullptr && next()->link == Link::Purpose) {
    next()->actors = clause.word(whom).mention->props;
    next()->link = Link::Until;
  } else if (named) {
    for (const int other : clause.word(whom).mention->props) {
      cues_.await(other);
      if (!cues_.beats(other).empty()) continue;
      tell(clause, " is left out: say what " + in_quotes(room_->prop(other).name) + " does first.");
      return true;
    }
  }
  clause.claim_all(Role::Aside);
  waiting_ = true;
  return true;
}

/// The actor whom a clause leaves unsaid: the nearest other subject, or else the only other one, unless it must have
/// been `spoken_of`.
int Reader::other_than(const std::vector<int>& actors, bool spoken_of) {
  const auto is_other = [&actors](int actor) { return actor != kStranger && std::ranges::count(actors, actor) == 0; };
  std::vector<int> near;
  for (std::size_t at = at_; at-- > 0;) {
    std::ranges::copy(actors_of(clauses_[at]), std::back_inserter(near));
  }
  if (next() != nullptr) std::ranges::copy(actors_of(*next()), std::back_inserter(near));
  for (std::size_t at = 0; model_ && at < model_->size(); ++at) {
    if (const Mention* mention = model_->word(at).mention.get();
        mention != nullptr && mention->type == PropType::Person)
      std::ranges::copy(mention->props, std::back_inserter(near));
  }
  if (const auto found = std::ranges::find_if(near, is_other); found != near.end()) return *found;
  near.clear();
  for (int index = 0; index < std::ssize(props_) && !spoken_of; ++index) {
    if (props_[index].prop.type == PropType::Person && is_other(index)) near.push_back(index);
  }
  return near.size() == 1 ? near.front() : kNoProp;
}

/// "Watches", "comes over", "follows" and "hits back" are about another actor, and "face to face" about each other.
void Reader::supply_other(Clause& clause, const std::vector<int>& actors) {
  using enum Sense;
  if (const int other = other_than(actors, false); other != kNoProp && is_example(clause[0], {Say}) &&
                                                   clause.fits(1, "for/about @") + 1 == clause.size() &&
                                                   clause.size() > 1)
    clause.insert(1, unsaid({other}));
  // "Follows him out" says no more than "follows" of one who has left.
  const bool gone = actors != last_actors_ && last_actors_.size() == 1 && !cues_.beats(last_actors_.front()).empty() &&
                    cues_.beats(last_actors_.front()).back().step.verb == Verb::GoThrough;
  if (gone && is_example(clause[0], {Follow}) && clause.size() == 3 && clause.fits(1, "@ out/in") > 0 &&
      clause.word(1).mention->props == last_actors_)
    clause.claim(1, 2, Role::Aside);
  if (clause.has(kMention) || clause.force != Force::Asks) return;
  const Frame frame = frame_of(clause, matcher_.vocabulary());
  const auto is_idle = [](const std::string& word) {
    return is_adverb(word) || is_among(word, "closer/nearer/near/close/along/behind/him/her");
  };
  // One who follows another who has left goes the same way.
  if (frame.is({Follow}) && frame.rest.empty() && model_ && gone) {
    const TextSpan span = clause.span();
    clause.claim(clause.find(frame.verb), 1, Role::Action);
    clause.take("out/in", Role::Place);
    return clause.insert(0, {"exit", span});
  }
  if (frame.noun || frame.floor || frame.limb != Frame::Limb::None || frame.amount.steps || frame.amount.metres ||
      frame.amount.degrees || !std::ranges::all_of(frame.rest.open(), is_idle))
    return;
  const std::string verb = stem_of(frame.verb);
  const std::string way = spaced_out(frame.particles);
  // "Walks over and takes the cup" goes to the cup.
  const bool leads_on = next() != nullptr && actors_of(*next()) == actors && next()->has(kMention) &&
                        (next()->link == Link::And || next()->link == Link::Purpose);
  const bool nears =
      !leads_on && frame.is({Go, Run, Roam}) && verb != "get" &&
      ((way == "over" && verb != "mov") || verb == "approach" || (verb == "com" && way.empty() && clause.size() == 1) ||
       (verb == "arriv" && clause.link == Link::Until) || clause.has("closer/nearer"));
  const bool follows = (frame.is({Follow}) || is_among(verb, "join/pas")) && (way.empty() || way == "along");
  const bool averts = frame.is({Look, Face}) && way == "away";
  const bool watches = frame.is({Look}) && (way == "on" || way == "over" ||
                                            (way.empty() && (verb != "look" || clause.link == Link::Purpose)));
  const bool answers = frame.is({Punch, Strike, Push, Kick, Look}) && way == "back" && verb != "look";
  if (!nears && !follows && !averts && !watches && !answers) return;
  const int other = other_than(actors, !nears && !follows);
  if (other == kNoProp && !((averts || clause.has("closer/nearer")) && actors.size() == 2)) return;
  if (answers) clause.take("back", Role::Place);
  if (watches) clause.take("on/over", Role::Place);
  if (nears || follows) clause.take("closer/nearer/along/behind", Role::Place);
  std::size_t at = averts                   ? clause.find("away") + 1
                   : nears && way == "over" ? clause.find("over") + 1
                                            : clause.find(frame.verb) + 1;
  at = std::min(at, clause.size());
  clause.insert(at, unsaid(other == kNoProp ? actors : std::vector{other}));
  if (averts || frame.is({Look}) || (nears && verb != "approach"))
    clause.insert(at, {averts ? "from" : nears ? "to" : "at"});
}

/// "Tells Ben to sit", "signals to him to leave".
void Reader::lend_object_as_subject(Clause& clause) {
  using enum Sense;
  const std::size_t whom = clause.find(kMention);
  const std::size_t verb = verb_place(clause, matcher_.vocabulary());
  if (next() == nullptr || next()->link != Link::Purpose || whom + 1 != clause.size() ||
      clause.word(whom).mention->type != PropType::Person || is_example(clause[verb], {Go, Run, Roam, Face, Look}))
    return;
  next()->actors = clause.word(whom).mention->props;
  next()->link = Link::Then;
  if (sense_of(clause[whom - 1], {Say, Gesture, Point, Other}, matcher_.vocabulary()) == Say) {
    clause.claim(whom - 1, 1, Role::Action);
    clause.insert(whom - 1, {"talk"});
  }
}

/// "Ben does the same", "joins her" and "copies her as she waves" take their words from another's clause.
void Reader::copy_deed(Clause& clause, const std::vector<int>& actors) {
  const auto is_all = [&clause](std::string_view pattern) { return clause.fits(0, pattern) == clause.size(); };
  const bool other = actors != last_actors_;
  const bool imitates = is_all("copy/copies/imitate/imitates/mimic/mimics/mirror/mirrors @?");
  const bool acting = last_actors_.size() == 1 && !cues_.beats(last_actors_.front()).empty() && [this] {
    const Beat& beat = cues_.beats(last_actors_.front()).back();
    return beat.phase && beat.phase->main.lasting && model_ && !model_->has(kMention);
  }();
  if (!is_all("join/joins/joined in") && !is_all("do/does/did") && !imitates &&
      !(other && acting && is_all("join/joins/joined @?")) &&
      clause.fits(0, "do/does/did the? same/likewise/too/so") + clause.fits(0, "follow/follows suit") == 0)
    return;
  const bool ahead = next() != nullptr && actors_of(*next()) != actors &&
                     (imitates ? next()->link == Link::While : clause.link == Link::After && !clause.opens);
  const Clause* deed = ahead ? next() : model_ && (other || !imitates) ? &*model_ : nullptr;
  if (deed == nullptr) return;
  Clause copy = *deed;
  if (copy.take("later", Role::Amount)) (void)copy.take_by(take_amount, Role::Amount);
  // "Does the same with the bottle".
  if (const std::size_t own = clause.find("with/to @") + 1, theirs = copy.find(kMention);
      own < clause.size() && theirs < copy.size()) {
    copy.set_aside(theirs, 1);
    copy.insert(theirs, clause.word(own));
  }
  clause.claim_all(Role::Action);
  for (std::size_t at = 0; at < copy.size(); ++at) clause.add(copy.word(at));
}

/// Reads the clause in hand for each of its actors, and settles whom they wait for.
void Reader::read_turn() {
  Clause& clause = clauses_[at_];
  delay_.reset();
  if (clause.force == Force::Asks) read_delay(clause);
  if (!room_ || !room_->has_company()) {
    const bool several = has_word(clause.who, "two three four both people men women") ||
                         (clause.has("each/one other/another") && !std::ranges::any_of(clause.open(), is_body_word)) ||
                         clause.has("with the/another other? guy/man/woman/person/actor");
    if (several && clause.force == Force::Asks && !clause.empty()) {
      reading_.notices.push_back(in_quotes(typed(clause.span())) +
                                 " is for several people, and one actor does it alone.");
      clause.take("with/to/at? each/one other/another", Role::Told);
    }
    return read_clause();
  }
  std::vector<int> actors = actors_of(clause);
  if (actors.front() == kStranger) {
    if (!clause.empty()) tell(clause, " is left out: the one who does it is not in the cast.");
    return;
  }
  if (clause.link == Link::If) return (void)is_condition(clause);
  if (clause.force == Force::Asks && form_up(clause, actors)) return;
  pass_on_lead(clause);
  // "Wait for Ben, then leave together".
  if (const int other = other_than(actors, false); actors.size() == 1 && other != kNoProp && clause.has("together") &&
                                                   std::ranges::none_of(clause.open(), is_body_word) &&
                                                   !clause.has("with @") &&
                                                   (!clause.has("@ together") || clause.has("to/through @ together"))) {
    actors.push_back(other);
    clause.actors = actors;
  }
  if (!is_example(clause[verb_place(clause, matcher_.vocabulary())], {Sense::Dance}))
    clause.take("together", Role::Who);
  // "Offers him the cup, but ..." is not taken.
  if (const std::size_t verb = verb_place(clause, matcher_.vocabulary());
      stem_of(clause[verb]) == "offer" && std::ranges::count(clause.open(), kMention) == 2 && next() != nullptr &&
      (std::ranges::count(next()->joiner, "but", &Word::text) > 0 || next()->force == Force::Denies ||
       is_among(stem_of((*next())[0]), "declin/refus"))) {
    const TextSpan span = clause.word(verb).span;
    clause.claim(verb, 1, Role::Action);
    clause.insert(verb, {"show", span});
  }
  if (clause.empty()) return (void)is_failure(clause);
  if (clause.force == Force::Asks && is_waiting(clause)) return;
  lend_object_as_subject(clause);
  if (const std::size_t at = clause.find("take/takes/took/taking turns");
      at < clause.size() && clause.force == Force::Asks)
    return tell(clause, " is left out: say who takes turns at what, as in \"they take turns jumping\".");
  // "Tells Ben to sit, and he does".
  if (model_ && actors == last_actors_ && clause.fits(0, "does/do/did/obeys/complies so/it?") == clause.size())
    return clause.claim_all(Role::Structure);
  // "Returns the bow" is "bows back".
  if (Words words = clause.spelled();
      model_ && words.size() == 3 && fitting(words, 0, "return/returns/returned the/her/his") > 0 &&
      stem_of(words[2]) == stem_of((*model_)[verb_place(*model_, matcher_.vocabulary())])) {
    const TextSpan span = clause.span();
    clause.claim_all(Role::Action);
    clause.add({words[2], span});
    clause.add({"back"});
  }
  const bool parts = is_example(clause[0], {Sense::Go, Sense::Run, Sense::Retreat}) && clause.size() == 2;
  constexpr std::string_view kParting = "in? their? opposite/different/separate directions/ways";
  if (const std::size_t at = clause.find(kParting); at < clause.size() && clause.has("around/round @"))
    tell_of(clause, at, clause.fits(at, kParting), " is left out: each takes the nearest way round.");
  if (actors.size() == 2 && (clause.take(kParting, Role::Place) || (parts && clause.take("apart", Role::Place)))) {
    for (const char* word : {"away", "from"}) clause.add({word});
    clause.add(unsaid(actors));
  }
  copy_deed(clause, actors);
  make_mutual(clause, actors);
  supply_other(clause, actors);
  // "Anna dances. When Ben claps, she stops" is "Anna dances until Ben claps".
  if (Clause* after = next();
      clause.link == Link::After && after != nullptr && after->size() == 1 && is_example((*after)[0], {Sense::Stop}) &&
      after->force == Force::Asks && actors != last_actors_ && actors_of(*after) == last_actors_ &&
      last_actors_.size() == 1 && !cues_.beats(last_actors_.front()).empty() &&
      cues_.beats(last_actors_.front()).back().phase && !cues_.beats(last_actors_.front()).back().step.seconds) {
    after->claim_all(Role::Action);
    clause.link = Link::Until;
  }
  const bool until = clause.link == Link::Until && actors != last_actors_;
  const bool simultaneous = is_simultaneous() && !std::exchange(waiting_, false);
  const bool listed = !clause.opens && !delay_ &&
                      (clause.link == Link::And || clause.link == Link::Comma || clause.link == Link::Purpose) &&
                      !std::exchange(ended_, false);
  if (until) {
    for (const int other : last_actors_) prolong(other);
    clause.link = Link::After;
  }
  const bool said_at_once = simultaneous && !until && actors != last_actors_;
  if (!simultaneous && !listed) cues_.next_turn();
  if (actors != last_actors_) awaited_ = false;
  if (actors != last_actors_ && (clause.link == Link::While || clause.link == Link::With)) {
    clause.link = Link::Comma;
    clause.has_subject = true;
  }
  room_->gather(actors);
  const Clause untouched = clause;
  const std::size_t place = at_;
  for (std::size_t turn = 0; turn < actors.size() && cues_.count() <= kMostActions * room_->props().size(); ++turn) {
    const Clause read = std::exchange(clauses_[place], untouched);

    room_->become(actors[turn]);
    leader_ = also_ = felled_ = kNoProp;
    const std::size_t first = beats().size();
    read_clause();
    if (turn > 0) {
      const Clause own = std::exchange(clauses_[place], read);
      for (const Clause::Claim& claim : own.claims()) {
        if (claim.role == Role::Told) clauses_[place].claim(claim.span, claim.role);
      }
    }
    take_turn(first, listed && !simultaneous && (turn > 0 || actors != last_actors_), untouched);
    if (said_at_once && follows_partner(first))
      reading_.notices.push_back(in_quotes(typed(untouched.span())) +
                                 " is done afterwards, as the step before takes both actors.");
    if (felled_ != kNoProp) fell(felled_, untouched.span());
    if (also_ != kNoProp && turn == 0 && actors.size() == 1) {
      actors.push_back(also_);
      room_->together = actors;
    }
  }
  ended_ = untouched.link == Link::After || until || felled_ != kNoProp;
  if (untouched.force == Force::Asks) std::tie(last_actors_, model_) = std::pair(actors_of(untouched), untouched);
}

/// Whether the beats from `first` on wait for a step for two that the last clause asked for.
bool Reader::follows_partner(std::size_t first) {
  return first < beats().size() && std::ranges::any_of(last_actors_, [&](int other) {
           const std::vector<Beat>& theirs = cues_.beats(other);
           return !theirs.empty() && takes_two(theirs.back().step.verb) &&
                  std::ranges::count(beats()[first].step.after, theirs.back().step.cue) > 0;
         });
}

/// Enters the beats from `first` on, which the actor in hand has just been given. If they `may_wait`, they follow
/// whatever they depend on.
void Reader::take_turn(std::size_t first, bool may_wait, const Clause& clause) {
  std::vector<Beat>& own = beats();
  first = std::min(first, own.size());
  // "Ben goes to the sofa. When he sits" asks for something new, and "when he gets there" does not.
  if (clause.link == Link::After && first > 0 && first + 1 == own.size()) {
    const FlatStep& step = own.back().step;
    const FlatStep& last = own[first - 1].step;
    if ((step.verb == last.verb && step.prop == last.prop &&
         (step.verb != Verb::Act || stems_of(plain_words(step.prompt)) == stems_of(plain_words(last.prompt)))) ||
        (last.verb == Verb::Go && (clause.has("arrive/arrives/arrived") || clause.has("get/gets there"))))
      own.pop_back();
  }
  if (clause.link == Link::After) cues_.await(actor());
  int doer = actor();
  if (leader_ != kNoProp) {
    std::vector<Beat>& theirs = cues_.beats(doer = leader_);
    const std::size_t count = theirs.size();
    std::move(own.begin() + static_cast<std::ptrdiff_t>(first), own.end(), std::back_inserter(theirs));
    own.resize(first);
    first = count;
  }
  if (first == cues_.beats(doer).size()) return;
  const bool files = room_->together.size() > 1 && cues_.beats(doer).back().step.verb == Verb::GoThrough;
  // Nobody goes through a door while another is still opening it.
  const bool let_in =
      cues_.beats(doer)[first].step.verb == Verb::GoThrough && std::ranges::any_of(last_actors_, [&](int other) {
        return other != doer && !cues_.beats(other).empty() && cues_.beats(other).back().step.verb == Verb::Open;
      });
  if ((may_wait || files || let_in) && (room_->together.size() == 1 || actor() == room_->together.front() || files) &&
      cues_.depends(doer, first))
    cues_.next_turn();
  cues_.enter(doer, std::min(first, joined_from_.value_or(first)));
  joined_from_.reset();
}

/// "Dances until Ben sits": an act goes on until the step after it has its cue.
void Reader::prolong(int other) {
  std::vector<Beat>& own = cues_.beats(other);
  cues_.excuse(other);
  if (own.empty() || !own.back().phase || own.back().step.seconds || !own.back().step.cue.empty()) return;
  if (!own.back().phase->main.lasting) own.back().step.prompt += " repeatedly";
  prolonged_.emplace_back(other, own.size());
}

/// One who is knocked down falls after the blow, unless the next clause says how.
void Reader::fell(int other, const TextSpan& span) {
  if (next() != nullptr && actors_of(*next()) == std::vector{other} &&
      is_example((*next())[verb_place(*next(), matcher_.vocabulary())], {Sense::Slump, Sense::Lie}))
    return;
  const int striker = actor();
  room_->become(other);
  room_->low = true;
  room_->seat = kNoProp;
  Clause falling;  // After a harder fall the actor gets up by itself.
  for (const char* word : {"fall", "on", "your", "bottom"}) falling.add({word});
  beats().push_back(beat_for(acts_.read(falling, false), span));
  beats().back().step.label = "fall";
  cues_.next_turn();
  cues_.enter(other, beats().size() - 1);
  room_->become(striker);
}

}  // namespace understudy::grammar
