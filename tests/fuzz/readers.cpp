#include "tests/fuzz/readers.h"

#include <cstdlib>

#include "core/base/assets.h"
#include "core/export/bvh_writer.h"
#include "core/export/fbx_writer.h"
#include "core/export/glb_writer.h"
#include "core/export/report.h"
#include "core/import/bvh_reader.h"
#include "core/import/fbx_sampling.h"
#include "core/import/gltf_reader.h"
#include "core/import/joint_places.h"
#include "core/import/smpl.h"
#include "core/io/bytes.h"
#include "core/language/reading.h"
#include "core/language/script.h"
#include "core/library/action_file.h"
#include "core/retarget/floor.h"
#include "core/scene/flat_step.h"
#include "core/scenefile/scene_file.h"
#include "core/take/edit.h"
#include "core/take/project.h"
#include "core/take/project_layout.h"
#include "tests/io/scratch.h"

namespace understudy {
namespace {

void use_bvh(std::string_view bytes) {
  const Clip clip = parse_bvh(bytes, "input");
  const BoneMap map = match_bones(clip.bones);
  const Pose first = retarget(clip, map).poses.at(0);
  (void)cast_character({"", clip.bones, {}, {}}, map).performer.pose(first);
}

void use_gltf(std::string_view bytes) {
  std::optional<ModelFile> file = parse_gltf(bytes, "no-such-folder");
  if (!file) throw InputError("left to Assimp");
  if (!file->animations.empty() && file->animations[0].timing.seconds() < 10) (void)clip_of(*file, 0);
  const Character character = character_of(std::move(*file));
  const Cast cast = cast_character(character, match_bones(character.bones));
  const Take take = take_of({30, {standing_pose()}}, "still");
  (void)encode_glb(bake_takes({&take, 1}, cast, Format::Glb, {.root_motion = true}));
  (void)encode_fbx(bake_takes({&take, 1}, cast, Format::Fbx, {.bare_root = true}));
}

void use_npz(std::string_view bytes) {
  const Clip clip = parse_smpl(bytes);
  const BoneMap map = match_bones(clip.bones);
  (void)finger_motion(clip, map, retarget(clip, map).frames());
}

void use_npy(std::string_view bytes) {
  for (const Clip& clip : parse_joint_places(bytes)) (void)height_drift(retarget(clip, match_bones(clip.bones), true));
}

/// The rest of an FBX file is Assimp's to read.
void use_fbx(std::string_view bytes) {
  if (!with_curves_sampled(bytes)) throw InputError("left to Assimp");
}

void use_action(std::string_view bytes) {
  static const Scratch scratch;
  write_in_place(scratch / "input", bytes);
  Motion motion;
  (void)read_action(scratch / "input");
  const TaughtAction action = read_action(scratch / "input", &motion);
  (void)encode_action(action, motion);
}

/// Mutations would hardly ever get past the sizes and the checksum, so those are made to fit. The index ends at the
/// first closing brace that has a line to itself.
std::string with_header_mended(std::string_view bytes) {
  using project_layout::kHeaderSize;
  const std::size_t index_end = bytes.find("\n}\n", kHeaderSize);
  if (index_end == std::string_view::npos) return std::string(bytes);
  std::string mended(bytes.substr(0, project_layout::kMagicSize + 4));
  put(mended, checksum(bytes.substr(kHeaderSize)), std::uint64_t{index_end + 3 - kHeaderSize},
      std::uint64_t{bytes.size() - index_end - 3});
  return mended.append(bytes.substr(kHeaderSize));
}

void use_take(std::string_view bytes) {
  const Project project = decode_project(with_header_mended(bytes), "input");
  (void)encode_project(project);
  for (const Take& take : project.takes) {
    if (take.frames() == 0) continue;
    const Take part = in_place(trimmed(take, take.frames() / 2, take.frames() - 1));
    (void)encode_report(part, 24);
    (void)encode_bvh(bake_takes({&part, 1}, bare_default_cast(), Format::Bvh, {.fps = 24}), false);
  }
}

void use_sentence(std::string_view text) {
  static const Vocabulary vocabulary(Weights::load(assets_folder() / "planner.weights"),
                                     text_model_folder(assets_folder()));
  static const std::vector<TaughtName> taught = {{name_words("spin, then bow"), {}}};
  const Matcher matcher(vocabulary, taught);
  std::vector<PlacedProp> props;
  for (const auto& [type, name] : {std::pair(PropType::Sofa, "sofa"),
                                   {PropType::Table, "table"},
                                   {PropType::Ball, "ball"},
                                   {PropType::Bag, "bag"},
                                   {PropType::Box, "red box"},
                                   {PropType::Box, "blue box"},
                                   {PropType::Stairs, "stairs"},
                                   {PropType::Door, "door"},
                                   {PropType::Item, "cup"},
                                   {PropType::Person, "Ben"}}) {
    Prop prop = default_prop(type);
    prop.name = name;
    prop.position = at_height(4 * facing(static_cast<float>(props.size())), 0);
    props.push_back({prop, placement(prop)});
  }
  if (text.size() <= kLongestSentence) (void)read_prompt(text, matcher);
  (void)read_script(text, {}, matcher);
  (void)read_script(text, {std::span(props).first(props.size() - 1)}, matcher);
  const Script script = read_script(text, {.props = props, .name = "Anna"}, matcher);
  if (!script.refusal.empty()) throw InputError(script.refusal);
  for (const ScriptBeat& beat : script.beats) {
    if (beat.span.end > text.size() || !point_of(beat.step).value_or(Vec3::Zero()).allFinite())
      throw std::logic_error("a beat is amiss");
  }
}

}  // namespace

bool try_reader(std::string_view reader, std::string_view bytes) {
  try {
    if (reader == "scene") {
      (void)parse_scene(bytes, "input");
    } else if (reader == "bvh") {
      use_bvh(bytes);
    } else if (reader == "take") {
      use_take(bytes);
    } else if (reader == "gltf") {
      use_gltf(bytes);
    } else if (reader == "npz") {
      use_npz(bytes);
    } else if (reader == "npy") {
      use_npy(bytes);
    } else if (reader == "fbx") {
      use_fbx(bytes);
    } else if (reader == "action") {
      use_action(bytes);
    } else if (reader == "sentence") {
      use_sentence(bytes);
    } else {
      throw std::invalid_argument("FUZZ_READER must be scene, bvh, take, gltf, npz, npy, fbx, action or sentence");
    }
    return true;
  } catch (const InputError& error) {
    if (std::strpbrk(error.what(), "\r\n") != nullptr) throw std::logic_error(error.what());
    return false;
  }
}

}  // namespace understudy

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const reader = std::getenv("FUZZ_READER");
  understudy::try_reader(reader == nullptr ? "" : reader, {reinterpret_cast<const char*>(data), size});
  return 0;
}
