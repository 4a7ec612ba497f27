#pragma once

#include <QComboBox>
#include <QDoubleSpinBox>
#include <QLineEdit>
#include <QListWidget>
#include <QPushButton>
#include <QWidget>

#include "ui/segment_editor.h"

namespace understudy {

/// The take's actors. The selected one is directed, and its name, look and start are set here.
class CastPanel : public QWidget {
 public:
  /// `choose_character` asks for a rigged humanoid, and `undress` goes back to the default body.
  CastPanel(Session& session, SegmentEditor& editor, const std::function<void()>& choose_character,
            const std::function<void()>& undress);

 private:
  void add_start_fields(SegmentEditor& editor);
  void choose_colour();
  void list_actors();
  void list_holdable();
  void refresh();

  Session& session_;
  QListWidget* list_ = new QListWidget;
  QLineEdit* name_ = new QLineEdit;
  QPushButton* add_;
  QPushButton* remove_;
  QPushButton* colour_;
  QPushButton* character_;
  QPushButton* plain_;
  std::array<QDoubleSpinBox*, 3> start_{};  ///< X, Z and the heading.
  QComboBox* holding_ = new QComboBox;
};

}  // namespace understudy
