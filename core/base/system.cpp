#include "core/base/system.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <sstream>

namespace understudy {

namespace fs = std::filesystem;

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
