#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>

#include "core/director/stage.h"

namespace understudy {

/// Runs a stage on a thread of its own, a few frames ahead of whoever takes them. No call waits for the stage.
class StageThread {
 public:
  using Factory = std::function<std::unique_ptr<Stage>()>;
  using Command = std::function<void(Stage&)>;

  struct Frame {
    Moment moment;
    std::vector<StageStatus> statuses;  ///< One for each actor.
    double busy_seconds = 0;            ///< How long it took to compute.
  };

  StageThread();
  StageThread(const StageThread&) = delete;
  StageThread& operator=(const StageThread&) = delete;
  ~StageThread();

  /// Replaces the stage, and forgets the frames and commands of the last. An empty factory leaves no stage.
  /// The commands run before its first frame.
  void start(Factory factory, std::vector<Command> commands = {});
  /// Runs before the next frame is computed. What it throws becomes a notice.
  void send(Command command);
  /// How many frames it keeps ready. Each delays every command by a frame.
  void set_lead(std::size_t frames);

  [[nodiscard]] std::optional<Frame> take_frame();
  [[nodiscard]] std::vector<std::string> take_notices();
  /// Whether the stage threw and is gone. A notice says why.
  [[nodiscard]] bool failed();

 private:
  void run();

  std::mutex mutex_;
  std::condition_variable wake_;
  std::optional<Factory> replacement_;
  std::vector<Command> commands_;
  std::deque<Frame> frames_;
  std::vector<std::string> notices_;
  std::size_t lead_ = 1;
  bool failed_ = false;
  bool closing_ = false;
  std::thread thread_;
};

}  // namespace understudy
