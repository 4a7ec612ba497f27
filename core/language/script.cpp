#include "core/language/script.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "core/base/error.h"
#include "core/language/act_rules.h"
#include "core/language/prompt_facts.h"
#include "core/language/reader.h"
#include "core/language/stems.h"
#include "core/scene/limits.h"
#include "core/scene/step_form.h"

namespace understudy {
namespace {

void check_ranges(const std::vector<ScriptBeat>& beats) {
  std::map<std::string, float> totals;
  for (const ScriptBeat& beat : beats) {
    const Step& step = beat.step;
    float& seconds = totals[beat.actor];
    const std::string words = in_quotes(describe(step));
    if (step.seconds && !(*step.seconds > 0 && *step.seconds <= kLongestSeconds))
      throw InputError(fmt::format("{}: a step lasts from 0 to {:g} seconds", words, kLongestSeconds));
    if (step.at && !(*step.at <= kLongestSeconds))
      throw InputError(fmt::format("{}: a moment falls from 0 to {:g} seconds into the take", words, kLongestSeconds));
    if (step.pace && !(*step.pace >= kLeastPace && *step.pace <= kMostPace))
      throw InputError(
          fmt::format("{}: a pace is from {:g} to {:g} m/s, not {:.3g}", words, kLeastPace, kMostPace, *step.pace));
    seconds += step.seconds.value_or(0);
  }
  for (const auto& [actor, seconds] : totals) {
    if (seconds > kLongestSeconds)
      throw InputError(
          fmt::format("a prompt may last up to {:g} seconds in all, not {:.0f}", kLongestSeconds, seconds));
  }
}

/// A description that comes to one doubtful act keeps all of its words, which the planner may make more of.
void keep_description(std::string_view text, grammar::Reading& reading, const Vocabulary& vocabulary) {
  if (reading.beats.size() != 1) return;
  grammar::Beat& beat = reading.beats.front();
  if (!beat.phase || !beat.step.manner.empty() || beat.step.at || beat.step.pace ||
      grammar::fit_of(text, reading, vocabulary) == PromptReading::Fit::Firm)
    return;
  if (beat.step.label.empty()) beat.step.label = beat.step.prompt;
  beat.step.prompt = trimmed(text);
  std::ranges::move(std::exchange(reading.notices, {}), std::back_inserter(beat.notices));
}

/// Why a task is sure to fail with its prop; empty if it may succeed.
std::string hindrance_to(const FlatStep& step, std::span<const PlacedProp> props) {
  const auto placed = std::ranges::find(props, step.prop, [](const PlacedProp& own) { return own.prop.name; });
  if (placed == props.end()) return {};
  constexpr std::array kMoving = {Verb::PickUp, Verb::PutDown, Verb::Carry, Verb::Push,
                                  Verb::Kick,   Verb::Throw,   Verb::Strike};
  const Prop& prop = placed->prop;
  if (std::ranges::count(kMoving, step.verb) > 0 && !is_free(prop)) return " is fixed, so this will fail.";
  if (step.verb == Verb::Push && !suits(step.verb, prop)) return " is no box, so this will fail.";
  const bool rests = step.verb == Verb::Sit || step.verb == Verb::Lie || step.verb == Verb::StepOn;
  return rests && is_free(prop) ? " would not stay put, so this will fail." : "";
}

/// Ways of saying what may be done with a prop.
std::vector<std::string> uses_of(const FlatStep& step) {
  const std::string prop = "the " + step.prop;
  std::vector<std::string> uses;
  if (!step.other.empty()) {
    for (const char* pattern : {"kick {} at the {}", "throw {} at the {}", "carry {} to the {}", "push {} to the {}"})
      uses.push_back(fmt::format(fmt::runtime(pattern), prop, step.other));
  }
  for (const char* verb : {"go through", "open",     "shut",       "knock on",  "shake hands with", "high-five",
                           "shove",      "follow",   "drop",       "sit on",    "lie on",           "punch",
                           "kick",       "pick up",  "throw",      "step onto", "walk to",          "look at",
                           "touch",      "point at", "walk around"})
    uses.push_back(verb + (" " + prop));
  return uses;
}

}  // namespace

Script read_script(std::string_view text, const Situation& situation, const Matcher& matcher) {
  Script script;
  try {
    if (text.size() > kLongestSentence)
      throw InputError(fmt::format("the prompt is longer than {} bytes", kLongestSentence));
    if (plain_words(text).empty()) throw InputError("the prompt has no words");
    grammar::Reading reading = grammar::read_text(text, &situation, matcher);
    if (situation.props.empty()) keep_description(text, reading, matcher.vocabulary());
    for (grammar::Beat& beat : reading.beats) {
      if (beat.phase && beat.notices.empty())
        beat.notices = prop_notices(beat.step.prompt, describe(*beat.phase), situation.props, matcher);
      if (const std::string why = hindrance_to(beat.step, situation.props); !why.empty())
        beat.notices.push_back(in_quotes(grammar::typed_in(text, beat.span)) + ": " + in_quotes(beat.step.prop) + why);
      script.beats.push_back(
          {to_step(std::move(beat.step)), beat.span, std::move(beat.notices), std::move(beat.actor)});
    }
    script.unread = std::move(reading.unread);
    script.notices = std::move(reading.notices);
    script.missing_seat = reading.missing_seat;
    check_ranges(script.beats);
  } catch (const InputError& error) {
    script.refusal = error.what();
  }
  return script;
}

std::vector<Step> other_readings(std::string_view text, const ScriptBeat& beat, const Situation& situation,
                                 const Matcher& matcher) {
  constexpr std::size_t kOffered = 5;
  const FlatStep read = to_flat(beat.step);
  std::vector<std::string> wordings;
  const Vocabulary& vocabulary = matcher.vocabulary();
  if (!read.prop.empty()) {
    wordings = uses_of(read);
  } else if (beat.span.end <= text.size()) {
    const Words words = plain_words(grammar::typed_in(text, beat.span));
    const Asked own = matcher.match(words);
    for (const Match& match : vocabulary.nearest(words, kOffered + 1)) {
      const Wording& wording = vocabulary.wordings()[match.wording];
      if (wording.actions != own.actions && match.score > 0) wordings.push_back(wording.text);
    }
  }
  std::vector<Step> others;
  for (const std::string& wording : wordings) {
    Script script = read_script(wording, situation, matcher);
    if (script.beats.size() != 1 || !script.refusal.empty() || others.size() == kOffered) continue;
    const FlatStep step = to_flat(script.beats.front().step);
    if (!read.prop.empty() && (step.verb == Verb::Act || !script.notices.empty())) continue;
    const auto prop =
        std::ranges::find(situation.props, step.prop, [](const PlacedProp& placed) { return placed.prop.name; });
    const bool same =
        step.verb != Verb::Act && step.verb == read.verb && step.relation == read.relation && step.with == read.with;
    if (!same && (prop == situation.props.end() || suits(step.verb, prop->prop))) others.push_back(to_step(step));
  }
  return others;
}

}  // namespace understudy
