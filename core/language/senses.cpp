#include "core/language/senses.h"

#include <algorithm>
#include <array>
#include <map>

#include "core/language/stems.h"

namespace understudy::grammar {
namespace {

// Model-written. The text model knows whole only the commoner words, so the rarer ones here stand for themselves.
constexpr std::pair<Sense, std::string_view> kExamples[] = {
    {Sense::Go,
     "go walk head move come get step proceed travel advance approach return arrive navigate visit enter exit meet"},
    {Sense::Run, "run sprint dash jog race rush hurry bolt charge dart trot scurry hasten"},
    {Sense::Roam,
     "stroll wander sneak creep crawl limp march skip shuffle stagger stumble tiptoe strut saunter amble trudge drift "
     "glide pace stride hobble slink waddle edge inch sidle scoot stomp storm roam weave"},
    {Sense::Patrol, "pace patrol shuttle"},
    {Sense::Circle, "circle orbit loop lap circuit"},
    {Sense::Pass, "pass bypass overtake"},
    {Sense::Retreat, "retreat withdraw back flee recoil"},
    {Sense::Hop, "jump hop leap vault hurdle spring bound"},
    {Sense::Climb, "climb mount ascend clamber scale scramble"},
    {Sense::Descend, "descend dismount"},
    {Sense::Cross, "cross clear traverse hurdle vault"},
    {Sense::Sit, "sit seat perch"},
    {Sense::Slump, "slump sink flop collapse plop plonk settle drop fall crash lounge slouch park ease lower"},
    {Sense::Lie, "lie lay recline sprawl stretch curl"},
    {Sense::Sleep, "sleep nap doze snooze slumber"},
    {Sense::Rise, "rise arise straighten wake"},
    {Sense::Stand, "stand hide position"},
    {Sense::Hide, "hide shelter cower"},
    {Sense::Crouch, "crouch squat kneel lunge hunker duck"},
    {Sense::Bend, "bend stoop lean reach crouch squat kneel"},
    {Sense::Look,
     "look watch stare gaze glance peer eye observe inspect examine regard study check view admire glare peek survey "
     "scrutinise scrutinize squint"},
    {Sense::Point, "point indicate gesture aim motion show"},
    {Sense::Face, "face turn pivot rotate swivel confront square"},
    {Sense::Touch, "touch tap pat poke prod reach stroke"},
    {Sense::Lift,
     "lift pick grab raise hoist fetch collect grasp seize snatch retrieve scoop gather hold take get heave"},
    {Sense::Carry, "carry bring move take lug haul transport deliver transfer shift relocate return tote ferry"},
    {Sense::Put, "put place set drop lower leave lay deposit stack dump stow release stick plonk pop"},
    {Sense::Push, "push shove slide nudge shunt scoot"},
    {Sense::Pull, "pull drag tug tow yank"},
    {Sense::Kick, "kick boot punt toe knee volley shoot stomp roundhouse"},
    {Sense::Throw, "throw toss lob hurl fling chuck pitch launch sling bowl"},
    {Sense::Strike,
     "hit strike beat attack knock topple pound batter smack whack bash smash thump thrash pummel fight blow"},
    {Sense::Punch, "punch jab hook cross uppercut slap slug box elbow chop haymaker"},
    {Sense::Open, "open unlock unlatch"},
    {Sense::Shut, "shut close slam lock"},
    {Sense::Knock, "knock rap bang tap pound hammer"},
    {Sense::Give, "give hand pass offer present lend deliver serve"},
    {Sense::Receive, "receive accept"},
    {Sense::Follow, "follow chase trail tail pursue shadow stalk"},
    {Sense::Dance, "dance waltz tango"},
    {Sense::Mutual, "hug kiss fight argue talk chat quarrel conversation argument"},
    {Sense::Lead, "lead guide escort accompany usher"},
    {Sense::Use,
     "drink sip gulp swig read answer dial phone call text swing slash stab thrust wield brandish wave pour"},
    {Sense::Other,
     "paint hug kiss smell wipe clean eat break fix repair burn read lick buy wash polish assemble measure "
     "decorate count cut dust sniff draw juggle bounce catch balance spin flip play"},
    {Sense::Wait, "wait pause rest relax stay remain hesitate linger idle chill breather"},
    {Sense::Stop, "stop halt"},
    {Sense::Gesture,
     "sigh laugh cry yawn cough sneeze shrug nod sob groan shiver stretch talk think read cheer wave clap drink eat "
     "scratch breathe greet thank salute"},
    {Sense::Say, "say tell ask order invite urge command"},
    {Sense::Mind,
     "think realise realize hear notice remember decide want feel know see spot wonder believe forget need seem "
     "find sense expect change consider"},
    {Sense::Impossible, "fly levitate float hover teleport vanish soar swim ride"},
    {Sense::Person,
     "person man woman figure actor character guy girl boy human individual lady player hero child kid someone soldier "
     "worker boxer dancer waiter doctor thief robot zombie monster athlete stranger friend king subject avatar body "
     "crowd audience people opponent john mary tom anna sarah bob"},
    {Sense::Thing,
     "phone door light weather noise room floor wall music clock rain car day time kick jump step walk bow arm leg "
     "hand side circle dance wave slow big left high"},
    {Sense::Mood,
     "happy sad angry tired nervous afraid worried confused bored proud excited ashamed calm drunk dizzy"}};

using ExampleIndex = std::map<std::string, std::vector<Sense>>;

const ExampleIndex& senses_by_stem() {
  static const ExampleIndex index = [] {
    ExampleIndex all;
    for (const auto& [sense, words] : kExamples) {
      for (const std::string& word : words_of(words)) all[stem_of(word)].push_back(sense);
    }
    return all;
  }();
  return index;
}

std::span<const Sense> listed_senses(const std::string& word) {
  const auto found = is_adverb(word) ? senses_by_stem().end() : senses_by_stem().find(stem_of(word));
  return found == senses_by_stem().end() ? std::span<const Sense>() : found->second;
}

std::string_view examples_of(Sense sense) {
  return std::ranges::find(kExamples, sense, &std::pair<Sense, std::string_view>::first)->second;
}

/// One near example may be chance, so the three nearest count.
float nearness_to(std::string_view examples, const Row& meaning, const SentenceModel& model) {
  constexpr std::array kShares = {0.5F, 0.3F, 0.2F};
  std::vector<float> cosines(kShares.size(), 0);
  for (const std::string& word : words_of(examples)) {
    if (const Row example = model.word_meaning(word); example.size() > 0) cosines.push_back(example.dot(meaning));
  }
  std::ranges::sort(cosines, std::greater());
  return kShares[0] * cosines[0] + kShares[1] * cosines[1] + kShares[2] * cosines[2];
}

}  // namespace

float nearness(const std::string& word, std::string_view examples, const Vocabulary& vocabulary) {
  const Row meaning = vocabulary.word_meaning(word);
  return meaning.size() > 0 ? nearness_to(examples, meaning, *vocabulary.model()) : 0;
}

bool surely_means(const std::string& word, Senses senses, const Vocabulary& vocabulary) {
  constexpr float kSureNearness = 0.3F;
  return is_example(word, senses) ||
         (listed_senses(word).empty() && nearness(word, examples_of(*senses.begin()), vocabulary) >= kSureNearness);
}

bool is_example(const std::string& word, Senses senses) {
  const std::span<const Sense> own = listed_senses(word);
  return std::ranges::find_first_of(own, senses) != own.end();
}

const Words& all_examples() {
  static const Words examples = [] {
    Words all;
    for (const auto& [sense, words] : kExamples) std::ranges::move(words_of(words), std::back_inserter(all));
    return all;
  }();
  return examples;
}

std::optional<Sense> sense_of(const std::string& word, Senses among, const Vocabulary& vocabulary) {
  constexpr float kLeastNearness = 0.22F;
  constexpr float kHeadStart = 0.03F;  // For the first sense, which is the likeliest.
  for (const Sense sense : among) {
    if (is_example(word, {sense})) return sense;
  }
  const Row meaning = vocabulary.word_meaning(word);
  std::optional<Sense> best;
  float most = kLeastNearness;
  for (const Sense sense : meaning.size() > 0 ? among : Senses()) {
    const float near =
        nearness_to(examples_of(sense), meaning, *vocabulary.model()) + (sense == *among.begin() ? kHeadStart : 0);
    if (near < most) continue;
    most = near;
    best = sense;
  }
  return best;
}

bool is_verb(const std::string& word, const Vocabulary& vocabulary) {
  constexpr int kUsesPerOpening = 4;
  const auto verbal = [](Sense sense) { return sense < Sense::Person && sense != Sense::Mutual; };
  if (is_adverb(word) || is_among(word, "forward/forwards/backward/backwards/hands/arms")) return false;
  const std::string stem = stem_of(word);
  const int openings = vocabulary.openings(stem);
  return std::ranges::any_of(listed_senses(word), verbal) || is_among(stem, "do/hav/mak/giv/perform/use/keep") ||
         (openings > 0 && kUsesPerOpening * openings >= vocabulary.uses(stem));
}

bool is_person(const std::string& word, const Vocabulary& vocabulary) {
  if (is_example(word, {Sense::Person})) return !word.ends_with("ing");
  return is_telling(word) && !is_body_word(word) && !is_adverb(word) && listed_senses(word).empty() &&
         !word.ends_with("ing") && !word.ends_with("ed") &&
         sense_of(word, {Sense::Person, Sense::Thing}, vocabulary) == Sense::Person;
}

bool is_quality(const std::string& word, const Vocabulary& vocabulary) {
  if (is_adverb(word) || word.ends_with("ing")) return false;
  if (is_example(word, {Sense::Mood})) return true;
  if (!listed_senses(word).empty() || !is_telling(word)) return false;
  for (const std::string_view ending : {"ous", "ful", "less"}) {
    if (word.ends_with(ending)) return true;
  }
  if (const std::optional<int> own = vocabulary.exactly(Words{word});
      own && vocabulary.wordings()[*own].text == "be " + word)
    return true;
  if (word.ends_with('s')) return false;
  if (vocabulary.titled(Words{word})) return false;
  if (word.ends_with("ay")) return false;
  return (!is_verb(word, vocabulary) || word.ends_with("ed") || word.ends_with('y')) &&
         sense_of(word, {Sense::Mood, Sense::Thing, Sense::Person, Sense::Gesture, Sense::Roam, Sense::Other},
                  vocabulary) == Sense::Mood;
}

std::string base_form(const std::string& word, const Vocabulary& vocabulary) {
  const Words forms = base_forms(word);
  for (const std::string& form : forms) {
    if (vocabulary.spellings().contains(form) || std::ranges::count(all_examples(), form) > 0) return form;
  }
  return word;
}

std::optional<std::size_t> nearest_in_meaning(const std::string& word, Phrase among, float least,
                                              const Vocabulary& vocabulary) {
  const SentenceModel* model = vocabulary.model();
  if (model == nullptr) return std::nullopt;
  const Row meaning = model->meaning(word);
  std::optional<std::size_t> best;
  for (std::size_t at = 0; at < among.size(); ++at) {
    const float cosine = model->meaning(among[at]).dot(meaning);
    if (cosine < least) continue;
    least = cosine;
    best = at;
  }
  return best;
}

float kinship(const std::string& word, const std::string& other, const Vocabulary& vocabulary) {
  const Row first = vocabulary.word_meaning(word);
  const Row second = vocabulary.word_meaning(other);
  return first.size() > 0 && second.size() > 0 ? first.dot(second) : 0;
}

}  // namespace understudy::grammar
