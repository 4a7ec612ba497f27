#include "core/refine/simulate.h"

#include <algorithm>
#include <limits>

#include "core/base/random.h"
#include "core/planner/knots.h"
#include "core/refine/bend.h"
#include "core/take/posing.h"
#include "core/take/set.h"

namespace understudy {
namespace {

constexpr float kUnusable = std::numeric_limits<float>::infinity();
constexpr float kSpotOn = 0.01F;      // A take whose fault is below this needs no retake.
constexpr float kGoodEnough = 0.05F;  // And below this, no other sample.
constexpr float kAimGain = 0.7F;
constexpr float kFarthestAimOff = 0.3F;  // Metres.

/// How far the body and the free props are from the draft's at a fixed end; infinite if no fade could hide it.
float gap_at_end(const Passage& passage, const Moment& ending) {
  constexpr float kWidestBodyGap = 0.15F;  // Metres, of the mean joint.
  constexpr float kWidestPropGap = 0.03F;
  for (const PlacedProp& drafted : props_at(passage.draft(), passage.last)) {
    const auto now = std::ranges::find(ending.props, drafted.prop, &PlacedProp::prop);
    if (now == ending.props.end() || is_thrown(passage.draft(), drafted.prop)) continue;
    if ((now->transform.position - drafted.transform.position).norm() > kWidestPropGap) return kUnusable;
  }
  const WorldPose wanted = forward_kinematics(passage.draft().motion.poses[passage.last]);
  const WorldPose reached = forward_kinematics(ending.pose);
  float gap = 0;
  for (int joint = 0; joint < kJointCount; ++joint) gap += (wanted.positions[joint] - reached.positions[joint]).norm();
  return gap < kJointCount * kWidestBodyGap ? gap / kJointCount : kUnusable;
}

/// In metres: the worst miss of a key, and shares of the waypoints' mean miss and of the gap at a fixed end.
float fault_of(const Passage& passage, const Pins& pins, const Rehearsal::Result& result) {
  if (result.lost) return kUnusable;
  float fault = 0;
  for (const Target& key : pins.keys) fault = std::max(fault, miss_of(result.motion, key).norm());
  for (const PoseKey& key : pins.poses) {
    constexpr float kPoseWeight = 1.5F;  // Its miss is a mean, so some joints are farther off.
    for (const float at : {key.at, key.at + key.hold})
      fault = std::max(fault, kPoseWeight * pose_miss(sample(result.motion, at), key));
  }
  for (const Target& waypoint : pins.waypoints) {
    fault += 0.5F * miss_of(result.motion, waypoint).norm() / static_cast<float>(pins.waypoints.size());
  }
  return fault + (passage.ends_fixed() ? 0.5F * gap_at_end(passage, result.moments.back()) : 0);
}

void aim_off(std::vector<Target>& aims, std::span<const Target> pins, const Motion& performed, float gain) {
  for (std::size_t i = 0; i < pins.size(); ++i) {
    const Vec3 wanted = pins[i].position.value_or(Vec3::Zero());
    const Vec3 off = aims[i].position.value_or(wanted) - wanted + gain * miss_of(performed, pins[i]);
    aims[i].position = wanted + capped(off, kFarthestAimOff);
  }
}

void aim_off(std::vector<PoseKey>& aims, std::span<const PoseKey> pins, const Motion& performed, float gain) {
  for (std::size_t i = 0; i < pins.size(); ++i) {
    const Pose aim = offset_by(aims[i].pose, sample(performed, pins[i].at + pins[i].hold / 2), pins[i].pose, gain);
    const float off = pose_miss(pins[i].pose, {0, aim, pins[i].parts, 0});
    aims[i].pose = off > kFarthestAimOff ? blend(pins[i].pose, aim, kFarthestAimOff / off) : aim;
  }
}

/// Blends rotations along the shortest arc, which is to blend their matrices' powers.
void fade_to_draft(const Passage& passage, std::vector<Moment>& moments) {
  for (int back = 0; back < std::min(kJoinFrames, static_cast<int>(moments.size())); ++back) {
    const Pose& drafted = passage.draft().motion.poses[passage.last - back];
    Pose& pose = moments[moments.size() - 1 - back].pose;
    pose = back == 0 ? drafted : blend(drafted, pose, smoothstep(static_cast<float>(back) / kJoinFrames));
  }
}

struct Takes {
  std::vector<Moment> best;
  float fault = kUnusable;
};

void retake(const Passage& passage, const Matrix& track, int retakes, const Rehearsal& rehearsal, Takes& takes,
            const Progress& progress) {
  const Pins pins = pins_of(passage);
  Pins aims = retakes > 0 ? pins : Pins();
  Pins sound_aims = aims;
  Motion sound;  // What the body did with those aims, which are this track's best so far.
  float sound_fault = kUnusable;
  float gain = kAimGain;
  for (int take = 0; take <= retakes; ++take) {
    report_progress(progress, 1);
    Rehearsal::Result result = rehearsal.run(passage, bent_to(aims, track, passage), passage.horizon);
    const float fault = fault_of(passage, pins, result);
    if (fault < takes.fault) takes = {std::move(result.moments), fault};
    if (fault < kSpotOn || retakes == 0 || (result.lost && sound.poses.empty())) return;
    if (!result.lost && (fault < sound_fault || sound_fault == kUnusable)) {
      sound_aims = aims;
      sound = std::move(result.motion);
      sound_fault = fault;
      gain = kAimGain;
    } else {
      gain *= 0.6F;
    }
    aims = sound_aims;
    aim_off(aims.keys, pins.keys, sound, gain);
    aim_off(aims.poses, pins.poses, sound, gain);
    aim_off(aims.waypoints, pins.waypoints, sound, gain);
  }
}

}  // namespace

std::vector<Moment> simulate(const Passage& passage, const RefineSettings& settings, Repertoire& repertoire,
                             const Rehearsal& rehearsal, const Progress& progress) {
  PassageSampler sampler(passage, settings, repertoire, rehearsal);
  Random seeds(Random(settings.seed).next() + passage.first);
  Takes takes;
  float done = 0;
  for (int attempt = 0; attempt < settings.attempts && takes.fault > kGoodEnough; ++attempt) {
    // Most passages need one attempt, so each gets most of the progress that is left.
    const float part = 0.8F * (1 - done);
    const Progress within = [&](float share) { return !progress || progress(done + part * share); };
    retake(passage, sampler.sample(seeds.next(), within), settings.retakes, rehearsal, takes, within);
    done += part;
  }
  if (takes.best.empty()) return {};
  takes.best.resize(passage.last - passage.first);
  if (passage.ends_fixed()) fade_to_draft(passage, takes.best);
  return std::move(takes.best);
}

}  // namespace understudy
