#include "core/language/rewording.h"

#include <algorithm>

#include "core/language/clause.h"
#include "core/language/senses.h"
#include "core/language/stems.h"

namespace understudy {

Words without_owners(Words words) {
  for (std::string& word : words) {
    if (is_among(word, "his/their/your/my/its")) word = "the";
    if (is_among(word, "outward/outwards")) word = "out";
  }
  for (std::size_t at = 0; at < words.size(); ++at) {
    if (fitting(words, at, "left/right and the? left/right hand/hands/arm/arms") > 0) {
      const std::size_t limb = at + fitting(words, at, "left/right and the? left/right");
      words[limb] = stem_of(words[limb]) + "s";
      words[limb - 1] = "both";
      at -= at > 0 && words[at - 1] == "the" ? 1 : 0;
      words.erase(words.begin() + static_cast<std::ptrdiff_t>(at),
                  words.begin() + static_cast<std::ptrdiff_t>(limb - 1));
    }
    if (fitting(words, at, "toward/towards the left/right/front/back") > 0) words[at] = "to";
    if (const std::size_t length = fitting(words, at, "to/on the left/right hand? side"))
      words.erase(words.begin() + static_cast<std::ptrdiff_t>(at + 3),
                  words.begin() + static_cast<std::ptrdiff_t>(at + length));
  }
  return words;
}

Words without(Phrase words, std::span<const Modifier> modifiers, bool keep_direction) {
  Words left;
  for (std::size_t at = 0; at < words.size(); ++at) {
    const auto covers = [&](const Modifier& modifier) {
      return at >= modifier.first && at < modifier.end &&
             !(keep_direction && modifier.kind == Modifier::Kind::Direction);
    };
    if (std::ranges::none_of(modifiers, covers)) left.push_back(words[at]);
  }
  return left;
}

Words as_gait(Words words, const Amount& amount, const Vocabulary& vocabulary) {
  const Words core = without(words, modifiers_in(words), false);
  const auto general = [](const std::string& word) {
    return !is_telling(word) || is_one_of(word, kStrides) || is_one_of(word, "move moves walk walks travel");
  };
  const bool counted = amount.steps || amount.metres;
  if (counted && has_word(words, "sidesteps")) words.insert(words.begin(), "sidestep");
  if (!std::ranges::all_of(core, general) || (!counted && !has_word(core, "steps strides paces"))) {
    // What is left of "two giant ballet steps" is no action without them.
    const bool verb = std::ranges::any_of(
        core, [&](const std::string& word) { return !general(word) && grammar::is_verb(word, vocabulary); });
    if (amount.steps && take_phrase(words, "a? steps/paces/strides/step/sidesteps") && !verb)
      words.insert(words.begin(), "walk");
    return words;
  }
  const bool aside = side_in(words) != Side::None && !has_word(words, "forward forwards foot leg");
  const bool sideways = has_word(words, "sideways aside side");
  std::erase_if(words, [](const std::string& word) {
    return is_one_of(word, kStrides) ||
           is_one_of(word,
                     "take takes taking took go goes move moves walk walks travel make a with "
                     "left right sideways aside side to the foot leg");
  });
  words.insert(words.begin(), aside || sideways ? "sideways" : "walk");
  if (aside || sideways) words.insert(words.begin(), "walk");
  return words;
}

void name_single_step(Words& words, Asked& asked) {
  const std::vector<Modifier> modifiers = modifiers_in(words);
  const auto is_long = [](const Modifier& modifier) {
    return modifier.kind == Modifier::Kind::Size && modifier.value > 1;
  };
  const bool aside = fitting(words, 0, "walk sideways") > 0;
  if (stems_of(without(words, modifiers, false)) != Words{"walk"} || asked.amount.times ||
      has_word(words, "back backward backwards diagonal diagonally") ||
      (!aside && std::ranges::none_of(modifiers, is_long)))
    return;
  Words step = aside ? Words{"step", asked.side == Side::Left ? "left" : "right"} : Words{"take", "a", "big", "step"};
  for (const Modifier& modifier : modifiers) {
    if (modifier.kind == Modifier::Kind::Direction || is_long(modifier)) continue;
    std::ranges::copy(Phrase(words).subspan(modifier.first, modifier.end - modifier.first), std::back_inserter(step));
  }
  words = std::move(step);
  asked.amount.steps.reset();
}

void name_way(Words& words) {
  using grammar::Sense;
  if (words.empty()) return;
  const std::string verb = stem_of(words.front());
  if (grammar::is_example(words.front(), {Sense::Hop}) && take_phrase(words, "with/on/off/using both/two legs"))
    words.insert(words.end(), {"with", "both", "feet"});
  if (!is_among(verb, "walk/mov/go") && (take_phrase(words, "forward/forwards and back/backward/backwards") ||
                                         take_phrase(words, "backward/backwards and forward/forwards")))
    words.insert(words.end(), {"back", "and", "forth"});
  if (verb == "pac" && words.size() > 1 && words.size() == 1 + fitting(words, 1, "around/about the? room/stage?"))
    words = {"pace", "back", "and", "forth"};
  if (fitting(words, 0, "cross/crosses/crossed/crossing the room/floor/stage/street/road") > 0) {
    words.front() = "across";
    words.insert(words.begin(), "walk");
  }
  // To "move a little to the left" is to step there.
  if (const Words core = without(words, modifiers_in(words), true);
      verb == "mov" && core.size() < words.size() &&
      1 + fitting(core, 1, "to the/his/her/their/your left/right") == core.size() && core.size() > 1)
    words.front() = "step";
  if (verb == "look" && fitting(words, 1, "around/round/about the room/place") > 0) {
    words[1] = "around";
    words.erase(words.begin() + 2, words.begin() + 4);
  }
  if (verb == "turn" && words.size() == 2 && is_among(words[1], "back/backward/backwards")) words[1] = "around";
  if (verb == "turn" && has_word(words, "clockwise anticlockwise") && !has_word(words, "circle circles")) {
    const char* side = has_word(words, "clockwise") ? "right" : "left";
    take_phrase(words, "in? a? clockwise/anticlockwise direction/motion?");
    words.emplace_back(side);
  }
  if (const std::size_t length =
          fitting(words, 0, "take/takes/taking/took a/one big/large/long/high/small? step over")) {
    words.erase(words.begin(), words.begin() + static_cast<std::ptrdiff_t>(length - 2));
    return;
  }
  if (!grammar::is_example(words.front(), {Sense::Go, Sense::Run, Sense::Roam})) return;
  if (take_phrase(words, "in a circular motion/pattern/path/direction/fashion"))
    words.insert(words.end(), {"in", "a", "circle"});
  if (take_phrase(words, "from one side/end to the other")) words.emplace_back("forward");
  // A gait that goes slightly to one side veers, and is no smaller.
  for (std::size_t at = 1; at < words.size(); ++at) {
    if (fitting(words, at, "slightly to/toward/towards? the/his/her/their/your? left/right") > 0 && verb != "step")
      words[at] = has_word(words, "forward forwards back backward backwards") ? "to" : "forward";
  }
  if (!is_among(verb, "walk/mov/go/head")) return;
  if (take_phrase(words, "on all fours") || take_phrase(words, "on his/her/their/your? hands and knees"))
    words.front() = "crawl";
  if (take_phrase(words, "on his/her/their/your/the toes")) words.front() = "tiptoe";
  if (std::ranges::any_of(words, is_body_word)) return;
  if (verb != "mov" && 1 + fitting(words, 1, "to? the/his/her/their/your? left/right again?") == words.size() &&
      words.size() > 1)
    words.front() = "walk";
  // To walk to and fro is to pace, and to walk around with nothing to go round is to wander.
  if (take_phrase(
          words,
          "back/backward/backwards/forward/forwards/to and forth/forward/forwards/back/backward/backwards/fro")) {
    words.front() = "pace";
    words.insert(words.begin() + 1, {"back", "and", "forth"});
  } else if (fitting(words, 1, "around/about/round") > 0 && is_among(verb, "walk/mov") &&
             !has_word(words, "circle circles clockwise anticlockwise") &&
             (words.size() == 2 || !grammar::is_determiner(words[2]) || take_phrase(words, "the room/stage"))) {
    words.front() = "wander";
    words[1] = "around";
  }
}

void name_side_up(Words& words) {
  if (words.empty() || stem_of(words.front()) != stem_of("lie")) return;
  const bool supine = take_phrase(words, "face up");
  if (!supine && !take_phrase(words, "face down")) return;
  for (const char* implied : {"on the floor/ground", "flat", "down"}) take_phrase(words, implied);
  const Words side = supine ? Words{"on", "your", "back"} : Words{"face", "down"};
  words.insert(words.begin() + 1, side.begin(), side.end());
}

void name_raised_arm(Words& words) {
  const std::size_t verb = words.empty() || !is_among(stem_of(words[0]), "rais/lift/stretch/extend/reach/with") ? 0 : 1;
  const std::size_t arm = fitting(words, verb, "the/his/her/their/your? left/right hand/arm");
  const std::size_t end = verb + arm;
  const std::size_t place =
      std::max(fitting(words, end, "raised/held? up? high? above/over the/his/her/their/your? head"),
               fitting(words, end, "raised/held? up? high? overhead"));
  if (arm == 0 || place == 0) return;
  const Words held = {"hold", "your", words[end - 2], "hand", "above", "your", "head"};
  words.erase(words.begin(), words.begin() + static_cast<std::ptrdiff_t>(end + place));
  words.insert(words.begin(), held.begin(), held.end());
}

}  // namespace understudy
