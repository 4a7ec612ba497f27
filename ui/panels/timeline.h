#pragma once

#include <QEvent>
#include <QKeyEvent>
#include <QLineEdit>
#include <QMouseEvent>
#include <QPaintEvent>
#include <QPainter>
#include <QWheelEvent>
#include <QWidget>

#include "ui/segment_editor.h"

namespace understudy {

/// The frame of a segment's marker: where its moment fell, or else where it was asked to.
[[nodiscard]] std::optional<int> marker_of(const Segment& segment);

/// The current take as a ruler over rows for its segments' moments, the segments, their upper-body actions and its
/// keys. Each actor has a row of segments, and the other rows are the directed actor's. A take with cameras has a row
/// for its cuts. It is drawn in timeline_paint.cpp, and its cuts are in timeline_shots.cpp.
class Timeline : public QWidget {
 public:
  enum class Row { Ruler, Moments, Segments, Upper, Keys, Cuts };

  Timeline(Session& session, SegmentEditor& editor);

  [[nodiscard]] double x_of(double frame) const;
  /// The whole width of a row.
  [[nodiscard]] QRect row_box(Row row) const;
  /// The same for any actor's row of segments.
  [[nodiscard]] QRect lane_box(int actor) const;

  /// Opens a field over a segment, in which its action or its upper-body action is typed.
  void type_over(int segment, Row row);
  /// The same for a new action at a frame.
  void type_new(int frame);

  /// Counts frames at the export's rate, in place of seconds.
  void set_ruler_in_frames(bool on);

  /// Where an action that is dragged in would go.
  struct Landing {
    int frame = 0;  ///< A boundary between segments.
    int over = -1;  ///< Or the segment whose upper body it would take.
  };
  /// Marks the landing for a place on the screen, or none if that is not on the timeline.
  std::optional<Landing> aim_at(std::optional<QPoint> on_screen, bool may_layer);

  /// A right click below the ruler, and its place on the screen.
  std::function<void(QPoint)> on_menu;

 protected:
  bool event(QEvent* event) override;
  bool eventFilter(QObject* watched, QEvent* event) override;
  void paintEvent(QPaintEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;
  void mouseDoubleClickEvent(QMouseEvent* event) override;
  void wheelEvent(QWheelEvent* event) override;

 private:
  /// What the left button has hold of.
  struct Grip {
    enum class Kind { Playhead, Range, Segment, SegmentEnd, Moment, Key, Hold, Cut, CameraKey };
    Kind kind = Kind::Playhead;
    int anchor = 0;  ///< The range's fixed end, the key's frame, or else an index.
  };

  static constexpr int kEdgeGrip = 5;  ///< Pixels.

  /// Pixels left of frame 0. A cast's names are there.
  [[nodiscard]] int margin() const;
  [[nodiscard]] int frame_at(double x) const;
  [[nodiscard]] Row row_at(int y) const;
  /// Whose row that is.
  [[nodiscard]] int actor_at(int y) const;
  /// -1 if there is none.
  [[nodiscard]] int segment_at(double x, int actor) const;
  [[nodiscard]] int segment_at(double x) const { return segment_at(x, session_.project.actor()); }
  /// The index of the cut that a frame is shown by; -1 if there is none.
  [[nodiscard]] int cut_at(int frame) const;
  [[nodiscard]] std::optional<Grip> shot_grip_at(double x, Row row) const;
  /// A menu of cameras to cut to at the playhead.
  void offer_cuts(QPoint place);
  /// The segment whose marker is there; -1 if there is none.
  [[nodiscard]] int moment_at(double x) const;
  /// Where the marker in hand has been dragged to.
  [[nodiscard]] int dragged_moment(int marker, int pointed) const;
  [[nodiscard]] Grip grip_at(const QMouseEvent& event) const;
  [[nodiscard]] QString tip_at(QPoint point) const;
  [[nodiscard]] double whole_span() const;
  void keep_playhead_in_view();
  void open_field(QRectF box, const QString& text, const QString& hint, std::function<void(const std::string&)> enter);

  [[nodiscard]] QRectF bar_of(int first, int last, Row row) const;
  [[nodiscard]] QRectF bar_in(int first, int last, const QRect& row) const;
  void paint_ruler(QPainter& painter) const;
  void paint_landing(QPainter& painter) const;
  void paint_bar(QPainter& painter, const QRectF& box, const QColor& colour, const std::string& text) const;
  void paint_lane(QPainter& painter, int actor) const;
  void paint_upper_row(QPainter& painter) const;
  void paint_waits(QPainter& painter, int actor) const;
  void paint_names(QPainter& painter) const;
  void paint_shots(QPainter& painter) const;
  void paint_moment(QPainter& painter, int frame, const QColor& colour, bool filled) const;
  void paint_moments(QPainter& painter) const;
  void paint_facts(QPainter& painter, int actor) const;
  void paint_markers(QPainter& painter) const;
  void paint_drag(QPainter& painter) const;
  void paint_dragged_moment(QPainter& painter, const Segment& segment) const;

  Session& session_;
  SegmentEditor& editor_;
  double first_ = 0;  ///< The frame at the left edge.
  double span_ = 1;   ///< Frames across.
  bool zoomed_ = false;
  bool in_frames_ = false;
  std::optional<Landing> landing_;

  Grip grip_;
  bool on_name_ = false;  ///< The press was on an actor's name, which moves no playhead.
  double pressed_x_ = 0;
  std::optional<int> dragged_to_;  ///< The frame under the mouse, once a press has become a drag.
  int gesture_ = 0;
  QLineEdit* field_;
  std::function<void(const std::string&)> on_entered_;
};

}  // namespace understudy
