#pragma once

#include <string>
#include <vector>

#include "core/base/progress.h"
#include "core/export/export_model.h"

namespace understudy {

inline constexpr float kExportedAspect = 16.F / 9;  ///< Of cameras.

/// One node's placement in its parent's frame. A curve has a value for each frame, or one if it holds still, or none
/// if no clip moves it.
struct Curves {
  std::vector<Vec3> positions;
  std::vector<Quat> rotations;  ///< Neighbours have the same sign.
  std::vector<Vec3> scales;     ///< 1, or nearly 0 while a prop does not exist.
};

struct BakedClip {
  std::string name;
  int frames = 0;
  std::vector<Curves> nodes{};
};

/// Takes sampled for export: in the file's unit, axes and frame rate.
struct Bake {
  Model model;             ///< The character, then props and cameras. Names are valid UTF-8.
  std::vector<Vec3> tips;  ///< For each node: to its end, if it has no children.
  float fps = 30;
  std::vector<BakedClip> clips;
  std::vector<std::string> lost;  ///< What the character has and the file will not.
};

/// Each take must have a frame, and gives a clip. Ignores the options that edit takes: `in_place`, `cycle` and `name`.
[[nodiscard]] Bake bake_takes(std::span<const Take> takes, const Cast& cast, Format format,
                              const ExportOptions& options, const Progress& progress = {});

/// How many frames a motion has at another rate.
[[nodiscard]] int frames_at(const Motion& motion, float fps);

/// When a motion is sampled for a file. A loop is stretched to whole frames, so that it stays closed.
struct ClipClock {
  ClipClock(const Motion& motion, float fps);

  int frames;
  double step;  ///< Seconds of the motion.
};

/// Where a track's prop is at a frame that need not be whole.
[[nodiscard]] Transform transform_between(const PropTrack& track, double frame);

}  // namespace understudy
