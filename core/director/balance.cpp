#include "core/director/balance.h"

#include <algorithm>

#include "core/motion/footlock.h"
#include "core/tasks/planted.h"

namespace understudy {
namespace {

/// From a point to the nearest of the convex hull of some corners; zero inside it.
Vec2 way_into(std::span<const Vec2> corners, const Vec2& point) {
  Vec2 way = corners.front() - point;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    for (const Vec2& other : corners.first(i)) {
      const Vec2 edge = other - corners[i];
      const float share = std::clamp(edge.dot(point - corners[i]) / std::max(edge.squaredNorm(), 1e-8F), 0.F, 1.F);
      const Vec2 to_edge = corners[i] + share * edge - point;
      if (to_edge.squaredNorm() < way.squaredNorm()) way = to_edge;
    }
  }
  const bool outside = std::ranges::all_of(corners, [&](const Vec2& corner) { return way.dot(corner - point) > 0; });
  return outside ? way : Vec2::Zero();
}

/// The heels and balls that are on the ground and at rest.
std::vector<Vec2> bearing_points(const WorldPose& before, const WorldPose& now, float fps, float level) {
  constexpr float kDown = 0.02F;   // Metres.
  constexpr float kAtRest = 0.6F;  // m/s.
  const PerSolePoint<Vec3> was = sole_points(before);
  const PerSolePoint<Vec3> soles = sole_points(now);
  std::vector<Vec2> points;
  for (std::size_t i = 0; i < soles.size(); ++i) {
    if (soles[i].y() < level + kDown && on_floor(soles[i] - was[i]).norm() * fps < kAtRest)
      points.push_back(on_floor(soles[i]));
  }
  return points;
}

/// Metres along the floor between the middle lines of the two feet, with the first moved by `shift`.
float gap_between_feet(const WorldPose& world, Joint ankle, const Vec2& shift) {
  const auto line_of = [&world](int joint, const Vec2& by) {
    const auto along = [&](float metres) -> Vec2 {
      return on_floor(world.positions[joint] + world.rotations[joint] * Vec3(0, -0.04F, metres)) + by;
    };
    return std::array{along(-0.02F), along(0.04F), along(0.1F)};
  };
  const auto other = line_of(kMirror[ankle], Vec2::Zero());
  float gap = std::numeric_limits<float>::max();
  for (const Vec2& point : line_of(ankle, shift)) gap = std::min(gap, way_into(other, point).norm());
  return gap;
}

/// For each frame, how far aside a swinging foot must go so as not to catch on the standing one.
std::vector<Vec2> detours_of(std::span<const BodyState> states, Joint ankle) {
  constexpr float kFootRoom = 0.12F;  // Metres between the feet's middle lines.
  constexpr float kNotch = 0.01F;
  constexpr float kWidest = 0.12F;
  constexpr float kPassingOver = 0.35F;
  constexpr float kSwinging = 0.5F;  // m/s.
  constexpr int kEasing = 5;         // Frames.
  const int count = static_cast<int>(states.size());
  const auto apart = [&](int frame) -> Vec3 {
    return states[frame].world.positions[ankle] - states[frame].world.positions[kMirror[ankle]];
  };
  const auto speed = [&](int frame, int joint) { return on_floor(states[frame].velocities[joint]).norm(); };
  const auto catches = [&](int frame, const Vec2& shift) {
    return speed(frame, ankle) > speed(frame, kMirror[ankle]) + kSwinging && apart(frame).y() < kPassingOver &&
           gap_between_feet(states[frame].world, ankle, shift) < kFootRoom;
  };
  std::vector<Vec2> detours(states.size(), Vec2::Zero());
  for (int first = 1, end = 1; first < count; first = ++end) {
    int nearest = first;
    for (; end < count && catches(end, Vec2::Zero()); ++end)
      nearest = on_floor(apart(end)).norm() < on_floor(apart(nearest)).norm() ? end : nearest;
    if (end == first) continue;
    Vec2 aside = facing(heading_of(on_floor(states[nearest].velocities[ankle])) + kPi / 2);
    if (aside.dot(on_floor(apart(nearest))) < 0) aside = -aside;
    for (int frame = first; frame < end; ++frame) {
      float needed = 0;
      while (needed < kWidest && catches(frame, needed * aside)) needed += kNotch;
      for (int near = std::max(1, frame - kEasing); near < std::min(count, frame + kEasing); ++near) {
        const float metres = needed *
                             smoothstep(1 - static_cast<float>(std::abs(near - frame)) / static_cast<float>(kEasing)) *
                             smoothstep(speed(near, ankle) / kSwinging) * smoothstep(static_cast<float>(near) / 3);
        if (metres > detours[near].norm()) detours[near] = metres * aside;
      }
    }
  }
  return detours;
}

}  // namespace

void keep_balance(const Anatomy& anatomy, Motion& plan, float level) {
  constexpr float kPendulumRate = 3.2F;  // 1/s: the root of gravity over the height of the centre of mass.
  constexpr float kSoleMargin = 0.03F;   // Metres beside a heel or a ball.
  constexpr float kMostMiss = 0.3F;
  constexpr float kMostShift = 0.1F;
  constexpr float kUpright = 0.8F;  // Metres, of the pelvis. Lower down, a seat or the hands may bear weight.
  const std::vector<BodyState> states = states_of(anatomy, plan);
  const int count = plan.frames();
  // By how much the centre of pressure that the plan calls for misses the feet.
  std::vector<Vec2> misses(states.size(), Vec2::Zero());
  for (int frame = 1; frame + 1 < count; ++frame) {
    const BodyState& state = states[frame];
    const std::vector<Vec2> points = bearing_points(states[frame - 1].world, state.world, plan.fps, level);
    if (points.empty() || state.pose.root.y() < level + kUpright) continue;
    const Vec2 acceleration =
        on_floor(states[frame + 1].centre - 2 * state.centre + states[frame - 1].centre) * plan.fps * plan.fps;
    const Vec2 way = way_into(points, on_floor(state.centre) - acceleration / (kPendulumRate * kPendulumRate));
    misses[frame] = std::clamp(way.norm() - kSoleMargin, 0.F, kMostMiss) * way.normalized();
  }
  // An inverted pendulum makes up for a miss by a shift that dies away both before it and after it.
  const float decay = std::exp(-kPendulumRate / plan.fps);
  std::vector<Vec2> shifts(states.size(), Vec2::Zero());
  Vec2 past = Vec2::Zero();
  Vec2 coming = Vec2::Zero();
  for (int frame = 0; frame < count; ++frame) {
    shifts[frame] += past = decay * past + (1 - decay) / 2 * misses[frame];
    shifts[count - 1 - frame] += coming = decay * coming + (1 - decay) / 2 * misses[count - 1 - frame];
  }
  const std::array detours = {detours_of(states, kLeftAnkle), detours_of(states, kRightAnkle)};
  Vec2 first = shifts.front();
  for (int frame = 1; frame < count; ++frame) {
    first *= decay;
    const Vec2 shift = shifts[frame] - first;
    Pose& pose = plan.poses[frame];
    if (pose.root.y() < level + kUpright / 2) continue;
    pose.root += at_height(std::min(shift.norm(), kMostShift) * shift.normalized(), 0);
    WorldPose feet = states[frame].world;
    for (const int side : {0, 1}) feet.positions[kBothAnkles[side]] += at_height(detours[side][frame], 0);
    stand_as(pose, feet);
  }
}

}  // namespace understudy
