#include "ui/session/editor.h"

namespace understudy {

void Editor::apply(Edit edit) {
  edit.actor = project_.actor();
  exchange(edit);
  history_.add(std::move(edit));
  notifier_.notify(Notifier::kDocument);
}

void Editor::change_take(const std::string& label, const std::function<void(Take&)>& change, int gesture) {
  stage_.leave_queues(stage_.detach());
  transport_.end_recording();
  if (history_.continues(gesture)) history_.step_back()->exchange(project_.own_contents());
  checkpoint(label, gesture);
  change(project_.own_take());
  project_.mark_modified();
  notifier_.notify(Notifier::kEverything);
}

void Editor::checkpoint(const std::string& label, int gesture) {
  Edit edit = checkpoint_of(project_.contents(), label, gesture);
  edit.actor = project_.actor();
  history_.add(std::move(edit));
  selection_.forget_draws();
  project_.count_revision();
}

void Editor::undo() {
  if (Edit* edit = history_.step_back()) exchange(*edit);
  notifier_.notify(Notifier::kDocument);
}

void Editor::redo() {
  if (Edit* edit = history_.step_forward()) exchange(*edit);
  notifier_.notify(Notifier::kDocument);
}

void Editor::exchange(Edit& edit) {
  const std::size_t takes = project_.contents().takes.size();
  if (edit.take >= 0) {
    selection_.show_take(edit.take);
    selection_.select_actor(edit.actor);
    edit.exchange(project_.own_contents());
  } else {
    project_.with_casts_in_order(edit.exchange);
  }
  if (project_.contents().takes.size() != takes) selection_.forget_comparison();
  project_.mark_modified();
  if (edit.scope == Edit::Scope::Notes) return notifier_.notify(Notifier::kTakes | Notifier::kFrame);
  selection_.forget_draws();
  transport_.settle();
}

}  // namespace understudy
