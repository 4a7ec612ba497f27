#pragma once

#include <QWidget>

#include "core/retarget/bone_map.h"
#include "render/pictures.h"
#include "ui/files/autosave.h"
#include "ui/panels/job_bar.h"
#include "ui/session/session.h"

namespace understudy {

/// Opening, saving, importing and exporting, with the dialogs that they need. Failures are shown, not thrown.
class Documents {
 public:
  Documents(QWidget* window, Session& session, JobBar& jobs);

  void start_new();
  /// Opens the furnished room that a new user starts in, if it is installed.
  void open_first_room();
  /// Opens a scene or a project in place of this one, or adds a motion as a take.
  void open(const std::filesystem::path& path);
  /// Like open(), but a model with a skin and no animation becomes the character, and any other a prop.
  void open_dropped(const std::filesystem::path& path);
  /// Like open(), but it throws InputError and does not ask about unsaved work.
  void load(const std::filesystem::path& path);
  void recover();
  /// False if the project was not saved.
  bool save();
  bool save_as();
  /// Offers to save unsaved work. False if the user wants to keep it open.
  [[nodiscard]] bool may_discard();

  // Each of these asks for a file.
  void choose_and_open();
  void import_motion();
  void import_pose();
  void import_mesh();
  void import_character();
  void save_scene();
  void export_take();

  /// Throws InputError if the file cannot be read. Asks for corrections if its bones do not match, or if `review`.
  void load_character(const std::filesystem::path& path, const BoneNames& bones, bool review);
  void use_default_body();
  void review_bones();

  /// Sets the rate that exports are offered at, and that frames are counted in.
  void set_rate(float fps);

  [[nodiscard]] static QStringList recent_files();

  /// Called once another scene, project or motion is shown.
  std::function<void()> on_opened;
  /// What exported pictures and videos are taken with.
  std::function<Framing()> framing;

 private:
  /// Shows what `action` throws. False if it threw.
  bool guarded(const std::function<void()>& action);
  [[nodiscard]] std::filesystem::path ask_to_open(const QString& title, const QString& filter);
  [[nodiscard]] std::filesystem::path ask_to_save(const QString& title, const QString& filter, const QString& ending);
  bool save_to(const std::filesystem::path& path);
  void add_motion(const std::filesystem::path& path);
  /// In a cast the character is the directed actor's own, and its bones must match. Otherwise it is the project's.
  void dress_actor(const std::filesystem::path& path);
  void restore_character();

  QWidget* window_;
  Session& session_;
  JobBar& jobs_;
  Autosave autosave_;
};

}  // namespace understudy
