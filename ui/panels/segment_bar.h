#pragma once

#include <QCheckBox>
#include <QDoubleSpinBox>
#include <QPushButton>
#include <QWidget>

#include "ui/segment_editor.h"

namespace understudy {

/// Under the timeline: the selected segment's numbers, its other performances, and what the set has upset.
class SegmentBar : public QWidget {
 public:
  SegmentBar(Session& session, SegmentEditor& editor);

 private:
  void refresh();

  Session& session_;
  QDoubleSpinBox* length_;
  QDoubleSpinBox* seed_;
  QDoubleSpinBox* speed_;
  QDoubleSpinBox* size_;
  QPushButton* others_;
  std::vector<QPushButton*> keep_;
  QCheckBox* side_by_side_;
  QPushButton* again_;
};

}  // namespace understudy
