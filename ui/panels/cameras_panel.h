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
  void connect_fields();
  void add_size_fields();
  void choose(int row);
  void set_lens(float focal_length);
  void toggle_key();
  void refresh();
  /// What changes as the playhead moves.
  void show_chosen();

  Session& session_;
  Viewport& viewport_;
  QListWidget* list_;  ///< The viewport's own, the saved ones, and then the cuts if there are any.
  QDoubleSpinBox* lens_;
  QCheckBox* follow_;
  QCheckBox* track_;
  QComboBox* subject_;
  QPushButton* delete_;
  QPushButton* key_;
  QPushButton* cut_;
  std::array<QDoubleSpinBox*, 2> size_{};
};

}  // namespace understudy
