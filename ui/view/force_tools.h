#pragma once

#include "ui/view/tool.h"

namespace understudy {

/// A click shoves the actor away from the camera; a drag gives the direction and the strength. A drag that
/// begins on a hand, a foot or the head pulls that instead.
class ShoveTool : public Tool {
 public:
  explicit ShoveTool(Session& session) : session_(session) {}

  [[nodiscard]] std::string hint() const override;
  bool press(const Pointer& pointer) override;
  void drag(const Pointer& pointer) override;
  void release(const Pointer& pointer) override;
  void cancel() override;
  void decorate(Shot& shot) const override;

 private:
  struct Grab {
    Joint joint = kHead;
    float distance = 0;  ///< Along the pointer's ray, metres.
    Vec3 point = Vec3::Zero();
    bool pulling = false;
  };

  Session& session_;
  std::optional<Grab> grab_;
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
