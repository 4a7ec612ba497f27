#include "app/readings.h"

#include <cmath>
#include <iostream>

#include "app/models.h"
#include "core/acting/repertoire.h"
#include "core/director/opening.h"
#include "core/director/sentence.h"
#include "core/io/json.h"
#include "core/language/reading.h"
#include "core/language/script.h"
#include "core/scene/flat_step.h"
#include "core/scenefile/scene_file.h"

namespace understudy {
namespace {

double to_thousandths(float value) { return std::round(1000.0 * value) / 1000; }

Json beat_summary(const Step& typed, Repertoire& repertoire) {
  const FlatStep step = to_flat(typed);
  Json summary = Json::object({{"label", describe(typed)}, {"do", verb_name(step.verb)}});
  for (const auto& [name, text] : {std::pair("prop", step.prop),
                                   {"relation", step.relation},
                                   {"other", step.other},
                                   {"prompt", step.prompt},
                                   {"upper", step.upper},
                                   {"manner", step.manner},
                                   {"look_at", step.look_at},
                                   {"point_at", step.point_at},
                                   {"cue", step.cue}}) {
    if (!text.empty()) summary.set(name, text);
  }
  if (step.with) summary.set("with", joint_name(*step.with));
  if (step.to) {
    Json point = Json::list();
    for (const float metres : *step.to) point.push(to_thousandths(metres));
    summary.set("to", std::move(point));
  }
  const auto unless_one = [](float factor) { return factor == 1 ? std::nullopt : std::optional(factor); };
  for (const auto& [name, number] : {std::pair("seconds", step.seconds),
                                     {"at", step.at},
                                     {"pace", step.pace},
                                     {"speed", unless_one(step.speed)},
                                     {"size", unless_one(step.size)}}) {
    if (number) summary.set(name, to_thousandths(*number));
  }
  if (step.stop) summary.set("stop", true);
  Json after = Json::list();
  for (const std::string& cue : step.after) after.push(cue);
  if (!step.after.empty()) summary.set("after", std::move(after));
  const bool acted = step.verb == Verb::Act || step.verb == Verb::Use;
  if (!acted && step.upper.empty()) return summary;
  std::string understood;
  for (const Phase& phase : repertoire.reading(acted ? step.prompt : step.upper).phases)
    understood += (understood.empty() ? "" : "; then ") + describe(phase);
  summary.set("understood", understood);
  return summary;
}

std::string reading_summary(const std::string& sentence, const Script& script, Repertoire& repertoire) {
  Json beats = Json::list();
  Json unread = Json::list();
  Json notices = Json::list();
  for (const std::string& notice : script.notices) notices.push(notice);
  for (const ScriptBeat& beat : script.beats) {
    Json summary = beat_summary(beat.step, repertoire);
    if (!beat.actor.empty()) summary.set("actor", beat.actor);
    beats.push(std::move(summary));
    const PromptReading* act = beat.step.verb() == Verb::Act ? &repertoire.reading(prompt_of(beat.step)) : nullptr;
    for (const std::string& notice : act != nullptr && act->phases.front().improvised ? act->notices : beat.notices)
      notices.push(notice);
  }
  for (const TextSpan& span : script.unread) unread.push(sentence.substr(span.begin, span.end - span.begin));
  Json summary = Json::object({{"sentence", sentence}, {"beats", beats}, {"unread", unread}, {"notices", notices}});
  if (!script.refusal.empty()) summary.set("refusal", script.refusal);
  return summary.dump() + '\n';
}

}  // namespace

std::string readings(const Arguments& arguments) {
  const Scene scene = arguments.input.empty() ? Scene() : read_scene(arguments.input, true);
  std::deque<std::vector<PlacedProp>> rooms;
  const Situation situation = opening_situation(scene, rooms);
  const std::shared_ptr<const Models> models = models_for(arguments);
  Repertoire repertoire = models->repertoire();
  const auto read = [&](const std::string& sentence) {
    Situation furnished = situation;
    std::vector<std::string> notices;
    std::vector<PlacedProp> added;
    if (const std::optional<Prop> seat = seat_for(sentence, situation, repertoire.matcher(), notices)) {
      added.push_back({*seat, placement(*seat)});
      furnished.props = added;
    }
    Script script = script_for(sentence, furnished, repertoire.matcher(), &repertoire);
    script.notices.insert(script.notices.begin(), notices.begin(), notices.end());
    return reading_summary(sentence, script, repertoire);
  };
  if (arguments.prompt) return read(*arguments.prompt);
  std::string text;
  for (std::string line; std::getline(std::cin, line);) text += read(line);
  return text;
}

}  // namespace understudy
