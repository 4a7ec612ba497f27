#pragma once

#include "ui/view/tool.h"

namespace understudy {

/// Selects props, and drags, turns and resizes them. Drags and turns the start mark too.
class ArrangeTool : public Tool {
 public:
  explicit ArrangeTool(Session& session) : session_(session) {}

  [[nodiscard]] std::string hint() const override;
  bool press(const Pointer& pointer) override;
  void drag(const Pointer& pointer) override;
  void release(const Pointer& pointer) override;
  void cancel() override { mark_.reset(); }
  void erase() override;
  void decorate(Shot& shot) const override;

  /// In the order of handles().
  enum class Grip { Width, Height, Depth, Turn, Body, Mark, MarkTurn };
  [[nodiscard]] static std::vector<Vec3> handles(const Prop& prop);

  /// Called when the start mark is let go of in a new place.
  std::function<void(const Start&)> on_start_moved;

 private:
  [[nodiscard]] std::optional<Vec3> pointed(const Pointer& pointer) const;

  Session& session_;
  Grip grip_ = Grip::Body;
  Prop start_;                  ///< The prop when it was grabbed.
  Vec3 anchor_ = Vec3::Zero();  ///< Where it was grabbed.
  std::vector<PlacedProp> supports_;
  std::optional<Start> mark_;  ///< While it is dragged.
  int gesture_ = 0;
};

}  // namespace understudy
