#pragma once

#include "ui/session/picking.h"
#include "ui/view/tool.h"

namespace understudy {

/// A click gives the order that suits what it lands on.
class DirectTool : public Tool {
 public:
  explicit DirectTool(Session& session) : session_(session) {}

  /// The limb that strikes and reaches.
  void set_limb(Joint limb) { limb_ = limb; }
  [[nodiscard]] Joint limb() const { return limb_; }
  /// The next click says where this box goes.
  void choose_box(const std::string& name) { box_ = name; }

  [[nodiscard]] std::string hint() const override;
  [[nodiscard]] std::string tag() const override;
  void hover(const std::optional<Pointer>& pointer) override;
  bool press(const Pointer& pointer) override;
  void drag(const Pointer& pointer) override;
  void cancel() override { box_.clear(); }
  void decorate(Shot& shot) const override;

 private:
  void find_way();

  Session& session_;
  Joint limb_ = kRightWrist;
  std::string box_;
  std::optional<Hit> hovered_;
  bool control_ = false;   ///< Whether Ctrl is held while it hovers.
  std::vector<Vec2> way_;  ///< Over the floor to what is hovered.
  std::array<Vec2, 2> way_ends_{Vec2::Zero(), Vec2::Zero()};
  bool steering_ = false;  ///< Whether a drag moves the target.
  int gesture_ = 0;
};

}  // namespace understudy
