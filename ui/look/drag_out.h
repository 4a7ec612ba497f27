#pragma once

#include <QObject>
#include <QPoint>
#include <QWidget>
#include <functional>
#include <optional>

namespace understudy {

/// Lets something be dragged out of a widget to elsewhere in the window. The widget keeps the mouse throughout, so
/// this also works over the viewport's native canvas, which the desktop's drag and drop does not reach everywhere.
class DragOut : public QObject {
 public:
  /// It belongs to `source`.
  explicit DragOut(QWidget* source);

  /// Where the press was in the widget. Gives whether there is something there to drag.
  std::function<bool(QPoint)> on_begun;
  /// These have places on the screen. The first gives whether it could be dropped there.
  std::function<bool(QPoint)> on_moved;
  std::function<void(QPoint)> on_dropped;

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  QWidget* source_;
  std::optional<QPoint> pressed_;
  bool dragging_ = false;
};

}  // namespace understudy
