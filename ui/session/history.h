#pragma once

#include <deque>
#include <functional>

#include "core/take/project.h"

namespace understudy {

/// A change to a project that undoes itself when it is applied again.
struct Edit {
  enum class Scope {
    Notes,   ///< Names, keys, cameras and the path: the simulation goes on.
    Motion,  ///< Frames, props or whole takes: the simulation ends.
  };
  std::string label;
  Scope scope = Scope::Notes;
  /// Exchanges a part of the project with a copy that it holds.
  std::function<void(Project&)> exchange;
  int take = -1;    ///< The take to show before exchanging, if any.
  int frames = 0;   ///< About how many it holds, to bound memory.
  int gesture = 0;  ///< Unless 0, neighbouring edits with the same number are undone as one.
  int actor = 0;    ///< Who was directed, and so is first in what it holds of that take.
};

/// An edit that has been made already. It holds the current take as it is now, and brings that back, as long as the
/// frames that it has now stay. It holds no frames until it is undone.
[[nodiscard]] Edit checkpoint_of(const Project& project, const std::string& label, int gesture);

/// Undo and redo. The oldest edits are forgotten once they hold too much.
class History {
 public:
  void add(Edit edit);
  /// Each gives the edit to apply again, or null. It stays valid until the history next changes.
  Edit* step_back();
  Edit* step_forward();
  /// Whether the latest edit belongs to this gesture.
  [[nodiscard]] bool continues(int gesture) const;

  /// Empty if there is nothing to undo, or to redo.
  [[nodiscard]] std::string undo_label() const { return done_ > 0 ? edits_[done_ - 1].label : ""; }
  [[nodiscard]] std::string redo_label() const { return done_ < edits_.size() ? edits_[done_].label : ""; }

 private:
  std::deque<Edit> edits_;
  std::size_t done_ = 0;
};

}  // namespace understudy
