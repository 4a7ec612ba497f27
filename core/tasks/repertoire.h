#pragma once

#include <map>
#include <string>

#include "core/planner/planner.h"

namespace understudy {

/// How a prompt travels.
struct Gait {
  float pace = 0;     ///< m/s.
  float bearing = 0;  ///< The direction of travel from the way the body faces, radians: pi for walking backward.

  [[nodiscard]] bool travels() const { return pace > 0.22F; }
};

/// What the planner makes of each prompt, remembered. The director learns a prompt's pace or a kick's height by having
/// the planner rehearse it, so no table of words decides how anything moves.
class Repertoire {
 public:
  explicit Repertoire(const Planner& planner) : planner_(planner) {}

  [[nodiscard]] const Planner& planner() const { return planner_; }
  [[nodiscard]] const EncodedPrompt& encoded(const std::string& prompt);
  [[nodiscard]] Gait gait(const std::string& prompt);
  /// Whether the prompt itself takes the head down near the floor, so that being there is no fall.
  [[nodiscard]] bool goes_low(const std::string& prompt);
  /// How high a limb is when the prompt sends it farthest forward, metres.
  [[nodiscard]] float strike_height(const std::string& prompt, Joint limb);

 private:
  struct Entry {
    EncodedPrompt encoded;
    Motion rehearsal;  ///< Four seconds from standing at the origin; empty until needed.
  };

  Entry& entry(const std::string& prompt);
  const Motion& rehearsal(const std::string& prompt);

  const Planner& planner_;
  std::map<std::string, Entry> entries_;
};

}  // namespace understudy
