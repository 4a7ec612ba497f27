#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/base/error.h"
#include "core/base/words.h"
#include "core/import/mesh_file.h"
#include "core/io/field.h"
#include "core/io/files.h"
#include "core/io/text.h"
#include "core/scene/step_form.h"
#include "core/scenefile/clearance.h"
#include "core/scenefile/places.h"
#include "core/scenefile/scene_file.h"
#include "core/scenefile/shot_fields.h"

namespace understudy {
namespace {

using Names = std::vector<std::string_view>;

constexpr float kSmallestSize = 0.001F;  // Metres.
constexpr float kLargestSize = 200;
constexpr float kMostScale = 1e4F;
constexpr float kLightestMass = 0.01F;  // Kilograms.
constexpr float kHeaviestMass = 1000;
constexpr float kHardestPush = 2000;  // Newton seconds along an axis.
constexpr float kDefaultActSeconds = 6;
constexpr std::size_t kLongestName = 200;  // Bytes.
constexpr std::size_t kLongestPrompt = 2000;

template <typename Enum>
Names names_through(Enum last, std::string_view (*name_of)(Enum)) {
  Names names;
  for (int i = 0; i <= static_cast<int>(last); ++i) names.push_back(name_of(static_cast<Enum>(i)));
  return names;
}

std::string short_text(const Field& field, std::size_t longest) {
  if (field.text().size() > longest) field.fail(fmt::format("is longer than the limit of {} bytes", longest));
  return std::string(trimmed(field.text()));
}

Names prop_fields(PropType type) {
  Names names = {"name", "type", "position", "heading", "size"};
  if (type == PropType::Stairs) names.emplace_back("steps");
  if (has_back(default_prop(type))) names.emplace_back("seat_height");
  if (is_free(default_prop(type))) names.emplace_back("mass");
  if (type == PropType::Bag) names.emplace_back("hanging");
  if (type == PropType::Mesh) names.insert(names.end(), {"file", "up", "scale"});
  return names;
}

using Need = StepForm::Need;

constexpr std::array<std::string_view, 13> kFieldsOfAnyStep = {"seconds", "upper", "look_at", "point_at", "seed",
                                                               "speed",   "size",  "manner",  "at",       "pace",
                                                               "stop",    "dials", "label"};

Names step_fields(Verb verb) {
  const StepForm form = form_of(verb);
  Names names = {"do", "prompt"};
  if (form.prop != Need::No) names.emplace_back("prop");
  if (form.to != Need::No) names.emplace_back("to");
  if (form.other != Need::No) names.emplace_back("other");
  if (form.with) names.emplace_back("with");
  if (verb == Verb::Go) names.insert(names.end(), {"heading", "relation", "path"});
  names.insert(names.end(), kFieldsOfAnyStep.begin(), kFieldsOfAnyStep.end());
  return names;
}

/// How and when a step is done.
void read_delivery(Step& step, const Field& field) {
  if (const auto manner = field.find("manner")) step.manner = short_text(*manner, kLongestPrompt);
  if (const auto label = field.find("label")) step.label = short_text(*label, kLongestPrompt);
  if (const auto speed = field.find("speed")) step.speed = speed->real(kLeastManner, kMostManner);
  if (const auto size = field.find("size")) step.size = size->real(kLeastManner, kMostManner);
  if (const auto at = field.find("at")) step.at = at->real(0, kLongestSeconds);
  if (const auto pace = field.find("pace")) step.pace = pace->real(kLeastPace, kMostPace);
  if (const auto stop = field.find("stop")) step.stop = stop->on();
  if (const auto dials = field.find("dials")) {
    dials->allow_only({kDialNames.begin(), kDialNames.end()}, "the dials");
    for (int i = 0; i < kDialCount; ++i) {
      if (const auto dial = dials->find(kDialNames[i])) step.dials[i] = dial->real(-1, 1);
    }
  }
}

Start read_start(const Field& field) {
  field.allow_only({"position", "heading"}, "the start");
  Start start;
  if (const auto position = field.find("position")) start.position = floor_point(*position);
  if (const auto heading = field.find("heading")) start.heading = scene_heading(*heading);
  return start;
}

class SceneReader {
 public:
  explicit SceneReader(std::filesystem::path folder) : folder_(std::move(folder)) {}

  Scene read(const Field& root, bool more_steps) {
    if (const auto version = root.find("version"); version && version->whole(1, 1000000) != 1) {
      version->fail("this program reads version 1 of the scene format; the file needs a newer one");
    }
    Names fields = {"version", "props", "script", "pushes", "start", "manner"};
    for (const std::string_view name : shot_fields()) fields.push_back(name);
    root.allow_only(fields, "a scene");
    if (const auto start = root.find("start")) scene_.start = read_start(*start);
    if (const auto manner = root.find("manner")) scene_.manner = short_text(*manner, kLongestPrompt);
    for (const Field& field : root.items_of("props", kMostProps)) add_prop(field);
    for (const Field& field : root.items_of("script", kMostSteps)) add_step(field);
    for (const Field& field : root.items_of("pushes", kMostSteps)) add_push(field);
    const bool timed =
        !more_steps && !scene_.script.empty() &&
        std::ranges::all_of(scene_.script, [](const Step& step) { return step.verb == Verb::Act && !step.at; });
    read_shot_fields(root, folder_, timed ? seconds_ : kLongestSeconds, scene_);
    return std::move(scene_);
  }

 private:
  Prop model_prop(const Field& field) {
    const Field file = field["file"];
    const auto axis = field.find("up");
    const char up = !axis ? '\0' : axis->choice({"y", "z"}, "axis") == 0 ? 'y' : 'z';
    std::string name = file.text();
    std::ranges::replace(name, '\\', '/');
    std::error_code ignored;
    const std::filesystem::path path = std::filesystem::absolute(folder_ / name, ignored).lexically_normal();
    if (!models_.contains({path, up})) {
      try {
        models_.emplace(std::pair(path, up), read_mesh_prop(path, up));
      } catch (const InputError& error) {
        file.fail(error.what());
      }
    }
    Prop prop = models_.at({path, up});
    if (const auto scale = field.find("scale")) {
      if (field.find("size")) scale->fail("cannot be given with a \"size\"");
      prop.size = (prop.size * scale->real(1 / kMostScale, kMostScale)).cwiseMax(kSmallestSize);
    }
    return prop;
  }

  void name_prop(Prop& prop, const Field& field) {
    if (const auto name = field.find("name")) {
      prop.name = short_text(*name, kLongestName);
      if (prop.name.empty()) name->fail("must not be empty");
    }
    const auto [first, fresh] = name_lines_.emplace(prop.name, field.line());
    if (!fresh) {
      field.fail(fmt::format("duplicate name {}: the prop on line {} has it too", in_quotes(prop.name), first->second));
    }
  }

  void add_prop(const Field& field) {
    if (!field.find("type")) {
      field.allow_only({"name", "type", "position", "heading", "size", "seat_height", "mass", "hanging", "file",
                        "steps", "up", "scale"},
                       "a prop");
    }
    const auto type = static_cast<PropType>(field["type"].choice(names_through(kLastPropType, prop_type_name), "type"));
    field.allow_only(prop_fields(type), fmt::format("a {}", prop_type_name(type)));
    Prop prop = type == PropType::Mesh ? model_prop(field) : default_prop(type);
    name_prop(prop, field);
    prop.position = scene_point(field["position"]);
    if (const auto heading = field.find("heading")) prop.heading = scene_heading(*heading);
    if (const auto size = field.find("size")) prop.size = size->vec3(kSmallestSize, kLargestSize);
    if (const auto seat = field.find("seat_height")) prop.size.y() = seat->real(0.05F, 2);
    if (const auto steps = field.find("steps")) prop.steps = steps->whole(1, kMostTreads);
    if (const auto hanging = field.find("hanging")) prop.hanging = hanging->on();
    if (prop.hanging) prop.mass = kHangingMass;
    if (const auto mass = field.find("mass")) prop.mass = mass->real(kLightestMass, kHeaviestMass);
    if (prop.size.maxCoeff() > kLargestSize) {
      field.fail(fmt::format("the model is {:g} m across, and the limit is {:g}; give it a \"size\"",
                             prop.size.maxCoeff(), kLargestSize));
    }
    if (is_free(prop) && prop.position.y() < -0.01F)
      field["position"].fail(in_quotes(prop.name) + " is under the floor");
    if (blocks_the_start(prop, scene_.start)) {
      const Vec2& start = scene_.start.position;
      field["position"].fail(
          fmt::format("{} is on top of the actor, who starts at {}; move it away", in_quotes(prop.name),
                      start.isZero() ? "the origin" : fmt::format("{:g}, {:g}", start.x(), start.y())));
    }
    scene_.props.push_back(std::move(prop));
  }

  [[nodiscard]] std::string known_prop(const Field& field) const {
    std::string name = short_text(field, kLongestName);
    if (name_lines_.contains(name)) return name;
    Names all;
    Names alike;
    for (const Prop& prop : scene_.props) {
      all.emplace_back(prop.name);
      if (lowercase(prop.name) == lowercase(name)) alike.emplace_back(prop.name);
    }
    if (alike.size() == 1) return std::string(alike.front());
    field.fail("unknown prop " + in_quotes(name) + offer(name, all));
  }

  void read_relation(Step& step, const Field& field) const {
    if (const auto other = field.find("other")) step.other = known_prop(*other);
    if (const auto relation = field.find("relation")) {
      step.relation = kRelations[relation->choice({kRelations.begin(), kRelations.end()}, "relation")];
      step.prop = known_prop(field["prop"]);
    }
    if (step.relation == "between") {
      step.other = known_prop(field["other"]);
    } else if (step.verb == Verb::Go && !step.other.empty()) {
      field["other"].fail("is only for the relation \"between\"");
    }
    for (const Field& point : field.items_of("path", kMostSteps)) step.path.push_back(floor_point(point));
    if (const auto watched = field.find("look_at")) step.look_at = known_prop(*watched);
    if (const auto shown = field.find("point_at")) step.point_at = known_prop(*shown);
  }

  static void read_goal(Step& step, const Field& field) {
    const StepForm form = form_of(step.verb);
    const bool implied = (form.prop == Need::May && !step.prop.empty()) || !step.path.empty();
    if (field.find("to") || (form.to == Need::Must && !implied))
      step.to = step.verb == Verb::Go ? at_height(floor_point(field["to"]), 0) : scene_point(field["to"]);
    if (const auto heading = field.find("heading")) step.heading = scene_heading(*heading);
    const auto with = field.find("with");
    if (with && step.verb == Verb::Point) (void)with->choice({"left_wrist", "right_wrist"}, "hand");
    if (with && step.verb == Verb::Kick)
      (void)with->choice({"left_foot", "right_foot", "left_ankle", "right_ankle"}, "foot");
    if (with && step.verb == Verb::Strike) {
      (void)with->choice({"left_wrist", "right_wrist", "left_foot", "right_foot", "left_ankle", "right_ankle"}, "limb");
    }
    if (with) step.with = with->joint();
    if (!with && step.verb == Verb::Reach) step.with = kRightWrist;
  }

  void add_step(const Field& field) {
    if (!field.find("do")) {
      Names names = {"do", "prompt", "prop", "to", "heading", "with", "other", "relation", "path"};
      names.insert(names.end(), kFieldsOfAnyStep.begin(), kFieldsOfAnyStep.end());
      field.allow_only(names, "a step");
    }
    Step step;
    step.verb = static_cast<Verb>(field["do"].choice(names_through(kLastVerb, verb_name), "step"));
    field.allow_only(step_fields(step.verb), "the step " + in_quotes(verb_name(step.verb)));
    if (step.verb == Verb::Act || field.find("prompt")) step.prompt = short_text(field["prompt"], kLongestPrompt);
    if (form_of(step.verb).prop == Need::Must || field.find("prop")) step.prop = known_prop(field["prop"]);
    read_relation(step, field);
    read_goal(step, field);
    if (const auto upper = field.find("upper")) step.upper = short_text(*upper, kLongestPrompt);
    if (const auto seed = field.find("seed")) step.seed = seed->whole(0, std::numeric_limits<int>::max());
    read_delivery(step, field);
    if (step.verb == Verb::Act) step.seconds = kDefaultActSeconds;
    if (const auto seconds = field.find("seconds")) step.seconds = seconds->real(0, kLongestSeconds);
    seconds_ += step.seconds.value_or(0);
    if (seconds_ > kLongestSeconds) {
      field.fail(fmt::format("the script lasts {:g} s by here, and the limit is {:g}", seconds_, kLongestSeconds));
    }
    scene_.script.push_back(std::move(step));
  }

  void add_push(const Field& field) {
    field.allow_only({"at", "impulse", "joint"}, "a push");
    scene_.pushes.push_back({field["at"].real(0, kLongestSeconds), field["impulse"].vec3(-kHardestPush, kHardestPush)});
    if (const auto joint = field.find("joint")) scene_.pushes.back().joint = joint->joint();
  }

  std::filesystem::path folder_;
  Scene scene_;
  std::map<std::string, int> name_lines_;
  std::map<std::pair<std::filesystem::path, char>, Prop> models_;
  float seconds_ = 0;
};

}  // namespace

Scene read_scene(const std::filesystem::path& path, bool more_steps) {
  return parse_scene(read_bytes(path, kLargestSceneFile), path, more_steps);
}

Scene parse_scene(std::string_view bytes, const std::filesystem::path& path, bool more_steps) {
  const std::string source = shown(path);
  const Json document = parse_json(decode_text(bytes, source), source, kDeepestSceneNesting);
  return SceneReader(path.parent_path()).read(Field(document, source), more_steps);
}

}  // namespace understudy
