#include "core/language/stems.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <iterator>
#include <map>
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

/// The verb that an irregular form belongs to; empty for any other word.
std::string_view irregular_base(const std::string& word) {
  static const std::map<std::string_view, std::string_view> kForms = {
      {"lying", "lie"},   {"dying", "die"},     {"ran", "run"},      {"sat", "sit"},       {"seated", "sit"},
      {"stood", "stand"}, {"fell", "fall"},     {"threw", "throw"},  {"thrown", "throw"},  {"knelt", "kneel"},
      {"held", "hold"},   {"bent", "bend"},     {"crept", "creep"},  {"goes", "go"},       {"went", "go"},
      {"gone", "go"},     {"came", "come"},     {"took", "take"},    {"taken", "take"},    {"got", "get"},
      {"gave", "give"},   {"made", "make"},     {"did", "do"},       {"does", "do"},       {"has", "have"},
      {"had", "have"},    {"struck", "strike"}, {"rose", "rise"},    {"risen", "rise"},    {"laid", "lay"},
      {"leapt", "leap"},  {"swung", "swing"},   {"flung", "fling"},  {"spun", "spin"},     {"sank", "sink"},
      {"slid", "slide"},  {"brought", "bring"}, {"caught", "catch"}, {"strode", "stride"}, {"sprang", "spring"},
      {"shook", "shake"}, {"drank", "drink"},   {"slept", "sleep"},  {"snuck", "sneak"},   {"drew", "draw"},
      {"dove", "dive"},   {"swept", "sweep"},   {"heard", "hear"},   {"thought", "think"}, {"leant", "lean"},
      {"fled", "flee"},   {"flew", "fly"},      {"beaten", "beat"},  {"felt", "feel"},     {"ate", "eat"},
      {"given", "give"},  {"men", "man"},       {"women", "woman"}};
  const auto found = kForms.find(word);
  return found == kForms.end() ? std::string_view() : found->second;
}

/// The one number that two runs of digits and the mark between them spell; empty if they are two.
std::string joined_number(const std::string& first, const std::string& mark, const std::string& second) {
  const std::size_t digits = std::min(second.find_first_not_of("0123456789"), second.size());
  if (mark == "," && digits == 3 && first != "0") return first + second;
  if (mark == "." || mark == ",") return first + "." + second;
  double before = 0;
  double after = 0;
  std::from_chars(first.data(), first.data() + first.size(), before);
  std::from_chars(second.data(), second.data() + digits, after);
  if (mark == ":" && digits == 2) return fmt::format("{:.0f}seconds", 60 * before + after);
  return mark == "/" && after > 0 ? fmt::format("{:.4f}{}", before / after, second.substr(digits)) : std::string();
}

/// A sign or a shorthand as the word that is said for it.
void spell_out(Token& token) {
  static const std::map<std::string_view, std::string_view> kSigns = {
      {"\u00b0", "degrees"}, {"&", "and"},       {"@", "at"},       {"\u00bd", "0.5"},
      {"\u00bc", "0.25"},    {"\u00be", "0.75"}, {"\u00d7", "x"},   {"u", "you"},
      {"ur", "your"},        {"pls", "please"},  {"plz", "please"}, {"thru", "through"},
      {"secs", "seconds"},   {"fwd", "forward"}, {"til", "until"},  {"till", "until"}};
  if (const auto found = kSigns.find(token.text); found != kSigns.end())
    token = {std::string(found->second), token.begin, token.end, false};
}

}  // namespace

std::vector<Token> prompt_tokens(std::string_view text) {
  const std::vector<Token> raw = split_text(text);
  std::vector<Token> tokens;
  for (std::size_t i = 0; i < raw.size(); ++i) {
    Token token = raw[i];
    const auto touching = [&](std::size_t at) { return at + 1 < raw.size() && raw[at].end == raw[at + 1].begin; };
    const bool leads = token.mark && touching(i) && !raw[i + 1].mark;
    const bool inside = leads && !tokens.empty() && touching(i - 1) && !raw[i - 1].mark;
    if (inside && (token.text == "'" || token.text == "\u2019")) {
      if (raw[++i].text == "t") tokens.back().text += 't';
      tokens.back().end = raw[i].end;
      continue;
    }
    if (token.text == "_" || (inside && is_among(token.text, "-/\u2010/\u2011"))) continue;
    if (inside && is_digit(tokens.back().text.back()) && is_digit(raw[i + 1].text[0])) {
      if (std::string number = joined_number(tokens.back().text, token.text, raw[i + 1].text); !number.empty()) {
        token = {std::move(number), tokens.back().begin, raw[++i].end, false};
        tokens.pop_back();
      }
    } else if (inside && token.text == "/" && is_among(raw[i + 1].text, "s/sec/second/h/hr/hour/min")) {
      token = {"per", token.begin, token.end, false};
    } else if (leads && !inside && token.text == "." && is_digit(raw[i + 1].text[0])) {
      token = {"0." + raw[i + 1].text, token.begin, raw[i + 1].end, false};
      ++i;
    }
    const bool counted = token.text.size() > 1 && token.text[0] == 'x' && is_digit(token.text[1]);  // "x3".
    const std::size_t cut = counted                   ? 1
                            : is_digit(token.text[0]) ? token.text.find_first_not_of("0123456789.")
                                                      : std::string::npos;
    if (cut != std::string::npos) {
      tokens.push_back({token.text.substr(0, cut), token.begin, token.end, false});
      token.text.erase(0, cut);
    }
    spell_out(token);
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
  if (const std::string_view base = irregular_base(word); !base.empty()) word = base;
  if (word == "feet") return "foot";
  if (word == "ups") return "up";
  if (word == "round") return "around";
  if (word == "backward" || word == "backwards") return "back";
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

Words base_forms(const std::string& word) {
  if (const std::string_view base = irregular_base(word); !base.empty()) return {std::string(base), word};
  Words forms;
  for (const std::string_view ending : {"s", "es", "ed", "ing"}) {
    if (word.size() < ending.size() + 3 || !word.ends_with(ending) || word.ends_with("ss")) continue;
    const std::string root = word.substr(0, word.size() - ending.size());
    const std::string shorter = root.substr(0, root.size() - 1);
    if (root.back() == 'i') forms.push_back(shorter + 'y');
    // "Waved" has lost an e, where "walked" has not.
    const bool open = std::string_view("aeiou").find(shorter.back()) != std::string_view::npos;
    if (ending != "s" && open) forms.push_back(root + 'e');
    forms.push_back(root);
    if (ending != "s") forms.push_back(root.back() == shorter.back() ? shorter : root + 'e');
  }
  forms.push_back(word);
  return forms;
}

bool is_inflected(const std::string& word) {
  return !word.ends_with("ing") && (!irregular_base(word).empty() || base_forms(word).size() > 1);
}

bool is_adverb(const std::string& word) {
  return word.size() > 4 && word.ends_with("ly") && !is_among(word, "belly/bully/rally/butterfly/apply/reply/family");
}

Words adjective_forms(const std::string& adverb) {
  const std::string root = adverb.substr(0, adverb.size() - 2);
  if (root.ends_with('i')) return {root.substr(0, root.size() - 1) + 'y', adverb};
  if (root.ends_with("ical")) return {root, root.substr(0, root.size() - 2), adverb};
  return root.ends_with('b') || root == "gent" ? Words{root + "le", root, adverb} : Words{root, adverb};
}

bool is_telling(const std::string& word) {
  static const WordSet kFillers = set_of(
      "a an the your his her their my its our you he she they it him them me i we us someone somebody something some "
      "person man woman figure actor character guy is are was were be being been am do does doing did perform performs "
      "performing practise practice practises practices try tries please now just can could would should will lets let "
      "to of in on at for with and as if like that this there here so very really bit while then start starts begin "
      "begins keep keeps left right yourself himself herself themselves own animation anim motion cycle loop emote "
      "forward forwards ahead along by from onto into who what seems appears give gives make makes take takes have has "
      "having go goes going get gets getting went got took gave made had taking making giving performed use uses using "
      "used");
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

bool is_among(std::string_view word, std::string_view choices) {
  for (std::size_t at = word.empty() ? std::string_view::npos : choices.find(word); at != std::string_view::npos;
       at = choices.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || choices[at - 1] == '/') && (end == choices.size() || choices[end] == '/')) return true;
  }
  return false;
}

std::size_t fitting(Phrase words, std::size_t at, std::string_view pattern) {
  std::size_t length = 0;
  while (!pattern.empty()) {
    std::string_view choices = pattern.substr(0, pattern.find(' '));
    pattern.remove_prefix(std::min(choices.size() + 1, pattern.size()));
    const bool optional = choices.back() == '?';
    if (optional) choices.remove_suffix(1);
    if (at + length < words.size() && is_among(words[at + length], choices)) {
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

std::size_t spelling(std::span<const Token> tokens, Phrase name) {
  std::size_t at = 0;
  for (const std::string& word : name) {
    while (at > 0 && at < tokens.size() && tokens[at].mark) ++at;
    if (at == tokens.size() || tokens[at++].text != word) return 0;
  }
  return at;
}

std::string spaced_out(Phrase words) {
  std::string text;
  for (const std::string& word : words) text += (text.empty() ? "" : " ") + word;
  return text;
}

}  // namespace understudy
