#include "ui/view/viewport.h"

#include <utility>

#include "ui/look/widgets.h"
#include "ui/session/cast_edits.h"
#include "ui/session/shot_edits.h"

namespace understudy {
namespace {

constexpr int kClickSlack = 4;      ///< Pixels that a click may wander.
constexpr float kOrbitRate = 1.6F;  ///< Radians for half the viewport's height.
constexpr float kZoomPerNotch = 0.88F;

}  // namespace

Viewport::Viewport(Session& session)
    : session_(session),
      canvas_(new Canvas([this] { return shot(); },
                         [&session](const std::string& text) { session.notifier.notice(text); })),
      frame_(createWindowContainer(canvas_, this)),
      tag_(plain_label()) {
  tag_->setObjectName("tag");
  tag_->setParent(this);
  tag_->setAttribute(Qt::WA_NativeWindow);
  tag_->setAttribute(Qt::WA_TransparentForMouseEvents);
  tag_->hide();
  frame_->setAttribute(Qt::WA_NativeWindow);
  frame_->setFocusPolicy(Qt::NoFocus);
  frame_->setMouseTracking(true);
  frame_->setAcceptDrops(false);
  canvas_->installEventFilter(this);
  setObjectName("viewport");
  setFocusPolicy(Qt::ClickFocus);
  setMinimumSize(240, 120);
  setMouseTracking(true);
  setContextMenuPolicy(Qt::PreventContextMenu);
  session.notifier.watch(Notifier::kTransport, [this] { canvas_->set_still(session_.transport.paused()); });
  session.notifier.watch(Notifier::kFrame | Notifier::kProps, [this] {
    follow_actor();
    show_hover();
  });
}

void Viewport::set_tool(Tool& tool) {
  if (tool_ != nullptr && tool_ != &tool) tool_->cancel();
  if (drag_ == Drag::Tool) drag_ = Drag::None;
  tool_ = &tool;
  if (on_tool_used) on_tool_used();
  show_tag();
  canvas_->update();
}

void Viewport::set_layer(bool Layers::*layer, bool on) {
  layers_.*layer = on;
  canvas_->update();
}

void Viewport::set_trailed(Joint joint, bool on) {
  layers_.trailed[joint] = on;
  canvas_->update();
}

void Viewport::set_preview(std::function<void(Shot&)> preview) {
  preview_ = std::move(preview);
  canvas_->update();
}

void Viewport::reframe() { frame_camera(session_, Camera(camera_), false, "Reframe camera", gesture_); }

void Viewport::set_follow(bool on) { follow_ = on; }

SceneCamera Viewport::saved_camera() const {
  const SceneCamera* chosen = session_.viewfinder.camera();
  return chosen != nullptr ? *chosen : camera_with(session_, camera_, follow_);
}

Framing Viewport::framing() const {
  SceneCamera camera = saved_camera();
  // An export has the cast in its own order.
  if (camera.actor.empty()) camera.actor = name_of(session_, session_.project.actor());
  return {camera, session_.viewfinder.size()};
}

// The canvas asks to let the mouse through, but under Wayland Qt before 6.6 hands it the events all the same.
bool Viewport::eventFilter(QObject* /*watched*/, QEvent* event) {
  constexpr std::array kPointerEvents = {QEvent::MouseButtonPress, QEvent::MouseButtonRelease, QEvent::MouseMove,
                                         QEvent::Wheel, QEvent::Leave};
  if (std::ranges::count(kPointerEvents, event->type()) == 0) return false;
  if (event->type() == QEvent::MouseButtonPress) setFocus();
  QWidget::event(event);  // The canvas covers the viewport exactly, so its coordinates hold.
  return true;
}

void Viewport::set_camera(const Camera& camera) {
  camera_ = camera;
  session_.viewfinder.look_through({});
  canvas_->update();
}

void Viewport::frame_scene() {
  constexpr float kFarthestShown = 5;  // Metres from the actor.
  Camera camera;
  camera.focus = at_height(on_floor(session_.transport.pose().root), camera.focus.y());
  float spread = 0;
  for (const Prop& prop : session_.project.take().scene.props) {
    spread = std::max(spread, std::min(on_floor(prop.position - camera.focus).norm(), kFarthestShown));
  }
  for (const Pose& pose : poses_of(session_))
    spread = std::max(spread, 1.5F * on_floor(pose.root - camera.focus).norm());
  spread = std::min(spread, 3 * kFarthestShown);
  camera.distance += 0.85F * spread;
  camera.elevation += radians(2.5F) * std::min(spread, kFarthestShown);
  set_camera(camera);
}

void Viewport::follow_actor() {
  const int frames = std::abs(session_.transport.frame() - std::exchange(followed_frame_, session_.transport.frame()));
  if (const SceneCamera* chosen = session_.viewfinder.camera()) {
    camera_ = view_of(session_, *chosen);
    return;
  }
  // The ground must stay put under a tool.
  if (!follow_ || drag_ == Drag::Tool) return;
  camera_.follow(on_floor(session_.transport.pose().root), static_cast<float>(frames) / kTakeFps);
}

QPoint Viewport::pixel_of(const Vec3& point) const {
  const Vec2 screen = camera_.project(point).value_or(Vec2::Zero()) * height() / 2;
  return QPointF(width() / 2. + screen.x(), height() / 2. - screen.y()).toPoint();
}

Vec2 Viewport::screen_of(QPointF pixel) const {
  return Vec2(2 * pixel.x() - width(), height() - 2 * pixel.y()) / height();
}

std::optional<Pointer> Viewport::pointer_at(QPoint on_screen) const {
  const QPoint pixel = mapFromGlobal(on_screen);
  return rect().contains(pixel) ? std::optional(Pointer{camera_, screen_of(pixel)}) : std::nullopt;
}

Pointer Viewport::pointer_of(const QSinglePointEvent& event) const {
  return {camera_, screen_of(event.position()), event.modifiers().testFlag(Qt::ShiftModifier),
          event.modifiers().testFlag(Qt::ControlModifier)};
}

void Viewport::show_hover() {
  canvas_->update();
  if (tool_ == nullptr) return;
  if (resting_) resting_->camera = camera_;
  tool_->hover(resting_);
  on_tool_used();
  show_tag();
}

void Viewport::show_tag() {
  constexpr int kAside = 18;  // Pixels from the pointer, which must never come to rest on it.
  constexpr int kWidestTag = 240;
  const QString text = resting_ ? fontMetrics().elidedText(to_qt(tool_->tag()), Qt::ElideRight, kWidestTag) : QString();
  if (text.isEmpty()) return tag_->hide();
  tag_->setText(text);
  QRect box(resting_at_ + QPoint(kAside, kAside), tag_->sizeHint());
  if (box.right() > width()) box.moveRight(resting_at_.x() - kAside);
  if (box.bottom() > height()) box.moveBottom(resting_at_.y() - kAside);
  tag_->setGeometry(box);
  if (tag_->isVisible()) return;
  tag_->show();
  tag_->raise();
}

Shot Viewport::shot() const {
  Shot shot = compose(session_, camera_, layers_);
  if (tool_ != nullptr) tool_->decorate(shot);
  if (preview_) preview_(shot);
  return shot;
}

void Viewport::resizeEvent(QResizeEvent* /*event*/) { frame_->setGeometry(rect()); }

void Viewport::mousePressEvent(QMouseEvent* event) {
  if (drag_ != Drag::None && event->buttons().testFlag(button_) && event->button() != button_) return;
  const Pointer pointer = pointer_of(*event);
  button_ = event->button();
  pressed_at_ = event->pos();
  last_screen_ = pointer.screen;
  dragged_ = false;
  gesture_ = session_.editor.new_gesture();
  since_wheel_.invalidate();
  const bool for_tool = button_ == Qt::LeftButton && !event->modifiers().testFlag(Qt::AltModifier);
  if (for_tool && tool_->press(pointer)) {
    drag_ = Drag::Tool;
  } else {
    drag_ = button_ == Qt::MiddleButton || pointer.shift ? Drag::Pan : Drag::Orbit;
  }
  resting_.reset();
  show_hover();
}

void Viewport::mouseMoveEvent(QMouseEvent* event) {
  const Pointer pointer = pointer_of(*event);
  if (drag_ == Drag::None) {
    resting_ = pointer;
    resting_at_ = event->pos();
    return show_hover();
  }
  dragged_ = dragged_ || (event->pos() - pressed_at_).manhattanLength() > kClickSlack;
  if (!dragged_) return;
  const Vec2 moved = pointer.screen - std::exchange(last_screen_, pointer.screen);
  if (drag_ == Drag::Tool) {
    tool_->drag(pointer);
    on_tool_used();
  } else if (drag_ == Drag::Orbit) {
    camera_.orbit(-kOrbitRate * moved.x(), -kOrbitRate * moved.y());
  } else {
    camera_.pan(moved);
    if (session_.viewfinder.camera() == nullptr) on_panned();
  }
  if (drag_ != Drag::Tool) reframe();
  canvas_->update();
}

void Viewport::mouseReleaseEvent(QMouseEvent* event) {
  if (event->button() != button_) return;
  if (std::exchange(drag_, Drag::None) == Drag::Tool) tool_->release(pointer_of(*event));
  if (button_ == Qt::RightButton && !dragged_) on_menu(pointer_of(*event), event->globalPosition().toPoint());
  on_tool_used();
  canvas_->update();
}

void Viewport::leaveEvent(QEvent* /*event*/) {
  resting_.reset();
  show_hover();
}

void Viewport::wheelEvent(QWheelEvent* event) {
  constexpr int kOneTurn = 700;  // Milliseconds between notches that are undone together.
  if (!since_wheel_.isValid() || since_wheel_.hasExpired(kOneTurn)) gesture_ = session_.editor.new_gesture();
  since_wheel_.start();
  camera_.zoom(std::pow(kZoomPerNotch, static_cast<float>(event->angleDelta().y()) / 120));
  reframe();
  show_hover();
}

}  // namespace understudy
