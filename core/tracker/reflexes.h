#pragma once

#include "core/physics/drive.h"
#include "core/tracker/reference.h"

namespace understudy {

/// What the body does before any plan can: a part that is hit or held gives way, and the hands go out to meet a fall.
class Reflexes {
 public:
  /// To be told of every frame, with the forces from outside that act in it. A `carried` body is not falling.
  void sense(const BodyState& body, const Reference& reference, std::span<const JointForce> forces, bool carried);
  /// Changes the targets and the tone that tracking has given the drive.
  void act_on(const BodyState& body, Drive& drive) const;

 private:
  PerJoint<float> shock_{};        ///< 0 to 1: how far each joint has given way.
  float brace_ = 0;                ///< 0 to 1: how far the arms have left the plan for the floor.
  int brace_frames_ = 0;           ///< For which they will stay out.
  Vec2 fall_way_ = Vec2::UnitY();  ///< Across the floor.
};

}  // namespace understudy
