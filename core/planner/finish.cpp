#include "core/planner/finish.h"

#include <algorithm>

#include "core/motion/ik.h"
#include "core/planner/knots.h"

namespace understudy {
namespace {

// Frames over which an error at the join fades.
constexpr float kPoseJoinFrames = 10;
constexpr float kSpeedJoinFrames = 6;

// How much of a target's error may be closed by bending the motion rather than by planning it.
constexpr float kStandingShift = 0.04F;  // Metres along the floor, without a step.
constexpr float kStandingTurn = 0.12F;   // Radians, likewise.
constexpr float kStretch = 0.3F;         // And this share of the distance or angle covered.
constexpr float kLargestRise = 0.15F;    // Metres, of the pelvis.
constexpr float kLargestLean = 0.15F;    // Metres, of the head.
constexpr float kLargestReach = 0.4F;    // Metres, of a wrist or an ankle.
constexpr float kReachSpeed = 2;         // Metres a second at which a limb may be drawn to its target.
constexpr float kReachFrames = 14;       // Over which a limb's correction comes and goes.

/// How far the root has gone by each frame, in metres and radians, with a little for the time passed.
std::vector<float> root_progress(const Matrix& features) {
  std::vector<float> progress(features.rows(), 0);
  for (int frame = 1; frame < features.rows(); ++frame) {
    const float speed = std::hypot(features(frame, kSideSpeed), features(frame, kForwardSpeed)) / kSpeedScale;
    const float turn = std::abs(features(frame, kTurnRate)) / kTurnScale;
    const float ease = smoothstep(static_cast<float>(frame) / 4);
    progress[frame] = progress[frame - 1] + ease * (speed + 0.25F * turn + 0.03F) / kPlanFps;
  }
  return progress;
}

void close_headings(Matrix& features, const Stance& start, std::span<const Target> targets) {
  const std::vector<Stance> stances = decode_stances(features, start);
  const std::vector<float> progress = root_progress(features);
  Knots knots;
  for (const Target& target : targets) {
    if (!target.heading) continue;
    const int frame = nearest_frame(target, features.rows());
    const float allowed = kStandingTurn * smoothstep(static_cast<float>(frame) / 12) + kStretch * progress[frame];
    knots[frame] = capped(Vec3(wrapped(*target.heading - stances[frame].heading), 0, 0), allowed);
  }
  const std::vector<Vec3> turns = spread_along(knots, progress);
  for (int frame = 1; frame < features.rows(); ++frame) {
    features(frame, kTurnRate) += kTurnScale * kPlanFps * (turns[frame].x() - turns[frame - 1].x());
  }
}

Knots errors_of(const Motion& motion, Joint joint, std::span<const Target> targets) {
  Knots knots;
  for (const Target& target : targets) {
    if (target.joint != joint || !target.position) continue;
    const int frame = nearest_frame(target, motion.frames());
    knots[frame] = *target.position - forward_kinematics(motion.poses[frame]).positions[joint];
    if (target.any_height) knots[frame].y() = 0;
  }
  return knots;
}

void close_pelvis(Motion& motion, const std::vector<float>& progress, std::span<const Target> targets) {
  Knots shifts;
  Knots rises;
  for (const auto& [frame, error] : errors_of(motion, kPelvis, targets)) {
    const float time = smoothstep(static_cast<float>(frame) / 12);
    shifts[frame] = capped(at_height(on_floor(error), 0), time * kStandingShift + kStretch * progress[frame]);
    const float headroom = std::max(0.F, kRestPelvisHeight - 0.01F - motion.poses[frame].root.y());
    rises[frame] = capped(Vec3(0, std::min(error.y(), headroom), 0), time * kLargestRise);
  }
  const std::vector<Vec3> curve = spread_along(shifts, progress);
  for (int frame = 1; frame < motion.frames(); ++frame) {
    motion.poses[frame].root += curve[frame] + eased_through(rises, frame, 2 * kReachFrames);
  }
}

void close_joint(Motion& motion, Joint joint, std::span<const Target> targets) {
  const bool is_limb = joint != kHead;
  Knots knots = errors_of(motion, joint, targets);
  if (knots.empty()) return;
  for (auto& [frame, error] : knots) {
    const float in_time = kReachSpeed * static_cast<float>(frame) / kPlanFps;
    error = capped(error, is_limb ? std::min(kLargestReach, in_time) : std::min(kLargestLean, in_time / 4));
  }
  for (int frame = 1; frame < motion.frames(); ++frame) {
    Pose& pose = motion.poses[frame];
    const Vec3 offset = eased_through(knots, frame, kReachFrames);
    if (is_limb) {
      solve_limb(pose, joint, forward_kinematics(pose).positions[joint] + offset);
    } else {
      swing(pose, kSpine1, joint, offset);
    }
  }
}

}  // namespace

int nearest_frame(const Target& target, Eigen::Index frames) {
  return std::clamp(static_cast<int>(std::lround(target.seconds * kPlanFps)), 1, static_cast<int>(frames) - 1);
}

void swing(Pose& pose, Joint pivot, Joint joint, const Vec3& offset) {
  const WorldPose world = forward_kinematics(pose);
  const Vec3 arm = world.positions[joint] - world.positions[pivot];
  set_world_rotation(pose, pivot, rotation_between(arm, arm + offset) * world.rotations[pivot]);
}

Matrix encode_prefix(const Motion& prefix) {
  Motion recent{kPlanFps, {}};
  for (int back = kPrefixFrames; back >= 0; --back) {
    recent.poses.push_back(sample(prefix, prefix.seconds() - static_cast<double>(back) / kPlanFps));
  }
  return encode_features(recent).bottomRows(kPrefixFrames);
}

Matrix joined(const Matrix& window, const Matrix& prefix) {
  constexpr int kNow = kPrefixFrames - 1;
  constexpr int kPoseColumns = kFirstContact - kPelvisHeight;
  const Row error = prefix.row(kNow) - window.row(kNow);
  const Row drift = error - (prefix.row(kNow - 1) - window.row(kNow - 1));
  Matrix rows = from_now(window);
  for (int frame = 0; frame < kPoseJoinFrames; ++frame) {
    const auto time = static_cast<float>(frame);
    const float left = std::max(0.F, 1 - time / kSpeedJoinFrames);
    rows.row(frame).head<kPelvisHeight>() += left * left * error.head<kPelvisHeight>();
    rows.row(frame).segment<kPoseColumns>(kPelvisHeight) +=
        (1 - smoothstep(time / kPoseJoinFrames)) * error.segment<kPoseColumns>(kPelvisHeight) +
        time * left * left * drift.segment<kPoseColumns>(kPelvisHeight);
  }
  return rows;
}

void blend_root_both_ways(Matrix& features, const Stance& start, std::span<const Target> waypoints) {
  close_headings(features, start, waypoints);
  const std::vector<Stance> stances = decode_stances(features, start);
  const std::vector<float> progress = root_progress(features);
  Knots errors;
  for (const Target& waypoint : waypoints) {
    const int frame = nearest_frame(waypoint, features.rows());
    if (waypoint.position) errors[frame] = at_height(on_floor(*waypoint.position) - stances[frame].position, 0);
  }
  // The two trajectories differ by the error at the waypoint, so blending them spreads that error over the way there.
  int from = 0;
  Vec3 closed = Vec3::Zero();
  for (auto& [frame, error] : errors) {
    error = closed + capped(error - closed, kStandingShift + kStretch * (progress[frame] - progress[from]));
    closed = error;
    from = frame;
  }
  const std::vector<Vec3> shifts = spread_along(errors, progress);
  for (int frame = 1; frame < features.rows(); ++frame) {
    const Vec3 speed = yaw(-stances[frame].heading) * (shifts[frame] - shifts[frame - 1]) * kSpeedScale * kPlanFps;
    features(frame, kSideSpeed) += speed.x();
    features(frame, kForwardSpeed) += speed.z();
  }
}

Motion finish_motion(Matrix features, const Pose& now, std::span<const Target> targets) {
  close_headings(features, stance_of(now), targets);
  Motion motion = decode_features(features, stance_of(now));
  motion.poses[0] = now;
  const std::vector<FootContacts> contacts = decode_contacts(features);
  anchor_root(motion, contacts);
  close_pelvis(motion, root_progress(features), targets);
  lock_feet(motion, contacts, true);
  for (const Joint joint : {kHead, kLeftWrist, kRightWrist, kLeftAnkle, kRightAnkle})
    close_joint(motion, joint, targets);
  return motion;
}

}  // namespace understudy
