#include "core/language/clauses.h"

#include <algorithm>

#include "core/language/stems.h"

namespace understudy {
namespace {

using Link = PromptClause::Link;

constexpr std::pair<Link, std::string_view> kJoiners[] = {
    {Link::Then, "after that/which"},
    {Link::Then, "followed by"},
    {Link::Then, "then/finally/afterwards/before/lastly/./;/!/\u2014/\u2013/-/\u2192/>/:"},
    {Link::While, "at the same time"},
    {Link::While, "while/whilst/meanwhile/simultaneously"},
    {Link::While, "as he/she/they"},
    {Link::After, "after"},
    {Link::Without, "without"},
    {Link::And, "and/+/but"},
    {Link::Comma, ","}};

/// "Limp along clutching your head", but not "keep waving" or "do jumping jacks".
bool starts_participle(Phrase words, std::size_t at, const PromptClause& open, const Vocabulary& vocabulary) {
  if (!words[at].ends_with("ing") || vocabulary.openings(stem_of(words[at])) == 0 ||
      stem_of(words[at]).size() + 3 > words[at].size())
    return false;
  const Words stems = stems_of(open.words);
  const bool opened = !stems.empty() && vocabulary.openings(stems.front()) > 0;
  return opened &&
         !is_one_of(
             open.words.back(),
             "a an the keep keeps start starts stop stops is are of from by for to like if do does practise practice");
}

/// "With the arms crossed", but not "with a cane" or "with the left hand".
bool starts_posture(Phrase words, std::size_t at) {
  const std::size_t lead = fitting(words, at, "with both/one/a/an? the/your/his/her/their? left/right?");
  if (lead > 0 && at + lead + 1 < words.size() && words[at + lead].ends_with("ed") &&
      is_body_word(words[at + lead + 1]))
    return !is_one_of(words[at + lead + 1], "leg legs foot feet knee knees");
  if (lead == 0 || at + lead + 1 >= words.size() || !is_body_word(words[at + lead])) return false;
  const Phrase rest = words.subspan(at + lead + 1);
  const std::vector<Modifier> modifiers = modifiers_in(rest);
  const bool manner_follows =
      !modifiers.empty() && modifiers[0].first == 0 && modifiers[0].kind != Modifier::Kind::Level &&
      modifiers[0].kind != Modifier::Kind::Direction && modifiers[0].kind != Modifier::Kind::Height;
  return !manner_follows && !is_one_of(rest[0], "and then while , . twice once for two three four five repeatedly") &&
         rest[0][0] > '9';
}

std::vector<PromptClause> pieces_of(const std::vector<Token>& tokens, const Vocabulary& vocabulary) {
  Words words;
  for (const Token& token : tokens) words.push_back(token.text);
  std::vector<PromptClause> pieces(1);
  const auto cut = [&pieces](Link link, Phrase joiner) {
    const bool fresh = !pieces.back().words.empty();
    if (fresh) pieces.emplace_back();
    // Of ", and then" the strongest counts.
    if (fresh || (link != Link::Comma && (link != Link::And || pieces.back().link == Link::Comma)))
      pieces.back().link = link;
    std::ranges::copy_if(joiner, std::back_inserter(pieces.back().joiner),
                         [](const std::string& word) { return word[0] >= 'a'; });
  };
  for (std::size_t at = 0; at < words.size();) {
    const auto* joiner =
        std::ranges::find_if(kJoiners, [&](const auto& entry) { return fitting(words, at, entry.second) > 0; });
    const bool numeric = fitting(words, at, "and a half") > 0 || (at > 0 && words[at - 1] == "hundred") ||
                         (at > 0 && words[at] == "while" && words[at - 1] == "a");
    if (joiner != std::end(kJoiners) && !numeric) {
      const std::size_t length = fitting(words, at, joiner->second);
      cut(joiner->first, Phrase(words).subspan(at, length));
      at += length;
      continue;
    }
    if (starts_posture(words, at)) {
      cut(Link::With, Phrase(words).subspan(at++, 1));
      continue;
    }
    if (starts_participle(words, at, pieces.back(), vocabulary)) cut(Link::With, {});
    PromptClause& piece = pieces.back();
    if (!tokens[at].mark) {
      if (piece.words.empty()) piece.begin = tokens[at].begin;
      piece.words.push_back(words[at]);
      piece.end = tokens[at].end;
    }
    ++at;
  }
  if (pieces.back().words.empty()) {
    const Link last = pieces.back().link;
    pieces.pop_back();
    if (last == Link::While && pieces.size() > 1) pieces.back().link = last;  // "... at the same time".
  }
  return pieces;
}

/// Only a manner, an amount or a subject.
bool names_nothing(Words words) {
  (void)take_amount(words);
  const std::vector<Modifier> modifiers = modifiers_in(words);
  for (const Modifier& modifier : modifiers) std::fill(&words[modifier.first], &words[modifier.end - 1] + 1, "the");
  return stems_of(words).empty();
}

/// Whether a piece goes on about the action before it, as in "hands and knees" or "jump, twice".
bool adds_to(const PromptClause& piece, const Matcher& matcher) {
  Words whole = piece.joiner;
  whole.insert(whole.end(), piece.words.begin(), piece.words.end());
  Words rest = whole;
  const Amount amount = take_amount(rest);
  if (amount.stay && stems_of(rest).empty()) return true;
  if (piece.link == Link::Then || amount.metres) return false;
  if (names_nothing(whole)) return fitting(piece.words, 0, "go/goes/get/gets/back") == 0;
  if (piece.link != Link::And && piece.link != Link::Comma) return false;
  const std::string& first = piece.words.front();
  // "A bow and arrow".
  const Vocabulary& vocabulary = matcher.vocabulary();
  if (piece.words.size() == 1 && vocabulary.uses(stem_of(first)) > 3 * vocabulary.openings(stem_of(first)) + 1 &&
      !matcher.knows(piece.words))
    return true;
  const bool verbless = is_one_of(first, "up down forth over again around round out off left right") ||
                        (is_body_word(first) && piece.words.size() == 1);
  return verbless && piece.words.size() <= 3 && (piece.words.size() == 1 || !matcher.knows(piece.words));
}

}  // namespace

void merge(PromptClause& first, const PromptClause& second) {
  first.words.insert(first.words.end(), second.joiner.begin(), second.joiner.end());
  first.words.insert(first.words.end(), second.words.begin(), second.words.end());
  first.end = second.end;
}

std::vector<PromptClause> split_clauses(std::string_view prompt, const Matcher& matcher) {
  constexpr std::size_t kLongestRun = 3;  // Pieces that one wording may span.
  std::vector<Token> tokens = prompt_tokens(prompt);
  matcher.join_names(tokens);
  const std::vector<PromptClause> pieces = pieces_of(tokens, matcher.vocabulary());
  std::vector<PromptClause> clauses;
  for (std::size_t at = 0; at < pieces.size();) {
    PromptClause clause = pieces[at];
    PromptClause run = clause;
    std::size_t next = at + 1;
    for (std::size_t more = next; more < std::min(pieces.size(), at + kLongestRun) && pieces[more].link != Link::Then;
         ++more) {
      merge(run, pieces[more]);
      if (!matcher.knows(run.words)) continue;
      clause = run;
      next = more + 1;
    }
    at = next;
    if (!clauses.empty() &&
        (adds_to(clause, matcher) || (clause.link != Link::Then && names_nothing(clauses.back().words)))) {
      merge(clauses.back(), clause);
    } else {
      clauses.push_back(std::move(clause));
    }
  }
  return clauses;
}

}  // namespace understudy
