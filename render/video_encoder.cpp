#include "render/video_encoder.h"

#include <algorithm>
#include <utility>

#include "core/base/error.h"

namespace understudy {

namespace {

std::unique_ptr<ChildProcess> start_ffmpeg(std::vector<const char*> arguments) {
  arguments.insert(arguments.begin(), "ffmpeg");
  try {
    return std::make_unique<ChildProcess>(std::move(arguments));
  } catch (const std::system_error& error) {
    throw InputError("video needs the program ffmpeg, which did not start: " + error.code().message());
  }
}

/// The options of the best encoder that this ffmpeg has. Some distributions leave out x264; MPEG-4 is built in.
std::vector<const char*> encoder_options() {
  const std::string listed = start_ffmpeg({"-hide_banner", "-encoders"})->finish().printed;
  const auto has = [&listed](const char* name) { return listed.find(name) != std::string::npos; };
  if (has(" libx264 ")) return {"-c:v", "libx264", "-preset", "veryfast", "-crf", "18"};
  if (has(" libopenh264 ")) return {"-c:v", "libopenh264", "-b:v", "12M"};
  return {"-c:v", "mpeg4", "-q:v", "2"};
}

}  // namespace

VideoEncoder::VideoEncoder(const std::filesystem::path& path, int width, int height, float fps) : path_(path) {
  const std::string size = std::to_string(width) + "x" + std::to_string(height);
  const std::string rate = std::to_string(std::lround(fps * 1000)) + "/1000";
  const std::string output = "file:" + path.string();  // Or a name could be read as an option or a protocol.
  // clang-format off
  std::vector<const char*> arguments = {
      "-loglevel", "error", "-xerror", "-y",
      "-f", "rawvideo", "-pixel_format", "rgb24", "-video_size", size.c_str(), "-framerate", rate.c_str(), "-i", "-",
      "-vf", "scale=out_color_matrix=bt709", "-pix_fmt", "yuv420p",
      "-colorspace", "bt709", "-color_primaries", "bt709", "-color_trc", "bt709", "-color_range", "tv"};
  // clang-format on
  std::ranges::copy(encoder_options(), std::back_inserter(arguments));
  arguments.insert(arguments.end(), {"-movflags", "+faststart", "-f", "mp4", output.c_str()});
  process_ = start_ffmpeg(std::move(arguments));
}

VideoEncoder::~VideoEncoder() {
  if (!process_) return;
  process_.reset();
  std::error_code ignored;
  std::filesystem::remove(path_, ignored);
}

void VideoEncoder::add(const Image& image) {
  if (!process_->feed(image.bytes)) throw InputError("ffmpeg stopped early: " + wait());
}

void VideoEncoder::finish() {
  const std::string complaint = wait();
  if (!complaint.empty()) throw InputError("ffmpeg failed: " + complaint);
}

std::string VideoEncoder::wait() {
  const auto [log, succeeded] = std::exchange(process_, nullptr)->finish();
  if (succeeded) return {};
  return log.empty() ? "it gave no reason" : log.substr(0, log.find('\n'));
}

}  // namespace understudy
