#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/take/take.h"

namespace understudy {

/// What a .take file holds.
struct Project {
  std::vector<Take> takes;
  int current = 0;              ///< The take that is shown, and that the command line reads.
  std::string character;        ///< Path of the user's rigged humanoid; empty for the default.
  PerJoint<std::string> bones;  ///< The character's bone for each joint, by name; all empty to match automatically.
  std::string origin{};         ///< In a copy kept for recovery, the path of the file that it stands for.
};

/// Atomic: whenever the program dies, `path` holds the old document or the new one. Throws InputError.
void save_project(const Project& project, const std::filesystem::path& path);

/// Throws InputError if the file is damaged or from a newer version. The result has at least one take, each at
/// kTakeFps; a take may have no frames.
[[nodiscard]] Project load_project(const std::filesystem::path& path);

[[nodiscard]] std::string encode_project(const Project& project);
/// `source` names the bytes in messages.
[[nodiscard]] Project decode_project(std::string_view bytes, const std::string& source);

}  // namespace understudy
