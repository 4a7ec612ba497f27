#include "core/tasks/prop_names.h"

#include <algorithm>
#include <cctype>

#include "core/base/error.h"
#include "core/base/words.h"

namespace understudy {
namespace {

std::string_view everyday_words(PropType type) {
  switch (type) {
    case PropType::Sofa:
      return "sofa couch settee seat chair armchair";
    case PropType::Bed:
      return "bed cot mattress";
    case PropType::Bag:
      return "bag punchbag sandbag";
    case PropType::Box:
      return "box boxes crate crates carton parcel package stack trunk";
    case PropType::Block:
      return "block table desk shelf bench counter platform";
    case PropType::Mesh:
      return "mesh model";
    case PropType::Ball:
      return "ball football basketball";
    case PropType::Chair:
      return "chair seat stool";
    case PropType::Table:
      return "table desk";
    case PropType::Stairs:
      return "stairs staircase stairway steps flight upstairs downstairs";
  }
  return {};
}

/// Its whole name counts most, then words of its name, then a word for its kind.
int fit(std::span<const std::string> phrase, const Prop& prop) {
  const Words name = words_of(prop.name);
  const bool whole = std::search(phrase.begin(), phrase.end(), name.begin(), name.end()) != phrase.end();
  if (!name.empty() && whole) return 100 * static_cast<int>(name.size());
  int score = 0;
  for (const std::string& word : phrase) {
    if (std::ranges::find(name, word) != name.end() && !is_one_of(word, "the a an of")) {
      score += 10;
    } else if (is_one_of(word, everyday_words(prop.type))) {
      score += word == prop_type_name(prop.type) ? 2 : 1;  // "The chair" is a chair before it is a sofa.
    }
  }
  return score;
}

std::string joined(std::span<const std::string> phrase) {
  std::string text;
  for (const std::string& word : phrase) text += (text.empty() ? "" : " ") + word;
  return in_quotes(text);
}

std::string listed(const std::vector<const PlacedProp*>& props) {
  constexpr std::size_t kMostListed = 12;
  std::string text;
  for (std::size_t i = 0; i < std::min(props.size(), kMostListed); ++i)
    text += (i == 0 ? "" : ", ") + in_quotes(props[i]->prop.name);
  return props.size() > kMostListed ? text + " and " + std::to_string(props.size() - kMostListed) + " more" : text;
}

}  // namespace

const PlacedProp* prop_named(std::span<const std::string> phrase, std::span<const PlacedProp> props) {
  std::vector<const PlacedProp*> best;
  int most = 1;
  for (const PlacedProp& placed : props) {
    const int score = fit(phrase, placed.prop);
    if (score > most) best.clear();
    if (score >= most) best.push_back(&placed);
    most = std::max(most, score);
  }
  if (best.size() > 1) throw InputError(joined(phrase) + " is ambiguous; say which of " + listed(best));
  return best.empty() ? nullptr : best.front();
}

void reject_unknown_prop(std::span<const std::string> phrase, std::span<const PlacedProp> props) {
  std::vector<const PlacedProp*> all;
  for (const PlacedProp& placed : props) all.push_back(&placed);
  throw InputError(joined(phrase) + " is not in the room; the props are " + listed(all));
}

}  // namespace understudy
