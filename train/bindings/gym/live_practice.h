#pragma once

#include <deque>

#include "core/director/director.h"
#include "train/bindings/gym/library.h"
#include "train/bindings/gym/practice.h"

namespace understudy {

/// Runs the product's own loop, with the director, the planner and props, on random tasks. A plan costs as much as a
/// hundred frames, so each one also goes into a library, to be practised again from the moment at which it was made.
class LivePractice final : public Practice {
 public:
  LivePractice(const Planner& planner, std::span<const std::string> prompts, ExerciseLibrary& plans, std::uint64_t seed)
      : repertoire_(planner), prompts_(prompts), plans_(plans), random_(seed) {}

  [[nodiscard]] Observation observe() override;
  Outcome step(const Action& action) override;
  [[nodiscard]] float forgiveness() const override { return 1.3F; }
  void report() override;

 private:
  void begin();
  void keep_plan();

  Repertoire repertoire_;
  std::span<const std::string> prompts_;
  ExerciseLibrary& plans_;
  Random random_;
  Policy unused_;  ///< The actions come from outside.
  std::optional<Actor> actor_;
  std::optional<Director> director_;
  std::vector<Push> pushes_;
  int last_frame_ = 0;
  std::optional<Efforts> efforts_;  ///< Set once the coming frame is prepared.
  std::vector<PlacedProp> earlier_props_;
  std::deque<Exercise> open_;  ///< Plans whose squeezes are still being written.
  std::vector<Exercise> closed_;
};

}  // namespace understudy
