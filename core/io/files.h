#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "core/base/system.h"

namespace understudy {

/// What opening a file gives, judged by its name's ending.
enum class FileKind { Scene, Project, Motion, Unknown };

[[nodiscard]] FileKind file_kind(const std::filesystem::path& path);

/// The ending of a file's name in lower case, with its dot.
[[nodiscard]] std::string ending_of(const std::filesystem::path& path);

/// A path as messages show it: on one line.
[[nodiscard]] std::string shown(const std::filesystem::path& path);

/// Throws InputError unless `path` is a regular file that can be read and has at most `limit` bytes.
void check_readable(const std::filesystem::path& path, std::size_t limit);

[[nodiscard]] std::string read_bytes(const std::filesystem::path& path, std::size_t limit);

/// Throws InputError unless a file can be put at `path`. Leaves nothing behind, and removes from that folder the drafts
/// of programs that were killed.
void check_writable(const std::filesystem::path& path);

/// A file that is written under another name beside its destination, and takes its place in one step. If it is
/// never committed, the destination stays as it was.
class PendingFile {
 public:
  /// Throws InputError if the destination cannot be written.
  explicit PendingFile(const std::filesystem::path& destination);
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;
  ~PendingFile();

  /// Where to write. It has the destination's ending.
  [[nodiscard]] const std::filesystem::path& path() const { return draft_; }
  [[nodiscard]] const std::filesystem::path& destination() const { return asked_; }
  void write(std::string_view bytes) const;
  /// Renames the draft, after flushing it to the disk if it is a take or a taught action.
  void commit();

 private:
  std::filesystem::path asked_;
  std::filesystem::path destination_;  ///< With links followed.
  std::filesystem::path draft_;
  std::optional<Leftover> leftover_;
  std::optional<FileLock> in_use_;
};

/// For a path that is a draft already. Throws InputError with the system's reason.
void write_in_place(const std::filesystem::path& path, std::string_view bytes);

/// Puts `bytes` at `path` in one step.
void write_atomically(const std::filesystem::path& path, std::string_view bytes);

}  // namespace understudy
