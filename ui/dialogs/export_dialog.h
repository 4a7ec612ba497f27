#pragma once

#include <QWidget>

#include "core/export/export.h"

namespace understudy {

struct ExportRequest {
  std::filesystem::path path;
  ExportOptions options;
  bool range_only = false;
  bool all_takes = false;  ///< Each as a named clip.
  bool follow_cuts = false;
};

/// What there is to export.
struct ExportSubject {
  QString take_name;
  bool has_range = false;
  int take_count = 1;
  bool has_cuts = false;
  QStringList cast{};
  int directed = 0;
  bool has_items = false;
};

/// Asks where and how to export, starting from the last choices. Gives nothing if the user cancels.
[[nodiscard]] std::optional<ExportRequest> ask_export(QWidget* parent, const ExportSubject& subject);

}  // namespace understudy
