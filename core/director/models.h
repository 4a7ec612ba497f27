#pragma once

#include "core/acting/repertoire.h"
#include "core/tracker/policy.h"

namespace understudy {

/// The trained networks, and the user's taught actions. Any number of stages may share them.
struct Models {
  /// With no `library_folder`, no action is taught.
  explicit Models(const std::filesystem::path& folder, const std::filesystem::path& library_folder = {});

  [[nodiscard]] Repertoire repertoire() const { return Repertoire(planner, library.get(), &hard, &policy); }

  Policy policy;
  Planner planner;
  std::unique_ptr<Library> library;
  Trials hard;
};

/// The same as load_models in stage.h, with the actions that were taught to a library.
[[nodiscard]] std::shared_ptr<const Models> load_models(const std::filesystem::path& folder,
                                                        const std::filesystem::path& library);

}  // namespace understudy
