#pragma once

#include <optional>

#include "core/planner/features.h"

namespace understudy {

/// An action as rows of features: a lead that is played once, and then a cycle for ever, if there is one.
struct Line {
  Matrix lead;
  Matrix cycle;

  [[nodiscard]] bool ends() const { return cycle.rows() == 0; }
  [[nodiscard]] float lead_frames() const { return static_cast<float>(lead.rows()); }
  /// Before its start it is its first frame, or its cycle if it has no lead. After its end it is its last, at rest.
  [[nodiscard]] Row at(double frame) const;
};

[[nodiscard]] Matrix features_of(const Motion& motion);

/// How unlike two frames are in pose, in feature units. About 1 is a slight difference, and 10 is standing to lying.
[[nodiscard]] float pose_gap(const Row& a, const Row& b);

/// Metres a second, to the left and ahead.
[[nodiscard]] inline Vec2 velocity_of(const Row& frame) {
  return Vec2(frame[kSideSpeed], frame[kForwardSpeed]) / kSpeedScale;
}

/// Goes round the stretch that best closes on itself. It goes straight if it nearly does, and stays if it hardly moves.
[[nodiscard]] Line cycled(const Matrix& features);

/// Stays in the last pose.
[[nodiscard]] Line held(const Matrix& features);

/// Goes on for ever: round a swing in its middle, as a wave has, or else by starting again.
[[nodiscard]] Line sustained(const Matrix& features);

/// That many of the shortest cycles that a loop has, from the pose nearest to standing and back.
[[nodiscard]] Line counted(const Matrix& features, int times);

/// Makes the line turn by `angle` radians in all: by scaling its own turn, or else while its feet are off the floor.
void set_turn(Matrix& features, float angle);

[[nodiscard]] Motion motion_of(const Line& line, int frames);

}  // namespace understudy
