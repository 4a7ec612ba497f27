#pragma once

#include <QComboBox>
#include <QListWidget>
#include <QWidget>

#include "ui/session/session.h"

namespace understudy {

/// The project's takes, to show, rename, compare, copy and delete.
class TakesPanel : public QWidget {
 public:
  explicit TakesPanel(Session& session);

 private:
  void refresh();

  Session& session_;
  QListWidget* list_;
  QComboBox* compare_;
};

}  // namespace understudy
