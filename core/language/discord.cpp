#include "core/language/discord.h"

#include <algorithm>

#include "core/language/clause.h"
#include "core/language/senses.h"
#include "core/language/stems.h"

namespace understudy::grammar {
namespace {

enum class Region { None, Arm, Leg, Head, Trunk };

Region region_of(const std::string& word) {
  constexpr std::pair<Region, std::string_view> kRegions[] = {
      {Region::Arm, "hand/arm/forearm/fist/palm/elbow/finger/wrist/shoulder"},
      {Region::Leg, "leg/foot/feet/knee/heel/toe/ankle"},
      {Region::Head, "head/neck"},
      {Region::Trunk, "hip/waist/torso/trunk"}};
  const std::string_view one = std::string_view(word).substr(0, word.size() - (word.ends_with('s') ? 1 : 0));
  for (const auto& [region, words] : kRegions) {
    if (is_among(one, words)) return region;
  }
  return Region::None;
}

/// Some words, as a verb and what it is done to.
struct Predicate {
  Words words;
  std::string verb{};    ///< As it is written.
  std::string object{};  ///< Empty if it has none.

  [[nodiscard]] bool has(std::string_view pattern) const {
    for (std::size_t at = 0; at < words.size(); ++at) {
      if (fitting(words, at, pattern) > 0) return true;
    }
    return false;
  }
  [[nodiscard]] bool has_form_of(const std::string& word) const {
    return std::ranges::count(words, stem_of(word), [](const std::string& own) { return stem_of(own); }) > 0;
  }
};

Predicate predicate_of(Words words) {
  Predicate predicate{std::move(words)};
  const Words& all = predicate.words;
  std::size_t at = 0;
  while (at < all.size() && (is_adverb(all[at]) || fitting(all, at, "very/and") > 0)) ++at;
  if (at == all.size() || is_preposition(all[at])) return predicate;
  // "The arms still" is as good as "keep the arms still".
  const bool posture = is_determiner(all[at]) && at + 1 < all.size() && region_of(all[at + 1]) != Region::None;
  if (is_determiner(all[at]) && !posture) return predicate;
  predicate.verb = posture ? "keep" : all[at++];
  at += fitting(all, at, "up/out/down");
  const std::size_t lead = fitting(all, at, "both/one/each? of? the/her/his/your/a/an? left/right/upper/other?");
  if (at + lead < all.size() &&
      (region_of(all[at + lead]) != Region::None || is_among(all[at + lead], "something/it") ||
       (lead > 0 && is_determiner(all[at]) && !is_among(all[at + lead - 1], "other/left/right"))))
    predicate.object = all[at + lead];
  return predicate;
}

/// Where on the body something is put: "on the head".
Words sites_in(const Predicate& predicate) {
  Words sites;
  const Words& words = predicate.words;
  for (std::size_t at = 0; at < words.size(); ++at) {
    const std::size_t length = std::max(
        fitting(words, at,
                "on/onto/to/at/under/across/near/against the/her/his/your? "
                "left/right? head/chest/hip/hips/face/chin/ear/lap/waist/belly/stomach/mouth/knee/knees/leg/legs"),
        std::max(fitting(words, at, "behind/above/over the/her/his/your? head/back"), fitting(words, at, "in front")));
    if (length > 0) sites.push_back(stem_of(words[at + length - 1]));
  }
  return sites;
}

/// Whether any way of asking for a wording's actions passes a test.
template <typename Test>
bool is_ever(const Wording& wording, const Vocabulary& vocabulary, const Test& test) {
  return std::ranges::any_of(wording.actions, [&](int action) {
    return std::ranges::any_of(vocabulary.actions()[action].wordings,
                               [&](int other) { return test(vocabulary.wordings()[other]); });
  });
}

class Comparison {
 public:
  Comparison(Phrase request, const Wording& wording, const Vocabulary& vocabulary)
      : asked_(predicate_of({request.begin(), request.end()})),
        own_(predicate_of(plain_words(wording.text))),
        wording_(wording),
        vocabulary_(vocabulary) {}

  [[nodiscard]] bool is_at_odds() const {
    return asked_.words != own_.words &&
           (says_no_more() || goes_elsewhere() || moves_another_part() || is_figure_of_speech() || does_more() ||
            is_misplaced() || is_reversed() || takes_both() || lacks_a_part());
  }

 private:
  /// "Use both hands" says nothing of what they do.
  [[nodiscard]] bool says_no_more() const {
    const auto says = [](const std::string& word) {
      return (is_telling(word) && !is_body_word(word) && word != "both") ||
             is_among(word, "on/to/at/forward/forwards/take/takes/make/makes/left/right");
    };
    return std::ranges::any_of(asked_.words, is_body_word) && std::ranges::none_of(asked_.words, says);
  }

  /// No gait goes to both sides, and there is nothing to "step up" or "walk onto" where a clause is only acted.
  [[nodiscard]] bool goes_elsewhere() const {
    if (is_example(asked_.verb, {Sense::Go}) && asked_.has("side to side") && !own_.has("side to side")) return true;
    // "Go to the corner" is not "turn a corner".
    if (is_example(asked_.verb, {Sense::Go}) && fitting(asked_.words, 1, "to/into the") > 0 &&
        is_example(own_.verb, {Sense::Face}) && !asked_.has("left/right"))
      return true;
    if (!is_among(stem_of(asked_.verb), "step/walk") || asked_.has("up and down")) return false;
    return asked_.has("upward/upwards/downward/downwards/onto") || asked_.has("up/down something") ||
           asked_.has("up/down a/some? few? steps/stairs") ||
           (stem_of(asked_.verb) == "step" && asked_.has("up/down") && !asked_.has("and"));
  }

  /// "Rotate the wrists" is no turn, and "jump with both legs" no hop.
  [[nodiscard]] bool moves_another_part() const {
    if (asked_.has("both legs/feet") && own_.has("one leg/foot")) return true;
    const Region region = region_of(asked_.object);
    if (region == Region::None) return false;
    // To move a limb is no motion in particular.
    if (stem_of(asked_.verb) == "mov" && !asked_.has("forward/forwards/up/out/apart/together")) return true;
    const ActionPart part = vocabulary_.actions()[wording_.actions.front()].part;
    if (part != ActionPart::Body && region == (part == ActionPart::Head ? Region::Head : Region::Arm)) return false;
    if (is_example(asked_.verb, {Sense::Kick, Sense::Punch}) && own_.has_form_of(asked_.verb)) return false;
    return !is_ever(wording_, vocabulary_, [region](const Wording& other) {
      return std::ranges::count(words_of(other.text), region, region_of) > 0;
    });
  }

  /// "Hold on" and "swing right" mean what they do only with just those words.
  [[nodiscard]] bool is_figure_of_speech() const {
    const bool turns = is_example(asked_.verb, {Sense::Face});
    if (turns && is_among(asked_.object, "something/object/it") &&
        (own_.object.empty() || !own_.has_form_of("turn") || own_.words.back() == "turn"))
      return true;
    if (asked_.verb.empty() || stem_of(asked_.verb) != stem_of(own_.verb)) return false;
    const bool of_body = region_of(asked_.object) != Region::None;
    const Predicate plain = predicate_of(plain_words(wording_.plain));
    if (plain.words.empty() || plain.has_form_of(own_.verb)) return false;
    if (of_body) return region_of(own_.object) == Region::None && !is_example(asked_.verb, {Sense::Kick, Sense::Punch});
    const bool footwork = is_among(stem_of(plain.verb), "turn/walk/step/stand");
    if (!footwork || turns) return false;
    if (!asked_.object.empty()) return own_.object.empty() && !is_example(asked_.verb, {Sense::Run, Sense::Roam});
    return stems_of(asked_.words).size() == 1 && !is_example(asked_.verb, {Sense::Run, Sense::Roam}) &&
           own_.has("left/right/on/it") && !asked_.has("left/right/on/it/side/sideways");
  }

  /// Whether it has the request's verb and another besides, and the action is never asked for with less.
  [[nodiscard]] bool adds_a_deed() const {
    using enum Sense;
    const Words& words = own_.words;
    bool adds = false;
    for (std::size_t at = 0; at < words.size(); ++at) {
      const std::string& word = words[at];
      const bool next = at > 0 && words[at - 1] == "and" && stem_of(own_.verb) == stem_of(asked_.verb) &&
                        !asked_.has("and") && is_verb(word, vocabulary_);
      const bool posture = is_example(word, {Crouch, Sit, Kick}) || stem_of(word) == "lean";
      adds =
          adds || ((next || posture) && is_telling(word) && !is_preposition(word) && !is_body_word(word) &&
                   !is_among(word, "back/forth/hold/rise/lower/land/stand/stop/recover") && !asked_.has_form_of(word));
    }
    if (!adds || !own_.has_form_of(asked_.verb) || is_example(asked_.verb, {Crouch, Sit, Kick})) return false;
    return !is_asked_with(asked_.words, wording_, vocabulary_);
  }

  /// "Wave the arms" does not "walk waving the arms", nor "bend the legs" "bend and scrub the legs".
  [[nodiscard]] bool does_more() const {
    const Words& words = own_.words;
    if (fitting(words, 0, "get/stand up") > 0 && !asked_.has("get/gets/getting/got/feet") &&
        !(asked_.has("up") && asked_.has_form_of("stand")) && (asked_.has_form_of("stand") || own_.has("and")) &&
        is_example(asked_.verb, {Sense::Stand, Sense::Run, Sense::Go}))
      return true;
    if (adds_a_deed()) return true;
    const std::string verb = stem_of(asked_.verb);
    for (std::size_t at = 1; at < words.size(); ++at) {
      const std::string& word = words[at];
      if (stem_of(word) == verb && (word.ends_with("ing") || (is_inflected(word) && !word.ends_with('s'))) &&
          is_example(own_.verb, {Sense::Go, Sense::Run, Sense::Sit, Sense::Stand, Sense::Bend}) &&
          !is_example(asked_.verb, {Sense::Go, Sense::Run, Sense::Roam}) && !asked_.has_form_of(own_.verb) &&
          stem_of(own_.verb) != "stand" && !is_ever(wording_, vocabulary_, [&verb](const Wording& other) {
            return !other.stems.empty() && other.stems.front() == verb;
          }))
        return true;
    }
    return false;
  }

  /// "Hands on the chest" are not on the head, and "hands together" not up.
  [[nodiscard]] bool is_misplaced() const {
    if (asked_.has("head/chin held") && own_.has("hold the/your head")) return true;
    if (asked_.has("at/by the/her? side/sides") && own_.has("out") && !asked_.has("out")) return true;
    if (region_of(asked_.object) != Region::Arm) return false;
    const Words wanted = sites_in(asked_);
    const Words given = sites_in(own_);
    if (!wanted.empty() && !given.empty() && std::ranges::find_first_of(wanted, given) == wanted.end()) return true;
    const bool places = is_among(stem_of(asked_.verb), "put/hold/keep/plac/have/hav/bring/rest");
    return places && own_.has("up/air") &&
           !asked_.has("up/air/high/overhead/above/over/raised/sky/upward/upwards/aloft");
  }

  /// Whether any way of asking for the wording's actions fits a pattern.
  [[nodiscard]] bool is_ever_said(std::string_view pattern) const {
    return is_ever(wording_, vocabulary_,
                   [pattern](const Wording& other) { return Predicate{words_of(other.text)}.has(pattern); });
  }

  /// "Take off a coat" is not "put on" one, nor "jump down" "jump up and down".
  [[nodiscard]] bool is_reversed() const {
    if (asked_.has("down") && !asked_.has("up") && own_.has("up and down")) return true;
    if (fitting(own_.words, 0, "dont/never") > 0 && !asked_.has("dont/never/not/no/still")) return true;
    if (stem_of(asked_.verb) == "lower" && is_example(own_.verb, {Sense::Lift}) && !own_.has("lower/down")) return true;
    constexpr std::pair<const char*, const char*> kOpposites[] = {
        {"off", "on"}, {"on", "off"}, {"up", "down"}, {"down", "up"}};
    return std::ranges::any_of(kOpposites, [this](const auto& pair) {
      return fitting(asked_.words, 1, pair.first) > 0 && !asked_.has(pair.second) &&
             fitting(own_.words, 1, pair.second) > 0 && !own_.has(pair.first);
    });
  }

  /// "The left hand behind the back" is not both.
  [[nodiscard]] bool takes_both() const {
    const Words& words = asked_.words;
    // Raising one hand of an action for two would raise both.
    const auto is_of_both = [this](int action) { return vocabulary_.actions()[action].part == ActionPart::Arms; };
    if (asked_.has("left/right/one hand/arm high? above/over/overhead") && !asked_.has("and") &&
        std::ranges::any_of(wording_.actions, is_of_both))
      return true;
    if (asked_.has("both/and/with/other") || own_.has("left/right/one")) return false;
    for (std::size_t at = 1; at < words.size(); ++at) {
      if (is_among(words[at - 1], "left/right/one") && is_among(words[at], "hand/arm/fist/knee/shoulder/eye/ear") &&
          own_.has(words[at] + "s"))
        return true;
    }
    return false;
  }

  /// What bears the body in "walk on the hands", what is touched in "touch the knee" and the second of "the hand and
  /// the foot" must each have that part in the action.
  [[nodiscard]] bool lacks_a_part() const {
    const Words& words = asked_.words;
    const bool stands = is_example(asked_.verb, {Sense::Go, Sense::Run, Sense::Stand, Sense::Hop});
    if (const std::size_t lead = stands ? fitting(words, 1, "on the/her/both?") : 0;
        lead > 0 && fitting(words, 1 + lead, "hands/knees/head/heels/elbows") > 0 && !asked_.has("and") &&
        !own_.has("handstand/headstand/kneel/crawl") && !is_ever_said("on the/your/both? " + words[1 + lead]))
      return true;
    if (region_of(asked_.object) == Region::Leg && is_example(asked_.verb, {Sense::Touch, Sense::Point}) &&
        !own_.has_form_of(asked_.verb) && !is_example(own_.verb, {Sense::Touch}) && !own_.has("bend/reach"))
      return true;
    if (region_of(asked_.object) == Region::None) return false;
    for (std::size_t at = 0; at < words.size(); ++at) {
      const std::size_t part = at + fitting(words, at, "and the/her/both/one? left/right?");
      const Region region = part > at && part + 1 == words.size() ? region_of(words[part]) : Region::None;
      if (region != Region::None && region != region_of(asked_.object) &&
          std::ranges::count(own_.words, region, region_of) == 0 &&
          vocabulary_.actions()[wording_.actions.front()].part != ActionPart::Body)
        return true;
    }
    return false;
  }

  Predicate asked_;
  Predicate own_;
  const Wording& wording_;
  const Vocabulary& vocabulary_;
};

}  // namespace

bool is_asked_with(Phrase request, const Wording& wording, const Vocabulary& vocabulary) {
  const auto is_said = [stems = stems_of(request)](const std::string& stem) {
    return std::ranges::count(stems, stem) > 0;
  };
  return is_ever(wording, vocabulary, [&is_said](const Wording& other) {
    return !other.stems.empty() && std::ranges::all_of(other.stems, is_said);
  });
}

bool is_at_odds(Phrase request, const Wording& wording, const Vocabulary& vocabulary) {
  return Comparison(request, wording, vocabulary).is_at_odds();
}

}  // namespace understudy::grammar
