#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

// All that the program asks of the operating system beyond the standard library, but for starting a process
// (render/child_process.h) and drawing with no window (render/offscreen_context.h). Functions that give false leave
// the cause in errno.

namespace understudy {

/// Empty if it cannot be told.
[[nodiscard]] std::filesystem::path program_path();
/// Where a user's programs keep their data; empty if the user has no home.
[[nodiscard]] std::filesystem::path user_data_folder();
[[nodiscard]] bool is_on_the_path(const std::string& program);
[[nodiscard]] bool errors_go_to_a_terminal();

[[nodiscard]] int process_number();
[[nodiscard]] bool process_has_ended(int number);
/// Has a write past a quota on file size fail, where it would end the program.
void survive_file_quota();

/// Has an interrupt, a hang-up or a request to end first clear away every Leftover.
void clear_leftovers_on_signals();

/// While it lives, marks a file to be removed or a child process to be ended if a signal ends the program.
class Leftover {
 public:
  explicit Leftover(const std::filesystem::path& file) : Leftover(file.string(), 0) {}
  explicit Leftover(int process) : Leftover({}, process) {}
  Leftover(const Leftover&) = delete;
  Leftover& operator=(const Leftover&) = delete;
  ~Leftover();

 private:
  friend void clear_leftovers_on_signals();
  Leftover(std::string file, int process);

  std::string file_;
  int process_;
};

/// Keeps other holders of such a lock from a file or a folder, until it is destroyed or its process ends.
class FileLock {
 public:
  enum class IfTaken { Wait, GiveUp };
  FileLock(const std::filesystem::path& path, IfTaken if_taken);
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;
  ~FileLock();

  /// False also where the file system has no locks.
  [[nodiscard]] bool is_held() const { return held_; }

 private:
  int file_;
  bool held_ = false;
};

[[nodiscard]] bool may_read(const std::filesystem::path& path);
[[nodiscard]] bool may_write(const std::filesystem::path& path);
/// Makes an empty file, and fails if there is one already.
[[nodiscard]] bool create_new_file(const std::filesystem::path& path);
/// In one step, so that `destination` is never missing or half written.
[[nodiscard]] bool replace_file(const std::filesystem::path& source, const std::filesystem::path& destination);
/// Of a file or a folder.
bool flush_to_disk(const std::filesystem::path& path);

/// A file's bytes, read from the disk only as they are touched.
struct MappedFile {
  std::shared_ptr<const void> owner;  ///< Null if the file cannot be read.
  std::string_view bytes;
};

[[nodiscard]] MappedFile map_file(const std::filesystem::path& path);

}  // namespace understudy
