#pragma once

#include <QLabel>
#include <QProgressBar>
#include <QTimer>
#include <QWidget>
#include <atomic>
#include <future>

#include "core/base/progress.h"
#include "ui/session/notifier.h"

namespace understudy {

/// Runs one long job at a time on another thread, and shows its progress and a button that cancels it.
class JobBar : public QWidget {
 public:
  /// Runs in the background, so it must own what it reads. What it returns is then called on the window's thread.
  using Job = std::function<std::function<void()>(const Progress&)>;

  explicit JobBar(const Notifier& notifier);
  /// Cancels the job and waits for it.
  ~JobBar() override;

  /// Leaves a notice and does nothing if a job is running.
  void start(const QString& title, Job job);
  [[nodiscard]] bool busy() const { return outcome_.valid(); }

 private:
  void poll();

  const Notifier& notifier_;
  QLabel* title_;
  QProgressBar* bar_;
  QTimer timer_;
  std::atomic<float> share_ = 0;
  std::atomic<bool> cancelled_ = false;
  std::future<std::function<void()>> outcome_;
};

}  // namespace understudy
