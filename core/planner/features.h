#pragma once

#include <span>
#include <vector>

#include "core/motion/footlock.h"
#include "core/nn/matrix.h"

namespace understudy {

inline constexpr int kPlanFps = 24;
inline constexpr int kPrefixFrames = 6;  ///< The last of them is now.
inline constexpr int kPlanFrames = 48;   ///< After now.
inline constexpr int kWindowFrames = kPrefixFrames + kPlanFrames;

/// The columns of a frame: the root's motion since the frame before and its height, two axes of every joint but the
/// toes in the frame of the body's heading, and the foot contacts. Each is scaled by how much it moves the body, and
/// all but the contacts are zero for `standing_pose`.
enum FeatureColumn : int {
  kSideSpeed,
  kForwardSpeed,
  kTurnRate,
  kPelvisHeight,
  kFirstAxis,
  kFirstContact = kFirstAxis + 6 * (kJointCount - 2),
  kFeatureCount = kFirstContact + 4,
};

inline constexpr float kSpeedScale = 3;    ///< Feature units for a metre a second.
inline constexpr float kTurnScale = 1.5F;  ///< For a radian a second.
inline constexpr float kHeightScale = 10;  ///< For a metre.
inline constexpr float kContactScale = 1.5F;

/// A place on the floor and a heading: the frame in which a window's targets are given.
struct Stance {
  Vec2 position = Vec2::Zero();
  float heading = 0;

  [[nodiscard]] Transform transform() const { return {at_height(position, 0), yaw(heading)}; }
};

[[nodiscard]] inline Stance stance_of(const Pose& pose) { return {on_floor(pose.root), heading_of(pose)}; }

/// A window or a longer track without the rows before now.
[[nodiscard]] inline Matrix from_now(const Matrix& track) { return track.bottomRows(track.rows() - kPrefixFrames + 1); }

/// What is taken from every frame, so that standing is zero.
[[nodiscard]] const Row& standing_frame();

/// The first of a joint's six columns; -1 for the toes.
[[nodiscard]] int axis_column(int joint);

/// One row for each pose of a motion at kPlanFps. With no contacts, their columns are zero.
[[nodiscard]] Matrix encode_features(const Motion& motion, std::span<const FootContacts> contacts = {});

/// Gives every axis its proper length again, after frames were blended.
void normalise_axes(Matrix& features);

/// One frame's pose, placed at `stance`.
[[nodiscard]] Pose decode_pose(const float* frame, const Stance& stance);

/// The stance of every row, the first being `start`.
[[nodiscard]] std::vector<Stance> decode_stances(const Matrix& features, const Stance& start);

/// The motion whose first pose stands at `start`.
[[nodiscard]] Motion decode_features(const Matrix& features, const Stance& start);

[[nodiscard]] std::vector<FootContacts> decode_contacts(const Matrix& features);

}  // namespace understudy
