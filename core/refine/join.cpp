#include "core/refine/join.h"

#include <algorithm>

#include "core/refine/fade.h"
#include "core/take/posing.h"

namespace understudy {
namespace {

constexpr int kJoinLookAhead = 20;  // Frames that the tracker sees beyond the join.

/// Frames `first` to `last` of a take, moved. Its ends stand in for frames that it lacks.
std::vector<Pose> poses_between(const Take& take, int first, int last, const FloorMove& move) {
  std::vector<Pose> poses;
  for (int frame = first; frame <= last; ++frame)
    poses.push_back(move.of(take.motion.poses[std::clamp(frame, 0, take.frames() - 1)]));
  return poses;
}

/// Where the feet are and how the body faces, on average.
Start mean_footing(std::span<const Pose> poses) {
  Vec2 place = Vec2::Zero();
  Vec2 way = Vec2::Zero();
  for (const Pose& pose : poses) {
    const WorldPose world = forward_kinematics(pose);
    place += on_floor(world.positions[kLeftAnkle] + world.positions[kRightAnkle]) / 2;
    way += facing(heading_of(pose));
  }
  return {place / static_cast<float>(poses.size()), heading_of(way)};
}

bool covers_ground(std::span<const Pose> poses) {
  constexpr float kOnTheMove = 0.35F;  // m/s.
  const Vec2 way = mean_footing(poses.last(1)).position - mean_footing(poses.first(1)).position;
  return way.norm() * kTakeFps > kOnTheMove * static_cast<float>(poses.size());
}

/// Fades the poses and the pelvis's velocity, so that a walk slows or gathers speed without the feet sliding.
std::vector<Pose> stride_across(std::span<const Pose> from, std::span<const Pose> to) {
  std::vector<Pose> out{from.front()};
  for (std::size_t i = 1; i < from.size(); ++i) {
    const float weight = smoothstep(static_cast<float>(i) / static_cast<float>(from.size() - 1));
    const Vec3 step = (1 - weight) * (from[i].root - from[i - 1].root) + weight * (to[i].root - to[i - 1].root);
    Pose pose = blend(from[i], to[i], weight);
    pose.root = at_height(on_floor(out.back().root + step), pose.root.y());
    out.push_back(pose);
  }
  return out;
}

/// A plan for the last `lead` frames of the new take, which ends among the old frames a little before the join.
Motion lead_in(const Join& join, int lead, FloorMove& move) {
  const int end = join.take->frames() - 1;
  const int settling = lead / 5;
  const std::vector<Pose> from = poses_between(*join.take, end - lead, end - settling, {});
  const auto old_poses = [&] { return poses_between(*join.old, join.frame - lead, join.frame - settling, move); };
  if (!join.in_place) move = move_between(mean_footing(old_poses()), mean_footing(from));
  const std::vector<Pose> to = old_poses();
  Motion plan{kTakeFps, {}};
  if (!join.in_place && (covers_ground(from) || covers_ground(to))) {
    plan.poses = stride_across(from, to);
    move.shift += at_height(on_floor(plan.poses.back().root - to.back().root), 0);
  } else {
    plan.poses = step_across(from, to, kTakeFps);
  }
  std::ranges::copy(poses_between(*join.old, join.frame - settling + 1, join.frame + kJoinLookAhead, move),
                    std::back_inserter(plan.poses));
  return plan;
}

/// The largest acceleration of the pelvis or the head, m/s^2.
float worst_jolt(std::span<const Pose> poses) {
  const std::vector<WorldPose> worlds = forward_kinematics(poses);
  float worst = 0;
  for (std::size_t i = 2; i < worlds.size(); ++i) {
    for (const Joint joint : {kPelvis, kHead}) {
      worst = std::max(
          worst,
          (worlds[i].positions[joint] - 2 * worlds[i - 1].positions[joint] + worlds[i - 2].positions[joint]).norm());
    }
  }
  return worst * kTakeFps * kTakeFps;
}

}  // namespace

bool Join::is_near() const {
  constexpr float kNearPlace = 0.3F;  // Metres.
  constexpr float kNearHeading = radians(35);
  const Start here = place_of(take->motion.poses.back());
  const Start there = place_of(old->motion.poses[frame]);
  return (here.position - there.position).norm() < kNearPlace &&
         std::abs(wrapped(here.heading - there.heading)) < kNearHeading;
}

FloorMove Join::likely_move() const {
  return move_between(place_of(old->motion.poses[frame]), place_of(take->motion.poses.back()));
}

std::optional<Join::Result> Join::run(int& simulated) const {
  constexpr float kWidestGap = 0.16F;  // Metres, of the mean joint: what the closing fade can hide.
  constexpr float kSeamless = 0.04F;
  constexpr float kUnfeltJolt = 15;         // m/s^2.
  constexpr float kMetresPerJolt = 0.005F;  // Weighs a harder one against the gap.
  const int end = take->frames() - 1;
  std::optional<Result> best;
  float least_fault = 0;
  std::vector<int> tried;
  for (const int wanted : {kUsualLeadIn, 42, 16}) {
    const int lead = std::min(wanted, spare);
    if (std::ranges::count(tried, lead) > 0 || (best && least_fault < kSeamless)) continue;
    tried.push_back(lead);
    FloorMove move;
    Rehearsal::Result result = rehearsal->run(*take, *take, end - lead, lead_in(*this, lead, move), end);
    simulated += static_cast<int>(result.moments.size());
    if (result.lost) continue;

    const int fade = std::min(kJoinFrames, lead);
    const std::span<Pose> ending = std::span(result.motion.poses).last(fade + 1);
    if (!in_place) {
      const int aligned = fade / 2;
      move = move_between(mean_footing(poses_between(*old, frame - aligned, frame, {})),
                          mean_footing(ending.last(aligned + 1)));
    }
    const std::vector<Pose> kept = poses_between(*old, frame - fade, frame + 1, move);
    const float gap = pose_distance(ending.back(), kept[fade]);
    for (int i = 1; i <= fade; ++i) {
      ending[i] =
          i == fade ? kept[i] : blend(ending[i], kept[i], smoothstep(static_cast<float>(i) / static_cast<float>(fade)));
      result.moments[lead - fade + i - 1].pose = ending[i];
    }
    if (frame + 1 < old->frames()) result.motion.poses.push_back(kept.back());
    const float fault = gap + kMetresPerJolt * std::max(0.F, worst_jolt(result.motion.poses) - kUnfeltJolt);
    if (gap > kWidestGap || (best && fault >= least_fault)) continue;
    best = Result{std::move(result.moments), move};
    least_fault = fault;
  }
  return best;
}

}  // namespace understudy
