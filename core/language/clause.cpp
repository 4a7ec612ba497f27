#include "core/language/clause.h"

#include <algorithm>
#include <utility>

#include "core/language/mentions.h"
#include "core/language/stems.h"

namespace understudy::grammar {

Words Clause::spelled() const {
  Clause copy = *this;
  copy.spell_out();
  return copy.texts_;
}

const std::string& Clause::operator[](std::size_t at) const {
  static const std::string none;
  return at < size() ? texts_[at] : none;
}

bool Clause::is_meanwhile() const {
  return std::ranges::any_of(
      joiner, [](const Word& word) { return is_among(word.text, "meanwhile/meantime/simultaneously/same"); });
}

bool Clause::is_alternative() const {
  return link == Link::If &&
         std::ranges::any_of(joiner, [](const Word& word) { return is_among(word.text, "otherwise/else/not"); });
}

TextSpan Clause::span() const {
  TextSpan whole;
  for (const Word& word : words_) whole = spanning(whole, word.span);
  return whole;
}

std::size_t Clause::fits(std::size_t at, std::string_view pattern) const { return fitting(texts_, at, pattern); }

std::size_t Clause::find(std::string_view pattern, std::size_t from) const {
  while (from < size() && fits(from, pattern) == 0) ++from;
  return std::min(from, size());
}

bool Clause::adjoins(std::size_t at) const {
  return at > 0 && std::ranges::none_of(claims_, [&](const Claim& claim) {
           return claim.span.begin >= words_[at - 1].span.end && claim.span.end <= words_[at].span.begin;
         });
}

Words Clause::claim(std::size_t first, std::size_t count, Role role) {
  Words taken;
  for (std::size_t at = first; at < std::min(first + count, size()); ++at) {
    claim(words_[at].span, role);
    taken.push_back(texts_[at]);
  }
  set_aside(first, count);
  return taken;
}

void Clause::claim(const TextSpan& span, Role role) {
  if (span.end > 0) claims_.push_back({span, role});
}

TextSpan Clause::set_aside(std::size_t first, std::size_t count) {
  const auto from = static_cast<std::ptrdiff_t>(std::min(first, size()));
  const auto to = static_cast<std::ptrdiff_t>(std::min(first + count, size()));
  TextSpan whole;
  for (auto at = from; at < to; ++at) whole = spanning(whole, words_[at].span);
  words_.erase(words_.begin() + from, words_.begin() + to);
  texts_.erase(texts_.begin() + from, texts_.begin() + to);
  return whole;
}

bool Clause::take(std::string_view pattern, Role role) {
  const std::size_t at = find(pattern);
  return !claim(at, fits(at, pattern), role).empty();
}

bool Clause::take_first(std::string_view pattern, Role role) { return !claim(0, fits(0, pattern), role).empty(); }

bool Clause::take_last(std::string_view pattern, Role role) {
  for (std::size_t at = 0; at < size(); ++at) {
    if (at + fits(at, pattern) == size()) return !claim(at, size() - at, role).empty();
  }
  return false;
}

void Clause::claim_all_but(const Words& rest, Role role) {
  // Of the ways to leave just these words, the one with the fewest gaps. A word that goes may also be one that stays.
  std::size_t kept = 0;
  for (std::size_t at = 0; at < size();) {
    std::size_t gone = 0;
    std::size_t longest = 0;
    for (std::size_t skip = 0; skip <= size() - at - (rest.size() - kept); ++skip) {
      const Phrase from = Phrase(texts_).subspan(at + skip);
      const auto run =
          static_cast<std::size_t>(std::ranges::mismatch(from, Phrase(rest).subspan(kept)).in1 - from.begin());
      if (run > longest && (longest == 0 || kept + run == rest.size())) {
        longest = run;
        gone = skip;
      }
    }
    claim(at, longest == 0 ? size() - at : gone, role);
    at += longest;
    kept += longest;
  }
}

void Clause::insert(std::size_t at, Word word) {
  texts_.insert(texts_.begin() + static_cast<std::ptrdiff_t>(at), word.text);
  words_.insert(words_.begin() + static_cast<std::ptrdiff_t>(at), std::move(word));
}

void Clause::append(const Clause& next) {
  for (const Word& word : next.joiner) {
    if (!word.mark) add(word);
  }
  for (const Word& word : next.words_) add(word);
  claims_.insert(claims_.end(), next.claims_.begin(), next.claims_.end());
  who.insert(who.end(), next.who.begin(), next.who.end());
  has_subject = has_subject || next.has_subject;
  if (actors.empty()) actors = next.actors;
}

void Clause::spell_out() {
  texts_.clear();
  for (const Word& word : std::exchange(words_, {})) {
    for (const Word& part : word.mention ? std::span(word.mention->words) : std::span(&word, 1)) add(part);
  }
}

std::vector<TextSpan> unclaimed(std::span<const Word> words, std::span<const Clause::Claim> claims) {
  std::vector<TextSpan> stretches;
  TextSpan open;
  bool matters = false;
  const auto close = [&] {
    if (std::exchange(matters, false)) stretches.push_back(open);
    open = {};
  };
  for (const Word& word : words) {
    const auto covers = [&word](const Clause::Claim& claim) {
      return claim.span.begin <= word.span.begin && word.span.end <= claim.span.end;
    };
    if (word.mark || std::ranges::any_of(claims, covers)) {
      close();
      continue;
    }
    open = spanning(open, word.span);
    matters = matters || is_telling(word.text) || is_among(word.text, "left/right");
  }
  close();
  return stretches;
}

TextSpan spanning(const TextSpan& a, const TextSpan& b) {
  if (a.end == 0 || b.end == 0) return a.end == 0 ? b : a;
  return {std::min(a.begin, b.begin), std::max(a.end, b.end)};
}

bool is_determiner(const std::string& word) {
  return is_among(
      word, "the/a/an/that/this/those/these/his/her/your/their/my/our/its/some/both/each/every/another/any/whichever");
}

bool is_preposition(const std::string& word) {
  return is_among(word,
                  "to/toward/towards/at/on/onto/upon/atop/in/into/inside/off/from/of/over/across/around/round/behind/"
                  "beside/by/near/next/between/past/beyond/under/underneath/beneath/below/above/through/against/with/"
                  "for/like/along/alongside/up/down/away/out/via/opposite");
}

}  // namespace understudy::grammar
