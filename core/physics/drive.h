#pragma once

#include "core/motion/skeleton.h"

namespace understudy {

/// A force from outside on the middle of the part that hangs from a joint.
struct JointForce {
  Joint joint = kSpine3;
  Vec3 force = Vec3::Zero();  ///< N, world space.
};

/// Everything that acts on the body during one step, besides gravity and contacts.
struct Drive {
  Drive() {
    targets.fill(Quat::Identity());
    rates.fill(Vec3::Zero());
    torques.fill(Vec3::Zero());
    forces.fill(Vec3::Zero());
    tone.fill(1);
  }

  PerJoint<Quat> targets;  ///< Where each joint's servo pulls, in the parent's frame.
  PerJoint<Vec3> rates;    ///< The angular velocity that its damper favours, in the parent's frame.
  PerJoint<Vec3> torques;  ///< Added to the servo's, within the same limit. N m, world axes.
  float stiffness = 1;     ///< Scales the anatomy's.
  float damping = 1;
  float strength = 1;                 ///< Scales the torque limits.
  PerJoint<float> tone;               ///< Scales each joint's strength besides.
  Vec3 assist_force = Vec3::Zero();   ///< On the pelvis. N, world space.
  Vec3 assist_torque = Vec3::Zero();  ///< N m.
  PerJoint<Vec3> forces;              ///< From outside, on each link. N, world space.
};

}  // namespace understudy
