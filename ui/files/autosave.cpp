#include "ui/files/autosave.h"

#include <QDir>
#include <QFile>
#include <QFileInfo>
#include <QLocale>
#include <QMessageBox>
#include <QRegularExpression>
#include <QStandardPaths>
#include <QUuid>

#include "core/base/error.h"
#include "core/base/system.h"
#include "ui/look/widgets.h"

namespace understudy {
namespace {

constexpr int kAutosaveMilliseconds = 3000;
constexpr int kFramesPerExtraMillisecond = 4;  ///< A long project is written less often: an hour's each half minute.

QDir recovery_folder() {
  return {QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery"};
}

/// Null if a running program holds it.
std::unique_ptr<QLockFile> lock_copy(const QString& file) {
  auto lock = std::make_unique<QLockFile>(file + ".lock");
  lock->setStaleLockTime(0);  // Only its holder's death frees it.
  return lock->tryLock(0) ? std::move(lock) : nullptr;
}

}  // namespace

void remove_abandoned_drafts(const std::filesystem::path& folder) {
  const QRegularExpression draft_name(R"(^\.understudy-(\d{1,9})-\d+\.take$)");  // As PendingFile names them.
  for (const QFileInfo& file : QDir(from_path(folder)).entryInfoList({".understudy-*"}, QDir::Files | QDir::Hidden)) {
    const int writer = draft_name.match(file.fileName()).captured(1).toInt();
    if (writer > 0 && process_has_ended(writer)) QFile::remove(file.filePath());
  }
}

Autosave::Autosave(Session& session)
    : session_(session), file_(recovery_folder().filePath(QUuid::createUuid().toString(QUuid::Id128) + ".take")) {
  QObject::connect(&timer_, &QTimer::timeout, &timer_, [this] { save_if_changed(); });
  timer_.start(kAutosaveMilliseconds);
}

Autosave::~Autosave() { remove_copy(); }

void Autosave::finish_writing() {
  if (!writing_.valid()) return;
  try {
    writing_.get();
  } catch (const std::exception& error) {
    saved_revision_ = -1;
    if (!std::exchange(warned_, true)) session_.notifier.notice(std::string("Autosave failed: ") + error.what());
  }
}

void Autosave::remove_copy() {
  finish_writing();
  if (lock_) QFile::remove(file_);
  lock_.reset();
}

void Autosave::save_if_changed() {
  if (writing_.valid() && writing_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return;
  finish_writing();
  if (!session_.project.modified()) return remove_copy();
  if (std::exchange(saved_revision_, session_.project.revision()) == session_.project.revision()) return;
  if (!lock_ && recovery_folder().mkpath(".")) lock_ = lock_copy(file_);
  Project copy = session_.project.as_saved();
  copy.origin = session_.project.path().string();
  writing_ = std::async(std::launch::async,
                        [project = std::move(copy), path = to_path(file_)] { save_project(project, path); });
  int frames = 0;
  for (const Take& take : session_.project.contents().takes)
    frames += take.frames() * static_cast<int>(1 + take.others.size());
  timer_.start(kAutosaveMilliseconds + frames / kFramesPerExtraMillisecond);
}

bool Autosave::offer_recovery(QWidget* parent) {
  remove_abandoned_drafts(to_path(recovery_folder().path()));
  const QString pattern = QString(32, '?') + ".take";  // Not the drafts of writes that never finished.
  for (const QFileInfo& copy : recovery_folder().entryInfoList({pattern}, QDir::Files, QDir::Time)) {
    std::unique_ptr<QLockFile> lock = lock_copy(copy.filePath());
    if (!lock) continue;
    const QString when = QLocale().toString(copy.lastModified(), QLocale::ShortFormat);
    const auto answer =
        ask(parent, "Understudy did not close properly, and kept unsaved work from " + when + ". Open it?",
            QMessageBox::Open | QMessageBox::Discard | QMessageBox::Cancel);
    if (answer == QMessageBox::Cancel) return false;
    try {
      Project project = load_project(to_path(copy.filePath()));
      const std::filesystem::path origin = std::exchange(project.origin, {});
      if (!origin.empty()) remove_abandoned_drafts(origin.parent_path());
      if (answer == QMessageBox::Open) session_.open(std::move(project), origin);
    } catch (const InputError& error) {
      if (answer == QMessageBox::Open) {
        complain(parent, error.what());
        continue;
      }
    }
    if (answer == QMessageBox::Discard) {
      QFile::remove(copy.filePath());
      continue;
    }
    session_.project.mark_modified();
    // The copy becomes this window's own, so that there is never a moment without one.
    remove_copy();
    file_ = copy.filePath();
    lock_ = std::move(lock);
    return true;
  }
  return false;
}

}  // namespace understudy
