#pragma once

#include <cstdint>
#include <vector>

namespace understudy {

inline constexpr double kFbxTicksPerSecond = 46186158000;

/// One animated number, in the arrays that an FBX file has for it.
struct FbxCurve {
  std::vector<double> ticks;
  std::vector<double> values;
  std::vector<double> flags;     ///< For each run of keys: how they lead to the next.
  std::vector<double> tangents;  ///< Four for each run, as the bits of a float.
  std::vector<double> runs;      ///< How many keys each has.
};

/// Adds a key at each frame where its keys lie further apart, and leaves it to be read as straight lines. Returns false
/// if it needs none or is damaged. Takes the keys that it adds off `allowance`, and throws InputError if that runs out.
bool fill_frames(FbxCurve& curve, double fps, double& allowance);

}  // namespace understudy
