#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/base/progress.h"
#include "core/take/take.h"

namespace understudy {

class Repertoire;

/// Metres a second.
struct SpeedRange {
  float least;
  float most;
};

inline constexpr SpeedRange kWalkSpeeds{0.3F, 2.2F};
inline constexpr SpeedRange kRunSpeeds{1.5F, 6};
inline constexpr float kLowestGaitFps = 20;

struct GaitRequest {
  std::string style;          ///< A phrase; empty for plain.
  std::optional<float> walk;  ///< Forward, in the character's m/s. Unset, it is the style's own.
  std::optional<float> run;
  float enlargement = 1;  ///< The Cast's. An export scales the strides by it, and the speeds are those after that.
  float fps = kTakeFps;
  std::uint64_t seed = 0;
};

/// The clips that a game's blend tree needs. Each starts at the origin, facing +Z.
struct GaitSet {
  std::vector<Take> takes;
  std::string sheet;  ///< JSON: each clip's speed, direction and footfalls.
  std::vector<std::string> notices;
};

/// The same request gives the same set. Throws InputError or Cancelled.
[[nodiscard]] GaitSet gait_set(const GaitRequest& request, Repertoire& repertoire, const Progress& progress = {});

/// Where the sheet goes that belongs to a file of clips.
[[nodiscard]] std::filesystem::path sheet_beside(std::filesystem::path clips);

}  // namespace understudy
