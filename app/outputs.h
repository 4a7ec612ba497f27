#pragma once

#include <vector>

#include "app/arguments.h"

namespace understudy {

/// Everything that a command will write.
class Outputs {
 public:
  /// Throws InputError, before any work is done, if an output cannot be written or the character cannot be read.
  explicit Outputs(const Arguments& arguments);

  /// Throws InputError if the scene lacks the camera or the actor that is asked for, or a character cannot be used.
  void check(const Scene& scene) const;

  /// Trims and loops the take and any further clips as asked, then writes them. If one output fails, none is touched.
  /// Returns notices of its own, which it has logged and put in the report.
  std::vector<std::string> write(Take take, const std::vector<float>& key_misses,
                                 const std::vector<std::string>& notices) const;

  /// Writes takes as they are to one draft, in its format. Returns notices of what that cannot carry.
  [[nodiscard]] std::vector<std::string> draft(std::span<const Take> takes, const PendingFile& file,
                                               const ExportOptions& options) const;

  [[nodiscard]] const Cast& cast() const { return cast_; }

 private:
  const Arguments& arguments_;
  Cast cast_;
};

}  // namespace understudy
