#pragma once

#include <QObject>
#include <set>

#include "ui/view/viewport.h"

namespace understudy {

/// While it is the viewport's tool, held keys move the actor as the camera sees it.
class SteerTool : public QObject, public Tool {
 public:
  SteerTool(Recorder& recorder, const Transport& transport, Viewport& viewport);

  [[nodiscard]] std::string hint() const override;
  void hover(const std::optional<Pointer>& pointer) override;
  bool press(const Pointer& /*pointer*/) override { return false; }
  void cancel() override;
  void decorate(Shot& shot) const override;

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  void follow_keys();

  Recorder& recorder_;
  const Transport& transport_;
  Viewport& viewport_;
  std::set<int> held_;
  std::optional<Vec2> direction_;  ///< The last that the actor was given.
};

}  // namespace understudy
