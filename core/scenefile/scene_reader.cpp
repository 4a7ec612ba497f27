#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/base/error.h"
#include "core/base/words.h"
#include "core/import/mesh_file.h"
#include "core/io/field.h"
#include "core/io/files.h"
#include "core/io/text.h"
#include "core/scene/cast.h"
#include "core/scene/handling.h"
#include "core/scene/step_form.h"
#include "core/scenefile/clearance.h"
#include "core/scenefile/key_fields.h"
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
  if (type == PropType::Door) names.emplace_back("hinge");
  if (type == PropType::Item) names.emplace_back("shape");
  if (type == PropType::Mesh || type == PropType::Item) names.insert(names.end(), {"file", "up", "scale"});
  return names;
}

using Need = StepForm::Need;

constexpr std::array<std::string_view, 15> kFieldsOfAnyStep = {"seconds", "upper", "look_at", "point_at", "seed",
                                                               "speed",   "size",  "manner",  "at",       "pace",
                                                               "stop",    "dials", "label",   "cue",      "after"};

Names step_fields(Verb verb) {
  const StepForm form = form_of(verb);
  Names names = {"do", "prompt"};
  if (form.prop != Need::No) names.insert(names.end(), {"prop", "actor"});
  if (form.to != Need::No) names.emplace_back("to");
  if (form.other != Need::No) names.emplace_back("other");
  if (form.with) names.emplace_back("with");
  if (verb == Verb::Go) names.insert(names.end(), {"heading", "relation", "path"});
  names.insert(names.end(), kFieldsOfAnyStep.begin(), kFieldsOfAnyStep.end());
  return names;
}

/// How and when a step is done.
void read_delivery(Delivery& step, const Field& field) {
  if (const auto manner = field.find("manner")) step.manner = short_text(*manner, kLongestPrompt);
  if (const auto label = field.find("label")) step.label = short_text(*label, kLongestPrompt);
  if (const auto speed = field.find("speed")) step.speed = speed->real(kLeastManner, kMostManner);
  if (const auto size = field.find("size")) step.size = size->real(kLeastManner, kMostManner);
  if (const auto at = field.find("at")) step.at = at->real(0, kLongestSeconds);
  if (const auto pace = field.find("pace")) step.pace = pace->real(kLeastPace, kMostPace);
  if (const auto stop = field.find("stop")) step.stop = stop->on();
  if (const auto cue = field.find("cue")) step.cue = short_text(*cue, kLongestName);
  if (const auto after = field.find("after")) {
    for (const Field& cue : after->is_text() ? std::vector{*after} : after->items(kMostActors))
      step.after.push_back(short_text(cue, kLongestName));
  }
  if (const auto dials = field.find("dials")) {
    dials->allow_only({kDialNames.begin(), kDialNames.end()}, "the dials");
    for (int i = 0; i < kDialCount; ++i) {
      if (const auto dial = dials->find(kDialNames[i])) step.dials[i] = dial->real(-1, 1);
    }
  }
}

Start read_start(const Field& field) {
  field.allow_only({"position", "heading", "holding"}, "the start");
  Start start;
  if (const auto position = field.find("position")) start.position = floor_point(*position);
  if (const auto heading = field.find("heading")) start.heading = scene_heading(*heading);
  return start;
}

Vec3 read_colour(const Field& field) {
  const std::string text = lowercase(trimmed(field.text()));
  if (text.size() != 7 || text[0] != '#' || text.find_first_not_of("0123456789abcdef", 1) != std::string::npos)
    field.fail("must be a colour such as \"#c86432\", not " + in_quotes(field.text()));
  Vec3 colour;
  for (int i = 0; i < 3; ++i) colour[i] = static_cast<float>(std::stoi(text.substr(1 + 2 * i, 2), nullptr, 16)) / 255;
  return colour;
}

/// As its `shape` says, or else a word of its name.
Prop shaped_item(const Field& field) {
  const Names shapes(kItemShapeNames.begin(), kItemShapeNames.end());
  if (const auto shape = field.find("shape"))
    return default_item(static_cast<ItemShape>(shape->choice(shapes, "shape")));
  for (const std::string& word : words_of(field.find("name") ? field["name"].text() : std::string())) {
    if (const auto found = std::ranges::find(shapes, word); found != shapes.end())
      return default_item(static_cast<ItemShape>(found - shapes.begin()));
  }
  return default_item(ItemShape::Plain);
}

class SceneReader {
 public:
  explicit SceneReader(std::filesystem::path folder) : folder_(std::move(folder)) {}

  Scene read(const Field& root, bool more_steps) {
    if (const auto version = root.find("version"); version && version->whole(1, 1000000) != 1) {
      version->fail("this program reads version 1 of the scene format; the file needs a newer one");
    }
    const Names of_role = {"script", "pushes", "start", "manner", "keys", "path"};
    Names fields = {"version", "props", "actors", "cameras", "cuts"};
    fields.insert(fields.end(), of_role.begin(), of_role.end());
    root.allow_only(fields, "a scene");
    std::vector<Field> actors = root.items_of("actors", kMostSteps);
    if (actors.size() > kMostActors)
      actors[kMostActors].fail(fmt::format("is one too many: a cast may have up to {} actors", kMostActors));
    for (const std::string_view name : of_role) {
      if (root.find(name) && !actors.empty())
        root[name].fail("belongs to one of the \"actors\", as the scene has them");
    }
    for (const Field& actor : actors) add_actor(actor, of_role);
    if (actors.empty()) {
      actors.push_back(root);
      place_actor(root, roles_.emplace_back());
    }
    for (const Field& field : root.items_of("props", kMostProps)) add_prop(field);
    for (std::size_t i = 0; i < actors.size(); ++i) direct_actor(actors[i], more_steps, roles_[i]);
    set_roles(scene_, roles_);
    if (const std::string trouble = waiting_trouble(scene_); !trouble.empty()) root.fail(trouble);
    read_shots(root, scene_);
    return std::move(scene_);
  }

 private:
  static void place_actor(const Field& field, Role& role) {
    if (const auto start = field.find("start")) {
      role.start = read_start(*start);
      if (const auto holding = start->find("holding")) role.start.holding = short_text(*holding, kLongestName);
    }
    if (const auto manner = field.find("manner")) role.manner = short_text(*manner, kLongestPrompt);
  }

  void add_actor(const Field& field, Names fields) {
    constexpr float kShoulderRoom = 0.5F;  // Metres between two starts.
    fields.insert(fields.end(), {"name", "colour", "color", "character"});
    field.allow_only(fields, "an actor");
    Role role{{short_text(field["name"], kLongestName)}};
    if (role.billing.name.empty()) field["name"].fail("must not be empty");
    for (const char* spelling : {"colour", "color"}) {
      if (const auto colour = field.find(spelling)) role.billing.colour = read_colour(*colour);
    }
    if (const auto character = field.find("character")) role.billing.character = file_named(*character).string();
    place_actor(field, role);
    // Actors with no start stand in a row.
    if (!field.find("start")) role.start.position.x() = static_cast<float>(roles_.size()) * 3 * kShoulderRoom;
    for (const Role& other : roles_) {
      if (lowercase(other.billing.name) == lowercase(role.billing.name))
        field["name"].fail("another actor is called " + in_quotes(role.billing.name));
      if ((other.start.position - role.start.position).norm() < kShoulderRoom) {
        field.fail(fmt::format("{} starts on top of {}; they need {:g} m between them", in_quotes(role.billing.name),
                               in_quotes(other.billing.name), kShoulderRoom));
      }
    }
    roles_.push_back(std::move(role));
  }

  void direct_actor(const Field& field, bool more_steps, Role& role) {
    if (!role.start.holding.empty()) {
      const Field holding = field["start"]["holding"];
      const std::string name = known_prop(holding);
      const auto held = std::ranges::find(scene_.props, name, &Prop::name);
      if (held == scene_.props.end() || !suits(Verb::Drop, *held) || is_bulky(*held))
        holding.fail(in_quotes(name) + " is not an item, or a box or a ball that can be lifted");
      for (const Role* other = roles_.data(); other != &role; ++other) {
        if (other->start.holding == name) holding.fail(in_quotes(other->billing.name) + " holds it already");
      }
      role.start.holding = name;
    }
    seconds_ = 0;
    for (const Field& step : field.items_of("script", kMostSteps)) role.script.push_back(read_step(step));
    for (const Field& push : field.items_of("pushes", kMostSteps)) role.pushes.push_back(read_push(push));
    const bool timed =
        !more_steps && !role.script.empty() && roles_.size() == 1 &&
        std::ranges::all_of(role.script, [](const Step& step) { return step.verb() == Verb::Act && !step.at; });
    read_keys(field, folder_, timed ? seconds_ : kLongestSeconds, role);
  }

  [[nodiscard]] std::filesystem::path file_named(const Field& field) const {
    std::string name = field.text();
    std::ranges::replace(name, '\\', '/');
    std::error_code ignored;
    return std::filesystem::absolute(folder_ / name, ignored).lexically_normal();
  }

  Prop model_prop(const Field& field) {
    const Field file = field["file"];
    const auto axis = field.find("up");
    const char up = !axis ? '\0' : axis->choice({"y", "z"}, "axis") == 0 ? 'y' : 'z';
    const std::filesystem::path path = file_named(file);
    if (!models_.contains({path, up})) {
      try {
        models_.emplace(std::pair(path, up), read_mesh_prop(path, up));
      } catch (const InputError& error) {
        file.fail(error.what());
      }
    }
    Prop prop = models_.at({path, up});
    if ((triangles_ += prop.mesh->triangles.size()) > kMostSceneTriangles)
      file.fail(fmt::format("the props' models have more than the limit of {} triangles in all", kMostSceneTriangles));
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
                        "steps", "up", "scale", "hinge", "shape"},
                       "a prop");
    }
    const auto type = static_cast<PropType>(field["type"].choice(names_through(kLastPropType, prop_type_name), "type"));
    field.allow_only(prop_fields(type), fmt::format("a {}", prop_type_name(type)));
    Prop prop = type == PropType::Item ? shaped_item(field) : default_prop(type);
    if (type == PropType::Mesh || field.find("file")) {
      const Prop plain = std::exchange(prop, model_prop(field));
      if (type == PropType::Item)
        std::tie(prop.type, prop.shape, prop.mass) = std::tuple(type, plain.shape, plain.mass);
    }
    if (const auto hinge = field.find("hinge")) prop.hinged_right = hinge->choice({"left", "right"}, "hinge") == 1;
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
    for (const Role& role : roles_) {
      if (lowercase(role.billing.name) == lowercase(prop.name))
        field.fail("an actor is called " + in_quotes(prop.name) + " too");
      if (lowercase(role.start.holding) == lowercase(prop.name) || !blocks_the_start(prop, role.start)) continue;
      const Vec2& start = role.start.position;
      field["position"].fail(
          fmt::format("{} is on top of {}, who starts at {}; move it away", in_quotes(prop.name),
                      role.billing.name.empty() ? "the actor" : in_quotes(role.billing.name),
                      start.isZero() ? "the origin" : fmt::format("{:g}, {:g}", start.x(), start.y())));
    }
    scene_.props.push_back(std::move(prop));
  }

  [[nodiscard]] std::string known_prop(const Field& field) const {
    std::string name = short_text(field, kLongestName);
    if (name_lines_.contains(name)) return name;
    Names all;
    Names alike;
    for (const Role& role : roles_) {
      if (role.billing.name.empty()) continue;
      if (lowercase(role.billing.name) == lowercase(name)) return role.billing.name;
      all.emplace_back(role.billing.name);
    }
    for (const Prop& prop : scene_.props) {
      all.emplace_back(prop.name);
      if (lowercase(prop.name) == lowercase(name)) alike.emplace_back(prop.name);
    }
    if (alike.size() == 1) return std::string(alike.front());
    field.fail((roles_.size() > 1 ? "unknown prop or actor " : "unknown prop ") + in_quotes(name) + offer(name, all));
  }

  /// `actor` stands for `prop`, or for `other` if the step has both.
  void read_objects(FlatStep& step, const Field& field) const {
    const StepForm form = form_of(step.verb);
    const auto actor = field.find("actor");
    const bool second = actor && (field.find("prop") || step.verb == Verb::Give);
    if (second && (form.other == Need::No || field.find("other"))) actor->fail("is one name too many for this step");
    if (actor) (second ? step.other : step.prop) = known_prop(*actor);
    const bool to_actor = step.verb != Verb::Give && suits(step.verb, default_prop(PropType::Person));
    if (step.prop.empty() && (form.prop == Need::Must || field.find("prop")))
      step.prop = known_prop(field[to_actor && form.prop == Need::Must && !field.find("prop") ? "actor" : "prop"]);
    if (const auto other = field.find("other")) step.other = known_prop(*other);
    if (form.other == Need::Must && step.other.empty()) step.other = known_prop(field["actor"]);
    const std::string partner = step.verb == Verb::Follow ? step.prop : partner_of(to_step(step));
    if (name_lines_.contains(partner)) field.fail(in_quotes(partner) + " is a prop, and this step needs an actor");
  }

  void read_relation(FlatStep& step, const Field& field) const {
    if (const auto relation = field.find("relation")) {
      step.relation = kRelations[relation->choice({kRelations.begin(), kRelations.end()}, "relation")];
      if (step.prop.empty()) step.prop = known_prop(field["prop"]);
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

  static void read_goal(FlatStep& step, const Field& field) {
    const StepForm form = form_of(step.verb);
    const bool implied = (form.prop == Need::May && !step.prop.empty()) || !step.path.empty();
    if (field.find("to") || (form.to == Need::Must && !implied))
      step.to = step.verb == Verb::Go ? at_height(floor_point(field["to"]), 0) : scene_point(field["to"]);
    if (const auto heading = field.find("heading")) step.heading = scene_heading(*heading);
    const auto with = field.find("with");
    if (with && (step.verb == Verb::Point || step.verb == Verb::Punch))
      (void)with->choice({"left_wrist", "right_wrist"}, "hand");
    if (with && step.verb == Verb::Kick)
      (void)with->choice({"left_foot", "right_foot", "left_ankle", "right_ankle"}, "foot");
    if (with && step.verb == Verb::Strike) {
      (void)with->choice({"left_wrist", "right_wrist", "left_foot", "right_foot", "left_ankle", "right_ankle"}, "limb");
    }
    if (with) step.with = with->joint();
    if (!with && step.verb == Verb::Reach) step.with = kRightWrist;
  }

  Step read_step(const Field& field) {
    if (!field.find("do")) {
      Names names = {"do", "prompt", "prop", "actor", "to", "heading", "with", "other", "relation", "path"};
      names.insert(names.end(), kFieldsOfAnyStep.begin(), kFieldsOfAnyStep.end());
      field.allow_only(names, "a step");
    }
    FlatStep step;
    step.verb = static_cast<Verb>(field["do"].choice(names_through(kLastVerb, verb_name), "step"));
    field.allow_only(step_fields(step.verb), "the step " + in_quotes(verb_name(step.verb)));
    if (step.verb == Verb::Act || field.find("prompt")) step.prompt = short_text(field["prompt"], kLongestPrompt);
    read_objects(step, field);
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
    return to_step(std::move(step));
  }

  static Push read_push(const Field& field) {
    field.allow_only({"at", "impulse", "joint"}, "a push");
    Push push{field["at"].real(0, kLongestSeconds), field["impulse"].vec3(-kHardestPush, kHardestPush)};
    if (const auto joint = field.find("joint")) push.joint = joint->joint();
    return push;
  }

  std::filesystem::path folder_;
  Scene scene_;
  std::vector<Role> roles_;
  std::map<std::string, int> name_lines_;
  std::map<std::pair<std::filesystem::path, char>, Prop> models_;
  std::size_t triangles_ = 0;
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
