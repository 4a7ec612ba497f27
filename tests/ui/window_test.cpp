#include "tests/ui/window_test.h"

#include <QAbstractButton>
#include <QApplication>
#include <QDialog>
#include <QEvent>
#include <QLineEdit>
#include <QMouseEvent>
#include <QSettings>
#include <QTabWidget>
#include <QTest>
#include <QThread>

#include "core/base/assets.h"
#include "core/director/models.h"

namespace understudy {
namespace {

constexpr int kPatienceMilliseconds = 60000;

std::shared_ptr<const Models> fresh_settings_and_models() {
  static const QTemporaryDir library;
  static const std::shared_ptr<const Models> models = load_models(assets_folder(), library.path().toStdString());
  QSettings().clear();
  return models;
}

}  // namespace

WindowTest::WindowTest() : session_(fresh_settings_and_models(), {}) {
  window_.viewport().canvas().set_quality(Quality::Low);
  window_.viewport().set_follow(false);
  Camera camera;
  camera.elevation = radians(30);
  camera.distance = 9;
  window_.viewport().set_camera(camera);
  window_.show();
  window_.activateWindow();
  EXPECT_TRUE(QTest::qWaitForWindowActive(&window_, kPatienceMilliseconds));
  QObject::connect(&dialog_watch_, &QTimer::timeout, &window_, [this] {
    auto* dialog = qobject_cast<QDialog*>(QApplication::activeModalWidget());
    if (dialog == nullptr) return;
    if (dialog_actions_.empty()) {
      const auto* box = qobject_cast<QMessageBox*>(dialog);
      ADD_FAILURE() << "unexpected dialog: " << (box != nullptr ? box->text() : dialog->windowTitle()).toStdString();
      return dialog->done(QDialog::Rejected);
    }
    const auto action = dialog_actions_.front();
    dialog_actions_.pop_front();
    action(*dialog);
  });
  dialog_watch_.start(20);
}

bool WindowTest::wait_until(const std::function<bool()>& done) { return QTest::qWaitFor(done, kPatienceMilliseconds); }

bool WindowTest::record_until(float seconds, const std::function<bool()>& done) {
  const int limit = take().frames() + static_cast<int>(seconds * kTakeFps);
  while (!done() && take().frames() < limit && session_.transport.recording()) {
    session_.tick(1 / kTakeFps);
    QThread::usleep(500);
  }
  return done();
}

void WindowTest::record_for(float seconds) {
  if (take().frames() == 0) session_.recorder.record();
  const int frames = take().frames() + static_cast<int>(seconds * kTakeFps);
  EXPECT_TRUE(record_until(seconds, [&] { return take().frames() >= frames; }));
}

void WindowTest::open_glide(int frames) {
  Motion motion;
  for (int i = 0; i < frames; ++i)
    motion.poses.push_back(moved(standing_pose(), 0, {0, 0, static_cast<float>(i) / 30}));
  Project project;
  project.takes = {take_of(motion, "Glide")};
  session_.open(project, {});
}

void WindowTest::show(QWidget& widget) {
  for (QTabWidget* tabs : window_.findChildren<QTabWidget*>()) {
    for (int tab = 0; tab < tabs->count(); ++tab) {
      if (tabs->widget(tab)->isAncestorOf(&widget)) tabs->setCurrentIndex(tab);
    }
  }
  QApplication::sendPostedEvents(nullptr, QEvent::LayoutRequest);
}

void WindowTest::press(const QString& button) {
  auto& found = find<QAbstractButton>(button);
  show(found);
  QTest::mouseClick(&found, Qt::LeftButton, {}, QPoint(8, found.height() / 2));
}

void WindowTest::key(int code, Qt::KeyboardModifiers modifiers) {
  if (!window_.isActiveWindow()) {  // With no window manager, nothing hands the focus back after a dialog.
    window_.activateWindow();
    ASSERT_TRUE(QTest::qWaitForWindowActive(&window_, kPatienceMilliseconds));
  }
  window_.viewport().setFocus();
  QTest::keyClick(&window_.viewport(), static_cast<Qt::Key>(code), modifiers);
}

void WindowTest::prompt(const QString& text, Qt::KeyboardModifiers modifiers) {
  key(Qt::Key_Slash);
  QTest::keyClicks(window_.focusWidget(), text);
  QTest::keyClick(window_.focusWidget(), Qt::Key_Return, modifiers);
}

void WindowTest::enter(const QString& field, const QString& text) {
  auto& found = find<QWidget>(field);
  show(found);
  found.setFocus();
  QTest::keyClick(&found, Qt::Key_A, Qt::ControlModifier);
  QTest::keyClicks(&found, text);
  QTest::keyClick(&found, Qt::Key_Return);
}

void WindowTest::click(const Vec3& point, Qt::KeyboardModifiers modifiers) {
  QTest::mouseClick(&window_.viewport(), Qt::LeftButton, modifiers, window_.viewport().pixel_of(point));
}

void WindowTest::drag(const Vec3& from, const Vec3& to) {
  Viewport& viewport = window_.viewport();
  drag(viewport, viewport.pixel_of(from), viewport.pixel_of(to), Qt::LeftButton);
}

void WindowTest::drag(QWidget& widget, QPoint from, QPoint to, Qt::MouseButton button,
                      Qt::KeyboardModifiers modifiers) {
  constexpr int kMoves = 8;
  QTest::mousePress(&widget, button, modifiers, from);
  for (int i = 1; i <= kMoves; ++i) {
    const QPoint place = from + (to - from) * i / kMoves;
    QMouseEvent move(QEvent::MouseMove, place, widget.mapToGlobal(place), Qt::NoButton, button, modifiers);
    QApplication::sendEvent(&widget, &move);
  }
  QTest::mouseRelease(&widget, button, modifiers, to);
}

void WindowTest::drag_to(QWidget& source, QPoint from, const QWidget& target, QPoint to) {
  drag(source, from, source.mapFromGlobal(target.mapToGlobal(to)), Qt::LeftButton);
}

void WindowTest::point_at(QWidget& widget, QPoint place) {
  QMouseEvent move(QEvent::MouseMove, place, widget.mapToGlobal(place), Qt::NoButton, {}, {});
  QApplication::sendEvent(&widget, &move);
}

void WindowTest::on_dialog(const std::function<void(QWidget&)>& action) { dialog_actions_.push_back(action); }

void WindowTest::answer(QMessageBox::StandardButton button) {
  on_dialog([button](QWidget& dialog) {
    QTest::mouseClick(dynamic_cast<QMessageBox&>(dialog).button(button), Qt::LeftButton);
  });
}

void WindowTest::choose_file(const QString& path) {
  on_dialog([path](QWidget& dialog) {
    dialog.findChild<QLineEdit*>("fileNameEdit")->setText(path);
    dynamic_cast<QDialog&>(dialog).accept();
  });
}

QImage WindowTest::picture() {
  QImage drawn;
  EXPECT_TRUE(wait_until([&] {
    drawn = window_.viewport().canvas().picture();
    return !drawn.isNull();
  }));
  return drawn;
}

bool WindowTest::has_segment(const std::function<bool(const Segment&)>& test) const {
  return std::ranges::any_of(take().segments, test);
}

}  // namespace understudy
