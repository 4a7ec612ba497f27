#pragma once

#include <QLabel>
#include <QListWidget>
#include <QPushButton>
#include <QWidget>

#include "ui/session/session.h"

namespace understudy {

/// The take's keys, with how far the motion is from each, and its path.
class KeysPanel : public QWidget {
 public:
  KeysPanel(Session& session, const std::function<void()>& refine);

 private:
  void refresh();

  Session& session_;
  QListWidget* list_;
  QLabel* empty_;
  QLabel* path_;
  QPushButton* clear_path_;
};

}  // namespace understudy
