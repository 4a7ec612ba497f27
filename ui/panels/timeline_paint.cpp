#include <QColor>
#include <QPolygonF>
#include <Qt>

#include "core/scene/step_form.h"
#include "core/take/edit.h"
#include "ui/look/theme.h"
#include "ui/look/widgets.h"
#include "ui/panels/timeline.h"
#include "ui/session/cast_edits.h"
#include "ui/session/take_edits.h"
#include "ui/session/waits.h"

namespace understudy {
namespace {

QColor segment_colour(const Segment& segment) {
  if (segment.outcome == Segment::Outcome::Failed) return {0xa8, 0x40, 0x3c};
  if (!partner_of(segment.step).empty()) return {0xa0, 0x4f, 0x80};
  switch (segment.step.verb()) {
    case Verb::Act:
      return {0x3f, 0x68, 0xa3};
    case Verb::Go:
      return {0x2f, 0x7d, 0x6b};
    case Verb::Strike:
    case Verb::Reach:
    case Verb::Carry:
      return {0x96, 0x68, 0x2b};
    default:
      return {0x6f, 0x57, 0xa3};
  }
}

}  // namespace

QRectF Timeline::bar_in(int first, int last, const QRect& row) const {
  const double left = std::max(x_of(first), margin() - 14.);
  const double right = std::min(x_of(std::min(last, session_.project.last_frame())), width() + 4.);
  return {left, static_cast<double>(row.top()), right - left, row.height() - 1.};
}

QRectF Timeline::bar_of(int first, int last, Row row) const { return bar_in(first, last, row_box(row)); }

void Timeline::paint_ruler(QPainter& painter) const {
  constexpr double kLabelPixels = 64;
  const int bottom = row_box(Row::Ruler).height();
  const double rate = in_frames_ ? session_.viewfinder.rate() : kTakeFps;
  const auto x_at = [&](double count) { return static_cast<int>(x_of(count * kTakeFps / rate)); };
  constexpr std::array kTimeSteps = {3, 15, 30, 60, 150, 300, 900, 1800, 3600, 9000, 18000, 54000, 108000};
  constexpr std::array kFrameSteps = {2, 5, 10, 20, 50, 100, 200, 500, 1000, 5000, 20000, 100000, 500000};
  int step = 1;
  for (const int frames : in_frames_ ? kFrameSteps : kTimeSteps) {
    if (x_at(step) - x_at(0) < (in_frames_ ? 0.7 : 1) * kLabelPixels) step = frames;
  }
  for (int frame = static_cast<int>(first_ * rate / kTakeFps) / step * step; x_at(frame) <= width(); frame += step) {
    painter.fillRect(x_at(frame), 6, 1, bottom - 8, theme::kControl.lighter(130));
    painter.fillRect(x_at(frame + step / 2.), bottom - 6, 1, 4, theme::kControl);
    painter.setPen(theme::kFaintText);
    painter.drawText(x_at(frame) + 4, 15,
                     in_frames_ ? QString::number(frame)
                                : clock_text(frame / kTakeFps, step >= kTakeFps ? 0
                                                               : step > 1       ? 1
                                                                                : 2));
  }
}

void Timeline::paint_landing(QPainter& painter) const {
  if (!landing_) return;
  if (landing_->over < 0 || landing_->over >= std::ssize(session_.project.take().segments))
    return painter.fillRect(QRectF(x_of(landing_->frame) - 1.5, 0, 3, height()), theme::kAccent);
  const Segment& segment = session_.project.take().segments[landing_->over];
  painter.fillRect(bar_of(segment.first, segment.last, Row::Upper), theme::kAccent);
}

void Timeline::paint_bar(QPainter& painter, const QRectF& box, const QColor& colour, const std::string& text) const {
  if (box.width() <= 0) return;
  if (box.width() < 24) return painter.fillRect(box.adjusted(0, 0, box.width() > 4 ? -1 : 0, 0), colour);
  painter.setPen(Qt::NoPen);
  painter.setBrush(colour);
  painter.drawRoundedRect(box.adjusted(0, 0, -1, 0), 3, 3);
  const QRectF inside = box.adjusted(6, 0, -4, 0);
  painter.setPen(Qt::white);
  painter.drawText(inside, Qt::AlignVCenter | Qt::TextSingleLine,
                   fontMetrics().elidedText(to_qt(text), Qt::ElideRight, static_cast<int>(inside.width())));
}

void Timeline::paint_lane(QPainter& painter, int actor) const {
  const bool directed = actor == session_.project.actor();
  painter.fillRect(bar_in(0, session_.project.last_frame(), lane_box(actor)),
                   theme::kControl.darker(directed ? 115 : 150));
  const std::vector<Segment>& segments = segments_of(session_, actor);
  for (int index = 0; index < std::ssize(segments); ++index) {
    const Segment& segment = segments[index];
    const QRectF box = bar_in(segment.first, segment.last, lane_box(actor));
    if (box.width() <= 0) continue;
    paint_bar(painter, box, segment_colour(segment).darker(directed ? 100 : 135), describe(segment.step));
    if (!segment.upset.empty()) painter.fillRect(box, QBrush(theme::kAccent, Qt::BDiagPattern));
    if (!directed || index != session_.selection.segment()) continue;
    painter.setPen(QPen(Qt::white, 1.5));
    painter.setBrush(Qt::NoBrush);
    painter.drawRoundedRect(box.adjusted(0.75, 0.75, -1.75, -0.75), 3, 3);
  }
}

void Timeline::paint_upper_row(QPainter& painter) const {
  painter.fillRect(bar_of(0, session_.project.last_frame(), Row::Upper), theme::kControl.darker(150));
  const std::vector<Segment>& segments = session_.project.take().segments;
  for (int index = 0; index < std::ssize(segments); ++index) {
    const Segment& segment = segments[index];
    const QRectF box = bar_of(segment.first, segment.last, Row::Upper);
    if (!segment.step.upper.empty()) {
      paint_bar(painter, box, segment_colour(segment).darker(130), segment.step.upper);
    } else if (index == session_.selection.segment() && box.width() > 0) {
      painter.setPen(theme::kFaintText);
      painter.drawText(box.adjusted(6, 0, -4, 0), Qt::AlignVCenter | Qt::TextSingleLine, "+ upper body");
    }
  }
}

/// A dashed bar for the time that was waited, and a line from the row of whoever ended it.
void Timeline::paint_waits(QPainter& painter, int actor) const {
  for (const Wait& wait : waits_of(session_, actor)) {
    const QColor colour = to_qt_colour(badge_of(session_, wait.actor));
    const QRectF box = bar_in(wait.frames.first, wait.frames.last, lane_box(actor));
    if (box.width() < 0) continue;
    painter.setBrush(Qt::NoBrush);
    painter.setPen(QPen(colour, 1, Qt::DashLine));
    if (box.width() > 4) painter.drawRoundedRect(box.adjusted(0.5, 1.5, -1.5, -1.5), 3, 3);
    const QRectF inside = box.adjusted(6, 0, -4, 0);
    const QString text = "waits for " + to_qt(name_of(session_, wait.actor));
    if (inside.width() > 24)
      painter.drawText(inside, Qt::AlignVCenter,
                       fontMetrics().elidedText(text, Qt::ElideRight, static_cast<int>(inside.width())));
    if (wait.frames.last == session_.project.last_frame()) continue;
    const QPointF cue(box.right(), lane_box(wait.actor).center().y() + 0.5);
    painter.setPen(QPen(colour, 1.2));
    painter.drawLine(cue, QPointF(box.right(), box.center().y()));
    painter.setBrush(colour);
    painter.drawEllipse(cue, 2, 2);
  }
}

void Timeline::paint_names(QPainter& painter) const {
  if (session_.project.cast_size() == 1) return;
  const int wide = margin() - 8;
  painter.fillRect(0, 0, wide + 2, height(), theme::kWell);
  const auto write = [&](const QRect& row, const QString& text, const QColor& colour) {
    painter.setPen(colour);
    painter.drawText(QRect(10, row.top(), wide - 10, row.height() - 1), Qt::AlignVCenter | Qt::TextDontClip,
                     fontMetrics().elidedText(text, Qt::ElideRight, wide - 12));
  };
  for (int actor = 0; actor < session_.project.cast_size(); ++actor) {
    const QRect lane = lane_box(actor);
    const bool directed = actor == session_.project.actor();
    if (directed) painter.fillRect(2, lane.top(), wide - 2, lane.height() - 1, theme::kControl.lighter(115));
    painter.fillRect(2, lane.top(), 4, lane.height() - 1, to_qt_colour(badge_of(session_, actor)));
    write(lane, to_qt(name_of(session_, actor)), directed ? theme::kText : theme::kFaintText);
  }
  if (!session_.project.take().scene.cameras.empty()) write(row_box(Row::Cuts), "Cuts", theme::kFaintText);
}

void Timeline::paint_moment(QPainter& painter, int frame, const QColor& colour, bool filled) const {
  const double x = x_of(frame);
  const double tip = lane_box(0).top();
  painter.setPen(QPen(colour, 1.2));
  painter.setBrush(filled ? colour : theme::kWell);
  painter.drawPolygon(
      QPolygonF({{x - 4, tip - 11}, {x + 4, tip - 11}, {x + 4, tip - 6}, {x, tip - 1}, {x - 4, tip - 6}}));
  const double own = row_box(Row::Segments).top();
  painter.drawLine(QPointF(x, own), QPointF(x, own + 5));
}

/// Hollow where it just fell, solid where it is set, and red where it fell off the time that was set.
void Timeline::paint_moments(QPainter& painter) const {
  constexpr int kOnTime = 4;  // Frames.
  for (const Segment& segment : session_.project.take().segments) {
    const std::optional<int> marker = marker_of(segment);
    if (!marker || *marker < first_ - 1 || *marker > first_ + span_ + 1) continue;
    const int asked = segment.step.at ? key_frame(*segment.step.at) : *marker;
    const bool missed = std::abs(asked - *marker) > kOnTime;
    if (missed) {
      const double level = row_box(Row::Moments).center().y();
      painter.setPen(QPen(theme::kAlarm, 1, Qt::DotLine));
      painter.drawLine(QPointF(x_of(asked), level), QPointF(x_of(*marker), level));
      painter.fillRect(QRectF(x_of(asked) - 0.5, level - 4, 1, 8), theme::kAlarm);
    }
    const bool set = segment.step.at.has_value();
    paint_moment(painter, *marker, missed ? theme::kAlarm : set ? theme::kAccent : theme::kText, set);
  }
}

void Timeline::paint_dragged_moment(QPainter& painter, const Segment& segment) const {
  constexpr int kTagGap = 9;  // Pixels.
  const std::optional<int> marker = marker_of(segment);
  if (!marker || !dragged_to_) return;
  const int frame = dragged_moment(*marker, *dragged_to_);
  const QString text = QString::asprintf("frame %d, %+.2f s", session_.viewfinder.counted(frame),
                                         static_cast<double>(frame - *marker) / kTakeFps);
  QRectF tag(x_of(frame) + kTagGap, row_box(Row::Moments).top(), fontMetrics().horizontalAdvance(text),
             row_box(Row::Moments).height());
  if (tag.right() > width()) tag.moveRight(x_of(frame) - kTagGap);
  painter.fillRect(tag, theme::kWell);
  paint_moment(painter, frame, theme::kAccent, true);
  painter.drawText(tag, Qt::AlignCenter | Qt::TextDontClip, text);
}

void Timeline::paint_facts(QPainter& painter, int actor) const {
  const std::vector<FrameFacts>& facts = facts_of(session_.project.take(), session_.project.slot_of(actor));
  const QRect lane = lane_box(actor);
  const auto clamped = [&facts](int frame) {
    return facts.begin() + std::clamp<std::ptrdiff_t>(frame, 0, std::ssize(facts));
  };
  for (int x = 0; x < width(); ++x) {
    const auto from = clamped(frame_at(x));
    const auto to = clamped(std::max(frame_at(x + 1), frame_at(x) + 1));  // A short stretch shows at any zoom.
    if (std::any_of(from, to, is_assisted)) painter.fillRect(x, lane.top(), 1, 3, theme::kAccent);
    if (std::any_of(from, to, std::mem_fn(&FrameFacts::fallen)))
      painter.fillRect(x, lane.bottom() - 3, 1, 3, theme::kAlarm);
  }
}

void Timeline::paint_markers(QPainter& painter) const {
  painter.setPen(Qt::NoPen);
  if (const std::optional<FrameRange>& range = session_.transport.range()) {
    const QRectF box(x_of(range->first), 0, x_of(range->last) - x_of(range->first), height());
    QColor wash = theme::kAccent;
    wash.setAlpha(40);
    painter.fillRect(box & QRectF(rect()), wash);
    for (const double x : {box.left(), box.right()}) painter.fillRect(QRectF(x - 1, 0, 2, height()), theme::kAccent);
  }
  painter.setBrush(theme::kKey);
  const double level = row_box(Row::Keys).center().y() + 0.5;
  const auto paint_key = [&](const auto& key, const QPolygonF& shape) {
    const double at = x_of(frame_of(key));
    painter.drawRect(QRectF(at, level - 1.5, x_of(key_frame(key.at + key.hold)) - at, 3));
    painter.drawPolygon(shape.translated(at, level));
  };
  for (const Key& key : session_.project.take().scene.keys)
    paint_key(key, QPolygonF({{-5, 0}, {0, -5}, {5, 0}, {0, 5}}));
  for (const PoseKey& key : session_.project.take().scene.poses) paint_key(key, QPolygonF(QRectF(-4, -4, 8, 8)));
  const double x = x_of(session_.transport.frame());
  painter.setBrush(session_.transport.recording() ? theme::kAlarm : theme::kText);
  painter.drawRect(QRectF(x - 0.75, 0, 1.5, height()));
  painter.drawPolygon(QPolygonF({{x - 5, 0}, {x + 5, 0}, {x, 8}}));
}

void Timeline::paint_drag(QPainter& painter) const {
  const bool moving = grip_.kind == Grip::Kind::Segment;
  const bool held = moving || grip_.kind == Grip::Kind::SegmentEnd || grip_.kind == Grip::Kind::Moment;
  if (!held || !dragged_to_ || grip_.anchor >= std::ssize(session_.project.take().segments)) return;
  const Segment& segment = session_.project.take().segments[grip_.anchor];
  if (grip_.kind == Grip::Kind::Moment) return paint_dragged_moment(painter, segment);
  QRectF box = bar_of(segment.first, segment.last, Row::Segments);
  std::string text = describe(segment.step);
  if (moving) {
    box.translate(x_of(*dragged_to_) - pressed_x_, 0);
    painter.fillRect(QRectF(x_of(editor_.nearest_boundary(*dragged_to_)) - 1.5, 0, 3, height()), theme::kAccent);
  } else {
    box.setRight(x_of(*dragged_to_));
    text = QString("%1 s").arg(static_cast<float>(*dragged_to_ - segment.first) / kTakeFps, 0, 'f', 2).toStdString();
  }
  painter.setOpacity(0.85);
  paint_bar(painter, box, segment_colour(segment).lighter(130), text);
}

void Timeline::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  painter.fillRect(rect(), theme::kWell);
  paint_ruler(painter);
  painter.setRenderHint(QPainter::Antialiasing);
  for (int actor = 0; actor < session_.project.cast_size(); ++actor) {
    paint_lane(painter, actor);
    paint_facts(painter, actor);
  }
  for (int actor = 0; actor < session_.project.cast_size(); ++actor) paint_waits(painter, actor);
  paint_upper_row(painter);
  paint_shots(painter);
  paint_moments(painter);
  paint_markers(painter);
  paint_landing(painter);
  paint_drag(painter);
  paint_names(painter);
}

}  // namespace understudy
