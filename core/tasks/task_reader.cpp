#include "core/tasks/task_reader.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/scene/navigation.h"
#include "core/tasks/prop_names.h"

namespace understudy {
namespace {

constexpr std::string_view kKicks = "kick kicks boot knee";
constexpr std::string_view kBlows =
    "punch punches hit hits strike strikes jab hook push pushes shove knock knocks slap attack topple";
constexpr std::string_view kSits = "sit sits seat perch";
constexpr std::string_view kLies = "lie lies lay lays sleep sleeps nap";
constexpr std::string_view kCarries =
    "put puts carry carries place places move moves bring brings set take takes lift pick stack";
constexpr std::string_view kGoes =
    "go goes walk walks run runs jog head come sneak march stroll limp approach return hurry";
constexpr std::string_view kPlaces = "on onto to at in into by beside near next toward towards atop";
constexpr std::string_view kNoProps =
    "floor ground air spot left right side front back knees stomach edge way distance";

}  // namespace

/// Reads clauses in order, remembering what "it" means and where the actor will be.
class TaskReader::State {
 public:
  State(std::span<const PlacedProp> props, const Vec2& from) : props_(props), place_(from) {}

  /// Nothing if the clause is to be acted, and no steps if it only names the box that a later clause moves.
  std::optional<std::vector<Step>> read(const std::string& text) {
    const Words all = words_of(text);
    if (props_.empty() || all.empty()) return std::nullopt;
    if (all.size() <= 3 && has_word(all, "get stand") && all.back() == "up")
      return steps_of(make(Verb::GetUp, nullptr));
    const Phrase words = Phrase(all).first(find_word(all, "with using for like"));
    const auto after = [&](std::string_view verbs) { return words.subspan(find_word(words, verbs) + 1); };
    if (has_word(words, kKicks)) return read_strike(text, all, after(kKicks), true);
    if (has_word(words, kBlows)) return read_strike(text, all, after(kBlows), false);
    if (has_word(words, kSits)) return read_rest(Verb::Sit, text, after(kSits));
    if (has_word(words, kLies)) return read_rest(Verb::Lie, text, after(kLies));
    if (has_word(words, kCarries)) return read_carry(after(kCarries));
    if (has_word(words, kGoes)) return read_go(all, words);
    return std::nullopt;
  }

  /// Throws if a box was picked up and never given a place.
  void finish() const {
    if (lifted_ != nullptr)
      throw InputError("say where " + in_quotes(lifted_->prop.name) + " goes, as in \"put it on the floor\"");
  }

 private:
  static std::vector<Step> steps_of(Step step) { return {std::move(step)}; }

  Step make(Verb verb, const PlacedProp* placed) {
    Step step;
    step.verb = verb;
    if (placed != nullptr) {
      step.prop = placed->prop.name;
      place_ = on_floor(placed->transform.position);
    }
    return step;
  }

  /// "The ..." must be in the room; "a ..." may be mimed.
  const PlacedProp* object_of(Phrase phrase) {
    if (has_word(phrase, "it them") && latest_ != nullptr) return latest_;
    if (const PlacedProp* placed = prop_named(phrase, props_)) return latest_ = placed;
    if (has_word(phrase, "the that") && !has_word(phrase, kNoProps))
      reject_unknown_prop(phrase.subspan(find_word(phrase, "the that")), props_);
    return nullptr;
  }

  std::optional<std::vector<Step>> read_strike(const std::string& text, Phrase all, Phrase object, bool kick) {
    const PlacedProp* placed = object_of(object);
    if (placed == nullptr && has_word(all, "give")) placed = object_of(all);  // "Give the bag a kick".
    if (placed == nullptr) return std::nullopt;
    Step step = make(Verb::Strike, placed);
    const Phrase manner = all.subspan(find_word(all, "with using"));
    const bool left = has_word(manner.empty() ? all.first(find_word(all, "the")) : manner, "left");
    kick = kick || has_word(manner, "foot leg");
    step.with = kick ? (left ? kLeftFoot : kRightFoot) : (left ? kLeftWrist : kRightWrist);
    const std::string plain =
        "kick punch hit strike knock over down the it with your his her left right foot leg hand fist";
    const Words name = words_of(placed->prop.name + " " + std::string(prop_type_name(placed->prop.type)));
    const bool styled = std::ranges::any_of(all, [&](const std::string& word) {
      return !is_one_of(word, plain) && std::ranges::find(name, word) == name.end();
    });
    if (styled) step.prompt = trimmed(text);
    return steps_of(step);
  }

  std::optional<std::vector<Step>> read_rest(Verb verb, const std::string& text, Phrase object) {
    const PlacedProp* placed = object_of(object);
    if (placed == nullptr) return std::nullopt;
    Step step = make(verb, placed);
    step.seconds = stated_seconds(text);
    return steps_of(step);
  }

  std::optional<std::vector<Step>> read_carry(Phrase rest) {
    const std::size_t split = find_word(rest, kPlaces);
    const Phrase object = rest.first(std::min(split, find_word(rest, "from off")));
    const PlacedProp* box = object_of(object);
    if (box == nullptr) return std::nullopt;
    const Phrase where = rest.subspan(split);
    if (where.empty() && !has_word(rest, "down")) {
      lifted_ = box;
      return std::vector<Step>{};
    }
    lifted_ = nullptr;
    Step step = make(Verb::Carry, box);
    const PlacedProp* holder = has_word(where, "floor ground") && !has_word(where, "by beside near next")
                                   ? nullptr
                                   : prop_named(where, props_);
    if (holder == nullptr && !where.empty() && !has_word(where, "floor ground"))
      reject_unknown_prop(where.subspan(1), props_);
    const bool on_top =
        holder != nullptr && holder->prop.type != PropType::Bag && !has_word(where, "by beside near next");
    step.to = on_top ? top_of(*holder) : at_height(floor_near(holder != nullptr ? *holder : *box), 0);
    place_ = on_floor(*step.to);
    latest_ = box;
    return steps_of(step);
  }

  std::optional<std::vector<Step>> read_go(Phrase all, Phrase words) {
    const std::size_t split =
        has_word(words, "approach") ? find_word(words, "approach") : find_word(words, "to toward towards");
    const PlacedProp* placed = split < words.size() ? object_of(words.subspan(split + 1)) : nullptr;
    if (placed == nullptr) return std::nullopt;
    Step step = make(Verb::Go, nullptr);
    place_ = floor_near(*placed);
    step.to = at_height(place_, 0);
    step.heading = heading_of(Vec2(footprint(*placed).centre - place_));
    Words manner(words.begin(), words.begin() + static_cast<std::ptrdiff_t>(split));
    manner.insert(manner.end(), all.begin() + static_cast<std::ptrdiff_t>(words.size()), all.end());
    if (std::ranges::all_of(
            manner, [](const std::string& word) { return is_one_of(word, "go walk head come return over back up"); }))
      manner.clear();
    for (const std::string& word : manner)
      step.prompt += (step.prompt.empty() ? "" : " ") + (word == "go" ? "walk" : word);
    return steps_of(step);
  }

  /// The nearest open floor to a prop, on the actor's side if there is room.
  [[nodiscard]] Vec2 floor_near(const PlacedProp& placed) const {
    constexpr float kRoom = 0.55F;  // Metres.
    const std::vector<Footprint> obstacles = obstacles_among(props_);
    const Vec2 centre = footprint(placed).centre;
    const float toward = heading_of(Vec2(place_ - centre));
    for (int ring = 5; ring < 60; ++ring) {
      for (const float turn : {0.F, 0.5F, -0.5F, 1.F, -1.F, 1.6F, -1.6F, 2.3F, -2.3F, kPi}) {
        Vec2 point = centre + 0.1F * static_cast<float>(ring) * facing(toward + turn);
        if (clearance(obstacles, point) > kRoom) return point;
      }
    }
    throw InputError("there is no free floor near " + in_quotes(placed.prop.name));
  }

  std::span<const PlacedProp> props_;
  Vec2 place_;
  const PlacedProp* latest_ = nullptr;
  const PlacedProp* lifted_ = nullptr;
};

TaskReader::TaskReader(std::span<const PlacedProp> props, const Vec2& from)
    : state_(std::make_unique<State>(props, from)) {}

TaskReader::~TaskReader() = default;

std::optional<std::vector<Step>> TaskReader::read(const std::string& clause) { return state_->read(clause); }

void TaskReader::finish() const { state_->finish(); }

Vec3 top_of(const PlacedProp& placed) {
  if (placed.prop.type == PropType::Sofa) return placed.transform.to_world({0, placed.prop.size.y(), 0});
  const Footprint outline = footprint(placed);
  return at_height(outline.centre, outline.top);
}

}  // namespace understudy
