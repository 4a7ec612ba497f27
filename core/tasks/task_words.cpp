#include "core/tasks/task_words.h"

#include <algorithm>

namespace understudy {

bool is_form_of(const std::string& word, std::string_view verbs) {
  if (is_one_of(word, verbs)) return true;
  for (const std::string_view ending : {"s", "es", "ed", "ing"}) {
    if (word.size() < ending.size() + 2 || !word.ends_with(ending)) continue;
    const std::string stem = word.substr(0, word.size() - ending.size());
    const std::string shorter = stem.substr(0, stem.size() - 1);
    if (is_one_of(stem, verbs) || (stem.back() == 'i' && is_one_of(shorter + 'y', verbs))) return true;
    if (ending != "s" && (is_one_of(stem + 'e', verbs) || (stem.back() == shorter.back() && is_one_of(shorter, verbs))))
      return true;
  }
  return false;
}

std::size_t find_verb_form(Phrase words, std::string_view verbs) {
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (is_form_of(words[i], verbs) && (i == 0 || words[i - 1] != "the")) return i;
  }
  return words.size();
}

Phrase words_after(Phrase words, std::string_view list) {
  return words.subspan(std::min(find_word(words, list) + 1, words.size()));
}

Phrase words_before(Phrase words, std::string_view list) { return words.first(find_word(words, list)); }

std::string spelled(Phrase words) {
  std::string text;
  for (const std::string& word : words) text += (text.empty() ? "" : " ") + word;
  return text;
}

}  // namespace understudy
