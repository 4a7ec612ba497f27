#include "core/scene/step.h"

#include <algorithm>
#include <cstdio>

namespace understudy {
namespace {

constexpr std::array<std::string_view, static_cast<std::size_t>(kLastVerb) + 1> kVerbNames = {
    "act",         "go",        "reach",   "strike",   "sit",        "lie",   "get_up", "carry",   "look",
    "face",        "point",     "pick_up", "put_down", "push",       "kick",  "throw",  "step_on", "step_off",
    "step_over",   "open",      "shut",    "knock",    "go_through", "use",   "drop",   "follow",  "give",
    "shake_hands", "high_five", "help_up", "shove",    "punch",      "dance", "join"};

std::string spaced(std::string_view name) {
  std::string out(name);
  std::ranges::replace(out, '_', ' ');
  return out;
}

}  // namespace

std::string_view verb_name(Verb verb) { return kVerbNames[static_cast<std::size_t>(verb)]; }

std::optional<Verb> find_verb(std::string_view name) {
  const auto* found = std::ranges::find(kVerbNames, name);
  if (found == kVerbNames.end()) return std::nullopt;
  return static_cast<Verb>(found - kVerbNames.begin());
}

std::string describe(const Step& step) {
  if (!step.label.empty()) return step.label;
  if (step.verb == Verb::Act) return step.prompt;
  std::string label = spaced(verb_name(step.verb));
  if (step.verb == Verb::Sit || step.verb == Verb::Lie || step.verb == Verb::Knock) label += " on";
  if (step.verb == Verb::ShakeHands || step.verb == Verb::Dance) label += " with";
  const bool aims = step.verb == Verb::Look || step.verb == Verb::Point;
  const bool sends = step.verb == Verb::Kick || step.verb == Verb::Throw;
  if (step.verb == Verb::Go && !step.prop.empty())
    label += " " + (step.relation.empty() ? "to" : spaced(step.relation));
  if (!step.prop.empty()) label += (aims ? " at " : " ") + step.prop;
  if (!step.other.empty()) {
    label += step.verb == Verb::Go ? " and " : step.verb == Verb::PutDown ? " on " : sends ? " at " : " to ";
    label += step.other;
  }
  if (!step.path.empty()) label += " along a path";
  if (step.to && step.verb != Verb::Strike) {
    std::array<char, 64> place{};
    (void)std::snprintf(place.data(), place.size(), " %s %.1f, %.1f", aims || sends ? "at" : "to", step.to->x(),
                        step.to->z());
    label += place.data();
  }
  if (step.with) label += " with " + spaced(joint_name(*step.with));
  if (!step.manner.empty()) label += " " + step.manner;
  return step.prompt.empty() ? label : label + ": " + step.prompt;
}

}  // namespace understudy
