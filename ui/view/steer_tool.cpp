#include "ui/view/steer_tool.h"

#include <QKeyEvent>

#include "core/figure/shapes.h"

namespace understudy {
namespace {

/// Where a key leads, to the camera's right and toward it; zero for any other key.
Vec2 way_of_key(int key) {
  const auto is = [key](Qt::Key letter, Qt::Key arrow) { return key == letter || key == arrow ? 1.F : 0.F; };
  return {is(Qt::Key_D, Qt::Key_Right) - is(Qt::Key_A, Qt::Key_Left),
          is(Qt::Key_S, Qt::Key_Down) - is(Qt::Key_W, Qt::Key_Up)};
}

}  // namespace

SteerTool::SteerTool(Recorder& recorder, const Transport& transport, Viewport& viewport)
    : recorder_(recorder), transport_(transport), viewport_(viewport) {
  viewport.installEventFilter(this);
}

std::string SteerTool::hint() const {
  return "Hold W, A, S, D or the arrows to move the actor in the current style. Drag to turn the camera.";
}

// This is called on every recorded frame, so the actor turns with the camera.
void SteerTool::hover(const std::optional<Pointer>& /*pointer*/) {
  if (!direction_) return;
  transport_.recording() ? follow_keys() : cancel();
}

void SteerTool::cancel() {
  held_.clear();
  follow_keys();
}

void SteerTool::follow_keys() {
  constexpr float kSameDirection = 0.03F;
  Vec2 seen = Vec2::Zero();
  for (const int key : held_) seen += way_of_key(key);
  std::optional<Vec2> direction;
  if (!seen.isZero()) direction = on_floor(yaw(viewport_.camera().bearing) * at_height(seen.normalized(), 0));
  if (direction && direction_ ? (*direction - *direction_).norm() < kSameDirection : direction == direction_) return;
  // Starting to record redraws the view, and that must not count as the end of steering.
  direction_.reset();
  recorder_.steer(direction);
  direction_ = direction;
}

bool SteerTool::eventFilter(QObject* /*watched*/, QEvent* event) {
  const QEvent::Type type = event->type();
  if (type == QEvent::FocusOut) cancel();
  if (type != QEvent::ShortcutOverride && type != QEvent::KeyPress && type != QEvent::KeyRelease) return false;
  const auto& key = *static_cast<QKeyEvent*>(event);
  const bool command =
      type != QEvent::KeyRelease && key.modifiers().testAnyFlags(Qt::ControlModifier | Qt::AltModifier);
  if (&viewport_.tool() != this || command || way_of_key(key.key()).isZero()) return false;
  event->accept();
  if (type == QEvent::ShortcutOverride || key.isAutoRepeat()) return true;
  if (type == QEvent::KeyPress) held_.insert(key.key());
  if (type == QEvent::KeyRelease) held_.erase(key.key());
  follow_keys();
  return true;
}

void SteerTool::decorate(Shot& shot) const {
  if (!direction_) return;
  const Vec2 place = on_floor(transport_.pose().root);
  add_arrow(shot.marks, at_height(place + 0.4F * *direction_, kMarkLift), at_height(place + *direction_, kMarkLift),
            0.02F, rgb(kAmber));
}

}  // namespace understudy
