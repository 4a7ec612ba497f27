#include "core/language/reading.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "core/language/manner_words.h"
#include "core/language/reader.h"
#include "core/language/stems.h"

namespace understudy {

PromptReading::Fit fit_of(std::string_view prompt, std::span<const Phase> phases, const Vocabulary& vocabulary) {
  using Fit = PromptReading::Fit;
  constexpr std::size_t kShortestDescription = 6;  // Words.
  constexpr std::size_t kWordsPerStranger = 3;     // Telling words for each that the captions lacked.
  constexpr float kCloseScore = 0.9F;
  const auto familiar = [&](const std::string& word) { return vocabulary.is_familiar(stem_of(word)); };
  Fit fit = Fit::Firm;
  for (const Phase& phase : phases) {
    std::vector<Asked> all = phase.layers;
    all.push_back(phase.main);
    for (const Asked& asked : all) {
      const bool known = asked.sureness == Asked::Sureness::Known;
      const Amount& amount = asked.amount;
      if (asked.taught || amount.seconds || amount.metres || amount.times ||
          (known && (amount.steps || amount.degrees)))
        return Fit::Firm;
      // What has been read is not improvised, and a word that the planner has not met either is no reason to.
      if (!known && asked.score < kCloseScore && std::ranges::all_of(asked.unmatched, familiar)) fit = Fit::Doubtful;
    }
  }
  const Words words = plain_words(prompt);
  const Words stems = stems_of(words);
  Words strangers = stems;
  std::erase_if(strangers, [&](const std::string& stem) { return vocabulary.is_familiar(stem); });
  const auto names_action = [&](const std::string& stem) { return vocabulary.openings(stem) > 0; };
  const bool described = vocabulary.model() != nullptr && words.size() >= kShortestDescription &&
                         kWordsPerStranger * strangers.size() <= stems.size() &&
                         std::ranges::none_of(strangers, names_action);
  return described ? fit : Fit::Firm;
}

PromptReading::Fit grammar::fit_of(std::string_view text, const Reading& reading, const Vocabulary& vocabulary) {
  std::vector<Phase> phases;
  for (const Beat& beat : reading.beats) {
    if (beat.phase) phases.push_back(*beat.phase);
  }
  // What is left unread is as good as an unknown action.
  for (const TextSpan& span : reading.unread) {
    Words& words = phases.emplace_back().main.unmatched = plain_words(text.substr(span.begin, span.end - span.begin));
    std::erase_if(words, std::not_fn(is_telling));
  }
  return understudy::fit_of(text, phases, vocabulary);
}

PromptReading read_prompt(std::string_view prompt, const Matcher& matcher) {
  grammar::Reading read = grammar::read_text(prompt, nullptr, matcher);
  PromptReading reading;
  reading.fit = grammar::fit_of(prompt, read, matcher.vocabulary());
  for (grammar::Beat& beat : read.beats) {
    std::ranges::move(beat.notices, std::back_inserter(reading.notices));
    Phase& phase = reading.phases.emplace_back(std::move(*beat.phase));
    if (beat.step.at || beat.step.pace)
      reading.notices.push_back(in_quotes(phase.typed) +
                                R"(: a step's time and pace go in its "at" and "pace", and are left out here.)");
    const MannerReading manner = read_manner(beat.step.manner, matcher);
    phase.main.manner.speed *= manner.tempo;
    phase.main.manner.size *= manner.size;
    if (manner.gait && phase.main.actions == matcher.match({"walk"}).actions) {
      phase.main.wording = manner.gait->wording;
      phase.main.actions = manner.gait->actions;
    } else if (manner.gait && manner.tempo == 1 && manner.size == 1) {
      reading.notices.push_back(in_quotes(beat.step.manner) + R"( goes in the step's "manner", and is left out here.)");
    }
  }
  std::ranges::move(read.notices, std::back_inserter(reading.notices));
  std::erase_if(reading.phases, [](const Phase& phase) { return phase.main.sureness == Asked::Sureness::Unknown; });
  if (reading.phases.empty()) reading.phases.emplace_back().typed = prompt;
  return reading;
}

PromptReading improvisation_of(std::string_view prompt, const PromptReading& reading) {
  std::string nearest;
  for (const Phase& phase : reading.phases) {
    if (phase.main.sureness != Asked::Sureness::Unknown)
      nearest += (nearest.empty() ? " Nearest known: " : ", ") + in_quotes(phase.main.wording);
  }
  return {{{std::string(prompt), {}, {}, true}},
          {in_quotes(prompt) + " does not fit the actions that the actor knows, so it improvises from the words, " +
           "and may miss some." + nearest + (nearest.empty() ? "" : ".")}};
}

std::string describe(const Asked& asked) {
  if (asked.sureness == Asked::Sureness::Unknown) return "stand";
  Words words = plain_words(asked.wording);
  const bool sided = has_word(words, "left right");
  if (asked.side != Side::None && sided && side_in(words) != asked.side) {
    for (std::string& word : words) word = word == "left" ? "right" : word == "right" ? "left" : word;
  }
  std::string text = sided ? spaced_out(words) : asked.wording;
  const auto add = [&text](bool holds, const std::string& more) { text += holds ? ", " + more : ""; };
  const auto add_factor = [&add](float factor, const char* less, const char* more) {
    constexpr float kNoticeable = 0.12F;
    add(std::abs(std::log(factor)) > kNoticeable, factor < 1 ? less : more);
  };
  const auto& [speed, size, height, level, direction, circling, in_place, both_arms] = asked.manner;
  add(asked.side != Side::None && !sided, asked.side == Side::Left ? "left" : "right");
  add_factor(speed, "slower", "faster");
  add_factor(size, "smaller", "bigger");
  add_factor(height, "lower", "higher");
  if (level) add(true, fmt::format("{:g} m high", *level));
  if (direction)
    add(true, *direction == 0 ? "forward" : *direction > 3 ? "backward" : *direction < -1 ? "sideways" : "diagonally");
  add(circling, "in a circle");
  add(in_place && !has_word(words, "place spot"), "in place");
  add(both_arms, "both arms");
  const Amount& amount = asked.amount;
  if (amount.times) add(true, *amount.times == 1 ? "once" : fmt::format("{} times", *amount.times));
  if (amount.steps) add(true, fmt::format("{} step{}", *amount.steps, *amount.steps == 1 ? "" : "s"));
  if (amount.metres) add(true, fmt::format("{:.3g} m", *amount.metres));
  if (amount.degrees) add(true, fmt::format("{:g} degrees", *amount.degrees));
  if (amount.seconds) add(true, fmt::format("for {:g} s", *amount.seconds));
  add(amount.endless, "repeatedly");
  add(amount.stay, "and stay");
  return text;
}

std::string describe(const Phase& phase) {
  if (phase.improvised) return "improvise from the words";
  std::string text = describe(phase.main);
  for (const Asked& layer : phase.layers) text += " + " + describe(layer);
  return text;
}

}  // namespace understudy
