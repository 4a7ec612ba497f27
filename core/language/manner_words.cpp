#include "core/language/manner_words.h"

#include <algorithm>

#include "core/language/senses.h"
#include "core/language/stems.h"

namespace understudy {
namespace {

using NamedManner = std::pair<std::string, Modifier>;

const std::vector<NamedManner>& all_manners() {
  static const std::vector<NamedManner> manners = one_word_manners();
  return manners;
}

/// The word of speed or mood that the text model puts nearest to another: "wearily" for "drained".
std::optional<NamedManner> manner_like(const std::string& word, const Vocabulary& vocabulary) {
  constexpr float kLeastKinship = 0.37F;
  const Row meaning = vocabulary.word_meaning(word);
  std::optional<NamedManner> best;
  float most = kLeastKinship;
  for (const auto& entry : all_manners()) {
    if (is_adverb(entry.first) && adjective_forms(entry.first).front() == word) return entry;
    // Opposites are near each other too, so those that hardly change anything stand for no others.
    if (std::abs(entry.second.value - 1) < 0.07F) continue;
    const Row other = meaning.size() > 0 ? vocabulary.word_meaning(entry.first) : Row();
    if (other.size() == 0 || other.dot(meaning) < most) continue;
    most = other.dot(meaning);
    best = entry;
  }
  if (best ||
      !(grammar::is_quality(word, vocabulary) || (meaning.size() == 0 && word.size() > 6 && !word.ends_with("ing"))))
    return best;
  constexpr float kSameMood = 0.5F;
  static const Words kMoods = words_of("sad tired angry happy nervous proud");
  const std::optional<std::size_t> mood = grammar::nearest_in_meaning(
      is_adverb(word) ? adjective_forms(word).front() : word, kMoods, kSameMood, vocabulary);
  return mood ? manner_like(kMoods[*mood], vocabulary) : std::nullopt;
}

/// Whether a wording is a way of walking ahead, and not the plain one.
bool is_styled_walk(const Wording& wording, const Vocabulary& vocabulary) {
  const KnownAction& action = vocabulary.actions()[wording.actions.front()];
  const std::optional<int> plain = vocabulary.exactly(Words{"walk"});
  const Words words = words_of(wording.text);
  const auto gait = [](const std::string& word) {
    return stem_of(word) == "walk" || grammar::is_example(word, {grammar::Sense::Roam});
  };
  return action.kind == ActionKind::Loop && action.part == ActionPart::Body && !action.seated &&
         std::ranges::any_of(words, gait) && !has_word(words, "back backward backwards sideways left right") &&
         !(plain && wording.actions == vocabulary.wordings()[*plain].actions);
}

Asked asked_for(const Match& match, const Vocabulary& vocabulary) {
  const Wording& wording = vocabulary.wordings()[match.wording];
  Asked gait;
  gait.typed = gait.wording = wording.text;
  gait.sureness = Asked::Sureness::Known;
  gait.score = match.score;
  gait.actions = wording.actions;
  gait.lasting = true;
  return gait;
}

/// The nearest walk in a style whose wordings account for all of `telling`.
std::optional<Asked> styled_walk(Words manner, Phrase telling, const Matcher& matcher) {
  constexpr float kLeastLikeness = 0.6F;
  constexpr std::size_t kCandidates = 6;
  manner.insert(manner.begin(), "walk");
  const Vocabulary& vocabulary = matcher.vocabulary();
  for (const Match& match : vocabulary.nearest(manner, vocabulary.exactly(manner) ? 1 : kCandidates)) {
    if (match.likeness < kLeastLikeness || !is_styled_walk(vocabulary.wordings()[match.wording], vocabulary)) continue;
    if (Asked gait = asked_for(match, vocabulary); matcher.unexplained(telling, gait).empty()) return gait;
  }
  return std::nullopt;
}

/// The walk that has a mood in so many words, or else the nearest mood that moves alike: "tired" for "wearily".
std::optional<Asked> walk_in_mood(const std::string& mood, const Vocabulary& vocabulary) {
  const auto own = std::ranges::find(all_manners(), mood, &NamedManner::first);
  std::optional<Asked> best;
  float most = -1;
  for (const auto& [word, modifier] : all_manners()) {
    if (own == all_manners().end() || modifier.value != own->second.value || modifier.size != own->second.size)
      continue;
    const float kin = word == mood ? 2 : grammar::kinship(word, mood, vocabulary);
    for (const std::string& form : is_adverb(word) ? adjective_forms(word) : Words{word}) {
      const std::optional<int> wording = vocabulary.exactly(Words{"walk", form});
      if (kin < most || !wording || !is_styled_walk(vocabulary.wordings()[*wording], vocabulary)) continue;
      most = kin;
      best = asked_for({*wording, 1, 1}, vocabulary);
    }
  }
  return best;
}

}  // namespace

MannerReading read_manner(std::string_view words, const Matcher& matcher) {
  Words all = plain_words(words);
  std::erase_if(all, [](const std::string& word) {
    return is_among(word, "manner/way/fashion/style/great/utter/completely/totally/absolutely/visibly");
  });
  Words rest = all;
  Words moods;
  Manner manner;
  for (const Modifier& modifier : modifiers_in(all)) {
    using Kind = Modifier::Kind;
    if (modifier.kind != Kind::Speed && modifier.kind != Kind::Mood && modifier.kind != Kind::Size) continue;
    apply(modifier, 1, manner);
    if (modifier.kind == Kind::Mood || modifier.size != 1) moods.push_back(all[modifier.end - 1]);
    std::fill(&rest[modifier.first], &rest[modifier.end - 1] + 1, "the");
  }
  std::erase_if(rest, [](const std::string& word) {
    return !is_telling(word) || is_among(word, "quite/rather/somewhat/slightly/little/extremely");
  });
  MannerReading reading;
  const bool worded = !std::ranges::all_of(rest, [](const std::string& word) {
    return is_among(word, "up/down/out/off/over/away/around/through/again/back");
  });
  if (worded) reading.gait = styled_walk(all, rest, matcher);
  const bool compared = has_word(all, "like");
  const bool moved = manner != Manner();
  for (const std::string& word : rest) {
    const auto like = compared ? std::nullopt : manner_like(word, matcher.vocabulary());
    if (like && !moved && manner == Manner()) apply(like->second, 1, manner);
    if (like && moods.empty()) moods.push_back(like->first);
    if (!like && !reading.gait) reading.unmet.push_back(word);
  }
  if (!reading.gait && !moods.empty()) reading.gait = walk_in_mood(moods.front(), matcher.vocabulary());
  reading.tempo = manner.speed;
  reading.size = manner.size;
  return reading;
}

}  // namespace understudy
