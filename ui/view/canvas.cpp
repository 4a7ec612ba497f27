#include "ui/view/canvas.h"

#include <QElapsedTimer>
#include <QOpenGLContext>
#include <QOpenGLFunctions>
#include <utility>

#include "core/base/error.h"

namespace understudy {

Canvas::Canvas(std::function<Shot()> compose, std::function<void(const std::string&)> on_error)
    : compose_(std::move(compose)), on_error_(std::move(on_error)) {
  constexpr int kSettleMilliseconds = 250;
  setFlag(Qt::WindowTransparentForInput);
  settled_.setSingleShot(true);
  settled_.setInterval(kSettleMilliseconds);
  connect(&settled_, &QTimer::timeout, this, [this] {
    finest_ = still_;
    if (finest_) update();
  });
}

Canvas::~Canvas() {
  if (renderer_) makeCurrent();
}

void Canvas::set_quality(std::optional<Quality> quality) {
  fixed_quality_ = quality;
  update();
}

void Canvas::set_still(bool still) {
  still_ = still;
  update();
}

QImage Canvas::picture() {
  if (!renderer_) return {};
  makeCurrent();
  draw(quality());
  return grabFramebuffer();
}

void Canvas::initializeGL() {
  governor_ = QualityGovernor(is_software_opengl() ? Quality::Medium : Quality::High);
  try {
    renderer_ = std::make_unique<Renderer>();
  } catch (const InputError& error) {
    on_error_(error.what());
  }
}

void Canvas::draw(Quality quality) {
  const QSize pixels = size() * devicePixelRatio();
  renderer_->draw(compose_(), quality, defaultFramebufferObject(), pixels.width(), pixels.height());
}

void Canvas::paintGL() {
  if (!renderer_) return;
  if (fixed_quality_) return draw(*fixed_quality_);
  if (std::exchange(finest_, false)) return draw(Quality::High);
  if (quality() != Quality::High) settled_.start();
  QElapsedTimer clock;
  clock.start();
  draw(quality());
  context()->functions()->glFinish();
  governor_.measure(static_cast<double>(clock.nsecsElapsed()) * 1e-9);
}

}  // namespace understudy
