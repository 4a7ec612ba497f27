#include "ui/session/viewfinder.h"

#include <algorithm>

#include "core/take/cameras.h"

namespace understudy {

void Viewfinder::look_through(std::string camera) {
  camera_ = std::move(camera);
  cuts_ = false;
  notify();
}

void Viewfinder::follow_cuts() {
  camera_.clear();
  cuts_ = true;
  notify();
}

void Viewfinder::set_size(const std::array<int, 2>& pixels) {
  size_ = pixels;
  notify();
}

void Viewfinder::set_rate(float fps) {
  rate_ = fps;
  notify();
}

const SceneCamera* Viewfinder::camera() const {
  const Scene& scene = project_.take().scene;
  if (cuts_) return camera_cut_to(scene, transport_.frame() / double{kTakeFps});
  const auto found = std::ranges::find(scene.cameras, camera_, &SceneCamera::name);
  return found == scene.cameras.end() ? nullptr : &*found;
}

}  // namespace understudy
