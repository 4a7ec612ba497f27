#pragma once

#include <cstddef>

namespace understudy {

inline constexpr std::size_t kLargestSceneFile = std::size_t{4} << 20U;  ///< Bytes.
inline constexpr int kDeepestSceneNesting = 16;
inline constexpr int kMostProps = 2000;
inline constexpr int kMostActors = 8;
inline constexpr int kMostSteps = 10000;        ///< Likewise pushes, keys and points of the path.
inline constexpr float kLongestSeconds = 3600;  ///< Of all timed steps together.
inline constexpr float kFarthestMetres = 1000;  ///< From the origin, along any axis.

}  // namespace understudy
