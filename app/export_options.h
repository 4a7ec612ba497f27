#pragma once

#include <span>

#include "core/export/export.h"

namespace understudy {

struct OptionSpec;

/// What the command line asks of exported clips.
struct ExportChoices {
  ExportOptions format;
  bool loop = false;
  bool cycle = false;
  bool end_as_begun = false;
  bool mirror = false;
  bool all = false;                ///< Every animation of each input is a clip.
  std::vector<std::string> names;  ///< Of the clips, in order.
};

/// In the order in which they are applied, so that a preset never undoes a more particular choice.
[[nodiscard]] std::span<const OptionSpec> export_options();

}  // namespace understudy
