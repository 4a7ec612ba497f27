#pragma once

#include "core/planner/features.h"

namespace understudy {

/// What an example's mask tells apart. The legs go with the root and the pelvis, and the trunk with the head.
enum BodyPart : int { kLegsPart, kTrunkPart, kLeftArmPart, kRightArmPart };
inline constexpr int kPartCount = 4;

/// Frames for a plan to follow. Where the mask is 0 the denoiser finds its own way, knowing what comes after.
struct Example {
  Matrix
      frames;   ///< [kWindowFrames, kFeatureCount], from encode_features; row kPrefixFrames - 1 is now. Empty for none.
  Matrix mask;  ///< [kWindowFrames, kPartCount], from 0 to 1. It should take kExampleRamp frames to rise or fall.

  [[nodiscard]] bool empty() const { return frames.size() == 0; }
};

inline constexpr float kExampleRamp = 8;

[[nodiscard]] BodyPart part_of_joint(int joint);

/// A mask's value for each feature.
[[nodiscard]] Matrix mask_by_column(const Matrix& mask);

}  // namespace understudy
