#include "core/language/matcher.h"

#include <algorithm>
#include <set>

#include "core/language/clause.h"
#include "core/language/discord.h"
#include "core/language/rewording.h"
#include "core/language/senses.h"
#include "core/language/stems.h"

namespace understudy {
namespace {

// The likeness from which a match raises no notice, by the words of the prompt that its action never has.
constexpr float kSureOfAll = 0.55F;
constexpr float kSureOfCommon = 0.68F;
constexpr float kSureOfRare = 0.76F;
constexpr float kSureOfMore = 0.8F;
constexpr float kSureOfVerb = 0.82F;
constexpr float kGuess = 0.4F;       // The score from which the nearest action is better than none.
constexpr float kOwnManner = 0.13F;  // Of score.
constexpr float kOwnDirection = 0.22F;
constexpr float kOwnForward = 0.05F;  // Which most actions are anyway.
constexpr float kAtOdds = 0.3F;
constexpr float kGuessOfVerb = 0.55F;  // And the likeness, if its verb is another.
constexpr float kLeftToDo = 0.15F;     // The share of a manner that is applied to an action that has it.
constexpr int kStepsOfAStep = 2;       // One with each foot.
constexpr float kOverhead = 1.8F;      // Metres.
constexpr float kTaughtDoubt = 0.92F;
constexpr float kTaughtLeast = 0.68F;

constexpr std::string_view kParticles =
    "up down out off around round about over away again both one straight place more still few couple times then "
    "toward towards slightly again other each air upward upwards downward downwards leftward rightward "
    "clockwise anticlockwise else object objects item thing things";

/// Of a general wording's performances, keeps those whose own wordings have the most of some stems.
void keep_fullest(std::vector<int>& actions, const Words& stems, const Vocabulary& vocabulary) {
  const auto answered = [&](int action) {
    return std::ranges::count_if(stems, [&](const std::string& stem) {
      return std::ranges::any_of(vocabulary.actions()[action].wordings, [&](int wording) {
        return std::ranges::count(vocabulary.wordings()[wording].stems, stem) > 0;
      });
    });
  };
  const auto most = answered(std::ranges::max(actions, {}, answered));
  std::erase_if(actions, [&](int action) { return answered(action) < most; });
}

/// A wording, and whether it asks for another motion than the words that found it.
struct Candidate {
  Match match;
  bool at_odds = false;
  bool second = false;  ///< A nearer one was at odds.
};

/// The wording that is nearest to `query` and not at odds with `request`, if one is near enough; or else the nearest.
Candidate candidate_for(Phrase query, Phrase request, bool upper, const Vocabulary& vocabulary) {
  constexpr std::size_t kTried = 8;
  constexpr float kSlack = 0.12F;  // Of score.
  const auto suits = [&](const Match& match) {
    return !grammar::is_at_odds(request, vocabulary.wordings()[match.wording], vocabulary);
  };
  const bool exact = vocabulary.exactly(query).has_value();
  std::vector<Match> near = vocabulary.nearest(query, exact ? 1 : kTried, upper);
  if (suits(near.front())) return {near.front()};
  if (exact) near = vocabulary.nearest(query, kTried, upper);
  const auto other = std::find_if(near.begin() + 1, near.end(), suits);
  if (other == near.end() || other->score < near[exact ? 1 : 0].score - kSlack) return {near.front(), true};
  return {*other, false, true};
}

}  // namespace

Words name_words(std::string_view name) {
  Words words = plain_words(name);
  if (words.size() > 1 && is_one_of(words.front(), "the a an")) words.erase(words.begin());
  return words;
}

void Matcher::join_names(std::vector<Token>& tokens) const {
  for (auto at = tokens.begin(); at != tokens.end(); ++at) {
    const TaughtName* longest = nullptr;
    auto end = at;
    for (const TaughtName& name : taught_) {
      if (name.words.size() < 2 || at->text != name.words[0]) continue;
      const auto past = at + static_cast<std::ptrdiff_t>(spelling(std::span(at, tokens.end()), name.words));
      if (past <= end) continue;
      longest = &name;
      end = past;
    }
    if (longest == nullptr) continue;
    *at = {spaced_out(longest->words), at->begin, std::prev(end)->end, false};
    at = std::prev(tokens.erase(std::next(at), end));
  }
}

bool Matcher::is_name(const std::string& word) const {
  return std::ranges::any_of(taught_, [&word](const TaughtName& name) {
    return !name.words.empty() && word.starts_with(name.words[0]) && word == spaced_out(name.words);
  });
}

const TaughtName* Matcher::named_in(Phrase words) const {
  for (const std::string& word : words) {
    const bool joined = word.find(' ') != std::string::npos;
    if (!joined && (!is_telling(word) || vocabulary_.uses(stem_of(word)) > 0)) continue;
    for (const TaughtName& name : taught_) {
      if (joined ? word.starts_with(name.words[0]) && word == spaced_out(name.words)
                 : name.words.size() == 1 && stem_of(word) == stem_of(name.words[0]))
        return &name;
    }
  }
  return nullptr;
}

const TaughtName* Matcher::nearest_name(Phrase words, float& score) const {
  if (taught_.empty()) return nullptr;
  const SentenceModel* model = vocabulary_.model();
  const Row meaning = model != nullptr ? model->meaning(spaced_out(words)) : Row();
  const Words stems = stems_of(words);
  const TaughtName* best = nullptr;
  for (const TaughtName& name : taught_) {
    const bool comparable = meaning.size() > 0 && name.meaning.size() == meaning.size();
    const bool same =
        name.words.size() == 1 && (stems == Words{stem_of(name.words[0])} || std::ranges::equal(words, name.words));
    const float own = same ? 1 : comparable ? kTaughtDoubt * name.meaning.dot(meaning) : 0;
    if (own < std::max(score, kTaughtLeast)) continue;
    score = own;
    best = &name;
  }
  return best;
}

bool Matcher::knows(Words words) const {
  if (vocabulary_.titled(words)) return true;
  (void)take_amount(words);
  words = without_owners(std::move(words));
  return vocabulary_.exactly(words) || vocabulary_.exactly(without(words, modifiers_in(words), false));
}

Words Matcher::unmatched(Phrase words, const Wording& wording) const {
  Words stems = wording.stems;
  for (const int action : wording.actions) {
    for (const int other : vocabulary_.actions()[action].wordings) {
      const Words& more = vocabulary_.wordings()[other].stems;
      stems.insert(stems.end(), more.begin(), more.end());
    }
  }
  Words left;
  for (const std::string& word : words) {
    const auto explains = [stem = stem_of(word)](const std::string& known) {
      constexpr std::size_t kRoot = 5;  // Letters: "drunkenly" is "drunk".
      return known == stem ||
             (std::min(known.size(), stem.size()) >= kRoot && (known.starts_with(stem) || stem.starts_with(known)));
    };
    if (is_telling(word) && !is_one_of(word, kParticles) && !is_body_word(word) &&
        std::ranges::none_of(stems, explains))
      left.push_back(word);
  }
  return left;
}

Words Matcher::unexplained(Phrase words, const Asked& asked) const {
  constexpr float kAkin = 0.36F;  // The cosine between two words' vectors.
  Words left(words.begin(), words.end());
  if (asked.taught || left.empty()) return left;
  left = unmatched(words, {{}, {}, {}, asked.actions});
  if (left.empty()) return left;
  std::set<std::string> own;
  for (const int action : asked.actions) {
    for (const int wording : vocabulary_.actions()[action].wordings) {
      for (std::string& word : words_of(vocabulary_.wordings()[wording].text)) {
        if (is_telling(word) && !is_one_of(word, kParticles)) own.insert(std::move(word));
      }
    }
  }
  std::vector<Row> meanings;
  meanings.reserve(own.size());
  for (const std::string& word : own) meanings.push_back(vocabulary_.word_meaning(word));
  std::erase_if(left, [&](const std::string& word) {
    const Row meaning = vocabulary_.word_meaning(word);
    const auto akin = [&meaning](const Row& other) { return other.size() > 0 && other.dot(meaning) >= kAkin; };
    return meaning.size() > 0 && std::ranges::any_of(meanings, akin);
  });
  return left;
}

void Matcher::adopt(const Wording& wording, Asked& asked) const {
  asked.wording = wording.text;
  asked.actions = wording.actions;
  const auto most = [&](auto holds) {
    return 2 * std::ranges::count_if(wording.actions, [&](int index) { return holds(vocabulary_.actions()[index]); }) >=
           std::ssize(wording.actions);
  };
  asked.upper = vocabulary_.is_upper(wording);
  asked.lasting = most([](const KnownAction& action) { return action.kind != ActionKind::Once; });
}

void Matcher::take_wording(Phrase words, Phrase core, std::span<const Modifier> modifiers, bool upper,
                           Asked& asked) const {
  const auto has = [this](const Match& match, const Modifier& modifier) {
    const Wording& wording = vocabulary_.wordings()[match.wording];
    const std::vector<Modifier> own = modifiers_in(plain_words(wording.plain.empty() ? wording.text : wording.plain));
    return std::ranges::any_of(own, [&](const Modifier& other) { return alike(other, modifier); });
  };
  // A captured slow walk is better than a walk slowed down, so a wording that has the manner itself is preferred.
  const auto merit = [&](const Candidate& candidate) {
    float sum = candidate.match.score - (candidate.at_odds ? kAtOdds : 0);
    for (const Modifier& modifier : modifiers) {
      if (modifier.kind == Modifier::Kind::Limb || !has(candidate.match, modifier)) continue;
      sum += modifier.kind != Modifier::Kind::Direction ? kOwnManner
             : modifier.value != 0                      ? kOwnDirection
                                                        : kOwnForward;
    }
    return sum;
  };
  std::vector<Words> queries = {
      {core.begin(), core.end()}, without(words, modifiers, true), {words.begin(), words.end()}};
  queries.erase(std::unique(queries.begin(), queries.end()), queries.end());
  std::optional<Candidate> chosen;
  for (const Words& query : queries) {
    if (stems_of(query).empty() && &query != &queries.back()) continue;
    const Candidate candidate = candidate_for(query, words, upper, vocabulary_);
    if (!chosen || merit(candidate) > merit(*chosen)) chosen = candidate;
  }
  const Match* best = &chosen->match;
  const Wording& wording = vocabulary_.wordings()[best->wording];
  asked.score = best->score - (chosen->at_odds ? kAtOdds : 0);
  adopt(wording, asked);
  if (best->score < 1) keep_fullest(asked.actions, stems_of(core), vocabulary_);
  for (const Modifier& modifier : modifiers) apply(modifier, has(*best, modifier) ? kLeftToDo : 1, asked.manner);
  // An arm that is overhead already is not raised again.
  if (asked.manner.level && has_word(plain_words(wording.text), "above overhead") && asked.upper &&
      *asked.manner.level > kOverhead)
    asked.manner.level.reset();
  if (best->score < 1) asked.unmatched = unmatched(core, wording);
  const Words stems = stems_of(core);
  const bool verb_missed = !asked.unmatched.empty() && stem_of(asked.unmatched.front()) == stems.front();
  const auto rare = [this](const std::string& word) { return vocabulary_.uses(stem_of(word)) == 0; };
  // "Pull up" is in "pull up from a run", and means something else.
  const bool narrower = std::ranges::any_of(
      wording.stems, [all = stems_of(words)](const std::string& stem) { return std::ranges::count(all, stem) == 0; });
  float needed = asked.unmatched.empty() && !narrower ? kSureOfAll : kSureOfCommon;
  if (std::ranges::any_of(asked.unmatched, rare)) needed = kSureOfRare;
  // The wording says something that was not asked for, and its action is never asked for without.
  const bool more = std::ranges::any_of(wording.stems, [all = stems_of(words)](const std::string& stem) {
    return std::ranges::count(all, stem) == 0 && !is_among(stem, "act/lik/pretend/arms/hands/step");
  });
  // A lone verb is met by any way of doing it.
  const bool lone = stems.size() == 1 && grammar::is_verb(words.front(), vocabulary_) &&
                    (words.size() == 1 || std::ranges::none_of(wording.stems, is_body_word));
  if (more && !lone && !grammar::is_asked_with(words, wording, vocabulary_)) needed = std::max(needed, kSureOfMore);
  if (verb_missed) needed = kSureOfVerb;
  // Every word is the action's own, and its verb is the wording's.
  if (asked.unmatched.empty() && stems.size() > 1 && std::ranges::count(wording.stems, stems.front()) > 0 &&
      std::ranges::all_of(stems,
                          [&wording](const std::string& stem) { return std::ranges::count(wording.stems, stem) > 0; }))
    needed = kSureOfAll;
  if (chosen->second) needed = std::max(needed, kSureOfRare);
  const bool worth_guessing = best->score >= kGuess && (!verb_missed || best->likeness >= kGuessOfVerb);
  asked.sureness = best->likeness >= needed && !chosen->at_odds ? Asked::Sureness::Known
                   : worth_guessing                             ? Asked::Sureness::Guessed
                                                                : Asked::Sureness::Unknown;
}

Asked Matcher::match(Words words, bool upper) const {
  Asked asked;
  // A title is taken as it stands: "jump a quarter turn left" asks for no amount.
  if (const std::optional<int> title = named_in(words) == nullptr ? vocabulary_.titled(words) : std::nullopt;
      title && (!upper || vocabulary_.is_upper(vocabulary_.wordings()[*title]))) {
    adopt(vocabulary_.wordings()[*title], asked);
    asked.score = 1;
    asked.sureness = Asked::Sureness::Known;
    return asked;
  }
  name_way(words);
  name_side_up(words);
  name_raised_arm(words);
  asked.amount = take_amount(words);
  if (asked.amount.degrees && stems_of(words).size() <= 1 &&
      !has_word(words, "jump jumps hop walk run spin spins look"))
    words.insert(words.begin(), "turn");
  // "Step forward" is no walk across the room.
  const std::size_t step =
      fitting(words, 0, "step/steps/stepped/stepping forward/forwards/ahead/back/backward/backwards/aside/sideways") +
      fitting(words, 0, "step/steps/stepped/stepping to? the/your/his/her/their? left/right/side");
  const bool bare_step =
      step > 0 && stems_of(without(words, modifiers_in(words), false)).size() == 1 && asked.amount == Amount();
  if (bare_step) asked.amount.steps = kStepsOfAStep;
  words = without_owners(std::move(words));
  // The back of "arch back" is the actor's own, if an action has it so.
  if (words.size() == 2 && words[1] == "back" &&
      !grammar::is_example(words[0], {grammar::Sense::Lie, grammar::Sense::Slump, grammar::Sense::Face})) {
    const Words near = plain_words(vocabulary_.wordings()[vocabulary_.nearest(words, 1).front().wording].text);
    if (fitting(near, 0, words[0] + " your/the back") > 0) words.insert(words.begin() + 1, "the");
  }
  asked.side = side_in(words);
  for (std::size_t at = 0; at + 1 < words.size(); ++at) {
    asked.side_of_limb = asked.side_of_limb || (is_one_of(words[at], "left right") && is_body_word(words[at + 1]));
  }
  if (asked.amount.degrees && !has_word(words, "turn turns")) take_phrase(words, "to? the? left/right");
  words = as_gait(std::move(words), asked.amount, vocabulary_);
  if (bare_step || asked.amount.steps == 1) name_single_step(words, asked);
  // A gait goes clockwise round a circle, where a turn is on the spot.
  if (!words.empty() && has_word(words, "clockwise anticlockwise") && !has_word(words, "circle circles") &&
      grammar::is_example(words.front(), {grammar::Sense::Go, grammar::Sense::Run, grammar::Sense::Roam}))
    words.insert(words.end(), {"in", "a", "circle"});
  if (asked.side != Side::None && has_word(words, "circle circles"))
    take_phrase(words, "in a clockwise/anticlockwise direction/motion") ||
        take_phrase(words, "clockwise/anticlockwise");
  const std::vector<Modifier> modifiers = modifiers_in(words);
  Words core = without(words, modifiers, false);
  if (has_word(core, kStrides) && core.size() > 2) take_phrase(core, "with/in/taking/using steps/strides/paces");

  const TaughtName* name = named_in(core);
  if (name == nullptr) {
    take_wording(words, core, modifiers, upper, asked);
    name = nearest_name(core, asked.score);
    if (name == nullptr) return asked;
    asked.unmatched.clear();
  } else {
    const auto other = [&](const std::string& word) {
      return is_telling(word) && named_in({&word, 1}) != name && !is_one_of(word, kParticles);
    };
    std::ranges::copy_if(core, std::back_inserter(asked.unmatched), other);
    asked.score = 1;
  }
  asked.sureness = asked.unmatched.empty() ? Asked::Sureness::Known : Asked::Sureness::Guessed;
  asked.wording = spaced_out(name->words);
  asked.actions = {name->action};
  asked.taught = true;
  asked.upper = name->upper;
  asked.lasting = name->lasting;
  asked.manner = {};
  for (const Modifier& modifier : modifiers) apply(modifier, 1, asked.manner);
  return asked;
}

}  // namespace understudy
