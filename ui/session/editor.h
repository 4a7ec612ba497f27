#pragma once

#include "ui/session/history.h"
#include "ui/session/selection.h"

namespace understudy {

/// Changes the open project in steps that can be undone.
class Editor {
 public:
  Editor(OpenProject& project, LiveStage& stage, Transport& transport, Selection& selection, const Notifier& notifier)
      : project_(project), stage_(stage), transport_(transport), selection_(selection), notifier_(notifier) {}

  void apply(Edit edit);
  /// Changes the current take in place, but for its frames. Recording stops. Within one gesture, each change starts
  /// from the take as it was before the first.
  void change_take(const std::string& label, const std::function<void(Take&)>& change, int gesture = 0);
  /// Makes the current take, as it is now, what undo goes back to. Its frames must only be added to.
  void checkpoint(const std::string& label, int gesture);
  void undo();
  void redo();
  void forget_history() { history_ = {}; }
  [[nodiscard]] const History& history() const { return history_; }
  [[nodiscard]] int new_gesture() { return ++gestures_; }

 private:
  void exchange(Edit& edit);

  OpenProject& project_;
  LiveStage& stage_;
  Transport& transport_;
  Selection& selection_;
  const Notifier& notifier_;
  History history_;
  int gestures_ = 0;
};

}  // namespace understudy
