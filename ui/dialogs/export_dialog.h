#pragma once

#include <QWidget>

#include "core/export/export.h"

namespace understudy {

struct ExportRequest {
  std::filesystem::path path;
  ExportOptions options;
  bool range_only = false;
  bool all_takes = false;  ///< Each as a named clip.
};

/// Asks where and how to export, starting from the last choices. Gives nothing if the user cancels.
[[nodiscard]] std::optional<ExportRequest> ask_export(QWidget* parent, const QString& take_name, bool has_range,
                                                      int take_count = 1);

}  // namespace understudy
