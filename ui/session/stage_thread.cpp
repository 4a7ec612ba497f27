#include "ui/session/stage_thread.h"

#include <chrono>
#include <utility>

namespace understudy {
namespace {

StageThread::Frame compute_frame(Stage& stage, const std::vector<StageThread::Command>& commands,
                                 std::vector<std::string>& notices) {
  const auto start = std::chrono::steady_clock::now();
  for (const StageThread::Command& command : commands) {
    try {
      command(stage);
    } catch (const std::exception& error) {
      notices.emplace_back(error.what());
    }
  }
  StageThread::Frame frame{stage.step(), {}};
  for (int actor = 0; actor < stage.cast_size(); ++actor) frame.statuses.push_back(stage.status(actor));
  for (std::string& notice : stage.take_notices()) notices.push_back(std::move(notice));
  frame.busy_seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return frame;
}

}  // namespace

StageThread::StageThread() : thread_([this] { run(); }) {}

StageThread::~StageThread() {
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
  }
  wake_.notify_one();
  thread_.join();
}

void StageThread::start(Factory factory, std::vector<Command> commands) {
  const std::lock_guard lock(mutex_);
  replacement_ = std::move(factory);
  commands_ = std::move(commands);
  frames_.clear();
  failed_ = false;
  wake_.notify_one();
}

void StageThread::send(Command command) {
  const std::lock_guard lock(mutex_);
  commands_.push_back(std::move(command));
}

void StageThread::set_lead(std::size_t frames) {
  const std::lock_guard lock(mutex_);
  if (std::exchange(lead_, frames) < frames) wake_.notify_one();
}

std::optional<StageThread::Frame> StageThread::take_frame() {
  const std::lock_guard lock(mutex_);
  if (frames_.empty()) return std::nullopt;
  Frame frame = std::move(frames_.front());
  frames_.pop_front();
  wake_.notify_one();
  return frame;
}

std::vector<std::string> StageThread::take_notices() {
  const std::lock_guard lock(mutex_);
  return std::exchange(notices_, {});
}

bool StageThread::failed() {
  const std::lock_guard lock(mutex_);
  return failed_;
}

void StageThread::run() {
  std::unique_ptr<Stage> stage;
  std::unique_lock lock(mutex_);
  while (true) {
    wake_.wait(lock, [&] { return closing_ || replacement_ || (stage && frames_.size() < lead_); });
    if (closing_) return;
    const std::optional<Factory> factory = std::exchange(replacement_, std::nullopt);
    const std::vector<Command> commands = std::exchange(commands_, {});
    lock.unlock();

    std::optional<Frame> frame;
    std::vector<std::string> notices;
    bool broke = false;
    try {
      if (factory) stage = *factory ? (*factory)() : nullptr;
      if (stage) frame = compute_frame(*stage, commands, notices);
    } catch (const std::exception& error) {
      notices.push_back(std::string("The simulation stopped, and the take so far is kept: ") + error.what());
      stage.reset();
      broke = true;
    }

    lock.lock();
    if (replacement_) continue;
    if (frame) frames_.push_back(std::move(*frame));
    notices_.insert(notices_.end(), notices.begin(), notices.end());
    failed_ = broke;
  }
}

}  // namespace understudy
