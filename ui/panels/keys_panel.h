#pragma once

#include <QLabel>
#include <QListWidget>
#include <QPushButton>
#include <QWidget>

#include "ui/session/session.h"

namespace understudy {

/// The take's keys, with how far the motion is from each, the pose at the playhead, and the path.
class KeysPanel : public QWidget {
 public:
  KeysPanel(Session& session, const std::function<void()>& refine, const std::function<void()>& pose_from_file);

 private:
  /// Rows count the joint keys, then the pose keys.
  void show_key(std::size_t row);
  void delete_key(std::size_t row);
  void refresh();

  Session& session_;
  QListWidget* list_;
  QLabel* empty_;
  QLabel* path_;
  QPushButton* clear_path_;
};

}  // namespace understudy
