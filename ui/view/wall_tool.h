#pragma once

#include "ui/view/tool.h"

namespace understudy {

/// Draws a wall along a drag over the floor.
class WallTool : public Tool {
 public:
  explicit WallTool(Session& session) : session_(session) {}

  [[nodiscard]] std::string hint() const override;
  void hover(const std::optional<Pointer>& pointer) override;
  bool press(const Pointer& pointer) override;
  void drag(const Pointer& pointer) override;
  void release(const Pointer& pointer) override;
  void cancel() override { from_.reset(); }
  void erase() override;
  void decorate(Shot& shot) const override;

 private:
  [[nodiscard]] std::optional<Vec2> pointed(const Pointer& pointer) const;
  /// Unset until the drag is long enough.
  [[nodiscard]] std::optional<Prop> drawn() const;

  Session& session_;
  std::optional<Vec2> from_;
  std::optional<Vec2> to_;
};

}  // namespace understudy
