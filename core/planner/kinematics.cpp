#include "core/planner/kinematics.h"

#include <algorithm>

namespace understudy {
namespace {

/// The joint whose rotation carries a point.
int carrier_of(int point) { return point < kJointCount ? kParent[point] : kLeftAnkle + (point - kJointCount) / 2; }

/// Writes the gradient for a joint's two axes, given that for a small rotation of the frame that they span.
void write_axes_gradient(const float* frame, int column, const Vec3& torque, float* gradient) {
  const auto axis = [&](int at) { return Vec3(Vec3::Map(frame + at) + Vec3::Map(standing_frame().data() + at)); };
  const Vec3 first = axis(column);
  const Vec3 second = axis(column + 3);
  const Vec3 along = first.normalized();
  const Vec3 rejection = second - along * along.dot(second);
  const Vec3 across = rejection.normalized();
  const Vec3 normal = along.cross(across);
  const float twist = torque.dot(along) / rejection.norm();
  Vec3::Map(gradient + column) =
      (torque.dot(normal) * across - (torque.dot(across) + twist * along.dot(second)) * normal) / first.norm();
  Vec3::Map(gradient + column + 3) = twist * normal;
}

}  // namespace

std::vector<BodyPoints> body_points(const Matrix& features, const Stance& start) {
  std::vector<BodyPoints> points;
  for (const Pose& pose : decode_features(features, start).poses) {
    const WorldPose world = forward_kinematics(pose);
    BodyPoints& body = points.emplace_back();
    std::ranges::copy(sole_points(world), std::ranges::copy(world.positions, body.begin()).out);
  }
  return points;
}

// A gradient on a point is treated as a force on it: each bone feels the torque of all that hangs from it, and each
// step and turn of the root feels the forces of all the frames after it.
Matrix body_points_backward(const Matrix& features, const Stance& start, std::span<const BodyPoints> points,
                            std::span<const BodyPoints> gradients) {
  const std::vector<Stance> stances = decode_stances(features, start);
  Matrix result = Matrix::Zero(features.rows(), kFeatureCount);
  Vec3 later_force = Vec3::Zero();
  float later_torque = 0;
  for (Eigen::Index frame = features.rows() - 1; frame >= 0; --frame) {
    BodyPoints forces = gradients[frame];
    PerJoint<Vec3> torques;
    torques.fill(Vec3::Zero());
    for (int point = kBodyPoints - 1; point > kPelvis; --point) {
      const int carrier = carrier_of(point);
      torques[carrier] += (points[frame][point] - points[frame][carrier]).cross(forces[point]);
      forces[carrier] += forces[point];
    }
    const Quat to_local = yaw(-stances[frame].heading);
    for (int joint = 0; joint < kJointCount; ++joint) {
      later_torque += torques[joint].y();
      if (const int column = axis_column(joint); column >= 0) {
        write_axes_gradient(features.row(frame).data(), column, to_local * torques[joint], result.row(frame).data());
      }
    }
    result(frame, kPelvisHeight) = forces[kPelvis].y() / kHeightScale;
    if (frame == 0) break;

    later_force += forces[kPelvis];
    later_torque += at_height(stances[frame].position - stances[frame - 1].position, 0).cross(later_force).y();
    const Vec3 push = to_local * later_force / (kSpeedScale * kPlanFps);
    result(frame, kSideSpeed) = push.x();
    result(frame, kForwardSpeed) = push.z();
    result(frame, kTurnRate) = later_torque / (kTurnScale * kPlanFps);
  }
  return result;
}

}  // namespace understudy
