// The rules of Reader for a clause that is no task: the beats of its action, and the limbs and items that it uses.

#include <algorithm>
#include <utility>

#include "core/language/beats.h"
#include "core/language/clause_reader.h"
#include "core/language/opening.h"
#include "core/language/senses.h"
#include "core/language/stems.h"
#include "core/language/task_rules.h"

namespace understudy::grammar {
namespace {

constexpr float kSeatedGesture = 3;  // Seconds.

/// Whether an action's wording has an item, or has the verb and no other thing: "open a can" is not of a book.
bool is_of_item(const Asked& asked, const Prop& item, const std::string& verb, const Vocabulary& vocabulary) {
  const Words words = plain_words(asked.wording);
  return has_word(words, item_noun(item)) || is_used_in(item_noun(item), asked.wording) ||
         (has_word(words, verb + " " + base_form(verb, vocabulary)) && fitting(words, 1, "a/an") == 0);
}

}  // namespace

/// "With the other hand" is the one that the last act did not use.
void Reader::name_other_side(Clause& clause) {
  const std::size_t at = clause.find("other hand/arm/leg/foot/fist/side/knee");
  if (at == clause.size() || beats().empty() || !beats().back().phase) return;
  clause.claim(at, 1, Role::Limb);
  clause.insert(at, {beats().back().phase->main.side == Side::Left ? "right" : "left"});
}

/// "Raises his arms and shakes them".
void Reader::name_limbs(Clause& clause) {
  const std::size_t at = clause.find("it/them");
  if (at == clause.size() || at == 0 || beats().empty() || !beats().back().phase) return;
  const Words last = plain_words(beats().back().step.prompt);
  const auto limb = std::ranges::find_if(last, is_body_word);
  if (limb == last.end() || limb->ends_with('s') != (clause[at] == "them") || limb - last.begin() > 3 ||
      has_word(last, "with"))
    return;
  clause.claim(at, 1, Role::Limb);
  clause.insert(at, {*limb});
  if (limb != last.begin() && is_among(limb[-1], "left/right")) clause.insert(at, {limb[-1]});
  clause.insert(at, {"the"});
}

/// The item that an action mimes: one in the hand, or else one that is named later, or else the nearest that nobody
/// holds.
int Reader::item_for(const Asked& asked) const {
  const auto suits = [&](const Prop& prop) { return is_item(prop) && mimes(asked, prop, matcher_.vocabulary()); };
  for (auto item = room_->items.rbegin(); item != room_->items.rend(); ++item) {
    if (suits(room_->prop(*item))) return *item;
  }
  for (const Clause& later : std::span(clauses_).subspan(at_ + 1)) {
    if (later.force != Force::Asks || (later.actors != clauses_[at_].actors && clauses_[at_].link != Link::After))
      continue;
    for (std::size_t at = later.find(kMention); at < later.size(); at = later.find(kMention, at + 1)) {
      const std::vector<int>& named = later.word(at).mention->props;
      if (named.size() == 1 && suits(room_->prop(named[0])) && room_->holder_of(named[0]) == kNoProp) return named[0];
    }
  }
  return room_->nearest([&](const Prop& prop) {
    const auto own =
        std::ranges::find(room_->props(), prop.name, [](const PlacedProp& placed) { return placed.prop.name; });
    return suits(prop) && room_->holder_of(static_cast<int>(own - room_->props().begin())) == kNoProp;
  });
}

void Reader::read_act(Clause& clause, TextSpan span, bool joins, int item) {
  if (clause.link == Link::Until) return tell(clause, kSayHowLong);
  while (next() != nullptr && next()->link == Link::With && next()->force == Force::Asks && !next()->empty() &&
         !names_a_prop(*next()) && !acts_.is_layer(*next())) {
    span = spanning(span, next()->span());
    clause.append(*next());
    clauses_.erase(clauses_.begin() + static_cast<std::ptrdiff_t>(at_ + 1));
  }
  name_other_side(clause);
  name_limbs(clause);
  // After turning round, "walk back" is the way that the actor faces.
  if (!beats().empty() && beats().back().phase &&
      stem_of(plain_words(beats().back().step.prompt + " x").front()) == "turn" &&
      is_example(clause[verb_place(clause, matcher_.vocabulary())], {Sense::Go, Sense::Run, Sense::Roam}) &&
      !clause.has("back and"))
    clause.take("back", Role::Place) || clause.take("the other/opposite way/direction", Role::Place);
  if (room_ && room_->seat != kNoProp && !room_->lying && !joins) acts_.seat(clause);
  const Frame frame = frame_of(clause, matcher_.vocabulary());
  const bool posture = std::ranges::count(clause.joiner, "with", &Word::text) > 0;
  const bool pretends = std::ranges::any_of(
      words_, [](const Word& word) { return is_among(stem_of(word.text), "pretend/mim/imaginari"); });
  Beat beat = beat_for(acts_.read(clause, joins), span);
  const Asked asked = beat.phase->main;
  if (room_ && item == kNoProp && !pretends && std::ranges::count(asked.unmatched, frame.verb) == 0)
    item = item_for(asked);
  if (item != kNoProp && asked.sureness == Asked::Sureness::Unknown) {
    beat.step.prompt = spaced_out(usual_use(room_->prop(item)));
    if (!beat.step.prompt.empty()) {
      reading_.notices.push_back(in_quotes(typed(span)) + " is no action that the actor knows; it acts " +
                                 in_quotes(beat.step.prompt) + " instead.");
      beat.notices.clear();
    }
  }
  if (item != kNoProp && !beat.step.prompt.empty()) {
    if (beat.notices.empty() && asked.sureness == Asked::Sureness::Known && !asked.taught &&
        !usual_use(room_->prop(item)).empty() && !mimes(asked, room_->prop(item), matcher_.vocabulary()) &&
        !is_of_item(asked, room_->prop(item), frame.verb, matcher_.vocabulary()))
      reading_.notices.push_back(in_quotes(typed(span)) + " is acted as " + in_quotes(asked.wording) + ", with " +
                                 in_quotes(room_->prop(item).name) + " in the hand.");
    if (FlatStep* brought = beats().empty() || clause.link != Link::And ? nullptr : &beats().back().step;
        brought != nullptr && brought->verb == Verb::PutDown && brought->prop == room_->prop(item).name &&
        !brought->other.empty() && is_example(plain_words(brought->label + " x").front(), {Sense::Carry})) {
      // "Takes the book to the sofa and reads it" keeps it in the hand.
      brought->verb = Verb::Go;
      brought->prop = std::exchange(brought->other, {});
      room_->hand_to(actor(), item);
    }
    beat.step.verb = Verb::Use;
    beat.step.prop = room_->prop(item).name;
    beat.step.label = typed(span);
    beat.fetches = !room_->holds(item);
    beat.phase.reset();
    if (beat.fetches && room_->seat == kNoProp) room_->visit(item);
    room_->hand_to(actor(), item);
    room_->speak_of(item);
    return beats().push_back(std::move(beat));
  }
  if (asked.sureness == Asked::Sureness::Unknown) {
    if (room_ && (joins || understudy::fit_of(beat.step.prompt, {&*beat.phase, 1}, matcher_.vocabulary()) ==
                               PromptReading::Fit::Firm)) {
      std::ranges::move(beat.notices, std::back_inserter(reading_.notices));
    } else {
      beats().push_back(std::move(beat));
    }
    return;
  }
  Beat* last =
      !beats().empty() && beats().back().phase && beats().back().phase->main.sureness != Asked::Sureness::Unknown
          ? &beats().back()
          : nullptr;
  const bool alongside = joins || (clause.link == Link::And && !clause.opens && last != nullptr && !last->step.stop &&
                                   go_together(last->phase->main, asked));
  if (last != nullptr && alongside) {
    const bool held = posture && !beat.step.prompt.starts_with("look ");
    layer_over(*last, std::move(beat), held ? "with" : joins ? "while" : "and", text_);
    if (!room_) return;
    return note_act(frame, asked);
  }
  // "Stands still, then jumps" is how it begins.
  const bool poised = beats().empty() && next() != nullptr && !next()->empty() && next()->force == Force::Asks &&
                      next()->link <= Link::And && next()->actors == clause.actors && !beat.step.at &&
                      !next()->open().front().ends_with("ing") && asked.lasting &&
                      std::ranges::all_of(stems_of(plain_words(beat.step.prompt)),
                                          [](const std::string& stem) { return is_among(stem, "stand/stil"); });
  if ((poised || is_among(stem_of(frame.verb), "paus/hesitat") ||
       (beat.step.prompt == "pause" && stem_of(frame.verb) == "beat")) &&
      !beat.step.seconds)
    beat.step.seconds = beat.phase->main.amount.seconds = kPause;
  if (room_ && room_->seat != kNoProp && !asked.upper && !joins && !room_->lying &&
      sense_of(frame.verb,
               {Sense::Gesture, Sense::Roam, Sense::Hop, Sense::Crouch, Sense::Face, Sense::Kick, Sense::Other},
               matcher_.vocabulary()) == Sense::Gesture) {
    // A sigh is no reason to get up.
    beat.step.verb = Verb::Sit;
    beat.step.prop = room_->prop(room_->seat).name;
    beat.step.upper = std::exchange(beat.step.prompt, {});
    beat.step.seconds = beat.step.seconds.value_or(kSeatedGesture);
    beat.phase.reset();
  } else if (room_) {
    note_act(frame, asked);
  }
  beats().push_back(std::move(beat));
}

/// What an act does to where the actor is.
void Reader::note_act(const Frame& frame, const Asked& asked) {
  if (asked.upper) return;
  room_->seat = kNoProp;
  if (frame.is({Sense::Face}))
    room_->heading += (asked.side == Side::Right ? -1.F : 1.F) *
                      radians(asked.amount.degrees.value_or(frame.has("around/round") ? 180 : 90));
  room_->low = frame.is({Sense::Sit, Sense::Sleep}) ||
               (asked.lasting && (frame.is({Sense::Lie, Sense::Slump}) || stem_of(frame.verb) == "crawl") &&
                stem_of(frame.verb) != "stretch");
  if (!frame.is({Sense::Go, Sense::Run, Sense::Roam, Sense::Retreat}) && !asked.amount.steps && !asked.amount.metres)
    return;
  room_->travelled = true;
  room_->by = kNoProp;
}

}  // namespace understudy::grammar
