#include "core/acting/edits.h"

#include <algorithm>
#include <functional>

#include "core/motion/ik.h"

namespace understudy {
namespace {

constexpr float kAloft = 0.04F;        // Metres under both feet.
constexpr double kPushSeconds = 0.15;  // Of a take-off or a landing.

/// Bends the legs to put the ankles at `place`, turned as they were.
void place_feet(Motion& motion, const std::vector<WorldPose>& before, const std::function<Vec3(int, Joint)>& place) {
  for (int frame = 0; frame < motion.frames(); ++frame) {
    for (const Joint ankle : {kLeftAnkle, kRightAnkle}) {
      solve_limb(motion.poses[frame], ankle, place(frame, ankle));
      set_world_rotation(motion.poses[frame], ankle, before[frame].rotations[ankle]);
    }
  }
}

bool is_ankle(Joint end) { return end == kLeftAnkle || end == kRightAnkle; }

Vec3 limb_of(const WorldPose& world, Joint end) {
  return world.positions[end] - world.positions[kParent[kParent[end]]];
}

/// From straight down.
float elevation_of(const Vec3& limb) { return std::acos(std::clamp(-limb.normalized().y(), -1.F, 1.F)); }

/// How far a limb is from rest, metres.
float effort_of(const WorldPose& world, Joint end) {
  return is_ankle(end) ? std::max(0.F, world.positions[end].y() - 2 * kSoleDepth) : reach_of(world, end);
}

/// `swung` is told the limb, the body's heading, and how far into its effort the limb is, from 0 to 1.
void swing_limb(Motion& motion, const std::vector<WorldPose>& worlds, Joint end,
                const std::function<Vec3(const Vec3&, float, float)>& swung) {
  float most = 1e-3F;
  for (const WorldPose& world : worlds) most = std::max(most, effort_of(world, end));
  for (int frame = 0; frame < motion.frames(); ++frame) {
    Pose& pose = motion.poses[frame];
    const Vec3 limb = limb_of(worlds[frame], end);
    const float share = std::min(1.F, 1.15F * effort_of(worlds[frame], end) / most);
    if (share <= 0) continue;
    const Quat own = pose.rotations[end];
    Vec3 goal = worlds[frame].positions[end] - limb + swung(limb, heading_of(pose), share);
    goal.y() = std::max(goal.y(), std::min(worlds[frame].positions[end].y(), 2 * kSoleDepth));
    solve_limb(pose, end, goal);
    pose.rotations[end] = own;
  }
}

}  // namespace

Motion mirrored(Motion motion) {
  for (Pose& pose : motion.poses) pose = mirrored(pose);
  return motion;
}

Motion retimed(const Motion& motion, float speed, bool ballistic, float air_speed) {
  Motion out{motion.fps, {}};
  for (double at = 0; at < motion.seconds() + 1e-4;) {
    const Pose& pose = out.poses.emplace_back(sample(motion, at));
    // The push and the landing go with the flight, or the body would leave the floor at the wrong speed.
    float airborne = 0;
    for (const double near : {-kPushSeconds, 0.0, kPushSeconds}) {
      if (!ballistic) break;
      const Pose then = near == 0 ? pose : sample(motion, at + near);
      airborne = std::max(airborne, smoothstep(clearance_of(forward_kinematics(then)) / kAloft));
    }
    at += std::lerp(speed, air_speed, airborne) / motion.fps;
  }
  return out;
}

void scale_turns(Motion& motion, float factor, bool loops, bool trunk) {
  constexpr float kMostAdded = 0.45F;  // Radians.
  constexpr float kMostTurn = 2.55F;
  const std::vector<WorldPose> before = forward_kinematics(motion.poses);
  for (int joint = 0; joint < kJointCount; ++joint) {
    const bool is_arm = joint >= kLeftShoulder || joint == kLeftCollar || joint == kRightCollar;
    const bool is_trunk = joint == kPelvis || joint == kSpine1 || joint == kSpine2 || joint == kSpine3 ||
                          joint == kNeck || joint == kHead;
    if (!is_arm && !(trunk && is_trunk)) continue;
    const auto heading = [joint](const Pose& pose) {
      return joint == kPelvis ? yaw(heading_of(pose)) : Quat::Identity();
    };
    const auto own = [&](const Pose& pose) -> Quat { return heading(pose).conjugate() * pose.rotations[joint]; };
    Quat centre = own(motion.poses.front());
    for (int frame = 1; loops && frame < motion.frames(); ++frame)
      centre = centre.slerp(1 / static_cast<float>(frame + 1), own(motion.poses[frame]));
    for (Pose& pose : motion.poses) {
      const Quat was = own(pose);
      const Vec3 away = rotation_vector(centre.conjugate() * was);
      const float room = std::clamp(kMostTurn - rotation_vector(was).norm(), 0.F, kMostAdded);
      const float gain = std::min(factor - 1, room / std::max(away.norm(), 1e-3F));
      pose.rotations[joint] = (heading(pose) * was * from_rotation_vector(gain * away)).normalized();
    }
  }
  if (trunk) place_feet(motion, before, [&](int frame, Joint ankle) { return before[frame].positions[ankle]; });
}

void scale_travel(Motion& motion, float along, float down, float up) {
  constexpr float kLowestPelvis = 0.4F;  // Metres.
  const std::vector<WorldPose> before = forward_kinematics(motion.poses);
  const auto scaled = [&](int frame, Joint joint) -> Vec2 {
    const Vec2 start = on_floor(before[0].positions[joint]);
    return start + along * (on_floor(before[frame].positions[joint]) - start);
  };
  for (int frame = 0; frame < motion.frames(); ++frame) {
    const float height = before[frame].positions[kPelvis].y();
    const float sunk = std::max(0.F, before[0].positions[kPelvis].y() - height);
    const float lowered = std::max(height - (down - 1) * sunk, std::min(height, kLowestPelvis));
    motion.poses[frame].root =
        at_height(scaled(frame, kPelvis), lowered + (up - 1) * std::max(0.F, clearance_of(before[frame])));
  }
  place_feet(motion, before, [&](int frame, Joint ankle) {
    const float height = before[frame].positions[ankle].y();
    return at_height(scaled(frame, ankle), height + (up - 1) * std::max(0.F, clearance_of(before[frame])));
  });
}

void scale_stride(Motion& motion, float factor) {
  constexpr float kSinkForStride =
      0.13F;  // Metres for each time its length: legs that are further apart reach less far down.
  const std::vector<WorldPose> before = forward_kinematics(motion.poses);
  const Vec3 way = at_height(on_floor(motion.poses.back().root - motion.poses.front().root), 0).normalized();
  const auto scaled = [&](const Vec3& point) -> Vec3 { return point + (factor - 1) * way.dot(point) * way; };
  for (Pose& pose : motion.poses)
    pose.root = scaled(pose.root) - Vec3(0, kSinkForStride * std::max(0.F, factor - 1), 0);
  place_feet(motion, before, [&](int frame, Joint ankle) -> Vec3 { return scaled(before[frame].positions[ankle]); });
  // A short step does not roll from heel to toe.
  for (int frame = 0; factor < 1 && frame < motion.frames(); ++frame) {
    for (const Joint ankle : {kLeftAnkle, kRightAnkle}) {
      const Quat& foot = before[frame].rotations[ankle];
      const Quat level = foot.slerp(0.85F * (1 - factor), yaw(heading_of(foot)));
      const auto depth = [](const Quat& turn) {
        return std::min((turn * Vec3(0, -kSoleDepth, kHeelReach)).y(), (turn * Vec3(0, -kSoleDepth, kBallReach)).y());
      };
      solve_limb(motion.poses[frame], ankle,
                 scaled(before[frame].positions[ankle]) + Vec3(0, depth(foot) - depth(level), 0));
      set_world_rotation(motion.poses[frame], ankle, level);
    }
  }
}

void shape_steps(Motion& motion, float least_lift, float crouch) {
  constexpr float kPlanted = 0.08F;  // Metres, of an ankle.
  const std::vector<WorldPose> before = forward_kinematics(motion.poses);
  const float lift = std::min(highest(motion, kLeftAnkle), highest(motion, kRightAnkle)) - kPlanted;
  const float gain = std::clamp((least_lift - kPlanted) / std::max(lift, 0.02F), 1.F, 4.F);
  for (Pose& pose : motion.poses) {
    pose.root.y() -= crouch;
    pose.rotations[kSpine1] *= from_rotation_vector(Vec3(2 * crouch, 0, 0));
  }
  place_feet(motion, before, [&](int frame, Joint ankle) -> Vec3 {
    const Vec3& place = before[frame].positions[ankle];
    // A heel that peels off the floor is not yet in the air.
    const Vec3 ball = place + before[frame].rotations[ankle] * Vec3(0, -kSoleDepth, kBallReach);
    return place + Vec3(0, (gain - 1) * std::max(0.F, place.y() - kPlanted) * smoothstep(ball.y() / 0.04F), 0);
  });
}

float highest(const Motion& motion, Joint joint) {
  float top = 0;
  for (const Pose& pose : motion.poses) top = std::max(top, forward_kinematics(pose).positions[joint].y());
  return top;
}

void raise_limb(Motion& motion, Joint end, float height) {
  constexpr float kMostLegSwing = 2.15F;  // Radians from straight down.
  const std::vector<WorldPose> worlds = forward_kinematics(motion.poses);
  const WorldPose& peak =
      *std::ranges::max_element(worlds, {}, [end](const WorldPose& world) { return world.positions[end].y(); });
  const Vec3 limb = limb_of(peak, end);
  // A limb that is too bent to get there straightens.
  const float rise = height - (peak.positions[end] - limb).y();
  const float stretch =
      std::clamp(std::abs(rise) / 0.85F, limb.norm(), std::max(limb.norm(), is_ankle(end) ? 0.8F : 0.53F)) /
      limb.norm();
  const float wanted = std::min(std::acos(std::clamp(-rise / (stretch * limb.norm()), -0.97F, 0.97F)),
                                is_ankle(end) ? kMostLegSwing : kPi);
  const float scale = wanted / std::max(elevation_of(limb), 0.2F);
  swing_limb(motion, worlds, end, [&](const Vec3& now, float heading, float share) -> Vec3 {
    // A limb that points straight up has no bearing of its own, and comes down in front.
    const Vec2 outward = on_floor(now) + 0.35F * share * std::abs(1 - scale) * now.norm() * facing(heading);
    const float elevation = std::min(elevation_of(now) + share * (wanted - elevation_of(limb)), 2.9F);
    return std::lerp(1.F, stretch, share) * now.norm() *
           at_height(std::sin(std::max(elevation, 0.F)) * outward.normalized(), -std::cos(elevation));
  });
}

void point_limb(Motion& motion, Joint end, float direction) {
  const std::vector<WorldPose> worlds = forward_kinematics(motion.poses);
  const WorldPose& peak = *std::ranges::max_element(worlds, {}, [end](const WorldPose& world) {
    return effort_of(world, end) * on_floor(limb_of(world, end)).norm();
  });
  float turn = wrapped(direction + heading_of(motion.poses.front()) - heading_of(on_floor(limb_of(peak, end))));
  if (std::abs(turn) < radians(40)) return;
  const bool reversed = std::abs(turn) > radians(125);
  swing_limb(motion, worlds, end, [&](const Vec3& now, float heading, float share) -> Vec3 {
    if (!reversed) return yaw(share * turn) * now;
    // Behind the body a limb cannot go as high, and it gets there by the bottom and not round the side.
    constexpr float kMostBehind = 1.1F;  // Radians from straight down.
    const Vec3 ahead = at_height(facing(heading), 0);
    const Vec3 flipped = now - 2 * smoothstep(3 * share) * ahead.dot(now) * ahead;
    const float elevation = std::min(elevation_of(flipped), kMostBehind);
    return now.norm() * at_height(std::sin(elevation) * on_floor(flipped).normalized(), -std::cos(elevation));
  });
}

void carry_jump(Motion& motion, const Vec2& shift) {
  constexpr int kRunUp = 5;  // Frames before and after the flight in which the body already and still moves.
  const std::vector<WorldPose> before = forward_kinematics(motion.poses);
  const auto aloft = [](const WorldPose& world) { return clearance_of(world) > kAloft; };
  const auto off = static_cast<float>(std::ranges::find_if(before, aloft) - before.begin() - 1);
  const auto down = static_cast<float>(before.rend() - std::find_if(before.rbegin(), before.rend(), aloft));
  if (down <= off) return;
  const Pose& first = motion.poses.front();
  const Vec3 extra =
      yaw(heading_of(first)) * at_height(shift, 0) - at_height(on_floor(motion.poses.back().root - first.root), 0);
  const auto share = [&](int frame, float lead) {
    return smoothstep((static_cast<float>(frame) - off + lead) / (down - off + 2 * lead));
  };
  for (int frame = 0; frame < motion.frames(); ++frame) motion.poses[frame].root += share(frame, 2 * kRunUp) * extra;
  place_feet(motion, before,
             [&](int frame, Joint ankle) -> Vec3 { return before[frame].positions[ankle] + share(frame, 0) * extra; });
}

}  // namespace understudy
