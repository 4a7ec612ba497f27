#include "core/director/sentence.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/acting/repertoire.h"
#include "core/base/assets.h"
#include "core/base/error.h"
#include "core/scene/flat_step.h"
#include "core/scene/limits.h"

namespace understudy {
namespace {

constexpr float kChainedAct = 3;        // Seconds, for an act that another step follows.
constexpr float kShortestShare = 2.5F;  // Seconds that such an act keeps when others need theirs.

void time_acts(std::vector<Step>& steps, std::optional<float> seconds, bool in_company, Repertoire* repertoire) {
  const auto act_of = [repertoire](const Step& step) {
    return repertoire->act(prompt_of(step), {repertoire->timing_seed, step.speed, step.size});
  };
  std::vector<std::pair<Step*, std::optional<float>>> untimed;
  float left = seconds.value_or(0);
  float sharers = 0;
  for (Step& step : steps) {
    if (step.verb() != Verb::Act || step.seconds) continue;
    const std::optional<float> length = repertoire != nullptr && (steps.size() > 1 || in_company || !step.cue.empty())
                                            ? act_of(step)->length()
                                            : std::nullopt;
    // One that goes on does so until the next step has its cue.
    if (!length && step.cue.empty() && &step != &steps.back() && !(&step)[1].after.empty()) continue;
    untimed.emplace_back(&step, length);
    left -= length.value_or(0);
    sharers += length ? 0.F : 1.F;
  }
  const float least = std::min(kShortestShare, seconds.value_or(0) / std::max(1.F, static_cast<float>(untimed.size())));
  for (const auto& [step, length] : untimed) {
    const bool last = step == &steps.back();
    const bool awaited = !step->cue.empty();
    if (!seconds && last && !step->stop && !awaited) continue;
    step->seconds = length                ? *length + (last && sharers == 0 && !in_company ? std::max(0.F, left) : 0)
                    : seconds && !awaited ? std::max(left / sharers, least)
                                          : kChainedAct;
    if (repertoire != nullptr) step->seconds = std::max(*step->seconds, act_of(*step)->needs());
  }
}

/// Whether a description with no task is read so badly that the planner does better from all of its words at once.
bool is_improvised(std::string_view sentence, const Script& script, const Situation& situation,
                   Repertoire& repertoire) {
  std::size_t faults = script.notices.size();
  for (const ScriptBeat& beat : script.beats) {
    if (beat.step.verb() != Verb::Act || beat.step.at || beat.step.pace) return false;
    faults += beat.notices.size();
  }
  // One fault does not outweigh what has been read, if anything has.
  return faults > (script.beats.empty() ? 0U : 1U) && situation.props.empty() &&
         repertoire.reading(std::string(sentence)).phases.front().improvised;
}

void check_length(const std::vector<Step>& steps, Repertoire* repertoire) {
  float seconds = 0;
  for (const Step& step : steps) {
    const bool open = !step.seconds && step.verb() == Verb::Act && repertoire != nullptr;
    seconds += open ? repertoire->act(prompt_of(step), {repertoire->timing_seed})->needs() : step.seconds.value_or(0);
  }
  if (seconds > kLongestSeconds)
    throw InputError(fmt::format("a prompt may last up to {:g} seconds in all, not {:.0f}", kLongestSeconds, seconds));
}

}  // namespace

Script script_for(std::string_view sentence, const Situation& situation, const Matcher& matcher,
                  Repertoire* repertoire) {
  Script script = read_script(sentence, situation, matcher);
  if (repertoire == nullptr || !script.refusal.empty() || !is_improvised(sentence, script, situation, *repertoire))
    return script;
  script = {};
  ScriptBeat& beat = script.beats.emplace_back();
  beat.step.deed = deeds::Act{std::string(sentence)};
  beat.span = {0, sentence.size()};
  beat.notices = repertoire->reading(std::string(sentence)).notices;
  return script;
}

Directions directions_in(std::string_view sentence, const Situation& situation, const Matcher& matcher,
                         std::optional<float> seconds, Repertoire* repertoire) {
  Script script = script_for(sentence, situation, matcher, repertoire);
  if (!script.refusal.empty()) throw InputError(script.refusal);
  Directions directions{{}, std::move(script.notices)};
  for (ScriptBeat& beat : script.beats)
    (beat.actor.empty() ? directions.steps : directions.others[beat.actor]).push_back(std::move(beat.step));
  if (script.beats.empty()) {
    Step& step = directions.steps.emplace_back(deeds::Act{"stand still"});
    step.label = trimmed(sentence);
  }
  const auto time = [&](std::vector<Step>& steps) {
    time_acts(steps, seconds, !directions.others.empty(), repertoire);
    check_length(steps, repertoire);
  };
  time(directions.steps);
  for (auto& entry : directions.others) time(entry.second);
  return directions;
}

std::vector<Step> parse_sentence(std::string_view sentence, std::span<const PlacedProp> props, const Vec2& from,
                                 std::optional<float> seconds, Repertoire* repertoire) {
  const Matcher matcher = repertoire != nullptr ? repertoire->matcher() : shipped_matcher();
  return directions_in(sentence, {props, from}, matcher, seconds, repertoire).steps;
}

Matcher shipped_matcher() {
  static const Vocabulary vocabulary(Weights::load(assets_folder() / "planner.weights"),
                                     text_model_folder(assets_folder()), assets_folder() / "familiar-words.txt");
  return {vocabulary, {}};
}

std::optional<Prop> seat_for(std::string_view sentence, const Situation& situation, const Matcher& matcher,
                             std::vector<std::string>& notices) {
  constexpr float kGap = 0.6F;  // Metres from the actor to its edge.
  const std::optional<PropType> type =
      situation.props.empty() ? read_script(sentence, situation, matcher).missing_seat : std::nullopt;
  if (!type) return std::nullopt;
  Prop seat = default_prop(*type);
  // A bed is lain on from its side.
  const bool bed = *type == PropType::Bed;
  seat.heading = wrapped(situation.heading + (bed ? kPi / 2 : 0));
  seat.position =
      at_height(situation.place - (kGap + (bed ? seat.size.x() : seat.size.z()) / 2) * facing(situation.heading), 0);
  notices.push_back(
      fmt::format("{}: the room is empty, so a {} was put behind the actor.", in_quotes(trimmed(sentence)), seat.name));
  return seat;
}

}  // namespace understudy
