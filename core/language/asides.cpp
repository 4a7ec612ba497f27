// The rules of Reader for what makes no beat: remarks, denials, conditions and what cannot be done on purpose.

#include <algorithm>

#include "core/language/clause_reader.h"
#include "core/language/force.h"
#include "core/language/opening.h"
#include "core/language/senses.h"
#include "core/language/stems.h"

namespace understudy::grammar {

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
        matcher_.knows(clause.spelled()) && !is_state(clause.state, matcher_)) {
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

/// Whether a clause tells of something that no actor does: "the bell rings", "it gets dark".
bool Reader::is_happening(const Clause& clause) const {
  const Vocabulary& vocabulary = matcher_.vocabulary();
  if (clause.empty() || !clause.actors.empty()) return false;
  if (!clause.has_subject)
    return clause.force == Force::Remarks || (is_among(clause[0], "the/a/an") && !clause.has(kMention) &&
                                              std::ranges::none_of(clause.open(), is_body_word));
  return !clause.who.empty() && clause.who.front() == "the" && !clause.has(kMention) &&
         std::ranges::none_of(clause.who, [&](const std::string& word) { return is_person(word, vocabulary); });
}

/// "If it rains", "otherwise sit", "when the phone rings": nothing in a scene settles these.
bool Reader::is_condition(Clause& clause) {
  const auto joined_by = [&clause](std::string_view words) {
    return std::ranges::any_of(clause.joiner, [words](const Word& word) { return is_among(word.text, words); });
  };
  TextSpan span = clause.span();
  for (const Clause::Claim& claim : clause.claims()) span = spanning(span, claim.span);
  if (span.end == 0 || (clause.link != Link::If && clause.link != Link::After)) return false;
  for (const Word& word : clause.joiner) {
    if (!word.mark && !is_among(word.text, "and/but/then")) span = spanning(span, word.span);
  }
  const std::string words = in_quotes(typed(span));
  if (clause.link == Link::After) {
    if (!joined_by("when/whenever/once/soon/time") || !is_happening(clause)) {
      for (const Word& word : clause.joiner) {
        if (is_among(word.text, "whenever/every/each"))
          reading_.notices.push_back(in_quotes(word.text == "whenever" ? word.text : word.text + " time") +
                                     ": it happens only once.");
      }
      return false;
    }
    reading_.notices.push_back(words + " is left out: nothing in the scene does that, so the actor does not wait.");
  } else if (clause.fits(0, "mind/want/wish/like/must") == clause.size() && !clause.empty()) {
    clause.claim_all(Role::Structure);  // "If you don't mind".
    return true;
  } else {
    reading_.notices.push_back(words + " is left out: the actor cannot test a condition, and " +
                               (clause.is_alternative()       ? "takes the first way."
                                : joined_by("unless/whether") ? "goes ahead."
                                                              : "takes it as met."));
  }
  // "If there is a ball, kick it".
  if (const std::size_t at = clause.find(kMention); at < clause.size() && !clause.is_alternative()) {
    const Mention& mention = *clause.word(at).mention;
    if (room_ && mention.props.size() == 1 && mention.type != PropType::Person) room_->speak_of(mention.props.front());
  }
  clause.who.clear();
  clause.claim_all(Role::Told);
  clause.claim(span, Role::Told);
  return true;
}

/// "Almost sits", "fails to open it", "tries, but can't": a step is done in full or not at all.
bool Reader::is_failure(Clause& clause) {
  const auto is_unable = [this](const Clause::Claim& claim) {
    return claim.role == Role::Denied && has_word(plain_words(typed(claim.span)), "cant cannot couldnt");
  };
  if (const auto unable = std::ranges::find_if(clause.claims(), is_unable);
      unable != clause.claims().end() && std::ranges::count(clause.joiner, "but", &Word::text) > 0 &&
      !beats().empty() && (clause.empty() || clause.has("it/@"))) {
    reading_.notices.push_back(in_quotes(typed(spanning(unable->span, clause.span()))) +
                               " is left out: the actor cannot fail on purpose.");
    clause.claim_all(Role::Told);
    return true;
  }
  if (clause.empty() || clause.force != Force::Asks) return false;
  if (clause.fits(0, "fail/fails/failed to") > 0 ||
      (clause.fits(0, "fail/fails/failed/miss/misses/missed @?") == clause.size() && !beats().empty()))
    return tell(clause, " is left out: the actor cannot fail on purpose."), true;
  if (clause.fits(0, "almost/nearly") == 0 || !is_verb(clause[1], matcher_.vocabulary()) ||
      !(clause.has(kMention) || is_example(clause[1], {Sense::Sit, Sense::Lie})))
    return false;
  return tell(clause, " is left out: the actor cannot stop short of a task."), true;
}

/// "Every two seconds", "three sets of", "twice as high": these numbers are no length and no count.
void Reader::leave_out_rates(Clause& clause) {
  for (std::size_t at = clause.find("for"); at > 0 && at + 2 < clause.size(); at = clause.find("for", at + 1)) {
    const std::string& unit = clause[at + 2];
    if (Words words = {"for", clause[at + 1], unit};
        take_amount(words).times && unit.ends_with('s') && stem_of(unit) != stem_of(clause[0]) &&
        !is_example(unit, {Sense::Circle, Sense::Face, Sense::Hop, Sense::Punch, Sense::Kick}) &&
        !is_among(unit, "times/reps/repetitions/repeats/rounds/cycles/loops") &&
        (at + 3 == clause.size() || !clause[at + 3].ends_with('s')))
      tell_of(clause, at, 3, kSayHowLong);
  }
  if (const std::size_t at = clause.find("every"); at < clause.size()) {
    const std::size_t unit = clause.find("second/seconds/secs/minute/minutes/step/steps/metre/metres/meter/meters", at);
    if (unit < clause.size() && unit <= at + 3 && clause.size() > unit + 1 - at)
      tell_of(clause, at, unit + 1 - at, " is left out: the actor cannot keep an interval.");
  }
  if (const std::size_t at = clause.find("sets/rounds of"); at > 1 && at + 2 < clause.size())
    tell_of(clause, at - 1, 3, " is left out, so it is done once through.");
  if (const std::size_t at = clause.find("twice/times as"); at + 2 < clause.size() && !clause.has("as if/though")) {
    const std::size_t first = clause[at] == "times" && at > 0 ? at - 1 : at;
    if (first > 0 && at + 3 == clause.size() && !modifiers_in({&clause[at + 2], 1}).empty())
      tell_of(clause, first, at + 2 - first, " is left out: the actor cannot measure one action by another.");
  }
}

}  // namespace understudy::grammar
