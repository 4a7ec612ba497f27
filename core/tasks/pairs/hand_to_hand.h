#pragma once

#include "core/tasks/pairs/meeting.h"

namespace understudy {

/// One actor's part in a duet of the hands. It is laid over whatever the legs do, and bent so that its hand meets the
/// other's real one.
class HandPart {
 public:
  enum class Palm { Inward, Forward };

  /// The meeting must outlive this. With `waits`, the part stays at the touch until the meeting has had one.
  HandPart(Context& context, const Meeting& meeting, int side, Palm palm, bool waits);

  /// Of the duet; negative before it has begun.
  [[nodiscard]] float frame() const;
  /// Seconds for which it has been waiting at the touch.
  [[nodiscard]] float waited() const;
  [[nodiscard]] Joint wrist() const { return meeting_.duet.hands[side_]; }
  /// Where the hand really is. World space.
  [[nodiscard]] Vec3 palm() const;
  /// Whether the arm is far enough down for the next step to begin.
  [[nodiscard]] bool done() const;

  /// Adds it to this frame's intent.
  void perform();
  /// Makes up for some of what the hand is off a point, in the plans to come.
  void close_in(const Vec3& point);

  /// Where the hands meet, if not where the duet has them. World space.
  std::optional<Vec3> point;
  Vec3 offset = Vec3::Zero();  ///< Of this palm from there, as the actor sees it. Metres.

 private:
  Context& context_;
  const Meeting& meeting_;
  int side_;
  Palm palm_;
  bool waits_;
  std::shared_ptr<const Layer> reaching_;  ///< As far as the touch.
  std::shared_ptr<const Layer> whole_;
  /// Each one's palm at every frame, from under its pelvis.
  std::array<std::vector<Vec3>, 2> paths_;
  Vec3 correction_ = Vec3::Zero();
  double aimed_ = -1;
};

/// A hand's rotation for one who faces this way, with its fingers ahead or up.
[[nodiscard]] Quat hand_turned(Joint wrist, float heading, HandPart::Palm palm);

}  // namespace understudy
