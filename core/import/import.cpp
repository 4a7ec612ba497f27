#include "core/import/import.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "core/base/words.h"
#include "core/import/bvh_reader.h"
#include "core/import/joint_places.h"
#include "core/import/model_file.h"
#include "core/import/skeletons.h"
#include "core/import/smpl.h"
#include "core/io/field.h"
#include "core/io/files.h"
#include "core/io/text.h"
#include "core/retarget/floor.h"
#include "core/scene/limits.h"
#include "core/take/project.h"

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
  throw InputError(
      shown(path) +
      ": not a motion file; the name must end in one of .bvh .fbx .glb .gltf .vrm .vrma .dae .npz .npy .take");
}

/// Whether the format holds motion on a skeleton, and nothing else.
bool is_bare_motion(const std::filesystem::path& path) {
  const std::string ending = ending_of(path);
  return ending == ".bvh" || ending == ".npz" || ending == ".npy";
}

/// There is at least one.
std::vector<Clip> read_bare_motions(const std::filesystem::path& path) {
  const std::string bytes = read_bytes(path, kLargestModelFile);
  std::vector<Clip> clips;
  if (ending_of(path) == ".npy") {
    clips = on_behalf_of(path, [&] { return parse_joint_places(bytes); });
  } else {
    clips.push_back(ending_of(path) == ".bvh" ? parse_bvh(bytes, shown(path))
                                              : on_behalf_of(path, [&] { return parse_smpl(bytes); }));
  }
  for (std::size_t i = 0; i < clips.size(); ++i) {
    if (!clips[i].name.empty()) continue;
    clips[i].name = valid_utf8(path.stem().string()) + (clips.size() > 1 ? ' ' + std::to_string(i + 1) : "");
  }
  return clips;
}

std::vector<std::string> about(const std::filesystem::path& path, std::vector<std::string> notices) {
  for (std::string& notice : notices) notice.insert(0, shown(path) + ": ");
  return notices;
}

Imported retargeted_body(const std::filesystem::path& path, const Clip& clip, const ImportOptions& options) {
  return on_behalf_of(path, [&] {
    const BoneMap map = match_bones(clip.bones, options.bones);
    Imported imported{take_of(retarget(clip, map, options.ground), clip.name), {}, clip.notices};
    if (const float drift = options.ground ? 0 : height_drift(imported.take.motion); drift != 0) {
      imported.notices.push_back(fmt::format("its floor {} by {:.2f} m; if that is drift, --ground takes it out",
                                             drift > 0 ? "rises" : "sinks", std::abs(drift)));
    }
    imported.notices = about(path, std::move(imported.notices));
    keep_fingers(imported.take, finger_motion(clip, map, imported.take.frames()));
    return imported;
  });
}

/// A file may hold several people, each in a namespace.
Imported retargeted(const std::filesystem::path& path, const Clip& clip, const ImportOptions& options) {
  const std::vector<std::string> names = skeleton_names(clip);
  if (names.size() < 2) return retargeted_body(path, clip, options);
  const auto chosen =
      options.actor.empty() ? names.begin() : std::ranges::find(names, lowercase(options.actor), lowercase);
  if (chosen == names.end())
    throw InputError(shown(path) + ": has no actor " + in_quotes(options.actor) +
                     offer(options.actor, {names.begin(), names.end()}));
  Imported imported = retargeted_body(path, with_one_skeleton(clip, *chosen), options);
  imported.take.scene.billing.name = *chosen;
  if (options.actor.empty()) {
    imported.notices.push_back(fmt::format("{}: has {} actors, and {} was read; --actor chooses another", shown(path),
                                           names.size(), in_quotes(*chosen)));
  }
  return imported;
}

Take grounded(Take take, const std::filesystem::path& path) {
  if (!take.tracks.empty() || !take.others.empty())
    throw InputError(shown(path) + ": --ground would part the actor from the take's props and other actors");
  take_out_drift(take.motion);
  return take;
}

}  // namespace

std::vector<AnimationInfo> list_animations(const std::filesystem::path& path) {
  if (file_kind(path) == FileKind::Project) {
    std::vector<AnimationInfo> takes;
    for (const Take& take : load_project(path).takes) takes.push_back({take.name, take.motion.seconds()});
    return takes;
  }
  check_is_motion(path);
  if (!is_bare_motion(path)) {
    const ModelFile file = open_model(path);
    std::vector<AnimationInfo> found;
    found.reserve(file.animations.size());
    for (const ModelAnimation& animation : file.animations)
      found.push_back({animation.name, animation.timing.seconds()});
    return found;
  }
  std::vector<AnimationInfo> found;
  for (const Clip& clip : read_bare_motions(path))
    found.push_back({clip.name, (clip.frames() - 1) / static_cast<double>(clip.fps)});
  return found;
}

Clip read_clip(const std::filesystem::path& path, const std::string& animation, std::vector<std::string>* names) {
  check_is_motion(path);
  std::vector<std::string> found;
  Clip clip;
  if (is_bare_motion(path)) {
    std::vector<Clip> clips = read_bare_motions(path);
    for (const Clip& each : clips) found.push_back(each.name);
    clip = std::move(clips[choose_animation(path, found, animation, 0)]);
  } else {
    const ModelFile file = open_model(path);
    for (const ModelAnimation& each : file.animations) found.push_back(each.name);
    const std::size_t moving =
        std::ranges::find(file.animations, true, &ModelAnimation::turns) - file.animations.begin();
    const std::size_t chosen = choose_animation(path, found, animation, moving < found.size() ? moving : 0);
    clip = on_behalf_of(path, [&] { return clip_of(file, chosen); });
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
    if (options.ground) imported.take = grounded(std::move(imported.take), path);
    return imported;
  }
  std::vector<std::string> names;
  imported = retargeted(path, read_clip(path, options.animation, &names), options);
  imported.animations = std::move(names);
  return imported;
}

std::vector<Imported> import_motions(const std::filesystem::path& path, const ImportOptions& options) {
  std::vector<Imported> all;
  if (file_kind(path) == FileKind::Project) {
    for (Take& take : load_project(path).takes) {
      if (take.frames() > 0) all.push_back({options.ground ? grounded(std::move(take), path) : std::move(take), {}});
    }
  } else if (is_bare_motion(path)) {
    for (const Clip& clip : read_bare_motions(path)) all.push_back(retargeted(path, clip, options));
  } else if (file_kind(path) == FileKind::Motion) {
    const ModelFile file = open_model(path);
    for (std::size_t i = 0; i < file.animations.size(); ++i) {
      all.push_back(retargeted(path, on_behalf_of(path, [&] { return clip_of(file, i); }), options));
    }
  }
  if (all.empty()) all.push_back(import_motion(path));
  return all;
}

Character read_character(const std::filesystem::path& path) {
  Character character;
  if (is_bare_motion(path)) {
    character.bones = read_bare_motions(path).front().bones;
  } else {
    ModelFile file = open_model(path);
    character = on_behalf_of(path, [&file] { return character_of(std::move(file)); });
  }
  character.name = path.stem().string();
  character.notices = about(path, character.notices);
  return character;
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
