#pragma once

#include <memory>

#include "core/acting/gait_loop.h"

namespace understudy {

/// A learned gait taken apart into its steps, so that each can be given its own place and time. Steps are counted from
/// 0, and the even ones are the left foot's. A step runs from the other foot's landing to its own.
class GaitSteps {
 public:
  /// What a foot is doing.
  struct Foot {
    float progress = 0;  ///< Of the way from where it left the ground to where it lands.
    float lift = 0;      ///< Metres under its lowest point.
    float heel_up = 0;   ///< Of the most in this gait.
    float toes_up = 0;   ///< Likewise.
  };

  /// Nothing unless it goes forward, upright, with one foot after the other.
  [[nodiscard]] static std::optional<GaitSteps> of(std::shared_ptr<const GaitLoop> gait);

  [[nodiscard]] const GaitLoop& loop() const { return *gait_; }
  [[nodiscard]] float seconds() const;                                      ///< Of a mean step.
  [[nodiscard]] float length() const { return seconds() * gait_->pace(); }  ///< Likewise, metres.
  [[nodiscard]] float both_down() const { return both_down_; }  ///< The share of a step before its foot leaves.
  [[nodiscard]] float tallest() const { return tallest_; }      ///< The pelvis's greatest height, metres.

  /// The loop's frame at a share of a step.
  [[nodiscard]] float frame(int step, float share) const;
  /// A step's foot. It is passed by the other from -2 to -1, rolls off the ground until 0, swings until 1, and takes
  /// the weight until 2.
  [[nodiscard]] Foot foot(int step, float stage) const;

 private:
  struct Sample {
    float ahead = 0;  ///< Metres from a point that goes evenly with the body.
    float lift = 0;
    float pitch = 0;  ///< Radians, heel up.
  };

  [[nodiscard]] float counted(const std::vector<float>& frames, int step) const;
  [[nodiscard]] Sample sample_at(int step, float frame) const;

  std::shared_ptr<const GaitLoop> gait_;
  std::array<std::vector<Sample>, 2> feet_;
  std::vector<float> leaves_;  ///< For each step in the loop, a frame.
  std::vector<float> lands_;
  float both_down_ = 0;
  float tallest_ = 0;
  float most_heel_ = 0.2F;  ///< Radians.
  float most_toes_ = 0.1F;
};

}  // namespace understudy
