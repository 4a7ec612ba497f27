#pragma once

#include <filesystem>

#include "core/director/stage.h"

namespace understudy {

struct WindowOptions {
  std::filesystem::path file;       ///< A scene, take or motion to open; may be empty.
  std::filesystem::path character;  ///< A rigged humanoid to draw; may be empty.
  Parameters parameters;
  std::filesystem::path library{};  ///< Of taught actions; empty for the user's own.
};

/// Reads the shipped weights and any library of taught actions, and meanwhile generates the default body.
[[nodiscard]] std::shared_ptr<const Models> load_models_and_body(const std::filesystem::path& library = {});

/// Opens the window and returns the exit status once it is closed. Throws InputError if there is no display, no
/// OpenGL 3.3, or a weights file or one of the given files cannot be read.
int run_window(int argc, char** argv, const WindowOptions& options);

}  // namespace understudy
