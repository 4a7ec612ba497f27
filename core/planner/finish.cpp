#include "core/planner/finish.h"

#include <algorithm>
#include <map>

#include "core/motion/ik.h"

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

/// Corrections at some frames.
using Knots = std::map<int, Vec3>;

Vec3 capped(const Vec3& vector, float length) { return vector * std::min(1.F, length / (vector.norm() + 1e-9F)); }

int frame_of(const Target& target, Eigen::Index frames) {
  return std::clamp(static_cast<int>(std::lround(target.seconds * kPlanFps)), 1, static_cast<int>(frames) - 1);
}

/// Passes through the knots from zero at frame 0, as fast as `progress` rises, and holds the last.
std::vector<Vec3> spread_along(const Knots& knots, const std::vector<float>& progress) {
  std::vector<Vec3> curve(progress.size(), Vec3::Zero());
  int from = 0;
  for (const auto& [to, value] : knots) {
    for (int frame = from + 1; frame < std::ssize(curve); ++frame) {
      const float share = std::min(1.F, (progress[frame] - progress[from]) / (progress[to] - progress[from]));
      curve[frame] = curve[from] + share * (value - curve[from]);
    }
    from = to;
  }
  return curve;
}

/// Eases through the knots, and toward zero wherever none is within `span` frames. Zero at frame 0.
Vec3 eased_through(const Knots& knots, int frame, float span) {
  const auto next = knots.lower_bound(frame);
  const bool first = next == knots.begin();
  const int from = first ? 0 : std::prev(next)->first;
  const Vec3 before = first ? Vec3::Zero() : std::prev(next)->second;
  const auto since = static_cast<float>(frame - from);
  if (next == knots.end()) return (1 - smoothstep(since / span)) * before;
  const auto gap = static_cast<float>(next->first - from);
  const float reach = !first && gap < 3 * span ? gap : std::min(gap, span);
  return (1 - smoothstep(since / reach)) * before + (1 - smoothstep((gap - since) / reach)) * next->second;
}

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
    const int frame = frame_of(target, features.rows());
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
    const int frame = frame_of(target, motion.frames());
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

/// Swings the part of the body beyond `pivot` so that `joint` moves by about `offset`.
void swing(Pose& pose, Joint pivot, Joint joint, const Vec3& offset) {
  const WorldPose world = forward_kinematics(pose);
  const Vec3 arm = world.positions[joint] - world.positions[pivot];
  set_world_rotation(pose, pivot, rotation_between(arm, arm + offset) * world.rotations[pivot]);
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
  Matrix rows = window.bottomRows(kPlanFrames + 1);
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
