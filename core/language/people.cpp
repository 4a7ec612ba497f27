#include "core/language/people.h"

#include <algorithm>
#include <map>

#include "core/language/mentions.h"
#include "core/language/opening.h"
#include "core/language/senses.h"
#include "core/language/stems.h"

namespace understudy::grammar {
namespace {

using Actors = std::vector<int>;

constexpr std::string_view kBeforeSubject =
    "and/then/while/whilst/meanwhile/when/once/after/before/until/as/but/so/if/because/now/finally/suddenly/next/first/"
    "whenever/only/just/even/also/later/afterwards/time/simultaneously/please/can/could/should/moment";
constexpr std::string_view kCausatives = "have/make/let/get/tell/ask/want/need/like/show/see";

/// Above 0 for a word that the text model takes for a woman or her name, below for a man's, and 0 if it cannot tell.
int gender_of(const std::string& word, const Vocabulary& vocabulary) {
  constexpr float kClearLean = 0.03F;
  constexpr std::pair<const char*, const char*> kPairs[] = {{"she", "he"},    {"woman", "man"},   {"mary", "john"},
                                                            {"sarah", "tom"}, {"emily", "david"}, {"laura", "peter"}};
  if (is_among(word, "she/her/shes")) return 1;
  if (is_among(word, "he/him/his/hes")) return -1;
  float lean = 0;
  for (const auto& [hers, his] : kPairs) lean += kinship(word, hers, vocabulary) - kinship(word, his, vocabulary);
  lean /= std::size(kPairs);
  return lean > kClearLean ? 1 : lean < -kClearLean ? -1 : 0;
}

class PeopleFinder {
 public:
  PeopleFinder(std::span<const Word> words, std::span<const PlacedProp> props, int self, const Vocabulary& vocabulary)
      : words_(words), vocabulary_(vocabulary), self_(self), subject_{self} {
    for (const Word& word : words) texts_.push_back(word.text);
    for (int index = 0; index < std::ssize(props); ++index) {
      if (props[index].prop.type != PropType::Person) continue;
      const Words name = name_words(props[index].prop.name);
      cast_.insert(index == self ? cast_.begin() : cast_.end(), index);
      names_[index] = spaced_out(name);
      genders_[index] = name.empty() ? 0 : gender_of(name.front(), vocabulary);
    }
  }

  std::vector<Word> run() {
    for (std::size_t at = 0; at < words_.size();) {
      std::size_t length = take_subject(at);
      if (length == 0) length = take_other(at);
      if (length == 0) out_.push_back(words_[at]);
      at += std::max<std::size_t>(length, 1);
    }
    return std::move(out_);
  }

 private:
  /// Some words, and whom they mean.
  struct People {
    std::size_t length = 0;
    Actors actors{};
  };

  [[nodiscard]] std::string text(std::size_t at) const { return at < texts_.size() ? texts_[at] : std::string(); }
  [[nodiscard]] std::size_t fits(std::size_t at, std::string_view pattern) const {
    return fitting(texts_, at, pattern);
  }
  [[nodiscard]] bool ends_at(std::size_t at) const { return at >= words_.size() || words_[at].mark; }
  [[nodiscard]] TextSpan span_of(std::size_t at, std::size_t length) const {
    return spanning(words_[at].span, words_[at + length - 1].span);
  }

  [[nodiscard]] Actors all_but(const Actors& some) const {
    Actors rest = cast_;
    std::erase_if(rest, [&some](int actor) { return std::ranges::count(some, actor) > 0; });
    return rest;
  }

  /// Who a word such as "she" means: the likeliest of `among` whose name does not speak against it.
  [[nodiscard]] Actors of_gender(const std::string& word, const Actors& among) const {
    const int gender = gender_of(word, vocabulary_);
    // A name that says nothing gives way to one that fits and has been spoken of.
    for (const int actor : among) {
      if (gender * genders_.at(actor) > 0 && std::ranges::count(spoken_, actor) > 0) return {actor};
    }
    for (const int actor : among) {
      if (gender * genders_.at(actor) >= 0) return {actor};
    }
    return among.empty() ? Actors() : Actors{among.front()};
  }

  /// The cast, the latest spoken of first.
  [[nodiscard]] Actors by_recency(const Actors& first, const Actors& except) const {
    Actors order = first;
    order.insert(order.end(), spoken_.rbegin(), spoken_.rend());
    order.insert(order.end(), cast_.begin(), cast_.end());
    std::erase_if(order, [&except](int actor) { return actor == kStranger || std::ranges::count(except, actor) > 0; });
    return order;
  }

  [[nodiscard]] Actors group() const {
    if (group_.size() > 1) return group_;
    Actors named = cast_;
    std::erase_if(named, [this](int actor) { return std::ranges::count(spoken_, actor) == 0; });
    return named.size() > 1 ? named : cast_;
  }

  [[nodiscard]] People name_at(std::size_t at) const {
    const std::size_t the = fits(at, "the");
    const std::string word = text(at + the);
    const auto found = std::ranges::find(names_, word, &std::pair<const int, std::string>::second);
    if (word.empty() || found == names_.end()) return {};
    // Bob may bob, and Will will.
    const bool common = is_verb(word, vocabulary_) || !is_telling(word) || is_preposition(word);
    const bool after_subject = !out_.empty() && !out_.back().actors.empty();
    if (common && !words_[at + the].capital && (after_subject || (the == 0 && !is_inflected(text(at + 1)) && at == 0)))
      return {};
    return {the + 1, {found->first}};
  }

  /// "Anna", "Anna and Ben", "Anna, Ben and Cleo".
  [[nodiscard]] People names_at(std::size_t at, bool subject) const {
    People all = name_at(at);
    if (subject && all.length == 0 && fits(at, "he/she/you and") > 0 && name_at(at + 2).length > 0)
      all = {1,
             texts_[at] == "you" ? Actors{self_} : of_gender(texts_[at], by_recency(subject_, name_at(at + 2).actors))};
    for (People listed = all; all.length > 0;) {
      const std::size_t joiner = fits(at + listed.length, ",? and?");
      const People next = name_at(at + listed.length + joiner);
      if (joiner == 0 || next.length == 0) break;
      const bool last = texts_[at + listed.length + joiner - 1] == "and";
      listed.length += joiner + next.length;
      if (!subject && predicate_at(at + listed.length)) break;
      if (std::ranges::count(listed.actors, next.actors.front()) == 0) listed.actors.push_back(next.actors.front());
      if (last) all = listed;
    }
    return all;
  }

  /// "Everyone", "the others", "both of them".
  [[nodiscard]] People crowd_at(std::size_t at, bool subject) const {
    if (cast_.size() < 2) return {};
    if (const std::size_t length = std::max({fits(at, "everyone/everybody else"), fits(at, "the others"),
                                             fits(at, "the rest of them"), fits(at, "the other actor/actors/person")}))
      return {length, all_but(subject_)};
    if (const std::size_t length = std::max({fits(at, "everyone/everybody"), fits(at, "the whole? cast/group"),
                                             fits(at, "all the? actors/characters"), fits(at, "all of you")})) {
      const std::size_t but = std::max(fits(at + length, "except/but for?"), fits(at + length, "apart from"));
      const People left_out = but > 0 ? name_at(at + length + but) : People();
      if (left_out.length > 0) return {length + but + left_out.length, all_but(left_out.actors)};
      return {length, subject ? cast_ : all_but(subject_)};
    }
    if (!subject) return {};
    if (const std::size_t length =
            std::max({fits(at, "they/you/we/them all"), fits(at, "all two/three/four/five? of them/us"),
                      fits(at, "all three/four/five/six/seven/eight")}))
      return {length, cast_};
    const std::size_t length = std::max(
        {fits(at, "they/theyre/we/them both/each?"), fits(at, "you both/two"), fits(at, "both/each of them/you/us"),
         fits(at, "the two/three/four of them/you/us"), fits(at, "both actors/characters/people/men/women?"),
         fits(at, "the two/pair/couple/actors actors/characters/people/men/women/friends?"), fits(at, "each")});
    return {length, group()};
  }

  /// Whether what follows a subject begins here.
  [[nodiscard]] bool predicate_at(std::size_t at, bool plural = false) const {
    while (is_adverb(text(at)) || is_among(text(at), "then/now/also/just/both/all/each/first/still/too/meanwhile"))
      ++at;
    const std::string word = text(at);
    if (ends_at(at) || is_body_word(word) || is_determiner(word)) return word == "hands" || word == "head";
    return is_among(word, "is/are/was/were/has/have/will/should/must/can/doesnt/dont/isnt/arent/wont/cant") ||
           (plural ? is_verb(word, vocabulary_) || is_among(word, kOutbreaks)
                   : is_inflected(word) && !is_preposition(word));
  }

  [[nodiscard]] bool may_open(std::size_t at) const {
    return at == 0 || words_[at - 1].mark || is_among(texts_[at - 1], kBeforeSubject) || is_adverb(texts_[at - 1]) ||
           texts_[at - 1] == "together";
  }

  /// "Have Ben sit", "I want Ben to sit".
  [[nodiscard]] bool is_caused(std::size_t at) const {
    return at > 0 && is_among(texts_[at - 1], kCausatives) &&
           (may_open(at - 1) || is_among(texts_[at - 2], "i/id/we/you/would/to/lets"));
  }

  void add_subject(Actors actors, const TextSpan& span) {
    Word& word = out_.emplace_back(Word{actors.size() > 1 ? "they" : "he", span});
    word.actors = subject_ = std::move(actors);
    if (subject_.size() > 1) group_ = subject_;
    if (subject_.front() != kStranger) spoken_.insert(spoken_.end(), subject_.begin(), subject_.end());
  }

  [[nodiscard]] People pronoun_subject_at(std::size_t at) const {
    if (is_among(texts_[at], "he/she/hes/shes") && cast_.size() > 1) {
      // The last subject, unless its name speaks against it.
      return {1, of_gender(texts_[at], by_recency(subject_.size() == 1 ? subject_ : Actors(), {}))};
    }
    if (texts_[at] == "who" && cast_.size() > 1 && name_at(at - 1 - (text(at - 1) == "," ? 1 : 0)).length > 0 &&
        !spoken_.empty())
      return {1, {spoken_.back()}};
    if (fits(at, "the man/woman/guy/girl/boy/lady") > 0 && may_open(at) && cast_.size() > 1)
      return {2, of_gender(texts_[at + 1], by_recency({}, {}))};
    if (fits(at, "one/either of them/you") > 0 && may_open(at) && cast_.size() > 1 && predicate_at(at + 3, true))
      return {3, {group().front()}};
    if (fits(at, "the other one?") > 0 && may_open(at) && cast_.size() > 1 &&
        predicate_at(at + fits(at, "the other one?")))
      return {fits(at, "the other one?"), {by_recency({}, subject_.size() == 1 ? subject_ : Actors{self_}).front()}};
    const std::string& word = texts_[at];
    const bool stranger =
        cast_.size() > 1 && words_[at].capital && may_open(at) && is_telling(word) && !is_verb(word, vocabulary_) &&
        !is_adverb(word) && !is_inflected(word) && !word.ends_with("ing") && !is_among(word, kBeforeSubject) &&
        vocabulary_.uses(stem_of(word)) == 0 && predicate_at(at + 1) && is_verb(text(at + 1), vocabulary_);
    return stranger ? People{1, {kStranger}} : People();
  }

  std::size_t take_subject(std::size_t at) {
    const bool caused = is_caused(at);
    // "An angry Ben".
    if (may_open(at) && fits(at, "a/an") > 0 && name_at(at + 2).length == 1 && predicate_at(at + 3)) {
      out_.push_back(words_[at + 1]);
      out_.push_back({",", {}, true});
      add_subject(name_at(at + 2).actors, words_[at + 2].span);
      return 3;
    }
    if (const std::size_t length =
            std::max({fits(at, "neither/none of them/you"), fits(at, "nobody"), fits(at, "no one")});
        length > 0 && cast_.size() > 1 && may_open(at)) {
      add_subject(texts_[at] == "neither" ? group() : cast_, span_of(at, length));
      out_.push_back({"not"});
      return length;
    }
    const std::size_t both = fits(at, "both");
    People people = names_at(at + both, true);
    const bool named = people.length > 0;
    people.length += named ? both : 0;
    if (!named) people = crowd_at(at, true);
    // "With Ben following" is "while Ben is following".
    if (const std::string verb = text(at + people.length); named && text(at - 1) == "with" && verb.ends_with("ing") &&
                                                           is_verb(verb, vocabulary_) && !out_.empty() &&
                                                           (may_open(at - 1) || !is_verb(text(at - 2), vocabulary_))) {
      out_.back().text = "while";
      add_subject(std::move(people.actors), span_of(at, people.length));
      return people.length;
    }
    // "Send Ben to the door" and "I want him on the sofa" are said to nobody in the cast.
    if (named && at > 0 && is_preposition(text(at + people.length)) && spoken_.empty() &&
        !is_verb(text(at + people.length + 1), vocabulary_) &&
        ((may_open(at - 1) && is_among(texts_[at - 1], "move/put/send/place/position")) ||
         (at == 2 && out_.size() == 2 && fits(0, "i/we want/need") > 0))) {
      for (Word& word : std::span(out_).last(is_among(texts_[at - 1], "want/need") ? 2 : 1)) word.text = "please";
      add_subject(std::move(people.actors), span_of(at, people.length));
      out_.push_back({"get"});
      return people.length;
    }
    const bool personal = is_among(texts_[at], "they/theyre/we");
    // Nothing but a subject comes before "sits".
    const bool finite = named && predicate_at(at + people.length) && is_verb(text(at + people.length), vocabulary_) &&
                        !is_preposition(text(at - 1)) && !is_verb(text(at - 1), vocabulary_);
    if (people.length > 0 && (may_open(at) || caused || personal || finite || is_among(text(at - 1), "does/do/will")) &&
        !people.actors.empty()) {
      const std::size_t end = at + people.length;
      const std::size_t tail = people.actors.size() > 1 ? fits(end, "both/all/each") : 0;
      const bool sentence = at == 0 || is_among(texts_[at - 1], "./!/?/;");
      const bool called = (sentence || is_among(text(at - 1), "then/meanwhile")) && is_among(text(end), ",/:/(");
      // "Anna goes to the table, and Ben to the sofa".
      const bool gapped = named && at > 1 && is_among(texts_[at - 1], "and/,") && is_preposition(text(end)) &&
                          std::ranges::count(subject_, people.actors.front()) == 0 && name_at(at - 2).length == 0 &&
                          !spoken_.empty() && is_determiner(text(end + 1));
      // "Anna turn left, Ben turn right".
      const bool parallel = named && is_among(text(at - 1), ",/and") && !is_preposition(text(end)) &&
                            text(end) != "back" &&
                            std::ranges::any_of(out_, [](const Word& word) { return !word.actors.empty(); });
      const bool bare = (sentence || caused || parallel || is_among(text(at - 1), "then/can/could/should/while")) &&
                        !ends_at(end) &&
                        (is_verb(text(end), vocabulary_) || is_among(text(end), "to/not/please") ||
                         (at == 1 && is_among(texts_[0], "can/could/should") && is_telling(text(end))) ||
                         (caused && !is_determiner(text(end)) && !is_preposition(text(end)))) &&
                        !is_possessive(end - 1);
      // "Only then does Anna wave".
      const bool inverted = named && is_among(text(at - 1), "does/do/will") && is_verb(text(end), vocabulary_);
      if (inverted) out_.back() = {",", {}, true};
      // "..., Ben closing the door".
      const bool attendant =
          named && is_among(text(at - 1), ",/and") && text(end).ends_with("ing") && is_verb(text(end), vocabulary_);
      const bool owns = named && is_possessive(end - 1) && !text(end).ends_with("ing");
      if (personal ||
          (!owns && (called || gapped || bare || attendant || inverted || (named && sentence && !ends_at(end)) ||
                     predicate_at(end, people.actors.size() > 1)))) {
        if (caused) out_.back().text = "please";
        // "I would like" is all a request.
        for (std::size_t back = out_.size(); caused && back > 1 && is_among(out_[back - 2].text, "i/id/we/would");
             --back)
          out_[back - 2].text = "please";
        const std::size_t to = caused ? fits(end + tail, "to") : 0;
        add_subject(std::move(people.actors), span_of(at, people.length + tail + to));
        return people.length + tail + to;
      }
      // "Sit down, Ben".
      if (at > 0 && texts_[at - 1] == "," && ends_at(end) && text(end) != "," && take_called(people, at))
        return people.length;
    }
    people = named ? People() : pronoun_subject_at(at);
    // "Waves at Ben, who is sitting": he is at it already.
    if (people.length > 0 && fits(at, "who is") > 0 && text(at + 2).ends_with("ing") && people.actors != subject_ &&
        out_.size() > 1 && out_[out_.size() - (out_.back().mark ? 2 : 1)].mention)
      out_.push_back({is_example(text(at + 2), {Sense::Sit, Sense::Lie, Sense::Stand}) ? "beforehand" : "while"});
    if (people.length > 0) add_subject(std::move(people.actors), span_of(at, people.length));
    return people.length;
  }

  bool take_called(const People& people, std::size_t at) {
    const auto stop = std::find_if(out_.rbegin(), out_.rend(), [](const Word& word) {
      return is_among(word.text, "./!/?/;") || !word.actors.empty() || word.mention;
    });
    if (stop != out_.rend() && !stop->mark) return false;
    const auto first = stop.base() - out_.begin();
    add_subject(people.actors, span_of(at, people.length));
    std::rotate(out_.begin() + first, out_.end() - 1, out_.end());
    return true;
  }

  /// "Ben's" has lost its ending, but not the room for it.
  [[nodiscard]] bool is_possessive(std::size_t at) const {
    const bool ascii = std::ranges::all_of(texts_[at], [](char c) { return c >= ' ' && c <= 'z'; });
    const std::size_t typed = words_[at].span.end - words_[at].span.begin;
    return ascii && (typed == texts_[at].size() + 2 || typed == texts_[at].size() + 4);
  }

  [[nodiscard]] People pronoun_object_at(std::size_t at) const {
    const std::string& word = texts_[at];
    const std::string before = text(at - 1);
    const std::string next = text(at + 1);
    if (cast_.size() < 2 || is_caused(at)) return {};
    if (word == "them") {
      const bool social = is_among(before, "with/between/behind/past/beside") ||
                          is_among(stem_of(before), "join/follow/greet/fac/watch") ||
                          (is_among(before, "to/at/toward/towards") && !by_recency({}, subject_).empty() &&
                           std::ranges::any_of(spoken_, [this](int actor) { return actor != subject_.front(); }));
      Actors others = group();
      std::erase_if(others, [this](int actor) { return std::ranges::count(subject_, actor) > 0; });
      return social && !others.empty() ? People{1 + fits(at + 1, "both/all"), others} : People();
    }
    // Ben who "taps her shoulder" does not tap his own.
    if (is_among(word, "his/her") && is_body_word(next) && subject_.size() == 1 && subject_.front() != kStranger &&
        (!is_among(before, "to/onto/on/by") || (at > 2 && fits(at - 3, "a/one hand on") > 0)) &&
        gender_of(word, vocabulary_) * genders_.at(subject_.front()) < 0)
      return {1, of_gender(word, by_recency({}, subject_))};
    // And "to her side" is to her.
    if (before == "to" && fits(at, "his/her side") > 0 && subject_.size() == 1 && subject_.front() != kStranger &&
        gender_of(word, vocabulary_) * genders_.at(subject_.front()) < 0)
      return {2, of_gender(word, by_recency({}, subject_))};
    const bool owner = word == "her" && !ends_at(at + 1) && is_telling(next) && !is_preposition(next) &&
                       !is_adverb(next) &&
                       !is_among(next, "back/again/hard/twice/while/until/before/after/when/goodbye/hello");
    const bool described = fits(at, "the man/woman/guy/girl/boy/lady") > 0;
    if (!described && (!is_among(word, "him/her") || owner || (next == "back" && stem_of(before) == "turn"))) return {};
    const std::string& noun = described ? next : word;
    Actors actors = of_gender(noun, by_recency({}, subject_));
    // "She shuts the door behind her".
    const bool own =
        is_among(before, "behind/around/of/before/with") && subject_.size() == 1 &&
        (actors.empty() || std::ranges::count(spoken_, actors.front()) == 0 ||
         gender_of(noun, vocabulary_) * genders_.at(actors.front()) < 0) &&
        (subject_.front() == kStranger || gender_of(noun, vocabulary_) * genders_.at(subject_.front()) >= 0);
    return own || actors.empty() ? People() : People{described ? 2U : 1U, std::move(actors)};
  }

  std::size_t take_other(std::size_t at) {
    People people = names_at(at, false);
    if (people.length == 0) people = crowd_at(at, false);
    if (const std::size_t length = fits(at, "each/one other/another"); length > 0 && cast_.size() > 1)
      people = {length, subject_.size() > 1 ? subject_ : group()};
    const bool mutual = people.length > 0 && is_among(texts_[at], "each/one");
    if (people.length == 0) people = pronoun_object_at(at);
    if (people.length == 0 || people.actors.empty()) return 0;
    const std::size_t end = at + people.length;
    Mention mention;
    mention.words.assign(words_.begin() + static_cast<std::ptrdiff_t>(at),
                         words_.begin() + static_cast<std::ptrdiff_t>(end));
    mention.props = people.actors;
    mention.type = PropType::Person;
    mention.pick = mutual ? Mention::Pick::Next : people.actors.size() > 1 ? Mention::Pick::All : Mention::Pick::Named;
    mention.owns = (is_possessive(end - 1) && !ends_at(end)) ||
                   (is_among(texts_[at], "his/her") && is_body_word(text(end)) && text(end) != "head");
    spoken_.insert(spoken_.end(), people.actors.begin(), people.actors.end());
    if (subject_.size() == 1 && subject_.front() != kStranger && people.actors != subject_) {
      group_ = subject_;
      std::ranges::copy_if(people.actors, std::back_inserter(group_),
                           [this](int actor) { return actor != subject_.front(); });
    }
    out_.push_back({std::string(kMention), span_of(at, people.length), false, false,
                    std::make_shared<const Mention>(std::move(mention))});
    return people.length;
  }

  std::span<const Word> words_;
  Words texts_;
  const Vocabulary& vocabulary_;
  int self_;
  Actors cast_;  ///< The one who is spoken to first.
  std::map<int, std::string> names_;
  std::map<int, int> genders_;
  Actors subject_;
  Actors group_;  ///< Who "they" are.
  Actors spoken_;
  std::vector<Word> out_;
};

}  // namespace

std::vector<Word> with_people(std::span<const Word> words, std::span<const PlacedProp> props, int self,
                              const Vocabulary& vocabulary) {
  return PeopleFinder(words, props, self, vocabulary).run();
}

void lend_subjects(std::vector<Clause>& clauses) {
  using Link = Clause::Link;
  Actors main;
  // "Turn to each other and nod" is said to all of them.
  const bool unsaid = std::ranges::all_of(clauses, [](const Clause& clause) { return clause.actors.empty(); });
  for (const Clause& clause : clauses) {
    for (std::size_t at = clause.find(kMention); unsaid && at < clause.size(); at = clause.find(kMention, at + 1)) {
      if (clause.word(at).mention->pick == Mention::Pick::Next) main = clause.word(at).mention->props;
    }
  }
  for (std::size_t at = 0; at < clauses.size(); ++at) {
    Clause& clause = clauses[at];
    const bool dependent = clause.link >= Link::While && !clause.is_meanwhile();
    if (!clause.actors.empty()) {
      if (!dependent || main.empty()) main = clause.actors;
      continue;
    }
    // "After sitting down, Ben waves", "Furious, Anna leaves".
    const bool fronted = clause.opens && (dependent || clause.force == Clause::Force::Remarks ||
                                          clause[is_adverb(clause[0]) ? 1 : 0].ends_with("ing") ||
                                          (clause[0].ends_with("ed") && !clause.has_subject));
    for (std::size_t next = at + 1; fronted && clause.actors.empty() && next < clauses.size() && !clauses[next].opens;
         ++next)
      clause.actors = clauses[next].actors;
    // "Anna claps as Ben turns, bows and leaves".
    const bool listed = at > 1 && clause.link == Link::Comma && is_inflected(clause[0]) && !clauses[at - 2].empty() &&
                        !clauses[at - 1].opens && clauses[at - 1].force == Clause::Force::Asks &&
                        (clauses[at - 1].link == Link::While || clauses[at - 1].link == Link::Comma) &&
                        clauses[at - 1].actors != main && clause.joiner.size() == 1 && !clauses[at - 1].actors.empty();
    const bool goes_on = at > 0 && !clause.opens && (listed || clause.joiner.empty() || !clause.joiner.front().mark);
    if (clause.actors.empty()) clause.actors = goes_on ? clauses[at - 1].actors : main;
  }
}

}  // namespace understudy::grammar
