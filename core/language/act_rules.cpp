#include "core/language/act_rules.h"

#include <algorithm>

#include "core/language/manner_words.h"
#include "core/language/mentions.h"
#include "core/language/opening.h"
#include "core/language/reading.h"
#include "core/language/rewording.h"
#include "core/language/senses.h"
#include "core/language/stems.h"

namespace understudy::grammar {
namespace {

using Sureness = Asked::Sureness;

constexpr float kLayerScore = 0.7F;  // From which "with ..." or "...ing" is an action of its own.

bool is_among_words(const std::string& word, Phrase words) { return std::ranges::count(words, word) > 0; }

/// Where the phrase that a preposition opens ends.
std::size_t phrase_end(const Clause& clause, std::size_t at) {
  std::size_t end = at + 1 + clause.fits(at + 1, "of");
  while (end < clause.size() && (end == at + 1 || clause[end] == "of" || !is_preposition(clause[end])) &&
         clause[end][0] > '9' && !is_adverb(clause[end]) && !is_among(clause[end], "twice/once/repeatedly"))
    ++end;
  return end;
}

/// "Hold a squat" and "stay crouched" ask for a posture that is kept.
void hold_posture(Clause& clause) {
  const std::size_t lead = std::max(clause.fits(0, "hold/holds/holding/maintain/maintains a/an/the"),
                                    clause.fits(0, "stay/stays/remain/remains/staying/freeze/freezes down? in? a/an?"));
  const auto posture = [](const std::string& word) { return is_example(word, {Sense::Crouch}) || word == "bow"; };
  if (lead == 0 ||
      std::none_of(clause.open().begin() + static_cast<std::ptrdiff_t>(lead), clause.open().end(), posture))
    return;
  clause.claim(0, lead, Role::Amount);
  clause.take("position/pose", Role::Amount);
  for (const char* word : {"and", "stay", "there"}) clause.add({word});
}

/// Sets aside all after a clause's verb but its amounts and modifiers.
void keep_verb(Clause& clause, std::size_t verb) {
  Clause rest = clause;
  (void)rest.take_by(take_amount, Role::Amount);
  const std::vector<Modifier> modifiers = modifiers_in(rest.open());
  for (std::size_t at = rest.size(); at-- > 0;) {
    if (std::ranges::any_of(modifiers,
                            [at](const Modifier& modifier) { return modifier.first <= at && at < modifier.end; }))
      continue;
    for (std::size_t place = clause.size(); place-- > verb + 1;) {
      if (clause.word(place).span == rest.word(at).span) clause.set_aside(place, 1);
    }
  }
}

}  // namespace

bool is_manner(Phrase words, const Matcher& matcher) {
  const MannerReading reading = read_manner(spaced_out(words), matcher);
  if (!reading.can_be_acted() || !reading.unmet.empty()) return false;
  // Some walk has almost any word, so one that is not shaped like a manner must be one in so many words.
  constexpr float kClosePhrase = 0.8F;
  if (reading.tempo != 1 || reading.size != 1 || words.front() == "like" || std::ranges::any_of(words, is_adverb))
    return true;
  return reading.gait->score >= (is_among(words.front(), "in/with/as/on") ? kClosePhrase : 1);
}

const Asked& ActRules::match(const Words& words, bool upper) {
  const auto [entry, fresh] = matches_.try_emplace({words, upper});
  if (!fresh) return entry->second;
  Asked& asked = entry->second = matcher_.match(words, upper);
  // A gait that has every word is the one that was meant, though its own wording says more.
  const bool gait = !words.empty() && is_example(words.front(), {Sense::Roam, Sense::Run}) && asked.lasting;
  if (gait && asked.sureness == Sureness::Guessed && asked.unmatched.empty()) asked.sureness = Sureness::Known;
  // So is an action that lacks only the thing that it is done with.
  if (asked.sureness == Sureness::Guessed && !asked.unmatched.empty() && !words.empty() && !asked.wording.empty() &&
      stem_of(words_of(asked.wording).front()) == stem_of(words.front()) &&
      std::ranges::all_of(asked.unmatched,
                          [&asked](const std::string& word) { return is_used_in(word, asked.wording); }))
    asked.sureness = Sureness::Known;
  return entry->second;
}

const Asked& ActRules::best_match(const Clause& clause, bool layer) {
  const Words words = clause.spelled();
  const bool posture = layer && std::ranges::count(clause.joiner, "with", &Word::text) > 0;
  if (posture) return match(words, true);
  const Asked& any = match(words, false);
  if (!layer || any.upper || any.score == 1) return any;
  const Asked& upper = match(words, true);
  return upper.sureness == Sureness::Known && upper.unmatched.size() <= any.unmatched.size() ? upper : any;
}

bool ActRules::is_layer(const Clause& clause) {
  const Asked& asked = best_match(clause, true);
  if (asked.score >= kLayerScore || (asked.upper && asked.sureness == Sureness::Known)) return true;
  // "Shivering with cold" is one if "shivering" is.
  const std::size_t cause = clause.find("with/from/in/for");
  if (!clause[0].ends_with("ing") || cause + 2 != clause.size()) return false;
  Clause bare = clause;
  bare.set_aside(cause, 2);
  return is_layer(bare);
}

/// In "moves his arms as if swimming" and "in a sawing motion", the likeness is all that names an action.
void ActRules::name_mimed(Clause& clause, bool layer) {
  const std::size_t verb = verb_place(clause, matcher_.vocabulary());
  const std::string stem = stem_of(clause[verb]);
  const bool of_body = std::ranges::any_of(clause.open(), is_body_word);
  if (!is_among(stem, "act/gestur/motion/look") && !(of_body && is_among(stem, "mov/swing/wav/us/use/hold"))) return;
  for (std::size_t at = verb + 1; at < clause.size(); ++at) {
    const std::size_t supposed =
        clause.fits(at, "as/like if/though? he/she/they/you/hes/shes/theyre? is/are/was/were/to?");
    const bool motion = clause.fits(at, "in/with a/an") > 0 && clause.fits(at + 3, "motion/movement/gesture") > 0;
    const std::size_t first = at + (motion ? 2 : supposed);
    if (first == at || (!clause[first].ends_with("ing") && clause[first - 1] != "to")) continue;
    Clause mimed = clause;
    if (motion) mimed.claim(first + 1, 1, Role::Structure);
    const Side side = side_in(mimed.claim(verb, first - verb, Role::Action));
    if (is_example(mimed[verb], {Sense::Impossible})) {
      mimed.insert(verb, {"to"});
      mimed.insert(verb, {"pretend"});
    }
    if (side != Side::None) {
      for (const char* word : {"with", "the", side == Side::Left ? "left" : "right", "hand"}) mimed.add({word});
    }
    if (best_match(mimed, layer).sureness == Sureness::Known) clause = std::move(mimed);
    return;
  }
}

/// "From the waist" and "at the knees" say where the body bends, and must not draw in a wording for another limb.
void ActRules::leave_out_hinge(Clause& clause, bool layer) {
  const std::size_t at = clause.find("from/at the/his/her/their/your waist/hips/knees");
  if (at != 1) return;
  const Words wording = plain_words(best_match(clause, layer).wording);
  const auto is_unasked = [&clause](const std::string& word) { return is_body_word(word) && !clause.has(word); };
  Clause bare = clause;
  bare.claim(at, 3, Role::Action);
  if (std::ranges::any_of(wording, is_unasked) && best_match(bare, layer).score == 1) clause = std::move(bare);
}

void ActRules::seat(Clause& clause) {
  Words words = clause.spelled();
  if (!std::ranges::any_of(words, is_body_word) || is_verb(clause[0], matcher_.vocabulary())) return;
  const float alone = match(words, false).score;
  words.insert(words.begin(), {"sit", "with"});
  const Asked& seated = match(words, false);
  if (seated.sureness != Sureness::Known || !seated.unmatched.empty() || seated.score < alone - 0.1F ||
      !matcher_.vocabulary().actions()[seated.actions.front()].seated || seated.taught)
    return;
  clause.insert(0, {"with"});
  clause.insert(0, {"sit"});
}

Words ActRules::loose_words(const Words& words, const Asked& asked) const {
  Words loose = matcher_.unexplained(asked.unmatched, asked);
  if (asked.sureness != Sureness::Known) return asked.unmatched;
  // The action was found close enough as a whole, so its verb is met, and so is the thing that it mimes.
  std::size_t at =
      std::ranges::find_if(words, [](const std::string& word) { return is_telling(word) && !is_adverb(word); }) -
      words.begin();
  const auto excuse = [&](std::size_t place) { std::erase(loose, place < words.size() ? words[place] : ""); };
  if (at < words.size() && (at == 0 || !is_determiner(words[at - 1]))) {
    excuse(at++);
    at += fitting(words, at, "up/down/out/off/on");
    if (at < words.size() && is_determiner(words[at])) {
      for (; at < words.size() && (words[at] == "of" || !is_preposition(words[at])) && !is_adverb(words[at]); ++at)
        excuse(at);
    }
  }
  constexpr int kRareUses = 3;  // Wordings.
  const Vocabulary& vocabulary = matcher_.vocabulary();
  for (at = 1; at < words.size(); ++at) {
    // "On his haunches" is some part of the one who acts, and none that tells actions apart.
    if (is_among(words[at - 1], "his/her/your/their") && vocabulary.uses(stem_of(words[at])) <= kRareUses) excuse(at);
    // But where a hand is put does.
    const std::size_t part = at + fitting(words, at, "hand/hands on/onto his/her/your/their/the");
    if (part == at || part == words.size() || asked.score == 1 || !is_body_word(words[part])) continue;
    if (at > 1 && words[at - 2] == "with") continue;  // That is read as a layer.
    if (!is_among_words(stem_of(words[part]), stems_of(words_of(asked.wording)))) loose.push_back(words[part]);
  }
  // "At yourself" is an aim like any other.
  if (const std::size_t self = find_word(words, "yourself himself herself");
      self < words.size() && self > 0 && words[self - 1] == "at" && !has_word(words_of(asked.wording), "yourself"))
    loose.push_back(words[self]);
  // A plain gait does nothing in particular with the arms.
  const auto is_arm = [](const std::string& word) { return is_among(word, "arm/arms/hand/hands"); };
  if (const auto arm = std::ranges::find_if(words, is_arm);
      arm != words.end() && !asked.taught && !asked.upper && !has_word(words, "side sides knees down") &&
      is_example(words.front(), {Sense::Go, Sense::Run, Sense::Stand}) && stem_of(words.front()) != "mov" &&
      stems_of(without(words_of(asked.wording), modifiers_in(words_of(asked.wording)), false)) ==
          Words{stem_of(words.front())} &&
      std::ranges::none_of(words_of(asked.wording), is_arm))
    loose.push_back(*arm);
  std::erase_if(loose, [&asked](const std::string& word) {
    return is_used_in(word, asked.wording) ||
           is_among(
               word,
               "something/things/thing/object/item/floor/ground/body/position/sort/kind/type/motion/motions/movement/"
               "movements/direction/last/final/time/real/all/way/flat/side/sides/front/back/together/forth/hello/"
               "goodbye/bye/"
               "hi/same/themself/standstill/act/acts/acting/action/actions/gesture/gestures/impression/imitation/"
               "pretending/style/"
               "manner/fashion/"
               "imitate/imitates/imitating/mimic/mimics/mimicking/clockwise/anticlockwise/little/various");
  });
  return loose;
}

/// Takes out what says how, why or for whom, if it has any of the `loose` words.
void ActRules::peel(Clause& clause, const Words& loose, Words& manner) const {
  const Vocabulary& vocabulary = matcher_.vocabulary();
  const std::size_t verb = verb_place(clause, vocabulary);
  for (std::size_t at = 0; at < clause.size();) {
    const std::string word = clause[at];
    const bool later = at > verb;
    const bool supposed = later && (clause.fits(at, "as if/though/in") > 0 ||
                                    clause.fits(at, "like he/she/they/you/it/youre/hes/shes/someone/something") > 0);
    const bool purpose = later && word == "to" && is_verb(clause[at + 1], vocabulary) && !is_body_word(clause[at + 1]);
    const bool phrase = later && is_among(word, "like/in/with/for/out/to/at/toward/towards/from");
    const std::size_t end = supposed || purpose ? clause.size() : phrase ? phrase_end(clause, at) : at + 1;
    const Phrase words = Phrase(clause.open()).subspan(at, end - at);
    const bool adjective = at > 0 && at + 1 < clause.size() && !is_preposition(clause[at + 1]);
    const bool peels = supposed || purpose || phrase || is_adverb(word) || adjective ||
                       (later && !is_determiner(clause[at - 1])) ||
                       (at == verb && !is_verb(word, vocabulary) && is_verb(clause[at + 1], vocabulary));
    if (!peels ||
        std::ranges::none_of(words, [&loose](const std::string& other) { return is_among_words(other, loose); })) {
      ++at;
      continue;
    }
    const bool addressed =
        phrase && word != "like" &&
        (is_person(words.back(), vocabulary) || is_among(words.back(), "camera/everyone/fans/viewer"));
    // "In triumph" and "for joy" give a feeling, where "in the water" gives a place.
    const bool feeling = phrase && is_among(word, "in/with/for/out") && std::ranges::none_of(words, is_determiner) &&
                         !is_body_word(words.back()) && words.size() <= 3 && modifiers_in(words).empty() &&
                         (word != "with" || !words.back().ends_with('s'));
    if (!purpose && !addressed && !(phrase && is_among(word, "to/at/toward/towards/from")) &&
        is_manner(words, matcher_)) {
      std::ranges::move(clause.claim(at, end - at, Role::Manner), std::back_inserter(manner));
    } else if (supposed &&
               (is_example(clause[verb], {Sense::Go, Sense::Run}) || is_among(stem_of(clause[verb]), "look/hold"))) {
      // It is all that sets this action apart, so it is no aside. "As if he were a zombie" is "like a zombie".
      Words simile(words.begin() + static_cast<std::ptrdiff_t>(find_word(words, "a an")), words.end());
      simile.insert(simile.begin(), "like");
      if (simile.size() > 1 && is_manner(simile, matcher_)) {
        std::ranges::move(simile, std::back_inserter(manner));
        clause.claim(at, end - at, Role::Manner);
      } else {
        clause.set_aside(at, end - at);
      }
    } else if (purpose && is_example(clause[verb], {Sense::Bend})) {
      clause.claim(verb, at + 1 - verb, Role::Action);  // The bend is part of what it is for.
      return;
    } else if (supposed || purpose || addressed || feeling) {
      clause.claim(at, end - at, Role::Aside);
    } else if (is_adverb(word) || word == "like") {
      clause.set_aside(at, end - at);
    } else {
      ++at;
    }
  }
}

std::string ActRules::nearest_to(const Words& words, const std::string& except) const {
  constexpr std::size_t kOffered = 3;
  const Vocabulary& vocabulary = matcher_.vocabulary();
  std::string names;
  std::size_t count = 0;
  for (const Match& match : vocabulary.nearest(words, kOffered + 1)) {
    const std::string& text = vocabulary.wordings()[match.wording].text;
    if (text != except && match.score > 0 && count++ < kOffered)
      names += (names.empty() ? " Nearest known: " : ", ") + in_quotes(text);
  }
  return names.empty() ? names : names + ".";
}

/// Claims the action's words, and raises the notices for those that it does not answer.
void ActRules::tell(const Words& loose, Clause& clause, Acted& acted) const {
  const Asked& asked = acted.asked;
  const Words& words = acted.prompt;
  const std::string typed = in_quotes(asked.typed);
  const std::size_t verb = verb_place(clause, matcher_.vocabulary());
  const bool mimed = asked.taught || asked.score == 1 || clause.has("like/pretend/mime/kite");
  const bool impossible =
      !mimed && (is_example(clause[verb], {Sense::Impossible}) || stem_of(clause[verb]) == "climb" ||
                 (clause.has("on/up/through/under a/the? ceiling/wall/walls/water/air") &&
                  is_example(clause[verb], {Sense::Go, Sense::Run, Sense::Roam, Sense::Stand})));
  if (asked.sureness == Sureness::Unknown) {
    acted.notices.push_back(typed + " was not understood as an action, and is left out. Describe a motion in English." +
                            nearest_to(words, {}));
  } else if (asked.sureness == Sureness::Guessed || impossible) {
    const std::string lacking =
        loose.empty() || loose.size() == words.size() ? "" : " (nothing fits " + in_quotes(spaced_out(loose)) + ")";
    acted.notices.push_back(typed + " is no action that the actor knows" + lacking + "; it acts " +
                            in_quotes(asked.wording) + " instead." + nearest_to(words, asked.wording));
  } else if (!loose.empty()) {
    acted.notices.push_back(typed + ": nothing fits " + in_quotes(spaced_out(loose)) + ", so it is acted as " +
                            in_quotes(describe(asked)) + ".");
  }
  const bool all = asked.sureness == Sureness::Unknown || (!acted.notices.empty() && loose.empty());
  if (asked.amount.capped)
    acted.notices.push_back(typed + ": the amount is out of range, and is acted as " + in_quotes(describe(asked)) +
                            ".");
  while (!clause.empty()) clause.claim(0, 1, all || is_among_words(clause[0], loose) ? Role::Told : Role::Action);
}

Acted ActRules::read(Clause& clause, bool layer) {
  Acted acted;
  clause.spell_out();
  const std::string typed = clause.span().end > 0 ? typed_in(text_, clause.span()) : spaced_out(clause.open());
  if (!matcher_.vocabulary().titled(clause.open())) {
    acted.timing = clause.take_by(take_timing, Role::Amount);
    hold_posture(clause);
    if (clause.find("looking/feeling") > 0 &&
        !clause.has("looking at/around/up/down/left/right/back/behind/over/to/for"))
      clause.take("looking/feeling", Role::Structure);
  }
  // In "walks, head down" the head is no verb.
  if (!clause.empty() && (layer || is_determiner(clause[0])) &&
      clause.size() == clause.fits(0, "the/his/her/their/your? head/eyes/gaze/chin down/lowered/bowed")) {
    clause.claim_all(Role::Action);
    for (const char* word : {"look", "down"}) clause.add({word});
  }
  if (stems_of(clause.open()).empty() && acted.timing.pace) clause.insert(0, {"walk"});
  const bool beat =
      !clause.empty() && clause.size() == clause.fits(0, "a? long/short? beat");  // As screenplays have it.
  if (beat || (clause.size() == 1 && is_example(clause[0], {Sense::Wait}) && !matcher_.knows(clause.open()))) {
    clause.claim_all(Role::Action);
    clause.add({"pause"});
  }
  if (!clause.empty() &&
      (clause.size() == clause.fits(0, "stay/stays/remain/remains standing/put/still/there/here") ||
       clause.size() == clause.fits(0, "stay/stays/remain/remains/stand/stands right? where you/he/she/they are/is") ||
       (!layer && clause.size() == clause.fits(0, "face/faces/facing/look/looks straight? forward/forwards/ahead")))) {
    clause.claim_all(Role::Action);
    for (const char* word : {"stand", "still"}) clause.add({word});
  }
  // Arms at the sides are as they would be anyway.
  if (!clause.empty() &&
      clause.size() ==
          clause.fits(0,
                      "keep/keeps/keeping/hold/holds/holding? both? of? the/his/her/their/your? arms/hands "
                      "down/still? at/by the/his/her/their/your? side/sides")) {
    clause.claim_all(Role::Action);
    for (const char* word : {"stand", "still"}) clause.add({word});
    layer = false;
  }
  // To enter or to leave, with nowhere named, is to walk.
  if (const std::size_t verb = verb_place(clause, matcher_.vocabulary());
      is_among(stem_of(clause[verb]), "enter/exit/leav/arriv") && !is_determiner(clause[verb + 1])) {
    clause.claim(verb, 1, Role::Action);
    clause.insert(verb, {"walk"});
  }
  // To "act surprised" is to be so.
  if (clause.size() == 2 && stem_of(clause[0]) == "act" && !matcher_.knows(clause.open()) &&
      is_quality(clause[1], matcher_.vocabulary())) {
    clause.claim(0, 1, Role::Action);
    clause.insert(0, {"be"});
  }
  // With no number, "paces" is no unit.
  if (clause[0] == "paces" && std::ranges::all_of(Phrase(clause.open()).subspan(1), is_adverb)) {
    for (const char* word : {"forth", "and", "back"}) clause.insert(1, {word});
  }
  name_mimed(clause, layer);
  leave_out_hinge(clause, layer);
  acted.asked = best_match(clause, layer);
  Words loose = loose_words(clause.open(), acted.asked);
  if (acted.asked.sureness != Sureness::Known || !loose.empty()) {
    // A match that a simile or a reason has led astray may explain those words, so all that are no modifier are tried.
    Words tried = loose;
    if (acted.asked.sureness != Sureness::Known)
      std::ranges::copy_if(clause.open(), std::back_inserter(tried), [this](const std::string& word) {
        return is_telling(word) && !is_preposition(word) && !is_body_word(word) && modifiers_in({&word, 1}).empty() &&
               !matcher_.is_name(word);
      });
    Clause core = clause;
    Words manner;
    peel(core, tried, manner);
    const auto better = [&](const Asked& other) {
      return other.sureness == Sureness::Known ||
             (acted.asked.sureness != Sureness::Known && other.score > acted.asked.score);
    };
    if (core.size() < clause.size() && !core.empty() && better(best_match(core, layer))) {
      clause = std::move(core);
      acted.asked = best_match(clause, layer);
      acted.manner = std::move(manner);
      loose = loose_words(clause.open(), acted.asked);
    }
    // What follows a preposition may draw the match to another verb, so the clause is tried without it.
    const auto has_verb = [&](const Asked& asked) {
      return is_among_words(stem_of(clause[verb_place(clause, matcher_.vocabulary())]),
                            stems_of(plain_words(asked.wording)));
    };
    for (std::size_t at = clause.size();
         at-- > 2 && acted.asked.sureness != Sureness::Known && !has_verb(acted.asked);) {
      if (!is_preposition(clause[at])) continue;
      core = clause;
      keep_verb(core, at - 1);
      const Asked& shorter = best_match(core, layer);
      if (shorter.sureness != Sureness::Known || !has_verb(shorter) || is_example(core[0], {Sense::Impossible}) ||
          stems_of(clause.open()) == stems_of(core.open()))
        continue;
      clause = std::move(core);
      acted.asked = shorter;
      loose = loose_words(clause.open(), acted.asked);
    }
    // "Walk to the piano" is nearer to a walk than to playing one.
    const std::size_t verb = verb_place(clause, matcher_.vocabulary());
    if (!layer && acted.asked.sureness != Sureness::Known && is_among_words(clause[verb], loose) &&
        is_verb(clause[verb], matcher_.vocabulary())) {
      core = clause;
      keep_verb(core, verb);
      if (core.size() < clause.size() && best_match(core, false).score == 1 &&
          !is_example(clause[verb], {Sense::Impossible})) {
        clause = std::move(core);
        acted.asked = best_match(clause, false);
        loose.clear();
      }
    }
  }
  acted.asked.typed = typed;
  acted.prompt = clause.open();
  // "Do squats" goes on, and "do a squat" ends.
  const std::string& last = clause[clause.size() - 1];
  Amount& amount = acted.asked.amount;
  if (last.ends_with('s') && !last.ends_with("ss") &&
      clause.fits(0, "do/does/doing/throw/throws/perform/performs/practise/practice") > 0 &&
      !matcher_.vocabulary().titled(clause.open()) && !clause.has("a/an/the/your/his/her") && !amount.times &&
      !amount.steps)
    amount.endless = true;
  // "Is punching" goes on, where "is picking something up" and "is throwing a punch" end.
  const std::string& verb = clause[verb_place(clause, matcher_.vocabulary())];
  if (clause.has_subject && clause.link < Clause::Link::With && !layer && verb.ends_with("ing") &&
      !acted.asked.lasting && amount == Amount() && !clause.has("a/an/over/onto/off/something") &&
      is_example(verb, {Sense::Punch, Sense::Kick, Sense::Hop, Sense::Gesture})) {
    amount.endless = true;
    acted.prompt.emplace_back("repeatedly");
  }
  const bool titled = !amount.endless && matcher_.vocabulary().titled(clause.open()) && !acted.asked.taught && !layer;
  tell(loose, clause, acted);
  if (titled) acted.prompt = {acted.asked.wording};  // With its marks, as the lists have it.
  return acted;
}

}  // namespace understudy::grammar
