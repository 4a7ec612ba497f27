#pragma once

#include <filesystem>

#include "core/base/progress.h"
#include "core/figure/performer.h"
#include "core/take/take.h"

namespace understudy {

// These draw through EGL in a context of their own, so they need no display and run on any thread that has no other
// OpenGL context. They throw InputError if there is no OpenGL 3.3 or the file cannot be written.

/// Writes a PNG of evenly spaced frames, in rows, each marked with its time.
void write_strip(const Take& take, const Performer& performer, const std::filesystem::path& path,
                 const Progress& progress = {});

/// Writes a 1280 x 720 MP4, whatever the path's ending. Throws InputError if ffmpeg is missing or fails.
void write_video(const Take& take, const Performer& performer, const std::filesystem::path& path, float fps,
                 const Progress& progress = {});

}  // namespace understudy
