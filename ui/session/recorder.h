#pragma once

#include "ui/session/editor.h"
#include "ui/session/rest_watch.h"

namespace understudy {

/// Gives the stage orders, and records what it makes of them into the current take.
class Recorder {
 public:
  Recorder(OpenProject& project, LiveStage& stage, Transport& transport, Editor& editor, const Notifier& notifier)
      : project_(project), stage_(stage), transport_(transport), editor_(editor), notifier_(notifier) {}

  /// Goes on from the playhead. Later frames are dropped, and the rest of a cast do their later steps afresh. Undo goes
  /// back to the take as it is now. Recording stops by itself once what was ordered is done.
  void record();
  /// The same with a command for the stage.
  void direct(StageThread::Command command, int gesture = 0);
  void shove(const Vec3& impulse);
  /// Draws a joint toward a point until `let_go`. The call that `begins` a pull is the undo step.
  void pull(Joint joint, const Vec3& point, bool begins);
  void let_go();
  /// Records the actor going in a direction over the floor, until that is unset or recording stops.
  void steer(const std::optional<Vec2>& direction);
  void set_autoplay(bool on);
  /// Changes the props from now on, while recording. Undo goes back to this moment.
  void change_props(std::vector<Prop> props, const std::string& label, int gesture);

  /// If set, an order at an earlier frame is handed here while other actors have more to do, so that they keep their
  /// motion. It is to perform the steps in place of all that the directed actor does from that frame on.
  std::function<void(int, const std::function<std::vector<Step>()>&)> perform_instead;

 private:
  friend struct Session;

  /// Records a take that has scripts and no frames.
  void perform_scripts();
  /// Lets wall time pass while it records.
  void tick(double seconds);
  void record_with(std::vector<StageThread::Command> commands, const std::string& label, int gesture);
  void record_over(int gesture);
  /// The commands run before the next frame.
  void begin(std::vector<StageThread::Command> commands, bool ordered);

  OpenProject& project_;
  LiveStage& stage_;
  Transport& transport_;
  Editor& editor_;
  const Notifier& notifier_;
  double frames_due_ = 0;
  double lead_ = 0;  ///< Frames that the simulation runs ahead.
  RestWatch rest_;
};

}  // namespace understudy
