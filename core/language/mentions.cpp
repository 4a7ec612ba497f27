#include "core/language/mentions.h"

#include <algorithm>

#include "core/language/senses.h"
#include "core/language/stems.h"

namespace understudy::grammar {
namespace {

constexpr std::size_t kMostAdjectives = 3;
constexpr std::size_t kMostCompared = 16;  // Props, by the whole text model.
constexpr float kSameThing = 0.56F;        // Its cosine.
constexpr int kByName = 4;                 // The fit of a noun that ends a prop's name.
constexpr float kSameKind = 0.42F;         // The cosine from which a noun is another word for a prop.
constexpr float kRivalQuality = 0.4F;      // And from which an adjective is of the same sort, as "green" and "red" are.

std::optional<Mention::Pick> pick_named(const std::string& word) {
  using enum Mention::Pick;
  constexpr std::pair<Mention::Pick, std::string_view> kPicks[] = {
      {Any, "a/an/any/some/either"},
      {All, "both/all/each/every/two"},
      {Other, "other/another/remaining/second/next"},
      {Nearest, "nearest/closest/nearer/closer/near/nearby/first"},
      {Farthest, "farthest/furthest/farther/further/far/distant"},
      {Left, "left/leftmost"},
      {Right, "right/rightmost"},
      {Biggest, "big/bigger/biggest/large/larger/largest/heavier/heaviest/taller/tallest"},
      {Smallest, "small/smaller/smallest/little/lighter/lightest/shorter"}};
  for (const auto& [pick, words] : kPicks) {
    if (is_among(word, words)) return pick;
  }
  return std::nullopt;
}

class MentionFinder {
 public:
  MentionFinder(std::span<const Word> words, const Situation& situation, const Vocabulary& vocabulary)
      : words_(words),
        props_(situation.props),
        vocabulary_(vocabulary),
        pronouns_(!situation.held.empty() || !situation.items.empty()) {
    for (const Word& word : words) texts_.push_back(word.text);
    for (const PlacedProp& placed : props_) {
      // The cast has been found already.
      names_.push_back(placed.prop.type == PropType::Person ? Words{"?"} : name_words(placed.prop.name));
      if (names_.back().empty()) names_.back().push_back(placed.prop.name);
      whole_names_.push_back(spaced_out(names_.back()));
    }
  }

  std::vector<Word> run() {
    std::vector<std::pair<std::size_t, Mention>> found;
    for (std::size_t at = 0; at < words_.size(); ++at) {
      const std::size_t earliest = found.empty() ? 0 : found.back().first + found.back().second.words.size();
      if (at < earliest) continue;
      if (auto mention = headed_by(at, earliest)) found.push_back(std::move(*mention));
    }
    pronouns_ = pronouns_ || std::ranges::any_of(found, [](const auto& entry) { return !entry.second.props.empty(); });
    std::vector<Word> out;
    auto next = found.begin();
    for (std::size_t at = 0; at < words_.size();) {
      std::optional<Mention> mention =
          next != found.end() && next->first == at ? std::move(next++->second) : pronoun_at(at);
      if (!mention) {
        out.push_back(words_[at++]);
        continue;
      }
      at += mention->words.size();
      const TextSpan span = spanning(mention->words.front().span, mention->words.back().span);
      out.push_back({std::string(kMention), span, false, false, std::make_shared<const Mention>(std::move(*mention))});
    }
    return out;
  }

 private:
  [[nodiscard]] std::string text(std::size_t at) const { return at < texts_.size() ? texts_[at] : std::string(); }

  [[nodiscard]] bool in_name(const std::string& word, std::size_t prop) const {
    return is_telling(word) || is_among(word, "left/right") ? std::ranges::count(names_[prop], word) > 0 : false;
  }

  /// How well a noun names a prop: by its whole name, then by the last word of that, then by its kind.
  [[nodiscard]] int noun_fit(const std::string& noun, std::size_t prop) const {
    const std::string one = singular(noun);
    const PropType type = props_[prop].prop.type;
    const Words& name = names_[prop];
    const std::string& last = name.size() > 1 && name.back()[0] <= '9' ? name[name.size() - 2] : name.back();
    if (type == PropType::Person) return 0;
    if (noun == whole_names_[prop]) return 8;
    if (noun == last || one == last) return kByName;
    if (const int fit = type == PropType::Item ? item_fit(one, props_[prop].prop) : 0; fit > 0) return fit;
    if (!names_kind(noun, type)) return 0;
    return one == prop_type_name(type) ? 3 : kind_named(noun) == type ? 2 : 1;
  }

  [[nodiscard]] std::vector<int> fits_of(const std::string& noun, bool by_model) const {
    std::vector<int> fits(props_.size());
    for (std::size_t prop = 0; prop < fits.size(); ++prop) fits[prop] = noun_fit(noun, prop);
    if (!by_model || std::ranges::count(fits, 0) < std::ssize(fits)) return fits;
    for (std::size_t prop = 0; prop < fits.size(); ++prop) {
      const std::string type(prop_type_name(props_[prop].prop.type));
      fits[prop] =
          props_[prop].prop.type != PropType::Person &&
          std::max(kinship(noun, names_[prop].back(), vocabulary_), kinship(noun, type, vocabulary_)) >= kSameKind;
    }
    if (std::ranges::count(fits, 0) < std::ssize(fits) || props_.size() > kMostCompared ||
        vocabulary_.uses(stem_of(noun)) > 0 || is_verb(noun, vocabulary_))
      return fits;
    // "The bookcase" is the shelf.
    Words nouns;
    for (const Words& name : names_) nouns.push_back(name.back());
    if (const auto near = nearest_in_meaning(noun, nouns, kSameThing, vocabulary_)) {
      for (std::size_t prop = 0; prop < fits.size(); ++prop) fits[prop] = nouns[prop] == nouns[*near] ? 1 : 0;
    }
    return fits;
  }

  /// Where the phrase that ends in a noun begins: at its determiner, if it has one.
  [[nodiscard]] std::size_t start_of(std::size_t noun, std::size_t earliest) const {
    for (std::size_t at = noun; at > earliest && noun - at <= kMostAdjectives; --at) {
      const std::string& word = texts_[at - 1];
      if (words_[at - 1].mention) break;
      if (is_determiner(word)) {
        const bool all = at - 1 > earliest && is_among(texts_[at - 2], "all/both");
        const bool of = at - 1 > earliest + 1 && fitting(texts_, at - 3, "all/both/each/one/either of") > 0;
        return at - 1 - (all ? 1 : of ? 2 : 0);
      }
      const bool paired = word == "and" && at - 1 > earliest && in_any_name(texts_[at - 2]) && at < noun;
      if (paired) continue;  // "The red and blue boxes".
      if (words_[at - 1].mark || (is_preposition(word) && !pick_named(word)) ||
          !(is_telling(word) || pick_named(word)) || is_among(word, "then/but/or/before/after") ||
          (word.ends_with('s') && !word.ends_with("ss") && !word.ends_with("us")))
        break;
    }
    std::size_t at = noun;
    while (at > earliest && (in_any_name(texts_[at - 1]) || is_among(texts_[at - 1], "punching/heavy/soccer/all")))
      --at;
    return at;
  }

  [[nodiscard]] bool in_any_name(const std::string& word) const {
    for (std::size_t prop = 0; prop < props_.size(); ++prop) {
      if (in_name(word, prop)) return true;
    }
    return false;
  }

  /// "Three steps", "take a seat", "beat your chest" and "box the bag" name no prop there.
  [[nodiscard]] bool is_other_use(std::size_t first, std::size_t noun) const {
    const std::string& word = texts_[noun];
    const bool determined = is_determiner(texts_[first]);
    const bool the = is_among(texts_[first], "the/that/those/these/this");
    if (is_among(word, "step/steps/flight/stack/model") && !the) return true;
    if (word == "step" && (first + 1 == noun || is_among(texts_[noun - 1], "side/dance/two/next/same"))) return true;
    if (word == "seat" && !the && first > 0 && !is_preposition(texts_[first - 1])) return true;
    if (is_among(texts_[first], "his/her/your/their/my") && (is_body_word(word) || word == "chest")) return true;
    if (is_among(text(noun + 1), the ? "height/level/pose" : "height/level/high/pose") ||
        fitting(texts_, noun + 1, "of stairs/steps") > 0)
      return true;
    // "Take a drink" and "exit left" name no thing, and nor does the "coffee" of "drink coffee".
    const bool loose =
        std::ranges::none_of(whole_names_, [&](const std::string& name) { return name == singular(word); });
    const bool owned = first > 0 && words_[first - 1].mention && words_[first - 1].mention->owns;
    const bool handed = first > 0 && words_[first - 1].mention;
    if (is_among(singular(word), "drink/exit/water/coffee/tea/wine/beer/entrance") && loose && !owned &&
        !(handed && determined) &&
        (!determined || (is_among(texts_[first], "a/an/some/another") &&
                         !(first > 0 && is_example(texts_[first - 1], {Sense::Give})))))
      return true;
    if (!determined && first == noun && is_example(word, {Sense::Use}) && !owned &&
        (noun == 0 || !is_telling(texts_[noun - 1]) || words_[noun - 1].mark) && !is_preposition(text(noun - 1)))
      return true;
    if (determined || first < noun || word.find(' ') != std::string::npos) return false;
    const std::string before = first > 0 ? texts_[first - 1] : std::string();
    return is_among(text(noun + 1), "the/a/it/with") || is_among(before, "he/she/they/shadow/person/man/woman");
  }

  [[nodiscard]] std::optional<std::pair<std::size_t, Mention>> headed_by(std::size_t noun, std::size_t earliest) const {
    const std::string& word = texts_[noun];
    if (words_[noun].mark || is_determiner(word) || words_[noun].mention) return std::nullopt;
    const auto is_noun = [this](const std::string& other) {
      return kind_named(other) || std::ranges::any_of(fits_of(other, false), [](int fit) { return fit > 0; });
    };
    // The last noun of "the football bag" is its head.
    if (is_noun(text(noun + 1)) && !is_example(text(noun + 1), {Sense::Go, Sense::Put, Sense::Punch, Sense::Use}))
      return std::nullopt;
    if (is_noun(text(noun + 1)) && !is_noun(word)) return std::nullopt;
    const std::size_t first = start_of(noun, earliest);
    const bool the = is_among(texts_[first], "the/that/this") && first < noun;
    const bool ends = noun + 1 == words_.size() || words_[noun + 1].mark || !is_telling(text(noun + 1)) ||
                      is_preposition(text(noun + 1)) || is_adverb(text(noun + 1));
    const bool stands_in = is_among(word, "one/ones") && first < noun && !is_among(texts_[noun - 1], "the/a");
    const bool bare_adjective = the && ends && in_any_name(word) && !is_noun(word) && !is_among(word, "left/right");
    std::vector<int> fits =
        stands_in || bare_adjective
            ? std::vector<int>(props_.size(), 1)
            : fits_of(word, the && ends && !kind_named(word) && is_telling(word) && !is_body_word(word) &&
                                !is_example(word, {Sense::Thing, Sense::Person}));
    Mention mention;
    mention.type = kind_named(word);
    if (std::ranges::count(fits, 0) == std::ssize(fits) && (!mention.type || first == noun)) {
      if (word != "bed" || noun == 0 || !is_preposition(texts_[noun - 1])) return std::nullopt;
    }
    if (is_other_use(first, noun)) return std::nullopt;
    const std::size_t end = noun + 1 + std::max(extension_at(noun + 1, mention), narrow_by_relative(noun + 1, fits));
    mention.words.assign(words_.begin() + static_cast<std::ptrdiff_t>(first),
                         words_.begin() + static_cast<std::ptrdiff_t>(end));
    mention.definite = !is_among(texts_[first], "a/an/some/any");
    const bool narrowed = narrow(Phrase(texts_).subspan(first, noun - first + (bare_adjective ? 1 : 0)), fits, mention);
    if (stands_in && !narrowed) {
      if (mention.pick == Mention::Pick::Named || !mention.definite) return std::nullopt;
      mention.pronoun = true;  // "The other one".
      return std::pair(first, std::move(mention));
    }
    const bool plural =
        singular(word) != word && mention.type != PropType::Stairs && std::ranges::count(whole_names_, word) == 0;
    if (plural && mention.pick == Mention::Pick::Named) mention.pick = Mention::Pick::All;
    if (first + 1 < noun && texts_[first + 1] == "of" && is_among(texts_[first], "one/either"))
      mention.pick = Mention::Pick::Any;
    // A word that chooses among several is not spent on a prop that has the bare noun for its name.
    const bool chooses = mention.pick != Mention::Pick::Named && !narrowed;
    const int most = fits.empty() ? 0 : std::ranges::max(fits);
    const bool several = std::ranges::count_if(fits, [](int fit) { return fit >= kByName; }) > 1;
    const int least = chooses ? std::min(most, several ? kByName : 2) : most;
    for (int prop = 0; prop < std::ssize(fits); ++prop) {
      if (fits[prop] > 0 && fits[prop] >= least && props_[prop].prop.type != PropType::Person)
        mention.props.push_back(prop);
    }
    // Of the only sofa, "comfy" is a description. Among several it was meant to choose.
    if (mention.props.size() == 1) mention.unmet.clear();
    if (mention.pick == Mention::Pick::Other && mention.props.size() == 1 && !narrowed)
      std::copy_if(&texts_[first], &texts_[noun], std::back_inserter(mention.unmet),
                   [](const std::string& adjective) { return pick_named(adjective) == Mention::Pick::Other; });
    const PropType own = mention.props.empty() ? PropType::Mesh : props_[mention.props.front()].prop.type;
    if (own >= PropType::Wall) mention.type = own;
    if (own == PropType::Wall && mention.pick == Mention::Pick::Named) mention.pick = Mention::Pick::Nearest;
    return std::pair(first, std::move(mention));
  }

  /// What follows a noun and belongs to it: "on the left", "over there".
  [[nodiscard]] std::size_t extension_at(std::size_t at, Mention& mention) const {
    const std::size_t side = fitting(texts_, at, "on the/your/his/her left/right");
    if (side > 0 && !is_among(text(at + side), "of/side") && !is_body_word(text(at + side))) {
      mention.pick = *pick_named(texts_[at + side - 1]);
      return side;
    }
    if (const std::size_t lead =
            fitting(texts_, at, "that/which? is? closest/nearest/closer/nearer/farthest/furthest")) {
      const std::size_t self = fitting(texts_, at + lead, "to/from? you/him/her/me");
      if (self > 0 || !(is_preposition(text(at + lead)) || is_determiner(text(at + lead)))) {
        mention.pick = *pick_named(texts_[at + lead - 1]);
        return lead + self;
      }
    }
    return fitting(texts_, at, "top/cushion/cushions/handle") +
           fitting(texts_, at, "of coffee/tea/water/wine/beer/milk/juice") + fitting(texts_, at, "in the corner") +
           fitting(texts_, at, "in front of you/him/her");
  }

  /// "That is not red" takes props out, and the "that is" of "that is on the table" only joins. Gives their length.
  std::size_t narrow_by_relative(std::size_t at, std::vector<int>& fits) const {
    const std::size_t lead = fitting(texts_, at, "that/which/thats is/are/isnt/arent? not?");
    if (lead == 0 || (lead == 1 && texts_[at] != "thats")) return 0;
    const std::string adjective = text(at + lead);
    const bool denied = is_among(texts_[at + lead - 1], "not/isnt/arent");
    if (!in_any_name(adjective))
      return denied || !(is_preposition(adjective) || adjective.ends_with("ing"))
                 ? 0
                 : lead + fitting(texts_, at + lead, "lying/sitting/standing/resting");
    for (std::size_t prop = 0; prop < fits.size(); ++prop)
      fits[prop] = in_name(adjective, prop) == denied ? 0 : fits[prop];
    return lead + 1;
  }

  /// Scores the props by a phrase's adjectives, and tells whether any is a word of a name.
  bool narrow(Phrase adjectives, std::vector<int>& fits, Mention& mention) const {
    constexpr int kNamed = 10;
    bool narrowed = false;
    for (const std::string& adjective : adjectives) {
      bool named = false;
      for (std::size_t prop = 0; prop < fits.size(); ++prop) {
        if (fits[prop] == 0 || !in_name(adjective, prop)) continue;
        fits[prop] += kNamed;
        named = true;
      }
      narrowed = narrowed || named;
      if (named || !(is_telling(adjective) || pick_named(adjective))) continue;
      if (const auto pick = pick_named(adjective)) {
        if (mention.definite || mention.pick == Mention::Pick::Named) mention.pick = *pick;
        continue;
      }
      mention.unmet.push_back(adjective);
      // "The green box" is not the red box.
      const auto rival = [&](const std::string& own) { return kinship(adjective, own, vocabulary_) >= kRivalQuality; };
      for (std::size_t prop = 0; prop < fits.size(); ++prop) {
        if (fits[prop] == 0 || fits[prop] >= kNamed ||
            std::none_of(names_[prop].begin(), names_[prop].end() - 1, rival))
          continue;
        std::ranges::replace_if(
            fits, [](int fit) { return fit < kNamed; }, 0);
      }
    }
    return narrowed;
  }

  [[nodiscard]] std::optional<Mention> pronoun_at(std::size_t at) const {
    const std::size_t length = std::max(
        {fitting(texts_, at, "it/them both/all?"), fitting(texts_, at, "both/all of them"),
         fitting(texts_, at, "the/that/this damn/whole? thing"), fitting(texts_, at, "that/this one"),
         fitting(texts_, at, "everything"), fitting(texts_, at, "everything that/thats is? on the floor/ground")});
    const bool idle = at > 0 && is_among(stem_of(texts_[at - 1]), "do/repeat/mak") && texts_[at] == "it";
    // A sentence may go on from the last: "now kick it".
    const bool opening = !props_.empty() && at > 0 && at <= 3 && texts_[at] == "it" &&
                         std::ranges::none_of(Phrase(texts_).first(at), is_determiner) &&
                         !has_word(Phrase(texts_).first(at), "and hold") &&
                         is_example(texts_[at - (at > 1 && is_preposition(texts_[at - 1]) ? 2 : 1)],
                                    {Sense::Kick, Sense::Strike, Sense::Punch, Sense::Throw, Sense::Lift, Sense::Push,
                                     Sense::Sit, Sense::Look, Sense::Open, Sense::Shut, Sense::Knock});
    if (!(pronouns_ || opening) || length == 0 || idle || words_[at].mention) return std::nullopt;
    Mention mention;
    mention.words.assign(words_.begin() + static_cast<std::ptrdiff_t>(at),
                         words_.begin() + static_cast<std::ptrdiff_t>(at + length));
    mention.pronoun = true;
    if (is_among(texts_[at], "them/both/all/everything")) mention.pick = Mention::Pick::All;
    return mention;
  }

  std::span<const Word> words_;
  Words texts_;
  std::span<const PlacedProp> props_;
  std::vector<Words> names_;
  Words whole_names_;
  const Vocabulary& vocabulary_;
  bool pronouns_;  ///< Whether there is anything that "it" could mean.
};

}  // namespace

std::string Mention::typed() const {
  Words texts;
  for (const Word& word : words) texts.push_back(word.text);
  return spaced_out(texts);
}

void join_prop_names(std::vector<Token>& tokens, std::span<const PlacedProp> props) {
  std::vector<Words> names;
  for (const PlacedProp& placed : props) {
    if (Words name = name_words(placed.prop.name); name.size() > 1) names.push_back(std::move(name));
  }
  std::ranges::stable_sort(names, std::greater(), &Words::size);
  for (auto at = tokens.begin(); at != tokens.end(); ++at) {
    for (const Words& name : names) {
      const auto length = static_cast<std::ptrdiff_t>(spelling(std::span(at, tokens.end()), name));
      if (length == 0) continue;
      *at = {spaced_out(name), at->begin, at[length - 1].end, false};
      at = std::prev(tokens.erase(at + 1, at + length));
      break;
    }
  }
}

std::vector<Word> with_mentions(std::span<const Word> words, const Situation& situation, const Vocabulary& vocabulary) {
  return MentionFinder(words, situation, vocabulary).run();
}

std::string listed(std::span<const int> indices, std::span<const PlacedProp> props) {
  constexpr std::size_t kMostListed = 12;
  std::string text;
  for (const int index : indices.first(std::min(indices.size(), kMostListed)))
    text += (text.empty() ? "" : ", ") + in_quotes(props[index].prop.name);
  return indices.size() > kMostListed ? text + " and " + std::to_string(indices.size() - kMostListed) + " more" : text;
}

}  // namespace understudy::grammar
