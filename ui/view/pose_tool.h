#pragma once

#include "ui/view/tool.h"

namespace understudy {

/// Poses the body at the playhead by inverse kinematics, or turns one joint, and keys the parts that move.
class PoseTool : public Tool {
 public:
  explicit PoseTool(Session& session) : session_(session) {}

  [[nodiscard]] std::string hint() const override;
  bool press(const Pointer& pointer) override;
  void drag(const Pointer& pointer) override;
  /// Removes the pose key at the playhead.
  void erase() override;
  void decorate(Shot& shot) const override;

 private:
  Session& session_;
  Pose grabbed_;  ///< Each move starts from here, so that dragging back gives the pose back.
  Vec2 pressed_at_ = Vec2::Zero();
  int gesture_ = 0;
};

}  // namespace understudy
