#include "core/tasks/blows/blow.h"

#include <algorithm>

#include "core/acting/edits.h"
#include "core/acting/warp.h"

namespace understudy {
namespace {

struct BlowSettings {
  float drawn_back_under = 0.6F;  ///< Metres: a foot that is behind and lower is being drawn back.
  float slack = 0.1F;             ///< See Footholds. A blow is bent to its mark, so these are loose.
  float stray = 0.36F;            ///< Metres.
  float askew = 0.5F;             ///< Radians.
  float fastest = 0.8F;           ///< m/s.
};
constexpr BlowSettings kBlow;

constexpr float kHalfStand = 0.11F;  // Metres from the middle of one who stands to an ankle.
constexpr int kWindUp = 12;          // Frames of a punch, at least, from the feet being down.
constexpr int kWeightShift = 8;      // Frames in which one who stands gets onto one foot,
constexpr int kDoubleSupport = 3;    // and one who walks.

Joint twin_of(Joint joint) { return static_cast<Joint>(kMirror[joint]); }

/// The frame at which a limb is farthest out from the pelvis after a quick move, and how far. Zero if it makes none.
std::pair<int, float> farthest_out(std::span<const WorldPose> worlds, Joint limb, bool leg) {
  constexpr int kThrust = 7;            // Frames,
  constexpr float kLeastThrust = 0.2F;  // in which it must have gone this many metres.
  constexpr float kOffTheFloor = 0.18F;
  std::pair<int, float> best{0, 0};
  for (int frame = 1; frame < std::ssize(worlds); ++frame) {
    const auto& at = worlds[frame].positions;
    const auto& before = worlds[std::max(0, frame - kThrust)].positions;
    const Vec2 out = on_floor(at[limb] - at[kPelvis]);
    const bool lifted = at[limb].y() > at[twin_of(limb)].y() + kOffTheFloor;
    const bool thrust = (at[limb] - at[kPelvis] - before[limb] + before[kPelvis]).norm() > kLeastThrust;
    const bool outward = out.dot(on_floor(at[limb] - before[limb] - at[kPelvis] + before[kPelvis])) > 0;
    // A leg that is drawn back for a kick is far out too, but it is not on its way up in front.
    const bool drawn = leg && at[limb].y() < kBlow.drawn_back_under &&
                       out.dot(facing(heading_of(worlds[frame].rotations[kPelvis]))) < 0;
    if (thrust && outward && (!leg || lifted) && !drawn && out.norm() > best.second) best = {frame, out.norm()};
  }
  return best;
}

/// The frame at which a foot goes fastest along the floor, and how far it goes in that frame.
std::pair<int, float> fastest_swing(std::span<const WorldPose> worlds, Joint ankle) {
  std::pair<int, float> best{0, 0};
  for (int frame = 1; frame + 1 < std::ssize(worlds); ++frame) {
    const float speed = on_floor(worlds[frame + 1].positions[ankle] - worlds[frame - 1].positions[ankle]).norm() / 2;
    if (speed > best.second) best = {frame, speed};
  }
  return best;
}

}  // namespace

std::optional<Blow> Blow::of(const Anatomy& anatomy, Motion motion, Joint limb, Sort sort) {
  constexpr float kLeastReach = 0.35F;  // Metres.
  constexpr float kPassing = 0.1F;      // Metres ahead of the standing foot.
  constexpr float kInPlace = 0.06F;
  constexpr int kRecoil = 14;  // Frames.
  Blow blow;
  blow.limb_ = limb;
  const bool leg = blow.kicks();
  std::vector<WorldPose> worlds = forward_kinematics(motion.poses);
  const bool sweeps = sort != Sort::Thrust;
  const auto measure = [&](Joint end) { return sweeps ? fastest_swing(worlds, end) : farthest_out(worlds, end, leg); };
  if (measure(twin_of(limb)).second > measure(limb).second) {
    motion = mirrored(std::move(motion));
    worlds = forward_kinematics(motion.poses);
  }
  const auto [peak, out] = measure(limb);
  if (out <= (sweeps ? 0 : kLeastReach) || (!leg && (traits_of(motion).kicks() || traits_of(motion).grounded)))
    return std::nullopt;
  const int last = motion.frames() - 1;
  const auto at = [&](int frame, Joint joint) -> const Vec3& {
    return worlds[std::clamp(frame, 0, last)].positions[joint];
  };
  int impact = peak;
  const Vec2 way =
      on_floor(sweeps ? at(peak + 1, limb) - at(peak - 1, limb) : at(peak, limb) - at(peak, kPelvis)).normalized();
  if (sweeps) {
    impact = std::max(1, peak - kRecoil / 3);
    while (impact < last && on_floor(at(impact, limb) - at(impact, twin_of(limb))).dot(way) < kPassing) ++impact;
  }
  blow.impact_ = impact;
  blow.end_ = std::min(last, impact + kRecoil);
  Vec2 origin = Vec2::Zero();
  if (leg) {
    const auto down = [&](int frame, Joint ankle) {
      return at(frame, ankle).y() < kSoleDepth + 2 * kInPlace &&
             (at(frame, ankle) - at(frame - 1, ankle)).norm() < kInPlace / 2;
    };
    // Back from a frame at which one foot stands, to when it came down and the other left the floor.
    const auto take_up = [&](int frame, Joint anchor) {
      blow.anchor_ = anchor;
      origin = on_floor(at(frame, anchor));
      for (blow.planted_ = frame; blow.planted_ > 0; --blow.planted_) {
        if ((at(blow.planted_ - 1, anchor) - at(frame, anchor)).norm() > 2 * kInPlace) break;
      }
      blow.start_ = std::max(blow.planted_, frame - 2);
      while (blow.start_ > blow.planted_ && !down(blow.start_, twin_of(anchor))) --blow.start_;
    };
    take_up(impact, twin_of(limb));
    if (sort == Sort::StepAndSweep) take_up(std::max(0, blow.planted_ - kRecoil / 3), limb);
    int landed = std::min(last, impact + 2);
    while (landed < last && !down(landed, limb)) ++landed;
    blow.end_ = std::min(last, landed + kRecoil / 2);
  }
  for (Pose& pose : motion.poses) {
    pose = moved(moved(pose, 0, at_height(-origin, 0)), -heading_of(way), Vec3::Zero());
    if (!leg) pose = centred(anatomy, pose);
  }
  blow.reach_ = forward_kinematics(motion.poses[impact]).positions[limb];
  blow.motion_ = std::move(motion);
  return blow;
}

Spot Blow::spot(const Vec2& point, float heading) const {
  const float side = !kicks() ? 0 : anchor_ == kRightAnkle ? kHalfStand : -kHalfStand;
  return {point + on_floor(yaw(heading) * (Vec3(side, 0, 0) - reach_)), heading};
}

Footholds Blow::footholds(const Vec2& point, float heading) const {
  constexpr float kLeadFoot = 0.25F;  // Metres by which the other side's foot is ahead for a punch.
  const Vec2 origin = point - on_floor(yaw(heading) * reach_);
  Footholds holds = footholds_at({origin, heading}, kHalfStand, limb_ == kLeftWrist ? -kLeadFoot : kLeadFoot);
  holds.slack = kBlow.slack;
  holds.stray = kBlow.stray;
  holds.askew = kBlow.askew;
  holds.fastest = kBlow.fastest;
  if (!kicks()) return holds;
  holds.ankles = {};
  holds.ankles[anchor_ == kLeftAnkle ? 0 : 1] = origin;
  holds.fastest = 1;
  return holds;
}

float Blow::lead() const { return static_cast<float>(kicks() ? kWeightShift + impact_ - start_ : kWindUp) / kPlanFps; }

Blow::Aimed Blow::punched(const Motion& steps, float heading, float level, float tempo) const {
  Aimed out{{kPlanFps, {}}, steps.frames() - 1 + static_cast<int>(std::lround(kWindUp / tempo))};
  // A slow punch would do nothing, so it is the wait before it that takes up the time.
  const float rate = std::max(1.F, tempo);
  for (int frame = 0; static_cast<float>(frame - out.impact) * rate <= static_cast<float>(end_ - impact_); ++frame) {
    const float own = static_cast<float>(impact_) + static_cast<float>(frame - out.impact) * rate;
    out.motion.poses.push_back(sample(motion_, own / kPlanFps));
  }
  out.motion = set_on_feet(std::move(out.motion), steps, heading, level);
  return out;
}

Blow::Aimed Blow::kicked(const Motion& steps, float heading, float level, float tempo) const {
  constexpr float kTrailing = 0.2F;  // Metres by which the other foot is behind in mid stride.
  constexpr float kJoin = 8;         // Frames.
  constexpr float kLifting = 5;
  const Joint standing = anchor_;
  const Joint moving = twin_of(anchor_);
  const int down = steps.frames() - 1;
  const Pose& last = steps.poses.back();
  const WorldPose stood = forward_kinematics(last);
  const bool striding = on_floor(stood.positions[standing] - stood.positions[moving]).dot(facing(heading)) > kTrailing;
  const bool aloft = stood.positions[moving].y() > level + 3 * kSoleDepth;
  const float ready = aloft ? 0.F : striding ? kDoubleSupport : kWeightShift;
  const int delay =
      static_cast<int>(std::lround(std::max(ready, aloft ? 0 : ready + lead() * kPlanFps * (1 / tempo - 1))));
  const Vec3 origin = at_height(on_floor(stood.positions[standing]), level);
  const auto own_at = [&](int frame) {
    return moved(motion_.poses[std::clamp(start_ + frame - down - delay, planted_, end_)], heading, origin);
  };
  const WorldPose first = forward_kinematics(own_at(down));
  const Vec3 off = last.root - own_at(down).root;
  const Vec3 drift = last.root - steps.poses[std::max(0, down - 1)].root - own_at(down + 1).root + own_at(down).root;
  const float join = static_cast<float>(delay) + kJoin;

  Aimed out{{kPlanFps, {}}, down + delay + impact_ - start_};
  for (int frame = 0; frame <= out.impact + end_ - impact_; ++frame) {
    const auto since = static_cast<float>(frame - down);
    const Pose& walking = steps.poses[std::min(frame, down)];
    const Pose own = own_at(frame);
    const WorldPose wanted = forward_kinematics(own);
    WorldPose feet = forward_kinematics(walking);
    const float begun = std::min(static_cast<float>(down), kJoin / 2);
    Pose& pose = out.motion.poses.emplace_back(blend(walking, own, smoothstep((since + begun) / join)));
    const float left = std::max(0.F, 1 - since / join);
    pose.root = since < 0 ? walking.root : Vec3(own.root + smoothstep(left) * off + since * left * left * drift);
    // The standing foot rolls and pivots as the action's does, from where it has come down.
    const float settled = smoothstep(since / kLifting);
    const Quat pivot = yaw(heading_of(stood.rotations[standing]) - heading_of(first.rotations[standing]));
    feet.positions[standing] += settled * (wanted.positions[standing] - feet.positions[standing]);
    feet.rotations[standing] = feet.rotations[standing].slerp(settled, pivot * wanted.rotations[standing]);
    const float lifted = smoothstep((since - static_cast<float>(delay) + (aloft ? begun : 0)) / kLifting);
    feet.positions[moving] += lifted * (wanted.positions[moving] - feet.positions[moving]);
    feet.rotations[moving] = feet.rotations[moving].slerp(lifted, wanted.rotations[moving]);
    stand_as(pose, feet);
  }
  return out;
}

Blow::Aimed Blow::aimed(const Motion& steps, const Vec3& place, float heading, float level, float tempo) const {
  constexpr int kEasing = 7;  // Frames.
  Aimed out = kicks() ? kicked(steps, heading, level, tempo) : punched(steps, heading, level, tempo);
  const Contact contact{limb_, out.impact, out.impact + 1, place, kEasing, kEasing};
  bend_to(out.motion, {&contact, 1});
  return out;
}

}  // namespace understudy
