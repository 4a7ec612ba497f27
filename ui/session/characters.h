#pragma once

#include <map>

#include "core/retarget/cast.h"
#include "ui/session/open_project.h"

namespace understudy {

/// The bodies that a project's actors are drawn with.
class Characters {
 public:
  Characters(OpenProject& project, const Notifier& notifier) : project_(project), notifier_(notifier) {}

  /// The project's character, which stands for each actor who has none of its own.
  [[nodiscard]] const Cast& cast() const { return cast_; }
  /// `file` and `bones` are how the project finds the character again.
  void set_cast(Cast cast, std::string file, PerJoint<std::string> bones);
  /// Reads a character for an actor to have. Throws InputError.
  void load(const std::string& file) const;
  /// Drops those that were read for another project.
  void forget();

  /// The file that an actor is drawn from; empty for the default body.
  [[nodiscard]] const std::string& file_of(int actor) const;
  /// If its character cannot be read, that leaves a notice, and the default body stands in.
  [[nodiscard]] const Performer& performer(int actor) const;
  [[nodiscard]] const Performer& performer() const { return performer(project_.actor()); }

 private:
  [[nodiscard]] const std::string& own_file_of(int actor) const;

  OpenProject& project_;
  const Notifier& notifier_;
  Cast cast_;
  mutable std::map<std::string, Performer> own_;  ///< The actors' own, by file, read when first drawn.
};

}  // namespace understudy
