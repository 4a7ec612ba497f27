#include "core/io/files.h"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <fstream>

#include "core/base/error.h"
#include "core/base/system.h"
#include "core/base/words.h"

namespace understudy {
namespace {

namespace fs = std::filesystem;

std::string last_system_error() { return lowercase(std::generic_category().message(errno)); }

[[noreturn]] void cannot(std::string_view verb, const fs::path& path, std::string_view cause) {
  throw InputError(fmt::format("{}: cannot be {}: {}", shown(path), verb, cause));
}

void write_as(const fs::path& named, const fs::path& path, std::string_view bytes) {
  std::ofstream file(path, std::ios::binary);
  if (file) file.write(bytes.data(), static_cast<std::streamsize>(bytes.size()));
  if (file) file.close();
  if (!file) cannot("written", named, last_system_error());
}

constexpr std::string_view kDraftPrefix = ".understudy-";

/// A process number says nothing of a writer on another machine or in a container, but its lock does.
void remove_abandoned_drafts(const fs::path& folder) {
  std::error_code error;
  for (fs::directory_iterator at(folder, error), end; !error && at != end; at.increment(error)) {
    const std::string name = at->path().filename().string();
    if (!name.starts_with(kDraftPrefix)) continue;
    int writer = 0;
    const char* rest = std::from_chars(&name[kDraftPrefix.size()], name.data() + name.size(), writer).ptr;
    std::error_code ignored;
    if (writer <= 0 || *rest != '-' || !process_has_ended(writer) || !at->is_regular_file(ignored)) continue;
    if (FileLock(at->path(), FileLock::IfTaken::GiveUp).is_held()) fs::remove(at->path(), ignored);
  }
}

}  // namespace

FileKind file_kind(const fs::path& path) {
  const std::string ending = ending_of(path);
  if (ending == ".json") return FileKind::Scene;
  if (ending == ".take") return FileKind::Project;
  return is_one_of(ending, ".bvh .fbx .glb .gltf .vrm .vrma .dae .npz .npy") ? FileKind::Motion : FileKind::Unknown;
}

std::string ending_of(const fs::path& path) { return lowercase(path.extension().string()); }

std::string shown(const fs::path& path) {
  std::string text = path.empty() ? "\"\"" : path.string();
  std::ranges::replace_if(
      text, [](unsigned char c) { return c < ' '; }, ' ');
  return text;
}

void check_readable(const fs::path& path, std::size_t limit) {
  if (!may_read(path)) cannot("read", path, last_system_error());
  std::error_code error;
  if (fs::is_directory(path, error)) cannot("read", path, "it is a folder");
  if (!fs::is_regular_file(path, error)) cannot("read", path, "it is not an ordinary file");
  const std::uintmax_t size = fs::file_size(path, error);
  if (size == 0) cannot("read", path, "it is empty");
  if (size > limit) cannot("read", path, fmt::format("it is larger than the limit of {} MB", limit >> 20U));
}

std::string read_bytes(const fs::path& path, std::size_t limit) {
  check_readable(path, limit);
  std::ifstream file(path, std::ios::binary | std::ios::ate);
  std::string bytes(std::min<std::size_t>(std::max<std::streamoff>(file.tellg(), 0), limit), '\0');
  file.seekg(0);
  if (!file.read(bytes.data(), static_cast<std::streamsize>(bytes.size()))) cannot("read", path, last_system_error());
  return bytes;
}

void check_writable(const fs::path& path) {
  const PendingFile trial(path);
  remove_abandoned_drafts(trial.path().parent_path());
}

PendingFile::PendingFile(const fs::path& destination) : asked_(destination), destination_(destination) {
  std::error_code error;
  if (!destination.has_filename()) cannot("written", asked_, "it names no file");
  const fs::file_status status = fs::status(destination, error);
  if (fs::exists(status)) {
    if (fs::is_directory(status)) cannot("written", asked_, "it is a folder");
    if (!fs::is_regular_file(status)) cannot("written", asked_, "it is not an ordinary file");
    if (!may_write(destination)) cannot("written", asked_, last_system_error());
    if (fs::path real = fs::canonical(destination, error); !error) destination_ = std::move(real);
  } else if (error && error != std::errc::no_such_file_or_directory) {
    cannot("written", asked_, lowercase(error.message()));
  }
  const fs::path folder = fs::absolute(destination_, error).parent_path();
  for (int attempt = 0;; ++attempt) {
    draft_ = folder / fmt::format("{}{}-{}{}", kDraftPrefix, process_number(), attempt, ending_of(destination));
    if (create_new_file(draft_)) break;
    if (errno != EEXIST) cannot("written", asked_, errno == ENOENT ? "its folder does not exist" : last_system_error());
  }
  leftover_.emplace(draft_);
  in_use_.emplace(draft_, FileLock::IfTaken::GiveUp);
  if (fs::exists(status)) fs::permissions(draft_, status.permissions() | fs::perms::owner_write, error);
}

PendingFile::~PendingFile() {
  std::error_code ignored;
  if (!draft_.empty()) fs::remove(draft_, ignored);
}

void PendingFile::write(std::string_view bytes) const { write_as(asked_, draft_, bytes); }

void PendingFile::commit() {
  // An export can be made again, so only a document waits for the disk.
  const bool document = file_kind(asked_) == FileKind::Project || ending_of(asked_) == ".action";
  if (document && !flush_to_disk(draft_)) cannot("written", asked_, last_system_error());
  if (!replace_file(draft_, destination_)) cannot("written", asked_, last_system_error());
  if (document) flush_to_disk(draft_.parent_path());
  draft_.clear();
  leftover_.reset();
}

void write_in_place(const fs::path& path, std::string_view bytes) { write_as(path, path, bytes); }

void write_atomically(const fs::path& path, std::string_view bytes) {
  PendingFile file(path);
  file.write(bytes);
  file.commit();
}

}  // namespace understudy
