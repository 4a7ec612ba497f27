#include "core/import/import.h"

#include <charconv>

#include "core/base/words.h"
#include "core/import/bvh_reader.h"
#include "core/import/model_clip.h"
#include "core/io/field.h"
#include "core/io/files.h"
#include "core/io/project.h"
#include "core/io/scene_limits.h"
#include "core/io/text.h"

namespace understudy {
namespace {

std::size_t choose_animation(const std::filesystem::path& path, const std::vector<std::string>& names,
                             const std::string& wanted, std::size_t fallback) {
  if (names.empty()) throw InputError(shown(path) + ": has no animation");
  if (wanted.empty()) return fallback;
  for (const bool exact : {true, false}) {
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (exact ? names[i] == wanted : lowercase(names[i]) == lowercase(wanted)) return i;
    }
  }
  std::size_t number = 0;
  const char* end = std::from_chars(wanted.data(), wanted.data() + wanted.size(), number).ptr;
  if (end == wanted.data() + wanted.size() && number >= 1 && number <= names.size()) return number - 1;
  throw InputError(shown(path) + ": has no animation " + in_quotes(wanted) +
                   offer(wanted, {names.begin(), names.end()}));
}

void check_is_motion(const std::filesystem::path& path) {
  if (file_kind(path) == FileKind::Motion) return;
  check_readable(path, kLargestModelFile);
  throw InputError(shown(path) + ": not a motion file; the name must end in one of .bvh .fbx .glb .gltf .dae .take");
}

Clip read_bvh_clip(const std::filesystem::path& path) {
  Clip clip = parse_bvh(read_bytes(path, kLargestModelFile), shown(path));
  clip.name = valid_utf8(path.stem().string());
  return clip;
}

/// Runs a job that knows of no file, and puts the file's name before its complaints.
template <typename Job>
auto on_behalf_of(const std::filesystem::path& path, const Job& job) {
  try {
    return job();
  } catch (const InputError& error) {
    throw InputError(shown(path) + ": " + error.what());
  }
}

}  // namespace

std::vector<AnimationInfo> list_animations(const std::filesystem::path& path) {
  if (file_kind(path) == FileKind::Project) {
    std::vector<AnimationInfo> takes;
    for (const Take& take : load_project(path).takes) takes.push_back({take.name, take.motion.seconds()});
    return takes;
  }
  check_is_motion(path);
  if (ending_of(path) != ".bvh") return animations_of(ModelFile(path));
  const Clip clip = read_bvh_clip(path);
  return {{clip.name, (clip.frames() - 1) / static_cast<double>(clip.fps)}};
}

Clip read_clip(const std::filesystem::path& path, const std::string& animation, std::vector<std::string>* names) {
  check_is_motion(path);
  std::vector<std::string> found;
  Clip clip;
  if (ending_of(path) == ".bvh") {
    clip = read_bvh_clip(path);
    found.push_back(clip.name);
    (void)choose_animation(path, found, animation, 0);
  } else {
    const ModelFile model(path);
    for (const AnimationInfo& info : animations_of(model)) found.push_back(info.name);
    clip = clip_of(model, choose_animation(path, found, animation, first_moving_animation(model)));
  }
  if (names != nullptr) *names = std::move(found);
  return clip;
}

Imported import_motion(const std::filesystem::path& path, const ImportOptions& options) {
  Imported imported;
  if (file_kind(path) == FileKind::Project) {
    Project project = load_project(path);
    for (const Take& take : project.takes) imported.animations.push_back(take.name);
    const std::size_t chosen = choose_animation(path, imported.animations, options.animation, project.current);
    imported.take = std::move(project.takes[chosen]);
    if (imported.take.frames() == 0) {
      throw InputError(shown(path) + ": the take " + in_quotes(imported.take.name) + " has no frames");
    }
    return imported;
  }
  const Clip clip = read_clip(path, options.animation, &imported.animations);
  const Motion motion = on_behalf_of(path, [&] { return retarget(clip, match_bones(clip.bones, options.bones)); });
  imported.take = take_of(motion, clip.name);
  return imported;
}

Cast load_cast(const std::filesystem::path& path, const BoneNames& corrections) {
  const Character character = read_character(path);
  return on_behalf_of(path, [&] { return cast_character(character, match_bones(character.bones, corrections)); });
}

BoneNames read_bone_names(const std::filesystem::path& path) {
  const std::string source = shown(path);
  const std::string text = decode_text(read_bytes(path, kLargestSceneFile), source);
  const Json document = parse_json(text, source, kDeepestSceneNesting);
  const Field root(document, source);
  root.allow_only(all_joint_names(), "a bone map");
  BoneNames names;
  for (int joint = 0; joint < kJointCount; ++joint) {
    if (const auto bone = root.find(joint_name(joint))) names[joint] = bone->text();
  }
  return names;
}

}  // namespace understudy
