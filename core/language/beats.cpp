#include "core/language/beats.h"

#include <algorithm>
#include <utility>

#include "core/language/manner_words.h"
#include "core/language/senses.h"
#include "core/language/stems.h"
#include "core/language/task_rules.h"

namespace understudy::grammar {
namespace {

/// How firmly a beat claims the legs. Of two that are done at once, the firmer leads.
int claim_of(const FlatStep& step) {
  if (step.verb == Verb::Look || step.verb == Verb::Face || step.verb == Verb::Point) return step.prop.empty() ? 1 : 0;
  if (step.verb == Verb::PickUp || step.verb == Verb::Use) return 1;
  return step.verb == Verb::Act ? 2 : 3;
}

void add_words(std::string& text, const std::string& joiner, const std::string& more) {
  if (!more.empty()) text += (text.empty() ? "" : joiner) + more;
}

}  // namespace

Beat beat_for(Acted acted, const TextSpan& span) {
  Beat beat{{}, span, Phase{acted.asked.typed, acted.asked, {}}, std::move(acted.notices)};
  beat.step.prompt = spaced_out(acted.prompt);
  beat.step.manner = spaced_out(acted.manner);
  beat.step.seconds = acted.asked.amount.seconds;
  beat.step.at = acted.timing.at;
  beat.step.pace = acted.timing.pace;
  return beat;
}

Beat fetching(const Beat& use) {
  Beat beat{{}, use.span, {}, {}};
  beat.step.verb = Verb::PickUp;
  beat.step.prop = use.step.prop;
  return beat;
}

void fetch_before_sitting(std::vector<Beat>& beats) {
  for (auto at = beats.begin(); at != beats.end(); ++at) {
    if (!at->fetches || at == beats.begin() || at[-1].step.verb != Verb::Sit) continue;
    at->fetches = false;
    Beat fetch = fetching(*at);
    fetch.step.after = std::exchange(at[-1].step.after, {});
    fetch.order = at[-1].order;
    if (!at[-1].step.seconds) at[-1].step.seconds = kSettlingIn;
    at = beats.insert(at - 1, std::move(fetch));
  }
}

bool go_together(const Asked& first, const Asked& second) {
  const auto lasts = [](const Asked& asked) { return asked.lasting && !asked.amount.steps && !asked.amount.metres; };
  if (first.amount.seconds) return false;
  return first.upper == second.upper ? first.upper && lasts(first) && lasts(second)
                                     : lasts(first.upper ? second : first);
}

void layer_over(Beat& beat, Beat other, const std::string& joiner, std::string_view text) {
  Phase& phase = *beat.phase;
  Asked asked = std::move(other.phase->main);
  beat.span = spanning(beat.span, other.span);
  phase.typed = typed_in(text, beat.span);
  // "While standing still" adds nothing.
  const auto idle = [](const std::string& stem) { return is_among(stem, "stand/stil/wait"); };
  if (std::ranges::all_of(stems_of(plain_words(other.step.prompt)), idle) && asked.amount == Amount() &&
      joiner != "and")
    return;
  // The legs go to the action that needs them, and of two such to the one that lasts.
  if (!asked.upper && (phase.main.upper || (asked.lasting && !phase.main.lasting))) std::swap(phase.main, asked);
  phase.layers.push_back(std::move(asked));
  // A crouch that the arms do something in is held for as long as they do it.
  const Words main = plain_words(phase.main.wording);
  if (!main.empty() && is_example(main.front(), {Sense::Crouch}) && !phase.main.amount.times &&
      !phase.main.amount.endless && !phase.main.lasting)
    phase.main.amount.stay = true;
  FlatStep& step = beat.step;
  add_words(step.prompt, " " + joiner + " ", other.step.prompt);
  add_words(step.manner, " ", other.step.manner);
  if (other.step.seconds) step.seconds = other.step.seconds;
  if (other.step.at) step.at = other.step.at;
  if (other.step.pace) step.pace = other.step.pace;
  std::ranges::move(other.notices, std::back_inserter(beat.notices));
}

bool at_once(std::vector<Beat>& beats, std::size_t first, std::size_t second) {
  const auto place = [&beats](std::size_t at) { return beats.begin() + static_cast<std::ptrdiff_t>(at); };
  // The leading ones are put first, unless the others have to be done before.
  if (claim_of(beats.back().step) > claim_of(beats[second - 1].step)) {
    std::rotate(place(first), place(second), beats.end());
    second = first + beats.size() - second;
  }
  FlatStep& lead = beats[second - 1].step;
  const Beat side = beats.back();
  if (side.step.verb == Verb::PickUp) {
    std::rotate(place(first), place(second), beats.end());
    return true;
  }
  const bool seated = lead.verb == Verb::Sit || lead.verb == Verb::Lie;
  if (seated && (!side.phase || side.phase->main.upper)) {
    // It begins once the actor is down.
    if (!side.step.seconds) beats.back().step.seconds = lead.seconds;
    lead.seconds = kSettlingIn;
    return true;
  }
  if (side.step.verb == Verb::Use && claim_of(lead) > 1) {
    // "Walk about while phoning": the item is fetched first, and the arms use it on the way.
    add_words(lead.upper, " while ", side.step.prompt);
    if (!lead.seconds) lead.seconds = side.step.seconds;
    beats.pop_back();
    if (side.fetches) beats.insert(place(first), fetching(side));
    return true;
  }
  const bool gait = side.phase && !side.phase->main.upper && side.phase->main.lasting && lead.prompt.empty() &&
                    !seated &&
                    is_example(side.step.prompt.substr(0, side.step.prompt.find(' ')),
                               {Sense::Go, Sense::Run, Sense::Roam, Sense::Hop, Sense::Crouch});
  if (claim_of(side.step) == 0 && claim_of(lead) > 0) {
    (side.step.verb == Verb::Point ? lead.point_at : lead.look_at) = side.step.prop;
  } else if (side.step.verb == Verb::Act && lead.verb != Verb::Act) {
    add_words(gait ? lead.prompt : lead.upper, " while ", side.step.prompt);
    add_words(lead.manner, " ", side.step.manner);
    std::ranges::copy(side.notices, std::back_inserter(beats[second - 1].notices));
  } else {
    return lead.prop == side.step.prop;
  }
  if (!lead.seconds) lead.seconds = side.step.seconds;
  beats[second - 1].span = spanning(beats[second - 1].span, side.span);
  beats.pop_back();
  return true;
}

std::string manner_of(const Words& who, const Matcher& matcher) {
  const Vocabulary& vocabulary = matcher.vocabulary();
  Words qualities;
  std::ranges::copy_if(who, std::back_inserter(qualities),
                       [](const std::string& word) { return !is_determiner(word) && word != "who"; });
  const auto noun =
      std::ranges::find_if(qualities, [&](const std::string& word) { return is_example(word, {Sense::Person}); });
  const auto last = noun != qualities.end()                                            ? noun
                    : !who.empty() && is_determiner(who.front()) && !qualities.empty() ? qualities.end() - 1
                                                                                       : qualities.end();
  if (last != qualities.end()) {
    // "An old man" and "a zombie" have walks of their own.
    for (auto from = qualities.begin(); from <= last; ++from) {
      Words simile = {"walk", "like",
                      std::string_view("aeiou").find((*from)[0]) == std::string_view::npos ? "a" : "an"};
      simile.insert(simile.end(), from, last + 1);
      const std::optional<int> wording = stems_of(simile).size() > 1 ? vocabulary.exactly(simile) : std::nullopt;
      if (wording && vocabulary.wordings()[*wording].text.starts_with("walk like") &&
          !is_among(*last, "guy/lady/model/kid/child/figure"))
        return spaced_out(Phrase(simile).subspan(1));
      if (*from == "old" || *from == "elderly") return "like an old man";
    }
    qualities.erase(last);
  }
  // A trade is no manner, so a word must be a mood or have a walk of its own.
  const auto acted = [&](const std::string& word) {
    if (!is_telling(word) || is_preposition(word)) return false;
    const MannerReading reading = read_manner(word, matcher);
    return reading.unmet.empty() &&
           (reading.tempo != 1 || (reading.gait && (reading.gait->score == 1 || is_quality(word, vocabulary))));
  };
  const auto found = std::ranges::find_if(qualities, acted);
  if (found == qualities.end() && !who.empty() && is_preposition(who.front()) &&
      read_manner(spaced_out(who), matcher).can_be_acted())
    return spaced_out(who);
  return found == qualities.end() ? std::string() : *found;
}

}  // namespace understudy::grammar
