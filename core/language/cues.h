#pragma once

#include <map>
#include <set>

#include "core/language/reader.h"

namespace understudy::grammar {

/// Each actor's beats, and who waits for whom. A beat waits only for earlier ones, so none can wait for ever.
class Cues {
 public:
  /// Actors are indices into `props`, which must outlive this.
  explicit Cues(std::span<const PlacedProp> props = {}) : props_(props) {}

  [[nodiscard]] std::vector<Beat>& beats(int actor) { return beats_[actor]; }
  [[nodiscard]] std::size_t count() const;

  /// What is read from now on begins when all that was read since the last such call has ended.
  void next_turn();
  /// The next turn also waits for what this actor does last.
  void await(int actor) { busy_.insert(actor); }
  /// The next turn does not.
  void excuse(int actor) { busy_.erase(actor); }
  /// Whether an actor's new beats from `first` on can only follow what the others do in this turn: they have to do with
  /// the same thing, with a door, or with one another.
  [[nodiscard]] bool depends(int actor, std::size_t first) const;
  /// Gives an actor's new beats, from `first` on, the cues that they wait for.
  void enter(int actor, std::size_t first);

  /// All the beats in the order of their clauses, with no cue that none waits for. Those of `self` name no actor.
  [[nodiscard]] std::vector<Beat> merged(int self);

 private:
  [[nodiscard]] int named(const std::string& name) const;
  /// Of an actor's last beat; empty if it has none.
  std::string cue_of(int actor);

  std::span<const PlacedProp> props_;
  std::map<int, std::vector<Beat>> beats_;
  std::map<int, std::string> gate_;     ///< The cues that open this turn, by who gives them.
  std::set<int> busy_;                  ///< Who has beats in this turn.
  std::map<int, std::string> engaged_;  ///< The cue of a step for two that an actor was the partner in.
  int entered_ = 0;
};

}  // namespace understudy::grammar
