#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "app/export_options.h"
#include "app/shot_options.h"
#include "core/base/parameters.h"

namespace understudy {

struct ImportOptions;

enum class Command {
  Window,
  Perform,
  Refine,
  Redo,
  Track,
  Convert,
  Gaits,
  Inspect,
  Teach,
  Actions,
  Read,
  Parameters,
  Help,
  Version
};

/// A command line, understood.
struct Arguments {
  Command command = Command::Window;
  Command topic = Command::Window;                 ///< The command that --help was asked of.
  std::filesystem::path input;                     ///< May be empty.
  std::vector<std::filesystem::path> more_inputs;  ///< Further motions to convert into the same file.
  std::vector<std::filesystem::path> outputs;
  std::filesystem::path report;
  std::filesystem::path character;
  std::filesystem::path character_bones;
  std::filesystem::path motion_bones;
  std::filesystem::path library;   ///< Empty for the usual place.
  std::vector<std::string> names;  ///< To teach a motion as.
  std::string animation;
  std::optional<std::string> prompt;
  std::optional<float> seconds;
  std::optional<float> walk;  ///< Of a locomotion set, m/s.
  std::optional<float> run;
  bool physics = true;
  bool ground = false;
  Parameters parameters;
  std::vector<std::string> assignments;  ///< Each KEY=VALUE that was given, --seed included.
  ExportChoices clip;
  ShotChoices shot;
  std::optional<float> from;  ///< Seconds.
  std::optional<float> to;
  bool strict = false;
  bool quiet = false;
  bool verbose = false;
};

/// Takes the words after the program's name. Throws InputError on bad usage.
[[nodiscard]] Arguments parse_arguments(std::span<const std::string> words);

/// Of one command and its options, or for the window of them all.
[[nodiscard]] std::string help_text(Command topic);

/// How motion files are to be read. Throws InputError if a bone map cannot be.
[[nodiscard]] ImportOptions import_options(const Arguments& arguments);

}  // namespace understudy
