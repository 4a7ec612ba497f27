#include "core/language/reading.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/language/clauses.h"
#include "core/language/stems.h"

namespace understudy {
namespace {

constexpr std::size_t kMostClauses = 40;
constexpr float kLayerScore = 0.7F;  // From which "with ..." or "...ing" is an action of its own.

// What no body does on a bare floor under gravity, however well it is mimed.
constexpr std::string_view kImpossible = "fli fly levitat float hover teleport vanish soar swim climb rid";

class PromptReader {
 public:
  PromptReader(std::string_view prompt, const Matcher& matcher) : prompt_(prompt), matcher_(matcher) {}

  PromptReading read() {
    std::vector<PromptClause> clauses = split_clauses(prompt_, matcher_);
    if (clauses.size() > kMostClauses) {
      reading_.notices.push_back(fmt::format("Only {} actions are read; those from {} on are left out.", kMostClauses,
                                             in_quotes(typed(clauses[kMostClauses]))));
      clauses.resize(kMostClauses);
    }
    std::vector<std::pair<PromptClause, Asked>> matched;
    for (PromptClause& clause : clauses) {
      Asked asked = match(clause);
      const bool describes = clause.link == PromptClause::Link::With &&
                             (asked.score < kLayerScore || (!asked.upper && !clause.joiner.empty()));
      if (describes && !matched.empty()) {
        merge(matched.back().first, clause);
        matched.back().second = match(matched.back().first);
      } else {
        matched.emplace_back(std::move(clause), std::move(asked));
      }
    }
    reading_.fit = fit_of(matched);
    for (auto& [clause, asked] : matched) add(clause, std::move(asked));
    if (reading_.phases.empty()) reading_.phases.emplace_back().typed = prompt_;
    if (clauses.empty() && !trimmed(prompt_).empty())
      reading_.notices.push_back(in_quotes(prompt_) + " has no words, so the actor stands.");
    return std::move(reading_);
  }

 private:
  [[nodiscard]] PromptReading::Fit fit_of(std::span<const std::pair<PromptClause, Asked>> matched) const {
    using Fit = PromptReading::Fit;
    constexpr std::size_t kShortestDescription = 6;  // Words.
    constexpr std::size_t kWordsPerStranger = 3;     // Telling words for each that the captions lacked.
    constexpr float kCloseScore = 0.9F;
    const Vocabulary& vocabulary = matcher_.vocabulary();
    const auto familiar = [&](const std::string& word) { return vocabulary.is_familiar(stem_of(word)); };
    Fit fit = Fit::Firm;
    for (const auto& [clause, asked] : matched) {
      const bool known = asked.sureness == Asked::Sureness::Known;
      const Amount& amount = asked.amount;
      if (asked.taught || amount.seconds || amount.metres || amount.times ||
          (known && (amount.steps || amount.degrees)))
        return Fit::Firm;
      // A word that the planner has not met either is no reason to improvise.
      if (asked.score < kCloseScore && std::ranges::all_of(asked.unmatched, familiar))
        fit = std::max(fit, known ? Fit::Loose : Fit::Doubtful);
    }
    const Words words = plain_words(prompt_);
    const Words stems = stems_of(words);
    Words strangers = stems;
    std::erase_if(strangers, [&](const std::string& stem) { return vocabulary.is_familiar(stem); });
    const auto names_action = [&](const std::string& stem) { return vocabulary.openings(stem) > 0; };
    const bool described = vocabulary.model() != nullptr && words.size() >= kShortestDescription &&
                           kWordsPerStranger * strangers.size() <= stems.size() &&
                           std::ranges::none_of(strangers, names_action);
    return described ? fit : Fit::Firm;
  }

  [[nodiscard]] std::string typed(const PromptClause& clause) const {
    return std::string(prompt_.substr(clause.begin, clause.end - clause.begin));
  }

  [[nodiscard]] Asked match(const PromptClause& clause) const {
    Asked asked = matcher_.match(clause.words);
    asked.typed = typed(clause);
    // "Do squats" goes on, and "do a squat" ends.
    const std::string& last = clause.words.back();
    const bool plural = last.ends_with('s') && !last.ends_with("ss") &&
                        fitting(clause.words, 0, "do/does/throw/throws/perform/practise/practice") > 0;
    if (plural && !matcher_.vocabulary().titled(clause.words) && !has_word(clause.words, "a an the your his her") &&
        !asked.amount.times && !asked.amount.steps)
      asked.amount.endless = true;
    return asked;
  }

  [[nodiscard]] std::string nearest_to(const PromptClause& clause, const std::string& except) const {
    constexpr std::size_t kOffered = 3;
    const Vocabulary& vocabulary = matcher_.vocabulary();
    std::string names;
    std::size_t count = 0;
    for (const Match& match : vocabulary.nearest(clause.words, kOffered + 1)) {
      const std::string& text = vocabulary.wordings()[match.wording].text;
      if (text != except && match.score > 0 && count++ < kOffered)
        names += (names.empty() ? " Nearest known: " : ", ") + in_quotes(text);
    }
    return names.empty() ? names : names + ".";
  }

  void tell(const PromptClause& clause, const Asked& asked) {
    const std::string words = in_quotes(asked.typed);
    const Words stems = stems_of(clause.words);
    const bool impossible = !asked.taught && !stems.empty() && is_one_of(stems.front(), kImpossible) &&
                            !has_word(clause.words, "like pretend mime kite") && asked.score < 1;
    Words rest = clause.words;
    const bool unsupported = take_phrase(rest, "on/up/through/under a/the? ceiling/wall/walls/water/air") &&
                             is_one_of(clause.words.front(), "walk walks run runs stand stands dance crawl");
    if (asked.sureness == Asked::Sureness::Unknown) {
      reading_.notices.push_back(words +
                                 " was not understood as an action, and is left out. Describe a motion in English." +
                                 nearest_to(clause, {}));
    } else if (asked.sureness == Asked::Sureness::Guessed || impossible || (unsupported && asked.score < 1)) {
      const std::string lacking = asked.unmatched.empty() || asked.unmatched.size() == clause.words.size()
                                      ? ""
                                      : " (nothing fits " + in_quotes(spaced_out(asked.unmatched)) + ")";
      reading_.notices.push_back(words + " is no action that the actor knows" + lacking + "; it acts " +
                                 in_quotes(asked.wording) + " instead." + nearest_to(clause, asked.wording));
    }
    if (asked.amount.capped)
      reading_.notices.push_back(words + ": the amount is out of range, and is acted as " + in_quotes(describe(asked)) +
                                 ".");
  }

  void add(const PromptClause& clause, Asked asked) {
    const bool denied =
        fitting(clause.words, 0, "dont/never/not/no") > 0 || fitting(clause.words, 0, "do/does not") > 0;
    if (clause.link == PromptClause::Link::Without) {
      reading_.notices.push_back(in_quotes("without " + asked.typed) +
                                 " is left out: the actor cannot take a part out of an action.");
      return;
    }
    if (denied && asked.score < 1) return;
    tell(clause, asked);
    if (asked.sureness == Asked::Sureness::Unknown) return;
    std::vector<Phase>& phases = reading_.phases;
    const bool participle = clause.words.front().ends_with("ing") || is_body_word(clause.words.front());
    const bool together = clause.link == PromptClause::Link::While || clause.link == PromptClause::Link::With ||
                          (clause.link == PromptClause::Link::Comma && participle) || std::exchange(pending_, false);
    pending_ = phases.empty() && clause.link == PromptClause::Link::While;  // "While walking, wave".
    if (!phases.empty() &&
        (together || (clause.link == PromptClause::Link::And && go_together(phases.back().main, asked)))) {
      layer(phases.back(), clause, std::move(asked));
    } else {
      phases.insert(phases.end() - (clause.link == PromptClause::Link::After && !phases.empty() ? 1 : 0),
                    {asked.typed, asked, {}});
      begin_ = clause.begin;
    }
  }

  /// "Walk and wave" is one phase, and "turn and wave" two.
  static bool go_together(const Asked& a, const Asked& b) {
    const auto lasts = [](const Asked& asked) { return asked.lasting && !asked.amount.steps && !asked.amount.metres; };
    return a.upper == b.upper ? a.upper && lasts(a) && lasts(b) : lasts(a.upper ? b : a);
  }

  void layer(Phase& phase, const PromptClause& clause, Asked asked) const {
    phase.typed = prompt_.substr(begin_, clause.end - std::min(begin_, clause.end));
    // The legs go to the action that needs them, and of two such to the one that lasts.
    const bool takes_legs = !asked.upper && (phase.main.upper || (asked.lasting && !phase.main.lasting));
    if (takes_legs) std::swap(phase.main, asked);
    phase.layers.push_back(std::move(asked));
  }

  std::string_view prompt_;
  const Matcher& matcher_;
  PromptReading reading_;
  std::size_t begin_ = 0;  ///< Of the latest phase, in the prompt.
  bool pending_ = false;
};

}  // namespace

PromptReading read_prompt(std::string_view prompt, const Matcher& matcher) {
  return PromptReader(prompt, matcher).read();
}

PromptReading improvisation_of(std::string_view prompt, const PromptReading& reading) {
  std::string nearest;
  for (const Phase& phase : reading.phases) {
    if (phase.main.sureness != Asked::Sureness::Unknown)
      nearest += (nearest.empty() ? " Nearest known: " : ", ") + in_quotes(phase.main.wording);
  }
  return {{{std::string(prompt), {}, {}, true}},
          {in_quotes(prompt) + " does not fit the actions that the actor knows, so it improvises from the words, " +
           "and may miss some." + nearest + (nearest.empty() ? "" : ".")}};
}

std::string describe(const Asked& asked) {
  if (asked.sureness == Asked::Sureness::Unknown) return "stand";
  Words words = plain_words(asked.wording);
  const bool sided = has_word(words, "left right");
  if (asked.side != Side::None && sided && side_in(words) != asked.side) {
    for (std::string& word : words) word = word == "left" ? "right" : word == "right" ? "left" : word;
  }
  std::string text = sided ? spaced_out(words) : asked.wording;
  const auto add = [&text](bool holds, const std::string& more) { text += holds ? ", " + more : ""; };
  const auto add_factor = [&add](float factor, const char* less, const char* more) {
    constexpr float kNoticeable = 0.12F;
    add(std::abs(std::log(factor)) > kNoticeable, factor < 1 ? less : more);
  };
  const auto& [speed, size, height, level, direction, circling, in_place, both_arms] = asked.manner;
  add(asked.side != Side::None && !sided, asked.side == Side::Left ? "left" : "right");
  add_factor(speed, "slower", "faster");
  add_factor(size, "smaller", "bigger");
  add_factor(height, "lower", "higher");
  if (level) add(true, fmt::format("{:g} m high", *level));
  if (direction)
    add(true, *direction == 0 ? "forward" : *direction > 3 ? "backward" : *direction < -1 ? "sideways" : "diagonally");
  add(circling, "in a circle");
  add(in_place && !has_word(words, "place spot"), "in place");
  add(both_arms, "both arms");
  const Amount& amount = asked.amount;
  if (amount.times) add(true, *amount.times == 1 ? "once" : fmt::format("{} times", *amount.times));
  if (amount.steps) add(true, fmt::format("{} step{}", *amount.steps, *amount.steps == 1 ? "" : "s"));
  if (amount.metres) add(true, fmt::format("{:.3g} m", *amount.metres));
  if (amount.degrees) add(true, fmt::format("{:g} degrees", *amount.degrees));
  if (amount.seconds) add(true, fmt::format("for {:g} s", *amount.seconds));
  add(amount.endless, "repeatedly");
  add(amount.stay, "and stay");
  return text;
}

std::string describe(const Phase& phase) {
  if (phase.improvised) return "improvise from the words";
  std::string text = describe(phase.main);
  for (const Asked& layer : phase.layers) text += " + " + describe(layer);
  return text;
}

}  // namespace understudy
