#include "core/tracker/mend.h"

#include <algorithm>

#include "core/motion/ik.h"
#include "core/tracker/reference.h"

namespace understudy {
namespace {

constexpr float kAirborne = 0.03F;  // Metres under the body's lowest point.
constexpr int kLongestFlight = 24;  // Frames: no jump lasts longer.

/// Calls `visit` with the first and last frame of each run in which the body is off the floor.
void for_each_flight(std::span<const float> clearances, const auto& visit) {
  const auto airborne = [](float clearance) { return clearance > kAirborne; };
  for (auto first = clearances.begin();
       (first = std::find_if(first, clearances.end(), airborne)) != clearances.end();) {
    const auto end = std::find_if_not(first, clearances.end(), airborne);
    visit(static_cast<int>(first - clearances.begin()), static_cast<int>(end - clearances.begin()) - 1);
    first = end;
  }
}

std::vector<float> clearances_of(const Anatomy& anatomy, const Motion& motion) {
  std::vector<float> clearances;
  clearances.reserve(motion.poses.size());
  for (const Pose& pose : motion.poses) clearances.push_back(anatomy.lowest_point(forward_kinematics(pose)));
  return clearances;
}

/// Weighs each pose 2 to 1 against its neighbours. The servos' dampers would otherwise chase every tremor.
void steady(Motion& motion) {
  Pose before = motion.poses.front();
  for (int frame = 1; frame + 1 < motion.frames(); ++frame) {
    const Pose now = motion.poses[frame];
    motion.poses[frame] = blend(now, blend(before, motion.poses[frame + 1], 0.5F), 0.5F);
    before = now;
  }
}

void rest_on_floor(const Anatomy& anatomy, Motion& motion) {
  constexpr float kHighestHover = 0.15F;  // Metres. Anything higher is meant.
  constexpr int kBlur = 4;                // Frames either side.
  const std::vector<float> clearances = clearances_of(anatomy, motion);
  std::vector<float> lifts(clearances.size());
  std::ranges::transform(clearances, lifts.begin(), [](float clearance) { return std::max(0.F, -clearance); });
  for_each_flight(clearances, [&](int first, int last) {
    if (last - first < kLongestFlight) return;
    for (int frame = first; frame <= last; ++frame) {
      lifts[frame] = -clearances[frame] * smoothstep(2 - clearances[frame] / kHighestHover);
    }
  });
  for (int frame = 0; frame < motion.frames(); ++frame) {
    for (int k = -kBlur; k <= kBlur; ++k) {
      const float weight = static_cast<float>(kBlur + 1 - std::abs(k)) / ((kBlur + 1) * (kBlur + 1));
      motion.poses[frame].root.y() += weight * lifts[std::clamp(frame + k, 0, motion.frames() - 1)];
    }
  }
}

/// Puts the centre of mass on the parabola from take-off to landing.
void fly_ballistically(const Anatomy& anatomy, Motion& motion) {
  constexpr int kShortestFlight = 3;       // Frames.
  constexpr float kLargestChange = 0.15F;  // Metres. A leap that is farther from a parabola is left to the wire.
  constexpr float kUsableClearance = 0.8F;
  const std::vector<float> clearances = clearances_of(anatomy, motion);
  const auto centre_at = [&](int frame) {
    const Pose& pose = motion.poses[frame];
    return state_between(anatomy, pose, pose, pose, 1).centre;
  };
  for_each_flight(clearances, [&](int first, int last) {
    const int frames = last - first + 1;
    if (first == 0 || last + 1 == motion.frames() || frames < kShortestFlight || frames > kLongestFlight) return;
    const Vec3 from = centre_at(first - 1);
    const Vec3 to = centre_at(last + 1);
    const float seconds = static_cast<float>(frames + 1) / kTrackerFps;
    std::vector<Vec3> shifts;
    for (int i = 0; i < frames; ++i) {
      const float share = static_cast<float>(i + 1) / static_cast<float>(frames + 1);
      Vec3 shift = from + share * (to - from) - centre_at(first + i);
      shift.y() += kGravity / 2 * seconds * seconds * share * (1 - share);
      shift.y() = std::max(shift.y(), -kUsableClearance * clearances[first + i]);
      if (shift.norm() > kLargestChange) return;
      shifts.push_back(shift);
    }
    for (int i = 0; i < frames; ++i) motion.poses[first + i].root += shifts[i];
  });
}

}  // namespace

void lay_hands_on_floor(const Anatomy& anatomy, Pose& pose) {
  constexpr float kHeadward = 0.3F;  // Decides which way a hand that points straight down is laid.
  WorldPose world = forward_kinematics(pose);
  for (const Joint wrist : {kLeftWrist, kRightWrist}) {
    if (anatomy.lowest_point(wrist, world) >= 0) continue;
    const Link& hand = anatomy.links[wrist];
    const Vec3 along = world.rotations[wrist] * hand.centre.normalized();
    const float length = hand.centre.norm() + hand.half.x();
    const float dip = std::clamp((world.positions[wrist].y() - hand.half.y()) / length, 0.F, 1.F);
    if (along.y() < -dip) {
      const Vec2 headward = on_floor(world.positions[kHead] - world.positions[kPelvis]).normalized();
      const Vec2 way = (on_floor(along) + kHeadward * headward).normalized();
      const Quat laid = rotation_between(along, at_height(way * std::sqrt(1 - dip * dip), -dip));
      set_world_rotation(pose, wrist, laid * world.rotations[wrist]);
      pose.rotations[wrist] = anatomy.within_limits(wrist, pose.rotations[wrist]);
      world = forward_kinematics(pose);
    }
    solve_limb(pose, wrist, world.positions[wrist] - Vec3(0, std::min(0.F, anatomy.lowest_point(wrist, world)), 0));
  }
}

Motion mended(const Anatomy& anatomy, Motion motion) {
  if (motion.poses.empty()) return motion;
  for (Pose& pose : motion.poses) {
    for (const int joint : kLinks) {
      if (joint != kPelvis) pose.rotations[joint] = anatomy.within_limits(joint, pose.rotations[joint]).normalized();
    }
    lay_hands_on_floor(anatomy, pose);
  }
  steady(motion);
  rest_on_floor(anatomy, motion);
  fly_ballistically(anatomy, motion);
  return motion;
}

}  // namespace understudy
