#pragma once

#include <filesystem>

#include "core/base/progress.h"
#include "core/export/export.h"
#include "core/figure/performer.h"
#include "core/take/take.h"

namespace understudy {

inline constexpr int kSmallestPicture = 16;  ///< Pixels along either side.
inline constexpr int kLargestPicture = 4096;

/// How pictures are taken.
struct Framing {
  /// Unset, the scene's cuts choose; with none, one follows the cast from three quarters. That one sees through walls,
  /// as does any that has no name.
  std::optional<SceneCamera> camera;
  std::optional<std::array<int, 2>> size;  ///< Width and height, pixels.
};

/// Throws InputError unless a video can have this width and height.
inline void check_video_size(const std::array<int, 2>& size) {
  if (size[0] % 2 != 0 || size[1] % 2 != 0) throw InputError("a video's width and height must be even numbers");
}

// These draw through EGL in a context of their own, so they need no display and run on any thread that has no other
// OpenGL context. They throw InputError if there is no OpenGL 3.3 or the file cannot be written.
// `performers` are in the order of the cast. Actors past their end have the default body.

/// Writes a PNG of evenly spaced frames, in rows, each marked with its time. A size is the whole PNG's.
void write_strip(const Take& take, std::span<const Performer> performers, const std::filesystem::path& path,
                 const Progress& progress = {});

/// Writes an MP4, whatever the path's ending, of 1280 x 720 unless a size is given. Throws InputError if ffmpeg is
/// missing or fails.
void write_video(const Take& take, std::span<const Performer> performers, const std::filesystem::path& path, float fps,
                 const Progress& progress = {});

/// The two above, with a camera and a size.
[[nodiscard]] PictureWriters framed_writers(const Framing& framing);

}  // namespace understudy
