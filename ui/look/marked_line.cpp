#include "ui/look/marked_line.h"

#include <QPainter>
#include <QPolygonF>

#include "ui/look/theme.h"

namespace understudy {

void MarkedLine::set_marks(std::vector<Stretch> marks) {
  marks_ = std::move(marks);
  update();
}

void MarkedLine::paintEvent(QPaintEvent* event) {
  constexpr double kHalfWave = 2.5;  // Pixels.
  constexpr int kBorder = 4;
  QLineEdit::paintEvent(event);
  const QFontMetricsF metrics(font());
  const auto advance = [&](int letters) { return metrics.horizontalAdvance(text().left(letters)); };
  // The cursor tells how far a long line has scrolled.
  const double origin = QRectF(cursorRect()).center().x() - advance(cursorPosition());
  const double level = (height() + metrics.height()) / 2;
  QPainter painter(this);
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setClipRect(rect().adjusted(kBorder, 0, -kBorder, 0));
  painter.setPen(QPen(theme::kAlarm, 1.2));
  for (const auto& [first, end] : marks_) {
    const double left = origin + advance(first);
    const int turns = static_cast<int>((advance(end) - advance(first)) / kHalfWave);
    QPolygonF wave;
    for (int turn = 0; turn <= turns; ++turn)
      wave << QPointF(left + turn * kHalfWave, level + (turn % 2 == 0 ? 1 : -1));
    painter.drawPolyline(wave);
  }
}

}  // namespace understudy
