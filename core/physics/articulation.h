#pragma once

#include <span>

#include "core/physics/drive.h"
#include "core/physics/response.h"

namespace understudy {

/// The body's equations of motion in joint space, so that joints cannot come apart and servos are as stiff as stated.
///
/// Servos are implicit: their gains join the mass matrix. The articulated-body recursion factors that matrix's inverse
/// as W^T W. An impulse is held as W times its generalised force, a `Response`. The velocity that one impulse causes
/// along another's direction is then the dot product of their responses, which makes a solver row very cheap.
class Articulation {
 public:
  explicit Articulation(Anatomy anatomy) : anatomy_(std::move(anatomy)), links_(anatomy_) {}

  [[nodiscard]] const Anatomy& anatomy() const { return anatomy_; }
  [[nodiscard]] const BodyState& state() const { return state_; }
  void set_state(const BodyState& state);

  /// Factors the mass matrix. Gives the response to gravity, inertial forces and the drive over the step.
  [[nodiscard]] Response begin_step(const Drive& drive, float seconds);
  /// To each of up to four responses, adds that to its lane's impulse on a link at a world point.
  void add_impulses(int joint, const Vec3& point, const WideVec& impulses, std::span<Response* const> responses) const;
  /// Adds the response to an angular impulse on a link, in world axes.
  void add_spin(int joint, const Vec3& impulse, Response& response) const;
  /// Adds the response to an angular impulse across a joint, in world axes.
  void add_twist(int joint, const Vec3& impulse, Response& response) const;
  /// Takes back from `total` whatever the servos would exert past their limits. Gives the largest change, N m s.
  float limit_torques(Response& total);
  /// Applies all the step's impulses and moves the body.
  void end_step(const Response& total);

  /// A link's own, and its centre of mass, in world space.
  [[nodiscard]] Mat3 axes(int joint) const;
  [[nodiscard]] Vec3 centre(int joint) const;
  [[nodiscard]] Vec3 velocity_at(int joint, const Vec3& point) const;
  /// The torque that each joint's servo exerted in the last step. N m, world axes.
  [[nodiscard]] const PerJoint<Vec3>& torques() const { return torques_; }

 private:
  struct Wrench {
    WideVec torque, force;
  };
  /// A tier's share of the factorisation, about its joints, in world axes.
  struct Factor {
    WideLower whiten;  ///< The inverse Cholesky factor of the joint's inertia.
    WideMat angular;   ///< With `linear`: the articulated inertia's columns for this joint, whitened.
    WideMat linear;

    /// Gives the joint's part of the response, and makes `wrench` what is left for the parent, which is `arm` away.
    [[nodiscard]] WideVec absorb(Wrench& wrench, const WideVec& twist, const WideVec& arm) const;
  };
  struct Servo {
    WideVec impulse;  ///< If the joint's velocity does not change.
    WideVec relief;   ///< What the torque limit takes back.
    Wide gain, limit;
  };
  /// The change of the pelvis's linear velocity and of each joint's angular velocity, in world axes.
  struct Change {
    Vec3 root;
    PerTier<WideVec> rates;
  };

  void set_servos(const Drive& drive);
  void factor();
  [[nodiscard]] PerTier<Wrench> free_impulses(const Drive& drive) const;
  /// Adds the response to a wrench on every link and a twist across every joint.
  void add_all(PerTier<Wrench> wrenches, const PerTier<WideVec>& twists, Response& response) const;
  /// Adds to each response that to its lane's wrench on one link, and twist across that link's joint.
  void add_along(int joint, Wrench wrench, WideVec twist, std::span<Response* const> responses) const;
  [[nodiscard]] Response::Root root_response(const Wrench& wrench, int lane) const;
  [[nodiscard]] Change change_from(const Response& total) const;

  Anatomy anatomy_;
  TieredAnatomy links_;
  BodyState state_;
  TieredState joints_{};
  float seconds_ = 0;
  PerTier<Factor> factors_{};
  Eigen::Matrix<float, 6, 6> root_whiten_;
  PerTier<Servo> servos_{};
  PerJoint<Vec3> torques_;
};

}  // namespace understudy
