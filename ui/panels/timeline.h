#pragma once

#include <QEvent>
#include <QMouseEvent>
#include <QPaintEvent>
#include <QPainter>
#include <QWheelEvent>
#include <QWidget>

#include "ui/session/session.h"

namespace understudy {

/// The current take as a ruler with its segments, keys, range and playhead.
class Timeline : public QWidget {
 public:
  explicit Timeline(Session& session);

  [[nodiscard]] double x_of(double frame) const;

 protected:
  bool event(QEvent* event) override;
  void paintEvent(QPaintEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseDoubleClickEvent(QMouseEvent* event) override;
  void wheelEvent(QWheelEvent* event) override;

 private:
  [[nodiscard]] int frame_at(double x) const;
  [[nodiscard]] const Segment* segment_at(double x) const;
  /// The other end of the range, if `x` is at one end.
  [[nodiscard]] std::optional<int> opposite_end(double x) const;
  [[nodiscard]] double whole_span() const;
  void keep_playhead_in_view();
  void paint_ruler(QPainter& painter) const;
  void paint_segments(QPainter& painter) const;
  void paint_markers(QPainter& painter) const;

  Session& session_;
  double first_ = 0;  ///< The frame at the left edge.
  double span_ = 1;   ///< Frames across.
  bool zoomed_ = false;
  std::optional<int> range_anchor_;  ///< The fixed end, while a range is dragged.
};

}  // namespace understudy
