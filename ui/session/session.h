#pragma once

#include "ui/session/characters.h"
#include "ui/session/recorder.h"
#include "ui/session/viewfinder.h"

namespace understudy {

/// All that a window works on. It knows nothing of Qt: widgets call its parts, and watch the notifier for changes.
/// Each part uses only those above it. What would put one out of step with the rest is private to the parts below.
struct Session {
  /// Opens an empty room, and waits for the first order.
  Session(std::shared_ptr<const Models> networks, const Parameters& parameters);

  /// Replaces the project. `path` is where it is saved, or empty. A take with a script and no frames starts to
  /// record.
  void open(Project opened, std::filesystem::path path);
  /// Plays the range over and over, or else the take to its end. At the end of a take whose actor has more to do, or
  /// in one with no frames, records on.
  void play();
  /// Lets wall time pass.
  void tick(double seconds);

  const std::shared_ptr<const Models> models;
  Notifier notifier;
  OpenProject project{notifier};
  Characters characters{project, notifier};
  LiveStage stage{models, project, notifier};
  Transport transport{project, stage, notifier};
  Viewfinder viewfinder{project, transport, notifier};
  Selection selection{project, stage, transport, notifier};
  Editor editor{project, stage, transport, selection, notifier};
  Recorder recorder{project, stage, transport, editor, notifier};
};

}  // namespace understudy
