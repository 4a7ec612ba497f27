#pragma once

#include "render/renderer.h"
#include "ui/session/session.h"

namespace understudy {

/// The mouse in the viewport.
struct Pointer {
  Camera camera;
  Vec2 screen = Vec2::Zero();  ///< As Camera measures it.
  bool shift = false;
  bool control = false;

  [[nodiscard]] Ray ray() const { return camera.ray(screen); }
  /// Of some points, the one that appears nearest, if it is near enough to grab.
  [[nodiscard]] std::optional<std::size_t> grab(const std::vector<Vec3>& points) const;
};

/// What the left button does in the viewport.
class Tool {
 public:
  virtual ~Tool() = default;

  /// One line for the status bar.
  [[nodiscard]] virtual std::string hint() const = 0;
  /// A few words beside the pointer for what a click would do; empty for none.
  [[nodiscard]] virtual std::string tag() const { return {}; }
  /// Where the mouse rests, whenever it or the scene moves. Unset while it is elsewhere or a button is down.
  virtual void hover(const std::optional<Pointer>& /*pointer*/) {}
  /// Returns false if there was nothing to act on; the drag then turns the camera.
  virtual bool press(const Pointer& pointer) = 0;
  virtual void drag(const Pointer& /*pointer*/) {}
  virtual void release(const Pointer& /*pointer*/) {}
  /// Drops whatever is half done.
  virtual void cancel() {}
  /// Deletes what is selected.
  virtual void erase() {}
  virtual void decorate(Shot& /*shot*/) const {}
};

}  // namespace understudy
