#pragma once

#include "ui/view/tool.h"

namespace understudy {

/// Pins joints at the playhead, and drags the keys.
class PinTool : public Tool {
 public:
  explicit PinTool(Session& session) : session_(session) {}

  [[nodiscard]] std::string hint() const override;
  bool press(const Pointer& pointer) override;
  void drag(const Pointer& pointer) override;
  /// Removes the keys at the playhead.
  void erase() override;
  void decorate(Shot& shot) const override;

 private:
  Session& session_;
  std::size_t held_ = 0;  ///< The key being dragged.
  int gesture_ = 0;
};

/// Draws the path on the floor that Refine follows.
class PathTool : public Tool {
 public:
  explicit PathTool(Session& session) : session_(session) {}

  [[nodiscard]] std::string hint() const override;
  bool press(const Pointer& pointer) override;
  void drag(const Pointer& pointer) override;
  void erase() override;

 private:
  Session& session_;
  std::vector<Vec2> points_;
  int gesture_ = 0;
};

}  // namespace understudy
