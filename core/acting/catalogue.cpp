#include "core/acting/catalogue.h"

#include <algorithm>

#include "core/language/stems.h"

namespace understudy {

std::vector<Listed> all_actions(const Vocabulary& vocabulary, const Library::Contents& taught) {
  std::vector<Listed> all;
  for (const TaughtAction& action : taught.actions) {
    for (const std::string& name : action.names) all.push_back({name, action.kind, action.part, false, true});
  }
  for (const KnownAction& action : vocabulary.actions())
    all.push_back({action.title, action.kind, action.part, action.seated});
  std::ranges::sort(
      all, {}, [](const Listed& action) { return std::pair<bool, const std::string&>(!action.taught, action.text); });
  return all;
}

std::vector<Listed> actions_near(std::string_view text, std::size_t count, const Vocabulary& vocabulary,
                                 const Library::Contents& taught) {
  const Words words = plain_words(text);
  const Words stems = stems_of(words);
  std::vector<std::pair<std::ptrdiff_t, const TaughtName*>> sharing;
  for (const TaughtName& name : taught.names) {
    const auto in_name = [&name](const std::string& stem) {
      return std::ranges::any_of(name.words, [&stem](const std::string& own) { return own.starts_with(stem); });
    };
    const std::ptrdiff_t shared = std::ranges::count_if(stems, in_name) + (words == name.words ? 1 : 0);
    if (shared > 0) sharing.emplace_back(shared, &name);
  }
  std::ranges::stable_sort(sharing, std::greater(), [](const auto& entry) { return entry.first; });
  std::vector<Listed> near;
  for (const auto& [shared, name] : std::span(sharing).first(std::min(count, sharing.size()))) {
    const TaughtAction& action = taught.actions[name->action];
    near.push_back({*std::ranges::find(action.names, name->words, name_words), action.kind, action.part, false, true});
  }
  for (const Match& match : vocabulary.nearest(words, count)) {
    for (const int index : vocabulary.wordings()[match.wording].actions) {
      const KnownAction& action = vocabulary.actions()[index];
      if (match.score > 0 && near.size() < count && std::ranges::find(near, action.title, &Listed::text) == near.end())
        near.push_back({action.title, action.kind, action.part, action.seated});
    }
  }
  return near;
}

std::vector<std::string> completions(std::string_view typed, std::size_t count, const Vocabulary& vocabulary,
                                     const Library::Contents& taught) {
  constexpr std::size_t kLeast = 2;  // Letters.
  const std::string lower = lowercase(typed);
  std::size_t start = 0;
  for (const std::string_view joiner : {", ", "; ", ". ", "then ", " and ", "while "}) {
    if (const std::size_t at = lower.rfind(joiner); at != std::string::npos)
      start = std::max(start, at + joiner.size());
  }
  const std::string clause = lower.substr(start);
  if (trimmed(clause).size() < kLeast) return {};
  std::vector<std::tuple<int, std::size_t, std::string_view>> found;
  const auto offer = [&](std::string_view text, std::string_view lowered, int rank) {
    const std::size_t at = lowered.find(clause);
    if (at != std::string::npos && lowered != clause && (at == 0 || lowered[at - 1] == ' '))
      found.emplace_back(rank + (at == 0 ? 0 : 2), text.size(), text);
  };
  for (const TaughtAction& action : taught.actions) {
    for (const std::string& name : action.names) offer(name, lowercase(name), 0);
  }
  for (const Wording& wording : vocabulary.wordings()) offer(wording.text, wording.text, 1);
  std::ranges::sort(found);
  std::vector<std::string> prompts;
  for (const auto& [rank, length, text] : std::span(found).first(std::min(count, found.size())))
    prompts.push_back(std::string(typed.substr(0, start)).append(text));
  return prompts;
}

std::string remarks_on(const Listed& action) {
  constexpr std::array kKinds = {"once", "loops", "is held"};
  constexpr std::array kParts = {"", ", arms", ", one arm", ", one arm", ", head"};
  return std::string(kKinds.at(static_cast<std::size_t>(action.kind))) +
         kParts.at(static_cast<std::size_t>(action.part)) + (action.seated ? ", on a seat" : "") +
         (action.taught ? ", taught" : "");
}

}  // namespace understudy
