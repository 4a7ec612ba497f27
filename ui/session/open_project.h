#pragma once

#include <algorithm>

#include "core/take/project.h"
#include "ui/session/notifier.h"

namespace understudy {

/// The project that is being worked on, and whether it is saved.
///
/// The actor who is directed has changed places with the first in the current take, so that whatever works on a take's
/// own members works on that actor. Actors' numbers throughout a session are still those of the cast's own order.
class OpenProject {
 public:
  explicit OpenProject(const Notifier& notifier) : notifier_(notifier) {}

  [[nodiscard]] const Project& contents() const { return project_; }
  /// With every cast in its own order.
  [[nodiscard]] Project as_saved() const;
  [[nodiscard]] const Take& take() const { return project_.takes[project_.current]; }
  [[nodiscard]] int last_frame() const { return std::max(take().frames() - 1, 0); }

  /// The one who is directed.
  [[nodiscard]] int actor() const { return actor_; }
  [[nodiscard]] int cast_size() const { return 1 + static_cast<int>(take().scene.others.size()); }
  /// An actor's number in take(), and the other way round.
  [[nodiscard]] int slot_of(int actor) const { return actor == actor_ ? 0 : actor == 0 ? actor_ : actor; }

  /// Empty if it has never been saved.
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  /// Frames in which the actor has nothing to do are not counted as work.
  [[nodiscard]] bool modified() const { return modified_; }
  [[nodiscard]] int revision() const { return revision_; }
  void mark_saved(std::filesystem::path path);
  void mark_modified();

 private:
  // Widgets change a project only through these, which keep the history and the simulation in step with it.
  friend class Characters;
  friend class Editor;
  friend class LiveStage;
  friend class Recorder;
  friend class Selection;
  friend struct Session;

  void replace(Project project, std::filesystem::path path);
  Project& own_contents() { return project_; }
  Take& own_take() { return project_.takes[project_.current]; }
  void count_revision() { ++revision_; }
  void bring_first(int actor);
  /// Runs `change` with every cast in its own order, and then directs the actor of the same name, if there is one.
  void with_casts_in_order(const std::function<void(Project&)>& change);

  const Notifier& notifier_;
  Project project_;
  std::filesystem::path path_;
  int actor_ = 0;
  int revision_ = 0;
  bool modified_ = false;
};

/// A project of one take that is yet to be recorded.
[[nodiscard]] Project project_of(Scene scene, const Parameters& parameters);

/// A take that was made from an open project's while `directed` was, with its cast back in its own order.
[[nodiscard]] Take in_cast_order(Take take, int directed);

/// The descriptions of the props that exist at a frame, without thrown balls.
[[nodiscard]] std::vector<Prop> room_at(const Take& take, int frame);

}  // namespace understudy
