#pragma once

#include <QCheckBox>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QWidget>

#include "ui/session/session.h"

namespace understudy {

/// The pose at the playhead in numbers, and its key. Any change keys it.
class PosePanel : public QWidget {
 public:
  /// `from_file` asks for a motion file and keys a pose of it.
  PosePanel(Session& session, const std::function<void()>& from_file);

 private:
  void move_joint(int axis, float metres);
  void turn_joint(int axis, float angle);
  void key_part(KeyedPart part, bool on);
  void refresh();

  Session& session_;
  QComboBox* joint_;
  QDoubleSpinBox* hold_;
  std::array<QDoubleSpinBox*, 3> position_{};
  std::array<QDoubleSpinBox*, 3> rotation_{};
  std::vector<std::pair<KeyedPart, QCheckBox*>> parts_;
  std::optional<Pose> copied_;
};

}  // namespace understudy
