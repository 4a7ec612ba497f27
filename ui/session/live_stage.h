#pragma once

#include "core/scene/limits.h"
#include "ui/session/open_project.h"
#include "ui/session/stage_thread.h"

namespace understudy {

/// The simulation that goes on from the end of the current take, and what its actors have yet to do.
class LiveStage {
 public:
  LiveStage(std::shared_ptr<const Models> models, OpenProject& project, const Notifier& notifier)
      : models_(std::move(models)), project_(project), notifier_(notifier) {}

  /// Whether a stage stands ready at the take's end.
  [[nodiscard]] bool live() const { return live_; }
  [[nodiscard]] bool autoplay() const { return autoplay_; }
  [[nodiscard]] const StageStatus& status(int actor) const { return statuses_[actor]; }
  [[nodiscard]] const StageStatus& status() const { return status(project_.actor()); }
  /// Whether any actor has a step to do, or will draw one.
  [[nodiscard]] bool has_more() const { return autoplay_ || has_orders(); }
  /// Simulated seconds for each second of computing, lately; 0 before any.
  [[nodiscard]] double real_time_factor() const { return busy_seconds_ > 0 ? 1 / (kTakeFps * busy_seconds_) : 0; }

  /// Changes the directed actor's queue without starting to record.
  void edit_queue(const std::function<void(std::vector<Step>&)>& change);
  /// For the take too.
  void set_parameter(std::string_view key, double value);
  /// Does nothing unless it is live.
  void send(StageThread::Command command);
  void stop_steering();
  /// Ends the simulation, and gives each actor's queue.
  std::vector<std::vector<Step>> detach();
  /// For the next stage to take up. There is one for each actor.
  void leave_queues(std::vector<std::vector<Step>> queues);

 private:
  friend class Recorder;  // Only it starts a stage and takes its frames.

  /// The commands run before the first frame.
  void attach(std::vector<StageThread::Command> commands);
  /// Adds the next frame to the take, if one is ready, and gives what that changed for the notifier.
  [[nodiscard]] std::optional<unsigned> record_frame();
  /// Passes the stage's notices on. If it has thrown, it is detached, and this is false.
  [[nodiscard]] bool report();
  /// How many frames it keeps ready.
  void set_lead(std::size_t frames) { thread_.set_lead(frames); }
  void set_autoplay(bool on);
  [[nodiscard]] bool steering() const { return steering_; }
  void mark_steering() { steering_ = true; }
  [[nodiscard]] bool has_orders() const;

  std::shared_ptr<const Models> models_;
  OpenProject& project_;
  const Notifier& notifier_;
  StageThread thread_;
  std::array<StageStatus, kMostActors> statuses_;
  double busy_seconds_ = 0;
  bool live_ = false;
  bool autoplay_ = false;
  bool steering_ = false;
};

}  // namespace understudy
