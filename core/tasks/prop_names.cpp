#include "core/tasks/prop_names.h"

#include <algorithm>
#include <cctype>

#include "core/base/error.h"
#include "core/base/words.h"
#include "core/tasks/task_words.h"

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

std::optional<PropType> missing_seat(std::string_view sentence, std::span<const PlacedProp> props) {
  constexpr std::size_t kLongestWay = 6;  // Words from the verb to the seat: "sit down slowly on a low stool".
  const Words words = words_of(sentence);
  for (std::size_t at = 0; at < words.size(); ++at) {
    if (!is_form_of(words[at], kSits) && !is_form_of(words[at], kLies)) continue;
    const Phrase rest = Phrase(words).subspan(at + 1, std::min(kLongestWay, words.size() - at - 1));
    const Phrase place =
        words_before(words_after(words_before(rest, "then and"), "on in onto into upon"), "floor ground");
    for (const auto& [type, names] : {std::pair(PropType::Chair, "chair armchair stool seat bench throne"),
                                      {PropType::Sofa, "sofa couch settee"},
                                      {PropType::Bed, "bed cot mattress"}}) {
      const auto is_it = [place](const PlacedProp& placed) { return fit(place, placed.prop) > 0; };
      if (has_word(place, names) && std::ranges::none_of(props, is_it)) return type;
    }
  }
  return std::nullopt;
}

void reject_unknown_prop(std::span<const std::string> phrase, std::span<const PlacedProp> props) {
  std::vector<const PlacedProp*> all;
  for (const PlacedProp& placed : props) all.push_back(&placed);
  throw InputError(joined(phrase) + " is not in the room; the props are " + listed(all));
}

}  // namespace understudy
