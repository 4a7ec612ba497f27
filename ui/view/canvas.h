#pragma once

#include <QImage>
#include <QOpenGLWindow>
#include <QTimer>

#include "ui/view/quality_governor.h"

namespace understudy {

/// Draws shots, as finely as the machine allows. It is a window of its own that lets the mouse through: in software,
/// blending an OpenGL widget with the others costs about as much as drawing the scene.
class Canvas : public QOpenGLWindow {
 public:
  Canvas(std::function<Shot()> compose, std::function<void(const std::string&)> on_error);
  ~Canvas() override;

  /// Unset, the quality adapts to the machine.
  void set_quality(std::optional<Quality> quality);
  /// While still, a picture that stays for a moment is drawn again at the finest quality.
  void set_still(bool still);
  [[nodiscard]] Quality quality() const { return fixed_quality_.value_or(governor_.quality()); }
  /// Draws afresh and reads the pixels back. Null until the window has been shown.
  [[nodiscard]] QImage picture();

 protected:
  void initializeGL() override;
  void paintGL() override;

 private:
  void draw(Quality quality);

  std::function<Shot()> compose_;
  std::function<void(const std::string&)> on_error_;
  std::unique_ptr<Renderer> renderer_;
  QualityGovernor governor_{Quality::High};
  std::optional<Quality> fixed_quality_;
  QTimer settled_;
  bool still_ = false;
  bool finest_ = false;
};

}  // namespace understudy
