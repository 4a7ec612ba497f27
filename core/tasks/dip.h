#pragma once

#include "core/motion/motion.h"
#include "core/physics/anatomy.h"

namespace understudy {

/// A learned action that bends down or out to something and comes back, as a lift or a reach does. It can be taken to
/// any depth, so one action serves for the floor and for a table.
class Dip {
 public:
  static constexpr float kDeepest =
      1.3F;  ///< Up to 1, a depth is a share of its own. The rest is metres more in the knees.

  /// When it sets off, is down, starts back and is up. Seconds.
  struct Times {
    float start = 0;
    float down = 0;
    float back = 0;
    float end = 0;
  };

  /// `leading` is the joint whose way shows how far it has got.
  Dip(const Anatomy& anatomy, Motion motion, Joint leading);

  /// The action's own seconds on the way down, and on the way back.
  [[nodiscard]] float descent() const { return (own_.down - own_.start); }
  [[nodiscard]] float ascent() const { return (own_.end - own_.back); }

  /// Centred over its feet, and facing +Z.
  [[nodiscard]] Pose at(float seconds, const Times& times, float depth) const;
  [[nodiscard]] Pose bottom(float depth) const { return at(own_.down, own_, depth); }
  /// 0 when upright and 1 when down, at the action's own pace between.
  [[nodiscard]] float extent(float seconds, const Times& times) const;

  /// The least depth at which the point between these two joints is within `reach` metres of a point, as it sees it.
  /// If there is none, the depth at which it is nearest.
  [[nodiscard]] float depth_for(Joint one, Joint other, const Vec3& point, float reach) const;

 private:
  [[nodiscard]] float own_time(float seconds, const Times& times) const;

  const Anatomy* anatomy_;
  Motion motion_;
  std::vector<float> extents_;
  Times own_;
};

}  // namespace understudy
