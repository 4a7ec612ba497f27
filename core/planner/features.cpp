#include "core/planner/features.h"

#include <algorithm>

#include "core/motion/wide.h"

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

/// The rotations of four joints whose features lie together, as if the first axis of each
/// were X and the second Y.
WideQuat read_rotations(const float* frame) {
  const auto axis = [&](int at) {
    const auto part = [at](const float* row, int i) {
      return Wide{row[at + i], row[at + i + 6], row[at + i + 12], row[at + i + 18]};
    };
    return WideVec{part(frame, 0), part(frame, 1), part(frame, 2)};
  };
  const auto unit = [](const WideVec& v) { return v * (1 / root_of(v.dot(v) + 1e-30F)); };
  const WideVec x = unit(axis(0));
  const WideVec second = axis(3);
  const WideVec y = unit(second - x * x.dot(second));
  return WideQuat::along({x, y, x.cross(y)});
}

/// What turns X and Y to a joint's first and second axes, undone.
Quat to_own_axes(int joint) {
  constexpr float kRootHalf = 1 / std::numbers::sqrt2_v<float>;
  const int first = axes_of(joint).first;
  return first == 0   ? Quat::Identity()
         : first == 1 ? Quat(0, kRootHalf, kRootHalf, 0)
                      : Quat(kRootHalf, 0, kRootHalf, 0);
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

[[gnu::flatten]] Pose decode_pose(const float* frame, const Stance& stance) {
  using Features = Eigen::Matrix<float, 1, kFirstContact>;
  const Features whole = Features::Map(frame) + Features::Map(standing_frame().data());
  const WideQuat turn = WideQuat::of([turn = yaw(stance.heading)](int /*lane*/) { return turn; });
  PerJoint<Quat> rotations;
#pragma GCC unroll 5
  for (int first = 0; first < kJointCount - 2; first += kWideLanes) {
    const auto joint = [first](int lane) { return first + lane < kLeftFoot ? first + lane : first + lane + 2; };
    const WideQuat own = WideQuat::of([&](int lane) { return to_own_axes(joint(lane)); });
    const WideQuat read = turn * (read_rotations(&whole[kFirstAxis + 6 * first]) * own).normalised();
#pragma GCC unroll 4
    for (int lane = 0; lane < kWideLanes; ++lane) rotations[joint(lane)] = read.lane(lane);
  }
  for (const int toe : {kLeftFoot, kRightFoot}) rotations[toe] = rotations[kParent[toe]];
  const float height = whole[kPelvisHeight] / kHeightScale;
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
  motion.poses.reserve(stances.size());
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
