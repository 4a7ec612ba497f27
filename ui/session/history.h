#pragma once

#include <deque>
#include <functional>

#include "core/io/project.h"

namespace understudy {

/// A change to a project that undoes itself when it is applied again.
struct Edit {
  enum class Scope {
    Notes,   ///< Names, keys and the path: the simulation goes on.
    Room,    ///< The props of `take`: the simulation is told.
    Motion,  ///< Frames or whole takes: the simulation ends.
  };
  std::string label;
  Scope scope = Scope::Notes;
  /// Exchanges a part of the project with a copy that it holds.
  std::function<void(Project&)> exchange;
  int take = -1;    ///< The take to show before exchanging, if any.
  int frames = 0;   ///< About how many it holds, to bound memory.
  int gesture = 0;  ///< Unless 0, neighbouring edits with the same number are undone as one.
};

/// Undo and redo. The oldest edits are forgotten once they hold too much.
class History {
 public:
  void add(Edit edit);
  /// Each gives the edit to apply again, or null. It stays valid until the history next changes.
  Edit* step_back();
  Edit* step_forward();

  /// Empty if there is nothing to undo, or to redo.
  [[nodiscard]] std::string undo_label() const { return done_ > 0 ? edits_[done_ - 1].label : ""; }
  [[nodiscard]] std::string redo_label() const { return done_ < edits_.size() ? edits_[done_].label : ""; }

 private:
  std::deque<Edit> edits_;
  std::size_t done_ = 0;
};

}  // namespace understudy
