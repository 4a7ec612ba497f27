#include "core/scene/step.h"

#include <algorithm>
#include <cstdio>

namespace understudy {
namespace {

constexpr std::array<std::string_view, 8> kVerbNames = {"act", "go",  "reach",  "strike",
                                                        "sit", "lie", "get_up", "carry"};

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
  if (step.verb == Verb::Act) return step.prompt;
  std::string label = spaced(verb_name(step.verb));
  if (step.verb == Verb::Sit || step.verb == Verb::Lie) label += " on";
  if (!step.prop.empty()) label += (step.verb == Verb::Go ? " to " : " ") + step.prop;
  if (step.to && step.verb != Verb::Strike) {
    std::array<char, 64> place{};
    (void)std::snprintf(place.data(), place.size(), " to %.1f, %.1f", step.to->x(), step.to->z());
    label += place.data();
  }
  if (step.with) label += " with " + spaced(joint_name(*step.with));
  return step.prompt.empty() ? label : label + ": " + step.prompt;
}

}  // namespace understudy
