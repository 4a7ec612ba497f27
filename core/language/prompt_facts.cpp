#include "core/language/prompt_facts.h"

#include <algorithm>

#include "core/language/frame.h"
#include "core/language/spelling.h"
#include "core/language/stems.h"

namespace understudy {
namespace {

using grammar::Sense;

grammar::Clause with_props_found(std::string_view prompt, std::span<const PlacedProp> props, const Matcher& matcher) {
  grammar::Clause clause;
  for (grammar::Word& word :
       grammar::with_mentions(grammar::words_in(prompt, props, matcher), {props}, matcher.vocabulary()))
    clause.add(std::move(word));
  return clause;
}

bool has_example(Phrase words, grammar::Senses senses) {
  return std::ranges::any_of(words, [senses](const std::string& word) { return grammar::is_example(word, senses); });
}

}  // namespace

std::vector<std::string> prop_notices(std::string_view prompt, const std::string& understood,
                                      std::span<const PlacedProp> props, const Matcher& matcher) {
  const grammar::Clause clause = with_props_found(prompt, props, matcher);
  std::vector<std::string> notices;
  for (std::size_t at = 0; at < clause.size(); ++at) {
    const grammar::Mention* mention = clause.word(at).mention.get();
    if (mention == nullptr || mention->pronoun || !is_among(mention->words.front().text, "the/that")) continue;
    if (!mention->absent()) {
      notices.push_back(in_quotes(prompt) + ": the actor cannot do this with " + mention->typed() + ", and acts " +
                        in_quotes(understood) + " without it.");
    } else if (mention->type != PropType::Ball && !matcher.vocabulary().titled(clause.spelled())) {
      notices.push_back(in_quotes(prompt) + ": there is no " + mention->words.back().text +
                        " in the room, so the actor mimes " + in_quotes(understood) + ".");
    }
  }
  return notices;
}

std::optional<PropType> missing_seat(std::string_view prompt, std::span<const PlacedProp> props,
                                     const Matcher& matcher) {
  const grammar::Clause clause = with_props_found(prompt, props, matcher);
  for (std::size_t at = 0; at < clause.size(); ++at) {
    const grammar::Mention* mention = clause.word(at).mention.get();
    if (mention == nullptr || !mention->absent()) continue;
    const grammar::Relation relation = grammar::relation_at(clause, at).first;
    const bool seat =
        mention->type == PropType::Chair || mention->type == PropType::Sofa || mention->type == PropType::Bed;
    if (seat && (relation == grammar::Relation::On || relation == grammar::Relation::In) &&
        has_example(Phrase(clause.open()).first(at), {Sense::Sit, Sense::Slump, Sense::Lie, Sense::Sleep}))
      return mention->type;
  }
  return std::nullopt;
}

bool says_jump(std::string_view prompt) { return has_example(words_of(prompt), {Sense::Hop}); }

bool says_pull(std::string_view prompt) { return has_example(words_of(prompt), {Sense::Pull}); }

bool says_forward(std::string_view prompt) { return has_word(words_of(prompt), "forward forwards"); }

bool says_side(std::string_view prompt) { return has_word(plain_words(prompt), "left right"); }

bool says_sit(std::string_view prompt) { return has_word(words_of(prompt), "sit sits"); }

bool says_rise(std::string_view prompt) { return has_word(words_of(prompt), "up rise feet"); }

bool needs_hands(std::string_view prompt) {
  const Words words = words_of(prompt);
  return has_word(words, "hand hands arm arms") || has_example(words, {Sense::Punch}) ||
         std::ranges::any_of(words, [](const std::string& word) { return is_among(stem_of(word), "wav/clap/salut"); });
}

}  // namespace understudy
