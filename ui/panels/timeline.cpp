#include "ui/panels/timeline.h"

#include <QHelpEvent>
#include <QToolTip>
#include <Qt>

#include "core/director/sentence.h"
#include "ui/look/widgets.h"
#include "ui/session/cast_edits.h"
#include "ui/session/shot_edits.h"
#include "ui/session/take_edits.h"

namespace understudy {
namespace {

// Pixels.
constexpr int kTimelineMargin = 10;
constexpr int kNameColumn = 66;
constexpr std::array kRowHeights = {20, 14, 26, 17, 13, 20};
constexpr int kNarrowestField = 260;

int lane_height(int cast_size) {
  return cast_size == 1 ? kRowHeights[static_cast<std::size_t>(Timeline::Row::Segments)] : cast_size <= 4 ? 23 : 17;
}

}  // namespace

std::optional<int> marker_of(const Segment& segment) {
  return segment.moment || !segment.step.at ? segment.moment : key_frame(*segment.step.at);
}

Timeline::Timeline(Session& session, SegmentEditor& editor)
    : session_(session), editor_(editor), field_(new QLineEdit(this)) {
  setObjectName("timeline");
  setFocusPolicy(Qt::ClickFocus);
  setMouseTracking(true);
  setAttribute(Qt::WA_OpaquePaintEvent);
  setContextMenuPolicy(Qt::PreventContextMenu);
  field_->setObjectName("segment text");
  field_->hide();
  field_->installEventFilter(this);
  session.notifier.watch(Notifier::kTakes, [this] {
    setFixedHeight(row_box(session_.project.take().scene.cameras.empty() ? Row::Keys : Row::Cuts).bottom() + 1);
  });
  session.notifier.watch(Notifier::kFrame, [this] {
    keep_playhead_in_view();
    update();
  });
}

int Timeline::margin() const { return kTimelineMargin + (session_.project.cast_size() > 1 ? kNameColumn : 0); }

double Timeline::x_of(double frame) const {
  return margin() + (frame - first_) / span_ * (width() - margin() - kTimelineMargin);
}

int Timeline::frame_at(double x) const {
  return static_cast<int>(std::lround(first_ + (x - margin()) * span_ / (width() - margin() - kTimelineMargin)));
}

QRect Timeline::lane_box(int actor) const {
  const int high = lane_height(session_.project.cast_size());
  return {0, kRowHeights[0] + kRowHeights[1] + actor * high, width(), high};
}

QRect Timeline::row_box(Row row) const {
  if (row == Row::Segments) return lane_box(session_.project.actor());
  const auto index = static_cast<std::size_t>(row);
  int top = row > Row::Segments ? lane_box(session_.project.cast_size()).top() : 0;
  for (auto above = static_cast<std::size_t>(row > Row::Segments ? Row::Upper : Row::Ruler); above < index; ++above)
    top += kRowHeights[above];
  return {0, top, width(), kRowHeights[index]};
}

Timeline::Row Timeline::row_at(int y) const {
  if (y <= row_box(Row::Moments).bottom()) return y <= row_box(Row::Ruler).bottom() ? Row::Ruler : Row::Moments;
  if (y <= row_box(Row::Upper).bottom()) return y < row_box(Row::Upper).top() ? Row::Segments : Row::Upper;
  return y <= row_box(Row::Keys).bottom() || session_.project.take().scene.cameras.empty() ? Row::Keys : Row::Cuts;
}

int Timeline::actor_at(int y) const {
  return row_at(y) == Row::Segments ? (y - lane_box(0).top()) / lane_box(0).height() : session_.project.actor();
}

int Timeline::segment_at(double x, int actor) const {
  const std::vector<Segment>& segments = segments_of(session_, actor);
  for (int index = 0; index < std::ssize(segments); ++index) {
    if (x_of(segments[index].first) <= x && x < x_of(segments[index].last)) return index;
  }
  return -1;
}

int Timeline::moment_at(double x) const {
  constexpr double kMarkerGrip = 8;  // Pixels.
  const std::vector<Segment>& segments = session_.project.take().segments;
  int found = -1;
  double nearest = kMarkerGrip;
  for (int index = 0; index < std::ssize(segments); ++index) {
    const std::optional<int> marker = marker_of(segments[index]);
    if (!marker || std::abs(x - x_of(*marker)) > nearest) continue;
    nearest = std::abs(x - x_of(*marker));
    found = index;
  }
  return found;
}

int Timeline::dragged_moment(int marker, int pointed) const {
  return std::max(marker + pointed - frame_at(pressed_x_), 0);
}

Timeline::Grip Timeline::grip_at(const QMouseEvent& event) const {
  using Kind = Grip::Kind;
  const double x = event.position().x();
  const Row row = row_at(event.pos().y());
  const auto is_at = [&](int frame) { return std::abs(x - x_of(frame)) <= kEdgeGrip; };
  const Take& take = session_.project.take();
  if (event.modifiers().testFlag(Qt::ShiftModifier)) return {Kind::Range, frame_at(x)};
  if (const std::optional<Grip> shot = shot_grip_at(x, row)) return *shot;
  if (row == Row::Keys) {
    std::optional<Grip> held;
    const auto try_key = [&](const auto& key) {
      if (is_at(frame_of(key)))
        held = {event.modifiers().testFlag(Qt::ControlModifier) ? Kind::Hold : Kind::Key, frame_of(key)};
      if (!held && is_at(key_frame(key.at + key.hold))) held = {Kind::Hold, frame_of(key)};
    };
    std::ranges::for_each(take.scene.keys, try_key);
    std::ranges::for_each(take.scene.poses, try_key);
    if (held) return *held;
  } else if (row == Row::Moments) {
    if (moment_at(x) >= 0) return {Kind::Moment, moment_at(x)};
  } else if (row == Row::Segments || row == Row::Upper) {
    const int actor = actor_at(event.pos().y());
    const std::vector<Segment>& segments = segments_of(session_, actor);
    for (int index = 0; index < std::ssize(segments); ++index) {
      if (is_at(segments[index].last) && !is_at(segments[index].first)) return {Kind::SegmentEnd, index};
    }
    if (segment_at(x, actor) >= 0) return {Kind::Segment, segment_at(x, actor)};
  }
  const std::optional<FrameRange>& range = session_.transport.range();
  if (range && is_at(range->first)) return {Kind::Range, range->last};
  if (range && is_at(range->last)) return {Kind::Range, range->first};
  return {};
}

/// While a take grows, the scale changes in steps, so that the picture mostly stands still.
double Timeline::whole_span() const {
  constexpr double kRoomToGrow = 1.15;  // For dragging the last segment longer.
  if (!session_.stage.live() && session_.project.take().frames() > 0)
    return kRoomToGrow * std::max<double>(session_.project.last_frame(), kTakeFps);
  double span = 15 * kTakeFps;
  while (span < session_.project.last_frame()) span *= 1.5;
  return span;
}

void Timeline::keep_playhead_in_view() {
  zoomed_ = zoomed_ && span_ < whole_span();
  if (!zoomed_) span_ = whole_span();
  if (session_.transport.frame() < first_) first_ = session_.transport.frame();
  if (session_.transport.frame() > first_ + span_) first_ = session_.transport.frame() - span_;
  first_ = std::clamp(first_, 0., whole_span() - span_);
}

void Timeline::open_field(QRectF box, const QString& text, const QString& hint,
                          std::function<void(const std::string&)> enter) {
  session_.transport.pause();
  box.setSize({std::max<double>(box.width(), kNarrowestField), static_cast<double>(lane_height(1))});
  box.moveLeft(std::max(0., std::min(box.left(), width() - box.width())));
  on_entered_ = std::move(enter);
  field_->setGeometry(box.toRect());
  field_->setText(text);
  field_->setPlaceholderText(hint);
  field_->selectAll();
  field_->show();
  field_->setFocus();
}

void Timeline::set_ruler_in_frames(bool on) {
  in_frames_ = on;
  update();
}

std::optional<Timeline::Landing> Timeline::aim_at(std::optional<QPoint> on_screen, bool may_layer) {
  landing_.reset();
  if (const QPoint place = mapFromGlobal(on_screen.value_or(QPoint())); on_screen && rect().contains(place)) {
    session_.selection.select_actor(actor_at(place.y()));
    const bool layered = may_layer && row_at(place.y()) == Row::Upper;
    landing_ = Landing{editor_.nearest_boundary(frame_at(place.x())), layered ? segment_at(place.x()) : -1};
  }
  update();
  return landing_;
}

void Timeline::type_over(int segment, Row row) {
  if (segment < 0) return session_.notifier.notice("Click a segment on the timeline first.");
  const Segment& typed = session_.project.take().segments[segment];
  const QRectF box = bar_of(typed.first, typed.last, row);
  const std::string before = row == Row::Upper ? typed.step.upper : describe(typed.step);
  open_field(box, to_qt(before), row == Row::Upper ? "What the arms or the head do meanwhile" : "",
             [this, segment, row, before](const std::string& text) {
               if (text == before) return;
               if (row == Row::Upper)
                 return editor_.change_step(segment, "Upper body", [&text](Step& step) { step.upper = text; });
               if (!text.empty()) editor_.retype(segment, text);
             });
}

void Timeline::type_new(int frame) {
  open_field(bar_of(frame, frame, Row::Segments), {}, "The action to put in here",
             [this, frame](const std::string& text) {
               if (!text.empty()) editor_.insert(frame, text);
             });
}

bool Timeline::eventFilter(QObject* /*watched*/, QEvent* event) {
  if (event->type() == QEvent::FocusOut && static_cast<QFocusEvent*>(event)->reason() != Qt::PopupFocusReason)
    field_->hide();
  if (event->type() != QEvent::KeyPress) return false;
  const int key = static_cast<QKeyEvent*>(event)->key();
  if (key != Qt::Key_Return && key != Qt::Key_Enter) return false;
  const std::string text = field_->text().simplified().toStdString();
  if (text.size() > kLongestSentence) {
    session_.notifier.notice("That is longer than the " + std::to_string(kLongestSentence) +
                             " bytes that an action may have.");
    return true;
  }
  setFocus();
  field_->hide();
  on_entered_(text);
  return true;
}

QString Timeline::tip_at(QPoint point) const {
  const Row row = row_at(point.y());
  const int actor = actor_at(point.y());
  const int index = segment_at(point.x(), actor);
  if (row == Row::Segments && point.x() < margin() - kTimelineMargin)
    return "Click to direct " + to_qt(name_of(session_, actor)) + ".";
  if (row == Row::Cuts) return "Double click or right click to cut to a camera. Drag a cut to move it.";
  if (row == Row::Keys) return "Drag a key to move it in time. Ctrl+drag holds it over a range.";
  if (const int marked = row == Row::Moments ? moment_at(point.x()) : -1; marked >= 0) {
    const Segment& segment = session_.project.take().segments[marked];
    QString text = QString("The moment of %1").arg(to_qt(in_quotes(describe(segment.step))));
    if (segment.moment) text += QString("\nIt falls on frame %1.").arg(session_.viewfinder.counted(*segment.moment));
    if (segment.step.at)
      text += QString("\nIt is set to frame %1.").arg(session_.viewfinder.counted(key_frame(*segment.step.at)));
    return text + "\nDrag it to another frame.";
  }
  if (row == Row::Ruler || row == Row::Moments)
    return "Drag to scrub. Shift+drag marks a range, and a right click clears it. The wheel zooms.";
  if (index < 0) return "Double click to put in an action.";
  const Segment& segment = segments_of(session_, actor)[index];
  std::string text = describe(segment.step);
  if (!segment.understood.empty() && segment.understood != text) text += "\nTaken as: " + segment.understood;
  if (!segment.reason.empty()) text += "\nFailed: " + segment.reason;
  if (!segment.upset.empty()) text += "\nUpset: " + segment.upset;
  const int frame = std::clamp(frame_at(point.x()), 0, session_.project.last_frame());
  if (const float force = facts_of(session_.project.take(), session_.project.slot_of(actor))[frame].assist_force.norm();
      force > 0) {
    text += "\nAssisted here with " + std::to_string(std::lround(force)) + " N";
  }
  return to_qt(text) + "\nDouble click to retype it. Drag it, or its end. A right click offers more.";
}

// On X11, QKeySequence::Delete is also Ctrl+D, which duplicates the take.
bool Timeline::event(QEvent* event) {
  if (event->type() == QEvent::ShortcutOverride && static_cast<QKeyEvent*>(event)->key() == Qt::Key_Delete) {
    event->setAccepted(session_.selection.segment() >= 0);
    return true;
  }
  if (event->type() != QEvent::ToolTip) return QWidget::event(event);
  const auto* help = static_cast<QHelpEvent*>(event);
  QToolTip::showText(help->globalPos(), plain_tooltip(tip_at(help->pos())), this);
  return true;
}

void Timeline::keyPressEvent(QKeyEvent* event) {
  if (event->key() != Qt::Key_Delete) return QWidget::keyPressEvent(event);
  editor_.erase(session_.selection.segment());
}

void Timeline::mousePressEvent(QMouseEvent* event) {
  using Kind = Grip::Kind;
  setFocus();  // A click that closes the prompt's completions gets no focus from Qt.
  const bool on_ruler = row_at(event->pos().y()) == Row::Ruler;
  if (event->button() == Qt::RightButton && on_ruler) return session_.transport.set_range(std::nullopt);
  session_.selection.select_actor(actor_at(event->pos().y()));
  on_name_ = !on_ruler && event->pos().x() < margin() - kTimelineMargin;
  if (on_name_) return;
  grip_ = grip_at(*event);
  pressed_x_ = event->position().x();
  dragged_to_.reset();
  gesture_ = session_.editor.new_gesture();
  const bool on_segment = grip_.kind == Kind::Segment || grip_.kind == Kind::SegmentEnd || grip_.kind == Kind::Moment;
  if (!on_ruler) session_.selection.select_segment(on_segment ? grip_.anchor : -1);
  int frame = grip_.kind == Kind::Key || grip_.kind == Kind::Hold ? grip_.anchor : frame_at(pressed_x_);
  if (grip_.kind == Kind::Moment) frame = marker_of(session_.project.take().segments[grip_.anchor]).value_or(frame);
  if (grip_.kind == Kind::Cut) frame = key_frame(session_.project.take().scene.cuts[grip_.anchor].at);
  if (grip_.kind == Kind::CameraKey) frame = key_frame(session_.viewfinder.camera()->keys[grip_.anchor].at);
  // The cuts must not change the camera whose key is in hand.
  if (grip_.kind == Kind::CameraKey) session_.viewfinder.look_through(session_.viewfinder.camera()->name);
  session_.transport.seek(frame);
  if (event->button() != Qt::RightButton) return;
  if (row_at(event->pos().y()) == Row::Cuts) return offer_cuts(event->globalPosition().toPoint());
  if (on_menu) on_menu(event->globalPosition().toPoint());
}

void Timeline::mouseMoveEvent(QMouseEvent* event) {
  using Kind = Grip::Kind;
  const double x = event->position().x();
  if (!event->buttons().testFlag(Qt::LeftButton)) {
    const Kind kind = grip_at(*event).kind;
    return setCursor(kind == Kind::Playhead || kind == Kind::Segment ? Qt::ArrowCursor : Qt::SizeHorCursor);
  }
  if (on_name_) return;
  if (!dragged_to_ && grip_.kind != Kind::Playhead && std::abs(x - pressed_x_) < kEdgeGrip) return;
  dragged_to_ = frame_at(x);
  const int frame = std::clamp(*dragged_to_, 0, session_.project.last_frame());
  if (grip_.kind == Kind::Segment || grip_.kind == Kind::SegmentEnd || grip_.kind == Kind::Moment) return update();
  if (grip_.kind == Kind::Range) session_.transport.set_range(FrameRange{grip_.anchor, frame});
  if (grip_.kind == Kind::Cut) move_cut(session_, grip_.anchor, frame, gesture_);
  if (grip_.kind == Kind::CameraKey) move_camera_key(session_, grip_.anchor, frame, gesture_);
  if (grip_.kind == Kind::Key) retime_keys(session_, grip_.anchor, frame, std::nullopt, gesture_);
  if (grip_.kind == Kind::Hold)
    retime_keys(session_, grip_.anchor, grip_.anchor, std::max(frame - grip_.anchor, 0), gesture_);
  session_.transport.seek(frame);
}

void Timeline::mouseReleaseEvent(QMouseEvent* event) {
  if (event->button() != Qt::LeftButton) return;
  const Grip grip = std::exchange(grip_, {});
  const std::optional<int> frame = std::exchange(dragged_to_, std::nullopt);
  update();
  if (!frame || grip.anchor >= std::ssize(session_.project.take().segments)) return;
  if (grip.kind == Grip::Kind::Segment) editor_.move_to(grip.anchor, *frame);
  if (grip.kind == Grip::Kind::Segment || *frame == frame_at(pressed_x_)) return;
  if (grip.kind == Grip::Kind::Moment) {
    if (const std::optional<int> marker = marker_of(session_.project.take().segments[grip.anchor]))
      editor_.set_moment(grip.anchor, static_cast<float>(dragged_moment(*marker, *frame)) / kTakeFps);
  }
  if (grip.kind == Grip::Kind::SegmentEnd) {
    editor_.lengthen_by(grip.anchor, static_cast<float>(*frame - frame_at(pressed_x_)) / kTakeFps);
  }
}

void Timeline::mouseDoubleClickEvent(QMouseEvent* event) {
  const Row row = row_at(event->pos().y());
  session_.selection.select_actor(actor_at(event->pos().y()));
  const int index = segment_at(event->position().x());
  if (row == Row::Keys || row == Row::Moments || event->button() != Qt::LeftButton) return;
  if (event->pos().x() < margin() - kTimelineMargin) return;
  if (row == Row::Cuts) return offer_cuts(event->globalPosition().toPoint());
  if (row == Row::Ruler) {
    if (index < 0) return session_.transport.set_range(std::nullopt);
    const Segment& segment = session_.project.take().segments[index];
    return session_.transport.set_range(FrameRange{segment.first, segment.last});
  }
  if (index < 0) return type_new(std::clamp(frame_at(event->position().x()), 0, session_.project.last_frame()));
  session_.selection.select_segment(index);
  type_over(index, row);
}

void Timeline::wheelEvent(QWheelEvent* event) {
  const QPointF notches = QPointF(event->angleDelta()) / 120;
  if (event->modifiers().testFlag(Qt::ShiftModifier) || std::abs(notches.x()) > std::abs(notches.y())) {
    first_ -= 0.1 * span_ * (notches.x() + notches.y());
  } else {
    const double span = std::clamp<double>(span_ * std::pow(0.75, notches.y()), kTakeFps, whole_span());
    first_ += (frame_at(event->position().x()) - first_) * (1 - span / span_);
    span_ = span;
    zoomed_ = true;
  }
  first_ = std::clamp(first_, 0., whole_span() - span_);
  update();
}

}  // namespace understudy
