#pragma once

#include <QPushButton>
#include <QSlider>
#include <QStackedWidget>
#include <QWidget>

#include "ui/segment_editor.h"

namespace understudy {

/// The actor's manner, and an animator's dials: the take's, which act live, or the selected segment's own.
class ActorPanel : public QWidget {
 public:
  ActorPanel(Session& session, SegmentEditor& editor);

 private:
  [[nodiscard]] QWidget* make_segment_dials(SegmentEditor& editor);
  void show_segment(bool on);

  Session& session_;
  QPushButton* whole_;
  QPushButton* segment_;
  QStackedWidget* pages_;
  int selected_ = -1;
};

}  // namespace understudy
