#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "render/child_process.h"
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
  std::unique_ptr<ChildProcess> process_;
};

}  // namespace understudy
