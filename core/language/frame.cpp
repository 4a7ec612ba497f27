#include "core/language/frame.h"

#include <algorithm>

#include "core/language/opening.h"
#include "core/language/stems.h"

namespace understudy::grammar {
namespace {

// Of those that end at a prop, the longest counts, and of those the first.
constexpr std::pair<Relation, std::string_view> kPrepositions[] = {
    {Relation::BackTo, "with? your/his/her/their/the back turned? to/toward/towards/on/against"},
    {Relation::Behind, "to/on/at? the other/far/opposite side/end of"},
    {Relation::Behind, "to/at/around/round the back/rear of"},
    {Relation::Behind, "to/around/round? behind of?"},
    {Relation::Front, "to/in/at the? front of?"},
    {Relation::Front, "opposite"},
    {Relation::Beside, "to/on/at the/one left/right/side hand? side? of"},
    {Relation::Beside, "to/at the edge/end/foot/corner/bottom/base of"},
    {Relation::Beside, "right? next/close/closer/closest/near/nearer/nearest/adjacent to"},
    {Relation::Beside, "nearest/closest"},
    {Relation::Beside, "right? beside/by/near/nearby/alongside/against of/to?"},
    {Relation::On, "to/on/onto/at/upon the? top of"},
    {Relation::On, "on/onto/in/at the edge/end/middle/centre/center/corner/side of"},
    {Relation::On, "on to"},
    {Relation::On, "on/onto/upon/atop"},
    {Relation::Off, "off/out of"},
    {Relation::Off, "off/from the? top of"},
    {Relation::Off, "off"},
    {Relation::In, "in/into/inside"},
    {Relation::Away, "away from"},
    {Relation::Away, "clear of"},
    {Relation::Away, "out? from behind/beside"},
    {Relation::From, "from"},
    {Relation::To, "in the direction of"},
    {Relation::To, "as far as"},
    {Relation::To, "to/toward/towards/for/after/until"},
    {Relation::At, "at"},
    {Relation::Over, "over/across the? top? of?"},
    {Relation::Up, "up"},
    {Relation::Down, "down"},
    {Relation::Around, "in? a? circle/circles/loop? around/round"},
    {Relation::Between, "in? between"},
    {Relation::Past, "past/beyond/via"},
    {Relation::Under, "under/underneath/beneath/below"},
    {Relation::With, "with/using/holding"},
    {Relation::Through, "through"},
    {Relation::Other, "along/above/like/of/about"}};

constexpr std::string_view kLightVerbs =
    "giv/tak/hav/do/mak/throw/land/deliver/get/go/perform/aim/grab/enjoi/execut/use/break/unleash/fir/plant/find/send/"
    "let";
constexpr std::string_view kLooseParticles =
    "up/down/back/over/away/off/out/around/round/across/along/on/straight/right/directly/again/there/here/home/"
    "upstairs/downstairs/aside";

bool is_event(const std::string& word) {
  return is_example(word, {Sense::Punch, Sense::Strike, Sense::Kick, Sense::Sit, Sense::Lie, Sense::Sleep, Sense::Look,
                           Sense::Push, Sense::Pull, Sense::Throw, Sense::Touch, Sense::Circle, Sense::Wait, Sense::Run,
                           Sense::Roam, Sense::Hop, Sense::Point, Sense::Face}) ||
         is_among(word, "walk/step/steps/pick");
}

void take_limb(Frame& frame) {
  constexpr std::pair<Frame::Limb, std::string_view> kLimbs[] = {
      {Frame::Limb::Hand, "hand/hands/handed/arm/arms/fist/fists/palm/palms/finger/fingers"},
      {Frame::Limb::Foot, "foot/feet/footed/leg/boot/toe/heel/knee"},
      {Frame::Limb::Head, "head/eyes/eye/gaze/attention"}};
  Clause& rest = frame.rest;
  for (std::size_t at = 0; at < rest.size(); ++at) {
    const std::size_t lead = rest.fits(
        at, "with/using/use/uses/in? only/just? both/one/a/two? of? your/his/her/their/the? left/right/index?");
    for (const auto& [limb, words] : kLimbs) {
      if (lead == 0 || !is_among(rest[at + lead], words) ||
          (lead == 1 && rest[at] == "a" && rest.fits(at + 2, "over/along/across @") == 0) ||
          rest[at + lead + 1] == "of" || is_among(rest[at + lead + 1], "height/level/high") ||
          (at > 0 && is_among(rest[at - 1], "to/on/above/over/behind/onto")))
        continue;
      frame.limb = limb;
      frame.limb_word = rest[at + lead];
      const Phrase said = Phrase(rest.open()).subspan(at, lead);
      frame.limbs = has_word(said, "both two") ? 2 : has_word(said, "one") ? 1 : 0;
      frame.moves_limb = at > 0 && !is_among(rest[at], "with/using/use/uses/in") && !is_adverb(rest[at - 1]) &&
                         std::ranges::all_of(Phrase(rest.open()).first(at - 1), is_adverb) && rest[at - 1] != kMention;
      frame.side = side_in(Phrase(rest.open()).subspan(at, lead + 1));
      frame.limb_span = rest.set_aside(at, lead + 1);
      return;
    }
    // "A right hook", "with his left".
    const bool sided = is_among(rest[at], "left/right") &&
                       is_example(rest[at + 1], {Sense::Punch, Sense::Kick, Sense::Strike}) && at > 0;
    const std::size_t bare = rest.fits(at, "with your/his/her/their/the left/right");
    if (!sided && bare == 0) continue;
    frame.side = rest[at + (sided ? 0 : 2)] == "left" ? Side::Left : Side::Right;
    frame.limb_span = rest.set_aside(at, sided ? 1 : bare);
    return;
  }
}

void take_verb(Frame& frame, const Vocabulary& vocabulary) {
  Clause& rest = frame.rest;
  rest.take_first(rest[2].ends_with("ing") ? "keep/keeps on?" : "keep/keeps", Role::Amount);
  std::size_t verb = verb_place(rest, vocabulary);
  if (verb == rest.size()) return;
  if (rest.fits(verb, "make/makes/making/made/find/finds/work/works your/his/her/their/a/the way/beeline") > 0) {
    rest.claim(verb, 3, Role::Action);
    frame.verb = "go";
    return;
  }
  // "Dance your way to the sofa".
  if (rest.fits(verb + 1, "your/his/her/their way") > 0) rest.claim(verb + 1, 2, Role::Structure);
  const bool light = is_among(stem_of(rest[verb]), kLightVerbs);
  std::size_t event = verb + 1;
  while (light && event < rest.size() && !is_event(rest[event])) ++event;
  // "Goes to bed for a sleep" is still a going.
  if (light && event < rest.size() && is_among(stem_of(rest[verb]), "go/get") && rest.find(kMention) < event)
    event = rest.size();
  if (light && event < rest.size()) {
    rest.claim(verb, 1, Role::Structure);
    verb = event - 1;
    frame.noun = true;
  }
  // The last of "a roundhouse kick" and of "crab walk" is the verb.
  const auto compounds = [&] {
    return is_event(rest[verb + 1]) && rest.fits(verb + 1, "face down/up/first") == 0 && rest.adjoins(verb + 1) &&
           !is_preposition(rest[verb + 1]) && (!is_inflected(rest[verb]) || frame.noun);
  };
  while (compounds()) frame.kind.push_back(rest.claim(verb, 1, Role::Action).front());
  if (verb > 0 && is_among(rest[verb - 1], "high/low/side/front/back/spinning/flying/jumping/straight") &&
      is_example(rest[verb], {Sense::Kick, Sense::Punch}))
    frame.kind.insert(frame.kind.begin(), rest.claim(--verb, 1, Role::Action).front());
  frame.verb = rest.claim(verb, 1, Role::Action).front();
  if (frame.verb == "hands" && rest.fits(verb, "over/back? @") > 0) frame.verb = "hand";  // Its stem is the noun's.
}

}  // namespace

bool Frame::has(std::string_view choices) const {
  return std::ranges::any_of(particles, [choices](const std::string& word) { return is_among(word, choices); });
}

const Argument* Frame::find(std::initializer_list<Relation> relations) const {
  const auto found = std::ranges::find_first_of(arguments, relations, {}, &Argument::relation);
  return found == arguments.end() ? nullptr : &*found;
}

std::pair<Relation, std::size_t> relation_at(const Clause& clause, std::size_t at) {
  constexpr std::size_t kLongestPreposition = 7;  // Words.
  const Phrase before = Phrase(clause.open()).first(at);
  for (std::size_t from = at - std::min(at, kLongestPreposition); from < at; ++from) {
    for (const auto& [relation, pattern] : kPrepositions) {
      if (from + fitting(before, from, pattern) == at) return {relation, at - from};
    }
  }
  return {Relation::Object, 0};
}

Frame frame_of(const Clause& clause, const Vocabulary& vocabulary) {
  Frame frame;
  Clause& rest = frame.rest = clause;
  frame.timing = rest.take_by(take_timing, Role::Amount);
  rest.take("one step? at a time", Role::Manner);
  frame.amount = rest.take_by(take_amount, Role::Amount);
  if (!rest.has("your/his/her/their/the back turned? to/toward/towards/on/against @")) take_limb(frame);
  take_verb(frame, vocabulary);
  if (rest.take("back? to? where @/it/they was/were/came/belongs from/before?", Role::Place))
    frame.particles.emplace_back("back");
  // "To where Ben is".
  if (const std::size_t at = rest.find("to where @ is/stands/sits"); at < rest.size()) {
    rest.claim(at + 3, rest.fits(at + 3, "is/stands/sits standing/sitting/lying?"), Role::Place);
    rest.claim(at + 1, 1, Role::Place);
  }
  // "Beat the stuffing out of the bag".
  if (const std::size_t at = rest.find("out of @");
      frame.is({Sense::Strike, Sense::Punch, Sense::Kick}) && at < rest.size() && rest[0] == "the")
    rest.claim(0, at + 2, Role::Aside);
  rest.take("anywhere/somewhere else?", Role::Place);
  if (rest.take("out of the/your/his/her/their way", Role::Place)) frame.particles.emplace_back("aside");
  for (std::size_t at = rest.find(kMention); at < rest.size(); at = rest.find(kMention)) {
    auto [relation, length] = relation_at(rest, at);
    // One stands by a thing, and walks by it.
    if (length == 1 && rest[at - 1] == "by" && !frame.is({Sense::Patrol}) &&
        (frame.is({Sense::Run, Sense::Roam}) || stem_of(frame.verb) == "walk") &&
        rest.word(at).mention->type != PropType::Door)
      relation = Relation::Past;
    // "The other end of the sofa" is on it for one who sits.
    if (relation == Relation::Behind && length > 1 && rest[at - 2] == "end" &&
        frame.is({Sense::Sit, Sense::Lie, Sense::Slump}) &&
        (rest.word(at).mention->type == PropType::Sofa || rest.word(at).mention->type == PropType::Bed))
      relation = Relation::On;
    const bool listed = length == 0 && at > 0 && rest[at - 1] == "and" && !frame.arguments.empty();
    if (listed) relation = frame.arguments.back().relation;
    length += listed ? 1 : 0;
    const bool travelled = at > length && is_among(rest[at - length - 1], "over/up/across/back/off/way/on");
    std::shared_ptr<const Mention> mention = rest.word(at).mention;
    const Phrase said = Phrase(rest.open()).subspan(at - length, length);
    Words lead(said.begin(), said.end());
    frame.arguments.push_back(
        {relation, std::move(mention), rest.set_aside(at - length, length + 1), travelled, std::move(lead)});
  }
  frame.floor = rest.take("on/onto/to/upon the floor/ground/carpet/rug", Role::Place);
  rest.take("off/from of? the floor/ground", Role::Place);
  rest.take("all the way", Role::Structure);
  rest.take("looking/feeling", Role::Structure);
  if (rest.take("in/into/up the air", Role::Place)) frame.particles.emplace_back("air");
  for (std::size_t at = 0; at < rest.size();) {
    const bool leads =
        (is_determiner(rest[at + 1]) && is_preposition(rest[at])) ||
        rest.fits(at, "on hands and knees") + rest.fits(at, "on all fours") + rest.fits(at, "on one leg/foot") > 0;
    const bool owned = rest.adjoins(at) && (is_determiner(rest[at - 1]) || rest[at - 1] == "face");
    if (is_among(rest[at], kLooseParticles) && !leads && !owned && (rest[at] != "right" || !frame.arguments.empty())) {
      frame.particles.push_back(rest.claim(at, 1, Role::Place).front());
    } else {
      ++at;
    }
  }
  // In "pick up the box" and "knock over the bag" the little word goes with the verb.
  for (Argument& argument : frame.arguments) {
    const bool loose =
        argument.relation == Relation::Up || argument.relation == Relation::Down || argument.relation == Relation::Over;
    const bool crosses =
        frame.is({Sense::Go, Sense::Run, Sense::Roam, Sense::Hop, Sense::Climb, Sense::Cross, Sense::Mutual}) &&
        argument.relation == Relation::Over;
    if (!loose || crosses || frame.moves_limb || &argument != frame.arguments.data() ||
        argument.mention->type == PropType::Stairs ||
        frame.is({Sense::Go, Sense::Run, Sense::Roam, Sense::Hop, Sense::Climb}) || argument.mention->absent())
      continue;
    frame.particles.emplace_back(argument.relation == Relation::Up     ? "up"
                                 : argument.relation == Relation::Down ? "down"
                                                                       : "over");
    argument.relation = Relation::Object;
  }
  return frame;
}

}  // namespace understudy::grammar
