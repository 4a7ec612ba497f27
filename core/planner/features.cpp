#include "core/planner/features.h"

#include <algorithm>

namespace understudy {
namespace {

/// Which two of a joint's axes are features, and their scales. The first runs along the bone.
struct AxisPair {
  int first;
  int second;
  float first_scale;
  float second_scale;
};

constexpr AxisPair axes_of(int joint) {
  switch (std::min(joint, kMirror[joint])) {
    case kPelvis:
      return {1, 0, 3, 3};
    case kLeftHip:
      return {1, 0, 5, 1.5F};
    case kLeftKnee:
      return {1, 0, 4.5F, 1};
    case kLeftAnkle:
      return {2, 1, 2.5F, 1.5F};
    case kSpine1:
    case kSpine2:
      return {1, 0, 2, 1};
    case kSpine3:
      return {1, 0, 3, 2};
    case kNeck:
    case kHead:
      return {1, 0, 1, 0.7F};
    case kLeftCollar:
      return {0, 1, 1.5F, 0.7F};
    case kLeftShoulder:
      return {0, 1, 3, 0.8F};
    case kLeftElbow:
      return {0, 1, 2.5F, 0.7F};
    default:
      return {0, 1, 0.8F, 0.6F};
  }
}

void write_pose(const Pose& pose, float* frame) {
  const WorldPose world = forward_kinematics(moved(pose, -heading_of(pose), Vec3::Zero()));
  frame[kPelvisHeight] = kHeightScale * pose.root.y();
  for (int joint = 0; joint < kJointCount; ++joint) {
    const int column = axis_column(joint);
    if (column < 0) continue;
    const AxisPair axes = axes_of(joint);
    const Mat3 rotation = world.rotations[joint].toRotationMatrix();
    Vec3::Map(frame + column) = axes.first_scale * rotation.col(axes.first);
    Vec3::Map(frame + column + 3) = axes.second_scale * rotation.col(axes.second);
  }
}

Quat read_rotation(const float* frame, int joint) {
  const int column = axis_column(joint);
  const auto axis = [&](int at) { return Vec3(Vec3::Map(frame + at) + Vec3::Map(standing_frame().data() + at)); };
  const AxisPair axes = axes_of(joint);
  const Vec3 first = axis(column).normalized();
  const Vec3 second = axis(column + 3);
  Mat3 rotation;
  rotation.col(axes.first) = first;
  rotation.col(axes.second) = (second - first * first.dot(second)).normalized();
  const int third = 3 - axes.first - axes.second;
  rotation.col(third) = rotation.col((third + 1) % 3).cross(rotation.col((third + 2) % 3));
  return Quat(rotation).normalized();
}

}  // namespace

const Row& standing_frame() {
  static const Row frame = [] {
    Row row = Row::Zero(kFeatureCount);
    write_pose(standing_pose(), row.data());
    return row;
  }();
  return frame;
}

int axis_column(int joint) {
  if (joint == kLeftFoot || joint == kRightFoot) return -1;
  return kFirstAxis + 6 * (joint < kLeftFoot ? joint : joint - 2);
}

Matrix encode_features(const Motion& motion, std::span<const FootContacts> contacts) {
  Matrix features = Matrix::Zero(motion.frames(), kFeatureCount);
  for (int index = 0; index < motion.frames(); ++index) {
    float* frame = features.row(index).data();
    write_pose(motion.poses[index], frame);
    // The first frame has none before it, and borrows the second's speeds.
    const int later = std::min(std::max(index, 1), motion.frames() - 1);
    const Stance from = stance_of(motion.poses[std::max(later - 1, 0)]);
    const Stance to = stance_of(motion.poses[later]);
    const Vec3 step = yaw(-to.heading) * at_height(to.position - from.position, 0);
    frame[kSideSpeed] = kSpeedScale * kPlanFps * step.x();
    frame[kForwardSpeed] = kSpeedScale * kPlanFps * step.z();
    frame[kTurnRate] = kTurnScale * kPlanFps * wrapped(to.heading - from.heading);
    if (contacts.empty()) continue;
    for (int point = 0; point < 4; ++point) frame[kFirstContact + point] = kContactScale * contacts[index][point];
  }
  features.rowwise() -= standing_frame();
  return features;
}

void normalise_axes(Matrix& features) {
  const Row& standing = standing_frame();
  for (int column = kFirstAxis; column < kFirstContact; column += 3) {
    const Vec3 rest = Vec3::Map(standing.data() + column);
    const float length = rest.norm();
    for (int index = 0; index < features.rows(); ++index) {
      auto axis = Vec3::Map(&features(index, column));
      axis = length * (axis + rest).normalized() - rest;
    }
  }
}

Pose decode_pose(const float* frame, const Stance& stance) {
  const Quat turn = yaw(stance.heading);
  PerJoint<Quat> rotations;
  for (int joint = 0; joint < kJointCount; ++joint) {
    rotations[joint] = axis_column(joint) < 0 ? rotations[kParent[joint]] : turn * read_rotation(frame, joint);
  }
  const float height = (frame[kPelvisHeight] + standing_frame()[kPelvisHeight]) / kHeightScale;
  return from_world_rotations(at_height(stance.position, height), rotations);
}

std::vector<Stance> decode_stances(const Matrix& features, const Stance& start) {
  std::vector<Stance> stances(features.rows(), start);
  for (int index = 1; index < features.rows(); ++index) {
    const auto frame = features.row(index);
    const float heading = stances[index - 1].heading + frame[kTurnRate] / (kTurnScale * kPlanFps);
    const Vec3 step = Vec3(frame[kSideSpeed], 0, frame[kForwardSpeed]) / (kSpeedScale * kPlanFps);
    stances[index] = {stances[index - 1].position + on_floor(yaw(heading) * step), heading};
  }
  return stances;
}

Motion decode_features(const Matrix& features, const Stance& start) {
  const std::vector<Stance> stances = decode_stances(features, start);
  Motion motion{kPlanFps, {}};
  for (int index = 0; index < features.rows(); ++index) {
    motion.poses.push_back(decode_pose(features.row(index).data(), stances[index]));
  }
  return motion;
}

std::vector<FootContacts> decode_contacts(const Matrix& features) {
  std::vector<FootContacts> contacts(features.rows());
  for (int index = 0; index < features.rows(); ++index) {
    for (int point = 0; point < 4; ++point) {
      contacts[index][point] = std::clamp(features(index, kFirstContact + point) / kContactScale, 0.F, 1.F);
    }
  }
  return contacts;
}

}  // namespace understudy
