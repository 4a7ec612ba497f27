#include "ui/session/selection.h"

namespace understudy {

void Selection::show_take(int index) {
  const int shown = project_.contents().current;
  if (index == shown) return;
  if (index == compared_) compared_ = shown;
  project_.with_casts_in_order([index](Project& project) { project.current = index; });
  segment_ = -1;
  forget_draws();
  transport_.settle();
}

void Selection::compare_with(int index) {
  compared_ = index;
  notifier_.notify(Notifier::kTakes | Notifier::kFrame);
}

void Selection::select_actor(int actor) {
  if (actor == project_.actor() || actor < 0 || actor >= project_.cast_size()) return;
  stage_.stop_steering();
  project_.bring_first(actor);
  stage_.send([actor](Stage& stage) { stage.select(actor); });
  segment_ = -1;
  forget_draws();
  notifier_.notify(Notifier::kFrame | Notifier::kTakes | Notifier::kProps | Notifier::kQueue | Notifier::kDocument);
}

void Selection::select_prop(std::string name) {
  prop_ = std::move(name);
  notifier_.notify(Notifier::kProps | Notifier::kFrame);
}

void Selection::select_segment(int index) {
  segment_ = index;
  notifier_.notify(Notifier::kTakes | Notifier::kFrame);
}

void Selection::select_joint(Joint joint) {
  joint_ = joint;
  notifier_.notify(Notifier::kTakes | Notifier::kFrame);
}

void Selection::show_draws(Draws draws) {
  draws_ = std::move(draws);
  notifier_.notify(Notifier::kTakes | Notifier::kFrame);
}

void Selection::forget() {
  forget_draws();
  forget_comparison();
  prop_.clear();
  segment_ = -1;
}

}  // namespace understudy
