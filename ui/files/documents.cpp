#include "ui/files/documents.h"

#include <QDialog>
#include <QFileDialog>
#include <QFileInfo>
#include <QInputDialog>
#include <QMessageBox>
#include <QSettings>
#include <Qt>

#include "core/base/assets.h"
#include "core/base/words.h"
#include "core/import/mesh_file.h"
#include "core/io/files.h"
#include "core/scenefile/scene_file.h"
#include "core/take/edit.h"
#include "render/pictures.h"
#include "ui/dialogs/export_dialog.h"
#include "ui/dialogs/import_dialogs.h"
#include "ui/look/widgets.h"
#include "ui/session/cast_edits.h"
#include "ui/session/direction.h"
#include "ui/session/pose_edits.h"
#include "ui/session/room_edits.h"
#include "ui/session/take_edits.h"

namespace understudy {
namespace {

const QString kMotionFiles = "*.take *.bvh *.fbx *.glb *.gltf *.vrm *.vrma *.dae *.npz *.npy";

constexpr int kRecentFiles = 10;

void remember_file(const std::filesystem::path& path) {
  const QString file = QFileInfo(from_path(path)).absoluteFilePath();
  QStringList files = Documents::recent_files();
  files.removeAll(file);
  files.prepend(file);
  QSettings().setValue("recent", QStringList(files.mid(0, kRecentFiles)));
}

bool is_humanoid(std::span<const Bone> bones, const BoneMap& map) {
  try {
    check_humanoid(bones, map);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

Documents::Documents(QWidget* window, Session& session, JobBar& jobs)
    : window_(window), session_(session), jobs_(jobs), autosave_(session) {
  const float fps = QSettings().value("export/fps").toFloat();
  set_rate(fps >= kLowestExportFps && fps <= kHighestExportFps ? fps : kTakeFps);
}

void Documents::set_rate(float fps) {
  QSettings().setValue("export/fps", double{fps});
  session_.viewfinder.set_rate(fps);
}

QStringList Documents::recent_files() { return QSettings().value("recent").toStringList(); }

bool Documents::guarded(const std::function<void()>& action) {
  try {
    action();
    return true;
  } catch (const std::exception& error) {
    complain(window_, error.what());
    return false;
  }
}

std::filesystem::path Documents::ask_to_open(const QString& title, const QString& filter) {
  const QString file =
      QFileDialog::getOpenFileName(window_, title, QSettings().value("folder").toString(), filter + ";;All files (*)");
  if (!file.isEmpty()) QSettings().setValue("folder", QFileInfo(file).absolutePath());
  return to_path(file);
}

std::filesystem::path Documents::ask_to_save(const QString& title, const QString& filter, const QString& ending) {
  QFileDialog dialog(window_, title, QSettings().value("folder").toString(), filter);
  dialog.setAcceptMode(QFileDialog::AcceptSave);
  dialog.setDefaultSuffix(ending);
  if (dialog.exec() != QDialog::Accepted) return {};
  QString file = dialog.selectedFiles().value(0);
  // The ending is how a file is told when it is opened, and a name with a dot in it gets none from the dialog.
  if (!file.endsWith("." + ending, Qt::CaseInsensitive)) {
    file += "." + ending;
    if (QFileInfo::exists(file) &&
        ask(window_, file + " exists. Replace it?", QMessageBox::Yes | QMessageBox::No) != QMessageBox::Yes) {
      return {};
    }
  }
  QSettings().setValue("folder", QFileInfo(file).absolutePath());
  return to_path(file);
}

bool Documents::may_discard() {
  if (!session_.project.modified()) return true;
  session_.transport.pause();
  const auto answer = ask(window_, "There is unsaved work. Save it first?",
                          QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel);
  return answer == QMessageBox::Discard || (answer == QMessageBox::Save && save());
}

void Documents::start_new() {
  if (!may_discard()) return;
  session_.open(project_of({}, {}), {});
  on_opened();
}

void Documents::open_first_room() {
  const std::filesystem::path room = assets_folder() / "scenes" / "studio.json";
  if (!QFileInfo::exists(from_path(room))) return;
  session_.open(project_of(read_scene(room), session_.project.take().parameters), {});
  on_opened();
}

void Documents::load(const std::filesystem::path& path) {
  const FileKind kind = file_kind(path);
  if (kind == FileKind::Project) {
    session_.open(load_project(path), std::filesystem::absolute(path));
    restore_character();
  } else if (kind == FileKind::Scene) {
    Project project = project_of(read_scene(path), session_.project.take().parameters);
    project.character = session_.project.contents().character;
    project.bones = session_.project.contents().bones;
    session_.open(std::move(project), {});
  } else {
    add_motion(path);
  }
  remember_file(path);
  on_opened();
}

void Documents::open(const std::filesystem::path& path) {
  const bool replaces = file_kind(path) == FileKind::Project || file_kind(path) == FileKind::Scene;
  if (!path.empty() && (!replaces || may_discard())) guarded([&] { load(path); });
}

void Documents::open_dropped(const std::filesystem::path& path) {
  const FileKind kind = file_kind(path);
  const auto holds = [](const std::function<bool()>& test) {
    try {
      return test();
    } catch (const InputError&) {
      return false;
    }
  };
  const auto moves = [&] {
    constexpr double kShortestMotion = 0.25;  // Seconds. A character often comes with its rest pose as an animation.
    return std::ranges::any_of(list_animations(path), [](const auto& info) { return info.seconds >= kShortestMotion; });
  };
  if (kind == FileKind::Scene || kind == FileKind::Project || ending_of(path) == ".bvh" ||
      (kind == FileKind::Motion && holds(moves))) {
    return open(path);
  }
  if (holds([&] { return read_character(path).bones.size() > 1; })) {
    guarded([&] { dress_actor(path); });
  } else {
    guarded([&] { add_prop(session_, read_mesh_prop(path)); });
  }
}

void Documents::choose_and_open() {
  open(ask_to_open("Open", "Takes, scenes and motions (*.json " + kMotionFiles + ")"));
}

void Documents::recover() {
  if (!autosave_.offer_recovery(window_)) return;
  restore_character();
  on_opened();
}

bool Documents::save_to(const std::filesystem::path& path) {
  if (path.empty() || !guarded([&] { save_project(session_.project.as_saved(), path); })) return false;
  remove_abandoned_drafts(path.parent_path());
  session_.project.mark_saved(path);
  remember_file(path);
  return true;
}

bool Documents::save() { return session_.project.path().empty() ? save_as() : save_to(session_.project.path()); }

bool Documents::save_as() {
  session_.transport.pause();
  return save_to(ask_to_save("Save", "Takes (*.take)", "take"));
}

void Documents::save_scene() {
  session_.transport.pause();
  const std::filesystem::path path = ask_to_save("Save the scene and its script", "Scenes (*.json)", "json");
  if (!path.empty() && guarded([&] { write_scene(scene_of(session_), path); })) remember_file(path);
}

void Documents::add_motion(const std::filesystem::path& path) {
  ImportOptions options;
  std::string name = path.stem().string();
  if (const std::vector<AnimationInfo> animations = list_animations(path); animations.size() > 1) {
    const std::optional<int> chosen = choose_animation(window_, animations);
    if (!chosen) return;
    options.animation = std::to_string(*chosen + 1);
    name = animations[*chosen].name;
  }
  if (file_kind(path) != FileKind::Project) {
    const std::vector<Bone> bones = read_clip(path, options.animation).bones;
    if (const BoneMap matched = match_bones(bones); !is_humanoid(bones, matched)) {
      const std::optional<BoneMap> corrected = correct_bones(window_, bones, matched);
      if (!corrected) return;
      options.bones = bone_names(bones, *corrected);
    }
  }
  Imported imported = understudy::import_motion(path, options);
  for (const std::string& notice : imported.notices) session_.notifier.notice(notice);
  Take take = at_take_rate(std::move(imported.take));
  take.name = name;
  if (file_kind(path) != FileKind::Project) take.parameters = session_.project.take().parameters;
  add_take(session_, std::move(take), "Import motion");
  session_.transport.seek(0);
  session_.play();
}

void Documents::import_motion() {
  const std::filesystem::path path = ask_to_open("Import a motion", "Motions (" + kMotionFiles + ")");
  if (!path.empty() && guarded([&] { add_motion(path); })) on_opened();
}

void Documents::import_pose() {
  session_.transport.pause();
  const std::filesystem::path path = ask_to_open("Key a pose", "Motions (" + kMotionFiles + ")");
  if (path.empty()) return;
  guarded([&] {
    const Motion motion = understudy::import_motion(path).take.motion;
    if (motion.poses.empty()) throw InputError(shown(path) + ": has no frames");
    bool chosen = true;
    const int frame = motion.frames() == 1
                          ? 0
                          : QInputDialog::getInt(window_, "Key a pose", "Frame", 0, 0, motion.frames() - 1, 1, &chosen);
    if (chosen) adopt_pose(session_, motion.poses[frame], "Pose from a file");
  });
}

void Documents::import_mesh() {
  const std::filesystem::path path = ask_to_open("Add a model", "Models (*.obj *.fbx *.glb *.gltf *.stl *.ply *.dae)");
  if (!path.empty()) guarded([&] { add_prop(session_, read_mesh_prop(path)); });
}

void Documents::load_character(const std::filesystem::path& path, const BoneNames& bones, bool review) {
  const Character character = read_character(path);
  std::optional<BoneMap> map = match_bones(character.bones, bones);
  if (review || !is_humanoid(character.bones, *map)) map = correct_bones(window_, character.bones, *map);
  if (!map) return;
  session_.characters.set_cast(cast_character(character, *map), std::filesystem::absolute(path).string(),
                               bone_names(character.bones, *map));
  for (const std::string& notice : session_.characters.cast().notices) session_.notifier.notice(notice);
}

void Documents::dress_actor(const std::filesystem::path& path) {
  if (session_.project.cast_size() == 1 && session_.project.take().scene.billing.character.empty())
    return load_character(path, {}, false);
  const std::string file = std::filesystem::absolute(path).string();
  session_.characters.load(file);
  set_character(session_, file);
}

void Documents::import_character() {
  const std::filesystem::path path =
      ask_to_open("Use a rigged character", "Characters (*.fbx *.glb *.gltf *.vrm *.dae)");
  if (!path.empty()) guarded([&] { dress_actor(path); });
}

void Documents::use_default_body() {
  if (session_.project.take().scene.billing.character.empty()) return session_.characters.set_cast({}, {}, {});
  set_character(session_, {});
}

void Documents::review_bones() {
  guarded([this] { load_character(session_.project.contents().character, session_.project.contents().bones, true); });
}

void Documents::restore_character() {
  const Project& project = session_.project.contents();
  if (project.character.empty()) return;
  Cast cast;
  try {
    cast = load_cast(project.character, project.bones);
  } catch (const InputError& error) {
    session_.notifier.notice(std::string("The default body stands in for this project's character. ") + error.what());
  }
  session_.characters.set_cast(std::move(cast), project.character, project.bones);
}

void Documents::export_take() {
  session_.transport.pause();
  if (session_.project.take().frames() == 0)
    return session_.notifier.notice("Nothing is recorded yet. Give the actor an order first.");
  const std::optional<FrameRange> range = session_.transport.range();
  const auto has_frames = [](const Take& take) { return take.frames() > 0; };
  const int recorded = static_cast<int>(std::ranges::count_if(session_.project.contents().takes, has_frames));
  ExportSubject subject{to_qt(session_.project.take().name),
                        range.has_value(),
                        recorded,
                        !session_.project.take().scene.cuts.empty(),
                        {},
                        session_.project.actor()};
  for (int actor = 0; actor < session_.project.cast_size(); ++actor) subject.cast << to_qt(name_of(session_, actor));
  subject.has_items = std::ranges::count(session_.project.take().scene.props, PropType::Item, &Prop::type) > 0;
  const std::optional<ExportRequest> request = ask_export(window_, subject);
  if (!request) return;
  set_rate(request->options.fps);
  std::vector<Take> takes;
  if (request->all_takes) {
    takes = session_.project.as_saved().takes;
    std::erase_if(takes, std::not_fn(has_frames));
  } else {
    takes.push_back(in_cast_order(range && request->range_only
                                      ? trimmed(session_.project.take(), range->first, range->last)
                                      : session_.project.take(),
                                  session_.project.actor()));
  }
  Framing pictured = framing();
  if (request->follow_cuts) pictured.camera.reset();
  jobs_.start("Export", [&session = session_, takes = std::move(takes), cast = session_.characters.cast(), request,
                         pictures = framed_writers(pictured)](const Progress& progress) {
    return [&session, path = request->path,
            notices = export_takes(takes, cast, request->path, request->options, pictures, progress)] {
      for (const std::string& notice : notices) session.notifier.notice(notice);
      session.notifier.notice("Exported " + shown(path));
    };
  });
}

}  // namespace understudy
