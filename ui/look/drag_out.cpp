#include "ui/look/drag_out.h"

#include <QApplication>
#include <QMouseEvent>
#include <utility>

namespace understudy {

DragOut::DragOut(QWidget* source) : QObject(source), source_(source) { source->installEventFilter(this); }

bool DragOut::eventFilter(QObject* /*watched*/, QEvent* event) {
  const QEvent::Type type = event->type();
  if (type != QEvent::MouseButtonPress && type != QEvent::MouseMove && type != QEvent::MouseButtonRelease) return false;
  const auto& mouse = *static_cast<QMouseEvent*>(event);
  const QPoint on_screen = source_->mapToGlobal(mouse.pos());
  if (type == QEvent::MouseMove) {
    if (pressed_ && (mouse.pos() - *pressed_).manhattanLength() >= QApplication::startDragDistance())
      dragging_ = on_begun(*std::exchange(pressed_, std::nullopt));
    if (dragging_) source_->setCursor(on_moved(on_screen) ? Qt::DragCopyCursor : Qt::ClosedHandCursor);
    return dragging_;
  }
  if (mouse.button() != Qt::LeftButton) return dragging_;
  pressed_ = type == QEvent::MouseButtonPress ? std::optional(mouse.pos()) : std::nullopt;
  if (!std::exchange(dragging_, false)) return false;
  source_->unsetCursor();
  if (type == QEvent::MouseButtonRelease) on_dropped(on_screen);
  return true;
}

}  // namespace understudy
