#pragma once

#include "core/tasks/planted.h"

namespace understudy {

/// A learned punch or kick, measured so that it can be aimed from any last steps.
class Blow {
 public:
  enum class Sort {
    Thrust,        ///< It lands where the limb is farthest out.
    Sweep,         ///< A kick that lands as the foot passes the other, taken up in mid stride.
    StepAndSweep,  ///< The same, taken up a step sooner, so that it can be done from standing.
  };

  /// It is mirrored if its own limb is the other side's. Nothing if the motion is no blow with such a limb.
  [[nodiscard]] static std::optional<Blow> of(const Anatomy& anatomy, Motion motion, Joint limb, Sort sort);

  [[nodiscard]] Joint limb() const { return limb_; }
  /// Where the limb lands it, for one who strikes toward +Z from the origin: with the first foot that it stands on
  /// there for a kick, and the feet about it for a punch.
  [[nodiscard]] const Vec3& reach() const { return reach_; }
  /// Where the feet must be for the limb to land over a floor point.
  [[nodiscard]] Footholds footholds(const Vec2& point, float heading) const;
  /// Where a walk should make for, likewise.
  [[nodiscard]] Spot spot(const Vec2& point, float heading) const;
  /// Seconds from when the feet are down until it lands, at a tempo of 1.
  [[nodiscard]] float lead() const;

  struct Aimed {
    Motion motion;
    int impact = 0;  ///< The frame.
  };
  /// Led into from the last steps, and bent so that the limb lands at `place`.
  [[nodiscard]] Aimed aimed(const Motion& steps, const Vec3& place, float heading, float level, float tempo) const;

 private:
  Blow() = default;

  [[nodiscard]] bool kicks() const { return limb_ == kLeftAnkle || limb_ == kRightAnkle; }
  [[nodiscard]] Aimed punched(const Motion& steps, float heading, float level, float tempo) const;
  [[nodiscard]] Aimed kicked(const Motion& steps, float heading, float level, float tempo) const;

  Motion motion_;
  Joint limb_ = kRightWrist;
  Joint anchor_ = kLeftAnkle;  ///< The foot that a kick is taken up on.
  Vec3 reach_ = Vec3::Zero();
  int planted_ = 0;  ///< The frames at which that foot is down,
  int start_ = 0;    ///< the other sets off,
  int impact_ = 0;   ///< the blow lands,
  int end_ = 0;      ///< and the body has recovered.
};

}  // namespace understudy
