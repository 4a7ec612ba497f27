#pragma once

#include <gtest/gtest.h>

#include <QLabel>
#include <QMessageBox>
#include <QStatusBar>
#include <QTemporaryDir>
#include <QTimer>
#include <QWidget>
#include <Qt>

#include "ui/main_window.h"

namespace understudy {

/// The real window with the shipped models, and a user's hands.
class WindowTest : public testing::Test {
 protected:
  /// Seconds of take within which a command shows: more than the simulation ever runs ahead.
  static constexpr float kLag = 0.3F;

  WindowTest();

  /// Handles events until `done` holds. False if that takes absurdly long.
  [[nodiscard]] static bool wait_until(const std::function<bool()>& done);
  /// Records faster than real time until `done` holds. False if it does not within `seconds` of the take.
  [[nodiscard]] bool record_until(float seconds, const std::function<bool()>& done);
  /// A take with no frames is started, as by the Record button.
  void record_for(float seconds);
  /// Opens a paused take of `frames` frames in which the actor glides along +Z at 1 m/s.
  void open_glide(int frames);

  template <typename T>
  [[nodiscard]] T& find(const QString& name) {
    T* found = window_.statusBar()->findChild<T*>(name);  // A panel may have a job bar of its own.
    if (found == nullptr) found = window_.findChild<T*>(name);
    if (found == nullptr) throw std::logic_error("no widget named " + name.toStdString());
    return *found;
  }
  /// Clicks a button, on whichever tab it is.
  void press(const QString& button);
  void show(QWidget& widget);
  void key(int code, Qt::KeyboardModifiers modifiers = {});
  void prompt(const QString& text, Qt::KeyboardModifiers modifiers = {});
  void enter(const QString& field, const QString& text);
  void click(const Vec3& point, Qt::KeyboardModifiers modifiers = {});
  void drag(const Vec3& from, const Vec3& to);
  /// To a point of another widget.
  static void drag_to(QWidget& source, QPoint from, const QWidget& target, QPoint to);
  /// Moves the mouse to a point, with no button down.
  static void point_at(QWidget& widget, QPoint place);
  static void drag(QWidget& widget, QPoint from, QPoint to, Qt::MouseButton button,
                   Qt::KeyboardModifiers modifiers = {});

  /// Has `action` deal with the next dialog that opens.
  void on_dialog(const std::function<void(QWidget&)>& action);
  void answer(QMessageBox::StandardButton button);
  void choose_file(const QString& path);

  [[nodiscard]] QImage picture();
  [[nodiscard]] QString notice() { return find<QLabel>("notice").text(); }
  [[nodiscard]] const Take& take() const { return session_.project.take(); }
  [[nodiscard]] const std::vector<Step>& queue() const { return session_.stage.status().queue; }
  [[nodiscard]] bool has_segment(const std::function<bool(const Segment&)>& test) const;

  QTemporaryDir folder_;
  Session session_;
  MainWindow window_{session_};

 private:
  std::deque<std::function<void(QWidget&)>> dialog_actions_;
  QTimer dialog_watch_;
};

}  // namespace understudy
