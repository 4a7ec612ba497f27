#include "core/language/ellipsis.h"

#include <algorithm>
#include <utility>

#include "core/language/amount.h"
#include "core/language/mentions.h"
#include "core/language/opening.h"
#include "core/language/senses.h"
#include "core/language/stems.h"

namespace understudy::grammar {
namespace {

constexpr std::string_view kPredicateEnds = "and/then/but/while/whilst/meanwhile/until/before/when/because/so";

bool means_people(const Word& word) { return word.mention && word.mention->type == PropType::Person; }

Word subject_word(std::vector<int> actors, const TextSpan& span) {
  Word word{actors.size() > 1 ? "they" : "he", span};
  word.actors = std::move(actors);
  return word;
}

class GapFiller {
 public:
  GapFiller(std::span<const Word> words, const Vocabulary& vocabulary) : words_(words), vocabulary_(vocabulary) {
    for (const Word& word : words) texts_.push_back(word.text);
  }

  std::vector<Word> run() {
    for (std::size_t at = 0; at < words_.size();) {
      std::size_t length = take_gapped(at);
      if (length == 0) length = take_in_turns(at);
      if (length == 0) length = take_embedded(at);
      if (length == 0) length = take_follower(at);
      if (length == 0) length = take_lag(at);
      if (length == 0) length = take_compared(at);
      if (length == 0 && !words_[at].actors.empty()) {
        doers_ = words_[at].actors;
        subject_place_ = out_.size();
        const std::size_t first = at + 1 + fits(at + 1, ",/:");
        model_ = stretch(first, end_from(first));
      }
      if (length == 0) out_.push_back(words_[at]);
      if (!words_[at].actors.empty() && at > 0 && words_[at - 1].mark)
        std::ranges::move(std::exchange(lag_, {}), std::back_inserter(out_));
      at += std::max<std::size_t>(length, 1);
    }
    return std::move(out_);
  }

 private:
  [[nodiscard]] std::size_t fits(std::size_t at, std::string_view pattern) const {
    return at < texts_.size() ? fitting(texts_, at, pattern) : 0;
  }

  [[nodiscard]] std::string text(std::size_t at) const { return at < texts_.size() ? texts_[at] : std::string(); }

  /// Where the predicate that begins at a place ends.
  [[nodiscard]] std::size_t end_from(std::size_t at) const {
    while (at < words_.size() && !words_[at].mark && words_[at].actors.empty() && !is_among(texts_[at], kPredicateEnds))
      ++at;
    return at;
  }

  [[nodiscard]] Clause stretch(std::size_t first, std::size_t end) const {
    Clause clause;
    for (std::size_t at = first; at < end; ++at) clause.add(words_[at]);
    return clause;
  }

  /// Whether a name with no verb is one more object of the model's, as in "looks at the door, then Ben".
  [[nodiscard]] bool is_further_object(const Clause& remnant, bool also) const {
    using enum Sense;
    const std::size_t first = model_.find(kMention);
    if (first == model_.size() || is_preposition(remnant[0])) return false;
    if (means_people(model_.word(first))) return true;
    return remnant.empty() && !also &&
           (model_.has("to/at/toward/towards @") ||
            is_example(model_[verb_place(model_, vocabulary_)], {Look, Face, Kick, Punch, Strike, Push, Touch}));
  }

  /// The model, with the remnant in place of the part that is like it.
  [[nodiscard]] std::vector<Word> completed(const Clause& remnant, const TextSpan& span) const {
    Clause model = model_;
    Words words = remnant.open();
    if (take_amount(words) != Amount()) (void)model.take_by(take_amount, Role::Amount);
    constexpr std::string_view kWays = "left/right/forward/forwards/backward/backwards/back/sideways";
    if (remnant.has(kWays)) model.take("to? the? " + std::string(kWays), Role::Place);
    for (std::size_t at = model.size(); at-- > 0 && std::ranges::any_of(words, is_adverb);) {
      if (is_adverb(model[at])) model.claim(at, 1, Role::Manner);
    }
    std::size_t from = model.size();
    std::size_t to = model.size();
    if (remnant[0] == kMention) {
      from = model.find(kMention);
      if (remnant.find(kMention, 1) == remnant.size()) to = std::min(from + 1, to);
    } else if (remnant.has(kMention)) {
      for (std::size_t at = 1; at < model.size(); ++at) {
        if (model[at] == kMention && is_preposition(model[at - 1])) from = at - 1;
      }
      if (from > 1 && is_among(model[from - 1], "next/close")) --from;
    }
    std::vector<Word> all;
    const auto borrow = [&](std::size_t first, std::size_t end) {
      for (std::size_t at = first; at < end; ++at)
        all.push_back({model[at], span, false, false, model.word(at).mention});
    };
    borrow(0, from);
    for (std::size_t at = 0; at < remnant.size(); ++at) all.push_back(remnant.word(at));
    borrow(to, model.size());
    return all;
  }

  /// "..., Anna the cup", "... and Ben on the crate", "..., Ben too", "... and so does Ben".
  std::size_t take_gapped(std::size_t at) {
    const std::size_t lead = fits(at, "so/as does/do/did/is/will");
    const std::size_t who = at + lead;
    if (at == 0 || who >= words_.size() || verb_place(model_, vocabulary_) == model_.size() ||
        !(words_[at - 1].mark || is_among(texts_[at - 1], kPredicateEnds)))
      return 0;
    const Word& name = words_[who];
    const bool subject = !name.actors.empty();
    if (!subject && (!means_people(name) || name.mention->owns)) return 0;
    const std::vector<int>& actors = subject ? name.actors : name.mention->props;
    // In "both sit, Anna on the chair and Ben on the sofa" the parts stand for the whole.
    const bool shares = doers_.size() > 1 && actors.size() == 1 && texts_[at - 1] == "," &&
                        is_preposition(text(who + 1)) && std::ranges::count(doers_, actors.front()) > 0 &&
                        !model_.has(kMention) && out_.size() == subject_place_ + model_.size() + 2;
    if (!shares && std::ranges::find_first_of(actors, doers_) != actors.end()) return 0;
    const std::size_t also = std::max(fits(who + 1, "too/also/likewise/next/second/last"), fits(who + 1, "as well"));
    const std::size_t echo = fits(who + 1, "next to") > 0 ? 0 : also;
    const std::size_t end = end_from(who + 1 + echo);
    const Clause remnant = stretch(who + 1 + echo, end);
    if (remnant.fits(0, "next to") == 0 && verb_place(remnant, vocabulary_) < remnant.size()) return 0;
    if (lead == 0 && (subject ? remnant.empty() : is_further_object(remnant, echo > 0))) return 0;
    // "Then Ben, tired, sits" has a verb to come.
    if (lead + echo == 0 && remnant.empty() && fits(end, ",/(/:") > 0 && fits(end + 1, kPredicateEnds) == 0) return 0;
    const TextSpan span = spanning(words_[at].span, words_[who + echo].span);
    if (shares) {
      const TextSpan whole = spanning(out_[subject_place_].span, out_.back().span);
      out_.resize(subject_place_);
      out_.push_back({"then", whole});
    }
    out_.push_back(subject_word(doers_ = actors, span));
    std::ranges::move(completed(remnant, span), std::back_inserter(out_));
    return end - at;
  }

  /// "Lets Anna pass", "makes him sit" and "watches her leave" give the other actor something to do.
  std::size_t take_embedded(std::size_t at) {
    const std::size_t to = fits(at, "to");
    const std::string verb = stem_of(text(at + to));
    const bool watches = to == 0 && is_among(verb, "watch/see");
    const std::size_t who = at + to + 1;
    const bool helps = verb == "help" &&
                       is_example(text(who + 1), {Sense::Carry, Sense::Push, Sense::Put, Sense::Lift}) &&
                       text(who + 1) != "get" && !doers_.empty();
    const bool admits = verb == "let" && fits(who + 1, "in/out/through/inside/past") > 0;
    const bool induces =
        is_among(verb, kCausingStems) && fits(who + 1, "to") > 0 && is_verb(text(who + 2), vocabulary_);
    if ((admits || induces) && means_people(words_[who])) {
      // One who does nothing but let another in opens the door.
      if (admits && fits(who + 1, "in/out") > 0 && at > 0 && !words_[at - 1].actors.empty())
        out_.push_back({"opens", words_[at].span});
      out_.push_back({"then", spanning(words_[at].span, words_[at + to].span)});
      out_.push_back(subject_word(doers_ = words_[who].mention->props, words_[who].span));
      if (admits) out_.push_back({"walk", words_[who + 1].span});
      return who + (admits ? 1 : 2) - at;
    }
    if ((!watches && !helps && !is_among(verb, "let/mak")) || who + 1 >= words_.size() || !means_people(words_[who]) ||
        words_[who].mention->owns || !is_verb(texts_[who + 1], vocabulary_) || is_preposition(texts_[who + 1]) ||
        texts_[who + 1] == "back" || is_inflected(texts_[who + 1]) ||
        (texts_[who + 1] == "go" && end_from(who + 1) == who + 2))
      return 0;
    if (watches) {
      out_.insert(out_.end(), {words_[at], words_[who], {"while"}});
    } else {
      out_.push_back({"then", spanning(words_[at].span, words_[at + to].span)});
    }
    std::vector<int> actors = words_[who].mention->props;
    if (helps) actors.insert(actors.end(), doers_.begin(), doers_.end());
    out_.push_back(subject_word(std::move(actors), words_[who].span));
    return who + 1 - at;
  }

  /// "Anna leaves, followed by Ben" is "Anna leaves, and Ben follows".
  std::size_t take_follower(std::size_t at) {
    const std::size_t length = fits(at, "closely? followed closely? by @");
    if (length == 0 || !means_people(words_[at + length - 1]) || model_.empty() || fits(at - 2, "he/they ,") > 0)
      return 0;
    const Word& name = words_[at + length - 1];
    out_.push_back({"and"});
    out_.push_back(subject_word(name.mention->props, name.span));
    out_.push_back({"follows", spanning(words_[at].span, words_[at + length - 2].span)});
    return length;
  }

  /// "At the same time as Ben" has lost its verb. "Kneels before Ben" has not, and gives a place.
  std::size_t take_compared(std::size_t at) {
    const std::size_t length = std::max(fits(at, "at the same time as @"), fits(at, "before @"));
    if (length == 0 || !means_people(words_[at + length - 1]) || end_from(at + length) != at + length) return 0;
    const Word& name = words_[at + length - 1];
    const TextSpan span = spanning(words_[at].span, words_[at + length - 2].span);
    if (texts_[at] != "before") {
      out_.insert(out_.end(), {{"while", span}, subject_word(name.mention->props, name.span), {"does", span}});
      return length;
    }
    const std::string& verb = model_[verb_place(model_, vocabulary_)];
    if (!is_example(verb, {Sense::Stand, Sense::Stop}) && !is_among(stem_of(verb), "kneel/bow")) return 0;
    out_.insert(out_.end(), {{"in", span}, {"front", span}, {"of", span}, name});
    return length;
  }

  /// In "sits two seconds after Ben does" the seconds are a delay of the main clause, and not its length.
  std::size_t take_lag(std::size_t at) {
    const std::size_t length =
        std::max(fits(at, "a few/couple? of? moment/second/seconds/beat"),
                 fits(at + 1, "second/seconds/secs/sec") > 0 && !is_determiner(texts_[at]) ? std::size_t{2} : 0);
    if (length == 0 || fits(at + length, "after he/they") == 0 || text(at - 1) == "for") return 0;
    std::vector<Word>& place = at == 0 || words_[at - 1].mark ? lag_ : out_;
    std::ranges::copy(words_.subspan(at, length), std::back_inserter(place));
    place.push_back({"later"});
    return length;
  }

  /// How many words at a place say that actors do a thing one by one.
  [[nodiscard]] std::size_t turns_at(std::size_t at) const {
    return std::max({fits(at, "take/takes/took/taking turns to/at?"),
                     fits(at, "take/took/taking it/@ in turn/turns to?"), fits(at, "in/by turn/turns"),
                     fits(at, "one after the? other/another"), fits(at, "one after @"), fits(at, "one by one"),
                     fits(at, "one at a time"), fits(at, "alternately")});
  }

  /// "They take turns jumping, Ben first" is "Ben jumps, then Anna jumps".
  std::size_t take_in_turns(std::size_t at) {
    std::vector<int> actors = words_[at].actors;
    if (actors.size() < 2) return 0;
    std::size_t end = end_from(at + 1);
    if (fits(end, ",") > 0 && turns_at(end + 1) > 0) end += 1 + turns_at(end + 1);
    std::vector<Word> said;  // Words that only give the order, as joiners.
    Clause deed;
    for (std::size_t place = at + 1; place < end; ++place) {
      if (const std::size_t length = turns_at(place)) {
        said.push_back({"then", spanning(words_[place].span, words_[place + length - 1].span)});
        place += length - 1;
      } else if (!words_[place].mark) {
        Word word = words_[place];
        if (deed.empty() && word.text.ends_with("ing")) word.text = base_form(word.text, vocabulary_);
        deed.add(std::move(word));
      }
    }

    const std::size_t first = fits(end, ", with? @ going? first");
    const std::size_t opener = std::max(first, fits(end, ", starting/beginning with @"));
    for (std::size_t place = end; place < end + opener; ++place) {
      if (!means_people(words_[place])) continue;
      const auto leader = std::ranges::find(actors, words_[place].mention->props.front());
      if (leader == actors.end()) break;
      std::rotate(actors.begin(), leader, actors.end());
      said.push_back({"then", spanning(words_[end].span, words_[end + opener - 1].span)});
      end += opener;
      break;
    }
    if (said.empty() || verb_place(deed, vocabulary_) == deed.size()) return 0;
    for (const int actor : actors) {
      if (actor != actors.front()) out_.insert(out_.end(), said.begin(), said.end());
      out_.push_back(subject_word({actor}, words_[at].span));
      for (std::size_t place = 0; place < deed.size(); ++place) out_.push_back(deed.word(place));
    }
    // What follows with no subject is for them all.
    if (fits(end, ",? and/then") > 0) {
      const std::size_t joiner = fits(end, ",? and? then?");
      if (end + joiner < words_.size() && is_verb(texts_[end + joiner], vocabulary_)) {
        out_.push_back({"then", spanning(words_[end].span, words_[end + joiner - 1].span)});
        out_.push_back(words_[at]);
        end += joiner;
      }
    }
    doers_ = std::move(actors);
    model_ = std::move(deed);
    return end - at;
  }

  std::span<const Word> words_;
  Words texts_;
  const Vocabulary& vocabulary_;
  std::vector<int> doers_;         ///< The last subject.
  Clause model_;                   ///< What the last subject with a verb of its own does.
  std::size_t subject_place_ = 0;  ///< Of that subject, in `out_`.
  std::vector<Word> lag_;          ///< Words that wait for the main clause.
  std::vector<Word> out_;
};

}  // namespace

std::vector<Word> with_gaps_filled(std::span<const Word> words, const Vocabulary& vocabulary) {
  // "Two seconds after Ben" is after he does the same.
  std::vector<Word> full;
  for (std::size_t at = 0; at < words.size(); ++at) {
    const Word& word = words[at];
    if (at > 2 && word.mention && word.mention->type == PropType::Person && word.mention->props.size() == 1 &&
        words[at - 1].text == "after" && is_among(words[at - 2].text, "second/seconds/secs/moment/beat") &&
        words[at - 3].text != "for" && (at + 1 == words.size() || words[at + 1].mark)) {
      full.insert(full.end(), {{"he", word.span, false, false, nullptr, word.mention->props}, {"does"}});
    } else {
      full.push_back(word);
    }
  }
  return GapFiller(full, vocabulary).run();
}

}  // namespace understudy::grammar
