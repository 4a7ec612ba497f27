#include "core/language/prop_kinds.h"

#include <algorithm>
#include <set>

#include "core/language/senses.h"
#include "core/language/stems.h"

namespace understudy::grammar {
namespace {

/// Examples of what each kind is called. A word that is first in a list names that kind before any other.
constexpr std::pair<PropType, std::string_view> kKinds[] = {
    {PropType::Chair, "chair/armchair/stool/seat/bench/throne"},
    {PropType::Sofa, "sofa/couch/settee/loveseat/divan/seat/chair/armchair"},
    {PropType::Bed, "bed/cot/mattress/bunk"},
    {PropType::Bag, "bag/punchbag/sandbag/sack/dummy"},
    {PropType::Box, "box/crate/carton/parcel/package/container/cube/stack/trunk"},
    {PropType::Table, "table/desk/tabletop/counter/worktop"},
    {PropType::Block, "block/platform/table/desk/shelf/bench/counter/ledge"},
    {PropType::Mesh, "mesh/model"},
    {PropType::Ball, "ball/football/basketball/sphere"},
    {PropType::Stairs, "stairs/staircase/stairway/stair/steps/step/flight"}};

/// Likewise for what is mimed, and no prop, in a room that lacks one. For an item, what is done with it follows.
constexpr std::string_view kDoorWords = "door/doorway/entrance/exit/gate";
constexpr std::array<std::pair<std::string_view, std::string_view>, kItemShapeNames.size()> kItemWords = {
    {{"", ""},
     {"cup/mug/glass/teacup/coffee/tea/drink", "drink/sip/gulp/swig/toast"},
     {"phone/telephone/mobile/cellphone/smartphone/cell/handset", "call/text/dial/selfi"},
     {"bottle/flask/beer/wine/water/drink", "drink/sip/gulp/swig"},
     {"book/novel/paperback/textbook/notebook", "read"},
     {"sword/blade/sabre/saber/katana/weapon/greatsword", "slash/stab/parri"}}};

/// An item with no shape of its own is what its name says.
std::size_t shape_of(const Prop& item) {
  if (item.shape != ItemShape::Plain) return static_cast<std::size_t>(item.shape);
  for (const std::string& word : name_words(item.name)) {
    for (std::size_t shape = 1; shape < kItemWords.size(); ++shape) {
      if (is_among(word, kItemWords[shape].first)) return shape;
    }
  }
  return 0;
}

std::string_view kind_words(PropType type) {
  if (type == PropType::Door) return kDoorWords;
  for (const auto& [kind, words] : kKinds) {
    if (kind == type) return words;
  }
  return prop_type_name(type);
}

}  // namespace

std::string singular(const std::string& word) {
  if (word.size() < 4 || !word.ends_with('s') || word.ends_with("ss")) return word;
  const bool long_ending = word.ends_with("xes") || word.ends_with("ches") || word.ends_with("sses");
  return word.substr(0, word.size() - (long_ending ? 2 : 1));
}

bool names_kind(const std::string& word, PropType type) {
  return is_among(word, kind_words(type)) || is_among(singular(word), kind_words(type));
}

std::optional<PropType> kind_named(const std::string& word) {
  for (const auto& [kind, words] : kKinds) {
    if (names_kind(word, kind)) return kind;
  }
  return std::nullopt;
}

int item_fit(const std::string& noun, const Prop& item) {
  const std::size_t shape = shape_of(item);
  return !is_among(noun, kItemWords[shape].first) ? 0 : noun == kItemShapeNames[shape] ? 3 : 1;
}

bool is_notion(const std::string& noun, const Vocabulary& vocabulary) {
  // Model-written.
  constexpr std::string_view kThings =
      "stone stick hat key lamp plate rope hammer pillow basket barrel bag bottle toy shoe tray vase knife apple wall "
      "piano cart coat guitar";
  constexpr std::string_view kNotions =
      "way time chance idea habit blame mood risk limit initiative moment rhythm speed town street journey truth "
      "matter situation opportunity";
  return nearness(noun, kNotions, vocabulary) > nearness(noun, kThings, vocabulary);
}

Words prop_words(std::span<const PlacedProp> props) {
  std::set<std::string> words;
  for (const PlacedProp& placed : props) {
    for (std::string& word : name_words(placed.prop.name)) words.insert(std::move(word));
  }
  for (const auto& [kind, examples] : kKinds) {
    for (std::string& word : words_of(examples)) words.insert(std::move(word));
  }
  return {words.begin(), words.end()};
}

std::string item_noun(const Prop& item) {
  const Words name = name_words(item.name);
  return shape_of(item) > 0 ? std::string(kItemShapeNames[shape_of(item)]) : name.empty() ? "thing" : name.back();
}

Words usual_use(const Prop& item) {
  constexpr std::array<std::string_view, kItemShapeNames.size()> kUses = {
      "", "drink from a cup", "answer the phone", "drink from a bottle", "read a book", "swing a sword"};
  return words_of(kUses[shape_of(item)]);
}

bool is_used_in(const std::string& word, std::string_view wording) {
  return std::ranges::any_of(kItemWords, [&](const auto& kind) {
    const auto uses = [&kind](const std::string& own) {
      return is_among(own, kind.first) || is_among(stem_of(own), kind.second);
    };
    return is_among(word, kind.first) && std::ranges::any_of(words_of(wording), uses);
  });
}

bool mimes(const Asked& asked, const Prop& item, const Vocabulary& vocabulary) {
  if (asked.taught || asked.actions.empty() || asked.sureness == Asked::Sureness::Unknown) return false;
  const std::string noun = item_noun(item);
  const auto& [names, uses] = kItemWords[shape_of(item)];
  const std::string_view nouns = names;
  const std::string_view verbs = uses;
  const auto fits = [&](const std::string& word) {
    return word == noun || is_among(word, nouns.substr(0, nouns.find("/beer"))) || is_among(stem_of(word), verbs);
  };
  // "Read a newspaper" is no use of a book.
  const auto is_other_thing = [&](Phrase words) {
    return fitting(words, 1, "a/an/the/some") > 0 && is_among(stem_of(words[0]), verbs) && words.size() > 2 &&
           words[2] != "air" && !fits(words[2]) && !fits(words.back()) &&
           !is_among(stem_of(words[0]), "drink/sip/gulp");
  };
  const Words typed = plain_words(asked.typed);
  return !is_other_thing(typed) && std::ranges::any_of(words_of(asked.wording), fits) &&
         (std::ranges::any_of(typed, fits) ||
          std::ranges::any_of(words_of(vocabulary.actions()[asked.actions.front()].title), fits));
}

}  // namespace understudy::grammar
