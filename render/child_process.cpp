#include "render/child_process.h"

#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <system_error>
#include <utility>

namespace understudy {

ChildProcess::ChildProcess(std::vector<const char*> arguments) {
  arguments.push_back(nullptr);
  // Unlike a pipe, a socket can be written without risking SIGPIPE.
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
    throw std::system_error(errno, std::generic_category());
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    posix_spawn_file_actions_adddup2(&actions, ends[1], stream);
  const int error =
      posix_spawnp(&process_, arguments[0], &actions, nullptr, const_cast<char**>(arguments.data()), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  channel_ = ends[0];
  if (error == 0) {
    leftover_.emplace(process_);
    return;
  }
  close(channel_);
  throw std::system_error(error, std::generic_category());
}

ChildProcess::~ChildProcess() {
  leftover_.reset();
  if (process_ != 0) {
    kill(process_, SIGKILL);
    waitpid(process_, nullptr, 0);
  }
  close(channel_);
}

bool ChildProcess::feed(std::span<const std::uint8_t> bytes) const {
  while (!bytes.empty()) {
    const ssize_t count = send(channel_, bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) bytes = bytes.subspan(count);
  }
  return true;
}

ChildProcess::Ending ChildProcess::finish() {
  shutdown(channel_, SHUT_WR);
  Ending ending;
  std::array<char, 512> chunk{};
  for (ssize_t count = 0; (count = read(channel_, chunk.data(), chunk.size())) > 0;)
    ending.printed.append(chunk.data(), count);
  leftover_.reset();
  int status = 0;
  waitpid(std::exchange(process_, 0), &status, 0);
  ending.succeeded = WIFEXITED(status) && WEXITSTATUS(status) == 0;
  return ending;
}

}  // namespace understudy
