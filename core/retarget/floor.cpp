#include "core/retarget/floor.h"

#include <algorithm>

#include "core/motion/ik.h"

namespace understudy {
namespace {

float sole_height(const WorldPose& world, Joint ankle) {
  const auto point = [&](float ahead) { return (world.rotations[ankle] * Vec3(0, -kSoleDepth, ahead)).y(); };
  return world.positions[ankle].y() + std::min(point(kHeelReach), point(kBallReach));
}

/// Of all but the feet.
float lowest_flesh(const WorldPose& world) {
  constexpr float kFlesh = 0.06F;  // Metres around a joint.
  float lowest = world.positions[kPelvis].y();
  for (const Joint joint : {kLeftKnee, kRightKnee, kSpine3, kHead, kLeftWrist, kRightWrist}) {
    lowest = std::min(lowest, world.positions[joint].y());
  }
  return lowest - kFlesh;
}

float lowest_point(const Pose& pose) {
  const WorldPose world = forward_kinematics(pose);
  return std::min({sole_height(world, kLeftAnkle), sole_height(world, kRightAnkle), lowest_flesh(world)});
}

std::vector<float> lowest_points(const Motion& motion) {
  std::vector<float> lows(motion.poses.size());
  std::ranges::transform(motion.poses, lows.begin(), lowest_point);
  return lows;
}

constexpr float kContactBand = 0.03F;  // Metres.

/// The height at which the lowest of these mostly are.
float usual_low(std::vector<float> lows) {
  std::ranges::sort(lows);
  const auto touching = std::ranges::upper_bound(lows, lows[lows.size() / 10] + kContactBand) - lows.begin();
  return lows[touching / 2];
}

/// Soles that are stood on show the floor best, since knees and hands often dip through it.
float floor_level(const Motion& motion, const std::vector<float>& lows) {
  constexpr float kDeepestDip = 0.3F;    // Metres; what is lower than the soles by more rests on a lower floor.
  constexpr float kStandingHips = 0.6F;  // Metres above the lowest point.
  constexpr float kStillSpeed = 0.2F;    // Metres a second.
  std::vector<float> standing;
  for (int frame = 1; frame < motion.frames(); ++frame) {
    const WorldPose world = forward_kinematics(motion.poses[frame]);
    const bool on_soles = std::min(sole_height(world, kLeftAnkle), sole_height(world, kRightAnkle)) <= lows[frame];
    const bool still = std::abs(lows[frame] - lows[frame - 1]) * motion.fps < kStillSpeed;
    if (on_soles && still && world.positions[kPelvis].y() > lows[frame] + kStandingHips)
      standing.push_back(lows[frame]);
  }
  const float lowest = usual_low(lows);
  if (static_cast<float>(standing.size()) < 0.2F * motion.fps) return lowest;
  const float soles = usual_low(standing);
  return soles - lowest < kDeepestDip ? soles : lowest;
}

/// The height of the floor under each frame. It follows the body's lowest point a little, since neither captured
/// floors nor retargeted feet are quite level.
std::vector<float> floor_heights(const Motion& motion) {
  constexpr float kFollowSeconds = 0.25F;
  const std::vector<float> lows = lowest_points(motion);
  const float level = floor_level(motion, lows);

  const int reach = std::clamp(static_cast<int>(kFollowSeconds * motion.fps), 1, 60);
  std::vector<float> floors;
  for (int frame = 0; frame < motion.frames(); ++frame) {
    float sum = 0;
    float weights = 0.05F * static_cast<float>(reach);
    for (int other = std::max(frame - reach, 0); other <= std::min(frame + reach, motion.frames() - 1); ++other) {
      const float near = 1 - static_cast<float>(std::abs(other - frame)) / static_cast<float>(reach + 1);
      const float weight = near * smoothstep(2 - std::abs(lows[other] - level) / (kContactBand / 1.5F));
      sum += weight * (lows[other] - level);
      weights += weight;
    }
    floors.push_back(level + sum / weights);
  }
  return floors;
}

constexpr float kFastestDrift = 0.25F;  // m/s.

/// The frames in which something bears the body: those that no other lies below by more than drift could explain.
std::vector<int> borne_frames(const std::vector<float>& lows, float fps) {
  constexpr float kRoughness = 0.005F;  // Metres.
  std::vector<float> under = lows;
  const int count = static_cast<int>(lows.size());
  for (int i = 1; i < count; ++i) under[i] = std::min(under[i], under[i - 1] + kFastestDrift / fps);
  for (int i = count - 1; i > 0; --i) under[i - 1] = std::min(under[i - 1], under[i] + kFastestDrift / fps);
  std::vector<int> frames;
  for (int i = 0; i < count; ++i) {
    if (lows[i] <= under[i] + kRoughness) frames.push_back(i);
  }
  return frames;
}

}  // namespace

void stand_on_floor(Motion& motion) {
  const std::vector<float> floors = floor_heights(motion);
  for (int frame = 0; frame < motion.frames(); ++frame) {
    Pose& pose = motion.poses[frame];
    constexpr float kGive = 0.03F;  // Metres by which flesh yields.
    pose.root.y() -= std::min(floors[frame], lowest_flesh(forward_kinematics(pose)) + kGive);
    const WorldPose world = forward_kinematics(pose);
    for (const Joint ankle : {kLeftAnkle, kRightAnkle}) {
      const float sunk = -sole_height(world, ankle);
      if (sunk > 0) solve_limb(pose, ankle, world.positions[ankle] + sunk * Vec3::UnitY());
    }
  }
}

void take_out_drift(Motion& motion) {
  constexpr float kSmoothingSeconds = 0.3F;
  if (motion.poses.empty()) return;
  const std::vector<float> lows = lowest_points(motion);
  const std::vector<int> borne = borne_frames(lows, motion.fps);
  const int last = motion.frames() - 1;
  std::vector<float> floors;
  for (int frame = 0; frame <= last; ++frame) {
    const auto next = std::ranges::upper_bound(borne, frame);
    const int before = next == borne.begin() ? *next : *(next - 1);
    const int after = next == borne.end() ? before : *next;
    floors.push_back(std::lerp(lows[before], lows[after],
                               static_cast<float>(frame - before) / static_cast<float>(std::max(after - before, 1))));
  }
  for (int frame = 0; frame <= last; ++frame) {
    const int reach = std::min({static_cast<int>(kSmoothingSeconds * motion.fps), 120, frame, last - frame});
    float sum = 0;
    for (int other = frame - reach; other <= frame + reach; ++other) sum += floors[other];
    motion.poses[frame].root.y() -= sum / static_cast<float>(2 * reach + 1);
  }
}

float height_drift(const Motion& motion) {
  constexpr float kUsualDrift = 0.1F;  // Metres.
  constexpr float kSteadyShare = 0.7F;
  const std::vector<float> lows = lowest_points(motion);
  const std::vector<int> borne = borne_frames(lows, motion.fps);
  if (borne.empty()) return 0;
  float creep = 0;
  for (std::size_t i = 1; i < borne.size(); ++i) {
    const float change = lows[borne[i]] - lows[borne[i - 1]];
    // A tread is gained while no foot rests on the one below, and over a gap only what could be drift counts.
    if (borne[i] == borne[i - 1] + 1 || std::abs(change) < 2 * kContactBand) creep += change;
  }
  const float whole = lows[borne.back()] - lows[borne.front()];
  return std::abs(whole) > kUsualDrift && creep / whole > kSteadyShare ? whole : 0;
}

}  // namespace understudy
