#include "core/language/modifiers.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/language/stems.h"

namespace understudy {
namespace {

using Kind = Modifier::Kind;

constexpr float kHalfTurn = std::numbers::pi_v<float>;

struct ModifierForm {
  Kind kind;
  float value;
  float size;
  std::string_view pattern;
};

// The first that fits counts. These say how a motion is bent, and never which motion it is.
constexpr ModifierForm kModifierForms[] = {
    {Kind::Setting, 1, 1,
     "across/down/along/through/around/up/into/out/in of? the "
     "room/street/road/lane/hall/corridor/path/stage/park/field/pavement/sidewalk/aisle/scene"},
    {Kind::Setting, 1, 1, "for? a little/brief/short/good/long? while/moment/spell"},
    {Kind::Setting, 1, 1, "for a little? bit"},
    {Kind::Setting, 1, 1, "briefly/momentarily/directly/somewhere/only"},
    {Kind::Setting, 1, 1, "at/in/toward/towards/near the end"},
    {Kind::Setting, 1, 1, "of/in/on the video/screen/frame/room/stage/scene"},
    {Kind::Setting, 1, 1, "with/at/on each/every step/stride"},
    {Kind::Direction, 0, 1, "toward/towards the camera/viewer/screen/audience"},
    {Kind::Direction, 0, 1, "in that/this direction"},
    {Kind::Direction, -kHalfTurn / 4, 1, "at/on/in a/an angle/diagonal direction/line?"},
    {Kind::Setting, 1, 1, "at/with a? normal/steady/regular/moderate/medium/constant pace/speed/rate"},
    {Kind::Direction, 0, 1, "in/on/along a straight line/path"},
    {Kind::Direction, 0, 1, "in a? forward direction"},
    {Kind::InPlace, 1, 1, "in/on the/one? same? place/spot"},
    {Kind::InPlace, 1, 1, "without moving/going/travelling/traveling forward/anywhere"},
    {Kind::Circle, 1, 1,
     "around/round? in a? clockwise/counterclockwise/anticlockwise/big/large/small/little/wide/tight? "
     "circle/circles/ring/loop"},
    {Kind::BothArms, 1, 1, "with/using both/two your/his/her/their/the? hands/arms"},
    {Kind::Limb, 1, 1, "with/using your/his/her/their/the? left/right hand/arm/fist/leg/foot/palm/boot/knee?"},
    {Kind::Level, 0.5F, 1, "at/to the/your/his/her? knee/knees/shin/shins height/level?"},
    {Kind::Level, 0.5F, 1, "knee/shin high"},
    {Kind::Level, 1.05F, 1, "at/to the/your/his/her? waist/hip/belt height/level?"},
    {Kind::Level, 1.05F, 1, "waist/hip high"},
    {Kind::Level, 1.3F, 1, "at/to the/your/his/her? chest height/level?"},
    {Kind::Level, 1.3F, 1, "chest high"},
    {Kind::Level, 1.42F, 1, "at/to the/your/his/her? shoulder height/level?"},
    {Kind::Level, 1.42F, 1, "shoulder high"},
    {Kind::Level, 1.6F, 1, "at/to the/your/his/her? head/eye/face height/level"},
    {Kind::Level, 1.6F, 1, "head high"},
    {Kind::Level, 1.95F, 1, "high? above/over the/your/his/her/their head"},
    {Kind::Level, 1.95F, 1, "high? overhead"},
    {Kind::Speed, 0.45F, 1, "in? slow motion/mo"},
    {Kind::Speed, 0.5F, 1, "at? half speed"},
    {Kind::Speed, 1.7F, 1, "at? double/full/top speed/tilt/pelt"},
    {Kind::Speed, 0.62F, 1, "at? a? slow/leisurely pace/speed/tempo"},
    {Kind::Speed, 1.45F, 1, "at? a? fast/quick/brisk pace/speed/tempo"},
    {Kind::Speed, 0.62F, 1, "slow/slowly/slower/leisurely/lazily/lazy/sluggishly/gradually/unhurriedly/languidly"},
    {Kind::Speed, 0.75F, 0.85F,
     "gently/gentle/softly/soft/carefully/cautiously/delicately/calmly/weakly/lightly/gingerly"},
    {Kind::Speed, 1.45F, 1,
     "fast/faster/quick/quickly/quicker/rapid/rapidly/brisk/briskly/swift/swiftly/hastily/hurriedly/speedily/sharply/"
     "snappy"},
    {Kind::Speed, 1.45F, 1, "in a hurry/rush"},
    {Kind::Speed, 1.5F, 1.15F,
     "frantic/frantically/wild/wildly/madly/desperately/urgently/feverishly/vigorously/vigorous/energetically/"
     "energetic"},
    {Kind::Speed, 1.3F, 1.12F,
     "hard/harder/powerful/powerfully/forcefully/violently/fiercely/vicious/viciously/mighty/strongly"},
    {Kind::Size, 1.35F, 1,
     "big/bigger/large/larger/huge/giant/enormous/wide/wider/widely/broad/broadly/exaggerated/long/longer/far/farther/"
     "further/deep/deeper/deeply/dramatically/grandly"},
    {Kind::Size, 1.35F, 1, "all the way down?"},
    {Kind::Size, 0.55F, 1,
     "small/smaller/tiny/little/slight/slightly/subtle/subtly/shallow/short/shorter/barely/half/halfway/baby/mini/"
     "modest"},
    {Kind::Height, 1.35F, 1, "up? high/higher up?"},
    {Kind::Height, 0.6F, 1, "down? low/lower down?"},
    {Kind::Mood, 0.72F, 0.75F, "sadly/gloomily/dejectedly/miserably/glumly/reluctantly"},
    {Kind::Mood, 0.7F, 0.8F, "tiredly/wearily/sleepily/exhaustedly"},
    {Kind::Mood, 1.3F, 1.15F, "angrily/furiously/aggressively/impatiently"},
    {Kind::Mood, 1.2F, 1.15F, "happily/merrily/cheerfully/joyfully/excitedly/enthusiastically/eagerly/playfully"},
    {Kind::Mood, 1.15F, 0.7F, "nervously/anxiously/timidly/shyly/fearfully"},
    {Kind::Mood, 0.9F, 1.1F, "proudly/confidently/gracefully/elegantly"},
    {Kind::Mood, 0.95F, 0.9F, "politely/casually/quietly/normally/naturally/steadily"},
    {Kind::Direction, kHalfTurn, 1, "backward/backwards/back/rearward"},
    {Kind::Direction, kHalfTurn, 1, "in reverse"},
    {Kind::Direction, kHalfTurn, 1, "to the rear/back"},
    {Kind::Direction, kHalfTurn, 1, "behind you/him/her/them/yourself/himself/herself?"},
    {Kind::Direction, -kHalfTurn / 2, 1, "sideways/sideward/aside/laterally"},
    {Kind::Direction, -kHalfTurn / 2, 1, "out? to the/one side"},
    {Kind::Direction, -kHalfTurn / 4, 1, "diagonally/diagonal"},
    {Kind::Direction, 0, 1, "straight? forward/forwards/ahead"},
    {Kind::Direction, 0, 1, "to/in the? front"},
};

constexpr std::pair<std::string_view, float> kDegrees[] = {
    {"very/really/real/extremely/super/much/as/incredibly/severely", 1.4F},
    {"nice and", 1.F},
    {"a little/bit/touch", 0.6F},
    {"slightly/somewhat/fairly/rather/quite", 0.7F}};

/// "Lower the arms", "lie on your back" and "stand back up" have no modifier.
bool is_literal(Phrase words, std::size_t at, const ModifierForm& form) {
  const std::string before = at > 0 ? words[at - 1] : std::string();
  if (form.kind == Kind::Direction) {
    return (is_one_of(words[at], "back") &&
            (is_one_of(before, "the your his her their flat lower behind on with against") ||
             (at > 0 && fitting(words, at, "back up/down/and") > 0))) ||
           (words[at] == "behind" && at + 1 < words.size() && is_body_word(words[at + 1])) ||
           fitting(words, at, "behind her? back/head/neck") +
                   fitting(words, at, "behind the/your/his/their/a/cover/back") >
               0;
  }
  if (fitting(words, at, "lower the/your/his/her/their/a/both/one/yourself/to/into/onto") > 0) return true;
  return fitting(words, at, "high five/heels") > 0 || (words[at] == "baby" && !has_word(words, "steps"));
}

std::optional<Modifier> modifier_at(Phrase words, std::size_t at) {
  for (const ModifierForm& form : kModifierForms) {
    // Most words are in no pattern, and this is far quicker than fitting them.
    if (at >= words.size() || form.pattern.find(words[at]) == std::string_view::npos) continue;
    const std::size_t length = fitting(words, at, form.pattern);
    if (length > 0 && !is_literal(words, at, form))
      return Modifier{form.kind, form.value, form.size, 1, at, at + length};
  }
  return std::nullopt;
}

}  // namespace

std::vector<Modifier> modifiers_in(Phrase words) {
  std::vector<Modifier> found;
  for (std::size_t at = 0; at < words.size();) {
    std::optional<Modifier> modifier;
    for (const auto& [pattern, strength] : kDegrees) {
      const std::size_t lead = fitting(words, at, pattern);
      if (lead == 0 || modifier) continue;
      modifier = modifier_at(words, at + lead);
      if (modifier) modifier->strength = strength;
    }
    if (!modifier) modifier = modifier_at(words, at);
    if (!modifier) {
      ++at;
      continue;
    }
    modifier->first = at;
    modifier->end += fitting(words, modifier->end, "as you/he/she/they/it? can/could/possible");
    found.push_back(*modifier);
    at = modifier->end;
  }
  return found;
}

std::vector<std::pair<std::string, Modifier>> one_word_manners() {
  std::vector<std::pair<std::string, Modifier>> all;
  for (const ModifierForm& form : kModifierForms) {
    if ((form.kind != Kind::Speed && form.kind != Kind::Mood) || form.pattern.find(' ') != std::string_view::npos)
      continue;
    for (std::string& word : words_of(form.pattern))
      all.emplace_back(std::move(word), Modifier{form.kind, form.value, form.size});
  }
  return all;
}

bool alike(const Modifier& a, const Modifier& b) {
  if (a.kind != b.kind) return false;
  if (a.kind == Kind::Direction) return std::abs(a.value - b.value) < 0.1F;
  if (a.kind == Kind::Level) return std::abs(a.value - b.value) < 0.15F;
  if (a.kind == Kind::Mood) return a.value == b.value;
  return (a.value > 1) == (b.value > 1);
}

void apply(const Modifier& modifier, float share, Manner& manner) {
  const float power = std::max(0.F, modifier.strength - (1 - share));
  manner.size *= std::pow(modifier.size, power);
  const float factor = std::pow(std::abs(modifier.value), power);
  if (modifier.kind == Kind::Speed || modifier.kind == Kind::Mood) manner.speed *= factor;
  if (modifier.kind == Kind::Size) manner.size *= factor;
  if (modifier.kind == Kind::Height) manner.height *= factor;
  if (modifier.kind == Kind::InPlace) manner.in_place = true;
  if (share < 1) return;
  if (modifier.kind == Kind::Level) manner.level = modifier.value;
  // "Diagonally forward" is diagonally.
  if (modifier.kind == Kind::Direction && (modifier.value != 0 || manner.direction != -kHalfTurn / 4))
    manner.direction = modifier.value;
  if (modifier.kind == Kind::Circle) manner.circling = true;
  if (modifier.kind == Kind::BothArms) manner.both_arms = true;
}

Side side_in(Phrase words) {
  for (std::size_t at = 0; at < words.size(); ++at) {
    if (fitting(words, at, "left/right and/to/or the? left/right") > 0) return Side::None;
    if (fitting(words, at, "right now/away/there/here/up/down/back") > 0 && at > 0 && words[at - 1] != "the") continue;
    if (is_one_of(words[at], "left leftward leftwards anticlockwise counterclockwise counter anti")) {
      if (!is_one_of(words[at], "counter anti") || has_word(words, "clockwise")) return Side::Left;
    }
    if (is_one_of(words[at], "right rightward rightwards clockwise")) return Side::Right;
  }
  return Side::None;
}

}  // namespace understudy
