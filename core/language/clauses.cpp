#include "core/language/clauses.h"

#include <algorithm>
#include <utility>

#include "core/language/cuts.h"
#include "core/language/force.h"
#include "core/language/mentions.h"
#include "core/language/opening.h"
#include "core/language/people.h"
#include "core/language/senses.h"
#include "core/language/stems.h"

namespace understudy::grammar {
namespace {

using Link = Clause::Link;
using Force = Clause::Force;

bool names_prop(const Clause& clause) {
  for (std::size_t at = 0; at < clause.size(); ++at) {
    const Mention* mention = clause.word(at).mention.get();
    if (mention != nullptr && !mention->absent()) return true;
  }
  return false;
}

/// Whether a run of pieces, of which `last` is the last, is one wording. Wordings are found by their words in any
/// order and less their amounts, but "jump and turn" is not "turn and jump", nor "walk 3 m and stop" "stop walking".
bool is_one_wording(const Clause& run, const Clause& last, const Matcher& matcher) {
  const Vocabulary& vocabulary = matcher.vocabulary();
  const Words words = run.spelled();
  if (vocabulary.titled(words)) return true;
  // "With the left hand overhead" is a pose of its own, unless the action is that arm's anyway.
  if (last.link == Link::With && std::ranges::any_of(last.open(), is_body_word) && last.has("above/over/overhead") &&
      (last.has("left/right") || is_example(run[0], {Sense::Stand, Sense::Go, Sense::Run, Sense::Roam})) &&
      !is_example(run[0], {Sense::Punch, Sense::Throw})) {
    const Asked asked = matcher.match(words);
    if (!asked.upper || asked.taught) return vocabulary.exactly(words).has_value();
  }
  const bool listed = last.link == Link::And || last.link == Link::Comma;
  if (!listed || verb_place(last, vocabulary) == last.size() ||
      !is_verb(last[verb_place(last, vocabulary)], vocabulary))
    return matcher.knows(words);
  const std::optional<int> found = last.link == Link::And ? vocabulary.exactly(words) : std::nullopt;
  if (!found) return false;
  const Wording& wording = vocabulary.wordings()[*found];
  return wording.stems == stems_of(words) && has_word(words_of(wording.text), "and") && !last.has("stop/stops/back");
}

/// Makes one clause of each run that is a wording as a whole.
std::vector<Clause> with_wordings_whole(const std::vector<Clause>& pieces, bool furnished, const Matcher& matcher) {
  constexpr std::size_t kLongestRun = 3;  // Pieces that one wording may span.
  const auto may_be_task = [furnished](const Clause& piece) {
    return names_prop(piece) || piece.actors.size() > 1 || piece.force != Force::Asks ||
           (furnished && is_example(piece[0], {Sense::Sit}));
  };
  std::vector<Clause> clauses;
  for (std::size_t at = 0; at < pieces.size();) {
    Clause clause = pieces[at];
    Clause run = clause;
    std::size_t next = at + 1;
    // "Stand up and clap" is a wording only for one who sits.
    const bool whole = may_be_task(clause) || clause.link == Link::After || clause.link == Link::Before ||
                       clause.fits(0, "stand/stands/get/gets up") > 0;
    for (std::size_t more = next; more < std::min(pieces.size(), at + kLongestRun) && !whole; ++more) {
      const Clause& piece = pieces[more];
      if (piece.opens || piece.has_subject || may_be_task(piece) || piece.link == Link::First ||
          piece.link == Link::Before || piece.link == Link::After)
        break;
      run.append(piece);
      if (!is_one_wording(run, piece, matcher)) continue;
      clause = run;
      next = more + 1;
    }
    at = next;
    clauses.push_back(std::move(clause));
  }
  return clauses;
}

/// What a piece with no verb of its own is.
enum class Fragment { None, Detail, Argument, Quality };

/// In a sentence that is not in the `past`, "exhausted" is no verb.
Fragment fragment_of(const Clause& piece, bool past, const Matcher& matcher) {
  const Vocabulary& vocabulary = matcher.vocabulary();
  if (piece.empty() || piece.force != Force::Asks || piece.link == Link::With || piece.link >= Link::Without ||
      !piece.actors.empty())
    return Fragment::None;
  if (piece.size() == 3 && piece.fits(0, "nice and") > 0 && !is_adverb(piece[2]) && modifiers_in(piece.open()).empty())
    return Fragment::Quality;
  if (piece.size() ==
      piece.fits(0,
                 "using/with only/just? both/one? your/his/her/their/the? left/right? hand/hands/foot/arm/leg only?"))
    return Fragment::Detail;
  const std::size_t verb = verb_place(piece, vocabulary);
  if (verb == piece.size()) {
    if (piece.has("your/his/her/their back")) return Fragment::None;
    if (piece.has(kMention)) return Fragment::Argument;
    Words words = piece.open();
    const Amount amount = take_amount(words);
    // "Three steps back" and "a half turn" are whole.
    return amount.degrees && piece.has("turn/spin/circle") ? Fragment::None : Fragment::Detail;
  }
  const std::string& word = piece[verb];
  if (matcher.is_name(word) || piece.has(kMention)) return Fragment::None;
  if (piece.link == Link::And && piece.size() == 1 && !is_verb(word, vocabulary) && !matcher.knows(piece.open()) &&
      (is_body_word(word) || vocabulary.uses(stem_of(word)) > 0))
    return Fragment::Detail;  // "A bow and arrow", "on hands and knees".
  // "Exhausted, he sits", "he lies down, out of breath".
  const bool apart = piece.link == Link::Comma || piece.opens || piece.link == Link::And;
  if (apart && !piece.has_subject && is_quality(word, vocabulary) &&
      (verb + 1 == piece.size() || piece.fits(verb + 1, "about/of/by/with/from/at/after/over/that/to") > 0))
    return Fragment::Quality;
  if (verb + 1 < piece.size()) return Fragment::None;

  const bool acts = word.ends_with("ed") ? piece.has_subject || (past && is_verb(word, vocabulary) && !piece.opens) ||
                                               is_example(word, {Sense::Go, Sense::Hop, Sense::Face, Sense::Stop})
                                         : is_verb(word, vocabulary) &&
                                               !is_among(word, "happy/sad/angry/nervous/sleepy/weary/proud/shy");
  const bool adjective = word.ends_with("ed") || word.ends_with("ent") || word.ends_with('y') ||
                         word.ends_with("ous") || word.ends_with("ful") || word.ends_with("less") ||
                         word.ends_with("ant") || vocabulary.exactly(Words{"walk", word}) ||
                         vocabulary.exactly(Words{"stand", word});
  return apart && !acts && adjective && !piece.has_subject ? Fragment::Quality : Fragment::None;
}

/// "Kick the ball, and then the bag": gives a piece the words of the clause before that lead to its argument.
bool lend_verb(const Clause& before, Clause& piece, const Vocabulary& vocabulary) {
  const std::size_t verb = verb_place(before, vocabulary);
  if (verb == before.size()) return false;
  std::size_t end = verb + 1;
  if (piece[0] == kMention || piece.fits(0, "also/then @") > 0) {
    end = before.find(kMention);
    if (end == before.size()) return false;
    // Of "put the box on the table, then the sofa" the last is replaced, unless the piece has two of its own.
    const std::size_t second = before.find(kMention, end + 1);
    if (second < before.size() && piece.find(kMention, 1) == piece.size()) {
      for (std::size_t at = end + 1; at < before.size(); ++at)
        piece.add({before[at], {}, false, false, before.word(at).mention});
    }
  } else if (is_preposition(piece[0]) && before[verb + 1] == kMention && !piece.has("back")) {
    end = verb + 2;
  }
  if (before.has("sideways") && piece.has("left/right") && !piece.has("sideways")) piece.insert(0, {"sideways"});
  for (std::size_t at = end; at-- > std::min(verb, end - 1);)
    piece.insert(0, {before[at], {}, false, false, before.word(at).mention});
  piece.force = before.force == Force::Denies && piece.link != Link::Or && !piece.opens && piece.link == Link::And
                    ? before.force
                    : piece.force;
  return true;
}

/// "Three steps forward and two back": gives a bare number the unit of the piece before.
void lend_unit(const Clause& before, Clause& piece) {
  const std::size_t unit = before.find("steps/paces/strides/metres/meters");
  const std::size_t number = is_example(piece[0], {Sense::Go, Sense::Run, Sense::Roam}) ? 1 : 0;
  if (unit == before.size() || number >= piece.size()) return;
  const std::size_t end = number + 1 + piece.fits(number + 1, "more");
  Words counted = {piece[number], "steps"};
  if (take_amount(counted).steps && !is_determiner(piece[number]) &&
      end + piece.fits(end, "to? the? back/backward/backwards/forward/forwards/left/right/sideways") == piece.size()) {
    piece.claim(number + 1, end - number - 1, Role::Amount);
    piece.insert(number + 1, {before[unit]});
  }
}

/// Gives a clause the words of the next piece that say how it ends: "lie down, face up", "go to the door and stop
/// halfway". Tells whether that was all of the piece.
bool completes(Clause& before, Clause& piece, const Vocabulary& vocabulary) {
  if (before.force != Force::Asks || piece.force != Force::Asks || piece.link > Link::With ||
      (!piece.actors.empty() && piece.actors != before.actors))
    return false;
  const bool lying = !piece.opens && !piece.empty() &&
                     piece.size() == piece.fits(0, "face/facing/belly up/down/upward/upwards/downward/downwards");
  const std::size_t part = std::max(piece.fits(1, "halfway/midway/partway"), piece.fits(1, "half/part of? the? way"));
  if (!lying && part == 0) return false;
  const std::string verb = before[verb_place(before, vocabulary)];
  if (lying && is_example(verb, {Sense::Lie, Sense::Sleep, Sense::Slump})) {
    before.add({"face", piece.word(0).span});
    before.add({piece[1].starts_with("up") ? "up" : "down", piece.word(1).span});
    return true;
  }
  if (part > 0 && is_example(piece[0], {Sense::Stop, Sense::Wait}) && before.has("to/toward/towards/for @") &&
      is_example(verb, {Sense::Go, Sense::Run, Sense::Roam}))
    before.add({"halfway", piece.set_aside(1, part + piece.fits(1 + part, "there/across"))});
  return false;
}

std::vector<Clause> with_fragments_joined(std::vector<Clause> pieces, const Matcher& matcher) {
  const Vocabulary& vocabulary = matcher.vocabulary();
  const bool past = std::ranges::any_of(pieces, [](const Clause& piece) {
    return (piece.has_subject || piece.size() > 1) && is_inflected(piece[0]) && !piece[0].ends_with('s');
  });
  const bool present =
      std::ranges::any_of(pieces, [](const Clause& piece) { return piece.has_subject && piece[0].ends_with('s'); });
  std::vector<Clause> clauses;
  for (std::size_t at = 0; at < pieces.size(); ++at) {
    Clause& piece = pieces[at];
    if (!clauses.empty() && completes(clauses.back(), piece, vocabulary)) continue;
    // "Wiped out, he sits".
    const bool state = present && piece.size() == 2 && !piece.has_subject &&
                       (piece.opens || piece.link == Link::Comma) && piece.force == Force::Asks &&
                       is_among(piece[1], "up/out/off") && is_state(piece.open(), matcher);
    if (state) piece.state = piece.open();
    // "Furious, he storms off".
    const bool fronted = piece.opens && piece.size() == 1 && !piece.has_subject && at + 1 < pieces.size() &&
                         pieces[at + 1].has_subject && pieces[at + 1].link == Link::Comma &&
                         piece.force == Force::Asks && !piece[0].ends_with("ing") && !is_adverb(piece[0]) &&
                         !is_among(piece[0], "@/beat") && !is_example(piece[0], {Sense::Wait, Sense::Stop});
    // "Jack (out of breath) sits".
    const bool aside = at > 0 && pieces[at - 1].empty() && pieces[at - 1].has_subject && at + 1 < pieces.size() &&
                       !piece.has(kMention) && !piece.empty() && piece.joiner.size() == 1 &&
                       piece.joiner[0].text == "(" && !piece[0].ends_with("ing") && !is_adverb(piece[0]);
    const Fragment fragment = fronted || aside || state ? Fragment::Quality : fragment_of(piece, past, matcher);
    const bool last = at + 1 == pieces.size() || pieces[at + 1].opens;
    Clause* before =
        clauses.empty() || clauses.back().empty() || clauses.back().force == Force::Remarks ? nullptr : &clauses.back();
    const bool waits = piece.link == Link::After || piece.link == Link::Before;  // "After 3 seconds".
    if (fragment == Fragment::Quality && !(clauses.empty() && last)) {
      piece.take_first("nice and", Role::Structure);
      piece.who = piece.open();
      if (!is_preposition(piece[0]) && !state)
        piece.who.resize(std::ranges::find_if(piece.who, is_preposition) - piece.who.begin());
      piece.force = Force::Remarks;
    } else if (fragment == Fragment::None || fragment == Fragment::Quality || waits) {
      // It stands as it is.
    } else if ((piece.opens || before == nullptr) && !last &&
               (fragment == Fragment::Detail || is_preposition(piece[0])) && pieces[at + 1].link <= Link::And &&
               (before == nullptr || !piece.has("back/left/right/@"))) {
      // "At 7 seconds, sit" reads as "sit at 7 seconds".
      Clause& next = pieces[at + 1];
      next.link = piece.link;
      next.opens = piece.opens;
      std::swap(next.joiner, piece.joiner);
      piece.joiner.clear();
      next.append(piece);
      continue;
    } else if (before != nullptr) {
      const bool turns = piece.has("left/right/back/backward/backwards/forward/forwards/sideways/up/down");
      const bool another =
          fragment == Fragment::Argument
              ? piece.link != Link::Comma || piece[0] == kMention || piece.opens
              : (piece.opens && (turns || piece.joiner.empty() || !piece.joiner.back().mark)) ||
                    (piece.link == Link::And && piece.fits(0, "to the/his/her/your left/right") == piece.size() &&
                     before->has("to the/his/her/your left/right")) ||
                    (piece.link == Link::And && piece.has("back") && !piece.has("forth") && before->has(kMention));
      const bool topic = piece.opens && piece[0] == kMention && !piece.joiner.empty() && piece.joiner.back().mark;
      if (!another) {
        before->append(piece);
        continue;
      }
      // "Over the box and back again" crosses it twice.
      if (const std::size_t over = before->find("over @");
          over < before->size() && piece.fits(0, "back again?") == piece.size()) {
        const TextSpan span = piece.span();
        piece.claim_all(Role::Place);
        piece.add({"over", span});
        piece.add({std::string(kMention), {}, false, false, before->word(over + 1).mention});
      }
      if (!topic) lend_verb(*before, piece, vocabulary);
    }
    clauses.push_back(std::move(piece));
  }
  return clauses;
}

/// Carries a negation over "or", and marks what asks for nothing.
void spread_force(std::vector<Clause>& clauses) {
  for (std::size_t at = 0; at < clauses.size(); ++at) {
    Clause& clause = clauses[at];
    const Force before = at > 0 && !clause.opens ? clauses[at - 1].force : Force::Asks;
    if (clause.link == Link::Until && before == Force::Denies) {
      // "Don't sit until you have bowed" asks for both.
      clauses[at - 1].force = Force::Asks;
      clause.link = Link::After;
    }
    // "Otherwise sit and read" is one branch.
    if (clause.link == Link::And && !clause.opens && at > 0 && clauses[at - 1].link == Link::If &&
        clause.joiner.size() == 1 && clauses[at - 1].is_alternative()) {
      clauses[at - 1].append(clause);
      clauses.erase(clauses.begin() + static_cast<std::ptrdiff_t>(at--));
      continue;
    }
    if (clause.link == Link::Without) clause.force = Force::Denies;
    if (clause.link == Link::Correction && at > 0) clauses[at - 1].force = Force::Remarks;
    if (clause.link == Link::Reason) clause.force = Force::Remarks;
    if (clause.link == Link::Or) clause.force = before == Force::Denies ? before : Force::Remarks;
    // "A man who stands with his arms at his sides" is all how he starts.
    if (clause.link == Link::With && before == Force::Remarks && stem_of(clauses[at - 1][0]) == "stand" &&
        std::ranges::none_of(clause.open(), [](const std::string& word) {
          return is_inflected(word) && word.ends_with('s') && !is_body_word(word) && word != "sides";
        }))
      clause.force = before;
    // "She is reading when he comes in" has begun by then.
    if (clause.link == Link::After && at > 0 && !clause.opens && clause.has_subject && clauses[at - 1].has_subject &&
        (clauses[at - 1][0].ends_with("ing") ||
         (clauses[at - 1][0] == "get" && clauses[at - 1].word(0).span.end == 0)) &&
        std::ranges::count(clause.joiner, "when", &Word::text) > 0) {
      clause.link = Link::Then;
      clause.opens = true;
    }
    const bool depends = clause.link == Link::With || clause.link == Link::Purpose ||
                         (clause.link == Link::While && !clause.has_subject);
    if (depends && before == Force::Denies && clauses[at - 1].link != Link::Without) clause.force = before;
  }
}

/// Moves what comes "after", "before" and "first" to where it is done.
std::vector<Clause> in_order(std::vector<Clause> clauses) {
  std::vector<std::vector<Clause>> groups;
  for (Clause& clause : clauses) {
    const bool dependent =
        !groups.empty() && (groups.back().front().link == Link::Before || groups.back().front().link == Link::After);
    // A comma or a new subject ends "before you sit and relax".
    const bool ends = dependent && (clause.has_subject || (!clause.joiner.empty() && clause.joiner.front().mark));
    const bool joins = !clause.opens && !ends && clause.link != Link::Comma && clause.link != Link::First &&
                       clause.link != Link::Before && clause.link != Link::After;
    if (!joins || groups.empty()) groups.emplace_back();
    groups.back().push_back(std::move(clause));
  }
  for (std::size_t at = 0; at < groups.size(); ++at) {
    const Clause& head = groups[at].front();
    const bool added = std::ranges::count(head.joiner, "and", &Word::text) > 0;
    const bool fronted =
        (head.opens || added) && at + 1 < groups.size() && groups[at + 1].front().sentence == head.sentence;
    if (head.link == Link::Before && fronted) {
      std::size_t end = at + 2;
      while (end < groups.size() && groups[end].front().link == Link::Comma && !groups[end].front().opens) ++end;
      std::rotate(groups.begin() + static_cast<std::ptrdiff_t>(at),
                  groups.begin() + static_cast<std::ptrdiff_t>(at + 1),
                  groups.begin() + static_cast<std::ptrdiff_t>(end));
      at = end - 1;
    } else if (at > 0 && (head.link == Link::First || (head.link == Link::After && !fronted && !added))) {
      std::swap(groups[at - 1], groups[at]);
    }
  }
  clauses.clear();
  for (std::vector<Clause>& group : groups) std::ranges::move(group, std::back_inserter(clauses));
  return clauses;
}

}  // namespace

std::vector<Clause> clauses_of(std::span<const Word> words, const Situation& situation, const Matcher& matcher) {
  // A title is taken as it stands, whatever little words it has.
  Clause whole;
  for (const Word& word : words) {
    if (!word.mark) whole.add(word);
  }
  const bool cast = std::ranges::any_of(words, [](const Word& word) { return !word.actors.empty(); });
  if (!names_prop(whole) && !cast && matcher.vocabulary().titled(whole.spelled())) return {whole};
  std::vector<Clause> pieces = pieces_of(words, !situation.props.empty(), matcher);
  for (Clause& piece : pieces) {
    if (!matcher.vocabulary().titled(piece.spelled())) read_opening(piece, matcher);
    if (&piece != pieces.data()) lend_unit((&piece)[-1], piece);
  }
  for (std::size_t at = 0; at + 1 < pieces.size(); ++at) {
    Clause& piece = pieces[at];
    Clause& next = pieces[at + 1];
    if (!piece.opens || next.opens || next.link != Link::Comma || piece.has_subject || piece.has(kMention) ||
        piece.empty())
      continue;
    // "With a sigh, he sits".
    if (piece.fits(0, "with a/an") > 0 && is_example(piece[piece.size() - 1], {Sense::Gesture, Sense::Hop}))
      piece.claim(0, 1, Role::Structure);
    // "Hands in pockets, he strolls" is "he strolls with his hands in his pockets".
    const std::size_t lead = piece.fits(0, "with? both/one? his/her/their/your/the?");
    if (!is_body_word(piece[lead]) || !piece[lead].ends_with('s') || !next.has_subject) continue;
    piece.take_first("with", Role::Structure);
    std::swap(piece, next);
    piece.link = next.link;
    piece.opens = std::exchange(next.opens, false);
    next.link = Link::With;
    next.joiner.push_back({"with"});
  }
  // "MAYA (furious) leaves", "Tom, sit down".
  for (std::size_t at = 0; at + 1 < pieces.size(); ++at) {
    Clause& piece = pieces[at];
    const auto is_name = [&](const std::string& word) {
      return !is_verb(word, matcher.vocabulary()) && !is_adverb(word) && !is_inflected(word) &&
             !word.ends_with("ing") && word != kMention && word[0] > '9' && !matcher.is_name(word) &&
             !is_quality(word, matcher.vocabulary()) && matcher.vocabulary().uses(stem_of(word)) == 0 &&
             modifiers_in({&word, 1}).empty();
    };
    const std::vector<Word>& joiner = pieces[at + 1].joiner;
    if (!piece.opens || piece.size() != 1 || piece.has_subject || !piece.word(0).capital || joiner.size() != 1 ||
        !is_among(joiner[0].text, "(/,/:") ||
        (joiner[0].text == "(" ? is_example(piece[0], {Sense::Go, Sense::Run, Sense::Sit, Sense::Hop}) ||
                                     piece[0] == kMention || at + 2 >= pieces.size() || !is_inflected(pieces[at + 2][0])
                               : !is_name(piece[0]) || !is_person(piece[0], matcher.vocabulary())))
      continue;
    piece.claim_all(Role::Who);
    piece.has_subject = true;
  }
  // "The man, exhausted, sits": a piece that is all opening hands on its place in the sentence.
  for (std::size_t at = 0; at + 1 < pieces.size(); ++at) {
    Clause& next = pieces[at + 1];
    if (!pieces[at].empty() || next.opens || pieces[at].link == Link::If) continue;
    // "Do not, whatever happens, touch it": the negation holds to the sentence's end.
    for (std::size_t more = at + 1; pieces[at].force == Force::Denies && more < pieces.size() && !pieces[more].opens;
         ++more)
      pieces[more].force = Force::Denies;
    if (next.link == Link::Comma) next.link = pieces[at].link == Link::After ? Link::Then : pieces[at].link;
    next.opens = pieces[at].opens;
  }
  std::vector<Clause> clauses =
      with_fragments_joined(with_wordings_whole(pieces, !situation.props.empty(), matcher), matcher);
  spread_force(clauses);
  lend_subjects(clauses);
  return in_order(std::move(clauses));
}

}  // namespace understudy::grammar
