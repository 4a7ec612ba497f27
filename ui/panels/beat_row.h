#pragma once

#include <QLabel>
#include <QPushButton>
#include <QWidget>
#include <functional>
#include <vector>

namespace understudy {

/// A row of things to click under the prompt bar: the beats of what is typed, or else sentences to try.
class BeatRow : public QWidget {
 public:
  enum class Kind { Beat, Doubtful, Offer };
  struct Chip {
    QString text;
    QString tip;
    Kind kind = Kind::Beat;
  };

  BeatRow();

  /// Beats share the width; offers that do not fit are left out. `remark` follows them, in red.
  void show_chips(std::vector<Chip> chips, const QString& remark);

  /// The chip's index, and the place on the screen for a menu.
  std::function<void(std::size_t, QPoint)> on_clicked;

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  void arrange();

  std::vector<Chip> chips_;
  QString remark_text_;
  std::vector<QPushButton*> buttons_;  ///< Reused, because a click on one changes the row.
  QLabel* remark_;
};

}  // namespace understudy
