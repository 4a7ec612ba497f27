#include "core/tracker/observation.h"

#include <stdexcept>

namespace understudy {
namespace {

/// Sorts quantities into the even and the odd part. The mirror negates a point's x, and a rotation's y and z.
class Writer {
 public:
  void even(float value) { out_[even_++] = value; }
  void odd(float value) { out_[odd_++] = value; }
  void point(const Vec3& v) {
    odd(v.x());
    even(v.y());
    even(v.z());
  }
  void rotation(const Vec3& v) {
    even(v.x());
    odd(v.y());
    odd(v.z());
  }

  // Each of these takes a left joint and a function of a joint, and writes both sides.
  void scalars(int left, const auto& of) { both(of(left), of(kMirror[left])); }
  void points(int left, const auto& of) { both(of(left), Vec3(of(kMirror[left])).cwiseProduct(Vec3(-1, 1, 1))); }
  void rotations(int left, const auto& of) { both(of(left), Vec3(of(kMirror[left])).cwiseProduct(Vec3(1, -1, -1))); }

  [[nodiscard]] Observation finish() const {
    if (even_ != kEvenObservations || odd_ != kObservations) {
      throw std::logic_error("observation sizes " + std::to_string(even_) + ", " +
                             std::to_string(odd_ - kEvenObservations));
    }
    return out_.head<kObservations>();
  }

 private:
  void both(float left, float right) {
    even(left + right);
    odd(left - right);
  }
  void both(const Vec3& left, const Vec3& right) {
    for (int axis = 0; axis < 3; ++axis) both(left[axis], right[axis]);
  }

  Eigen::Matrix<float, kObservations + 64, 1> out_;
  int even_ = 0;
  int odd_ = kEvenObservations;
};

/// A state seen from the body's heading frame.
struct View {
  const Anatomy& anatomy;
  const BodyState& state;
  Quat turn;
  Mat3 axes = turn.toRotationMatrix();

  [[nodiscard]] Vec3 from_centre(int joint) const { return axes * (state.world.positions[joint] - state.centre); }
  /// Across the floor from the centre of mass, and up from the floor.
  [[nodiscard]] Vec3 stance(int joint) const {
    return at_height(on_floor(from_centre(joint)), state.world.positions[joint].y());
  }
  [[nodiscard]] Vec3 velocity(int joint) const { return axes * state.velocities[joint]; }
  [[nodiscard]] Vec3 spin(int joint) const { return axes * state.spins[joint]; }
  [[nodiscard]] Quat rotation(int joint) const { return turn * state.world.rotations[joint]; }
  [[nodiscard]] Vec3 centre_velocity() const { return axes * state.centre_velocity; }
  [[nodiscard]] Vec3 momentum() const { return axes * state.angular_momentum / 10; }
  /// Resolves the first centimetres above the floor finely.
  [[nodiscard]] float clearance(int joint) const {
    const float height = std::max(0.F, anatomy.lowest_point(joint, state.world));
    return height / (height + 0.05F);
  }
};

/// Close to the rotation vector for small angles, and bounded for large ones.
Vec3 turn_of(const Quat& q) { return q.vec() * (q.w() < 0 ? -2.F : 2.F); }
Vec3 turn_between(const Quat& from, const Quat& to) { return turn_of(to * from.conjugate()); }

void write_body(Writer& out, const View& body, const PerJoint<Vec3>& forces) {
  const auto force = [&](int joint) -> Vec3 {
    const Vec3 share = body.axes * forces[joint] / 700;
    return share / (1 + share.norm() / 2);
  };
  out.point(body.stance(kPelvis));
  out.point(body.stance(kHead));
  out.point(body.rotation(kPelvis) * Vec3::UnitY());
  out.even((body.rotation(kPelvis) * Vec3::UnitZ()).y());
  out.rotation(body.spin(kPelvis));
  out.point(body.centre_velocity());
  out.rotation(body.momentum());
  out.points(kLeftAnkle, [&](int j) { return body.stance(j); });
  out.points(kLeftKnee, [&](int j) { return body.stance(j); });
  out.points(kLeftWrist, [&](int j) { return body.stance(j); });
  out.points(kLeftAnkle, [&](int j) { return body.velocity(j); });
  out.rotations(kLeftAnkle, [&](int j) { return turn_of(body.rotation(j)); });
  out.rotations(kLeftAnkle, [&](int j) { return body.spin(j); });
  out.scalars(kLeftAnkle, [&](int j) { return body.clearance(j); });
  out.points(kLeftAnkle, force);
  out.points(kLeftWrist, [&](int j) -> Vec3 { return force(j) + force(kParent[j]); });
  out.scalars(kLeftKnee, [&](int j) { return force(j).y(); });
  out.point(force(kPelvis) + force(kLeftHip) + force(kRightHip));
  out.even((force(kSpine1) + force(kSpine3) + force(kHead)).y());
}

void write_errors(Writer& out, const View& body, const View& goal, const Vec3& centre_error) {
  const BodyState& now = body.state;
  const auto local_error = [&](int j) { return turn_between(now.pose.rotations[j], goal.state.pose.rotations[j]); };
  const auto world_error = [&](int j) { return turn_between(body.rotation(j), goal.rotation(j)); };
  out.point(centre_error);
  out.point(goal.centre_velocity() - body.centre_velocity());
  out.rotation(goal.momentum() - body.momentum());
  out.point(goal.from_centre(kPelvis) - body.from_centre(kPelvis));
  out.rotation(world_error(kPelvis));
  out.rotation(goal.spin(kPelvis) - body.spin(kPelvis));
  out.rotation(world_error(kSpine3));
  out.rotation(goal.spin(kSpine3) - body.spin(kSpine3));
  out.rotation(local_error(kSpine1));
  out.rotations(kLeftHip, local_error);
  out.scalars(kLeftKnee, [&](int j) { return local_error(j).x(); });
  out.rotations(kLeftAnkle, local_error);
  out.rotations(kLeftAnkle, world_error);
  out.points(kLeftAnkle, [&](int j) -> Vec3 { return goal.stance(j) - body.stance(j); });
  out.points(kLeftAnkle, [&](int j) -> Vec3 { return goal.velocity(j) - body.velocity(j); });
  out.scalars(kLeftKnee, [&](int j) { return goal.state.rates[j].x() - now.rates[j].x(); });
  out.rotations(kLeftHip, [&](int j) { return turn_of(goal.state.pose.rotations[j]); });
  out.scalars(kLeftKnee, [&](int j) { return turn_of(goal.state.pose.rotations[j]).x(); });
  out.scalars(kLeftAnkle, [&](int j) { return goal.clearance(j); });
}

void write_future(Writer& out, const View& goal, const Reference& reference) {
  constexpr int kNearFuture = 5;  // Frames within which the feet's velocities matter too.
  for (const int frames : {2, 5, 10, 18}) {
    const View later{goal.anatomy, reference.ahead(frames), goal.turn, goal.axes};
    out.point(later.centre_velocity() - goal.centre_velocity());
    out.rotation(turn_between(goal.rotation(kPelvis), later.rotation(kPelvis)));
    out.points(kLeftAnkle, [&](int j) { return later.stance(j); });
    out.scalars(kLeftAnkle, [&](int j) { return later.clearance(j); });
    if (frames > kNearFuture) continue;
    out.points(kLeftAnkle, [&](int j) { return later.velocity(j); });
    out.rotation(later.momentum() - goal.momentum());
  }
}

/// What matters only to a body that may lean on its arms. All of it fades to zero with `freedom`.
void write_arms(Writer& out, const View& body, const View& goal, const Reference& reference, float freedom) {
  const auto local_error = [&](int j) -> Vec3 {
    return freedom * turn_between(body.state.pose.rotations[j], goal.state.pose.rotations[j]);
  };
  const View later{goal.anatomy, reference.ahead(10), goal.turn, goal.axes};
  out.rotations(kLeftShoulder, local_error);
  out.rotations(kLeftElbow, local_error);
  out.points(kLeftWrist, [&](int j) -> Vec3 { return freedom * (goal.stance(j) - body.stance(j)); });
  out.points(kLeftWrist, [&](int j) -> Vec3 { return freedom * (later.stance(j) - goal.stance(j)); });
  out.scalars(kLeftWrist, [&](int j) { return freedom * (1 - body.clearance(j)); });
  out.scalars(kLeftWrist, [&](int j) { return freedom * (1 - goal.clearance(j)); });
  out.scalars(kLeftKnee, [&](int j) { return freedom * (body.stance(j).y() - goal.stance(j).y()); });
  out.point(freedom * (later.stance(kHead) - body.stance(kHead)));
  out.even(freedom * (later.stance(kPelvis).y() - body.stance(kPelvis).y()));
  out.even(freedom);
}

}  // namespace

float arm_freedom(const Reference& reference) {
  constexpr float kUprightHead = 1.3F;  // Metres.
  constexpr float kLowHead = 1.1F;
  return smoothstep((kUprightHead - reference.ahead(0).world.positions[kHead].y()) / (kUprightHead - kLowHead));
}

[[gnu::flatten]] Observation observe(const Anatomy& anatomy, const BodyState& state, const PerJoint<Vec3>& forces,
                                     const Reference& reference, const Action& held, float assist) {
  const View body{anatomy, state, yaw(-heading_of(state.pose))};
  const View goal{anatomy, reference.ahead(0), body.turn * reference.placement.rotation};
  Writer out;
  write_body(out, body, forces);
  write_errors(out, body, goal, body.axes * (reference.placement.to_world(goal.state.centre) - body.state.centre));
  write_future(out, goal, reference);
  for (int i = 0; i < kEvenActions; ++i) out.even(held[i]);
  for (int i = kEvenActions; i < kActions; ++i) out.odd(held[i]);
  out.even(assist);
  write_arms(out, body, goal, reference, arm_freedom(reference));
  return out.finish();
}

}  // namespace understudy
