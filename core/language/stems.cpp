#include "core/language/stems.h"

#include <algorithm>
#include <array>
#include <iterator>
#include <set>
#include <sstream>

namespace understudy {
namespace {

using WordSet = std::set<std::string>;

WordSet set_of(const char* list) {
  std::istringstream words(list);
  return {std::istream_iterator<std::string>(words), {}};
}

bool is_digit(char c) { return c >= '0' && c <= '9'; }

}  // namespace

std::vector<Token> prompt_tokens(std::string_view text) {
  const std::vector<Token> raw = split_text(text);
  std::vector<Token> tokens;
  for (std::size_t i = 0; i < raw.size(); ++i) {
    Token token = raw[i];
    const auto touching = [&](std::size_t at) { return at + 1 < raw.size() && raw[at].end == raw[at + 1].begin; };
    const bool inside = i > 0 && touching(i - 1) && touching(i) && !raw[i - 1].mark && !raw[i + 1].mark;
    if (inside && (token.text == "'" || token.text == "\u2019")) {
      if (raw[++i].text == "t" && !tokens.empty()) tokens.back().text += 't';
      if (!tokens.empty()) tokens.back().end = raw[i].end;
      continue;
    }
    if (token.text == "_" || (inside && is_one_of(token.text, "- \u2010 \u2011"))) continue;
    if (inside && is_one_of(token.text, ". ,") && !tokens.empty() && is_digit(tokens.back().text.back()) &&
        is_digit(raw[i + 1].text[0])) {
      token = {tokens.back().text + "." + raw[i + 1].text, tokens.back().begin, raw[i + 1].end, false};
      tokens.pop_back();
      ++i;
    }
    const std::size_t digits =
        is_digit(token.text[0]) ? token.text.find_first_not_of("0123456789.") : std::string::npos;
    if (digits != std::string::npos) {
      tokens.push_back({token.text.substr(0, digits), token.begin, token.end, false});
      token.text.erase(0, digits);
    }
    if (token.text == "\u00b0") token.text = "degrees";
    if (token.text == "&") token = {"and", token.begin, token.end, false};
    tokens.push_back(std::move(token));
  }
  return tokens;
}

Words plain_words(std::string_view text) {
  Words words;
  for (Token& token : prompt_tokens(text)) {
    if (!token.mark) words.push_back(std::move(token.text));
  }
  return words;
}

std::string stem_of(std::string word) {
  constexpr std::array<std::array<std::string_view, 2>, 18> kIrregular = {{{"feet", "foot"},
                                                                           {"lying", "lie"},
                                                                           {"dying", "die"},
                                                                           {"ran", "run"},
                                                                           {"sat", "sit"},
                                                                           {"seated", "sit"},
                                                                           {"stood", "stand"},
                                                                           {"fell", "fall"},
                                                                           {"threw", "throw"},
                                                                           {"knelt", "kneel"},
                                                                           {"held", "hold"},
                                                                           {"bent", "bend"},
                                                                           {"crept", "creep"},
                                                                           {"ups", "up"},
                                                                           {"backward", "back"},
                                                                           {"backwards", "back"},
                                                                           {"goes", "go"},
                                                                           {"round", "around"}}};
  for (const auto& [form, plain] : kIrregular) {
    if (word == form) word = plain;
  }
  const auto drop = [&word](std::string_view ending, std::size_t least) {
    if (word.size() < ending.size() + least || !word.ends_with(ending)) return false;
    // "Swing" and "string" are whole.
    if (word.find_first_of("aeiouy") >= word.size() - ending.size()) return false;
    word.resize(word.size() - ending.size());
    return true;
  };
  // One hand is not both.
  if (word == "hands" || word == "arms") return word;
  if (!word.ends_with("ss")) drop("s", 3);
  if (!drop("ing", 2) && !drop("ed", 3)) drop("ly", 4);
  drop("e", 3);
  if (word.size() > 3 && word.back() == word[word.size() - 2]) word.pop_back();
  if (word.size() > 2 && word.back() == 'y') word.back() = 'i';
  return word;
}

bool is_telling(const std::string& word) {
  static const WordSet kFillers = set_of(
      "a an the your his her their my its our you he she they it him them me i we us someone somebody something some "
      "person man woman figure actor character guy is are was were be being been am do does doing did perform performs "
      "performing practise practice practises practices try tries please now just can could would should will lets let "
      "to of in on at for with and as if like that this there here so very really bit while then start starts begin "
      "begins keep keeps left right yourself himself herself themselves own animation anim motion cycle loop emote "
      "forward forwards ahead along by from onto into who what seems appears give gives make makes take takes have has "
      "having go goes going get gets getting");
  return !kFillers.contains(word);
}

bool is_body_word(const std::string& word) {
  static const WordSet kBody = set_of(
      "hand hands handed arm arms fist fists palm palms elbow elbows finger fingers wrist wrists shoulder shoulders "
      "leg "
      "legs foot feet footed knee knees heel heels toe toes boot head hip hips");
  return kBody.contains(word);
}

Words stems_of(Phrase words) {
  Words stems;
  for (const std::string& word : words) {
    if (!is_telling(word)) continue;
    std::string stem = stem_of(word);
    if (std::ranges::find(stems, stem) == stems.end()) stems.push_back(std::move(stem));
  }
  return stems;
}

std::size_t fitting(Phrase words, std::size_t at, std::string_view pattern) {
  std::size_t length = 0;
  while (!pattern.empty()) {
    std::string choices(pattern.substr(0, pattern.find(' ')));
    pattern.remove_prefix(std::min(choices.size() + 1, pattern.size()));
    const bool optional = choices.back() == '?';
    if (optional) choices.pop_back();
    std::ranges::replace(choices, '/', ' ');
    if (at + length < words.size() && is_one_of(words[at + length], choices)) {
      ++length;
    } else if (!optional) {
      return 0;
    }
  }
  return length;
}

bool take_phrase(Words& words, std::string_view pattern) {
  for (auto at = words.begin(); at != words.end(); ++at) {
    if (const std::size_t length = fitting(words, at - words.begin(), pattern)) {
      words.erase(at, at + static_cast<std::ptrdiff_t>(length));
      return true;
    }
  }
  return false;
}

std::string spaced_out(Phrase words) {
  std::string text;
  for (const std::string& word : words) text += (text.empty() ? "" : " ") + word;
  return text;
}

}  // namespace understudy
