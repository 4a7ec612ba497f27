#pragma once

#include <string>
#include <vector>

#include "core/base/progress.h"
#include "core/export/curves.h"
#include "core/export/export_model.h"

namespace understudy {

inline constexpr float kExportedAspect = 16.F / 9;  ///< Of cameras.

struct BakedClip {
  std::string name;
  int frames = 0;
  std::vector<Curves> nodes{};
};

/// Takes sampled for export: in the file's unit, axes and frame rate.
struct Bake {
  Model model{};                ///< The characters, then props and cameras. Names are valid UTF-8.
  std::vector<Vec3> tips{};     ///< For each node of a character: to its end, if it has no children.
  std::vector<int> actor_of{};  ///< For each node: which character it is of, or -1.
  float fps = 30;
  std::vector<BakedClip> clips{};
  std::vector<std::string> notices{};
};

/// Each take must have a frame, and gives a clip. Ignores the options that edit takes, such as `cycle` and `actor`.
/// `cast` stands for each actor who has no character of its own.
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
