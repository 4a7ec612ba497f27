#pragma once

#include <QLineEdit>
#include <QTest>

#include "core/director/perform.h"
#include "tests/ui/window_test.h"

namespace understudy {

/// The window, and hands for its timeline.
class ShotWork : public WindowTest {
 protected:
  using Row = Timeline::Row;

  Timeline& timeline() { return dynamic_cast<Timeline&>(find<QWidget>("timeline")); }
  QPoint at(double frame, Row row = Row::Segments) {
    return {qRound(timeline().x_of(frame)), timeline().row_box(row).center().y()};
  }
  QPoint middle_of(int index, Row row = Row::Segments) {
    return at((segment(index).first + segment(index).last) / 2., row);
  }
  [[nodiscard]] const Segment& segment(int index) const { return take().segments.at(index); }
  [[nodiscard]] int length_of(int index) const { return segment(index).last - segment(index).first; }
  [[nodiscard]] std::string bytes() const { return encode_project(session_.project.as_saved()); }

  void finish_job() {
    ASSERT_TRUE(wait_until([&] { return !find<QWidget>("job").isVisible(); }));
    session_.transport.pause();
  }

  void type_at(QPoint point, const QString& text) {
    QTest::mouseDClick(&timeline(), Qt::LeftButton, {}, point);
    QTest::keyClicks(&find<QLineEdit>("segment text"), text);
    QTest::keyClick(&find<QLineEdit>("segment text"), Qt::Key_Return);
    finish_job();
  }

  /// Opens a finished take of acts that last a second and a half each.
  void open_acts(std::initializer_list<const char*> prompts) {
    Scene scene;
    for (const char* text : prompts) scene.script.emplace_back(deeds::Act{text});
    Project project;
    project.takes = {perform(session_.models, scene, {}, {.prompt = {}, .seconds = 1.5F, .on_notice = {}})};
    session_.open(project, {});
  }
};

}  // namespace understudy
