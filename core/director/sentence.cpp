#include "core/director/sentence.h"

#include <algorithm>
#include <utility>

#include "core/base/error.h"
#include "core/base/words.h"
#include "core/language/stems.h"
#include "core/tasks/prop_names.h"
#include "core/tasks/repertoire.h"
#include "core/tasks/task_reader.h"

namespace understudy {
namespace {

constexpr float kChainedAct = 3;        // Seconds, for an act that another step follows.
constexpr float kShortestShare = 2.5F;  // Seconds that such an act keeps when others need theirs.
// The whole body cannot do two of these at once, so "walk and sit" is a sequence, where "walk and wave" is not.
constexpr std::string_view kWholeBody =
    "walk walks run runs jog jogs march marches step steps sidestep sidesteps turn turns spin spins stop stops jump "
    "jumps hop hops leap leaps squat squats crouch crouches kneel kneels sit sits stand stands lie lies bow bows bend "
    "bends kick kicks punch punches throw throws dance dances crawl crawls lunge lunges";
struct Clause {
  std::string text;
  std::string joiner;  ///< The text between it and the clause before.
  bool after_then = false;
};

/// Cuts at commas, semicolons, full stops, "and" and "then".
std::vector<Clause> clauses_of(std::string_view sentence) {
  const std::string lower = lowercase(sentence) + ' ';
  std::vector<Clause> clauses(1);
  for (std::size_t at = 0; at < sentence.size();) {
    std::string_view cut;
    for (const std::string_view mark : {" after that", " then", " and", " finally", ",", ";", "."}) {
      const bool whole =
          mark == "," || mark == ";" ||
          std::string_view(" ,").find(lower[std::min(at + mark.size(), sentence.size())]) != std::string_view::npos;
      if (whole && lower.compare(at, mark.size(), mark) == 0) cut = mark;
    }
    if (cut.empty()) {
      clauses.back().text += sentence[at++];
      continue;
    }
    if (!trimmed(clauses.back().text).empty()) clauses.emplace_back();
    clauses.back().joiner += sentence.substr(at, cut.size());
    clauses.back().after_then = clauses.back().after_then || (cut != "," && cut != " and");
    at += cut.size();
  }
  if (trimmed(clauses.back().text).empty()) clauses.pop_back();
  return clauses;
}

/// Whether a clause after "and" or a comma starts something new, rather than adding to the act before it.
bool follows_on(const std::string& act, const std::string& clause) {
  const Words words = words_of(clause);
  const auto verb = std::ranges::find_if(
      words, [](const std::string& word) { return !word.ends_with("ly") && !is_one_of(word, "he she they also now"); });
  // "Squat and stand back up" goes on about the same action.
  return verb != words.end() && is_one_of(*verb, kWholeBody) && !has_word(words, "back again") &&
         has_word(words_of(act), kWholeBody);
}

void time_acts(std::vector<Step>& steps, std::optional<float> seconds, Repertoire* repertoire) {
  std::vector<std::pair<Step*, std::optional<float>>> untimed;
  float stopping = 0;
  for (Step& step : steps) {
    const bool measured = repertoire != nullptr && steps.size() > 1 && step.verb == Verb::Act;
    const std::shared_ptr<const Act> act = measured ? repertoire->act(step.prompt, {repertoire->timing_seed}) : nullptr;
    const float lost = std::exchange(stopping, act ? act->phases.back().stopping() : 0);
    if (step.verb != Verb::Act || (step.seconds = stated_seconds(step.prompt))) continue;
    const std::optional<float> length = act ? act->length() : std::nullopt;
    untimed.emplace_back(&step, length ? std::optional(*length + lost) : std::nullopt);
  }
  float left = seconds.value_or(0);
  float sharers = 0;
  for (const auto& [step, length] : untimed) {
    left -= length.value_or(0);
    sharers += length ? 0.F : 1.F;
  }
  const float least = std::min(kShortestShare, seconds.value_or(0) / std::max(1.F, static_cast<float>(untimed.size())));
  for (const auto& [step, length] : untimed) {
    if (!seconds && step == &steps.back()) continue;
    step->seconds = length    ? *length + (step == untimed.back().first && sharers == 0 ? std::max(0.F, left) : 0)
                    : seconds ? std::max(left / sharers, least)
                              : kChainedAct;
    if (repertoire != nullptr)
      step->seconds = std::max(*step->seconds, repertoire->act(step->prompt, {repertoire->timing_seed})->needs());
  }
}

}  // namespace

std::vector<Step> parse_sentence(std::string_view sentence, std::span<const PlacedProp> props, const Vec2& from,
                                 std::optional<float> seconds, Repertoire* repertoire) {
  if (sentence.size() > kLongestSentence)
    throw InputError("the prompt is longer than " + std::to_string(kLongestSentence) + " bytes");
  TaskReader reader(props, from);
  std::vector<Step> steps;
  for (const Clause& clause : clauses_of(trimmed(sentence))) {
    if (const auto tasks = reader.read(clause.text)) {
      steps.insert(steps.end(), tasks->begin(), tasks->end());
    } else if (!clause.after_then && !steps.empty() && steps.back().verb == Verb::Act &&
               !follows_on(steps.back().prompt, clause.text)) {
      steps.back().prompt += clause.joiner + clause.text;  // "Jump up and down" is one act.
    } else {
      steps.emplace_back().prompt = trimmed(clause.text);
    }
  }
  reader.finish();
  if (steps.empty()) throw InputError("the prompt has no words");
  const auto acted = [](const Step& step) { return step.verb == Verb::Act; };
  if (const std::string whole(trimmed(sentence)); steps.size() > 1 && std::ranges::all_of(steps, acted) &&
                                                  repertoire != nullptr && !missing_seat(whole, props) &&
                                                  repertoire->reading(whole).phases.front().improvised) {
    steps.assign(1, {});
    steps.front().prompt = whole;
  }
  time_acts(steps, seconds, repertoire);
  return steps;
}

Script read_script(std::string_view text, const Situation& situation, const Matcher& matcher) {
  Script script;
  try {
    if (text.size() > kLongestSentence) throw InputError("the prompt is too long");
    TaskReader reader(situation.props, situation.place);
    std::size_t at = 0;
    for (const Clause& clause : clauses_of(text)) {
      const std::string words(trimmed(clause.text));
      const std::size_t begin = std::min(text.find(words, at), text.size());
      at = std::min(begin + words.size(), text.size());
      if (const auto tasks = reader.read(words)) {
        for (const Step& step : *tasks) script.beats.push_back({step, {begin, at}});
        continue;
      }
      const PromptReading reading = read_prompt(words, matcher);
      ScriptBeat& beat = script.beats.emplace_back(ScriptBeat{{}, {begin, at}, reading.notices});
      beat.step.prompt = words;
      if (!reading.notices.empty()) script.unread.push_back(beat.span);
    }
  } catch (const InputError& error) {
    script.refusal = error.what();
  }
  return script;
}

std::vector<Step> other_readings(std::string_view /*text*/, const ScriptBeat& beat, const Situation& /*situation*/,
                                 const Matcher& matcher) {
  std::vector<Step> others;
  for (const Match& match : matcher.vocabulary().nearest(plain_words(describe(beat.step)), 4))
    others.emplace_back().prompt = matcher.vocabulary().wordings()[match.wording].text;
  return others;
}

}  // namespace understudy
