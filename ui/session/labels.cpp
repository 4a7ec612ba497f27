#include "ui/session/labels.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/words.h"
#include "core/director/sentence.h"

namespace understudy {
namespace {

/// Whether the label gave a field that the edit has changed. Reading the label again tells which it gave.
bool says_what_changed(const Step& before, const Step& after, const std::vector<Prop>& room) {
  const auto overruled_in = [&](const Step& read) {
    const auto overruled = [&](auto Delivery::*field) {
      return before.*field != after.*field && before.*field != Delivery().*field && read.*field != Delivery().*field;
    };
    return overruled(&Delivery::seconds) || overruled(&Delivery::at) || overruled(&Delivery::pace) ||
           overruled(&Delivery::speed) || overruled(&Delivery::size) || overruled(&Delivery::stop) ||
           overruled(&Delivery::upper) || overruled(&Delivery::look_at) || overruled(&Delivery::point_at);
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
  if (label.empty() || before.deed != after.deed || before.way != after.way || before.unused != after.unused ||
      says_what_changed(before, after, room))
    return {};
  if (before.manner == after.manner) return label;
  if (before.manner.empty()) return label + " " + after.manner;
  const std::size_t place = label.rfind(before.manner);
  if (place == std::string::npos) return {};
  return std::string(trimmed(label.replace(place, before.manner.size(), after.manner)));
}

}  // namespace understudy
