#pragma once

#include <chrono>
#include <string>

namespace understudy {

/// Shows on a terminal how far a long job has come, and wipes the line when the job ends. A quick job shows nothing.
/// Hand it on as a Progress with std::ref.
class ProgressLine {
 public:
  ProgressLine(std::string job, bool quiet);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  bool operator()(float share);

 private:
  std::string job_;
  bool wanted_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  int percent_ = -1;
};

}  // namespace understudy
