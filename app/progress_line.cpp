#include "app/progress_line.h"

#include <cstdio>
#include <utility>

#include "core/base/system.h"

namespace understudy {

ProgressLine::ProgressLine(std::string job, bool quiet)
    : job_(std::move(job)), wanted_(!quiet && errors_go_to_a_terminal()) {}

ProgressLine::~ProgressLine() {
  if (percent_ >= 0) (void)std::fputs("\r\033[K", stderr);
}

bool ProgressLine::operator()(float share) {
  constexpr std::chrono::milliseconds kPatience(300);
  if (!wanted_ || std::chrono::steady_clock::now() - start_ < kPatience) return true;
  const int percent = static_cast<int>(100 * share);
  // The cursor goes back to the start, so that a line that is logged meanwhile takes this one's place.
  if (std::exchange(percent_, percent) != percent) (void)std::fprintf(stderr, "%3d%% %s\r", percent, job_.c_str());
  return true;
}

}  // namespace understudy
