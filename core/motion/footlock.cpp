#include "core/motion/footlock.h"

#include <algorithm>

#include "core/motion/ik.h"

namespace understudy {
namespace {

constexpr float kContactHeight = 0.045F;  // Metres; a sole point above this is half in contact.
constexpr float kContactSpeed = 0.45F;    // Metres a second; likewise.
constexpr float kSwingClearance = 0.02F;  // Metres under a foot that is not planted.
constexpr float kReleaseSeconds = 0.15F;  // For a lifted foot to lose most of what locking shifted it by.
constexpr float kEaseInSeconds = 0.15F;
constexpr float kLongestShift = 0.2F;  // Metres; past this a locked foot is dragged.
constexpr float kLegReach = 0.818F;    // Metres from hip to ankle with the knee just short of straight.
constexpr float kDeepestDip = 0.04F;   // Metres by which the pelvis may sink so that a planted foot reaches.

const Vec3 kHeelPoint(0, -kSoleDepth, kHeelReach);
const Vec3 kBallPoint(0, -kSoleDepth, kBallReach);

float firmness(float contact) { return smoothstep((contact - 0.25F) / 0.45F); }

/// Levels a planted sole: from side to side always, and from heel to ball if both are down.
Quat levelled(const Quat& foot, float heel, float ball) {
  const float upright = smoothstep(((foot * Vec3::UnitY()).y() - 0.6F) / 0.25F);
  const Vec3 left = foot * Vec3::UnitX();
  const Quat unrolled = rotation_between(left, at_height(on_floor(left), 0));
  const Quat rolled = blend(Quat::Identity(), unrolled, upright * std::max(heel, ball)) * foot;
  const Quat flat = rotation_between(rolled * Vec3::UnitY(), Vec3::UnitY());
  return blend(Quat::Identity(), flat, upright * std::min(heel, ball)) * rolled;
}

/// Where one ankle should be in each frame.
[[gnu::flatten]] std::vector<Transform> locked_path(std::span<const WorldPose> worlds,
                                                    std::span<const FootContacts> contacts, int side, float fps,
                                                    bool keep_first) {
  const int ankle = kLeftAnkle + side;
  const float release = 1 - std::exp(-1 / (fps * kReleaseSeconds));
  std::vector<Transform> path;
  Transform before;
  Vec2 shift = Vec2::Zero();
  Vec2 easing = Vec2::Zero();
  float planted_before = 0;
  for (std::size_t frame = 0; frame < worlds.size(); ++frame) {
    const float heel = firmness(contacts[frame][2 * side]);
    const float ball = firmness(contacts[frame][2 * side + 1]);
    const float planted = std::max(heel, ball);
    const float ease = keep_first ? smoothstep(static_cast<float>(frame) / (fps * kEaseInSeconds)) : 1;
    const Quat& turned = worlds[frame].rotations[ankle];
    const Transform foot{worlds[frame].positions[ankle],
                         blend(turned, planted > 0 ? levelled(turned, heel, ball) : turned, ease)};
    const float heel_height = foot.to_world(kHeelPoint).y();
    const float ball_height = foot.to_world(kBallPoint).y();

    if (frame > 0) {
      const Vec3& pivot = heel_height < ball_height - 0.004F ? kHeelPoint : kBallPoint;
      const float held = std::max(planted, planted_before) * 0.5F + std::min(planted, planted_before) * 0.5F;
      shift -= held * on_floor(foot.to_world(pivot) - before.to_world(pivot));
      easing += 0.5F * (release * shift - easing);
      shift -= (1 - held) * easing;
      if (shift.norm() > kLongestShift) shift *= kLongestShift / shift.norm();
    }
    const float lowest = std::min(heel_height, ball_height);
    const float lift = -planted * lowest + (1 - planted) * std::max(0.F, kSwingClearance - lowest);
    path.push_back({foot.position + at_height(shift, ease * lift), foot.rotation});
    before = foot;
    planted_before = planted;
  }
  return path;
}

/// How far the hip must sink for the leg to reach the ankle.
float dip_to_reach(const Vec3& hip, const Vec3& ankle) {
  const float across = std::min(on_floor(hip - ankle).squaredNorm(), kLegReach * kLegReach);
  return std::clamp(hip.y() - ankle.y() - std::sqrt(kLegReach * kLegReach - across), 0.F, kDeepestDip);
}

template <typename T>
std::vector<T> blurred(const std::vector<T>& values) {
  std::vector<T> out = values;
  for (std::size_t i = 1; i + 1 < values.size(); ++i)
    out[i] = 0.25F * (values[i - 1] + values[i + 1]) + 0.5F * values[i];
  return out;
}

std::vector<PerSolePoint<Vec3>> sole_paths(const Motion& motion) {
  std::vector<PerSolePoint<Vec3>> soles;
  for (const Pose& pose : motion.poses) soles.push_back(sole_points(forward_kinematics(pose)));
  return soles;
}

}  // namespace

[[gnu::flatten]] PerSolePoint<Vec3> sole_points(const WorldPose& world) {
  const Transform left{world.positions[kLeftAnkle], world.rotations[kLeftAnkle]};
  const Transform right{world.positions[kRightAnkle], world.rotations[kRightAnkle]};
  return {left.to_world(kHeelPoint), left.to_world(kBallPoint), right.to_world(kHeelPoint), right.to_world(kBallPoint)};
}

std::vector<FootContacts> detect_contacts(const Motion& motion) {
  const std::vector<PerSolePoint<Vec3>> soles = sole_paths(motion);
  std::vector<FootContacts> contacts(soles.size());
  for (int frame = 0; frame < motion.frames(); ++frame) {
    const int before = std::max(frame - 1, 0);
    const int after = std::min(frame + 1, motion.frames() - 1);
    for (int point = 0; point < 4; ++point) {
      const float travel = on_floor(soles[after][point] - soles[before][point]).norm();
      const float speed = travel * motion.fps / static_cast<float>(std::max(after - before, 1));
      // Of a tilted foot only the lower end is down.
      const float height = soles[frame][point].y();
      const float above_other = height - soles[frame][point ^ 1].y();
      contacts[frame][point] = smoothstep(1.5F - height / kContactHeight) * smoothstep(1.5F - speed / kContactSpeed) *
                               smoothstep(1.5F - above_other / kContactHeight);
    }
  }
  return contacts;
}

void anchor_root(Motion& motion, std::span<const FootContacts> contacts) {
  const std::vector<PerSolePoint<Vec3>> soles = sole_paths(motion);
  std::vector<Vec2> slips(soles.size(), Vec2::Zero());
  for (int frame = 1; frame < motion.frames(); ++frame) {
    float total = 0;
    for (int point = 0; point < 4; ++point) {
      const float weight = firmness(contacts[frame][point]) * firmness(contacts[frame - 1][point]);
      slips[frame] += weight * on_floor(soles[frame][point] - soles[frame - 1][point]);
      total += weight;
    }
    slips[frame] /= std::max(total, 1.F);
  }
  slips = blurred(blurred(blurred(slips)));
  Vec2 shift = Vec2::Zero();
  for (int frame = 1; frame < motion.frames(); ++frame) {
    shift -= slips[frame];
    motion.poses[frame].root += at_height(shift, 0);
  }
}

void lock_feet(Motion& motion, std::span<const FootContacts> contacts, bool keep_first) {
  const std::vector<WorldPose> worlds = forward_kinematics(motion.poses);
  const std::array paths = {locked_path(worlds, contacts, 0, motion.fps, keep_first),
                            locked_path(worlds, contacts, 1, motion.fps, keep_first)};

  std::vector<float> needed(worlds.size(), 0);
  for (int frame = 0; frame < motion.frames(); ++frame) {
    for (int side = 0; side < 2; ++side) {
      const float planted = firmness(std::max(contacts[frame][2 * side], contacts[frame][2 * side + 1]));
      const float dip = dip_to_reach(worlds[frame].positions[kLeftHip + side], paths[side][frame].position);
      needed[frame] = std::max(needed[frame], planted * dip);
    }
  }
  // Widened before it is blurred, so that the blur leaves the peaks.
  std::vector<float> dips = needed;
  for (std::size_t i = 1; i + 1 < needed.size(); ++i) dips[i] = std::max({needed[i - 1], needed[i], needed[i + 1]});
  if (keep_first && !dips.empty()) dips[0] = 0;
  dips = blurred(blurred(dips));

  for (int frame = keep_first ? 1 : 0; frame < motion.frames(); ++frame) {
    Pose& pose = motion.poses[frame];
    pose.root.y() -= dips[frame];
    for (int side = 0; side < 2; ++side) {
      const auto ankle = static_cast<Joint>(kLeftAnkle + side);
      solve_limb(pose, ankle, paths[side][frame].position);
      set_world_rotation(pose, ankle, paths[side][frame].rotation);
    }
  }
}

}  // namespace understudy
