#pragma once

#include <QElapsedTimer>
#include <QLabel>
#include <QMouseEvent>
#include <QWheelEvent>
#include <QWidget>
#include <Qt>

#include "render/pictures.h"
#include "ui/view/canvas.h"
#include "ui/view/composition.h"
#include "ui/view/tool.h"

namespace understudy {

/// Shows a session, moves the camera, and hands the left button to a tool. A child is seen over the picture only if it
/// is a native window.
class Viewport : public QWidget {
 public:
  explicit Viewport(Session& session);

  void set_tool(Tool& tool);
  void set_layer(bool Layers::*layer, bool on);
  void set_trailed(Joint joint, bool on);
  /// Adds something to every picture that is no part of the take, until it is replaced. It may be empty.
  void set_preview(std::function<void(Shot&)> preview);
  void set_follow(bool on);
  /// Leaves any saved camera that is looked through.
  void set_camera(const Camera& camera);
  /// Puts the actor in the middle, with room to see any props and the rest of the cast.
  void frame_scene();

  [[nodiscard]] Tool& tool() const { return *tool_; }
  [[nodiscard]] const Camera& camera() const { return camera_; }
  [[nodiscard]] Canvas& canvas() const { return *canvas_; }
  /// The present view as a camera that can be saved. It follows the actor if the viewport does.
  [[nodiscard]] SceneCamera saved_camera() const;
  /// What pictures are taken with: the chosen camera, or else the present view.
  [[nodiscard]] Framing framing() const;
  [[nodiscard]] QPoint pixel_of(const Vec3& point) const;
  /// Unset if that place on the screen is outside the viewport.
  [[nodiscard]] std::optional<Pointer> pointer_at(QPoint on_screen) const;

  std::function<void()> on_tool_used;
  std::function<void()> on_panned;
  /// A right click that did not turn the camera, and its place on the screen.
  std::function<void(const Pointer&, QPoint)> on_menu;

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;
  void leaveEvent(QEvent* event) override;
  void wheelEvent(QWheelEvent* event) override;

 private:
  enum class Drag { None, Tool, Orbit, Pan };

  [[nodiscard]] Pointer pointer_of(const QSinglePointEvent& event) const;
  void show_hover();
  void follow_actor();
  void show_tag();
  /// Gives the view that the mouse has just made to the saved camera that is looked through, if any.
  void reframe();
  [[nodiscard]] Vec2 screen_of(QPointF pixel) const;
  [[nodiscard]] Shot shot() const;

  Session& session_;
  Canvas* canvas_;
  QWidget* frame_;  ///< Holds and owns the canvas.
  QLabel* tag_;
  std::function<void(Shot&)> preview_;
  Tool* tool_ = nullptr;
  Camera camera_;
  Layers layers_;
  bool follow_ = true;
  int followed_frame_ = 0;

  Drag drag_ = Drag::None;
  Qt::MouseButton button_ = Qt::NoButton;
  QPoint pressed_at_;
  Vec2 last_screen_ = Vec2::Zero();
  bool dragged_ = false;
  int gesture_ = 0;
  QElapsedTimer since_wheel_;
  QPoint resting_at_;
  std::optional<Pointer> resting_;  ///< The mouse, while it is over the viewport with no button down.
};

}  // namespace understudy
