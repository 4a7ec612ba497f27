#pragma once

#include <span>

#include "core/export/export.h"

namespace understudy {

struct OptionSpec;

/// What the command line asks of exported clips.
struct ExportChoices {
  ExportOptions format;
  bool loop = false;
};

/// In the order in which they are applied, so that a preset never undoes a more particular choice.
[[nodiscard]] std::span<const OptionSpec> export_options();

}  // namespace understudy
