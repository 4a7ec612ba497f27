#include "core/language/force.h"

#include <algorithm>

#include "core/language/act_rules.h"
#include "core/language/mentions.h"
#include "core/language/senses.h"
#include "core/language/stems.h"

namespace understudy::grammar {
namespace {

class ForceReader {
 public:
  ForceReader(Clause& clause, const Matcher& matcher)
      : clause_(clause), matcher_(matcher), vocabulary_(matcher.vocabulary()) {}

  void read() {
    const auto remark = [this] { clause_.force = Clause::Force::Remarks; };
    const std::string& first = clause_[0];
    if (clause_.fits(0, "there/theres/here is/are/was/were/lies/sits/stands? @/a/an/some") > 0) return remark();
    if (first == kMention && clause_.size() > 1 && !clause_.has_subject) return read_passive();
    if (is_among(first, kCopulas) || (clause_.has_subject && is_preposition(first) && clause_.has(kMention))) {
      // "He is at the table" is a place to be, and "he is tired" a way to be.
      clause_.take_first(kCopulas, Role::Structure);
      if ((is_preposition(clause_[0]) && clause_.has(kMention)) ||
          (clause_.fits(1, "on/in/at/by/behind/beside/near @") > 0 && !clause_[0].ends_with("ed") &&
           clause_.word(2).mention->type != PropType::Person && clause_.link != Clause::Link::Reason))
        return clause_.insert(0, {"get"});
      if (clause_.has("still/motionless")) return clause_.insert(0, {"stand"});
      if (!clause_[0].ends_with("ed") || clause_.size() == 1 || !matcher_.knows(clause_.open()) ||
          is_state(clause_.open(), matcher_))
        describe_actor();
      return;
    }
    // "Gets worked up".
    if (clause_.size() == 3 && is_among(first, "get/gets/got") && is_among(clause_[2], "up/out/off") &&
        is_state({clause_[1], clause_[2]}, matcher_)) {
      clause_.claim(0, 1, Role::Structure);
      return describe_actor();
    }
    // "You're a soldier" and "he's tired" have lost their verbs with their apostrophes.
    const std::string& last = clause_[clause_.size() - 1];
    if (clause_.has_subject &&
        ((is_among(first, "a/an") && is_person(last, vocabulary_)) ||
         (clause_.size() == 1 + clause_.fits(0, "very/really/so/quite") && !is_verb(last, vocabulary_) &&
          !is_adverb(last) && !is_inflected(last) && is_manner({&last, 1}, matcher_))))
      return describe_actor();
    if (clause_.fits(0, "look/looks") > 0 && clause_.size() == 2 && clause_.link == Clause::Link::And &&
        (last.ends_with("ed") || last.ends_with('y')) && last != "away" && !is_adverb(last)) {
      clause_.claim(0, 1, Role::Structure);
      return describe_actor();
    }
    if (clause_.fits(0, "feel/feels/feeling/seem/seems/looking/grows/becomes") > 0 && clause_.size() > 1 &&
        !is_preposition(clause_[1]) && !is_determiner(clause_[1]) && !is_adverb(clause_[1]) &&
        !matcher_.knows(clause_.open()) && !is_among(clause_[1], "left/right/back/ahead/forward/straight/both/@")) {
      clause_.claim(0, 1, Role::Structure);
      return describe_actor();
    }
    const std::size_t verb = past_adverbs(clause_, 0);
    // "Turns to see Ben" is a look, and one who "has the cup" holds it.
    const Mention* object = clause_.size() == 2 ? clause_.word(1).mention.get() : nullptr;
    const bool looks =
        object != nullptr && (clause_.link == Clause::Link::Purpose
                                  ? first == "see"
                                  : clause_.link < Clause::Link::While && !clause_.actors.empty() &&
                                        object->type == PropType::Person && is_among(first, "sees/notices/spots"));
    if (looks ||
        (object != nullptr && first == "has" && object->definite && !object->absent() &&
         (object->type == PropType::Item || object->type == PropType::Box || object->type == PropType::Ball))) {
      const TextSpan span = clause_.word(0).span;
      clause_.claim(0, 1, Role::Action);
      return clause_.insert(0, {looks ? "watch" : "hold", span});
    }
    if (is_example(clause_[verb], {Sense::Mind}) && clause_.size() > verb + 1 && !matcher_.knows(clause_.spelled()) &&
        !clause_.has("seat/way"))
      return remark();
    if (clause_.has_subject && is_among(first, "has/had/have") &&
        !clause_.has("seat/sit/rest/lie/nap/look/drink/stretch/walk") &&
        !is_example(last, {Sense::Mutual, Sense::Use, Sense::Dance}) && !matcher_.knows(clause_.open()) &&
        !std::ranges::any_of(clause_.open(), is_body_word))
      return remark();
    // Something else is the subject: "the phone rings", "it is late".
    if (!clause_.has_subject && (is_determiner(first) || first == "it")) {
      const std::size_t copula = clause_.find(kCopulas);
      const bool of_body = std::ranges::any_of(clause_.open(), is_body_word);
      const bool stated = copula < clause_.size() && (!of_body || clause_.link == Clause::Link::Reason);
      const bool happens = is_example(clause_[1], {Sense::Thing}) && !verb_at(1) && !of_body &&
                           is_inflected(clause_[2]) && modifiers_in({&clause_[1], 1}).empty() && first != "some";
      if (stated || happens || first == "it") remark();
    }
  }

 private:
  [[nodiscard]] bool verb_at(std::size_t at) const {
    return is_verb(clause_[at], vocabulary_) || matcher_.is_name(clause_[at]);
  }

  void describe_actor() {
    if (clause_.empty()) return;
    const Words words = clause_.spelled();
    clause_.who.insert(clause_.who.end(), words.begin(), words.end());
    clause_.state = words;
    clause_.force = Clause::Force::Remarks;
  }

  /// "The box goes on the table", "the ball is kicked", "the bag needs a punch".
  void read_passive() {
    const Word subject = clause_.word(0);
    Clause rest = clause_;
    rest.claim(0, 1, Role::Prop);
    const bool wished = rest.take_first("should/must/needs/need/has/ought/will to?", Role::Structure) ||
                        clause_.link == Clause::Link::After || rest.fits(0, "goes/go/belongs/ends/gets/to") > 0;
    const bool copula =
        rest.take_first("is/are/was/be/been/gets/get/goes/go/belongs/ends/takes being/been/up?", Role::Structure);
    rest.take_first("to be", Role::Structure);
    const bool done = is_verb(rest[0], vocabulary_) && !is_preposition(rest[0]) &&
                      (wished ? !is_example(rest[0], {Sense::Go}) : copula && !rest[0].ends_with("ing"));
    if (done || (is_among(rest[0], "a/an") && (wished || copula))) {
      if (!done) rest.insert(0, {"give"});
      rest.insert(1, subject);
    } else if (wished && is_preposition(rest[0]) && (copula || rest[0] != "to")) {
      rest.insert(0, subject);
      rest.insert(0, {"put"});
    } else {
      if (copula || is_inflected(rest[0])) clause_.force = Clause::Force::Remarks;
      return;
    }
    clause_ = std::move(rest);
  }

  Clause& clause_;
  const Matcher& matcher_;
  const Vocabulary& vocabulary_;
};

}  // namespace

bool is_state(const Words& words, const Matcher& matcher) {
  using enum Sense;
  if (words.empty() || !words[0].ends_with("ed") || !is_inflected(words[0]) ||
      is_example(words[0], {Go, Run, Roam, Hop, Sit, Slump, Lie, Crouch, Bend, Face, Stop}))
    return false;
  const Asked asked = matcher.match(words);
  if (asked.sureness != Asked::Sureness::Known) return true;
  const Vocabulary& vocabulary = matcher.vocabulary();
  const auto has_participle = [&](int wording) {
    return has_word(plain_words(vocabulary.wordings()[wording].text), words[0]);
  };
  return !asked.taught && std::ranges::none_of(asked.actions, [&](int action) {
    return std::ranges::any_of(vocabulary.actions()[action].wordings, has_participle);
  });
}

void read_force(Clause& clause, const Matcher& matcher) { ForceReader(clause, matcher).read(); }

std::size_t past_adverbs(const Clause& clause, std::size_t at) {
  while (is_adverb(clause[at]) || is_among(clause[at], "then/now/just/also/first/still/very/again/please/to/soon"))
    ++at;
  return at;
}

}  // namespace understudy::grammar
