#include <QPainter>
#include <QPainterPath>
#include <QPixmap>
#include <QPolygonF>
#include <QTransform>
#include <Qt>

#include "ui/look/theme.h"

// Every glyph is drawn on a square of 16.
namespace understudy::theme {
namespace {

void paint_playback_glyph(QPainter& painter, Glyph glyph, const QColor& ink) {
  const auto triangle = [&](double base, double tip) {
    painter.drawPolygon(QPolygonF({{base, 3}, {tip, 8}, {base, 13}}));
  };
  if (glyph == Glyph::Start || glyph == Glyph::Back) painter.setTransform(QTransform(-1, 0, 0, 1, 16, 0), true);
  switch (glyph) {
    case Glyph::Play:
      return triangle(4, 14);
    case Glyph::Pause:
      painter.drawRect(4, 3, 3, 10);
      return painter.drawRect(9, 3, 3, 10);
    case Glyph::Start:
    case Glyph::End:
      triangle(3, 11);
      return painter.drawRect(11, 3, 2, 10);
    case Glyph::Back:
    case Glyph::Forward:
      painter.setPen(QPen(ink, 1.8));
      return painter.drawPolyline(QPolygonF({{6, 4}, {10, 8}, {6, 12}}));
    case Glyph::Record:
      painter.setBrush(kAlarm);
      return painter.drawEllipse(QPointF(8, 8), 5, 5);
    case Glyph::Loop:
      painter.drawPolygon(QPolygonF({{7, 1.5}, {11, 4.5}, {7, 7.5}}));
      painter.setPen(QPen(ink, 1.4));
      painter.setBrush(Qt::NoBrush);
      return painter.drawRoundedRect(QRectF(1.5, 4.5, 13, 8), 3.5, 3.5);
    default:
      painter.drawPolygon(QPolygonF({{2, 2}, {7, 7}, {2, 7}}));
      painter.setPen(QPen(ink, 1.5));
      return painter.drawArc(QRectF(3.5, 3.5, 10, 10), 150 * 16, -300 * 16);
  }
}

void paint_tool_glyph(QPainter& painter, Glyph glyph, const QColor& ink) {
  const QPen pen(ink, 1.3, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin);
  const auto line = [&](std::initializer_list<QPointF> points) {
    QPainterPath path;
    path.addPolygon(QPolygonF(points));
    painter.strokePath(path, pen);
  };
  const auto curve = [&](QPointF from, QPointF first, QPointF second, QPointF to) {
    QPainterPath path(from);
    path.cubicTo(first, second, to);
    painter.strokePath(path, pen);
  };
  const auto dot = [&](QPointF middle, double radius) { painter.drawEllipse(middle, radius, radius); };
  switch (glyph) {
    case Glyph::Direct:
      return painter.drawPolygon(
          QPolygonF({{4, 1.5}, {13, 9.5}, {9, 9.9}, {11, 13.8}, {9.2, 14.6}, {7.2, 10.7}, {4, 13.2}}));
    case Glyph::Arrange:
      for (int side = 0; side < 4; ++side) {
        line({{8, 8}, {8, 3}});
        painter.drawPolygon(QPolygonF({{8, 0.5}, {10.4, 3.6}, {5.6, 3.6}}));
        painter.setTransform(QTransform(0, 1, -1, 0, 16, 0), true);
      }
      return;
    case Glyph::Shove:
      line({{1, 7}, {7, 7}});
      line({{4.8, 4.6}, {7.2, 7}, {4.8, 9.4}});
      line({{12.2, 5.5}, {10.8, 10}, {8, 14.5}});
      line({{10.8, 10}, {13, 14.5}});
      return dot({13, 2.8}, 1.7);
    case Glyph::Throw:
      curve({1.5, 14}, {2, 9}, {4, 6}, {7, 5});
      curve({5.5, 14}, {5.8, 12}, {7, 10}, {8.5, 9});
      return dot({11.8, 5}, 3.2);
    case Glyph::Pin:
      line({{7.5, 8.5}, {2, 14}});
      return painter.drawPolygon(
          QPolygonF({{10, 1}, {15, 6}, {13, 6.5}, {10.8, 9}, {10.3, 12.3}, {3.7, 5.7}, {7, 5.2}, {9.5, 3}}));
    case Glyph::Path:
      curve({3, 13}, {19, 12}, {-3, 4}, {13, 3});
      dot({3, 13}, 1.8);
      return dot({13, 3}, 1.8);
    case Glyph::Pose:
      line({{2.5, 8}, {5, 5.8}, {11, 5.8}, {13.5, 2.5}});
      line({{8, 5.8}, {8, 10}, {5, 15}});
      line({{8, 10}, {11, 11.5}, {11, 15}});
      return dot({8, 2.6}, 1.8);
    case Glyph::Steer:
      for (const QPointF corner : {QPointF(5.8, 3), QPointF(0.5, 8.3), QPointF(5.8, 8.3), QPointF(11.1, 8.3)})
        painter.drawRoundedRect(QRectF(corner, QSizeF(4.4, 4.4)), 1, 1);
      return;
    case Glyph::Wall:
      for (const QRectF& brick :
           {QRectF(1, 3, 6.5, 2.8), QRectF(8.5, 3, 6.5, 2.8), QRectF(1, 6.8, 2.8, 2.8), QRectF(4.8, 6.8, 6.4, 2.8),
            QRectF(12.2, 6.8, 2.8, 2.8), QRectF(1, 10.6, 6.5, 2.8), QRectF(8.5, 10.6, 6.5, 2.8)})
        painter.drawRect(brick);
      return;
    default:
      line({{8, 11}, {8, 2}});
      line({{4.5, 5.5}, {8, 2}, {11.5, 5.5}});
      return line({{3, 14}, {13, 14}});
  }
}

}  // namespace

QIcon icon(Glyph glyph) {
  QIcon result;
  const auto add = [&](int side, QIcon::Mode mode, QIcon::State state) {
    QPixmap pixmap(side, side);
    pixmap.fill(Qt::transparent);
    QPainter painter(&pixmap);
    const QColor ink = state == QIcon::On ? kAccent : kText;
    painter.setRenderHint(QPainter::Antialiasing);
    painter.scale(side / 16., side / 16.);
    painter.setOpacity(mode == QIcon::Disabled ? 0.15 : 1);
    painter.setPen(Qt::NoPen);
    painter.setBrush(ink);
    (glyph < Glyph::Direct ? paint_playback_glyph : paint_tool_glyph)(painter, glyph, ink);
    painter.end();
    result.addPixmap(pixmap, mode, state);
  };
  for (const int side : {16, 20, 32, 40, 60}) {
    for (const QIcon::State state : {QIcon::Off, QIcon::On}) add(side, QIcon::Normal, state);
  }
  add(32, QIcon::Disabled, QIcon::Off);
  return result;
}

}  // namespace understudy::theme
