#pragma once

#include <QLockFile>
#include <QTimer>
#include <QWidget>

#include <future>

#include "ui/session/session.h"

namespace understudy {

/// Removes the hidden, half-written takes that programs which no longer run left in a folder.
void remove_abandoned_drafts(const std::filesystem::path& folder);

/// Keeps a copy of unsaved work in the user's data folder. A lock beside each copy tells a running window's from
/// one that a crash left behind.
class Autosave {
 public:
  explicit Autosave(Session& session);
  Autosave(const Autosave&) = delete;
  Autosave& operator=(const Autosave&) = delete;
  /// Removes the copy: the window closed in good order.
  ~Autosave();

  /// Offers the newest copy that a crash left behind, and opens it if the user agrees. True if it did.
  bool offer_recovery(QWidget* parent);

 private:
  void save_if_changed();
  void finish_writing();
  void remove_copy();

  Session& session_;
  QString file_;
  std::unique_ptr<QLockFile> lock_;
  QTimer timer_;
  int saved_revision_ = -1;
  std::future<void> writing_;
  bool warned_ = false;
};

}  // namespace understudy
