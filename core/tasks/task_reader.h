#pragma once

#include <memory>
#include <span>

#include "core/scene/scene.h"

namespace understudy {

/// Reads the clauses of a sentence in order, and makes tasks of those that name a prop.
class TaskReader {
 public:
  /// `from` is where the actor stands. The props must outlive this.
  TaskReader(std::span<const PlacedProp> props, const Vec2& from);
  TaskReader(const TaskReader&) = delete;
  TaskReader& operator=(const TaskReader&) = delete;
  ~TaskReader();

  /// Nothing if the clause is to be acted. Throws InputError, listing the choices, if a prop is unknown or ambiguous.
  [[nodiscard]] std::optional<std::vector<Step>> read(const std::string& clause);
  /// Throws InputError if the sentence leaves a task unfinished.
  void finish() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace understudy
