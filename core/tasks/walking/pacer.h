#pragma once

#include "core/tasks/walking/walker.h"

namespace understudy {

/// Chooses a walk's gait and pace from the step's words, its pace and its time.
class Pacer {
 public:
  /// Both must outlive this. Tells the user if the gait cannot keep the step's pace.
  Pacer(Context& context, const Walk& walk);

  [[nodiscard]] Walker& walker() { return walker_; }
  /// The gait is the manner's own.
  [[nodiscard]] bool in_character() const { return in_character_; }
  [[nodiscard]] const std::string& prompt() const;
  /// m/s; unset while there is time to wait.
  std::optional<float> pace(const RouteKeeper& keeper, Going going);

 private:
  std::shared_ptr<const GaitLoop> first_gait();
  [[nodiscard]] float top_pace() const;
  [[nodiscard]] float own_pace() const;

  Context& context_;
  const Walk& walk_;
  bool plain_ = true;  ///< No way of travelling was asked for.
  bool in_character_ = false;
  Walker walker_;
  std::optional<float> paced_;
  double thought_ = 0;  ///< When that was worked out.
};

}  // namespace understudy
