#include "ui/session/labels.h"

#include <algorithm>
#include <tuple>

#include "core/base/error.h"
#include "core/base/words.h"
#include "core/director/sentence.h"

namespace understudy {
namespace {

auto deed_of(const Step& step) {
  return std::tie(step.verb, step.prompt, step.prop, step.other, step.relation, step.to, step.heading, step.with,
                  step.path);
}

/// Whether the label gave a field that the edit has changed. Reading the label again tells which it gave.
bool says_what_changed(const Step& before, const Step& after, const std::vector<Prop>& room) {
  const auto overruled_in = [&](const Step& read) {
    const auto overruled = [&](auto Step::*field) {
      return before.*field != after.*field && before.*field != Step().*field && read.*field != Step().*field;
    };
    return overruled(&Step::seconds) || overruled(&Step::at) || overruled(&Step::pace) || overruled(&Step::speed) ||
           overruled(&Step::size) || overruled(&Step::stop) || overruled(&Step::upper) || overruled(&Step::look_at) ||
           overruled(&Step::point_at);
  };
  if (!overruled_in(before)) return false;
  std::vector<PlacedProp> props;
  props.reserve(room.size());
  for (const Prop& prop : room) props.push_back({prop, placement(prop)});
  try {
    return std::ranges::any_of(parse_sentence(before.label, props, Vec2::Zero(), std::nullopt), overruled_in);
  } catch (const InputError&) {
    return true;
  }
}

}  // namespace

std::string label_after(const Step& before, const Step& after, const std::vector<Prop>& room) {
  std::string label = before.label;
  if (label.empty() || deed_of(before) != deed_of(after) || says_what_changed(before, after, room)) return {};
  if (before.manner == after.manner) return label;
  if (before.manner.empty()) return label + " " + after.manner;
  const std::size_t place = label.rfind(before.manner);
  if (place == std::string::npos) return {};
  return std::string(trimmed(label.replace(place, before.manner.size(), after.manner)));
}

}  // namespace understudy
