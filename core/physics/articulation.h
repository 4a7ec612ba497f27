#pragma once

#include "core/physics/body_state.h"
#include "core/physics/drive.h"

namespace understudy {

/// The body's equations of motion in joint space, so that joints cannot come apart and servos are as stiff as stated.
///
/// Servos are implicit: their gains join the mass matrix. The articulated-body recursion factors that matrix's inverse
/// as W^T W. An impulse is held as W times its generalised force, a `Response`. The velocity that one impulse causes
/// along another's direction is then the dot product of their responses, which makes a solver row very cheap.
class Articulation {
 public:
  using Response = Eigen::Matrix<float, 64, 1>;  ///< Six for the pelvis, three for each other link, one of padding.

  explicit Articulation(Anatomy anatomy) : anatomy_(std::move(anatomy)) {}

  [[nodiscard]] const Anatomy& anatomy() const { return anatomy_; }
  [[nodiscard]] const BodyState& state() const { return state_; }
  void set_state(const BodyState& state);

  /// Factors the mass matrix. Gives the response to gravity, inertial forces and the drive over the step.
  [[nodiscard]] Response begin_step(const Drive& drive, float seconds);
  /// Adds the response to an impulse on a link at a world point.
  void add_impulse(int joint, const Vec3& point, const Vec3& impulse, Response& response) const;
  /// Adds the response to an angular impulse on a link, in world axes.
  void add_spin(int joint, const Vec3& impulse, Response& response) const;
  /// Adds the response to an angular impulse across a joint, in world axes.
  void add_twist(int joint, const Vec3& impulse, Response& response) const;
  /// Takes back from `total` whatever the servos would exert past their limits. Gives the largest change, N m s.
  float limit_torques(Response& total);
  /// Applies all the step's impulses and moves the body.
  void end_step(const Response& total);

  [[nodiscard]] Vec3 velocity_at(int joint, const Vec3& point) const;
  /// The torque that each joint's servo exerted in the last step. N m, world axes.
  [[nodiscard]] const PerJoint<Vec3>& torques() const { return torques_; }

 private:
  /// One link's share of the factorisation, about its joint, in world axes.
  struct Factor {
    Mat3 whiten;   ///< The inverse Cholesky factor of the joint's inertia.
    Mat3 angular;  ///< With `linear`: the articulated inertia's columns for this joint, whitened.
    Mat3 linear;
    Vec3 arm;  ///< From the parent's joint.
  };
  struct Servo {
    Vec3 impulse;  ///< If the joint's velocity does not change.
    Vec3 relief;   ///< What the torque limit takes back.
    float gain = 0;
    float limit = 0;
  };
  struct Wrench {
    Vec3 torque = Vec3::Zero();
    Vec3 force = Vec3::Zero();
  };
  /// The change of the pelvis's linear velocity and of each joint's angular velocity, in world axes.
  struct Change {
    Vec3 root;
    PerJoint<Vec3> rates;
  };

  void set_servos(const Drive& drive);
  void factor();
  [[nodiscard]] PerJoint<Wrench> free_impulses(const Drive& drive) const;
  [[nodiscard]] Wrench absorb(int joint, const Wrench& wrench, const Vec3& twist, Response& response) const;
  void carry_to_root(int joint, Wrench wrench, Response& response) const;
  [[nodiscard]] Change change_from(const Response& total) const;
  [[nodiscard]] Vec3 servo_impulse(int joint, const Change& change) const;

  Anatomy anatomy_;
  BodyState state_;
  float seconds_ = 0;
  PerJoint<Mat3> axes_;
  PerJoint<Factor> factors_;
  Eigen::Matrix<float, 6, 6> root_whiten_;
  PerJoint<Servo> servos_;
  PerJoint<Vec3> torques_;
};

}  // namespace understudy
