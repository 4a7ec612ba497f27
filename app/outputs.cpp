#include "app/outputs.h"

#include <fmt/format.h>
#include <spdlog/spdlog.h>

#include <algorithm>
#include <list>
#include <set>

#include "app/progress_line.h"
#include "core/base/system.h"
#include "core/base/words.h"
#include "core/export/mirror.h"
#include "core/export/report.h"
#include "core/import/import.h"
#include "core/io/files.h"
#include "core/scene/cast.h"
#include "core/take/edit.h"
#include "core/take/loop.h"
#include "core/take/parts.h"
#include "core/take/project.h"
#include "render/pictures.h"

namespace understudy {
namespace {

namespace fs = std::filesystem;

fs::path resolved(const fs::path& path) {
  std::error_code ignored;
  return fs::weakly_canonical(fs::absolute(path, ignored), ignored);
}

/// An option that no output can honour is refused, not ignored.
void check_choices(const Arguments& arguments) {
  const auto need = [&arguments](bool given, std::string_view option, std::string_view endings) {
    const auto honours = [endings](const fs::path& path) { return is_one_of(ending_of(path), endings); };
    if (given && std::ranges::none_of(arguments.outputs, honours)) {
      throw InputError(fmt::format("{} needs an output that ends in one of {}", option, endings));
    }
  };
  const ExportOptions& format = arguments.clip.format;
  need(format.root_motion, "--root-motion", ".bvh .glb .fbx");
  need(format.animation_only, "--animation-only", ".bvh .glb .fbx .vrma .npz");
  need(format.bone_names != BoneSet::Smpl, "--bone-names", ".bvh .glb .fbx");
  need(format.parent_items, "--parent-items", ".glb .fbx");
  if (format.bone_names != BoneSet::Smpl && !arguments.character.empty())
    throw InputError("--bone-names is for the default body; a character keeps its own names");
  if (format.parent_items && format.animation_only)
    throw InputError("--animation-only leaves out the items of --parent-items");
  need(format.smplx, "--smplx", ".npz");
  const bool picks = arguments.command == Command::Redo || arguments.command == Command::Track ||
                     (arguments.command == Command::Convert && file_kind(arguments.input) == FileKind::Motion) ||
                     arguments.clip.loop || arguments.clip.cycle || arguments.clip.end_as_begun;
  need(!format.actor.empty() && !picks && arguments.report.empty(), "--actor", ".bvh .glb .fbx .vrma .npz .png .mp4");
  if (arguments.clip.end_as_begun && (arguments.clip.loop || arguments.clip.cycle))
    throw InputError("--end-as-begun is for one-off actions; give it without --loop and --cycle");
  if (arguments.clip.all && !arguments.animation.empty())
    throw InputError("give --animation or --all-animations, not both");
  if (!arguments.clip.all && arguments.clip.names.size() > 1 + arguments.more_inputs.size()) {
    throw InputError("--name is given more often than there are clips");
  }
  for (const fs::path& path : arguments.outputs) check_clip_count(path, 1 + arguments.more_inputs.size());
}

void check_is_kept(const fs::path& input, const Arguments& arguments) {
  const auto replaces = [&input](const fs::path& output) {
    return !output.empty() && resolved(output) == resolved(input);
  };
  if (!input.empty() && (std::ranges::any_of(arguments.outputs, replaces) || replaces(arguments.report)))
    throw InputError(shown(input) + ": is both an input and an output; choose another name for the output");
}

void check_outputs(const Arguments& arguments) {
  check_choices(arguments);
  std::vector<fs::path> paths = arguments.outputs;
  for (const fs::path& path : paths) {
    const Format format = format_of(path);
    if ((format == Format::Png || format == Format::Mp4) && !picture_writers({}, {}).strip) {
      throw InputError(shown(path) + ": this build draws no pictures");
    }
    if (format == Format::Mp4 && arguments.shot.size)
      on_behalf_of(path, [&] { check_video_size(*arguments.shot.size); });
    if (format == Format::Mp4 && !is_on_the_path("ffmpeg")) {
      throw InputError(shown(path) + ": a video needs the program ffmpeg, which is not installed");
    }
  }
  if (!arguments.report.empty()) paths.push_back(arguments.report);
  std::set<fs::path> written;
  for (const fs::path& path : paths) {
    check_writable(path);
    if (!written.insert(resolved(path)).second) throw InputError(shown(path) + ": is given as an output twice");
  }
  for (const fs::path& input : arguments.more_inputs) check_is_kept(input, arguments);
  for (const fs::path& input :
       {arguments.input, arguments.character, arguments.character_bones, arguments.motion_bones})
    check_is_kept(input, arguments);
}

void check_characters_are_kept(const Scene& scene, const Arguments& arguments) {
  for (int actor = 0; actor < cast_size(scene); ++actor) check_is_kept(billing_of(scene, actor).character, arguments);
}

BoneNames character_corrections(const Arguments& arguments) {
  return arguments.character_bones.empty() ? BoneNames() : read_bone_names(arguments.character_bones);
}

bool is_skinless(const fs::path& output) {
  const Format format = format_of(output);
  return format == Format::Bvh || format == Format::Npz || format == Format::Vrma || format == Format::Take;
}

Cast cast_for(const Arguments& arguments) {
  check_outputs(arguments);
  if (!arguments.character.empty()) return load_cast(arguments.character, character_corrections(arguments));
  return std::ranges::all_of(arguments.outputs, is_skinless) ? bare_default_cast() : Cast();
}

Take edited(Take take, const Arguments& arguments, std::vector<std::string>& notices) {
  const ExportChoices& clip = arguments.clip;
  if (!arguments.from && !arguments.to && !clip.loop && !clip.cycle && !clip.end_as_begun) return take;
  if (clip.loop || clip.cycle || clip.end_as_begun) take = featuring(std::move(take), clip.format.actor, true, notices);
  const auto frame_at = [&take](float seconds) { return static_cast<int>(std::lround(seconds * take.motion.fps)); };
  const int first = frame_at(arguments.from.value_or(0));
  const int last = arguments.to ? std::min(frame_at(*arguments.to), take.frames() - 1) : take.frames() - 1;
  if (first > last) throw InputError(fmt::format("--from: the take is only {:.2f} s long", take.motion.seconds()));
  if (clip.cycle) return cycled(take, first, last, &notices);
  if (clip.end_as_begun) return ended_as_begun(take, first, last, &notices);
  return clip.loop ? looped(take, first, last) : trimmed(take, first, last);
}

/// The command line's character comes before the chosen actor's own.
void give_up_character(Scene& scene, const std::string& name) {
  const int actor = name.empty() ? 0 : actor_named(scene, name);
  (actor == 0 ? scene.billing : scene.others[actor - 1].billing).character.clear();
}

/// The take, followed by what else `convert` was given.
std::vector<Take> clips_of(Take take, const Arguments& arguments, std::vector<std::string>& notices) {
  ImportOptions options = import_options(arguments);
  options.animation.clear();
  std::vector<Take> takes;
  std::vector<fs::path> inputs = arguments.more_inputs;
  if (arguments.clip.all) {
    inputs.insert(inputs.begin(), arguments.input);
  } else {
    takes.push_back(std::move(take));
  }
  for (const fs::path& input : inputs) {
    for (Imported& imported :
         arguments.clip.all ? import_motions(input, options) : std::vector{import_motion(input, options)}) {
      if (!takes.empty()) notices.insert(notices.end(), imported.notices.begin(), imported.notices.end());
      if (!arguments.clip.all && imported.animations.size() > 1) {
        notices.push_back(fmt::format("{} has {} animations, and {} was read; --all-animations reads them all",
                                      shown(input), imported.animations.size(), in_quotes(imported.take.name)));
      }
      takes.push_back(std::move(imported.take));
    }
  }
  const std::vector<std::string>& names = arguments.clip.names;
  if (names.size() > takes.size()) throw InputError("--name is given more often than there are clips");
  for (std::size_t i = 0; i < takes.size(); ++i) {
    takes[i] = edited(std::move(takes[i]), arguments, notices);
    if (arguments.clip.mirror) takes[i] = mirrored(std::move(takes[i]));
    if (!arguments.character.empty()) give_up_character(takes[i].scene, arguments.clip.format.actor);
    if (i < names.size()) takes[i].name = names[i];
  }
  return takes;
}

/// A document also remembers the character.
std::string document_of(std::span<const Take> takes, const Arguments& arguments, const ExportOptions& options) {
  Project project;
  for (const Take& take : takes) project.takes.push_back(at_take_rate(options.in_place ? in_place(take) : take));
  if (!arguments.character.empty()) project.character = resolved(arguments.character).string();
  project.bones = character_corrections(arguments);
  return encode_project(project);
}

}  // namespace

Outputs::Outputs(const Arguments& arguments) : arguments_(arguments), cast_(cast_for(arguments)) {}

void Outputs::check(const Scene& scene) const {
  (void)picture_writers(arguments_.shot, scene);
  check_characters_are_kept(scene, arguments_);
  const std::string& chosen = arguments_.clip.format.actor;
  const int featured = chosen.empty() ? 0 : actor_named(scene, chosen);
  const bool all_drawn = !std::ranges::all_of(arguments_.outputs, is_skinless);
  for (int actor = 0; actor < cast_size(scene); ++actor) {
    const std::string& character = billing_of(scene, actor).character;
    if (all_drawn && !character.empty() && (actor != featured || arguments_.character.empty()))
      (void)load_cast(character);
  }
}

std::vector<std::string> Outputs::draft(std::span<const Take> takes, const PendingFile& file,
                                        const ExportOptions& options) const {
  if (format_of(file.destination()) == Format::Take) {
    file.write(document_of(takes, arguments_, options));
    return {};
  }
  ProgressLine line("writing " + ending_of(file.destination()), arguments_.quiet);
  return draft_export(takes, cast_, file, options, picture_writers(arguments_.shot, takes.front().scene),
                      std::ref(line));
}

std::vector<std::string> Outputs::write(Take take, const std::vector<float>& key_misses,
                                        const std::vector<std::string>& notices) const {
  const bool whole = !arguments_.from && !arguments_.to && !arguments_.clip.cycle;
  std::vector<std::string> own = cast_.notices;
  ReportExtras extras{arguments_.clip.format.actor, whole ? key_misses : std::vector<float>(), notices};
  for (int actor = 0; !arguments_.clip.all && actor < cast_size(take.scene); ++actor)
    extras.uncut[actor_name(take.scene, actor)] = segments_of(take, actor);
  const std::vector<Take> takes = clips_of(std::move(take), arguments_, own);
  for (const Take& clip : takes) check_characters_are_kept(clip.scene, arguments_);
  std::list<PendingFile> drafts;
  for (const fs::path& path : arguments_.outputs) {
    std::ranges::move(draft(takes, drafts.emplace_back(path), arguments_.clip.format), std::back_inserter(own));
  }
  if (!arguments_.report.empty()) {
    extras.notices.insert(extras.notices.end(), own.begin(), own.end());
    drafts.emplace_back(arguments_.report).write(encode_report(takes.front(), arguments_.clip.format.fps, extras));
  }
  for (PendingFile& file : drafts) file.commit();
  for (const std::string& notice : own) spdlog::warn("{}", notice);
  return own;
}

}  // namespace understudy
