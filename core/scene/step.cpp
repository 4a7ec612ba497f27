#include "core/scene/step.h"

#include <algorithm>
#include <cstdio>

#include "core/scene/flat_step.h"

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
  const FlatStep flat = to_flat(step);
  if (flat.verb == Verb::Act) return flat.prompt;
  std::string label = spaced(verb_name(flat.verb));
  if (flat.verb == Verb::Sit || flat.verb == Verb::Lie || flat.verb == Verb::Knock) label += " on";
  if (flat.verb == Verb::ShakeHands || flat.verb == Verb::Dance) label += " with";
  const bool aims = flat.verb == Verb::Look || flat.verb == Verb::Point;
  const bool sends = flat.verb == Verb::Kick || flat.verb == Verb::Throw;
  if (flat.verb == Verb::Go && !flat.prop.empty())
    label += " " + (flat.relation.empty() ? "to" : spaced(flat.relation));
  if (!flat.prop.empty()) label += (aims ? " at " : " ") + flat.prop;
  if (!flat.other.empty()) {
    label += flat.verb == Verb::Go ? " and " : flat.verb == Verb::PutDown ? " on " : sends ? " at " : " to ";
    label += flat.other;
  }
  if (!flat.path.empty()) label += " along a path";
  if (flat.to && flat.verb != Verb::Strike) {
    std::array<char, 64> place{};
    (void)std::snprintf(place.data(), place.size(), " %s %.1f, %.1f", aims || sends ? "at" : "to", flat.to->x(),
                        flat.to->z());
    label += place.data();
  }
  if (flat.with) label += " with " + spaced(joint_name(*flat.with));
  if (!step.manner.empty()) label += " " + step.manner;
  return flat.prompt.empty() ? label : label + ": " + flat.prompt;
}

}  // namespace understudy
