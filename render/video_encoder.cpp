#include "render/video_encoder.h"

#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>

#include "core/base/error.h"

namespace understudy {

VideoEncoder::VideoEncoder(const std::filesystem::path& path, int width, int height, float fps) : path_(path) {
  const std::string size = std::to_string(width) + "x" + std::to_string(height);
  const std::string rate = std::to_string(std::lround(fps * 1000)) + "/1000";
  const std::string output = "file:" + path.string();  // Or a name could be read as an option or a protocol.
  // clang-format off
  const std::vector<const char*> arguments = {
      "ffmpeg", "-loglevel", "error", "-xerror", "-y",
      "-f", "rawvideo", "-pixel_format", "rgb24", "-video_size", size.c_str(), "-framerate", rate.c_str(), "-i", "-",
      "-vf", "scale=out_color_matrix=bt709", "-colorspace", "bt709", "-pix_fmt", "yuv420p",
      "-c:v", "libx264", "-preset", "veryfast", "-crf", "18", "-movflags", "+faststart", "-f", "mp4", output.c_str(),
      nullptr};
  // clang-format on

  // Unlike a pipe, a socket can be written without risking SIGPIPE.
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    throw InputError("cannot start ffmpeg: " + std::generic_category().message(errno));
  }
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDERR_FILENO);
  const int error = posix_spawnp(&process_, "ffmpeg", &actions, nullptr, const_cast<char**>(arguments.data()), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  channel_ = ends[0];
  if (error != 0) {
    close(channel_);
    throw InputError("video needs the program ffmpeg, which did not start: " + std::generic_category().message(error));
  }
}

VideoEncoder::~VideoEncoder() {
  if (process_ == 0) return;
  kill(process_, SIGKILL);
  waitpid(process_, nullptr, 0);
  close(channel_);
  std::error_code ignored;
  std::filesystem::remove(path_, ignored);
}

void VideoEncoder::add(const Image& image) {
  for (std::size_t sent = 0; sent < image.bytes.size();) {
    const ssize_t count = send(channel_, &image.bytes[sent], image.bytes.size() - sent, MSG_NOSIGNAL);
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) throw InputError("ffmpeg stopped early: " + wait());
    sent += count;
  }
}

void VideoEncoder::finish() {
  const std::string complaint = wait();
  if (!complaint.empty()) throw InputError("ffmpeg failed: " + complaint);
}

std::string VideoEncoder::wait() {
  shutdown(channel_, SHUT_WR);
  std::string log;
  std::array<char, 512> chunk{};
  for (ssize_t count = 0; (count = read(channel_, chunk.data(), chunk.size())) > 0;) log.append(chunk.data(), count);
  int status = 0;
  waitpid(process_, &status, 0);
  close(channel_);
  process_ = 0;
  if (WIFEXITED(status) && WEXITSTATUS(status) == 0) return {};
  return log.empty() ? "it gave no reason" : log.substr(0, log.find('\n'));
}

}  // namespace understudy
