#pragma once

#include <sys/types.h>

#include <filesystem>
#include <string>

#include "render/studio.h"

namespace understudy {

/// An ffmpeg process that turns images into an MP4. No shell sees the path. Failures throw InputError.
class VideoEncoder {
 public:
  VideoEncoder(const std::filesystem::path& path, int width, int height, float fps);
  VideoEncoder(const VideoEncoder&) = delete;
  VideoEncoder& operator=(const VideoEncoder&) = delete;
  /// Stops an unfinished encoder and removes what it wrote.
  ~VideoEncoder();

  void add(const Image& image);
  void finish();

 private:
  /// Ends the input, waits for ffmpeg, and gives the first line that it complained with if it failed.
  std::string wait();

  std::filesystem::path path_;
  pid_t process_ = 0;
  int channel_ = -1;  ///< A socket to its standard input and from its standard error.
};

}  // namespace understudy
