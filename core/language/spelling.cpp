#include "core/language/spelling.h"

#include <algorithm>

#include "core/language/mentions.h"
#include "core/language/senses.h"
#include "core/language/stems.h"

namespace understudy::grammar {
namespace {

/// Whether two words differ by one letter that is added, lost or changed, or by two that have changed places.
bool one_slip_apart(std::string_view a, std::string_view b) {
  if (a.size() < b.size()) std::swap(a, b);
  if (a.size() > b.size() + 1) return false;
  const auto at = static_cast<std::size_t>(std::ranges::mismatch(a, b).in2 - b.begin());
  if (a.size() > b.size()) return a.substr(at + 1) == b.substr(at);
  if (at == a.size()) return false;
  return a.substr(at + 1) == b.substr(at + 1) ||
         (at + 1 < a.size() && a[at] == b[at + 1] && a[at + 1] == b[at] && a.substr(at + 2) == b.substr(at + 2));
}

bool is_english(const std::string& word, const Vocabulary& vocabulary) {
  const std::string stem = stem_of(word);
  if (!is_telling(word) || vocabulary.uses(stem) > 0 || is_verb(word, vocabulary)) return true;
  if (is_among(word,
               "dont/doesnt/cant/wont/isnt/hasnt/wasnt/hes/shes/youre/theyre/theres/mph/kph/kmh/mps/anticlockwise"))
    return true;
  return vocabulary.word_meaning(word).size() > 0;
}

/// The word that was meant, if this is no word and one slip gives one that the reader knows.
/// A word that `opens` its clause is likelier a verb than a prop.
std::string mended(const std::string& word, bool opens, const Words& of_props, const Vocabulary& vocabulary) {
  constexpr int kOfProp = 1000;  // Worth as much as this many uses in the wordings.
  constexpr int kOfGrammar = 50;
  static const Words kStructure = words_of(
      "then before after while twice seconds minutes metres meters degrees times towards behind between please");
  const bool letters = std::ranges::all_of(word, [](char c) { return c >= 'a' && c <= 'z'; });
  // "The bal", which is a piece of some word to the text model.
  if (word.empty()) return word;
  if (std::string doubled = word + word.back(); !vocabulary.spellings().contains(word) &&
                                                std::ranges::count(of_props, doubled) > 0 &&
                                                std::ranges::count(of_props, word) == 0)
    return doubled;
  // Without the text model there is no telling a slip from a word that is merely unknown.
  if (word.size() < 3 || !letters || vocabulary.model() == nullptr || std::ranges::count(of_props, word) > 0 ||
      is_english(word, vocabulary))
    return word;
  std::string best = word;
  int most = 0;
  const auto offer = [&](const std::string& other, int worth) {
    if (other[0] != word[0] || !one_slip_apart(word, other)) return;
    // The captions' own words are mostly right, and their slips are of long words.
    if (word.size() < 6 && vocabulary.is_familiar(stem_of(word))) return;
    // A changed letter too easily makes another word of a rare or a foreign one.
    const bool swapped = std::ranges::is_permutation(word, other);
    if (!swapped && word.size() < (other.size() == word.size() && worth < kOfProp ? 6U
                                   : other.size() > word.size()                   ? 3U
                                                                                  : 4U))
      return;
    worth *= swapped ? 4 : 1;
    if (worth < most || (worth == most && other > best)) return;
    most = worth;
    best = other;
  };
  for (const std::string& other : of_props) offer(other, opens && other.size() != word.size() ? kOfGrammar : kOfProp);
  for (const std::string& other : kStructure) offer(other, kOfGrammar);
  for (const std::string& other : all_examples()) {
    offer(other, kOfGrammar);
    if (word.ends_with('s') && other[0] == word[0]) offer(other + (other.ends_with('h') ? "es" : "s"), kOfGrammar - 1);
  }
  for (const auto& [other, uses] : vocabulary.spellings()) offer(other, uses);
  return best;
}

/// Joins what is known as one word: "hand stand", "counter-clockwise".
void join_compounds(std::vector<Token>& tokens, const Vocabulary& vocabulary) {
  for (std::size_t at = 0; at + 1 < tokens.size(); ++at) {
    Token& first = tokens[at];
    const std::string& second = tokens[at + 1].text;
    const bool against = is_among(first.text, "counter/anti") && second == "clockwise";
    const bool parts = first.text.size() > 2 && second.size() > 2 && !is_preposition(first.text) &&
                       !is_preposition(second) && is_telling(first.text) && is_telling(second) &&
                       (at > 0 && is_determiner(tokens[at - 1].text));
    if (against || (parts && vocabulary.spellings().contains(first.text + second) &&
                    !vocabulary.exactly(Words{first.text, second}))) {
      first.text += second;
      first.end = tokens[at + 1].end;
      tokens.erase(tokens.begin() + static_cast<std::ptrdiff_t>(at + 1));
    }
    if (first.text == "counterclockwise") first.text = "anticlockwise";
  }
  if (!tokens.empty() && tokens.back().text == "counterclockwise") tokens.back().text = "anticlockwise";
}

/// Gives "it's" and "you'll" back the verbs that their tokens have lost.
void expand_contractions(std::vector<Token>& tokens, std::string_view text) {
  constexpr std::pair<std::string_view, const char*> kEndings[] = {{"s", "is"},    {"re", "are"},  {"m", "am"},
                                                                   {"ll", "will"}, {"ve", "have"}, {"d", "would"}};
  for (auto at = tokens.begin(); at != tokens.end(); ++at) {
    if (!is_among(at->text, "it/he/she/they/you/we/i/that/there/who") || at->end <= at->begin + at->text.size() + 1)
      continue;
    const std::string typed = lowercase(text.substr(at->begin, at->end - at->begin));
    for (const auto& [ending, verb] : kEndings) {
      if (!typed.ends_with(ending)) continue;
      const Token second{verb, at->begin + at->text.size(), at->end, false};
      at->end = second.begin;
      at = tokens.insert(at + 1, second);
      break;
    }
  }
}

/// How many tokens from `at` on are a scene heading or a transition: "INT. GYM - NIGHT.", "CUT TO:".
std::size_t heading_at(std::span<const Token> tokens, std::size_t at, std::string_view text) {
  const auto shouted = [&](const Token& token) {
    return std::ranges::none_of(text.substr(token.begin, token.end - token.begin),
                                [](char c) { return c >= 'a' && c <= 'z'; });
  };
  if (at + 1 >= tokens.size() || (at > 0 && !tokens[at - 1].mark)) return 0;
  const bool place = is_among(tokens[at].text, "int/ext") && tokens[at + 1].mark;
  const bool cut = shouted(tokens[at]) && is_among(tokens[at].text, "cut/fade/dissolve/close/angle") &&
                   is_among(tokens[at + 1].text, "to/in/out/on");
  if (!place && !cut) return 0;
  std::size_t end = at + 2;
  while (end < tokens.size() && !is_among(tokens[end].text, "./:") && (shouted(tokens[end]) || !shouted(tokens[at]))) {
    if (is_among(tokens[end++].text, "day/night/morning/evening/dawn/dusk")) break;
  }
  return end - at;
}

/// The same for the age after a name: "ANNA (30s)".
std::size_t age_at(std::span<const Token> tokens, std::size_t at, std::string_view text) {
  if (at == 0 || at + 1 >= tokens.size() || tokens[at].text != "(" || tokens[at - 1].mark || tokens[at - 1].end == 0)
    return 0;
  const char last = text[tokens[at - 1].end - 1];
  const auto rest = tokens.subspan(at);
  const auto end = std::ranges::find(rest, ")", &Token::text);
  const bool named = last >= 'A' && last <= 'Z' && (at == 1 || tokens[at - 2].mark) && text[tokens[0].begin] != '(';
  const bool aged =
      std::any_of(rest.begin(), end, [](const Token& token) { return !token.mark && token.text[0] <= '9'; });
  return named && aged && end != rest.end() ? end - rest.begin() + 1 : 0;
}

/// The same for words in quotes after a verb of speaking.
std::size_t speech_at(std::span<const Token> tokens, std::size_t at) {
  const auto quote = [](const Token& token) { return is_among(token.text, "\"/\u201c/\u201d"); };
  const std::size_t verb = at > 1 && tokens[at - 1].mark ? at - 2 : at - 1;
  if (at == 0 || !quote(tokens[at]) ||
      !is_among(stem_of(tokens[verb].text), "sai/said/shout/yel/whisper/mutter/cal/ask/cri"))
    return 0;
  const auto rest = tokens.subspan(at + 1);
  return std::min<std::size_t>(std::ranges::find_if(rest, quote) - rest.begin() + 2, tokens.size() - at);
}

}  // namespace

std::vector<Word> words_in(std::string_view text, std::span<const PlacedProp> props, const Matcher& matcher) {
  std::vector<Token> tokens = prompt_tokens(text);
  matcher.join_names(tokens);
  join_prop_names(tokens, props);
  join_compounds(tokens, matcher.vocabulary());
  expand_contractions(tokens, text);
  for (std::size_t at = 1; at < tokens.size(); ++at) {
    const std::size_t gap = tokens[at - 1].end;
    const bool broken =
        tokens[at].begin > gap && text.substr(gap, tokens[at].begin - gap).find('\n') != std::string_view::npos;
    if (broken) tokens.insert(tokens.begin() + static_cast<std::ptrdiff_t>(at++), {".", gap, gap, true});
  }
  const Words of_props = prop_words(props);
  std::vector<Word> words;
  for (std::size_t at = 0; at < tokens.size();) {
    // "1. Sit. 2) Stand."
    const bool numbered = tokens[at].text.size() <= 2 && !tokens[at].mark && tokens[at].text[0] <= '9' &&
                          at + 2 < tokens.size() && is_among(tokens[at + 1].text, "./)") &&
                          (at == 0 || tokens[at - 1].mark);
    if (const std::size_t skipped = std::max({heading_at(tokens, at, text), speech_at(tokens, at),
                                              age_at(tokens, at, text), numbered ? std::size_t{1} : 0})) {
      at += skipped;
      continue;
    }
    const Token& token = tokens[at++];
    const bool capital = token.begin < text.size() && text[token.begin] >= 'A' && text[token.begin] <= 'Z';
    const bool opens = words.empty() || words.back().mark || words.back().text == "then";
    words.push_back(
        {matcher.is_name(token.text) ? token.text : mended(token.text, opens, of_props, matcher.vocabulary()),
         {token.begin, token.end},
         token.mark,
         capital});
  }
  return words;
}

}  // namespace understudy::grammar
