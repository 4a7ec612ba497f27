#pragma once

#include <map>
#include <string>

#include "core/take/take.h"

namespace understudy {

/// What a report tells that its take does not hold.
struct ReportExtras {
  std::string actor{};              ///< Whom the top level tells of; the first actor if empty.
  std::vector<float> key_misses{};  ///< Metres, for each of the scene's keys; or empty.
  std::vector<std::string> notices{};
  /// If the take is a range of another: that one's segments, by actor.
  std::map<std::string, std::vector<Segment>> uncut{};
};

/// The JSON of `--report`, with the props' paths at `fps`.
[[nodiscard]] std::string encode_report(const Take& take, float fps, const ReportExtras& extras = {});

}  // namespace understudy
