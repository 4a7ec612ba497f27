#include "core/language/opening.h"

#include <algorithm>
#include <iterator>

#include "core/language/force.h"
#include "core/language/mentions.h"
#include "core/language/senses.h"
#include "core/language/stems.h"

namespace understudy::grammar {
namespace {

constexpr std::string_view kAuxiliaries =
    "is/are/was/were/has/have/had/does/did/will/would/should/shall/must/can/could/may/might/doesnt/didnt/wont/cant/"
    "never/who/starts/begins/tries/appears/seems/wants/needs/continues/proceeds";

// Each leaves a command when it is taken from a clause's start.
constexpr std::string_view kRequests[] = {
    "please to",
    "please/kindly/now/then/ok/okay/alright/so/well/hey/hi/um/uh/oh/yeah/and/also/just/simply/maybe/perhaps/actually",
    "lol/lmao/rofl/haha/hahaha/hehe/btw",
    "suddenly/immediately/eventually/soon/later/promptly",
    "finally/lastly/afterwards/afterward/initially/firstly/secondly",
    "all of a sudden",
    "whatever you/he/she do/does",
    "whatever happens",
    "a/an short/quick/walk/run/idle? shot/clip/animation/scene/take/cycle/loop of/where",

    "at last/first",
    "to start/begin/finish/end with/off? ,",
    "why dont you/we",
    "why not",
    "how/what about",
    "would you mind",
    "can/could/would/will/shall you/we/u please?",
    "can/could/may i get/have/see",
    "do you think you could/can",
    "is it/@ possible to/for",
    "i/we think/guess/reckon/suppose",
    "i/we would/will? really? appreciate/like/love/prefer it/@",
    "it/@ would be great/nice/good/helpful/perfect",
    "i/we am/was/are/were? wonder/wondering/hoping",
    "for/in this/the/that next/first/last? shot/scene/take/clip/animation/one",
    "i/we would? want/need/like/love to see/have",
    "i/we would? want/need/like/love",
    "id/wed like/love to? see?",
    "we see/watch",
    "show/give me/us",
    "animate/generate/create/make a/an? short? animation/motion/clip of/where",
    "animate",
    "let/lets us?",
    "go ahead",
    "go on ,",
    "it/its/@? is? time to/for",
    "be/make sure to/you/he/she",
    "dont/never forget to",
    "do not forget to",
    "remember to",
    "feel free to",
    "without further? ado/delay/hesitation/warning"};

constexpr std::string_view kLeadsToVerb[] = {
    "will/would/should/shall/must/can/could/may/might/gonna/gotta/who",
    "is/are/was/am? going/about/supposed/meant to",
    "is/are/was to",
    "has/have/had/needs/need/ought/wants/want/decides/decided/manages to",
    "tries/try/tried/trying/attempts/attempt/attempting to",
    "starts/start/started/starting/begins/begin/began/proceeds/proceed/continues/continue/appears/seems/seem to",
    "appearing/seeming/proceeding/continuing/beginning to",
    "look/looks/looking to be",
    "start/starts/begin/begins/finish/finishes/finishing/end/ends/ending off/up? by",
    "end/ends up",
    "cant/cannot help/resist but?"};

constexpr std::string_view kNegatives =
    "dont/doesnt/didnt/wont/cant/cannot/isnt/arent/wasnt/hasnt/havent/hadnt/"
    "couldnt/shouldnt/mustnt/never/not/nor/neither";
constexpr std::string_view kDenials[] = {"do/does/did/is/are not",
                                         kNegatives,
                                         "no more/need? to?",
                                         "refuse/refuses/refrain/refrains to/from",
                                         "decide/decides/decided/choose/chooses/chose/try/tries/tried not to",
                                         "avoid/avoids/avoiding/ignore/ignores/ignoring/forget"};

constexpr std::string_view kClosings[] = {"please/thanks/thx/okay/ok/instead/now/too/next/first/afterwards/already",
                                          "lol/lmao/rofl/haha/hahaha/hehe/btw",
                                          "right now/away",
                                          "straight away",
                                          "thank you",
                                          "in that order",
                                          "in turn",
                                          "one by one",
                                          "one after the? other/another",
                                          "for me/us",
                                          "as well",
                                          "at once",
                                          "if you/he/she can/could/would/like/please/will",
                                          "if possible",
                                          "will/would/can/could you"};

template <std::size_t kCount>
bool take_any(Clause& clause, const std::string_view (&patterns)[kCount], Role role) {
  return std::ranges::any_of(patterns, [&](std::string_view pattern) { return clause.take_first(pattern, role); });
}

class OpeningReader {
 public:
  OpeningReader(Clause& clause, const Matcher& matcher)
      : clause_(clause), matcher_(matcher), vocabulary_(matcher.vocabulary()) {}

  void read() {
    for (bool more = true; more;) {
      more = false;
      // "Right now" comes before "now", and "turn right now" has been told from it by its verb.
      if (clause_.has("turn/turns/step/go/look/lean right now")) clause_.take_last("now", Role::Structure);
      for (auto pattern = std::rbegin(kClosings); pattern != std::rend(kClosings); ++pattern)
        more = more || clause_.take_last(*pattern, Role::Structure);
    }
    // Where the actor starts from is no action.
    const bool stance = clause_.has("who is/was? standing/stands");
    while (take_request() || take_causative() || take_subject() || take_auxiliary() || take_denial()) {
    }
    put_instrument_last();
    if (stance) clause_.force = Clause::Force::Remarks;
    if (clause_.force == Clause::Force::Asks) read_force(clause_, matcher_);
  }

 private:
  [[nodiscard]] bool verb_at(std::size_t at) const {
    return is_verb(clause_[at], vocabulary_) || matcher_.is_name(clause_[at]);
  }

  bool take_request() {
    if (clause_.fits(0, "next") > 0 && clause_[1] != "to") return clause_.take_first("next", Role::Structure);
    if (clause_[0] == "first" || clause_.fits(0, "before that/this") > 0) {
      if (!clause_.opens || std::ranges::count(clause_.joiner, "but", &Word::text) > 0)
        clause_.link = Clause::Link::First;
      return clause_.take_first("first/before of? all/that/this?", Role::Structure);
    }
    if (clause_.fits(0, "hi five/fives") > 0) return false;
    // "Lets out a sigh".
    if (clause_.fits(0, "let/lets/letting out a/an") > 0)
      return clause_.take_first("let/lets/letting out", Role::Structure);
    if (clause_.fits(0, "let/lets @ go/fall/drop/slip") + clause_.fits(0, "let/lets go of") > 0) return false;
    return take_any(clause_, kRequests, Role::Structure);
  }

  /// "Make him sit", "have the actor sit", and after "I want", "him to sit".
  bool take_causative() {
    const std::size_t cause = clause_.fits(0, "make/have/get/tell/ask/show/let");
    const std::size_t person = clause_.fits(cause, "him/her/them/you/it");
    const std::size_t verb = past_adverbs(clause_, cause + person);
    if (person > 0 && clause_[cause] != "her" && !(cause == 0 && clause_[0] == "it")) {
      if (cause == 0 || !is_determiner(clause_[verb]))
        return claim_who(0, cause + person + clause_.fits(cause + person, "to"));
    }
    if (person > 0 && (verb_at(verb) || is_among(clause_[verb], "not/never")) && !is_body_word(clause_[verb]) &&
        (cause > 0 || clause_[1] == "to"))
      return claim_who(0, cause + person + clause_.fits(cause + person, "to"));
    if (cause == 0 || !is_determiner(clause_[cause])) return false;
    Clause rest = clause_;
    rest.claim(0, cause, Role::Structure);
    if (OpeningReader(rest, matcher_).subject_length() == 0) return false;
    clause_ = std::move(rest);
    return true;
  }

  /// "Use the left hand to wave" is "wave with the left hand".
  void put_instrument_last() {
    const std::size_t to = clause_.find("to");
    if (clause_.fits(0, "use/uses/using/used") == 0 || to < 2 || !verb_at(to + 1)) return;
    clause_.add({"with"});
    for (std::size_t at = 1; at < to; ++at) clause_.add(clause_.word(at));
    clause_.claim(to, 1, Role::Structure);
    clause_.set_aside(1, to - 1);
    clause_.claim(0, 1, Role::Structure);
  }

  bool claim_who(std::size_t first, std::size_t count) {
    if (first < clause_.size() && !clause_.word(first).actors.empty()) clause_.actors = clause_.word(first).actors;
    clause_.claim(first, count, Role::Who);
    clause_.has_subject = true;
    return true;
  }

  /// How many words at the start say who acts.
  [[nodiscard]] std::size_t subject_length() const {
    constexpr std::size_t kLongestSubject = 8;
    const std::size_t first = clause_.fits(0, "a/an/the/this/that/our/my/some/one/two/three");
    for (std::size_t noun = first; noun < std::min(clause_.size(), kLongestSubject); ++noun) {
      const std::string& word = clause_[noun];
      if (word == kMention || is_preposition(word) || is_determiner(word) || is_body_word(word)) return 0;
      const std::size_t next = past_adverbs(clause_, noun + 1);
      const std::string& verb = clause_[next];
      const bool finite = is_among(verb, kAuxiliaries) || (is_inflected(verb) && verb_at(next));
      const bool sure = is_example(word, {Sense::Person});
      const bool named = noun == 0 && clause_.word(0).capital && !verb_at(0) && vocabulary_.uses(stem_of(word)) == 0 &&
                         !is_adverb(word);
      if (clause_.fits(noun, "stick figure/man/person") > 0) continue;
      if (first == 0 && noun == 0 && verb_at(0) && !finite && !word.ends_with("ed")) return 0;
      if (is_example(clause_[noun + 1], {Sense::Person}) && !verb_at(next)) continue;  // "The old man".
      if (finite && (sure || (named && is_telling(word)) || (!verb_at(noun) && is_person(word, vocabulary_))))
        return noun + 1;
      // "Wizard casts a spell".
      if (finite && noun == 0 && !is_inflected(word) && !word.ends_with("ing") && is_telling(word) &&
          !is_among(verb, kAuxiliaries) && (is_determiner(clause_[next + 1]) || clause_[next + 1] == kMention) &&
          is_person(word, vocabulary_))
        return 1;
      if (first > 0 && is_among(verb, kCopulas) && clause_[past_adverbs(clause_, next + 1)].ends_with("ing") &&
          !is_example(word, {Sense::Thing}))
        return noun + 1;
      // Whoever "the catcher" is, it is who squats.
      if (finite && first > 0 && !is_among(verb, kAuxiliaries) && !verb_at(noun) && modifiers_in({&word, 1}).empty() &&
          !is_example(word, {Sense::Thing}) && clause_[0] != "some" && is_telling(word))
        return noun + 1;
      if (sure && (first > 0 || !verb_at(noun))) {
        if (!is_preposition(verb))
          return first > 0 || verb_at(next) || is_inflected(verb) || (verb.empty() && noun == 0) ? noun + 1 : 0;
        if (first == 0 && noun > 0) return 0;  // "Scare someone off".
        // "A man with a limp walks".
        for (std::size_t at = next + 2; at < clause_.size(); ++at) {
          if (is_among(clause_[at], kAuxiliaries) ||
              (is_inflected(clause_[at]) && verb_at(at) && !is_determiner(clause_[at - 1])))
            return at;
        }
        return noun + 1;
      }
      if (first > 0 && !verb_at(noun) && (verb.ends_with("ing") || is_inflected(verb) || clause_[noun + 1] == "to") &&
          is_person(word, vocabulary_))
        return noun + 1;
      if (first == 0 && verb_at(noun) && !word.ends_with("ed")) return 0;
    }
    return 0;
  }

  bool take_subject() {
    std::size_t lead = 0;
    while (lead < clause_.size() && clause_.word(lead).actors.empty()) ++lead;
    if (lead < clause_.size() && clause_.actors.empty()) return claim_who(lead, 1);
    if (clause_.has_subject) return false;
    lead = past_adverbs(clause_, 0);
    if (clause_.fits(lead, "he/she/they/you/i/we/someone/somebody/hes/shes/youre/theyre") > 0)
      return claim_who(lead, 1);
    // The "it" of "when it gets dark" is no actor.
    if (clause_[0] == "it" && is_inflected(clause_[1]) && verb_at(1) && clause_.link < Clause::Link::While)
      return claim_who(0, 1);
    const std::size_t length = subject_length();
    if (length == 0) return false;
    clause_.who.insert(clause_.who.end(), clause_.open().begin(),
                       clause_.open().begin() + static_cast<std::ptrdiff_t>(length));
    claim_who(0, length + clause_.fits(length, "to"));
    return true;
  }

  /// How many words at a place only say that what follows begins. One who "bursts into the room" does come in.
  [[nodiscard]] std::size_t outbreak_length(std::size_t at) const {
    if (clause_.fits(at, kOutbreaks) == 0 || matcher_.knows(clause_.open())) return 0;
    if (clause_[at + 1] == "out" && clause_[at + 2].ends_with("ing")) return 2;
    const std::size_t lead = std::max(clause_.fits(at + 1, "out? into"), clause_.fits(at + 1, "out in"));
    const std::string& what = clause_[at + 1 + lead];
    const bool placed = what == kMention || (is_determiner(what) && !is_among(what, "a/an")) ||
                        clause_.has("room/house/building/view/sight");
    return lead == 0 || placed ? 0 : 1 + lead;
  }

  bool take_auxiliary() {
    // An adverb may come first: "slowly begins to walk".
    const std::size_t at = is_adverb(clause_[0]) ? 1 : 0;
    const auto take = [&](std::size_t length) {
      return length > 0 && at + length < clause_.size() && !clause_.claim(at, length, Role::Structure).empty();
    };
    if (std::ranges::any_of(kLeadsToVerb, [&](std::string_view pattern) {
          // "Going to bed" is no future.
          const std::size_t length = clause_.fits(at, pattern);
          const std::string& next = clause_[at + length];
          return (length < 2 || (next != kMention && !is_determiner(next))) && take(length);
        }))
      return true;
    if (!clause_.has(kMention) && !is_example(clause_[at + 2], {Sense::Impossible}) &&
        take(clause_.fits(at, "pretend/pretends/pretending to")))
      return true;
    if (take(outbreak_length(at))) return true;
    // "Goes to fetch it".
    if (const std::size_t length = clause_.fits(at, "go/goes/went/come/comes/came to");
        length > 0 &&
        is_example(clause_[at + length], {Sense::Lift, Sense::Carry, Sense::Give, Sense::Use, Sense::Other}) &&
        clause_.fits(at + length + 1, "up/down? @") > 0)
      return take(length);
    const std::string& next = clause_[past_adverbs(clause_, at + 1)];
    const bool participle = next.ends_with("ing") || is_among(next, "seated/sat/stood/crouched/bent/hunched");
    if (is_among(clause_[at], kCopulas) && participle) return take(1);
    if (const std::size_t length = clause_.fits(at, "is/are/has/have done/finished");
        length > 0 && clause_[at + length].ends_with("ing"))
      return take(length);
    const std::size_t agent = clause_.find("by @");
    const bool undergone = (agent < clause_.size() && clause_.word(agent + 1).mention->type == PropType::Person &&
                            is_verb(next, vocabulary_) && !is_preposition(next)) ||
                           (is_example(next, {Sense::Give}) && is_inflected(next) && clause_.has(kMention));
    if (undergone && (is_among(clause_[at], kCopulas) || is_among(clause_[at], "gets/get/got")))
      return clause_.passive = take(1);
    if (clause_.has_subject && clause_.fits(at, "that is/was") + clause_.fits(at, "whos/thats") > 0) return take(1);
    if (clause_.fits(at, "start/starts/started/begin/begins/began/continue/continues/resume/resumes") +
                clause_.fits(at, "finish/finishes/finished") >
            0 &&
        participle)
      return take(1);
    if (clause_.fits(at, "has/have/had/having/ve") > 0 &&
        (next == "been" || (is_inflected(next) && !next.ends_with('s') && is_verb(next, vocabulary_))))
      return take(1);
    if (const std::size_t length =
            clause_.fits(at, "start/starts/begin/begins/finish/finishes/end/ends/finishing/ending off/up? with/in"))
      return take(length);
    // "Do the walking".
    if (clause_.fits(at, "do/does the/some") > 0 && clause_[at + 2].ends_with("ing") &&
        is_example(clause_[at + 2], {Sense::Go, Sense::Run}))
      return take(2);
    // "Go kick it".
    const bool fronted = clause_.fits(at, "go/come") > 0 && verb_at(at + 1) && !is_preposition(clause_[at + 1]) &&
                         !is_among(clause_[at + 1], "back/left/right/low/straight/home") &&
                         modifiers_in({&clause_[at + 1], 1}).empty();
    return fronted && take(1);
  }

  bool take_denial() {
    if (clause_.fits(0, "dont/never/not stop") > 0 || clause_.fits(0, "do not stop") > 0) {
      if (!clause_[clause_.find("stop") + 1].ends_with("ing")) return deny();
      clause_.claim(0, clause_.find("stop") + 1, Role::Structure);
      clause_.insert(0, {"keep"});
      return false;
    }
    if (clause_.fits(0, "leave/leaves/leaving/let @ alone/be/untouched/where/open/shut/closed") > 0 ||
        clause_.fits(0, "stay/stays/keep/keeps/steer away/off/clear") > 0)
      return deny();
    if (matcher_.vocabulary().exactly(clause_.open()) && clause_.size() > 1 &&
        !is_among(clause_[0], "do/dont/not/never"))
      return false;
    if (clause_.has("no/nothing/neither") && clause_.size() > 1 && clause_.has("but/except")) return false;
    if (take_any(clause_, kDenials, Role::Denied)) {
      clause_.force = Clause::Force::Denies;
      return true;
    }
    return false;
  }

  bool deny() {
    clause_.force = Clause::Force::Denies;
    return false;
  }

  Clause& clause_;
  const Matcher& matcher_;
  const Vocabulary& vocabulary_;
};

}  // namespace

void read_opening(Clause& clause, const Matcher& matcher) { OpeningReader(clause, matcher).read(); }

std::size_t verb_place(const Clause& clause, const Vocabulary& vocabulary) {
  Clause bare = clause;
  (void)bare.take_by(take_timing, Role::Amount);
  (void)bare.take_by(take_amount, Role::Amount);
  const std::vector<Modifier> modifiers = modifiers_in(bare.open());
  for (std::size_t at = 0; at < bare.size(); ++at) {
    const std::string& word = bare[at];
    const auto covers = [at](const Modifier& modifier) { return modifier.first <= at && at < modifier.end; };
    const bool verbal = at == 0 && is_among(stem_of(word), "back/lower") && bare.size() > 1 &&
                        !is_among(word, "backward/backwards") && !is_among(bare[1], "to/again/and");
    if (!verbal &&
        (std::ranges::any_of(modifiers, covers) || is_adverb(word) || is_determiner(word) ||
         is_among(word, "very/really/and/then/left/right/keep/keeps/again/straight/one/more/all/way/there/here/forth")))
      continue;
    if (word == kMention || (is_preposition(word) &&
                             !(is_verb(word, vocabulary) && is_determiner(bare[at + 1]) && at == 0 && word == "round")))
      break;
    for (std::size_t place = 0; place < clause.size(); ++place) {
      if (clause.word(place).span == bare.word(at).span && clause[place] == word) return place;
    }
  }
  return clause.size();
}

}  // namespace understudy::grammar
