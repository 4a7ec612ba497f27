#include "core/language/manner_words.h"

#include <algorithm>

#include "core/language/stems.h"

namespace understudy {

MannerReading read_manner(std::string_view words, const Matcher& matcher) {
  constexpr float kLeastLikeness = 0.62F;
  constexpr std::size_t kCandidates = 4;
  Words walk = plain_words(words);
  Words styled = walk;
  Manner manner;
  for (const Modifier& modifier : modifiers_in(walk)) {
    apply(modifier, 1, manner);
    const bool pure = modifier.kind != Modifier::Kind::Mood && modifier.size == 1;
    if (pure) std::fill(&styled[modifier.first], &styled[modifier.end - 1] + 1, "the");
  }
  MannerReading reading{std::nullopt, manner.speed, manner.size};
  if (stems_of(styled).empty()) return reading;
  walk.insert(walk.begin(), "walk");
  const Vocabulary& vocabulary = matcher.vocabulary();
  const Asked plain = matcher.match({"walk"});
  for (const Match& match : vocabulary.nearest(walk, kCandidates)) {
    const Wording& wording = vocabulary.wordings()[match.wording];
    const KnownAction& action = vocabulary.actions()[wording.actions.front()];
    if (match.likeness < kLeastLikeness || wording.actions == plain.actions) break;
    if (action.kind != ActionKind::Loop || action.part != ActionPart::Body) continue;
    Asked& gait = reading.gait.emplace();
    gait.typed = spaced_out(walk);
    gait.sureness = Asked::Sureness::Known;
    gait.score = match.score;
    gait.wording = wording.text;
    gait.actions = wording.actions;
    gait.lasting = true;
    break;
  }
  return reading;
}

}  // namespace understudy
