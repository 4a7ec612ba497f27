#include <algorithm>

#include "core/take/cameras.h"
#include "ui/session/session.h"

// What a session's user has picked out. None of it is saved, or undone.
namespace understudy {

void Session::compare_with(int index) {
  compared_ = index;
  notify(kTakes | kFrame);
}

void Session::select_prop(std::string name) {
  selected_prop_ = std::move(name);
  notify(kProps | kFrame);
}

void Session::select_segment(int index) {
  selected_segment_ = index;
  notify(kTakes | kFrame);
}

void Session::select_joint(Joint joint) {
  selected_joint_ = joint;
  notify(kTakes | kFrame);
}

void Session::show_draws(Draws draws) {
  draws_ = std::move(draws);
  notify(kTakes | kFrame);
}

void Session::set_viewfinder(Viewfinder viewfinder) {
  viewfinder_ = std::move(viewfinder);
  notify(kTakes | kFrame);
}

void Session::look_through(std::string camera) {
  set_viewfinder({std::move(camera), viewfinder_.size, viewfinder_.rate, false});
}

void Session::follow_cuts() { set_viewfinder({{}, viewfinder_.size, viewfinder_.rate, true}); }

const SceneCamera* Session::chosen_camera() const {
  if (viewfinder_.cuts) return camera_cut_to(take().scene, frame_ / double{kTakeFps});
  const std::vector<SceneCamera>& cameras = take().scene.cameras;
  const auto found = std::ranges::find(cameras, viewfinder_.camera, &SceneCamera::name);
  return found == cameras.end() ? nullptr : &*found;
}

}  // namespace understudy
