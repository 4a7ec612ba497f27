#include "ui/panels/timeline.h"

#include <QColor>
#include <QHelpEvent>
#include <QPolygonF>
#include <QToolTip>
#include <Qt>

#include "ui/look/theme.h"
#include "ui/look/widgets.h"
#include "ui/session/take_edits.h"

namespace understudy {
namespace {

// Pixels.
constexpr int kTimelineMargin = 10;
constexpr int kRulerHeight = 22;
constexpr int kLaneHeight = 28;
constexpr int kKeyLaneHeight = 14;
constexpr int kEdgeGrip = 5;

QColor segment_colour(const Segment& segment) {
  if (segment.outcome == Segment::Outcome::Failed) return {0xa8, 0x40, 0x3c};
  switch (segment.step.verb) {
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

Timeline::Timeline(Session& session) : session_(session) {
  setObjectName("timeline");
  setFixedHeight(kRulerHeight + kLaneHeight + kKeyLaneHeight);
  setFocusPolicy(Qt::ClickFocus);
  setMouseTracking(true);
  setAttribute(Qt::WA_OpaquePaintEvent);
  session.watch(Session::kFrame, [this] {
    keep_playhead_in_view();
    update();
  });
}

double Timeline::x_of(double frame) const {
  return kTimelineMargin + (frame - first_) / span_ * (width() - 2 * kTimelineMargin);
}

int Timeline::frame_at(double x) const {
  return static_cast<int>(std::lround(first_ + (x - kTimelineMargin) * span_ / (width() - 2 * kTimelineMargin)));
}

const Segment* Timeline::segment_at(double x) const {
  const int frame = frame_at(x);
  for (const Segment& segment : session_.take().segments) {
    if (segment.first <= frame && frame <= segment.last) return &segment;
  }
  return nullptr;
}

std::optional<int> Timeline::opposite_end(double x) const {
  const std::optional<FrameRange>& range = session_.range();
  if (range && std::abs(x - x_of(range->first)) <= kEdgeGrip) return range->last;
  if (range && std::abs(x - x_of(range->last)) <= kEdgeGrip) return range->first;
  return std::nullopt;
}

/// While a take grows, the scale changes in steps, so that the picture mostly stands still.
double Timeline::whole_span() const {
  if (!session_.live()) return std::max<double>(session_.last_frame(), kTakeFps);
  double span = 15 * kTakeFps;
  while (span < session_.last_frame()) span *= 1.5;
  return span;
}

void Timeline::keep_playhead_in_view() {
  zoomed_ = zoomed_ && span_ < whole_span();
  if (!zoomed_) span_ = whole_span();
  if (session_.frame() < first_) first_ = session_.frame();
  if (session_.frame() > first_ + span_) first_ = session_.frame() - span_;
  first_ = std::clamp(first_, 0., whole_span() - span_);
}

void Timeline::paint_ruler(QPainter& painter) const {
  constexpr double kLabelPixels = 64;
  int step = 1;
  for (const int frames : {3, 15, 30, 60, 150, 300, 900, 1800, 3600, 9000, 18000, 54000, 108000}) {
    if (x_of(step) - x_of(0) < kLabelPixels) step = frames;
  }
  for (int frame = static_cast<int>(first_) / step * step; frame <= first_ + span_; frame += step) {
    const int x = static_cast<int>(x_of(frame));
    painter.fillRect(x, 6, 1, kRulerHeight - 8, theme::kControl.lighter(130));
    painter.fillRect(static_cast<int>(x_of(frame + step / 2.)), kRulerHeight - 6, 1, 4, theme::kControl);
    painter.setPen(theme::kFaintText);
    painter.drawText(x + 4, 15, clock_text(frame / kTakeFps, step >= kTakeFps ? 0 : step > 1 ? 1 : 2));
  }
}

void Timeline::paint_segments(QPainter& painter) const {
  const auto bar = [this](int first, int last) {
    const double left = std::max(x_of(first), -4.);
    const double right = std::min(x_of(std::min(last + 1, session_.last_frame())), width() + 4.);
    return QRectF(left, kRulerHeight, right - left, kLaneHeight);
  };
  painter.fillRect(bar(0, session_.last_frame()), theme::kControl.darker(115));
  for (const Segment& segment : session_.take().segments) {
    const QRectF box = bar(segment.first, segment.last);
    if (box.width() <= 0) continue;
    if (box.width() < 24) {
      painter.fillRect(box.adjusted(0, 0, box.width() > 4 ? -1 : 0, 0), segment_colour(segment));
      continue;
    }
    painter.setPen(Qt::NoPen);
    painter.setBrush(segment_colour(segment));
    painter.drawRoundedRect(box.adjusted(0, 0, -1, 0), 3, 3);
    const QRectF inside = box.adjusted(6, 0, -4, 0);
    painter.setPen(Qt::white);
    painter.drawText(
        inside, Qt::AlignVCenter | Qt::TextSingleLine,
        fontMetrics().elidedText(to_qt(describe(segment.step)), Qt::ElideRight, static_cast<int>(inside.width())));
  }
  for (int x = 0; x < width(); ++x) {
    const int frame = frame_at(x);
    if (frame >= 0 && frame < session_.take().frames() && session_.take().facts[frame].fallen) {
      painter.fillRect(x, kRulerHeight + kLaneHeight - 3, 1, 3, theme::kAlarm);
    }
  }
}

void Timeline::paint_markers(QPainter& painter) const {
  painter.setPen(Qt::NoPen);
  if (const std::optional<FrameRange>& range = session_.range()) {
    const QRectF box(x_of(range->first), 0, x_of(range->last) - x_of(range->first), height());
    QColor wash = theme::kAccent;
    wash.setAlpha(40);
    painter.fillRect(box & QRectF(rect()), wash);
    for (const double x : {box.left(), box.right()}) painter.fillRect(QRectF(x - 1, 0, 2, height()), theme::kAccent);
  }
  painter.setBrush(theme::kKey);
  for (const Key& key : session_.take().scene.keys) {
    const QPointF middle(x_of(frame_of(key)), height() - kKeyLaneHeight / 2.);
    painter.drawPolygon(QPolygonF({{-5, 0}, {0, -5}, {5, 0}, {0, 5}}).translated(middle));
  }
  const double x = x_of(session_.frame());
  painter.setBrush(session_.transport() == Session::Transport::Recording ? theme::kAlarm : theme::kText);
  painter.drawRect(QRectF(x - 0.75, 0, 1.5, height()));
  painter.drawPolygon(QPolygonF({{x - 5, 0}, {x + 5, 0}, {x, 8}}));
}

void Timeline::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  painter.fillRect(rect(), theme::kWell);
  paint_ruler(painter);
  painter.setRenderHint(QPainter::Antialiasing);
  paint_segments(painter);
  paint_markers(painter);
}

bool Timeline::event(QEvent* event) {
  if (event->type() != QEvent::ToolTip) return QWidget::event(event);
  const auto* help = static_cast<QHelpEvent*>(event);
  QString text = "Drag to scrub. Shift+drag marks a range, and so does a double click on a segment. The wheel zooms.";
  if (const Segment* segment = segment_at(help->x()); segment != nullptr && help->y() > kRulerHeight) {
    text = to_qt(describe(segment->step) + (segment->reason.empty() ? "" : "\nFailed: " + segment->reason));
  }
  QToolTip::showText(help->globalPos(), plain_tooltip(text), this);
  return true;
}

void Timeline::mousePressEvent(QMouseEvent* event) {
  const double x = event->position().x();
  if (event->button() == Qt::RightButton) return session_.set_range(std::nullopt);
  range_anchor_ = event->modifiers().testFlag(Qt::ShiftModifier) ? frame_at(x) : opposite_end(x);
  mouseMoveEvent(event);
}

void Timeline::mouseMoveEvent(QMouseEvent* event) {
  const double x = event->position().x();
  if (!event->buttons().testFlag(Qt::LeftButton))
    return setCursor(opposite_end(x) ? Qt::SizeHorCursor : Qt::ArrowCursor);
  const int frame = frame_at(x);
  if (range_anchor_) session_.set_range(FrameRange{*range_anchor_, frame});
  session_.seek(frame);
}

void Timeline::mouseDoubleClickEvent(QMouseEvent* event) {
  range_anchor_.reset();
  const Segment* segment = segment_at(event->position().x());
  session_.set_range(segment != nullptr ? std::optional(FrameRange{segment->first, segment->last}) : std::nullopt);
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
