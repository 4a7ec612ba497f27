#pragma once

#include <QCheckBox>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QLineEdit>
#include <QPushButton>
#include <QWidget>

#include "ui/segment_editor.h"

namespace understudy {

/// Under the timeline: the selected segment's timing and manner, its other performances, and what the set has upset.
class SegmentBar : public QWidget {
 public:
  /// `edit_step` opens the dialog that has all of the selected step's fields.
  SegmentBar(Session& session, SegmentEditor& editor, const std::function<void()>& edit_step);

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  void add_field(const QString& label, QWidget* field, int width, const QString& tip);
  void add_fields(SegmentEditor& editor);
  void add_draws(SegmentEditor& editor);
  void show_props(const std::string& chosen);
  void refresh();
  /// Shows as many fields as there is room for.
  void fit();

  Session& session_;
  std::vector<QWidget*> fields_;  ///< Each with its label, the most wanted first.
  QDoubleSpinBox* length_;
  QDoubleSpinBox* moment_;
  QLineEdit* manner_;
  QComboBox* look_at_;
  QDoubleSpinBox* speed_;
  QDoubleSpinBox* size_;
  QDoubleSpinBox* seed_;
  QPushButton* more_;
  QPushButton* others_;
  std::vector<QPushButton*> keep_;
  QCheckBox* side_by_side_;
  QPushButton* again_;
};

}  // namespace understudy
