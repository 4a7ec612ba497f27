#include "render/video_encoder.h"

#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <tuple>
#include <utility>

#include "core/base/error.h"

namespace understudy {

namespace {

/// Gives the process and a socket that is its standard input, output and error.
std::pair<pid_t, int> start_ffmpeg(std::vector<const char*> arguments) {
  arguments.insert(arguments.begin(), "ffmpeg");
  arguments.push_back(nullptr);
  // Unlike a pipe, a socket can be written without risking SIGPIPE.
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    throw InputError("cannot start ffmpeg: " + std::generic_category().message(errno));
  }
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    posix_spawn_file_actions_adddup2(&actions, ends[1], stream);
  pid_t process = 0;
  const int error = posix_spawnp(&process, "ffmpeg", &actions, nullptr, const_cast<char**>(arguments.data()), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  if (error != 0) {
    close(ends[0]);
    throw InputError("video needs the program ffmpeg, which did not start: " + std::generic_category().message(error));
  }
  return {process, ends[0]};
}

/// Ends a process's input and waits for it. Gives all that it printed, and whether it succeeded.
std::pair<std::string, bool> hear_out(pid_t process, int channel) {
  shutdown(channel, SHUT_WR);
  std::string log;
  std::array<char, 512> chunk{};
  for (ssize_t count = 0; (count = read(channel, chunk.data(), chunk.size())) > 0;) log.append(chunk.data(), count);
  int status = 0;
  waitpid(process, &status, 0);
  close(channel);
  return {log, WIFEXITED(status) && WEXITSTATUS(status) == 0};
}

/// The options of the best encoder that this ffmpeg has. Some distributions leave out x264; MPEG-4 is built in.
std::vector<const char*> encoder_options() {
  const auto [process, channel] = start_ffmpeg({"-hide_banner", "-encoders"});
  const std::string listed = hear_out(process, channel).first;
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
      "-vf", "scale=out_color_matrix=bt709", "-colorspace", "bt709", "-pix_fmt", "yuv420p"};
  // clang-format on
  std::ranges::copy(encoder_options(), std::back_inserter(arguments));
  arguments.insert(arguments.end(), {"-movflags", "+faststart", "-f", "mp4", output.c_str()});
  std::tie(process_, channel_) = start_ffmpeg(std::move(arguments));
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
  const auto [log, succeeded] = hear_out(std::exchange(process_, 0), channel_);
  if (succeeded) return {};
  return log.empty() ? "it gave no reason" : log.substr(0, log.find('\n'));
}

}  // namespace understudy
