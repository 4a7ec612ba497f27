#include "core/base/system.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <sstream>

namespace understudy {

namespace fs = std::filesystem;

namespace {

// A signal's handler can reach nothing but globals, and may take no lock.
std::array<std::atomic<const Leftover*>, 256> leftovers;
std::atomic<bool> clearing_leftovers;

}  // namespace

fs::path program_path() {
  std::error_code ignored;
  return fs::read_symlink("/proc/self/exe", ignored);
}

fs::path user_data_folder() {
  if (const char* data = std::getenv("XDG_DATA_HOME"); data != nullptr && *data == '/') return data;
  const char* home = std::getenv("HOME");
  return home != nullptr && *home != '\0' ? fs::path(home) / ".local/share" : "";
}

bool is_on_the_path(const std::string& program) {
  const char* folders = std::getenv("PATH");
  std::istringstream list(folders == nullptr ? "/bin:/usr/bin" : folders);
  for (std::string folder; std::getline(list, folder, ':');) {
    if (::access((fs::path(folder) / program).c_str(), X_OK) == 0) return true;
  }
  return false;
}

bool errors_go_to_a_terminal() { return ::isatty(STDERR_FILENO) != 0; }

int process_number() { return ::getpid(); }

bool process_has_ended(int number) { return ::kill(number, 0) != 0 && errno == ESRCH; }

void survive_file_quota() { (void)std::signal(SIGXFSZ, SIG_IGN); }

void clear_leftovers_on_signals() {
  struct sigaction clearing {};
  sigfillset(&clearing.sa_mask);
  clearing.sa_handler = [](int number) {
    clearing_leftovers = true;
    // Children go first, or one could write its file again.
    for (const Leftover* leftover : leftovers) {
      if (leftover == nullptr || leftover->process_ == 0) continue;
      ::kill(leftover->process_, SIGKILL);
      ::waitpid(leftover->process_, nullptr, 0);
    }
    for (const Leftover* leftover : leftovers) {
      if (leftover != nullptr && leftover->process_ == 0) ::unlink(leftover->file_.c_str());
    }
    (void)std::signal(number, SIG_DFL);
    (void)std::raise(number);
  };
  for (const int number : {SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM, SIGXCPU}) {
    struct sigaction before {};
    // One that is ignored, as under nohup, stays so.
    if (::sigaction(number, nullptr, &before) == 0 && before.sa_handler == SIG_DFL)
      ::sigaction(number, &clearing, nullptr);
  }
}

Leftover::Leftover(std::string file, int process) : file_(std::move(file)), process_(process) {
  for (std::atomic<const Leftover*>& slot : leftovers) {
    if (const Leftover* vacant = nullptr; slot.compare_exchange_strong(vacant, this)) return;
  }
}

Leftover::~Leftover() {
  for (std::atomic<const Leftover*>& slot : leftovers) {
    if (slot == this) slot = nullptr;
  }
  while (clearing_leftovers) ::pause();  // Another thread's handler may be reading this.
}

FileLock::FileLock(const fs::path& path, IfTaken if_taken) : file_(::open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  do {
    held_ = ::flock(file_, LOCK_EX | (if_taken == IfTaken::Wait ? 0 : LOCK_NB)) == 0;
  } while (!held_ && errno == EINTR);
}

FileLock::~FileLock() {
  if (file_ >= 0) ::close(file_);
}

bool may_read(const fs::path& path) { return ::access(path.c_str(), R_OK) == 0; }

bool may_write(const fs::path& path) { return ::access(path.c_str(), W_OK) == 0; }

bool create_new_file(const fs::path& path) {
  const int file = ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (file >= 0) ::close(file);
  return file >= 0;
}

bool replace_file(const fs::path& source, const fs::path& destination) {
  return ::rename(source.c_str(), destination.c_str()) == 0;
}

bool flush_to_disk(const fs::path& path) {
  const int file = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return false;
  const bool flushed = ::fsync(file) == 0;
  ::close(file);
  return flushed;
}

MappedFile map_file(const fs::path& path) {
  std::error_code error;
  const std::uintmax_t size = fs::file_size(path, error);
  const int file = error ? -1 : ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return {};
  void* mapped = ::mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file, 0);
  ::close(file);
  if (mapped == MAP_FAILED) return {};
  return {std::shared_ptr<void>(mapped, [size](void* start) { ::munmap(start, size); }),
          {static_cast<const char*>(mapped), size}};
}

}  // namespace understudy
