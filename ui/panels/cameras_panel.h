#pragma once

#include <QCheckBox>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QListWidget>
#include <QPushButton>
#include <QWidget>

#include "ui/view/viewport.h"

namespace understudy {

/// The take's cameras. The viewport looks through the selected one, and pictures and videos are taken with it.
class CamerasPanel : public QWidget {
 public:
  CamerasPanel(Session& session, Viewport& viewport);

 private:
  void choose(const std::string& name);
  void save_view();
  void rename(int row, const QString& name);
  void set_lens(float focal_length);
  void set_follow(bool on);
  void change_chosen(const std::function<void(SceneCamera&)>& change);
  void refresh();

  Session& session_;
  Viewport& viewport_;
  QListWidget* list_;  ///< The viewport's own, then the saved ones.
  QDoubleSpinBox* lens_;
  QCheckBox* follow_;
  QPushButton* delete_;
  std::array<QDoubleSpinBox*, 2> size_{};
};

}  // namespace understudy
