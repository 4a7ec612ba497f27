#pragma once

#include "ui/view/tool.h"

namespace understudy {

/// A click shoves the actor away from the camera; a drag gives the direction and the strength.
class ShoveTool : public Tool {
 public:
  explicit ShoveTool(Session& session) : session_(session) {}

  [[nodiscard]] std::string hint() const override;
  bool press(const Pointer& pointer) override;
  void drag(const Pointer& pointer) override;
  void release(const Pointer& pointer) override;
  void cancel() override { impulse_.reset(); }
  void decorate(Shot& shot) const override;

 private:
  Session& session_;
  Vec2 start_ = Vec2::Zero();
  std::optional<Vec3> impulse_;  ///< Newton seconds, while the button is down.
};

/// Throws a ball at the actor from over the floor point that is clicked.
class ThrowTool : public Tool {
 public:
  explicit ThrowTool(Session& session) : session_(session) {}

  [[nodiscard]] std::string hint() const override { return "Click the floor to throw a ball at the actor from there."; }
  bool press(const Pointer& pointer) override;

 private:
  Session& session_;
};

}  // namespace understudy
