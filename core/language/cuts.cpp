#include "core/language/cuts.h"

#include <algorithm>

#include "core/language/mentions.h"
#include "core/language/opening.h"
#include "core/language/senses.h"
#include "core/language/stems.h"

namespace understudy::grammar {
namespace {

using Link = Clause::Link;

constexpr std::string_view kStops = "./!/?/;/\u2026";

// The first that fits counts.
constexpr std::pair<Link, std::string_view> kJoiners[] = {
    {Link::Then, "after that/which/this ,"},
    {Link::Then, "followed by"},
    {Link::Then, "when/once/after you/he/she/youre/hes/that/thats are/is/have? done/finished/ready"},
    {Link::Then, "then/finally/afterwards/lastly/./;/!/?/\u2026/\u2014/\u2013/-/\u2192/>/:"},
    {Link::First, "before that/this/which ,"},
    {Link::First, "beforehand"},
    {Link::After, "not before/until"},
    {Link::Before, "just/right? before"},
    {Link::Before, "prior to"},
    {Link::While, "at the same time"},
    {Link::While, "in the meantime"},
    {Link::While, "all? while/whilst/meanwhile/simultaneously"},
    {Link::After, "only/just/right? after/when/having"},
    {Link::After, "as soon as"},
    {Link::After, "whenever"},
    {Link::Then, "whereupon"},
    {Link::While, "during which"},
    {Link::Without, "without/except for?"},
    {Link::Without, "instead of"},
    {Link::Without, "rather/other than"},
    {Link::Without, "apart from"},
    {Link::Until, "until"},
    {Link::Reason, "because/since/cause/cuz/although"},
    {Link::Reason, "so that"},
    {Link::Reason, "so? as not to"},
    {Link::Purpose, "in order to"},
    {Link::Purpose, "so as to"},
    {Link::Correction, "no ,? wait/sorry/actually ,"},
    {Link::Correction, "wait/sorry ,? no ,"},
    {Link::Correction, "sorry? ,? i mean/meant"},
    {Link::Correction, "or rather"},
    {Link::Correction, "scratch/make that ,"},
    {Link::If, "even/only if"},
    {Link::If, "unless/assuming/supposing/provided/providing that?"},
    {Link::If, "just? in case of?"},
    {Link::If, "as/so long as"},
    {Link::If, "on the? condition that"},
    {Link::If, "if not ,"},
    {Link::If, "or else"},
    {Link::If, "otherwise/else"},
    {Link::Or, "or/nor"},
    {Link::And, "and/+/but/yet/plus"},
    {Link::Comma, ",/(/)/[/]"}};

class Cutter {
 public:
  Cutter(std::span<const Word> words, bool furnished, const Matcher& matcher)
      : words_(words), furnished_(furnished), matcher_(matcher), vocabulary_(matcher.vocabulary()) {
    for (const Word& word : words) texts_.push_back(word.text);
    pieces_.emplace_back().opens = true;
  }

  std::vector<Clause> run() {
    for (std::size_t at = 0; at < words_.size();) {
      const auto [link, length] = joiner_at(at);
      if (link) cut(*link, words_.subspan(at, length));
      at += length;
      if (length > 0) continue;
      if (!words_[at].mark) open().add(words_[at]);
      ++at;
    }
    if (open().empty() && pieces_.size() > 1) {
      // "... at the same time", "... beforehand".
      const Link last = open().link;
      Clause& before = pieces_[pieces_.size() - 2];
      if ((last == Link::While || last == Link::First) && pieces_.size() > 2) before.link = last;
    }
    return std::move(pieces_);
  }

 private:
  using Joiner = std::pair<std::optional<Link>, std::size_t>;

  Clause& open() { return pieces_.back(); }
  [[nodiscard]] const Clause& open() const { return pieces_.back(); }
  [[nodiscard]] std::string text(std::size_t at) const { return at < texts_.size() ? texts_[at] : std::string(); }
  [[nodiscard]] std::size_t fits(std::size_t at, std::string_view pattern) const {
    return fitting(texts_, at, pattern);
  }
  [[nodiscard]] bool verb_at(std::size_t at) const {
    return (is_verb(text(at), vocabulary_) || matcher_.is_name(text(at))) && !is_preposition(text(at)) &&
           text(at) != "back";
  }

  void cut(Link link, std::span<const Word> joiner) {
    const bool fresh = !open().empty();
    if (fresh) {
      // "Sit down, at the same time" and "kick the ball first" speak of the clause that they end.
      if (open().size() > 1 && open().open().back() == "first" && open().link != Link::Then && pieces_.size() > 1 &&
          std::ranges::count(open().joiner, "but", &Word::text) > 0)
        open().link = Link::First;
      pieces_.emplace_back().sentence = sentence_;
    }
    // Of ", and then" the strongest counts.
    if (fresh || link > Link::And || (link == Link::Then && open().link <= Link::And) ||
        (link == Link::And && open().link == Link::Comma))
      open().link = link;
    if (link == Link::Then) open().opens = true;
    if (!joiner.empty() && is_among(joiner.front().text, kStops)) open().sentence = ++sentence_;
    open().joiner.insert(open().joiner.end(), joiner.begin(), joiner.end());
  }

  [[nodiscard]] Joiner joiner_at(std::size_t at) const {
    if (is_within_phrase(at)) return {};
    // "And after, sit" is "and then sit".
    if (texts_[at] == "after" && open().empty() &&
        (text(at + 1) == "," || (verb_at(at + 1) && !text(at + 1).ends_with("ing") && !is_inflected(text(at + 1)) &&
                                 fits(at + 2, "is/are") == 0)))
      return {Link::Then, 1};
    if (fits(at, "after/before that/this/which") > 0 &&
        (at + 2 == texts_.size() || verb_at(at + 2) || fits(at + 2, "he/she/they/you") > 0))
      return {texts_[at] == "after" ? Link::Then : Link::First, 2};
    for (const auto& [link, pattern] : kJoiners) {
      const std::size_t length = fits(at, pattern);
      // "When he is done dancing" is a clause of its own.
      const bool whole = length > 2 && is_among(texts_[at], "when/once/after") && text(at + length).ends_with("ing");
      if (length > 0 && !whole) return {link, length};
    }
    if (fits(at, "every/each time he/she/they/you/it/@/the/a") + fits(at, "the moment/instant he/she/they/you") > 0)
      return {Link::After, 2};
    if (fits(at, "by the time he/she/they/you") > 0) return {Link::Before, 3};
    const bool subject_follows = fits(at + 1, "he/she/they/you/youre/hes/shes/@") > 0;
    if (texts_[at] == "once" &&
        (open().empty() ? subject_follows || fits(at + 1, "the/it") > 0 : subject_follows && text(at + 1) != kMention))
      return {Link::After, 1};
    if (texts_[at] == "if" && (at == 0 || texts_[at - 1] != "as") && !is_courtesy(at))
      return {is_request() ? Link::Then : Link::If, 1};
    if (texts_[at] == "whether" || is_inverted_condition(at)) return {Link::If, 1};
    if (texts_[at] == "so" && subject_follows && !open().empty())
      return {fits(at + 2, "can/could/wont/doesnt/dont/will/is/are") > 0 ? Link::Reason : Link::And, 1};
    if (open().empty() && pieces_.size() > 1 && !open().opens &&
        fits(at, "as if/though") + fits(at, "like he/she/they/you/hes/shes/youre") > 0)
      return {Link::Reason, 2};
    if (texts_[at] == "as") {
      if (fits(at + 1, "he/she/they/you") > 0 && fits(at + 2, "can/could") == 0)
        return {fits(at + 2, "is/are/has") > 0 && !text(at + 3).ends_with("ing") ? Link::Reason : Link::While, 1};
      if (open().empty() && is_determiner(text(at + 1)) && !is_among(text(at + 1), "a/an")) return {Link::Reason, 1};
    }
    if (texts_[at] == "to" && (!open().empty() || (pieces_.size() > 1 && open().link == Link::Comma)) &&
        leads_to_deed(at + 1))
      return {Link::Purpose, 1};
    if (open().empty()) return {};
    if (starts_posture(at)) return {Link::With, 1};
    if (const std::size_t length = use_length(at)) return {Link::Purpose, length};
    if (starts_participle(at)) return {Link::With, 0};
    if (starts_purpose(at)) return {Link::Purpose, 1};
    if (ends_condition(at) || starts_afresh(at)) return {Link::Comma, 0};
    return {};
  }

  /// "If you can" and "if you could sit" ask politely, where "if you can reach it, take it" sets a condition.
  [[nodiscard]] bool is_courtesy(std::size_t at) const {
    const std::size_t end = at + 1 + fits(at + 1, "you/he/she? can/could/would/like/please/will/possible");
    return end > at + 1 && (texts_[end - 1] != "can" || !verb_at(end));
  }

  /// "Should the phone ring, answer it".
  [[nodiscard]] bool is_inverted_condition(std::size_t at) const {
    const Phrase rest = Phrase(texts_).subspan(at);
    return open().empty() && fits(at, "should the/a/it/@/anyone/someone/he/she/they/you") > 0 && has_word(rest, ",") &&
           rest.back() != "?";
  }

  /// "If the door is open close it" lacks its comma.
  [[nodiscard]] bool ends_condition(std::size_t at) const {
    const Words& said = open().open();
    if (open().link != Link::If || said.size() < 2 || !verb_at(at) || is_inflected(texts_[at]) ||
        !is_telling(said.back()) || is_adverb(said.back()))
      return false;
    return said.back().ends_with('s') ? is_inflected(said.back()) : is_among(said[said.size() - 2], "is/are/isnt");
  }

  /// "I would appreciate it", before "if you sat".
  [[nodiscard]] bool is_request() const {
    return open().has("would/id/wed really? appreciate/like/love/prefer/be") || open().has("wonder/wondering") ||
           open().has("mind") || open().has("what/how about?");
  }

  /// Whether what would be a joiner is part of a number, of a list of adjectives or of a list of props.
  [[nodiscard]] bool is_within_phrase(std::size_t at) const {
    const std::string& word = texts_[at];
    const std::string before = at > 0 ? texts_[at - 1] : std::string();
    const std::string next = text(at + 1);
    if (word == "else") return at == 0 || !(words_[at - 1].mark || before == "and");
    if (word == "otherwise") return !is_among(before, ",/./;/and/but/or");
    if (fits(at, "as long as") > 0)
      return fits(at + 3, "possible") + fits(at + 3, "you/he/she/they can/could/like/want") > 0;
    if (is_among(word, "assuming/provided/providing"))
      return next != "that" && (next == kMention ? text(at + 2) : text(at + 3)) != "is" &&
             fits(at + 1, "he/she/they/you/it/there") == 0;
    if (word == "while") return is_among(before, "a/little/short/good");
    if (word == "after" && next == kMention && words_[at + 1].mention->type == PropType::Person) return true;
    if (word == "after") return is_among(before, "run/runs/chase/chases/one") || (!before.empty() && before == next);
    if (word == "until")
      return next == kMention && (at + 2 == texts_.size() || words_[at + 2].mark || is_among(text(at + 2), "and/then"));
    if (word == "having") return is_among(before, "is/are/was/were/be");
    if (word == "before") return is_among(next, "him/her/them") || fits(at, "before you ,") > 0;
    if (word == "without")
      return fits(at, "without moving/going/travelling/traveling forward/anywhere") +
                 fits(at + 1, "further? ado/delay/hesitation/warning") >
             0;
    if (word == "or")
      return next == "so" || (!next.empty() && (next[0] <= '9' || is_among(next, "two/three/four/five/six")));
    if (word != "and" && word != ",") return false;
    if (word == "and") {
      if (is_body_word(before) && is_body_word(next) && (next != "head" || !is_preposition(text(at + 2)))) return true;
      // "His arms and his legs".
      if (const std::size_t end = at + 2 + fits(at + 1, "his/her/their/your/the");
          is_body_word(before) && is_body_word(text(end - 1)) &&
          (end >= texts_.size() || words_[end].mark || fits(end, "as/like/while/then") + fits(end, "in a") > 0))
        return true;
      if (fits(at, "and a half") > 0 || is_among(before, "hundred/thousand/minute/minutes")) return !verb_at(at + 1);
      if (before == "nice") return true;
      if (at > 0 &&
          fits(at - 1,
               "up/back/left/right/round/around/over/again/to/in/forward/forwards/backward/backwards and "
               "down/forth/right/left/round/around/over/again/fro/out/forward/forwards/backward/backwards") > 0 &&
          text(at + 2) != kMention)
        return true;
      if (at > 1 && fits(at - 1, "up and down @") > 0 && texts_[at - 2] != kMention) return true;
      // "Both boxes" as "the red box and the blue box", but not "the box on the table and the ball on the sofa".
      if (before == kMention && next == kMention) {
        const bool paired = open().has("between");
        const bool object = open().find(kMention) + 1 == open().size() && open().size() > 1 &&
                            !is_preposition(open()[open().size() - 2]);
        return paired || (object && is_preposition(text(at + 2)));
      }
    }
    // "A slow, theatrical bow".
    const bool determined = at > 1 && (is_among(texts_[at - 2], "a/an/the/two/three/few/with") ||
                                       (at > 2 && fits(at - 3, "a/an very/really") > 0));
    const bool adjective =
        !is_among(before, "little/bit/left/right/back/front/body/belly") && !is_body_word(before) &&
        (!modifiers_in({&before, 1}).empty() || (before.ends_with("ed") && before.size() > 4) || before == "old");
    return determined && adjective && is_telling(next) && !words_[std::min(at + 1, words_.size() - 1)].mark &&
           next != "then" && next != kMention;
  }

  /// "Limp along clutching your head", but not "keep waving" or "do jumping jacks".
  [[nodiscard]] bool starts_participle(std::size_t at) const {
    const std::string& word = texts_[at];
    if (!word.ends_with("ing") || stem_of(word).size() + 3 > word.size() + 2 * (word == "lying") ||
        (vocabulary_.openings(stem_of(word)) == 0 && !verb_at(at)) ||
        is_among(word, "using/going/getting/doing/taking/making"))
      return false;
    if (is_among(word, "starting/standing/resting") && is_among(text(at + 1), "point/spot/position/place/pose"))
      return false;
    if (is_among(text(at + 1), "motion/motions/movement/movements/gesture/gestures/moves")) return false;
    // "Stand there looking bored".
    const std::string next = text(at + 1);
    if (is_among(word, "looking/feeling") && is_telling(next) && !is_preposition(next) && next != kMention &&
        next[0] > '9' &&
        (is_among(next, "very/really") ||
         (modifiers_in({&next, 1}).empty() && !is_adverb(next) && !is_among(next, "both/about"))))
      return false;
    const auto acts = [this](const std::string& other) {
      return is_verb(other, vocabulary_) && !is_example(other, {Sense::Person});
    };
    const std::string& last = open().open().back();
    const bool leads =
        is_determiner(last) ||
        is_among(
            stem_of(last),
            "stai/remain/resist/help/keep/start/stop/begin/continu/finish/tri/mind/avoid/go/com/do/practis/practic") ||
        is_among(last,
                 "is/are/was/be/been/of/from/by/for/to/like/if/into/about/not/no/began/done/he/she/youre/hes/shes/they/"
                 "you/him");
    const bool compared = open().has("like/if/though");
    const bool begins = at > 1 && fits(at - 2, kOutbreaks) > 0 && last == "out";
    return !leads && !begins && !compared && std::ranges::any_of(open().open(), acts) &&
           !(is_body_word(last) && open().link == Link::With);
  }

  /// "With the arms crossed", but not "with a cane" or "with the left hand".
  [[nodiscard]] bool starts_posture(std::size_t at) const {
    const std::size_t lead = fits(at, "with both/one/a/an? of? the/your/his/her/their? left/right/other?");
    if (lead == 0 || at + lead + 1 >= texts_.size()) return false;
    const auto upper = [](const std::string& word) {
      return is_body_word(word) && !is_among(word, "leg/legs/foot/feet/knee/knees/toe/toes/heel/heels");
    };
    const std::string& first = texts_[at + lead];
    if ((first.ends_with("ed") || first.ends_with("ing")) && upper(texts_[at + lead + 1])) return true;
    if (!upper(first)) return false;
    const Phrase rest = Phrase(texts_).subspan(at + lead + 1);
    const std::vector<Modifier> modifiers = modifiers_in(rest.first(std::min<std::size_t>(rest.size(), 6)));
    using Kind = Modifier::Kind;
    const Kind kind = !modifiers.empty() && modifiers[0].first == 0 ? modifiers[0].kind : Kind::Level;
    if (kind != Kind::Level && kind != Kind::Direction && kind != Kind::Height && rest[0] != "wide") return false;
    return !is_among(rest[0],
                     "and/then/while/twice/once/for/two/three/four/five/repeatedly/before/after/as/like/please/but/"
                     "again/only/a/several") &&
           rest[0][0] > '9' && !words_[at + lead + 1].mark && text(at + lead + 2) != kMention && rest[0] != kMention;
  }

  /// "Steps forward to pick something up" does both, where "runs to catch the bus" gives a reason.
  [[nodiscard]] bool leads_to_deed(std::size_t at) const {
    using enum Sense;
    const auto leads = [](const std::string& word) {
      return (is_telling(word) && is_example(word, {Go, Run, Roam, Stop, Face})) || stem_of(word) == "paus";
    };
    const Words& said = (open().empty() ? pieces_[pieces_.size() - 2] : open()).open();
    const std::string verb = text(at);
    const bool deed = is_example(verb, {Lift, Put, Kick, Punch, Throw, Sit, Lie, Crouch, Bend, Look, Gesture}) ||
                      is_among(verb, "walk/run/jump") || fits(at, "see @") > 0 || fits(at, "shake hand/hands") > 0;
    return deed && is_telling(verb) && !is_inflected(verb) && !verb.ends_with("ing") &&
           std::ranges::any_of(said, leads) && text(at + 1) != "the" && !open().has("if/though/like") &&
           !is_example(said.back(), {Person}) && !open().has("proceed/proceeds/proceeded/proceeding") &&
           !is_among(stem_of(said.back()), "start/begin/tri/continu");
  }

  /// How many words lead to what a place is gone to for: "goes to the bed for sleeping", "to the sofa for a nap".
  [[nodiscard]] std::size_t use_length(std::size_t at) const {
    using enum Sense;
    const std::size_t length = fits(at, "for a/some?");
    if (length == 0 || at < 2 || fits(at - 2, "to @") == 0) return 0;
    const auto goes = [](const std::string& word) { return is_example(word, {Go, Run, Roam}); };
    const std::string deed = text(at + length);
    const bool named = deed.ends_with("ing") ? verb_at(at + length) : is_example(deed, {Sleep, Sit, Lie, Use});
    return named && std::ranges::any_of(open().open(), goes) ? length : 0;
  }

  /// "Walk over to kick the ball".
  [[nodiscard]] bool starts_purpose(std::size_t at) const {
    if (!furnished_ || texts_[at] != "to" || !verb_at(at + 1) || is_inflected(text(at + 1)) ||
        is_body_word(text(at + 1)))
      return false;
    const std::string last = stem_of(open().open().back());
    if (is_among(last,
                 "want/need/lik/tri/start/begin/go/hav/tim/him/her/you/them/about/abl/sur/decid/proce/proceed/continu/"
                 "forget/remember/ought/is/attempt/seem/appear/fre/possibl/manag/refus/pretend/not/fail/unabl") ||
        is_example(open().open().back(), {Sense::Person}) || open().has("use/uses/using") ||
        (open().size() == 1 && last == kMention) || open().has("help/helps/helped @"))
      return false;
    const Phrase rest = Phrase(texts_).subspan(at + 1, std::min<std::size_t>(4, texts_.size() - at - 1));
    return open().has(kMention) || std::ranges::count(rest, kMention) > 0 || is_example(rest[0], {Sense::Sit});
  }

  /// "Walks forward turns left" lacks a comma, and in "a man holding something waves" the second verb is the main one.
  [[nodiscard]] bool follows_predicate(std::size_t at) const {
    using enum Sense;
    const std::string& word = texts_[at];
    const Words& said = open().open();
    const auto is_light = [](const std::string& other) {
      return is_among(stem_of(other), "do/mak/tak/throw/perform/with");
    };
    const auto is_finite = [this](const std::string& other) {
      return (other.ends_with('s') || other.ends_with("ing")) && is_telling(other) && is_verb(other, vocabulary_);
    };
    return word.ends_with('s') && is_inflected(word) && !is_body_word(word) && verb_at(at) &&
           is_example(word, {Go, Run, Face, Hop, Stop, Crouch, Bend, Lift, Sit, Gesture, Kick, Throw}) &&
           is_among(said.back(), "forward/forwards/backwards/left/right/around/down/twice/them/something") &&
           std::ranges::any_of(said, is_finite) && std::ranges::none_of(said, is_light) &&
           (word != "steps" || said.back() != "down");
  }

  /// A verb with nothing before it to join it on: "kick the ball sit on the sofa".
  [[nodiscard]] bool starts_afresh(std::size_t at) const {
    const std::string& last = open().open().back();
    const bool verb_so_far =
        std::ranges::any_of(open().open(), [this](const std::string& word) { return is_verb(word, vocabulary_); });
    if (!words_[at].actors.empty() && verb_so_far && !is_among(last, "please/where")) return true;
    if (is_among(texts_[at], "he/she") && verb_so_far &&
        !is_among(last, "if/though/like/where/think/guess/as/sure/that/when/can/could/how/way"))
      return true;
    // "A man who stands with his arms at his sides takes a step".
    const bool relative =
        (open().has("who") ? verb_so_far : open().link == Link::With && pieces_[pieces_.size() - 2].has("who")) &&
        (is_body_word(last) || last.ends_with("ing") || is_among(last, "sides/still/together/apart"));
    const std::string verb = text(at + (is_adverb(texts_[at]) ? 1 : 0));
    if (relative && is_inflected(verb) && verb.ends_with('s') && !is_body_word(verb) && verb != "sides") return true;
    if (follows_predicate(at)) return true;
    const bool complete = last == kMention || is_among(last, "times/twice/seconds/metres/meters/degrees");
    return complete && verb_so_far && verb_at(at) && fits(at, "face down/up/first") == 0 &&
           !(is_among(texts_[at], "open/shut") && is_preposition(text(at + 1))) && fits(at + 1, "at a time") == 0 &&
           modifiers_in({&texts_[at], 1}).empty() && !open().has("give/gives/make/have/let/get") &&
           (is_determiner(text(at + 1)) || is_preposition(text(at + 1)) || text(at + 1) == kMention) &&
           !is_body_word(texts_[at]);
  }

  std::span<const Word> words_;
  Words texts_;
  bool furnished_;
  const Matcher& matcher_;
  const Vocabulary& vocabulary_;
  std::vector<Clause> pieces_;
  int sentence_ = 0;
};

}  // namespace

std::vector<Clause> pieces_of(std::span<const Word> words, bool furnished, const Matcher& matcher) {
  return Cutter(words, furnished, matcher).run();
}

}  // namespace understudy::grammar
