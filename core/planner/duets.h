#pragma once

#include <array>

#include "core/motion/skeleton.h"
#include "core/planner/course.h"

namespace understudy {

/// An action for two that has been learned: two parts on one clock. The first is the leader's.
struct KnownDuet {
  std::string name;  ///< Several may be performances of one.
  std::array<std::string, 2> titles;
  std::array<Joint, 2> hands{};  ///< The wrists that touch.
  int frames = 0;                ///< After the first.
  int touch = 0;                 ///< The frames at which the hands meet,
  int release = 0;               ///< and part.
  float apart = 0;               ///< Metres between the pelvises as they meet.
};

/// What duets.weights holds. train/duets.py writes it.
class Duets {
 public:
  explicit Duets(const Weights& weights);

  [[nodiscard]] const std::vector<KnownDuet>& known() const { return known_; }
  [[nodiscard]] Row title_embedding(int duet, int part) const { return titles_.row(2 * duet + part); }
  [[nodiscard]] const ActionCourse& course() const { return course_; }

 private:
  ActionCourse course_;
  std::vector<KnownDuet> known_;
  Matrix titles_;
};

}  // namespace understudy
