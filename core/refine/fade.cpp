#include "core/refine/fade.h"

#include <algorithm>

#include "core/motion/ik.h"
#include "core/take/posing.h"

namespace understudy {
namespace {

/// One ankle's way through both motions of a fade.
struct FootWays {
  Joint ankle;
  std::vector<Vec3> from;
  std::vector<Vec3> to;
  std::vector<float> aloft;  ///< Seconds that it has spent swinging, in either, by each frame.

  FootWays(Joint joint, std::span<const Pose> a, std::span<const Pose> b, float fps) : ankle(joint) {
    constexpr float kPlantedSpeed = 0.3F;  // m/s.
    constexpr float kSwingSpeed = 0.8F;
    for (std::size_t i = 0; i < a.size(); ++i) {
      from.push_back(forward_kinematics(a[i]).positions[joint]);
      to.push_back(forward_kinematics(b[i]).positions[joint]);
      const float speed = i == 0 ? 0 : fps * std::max((from[i] - from[i - 1]).norm(), (to[i] - to[i - 1]).norm());
      aloft.push_back((i == 0 ? 0 : aloft.back()) +
                      smoothstep((speed - kPlantedSpeed) / (kSwingSpeed - kPlantedSpeed)) / fps);
    }
  }

  [[nodiscard]] bool swings() const { return aloft.back() > 0.15F; }
  [[nodiscard]] float apart() const { return on_floor(from[from.size() / 2] - to[to.size() / 2]).norm(); }
  [[nodiscard]] bool must_step() const { return !swings() && apart() > 0.05F; }
};

/// The frames over which a key comes, holds and goes.
struct KeySpan {
  int rise = 0;
  int begin = 0;
  int end = 0;
  int fall = 0;
};

/// A passing key with the legs shifts the motion, which goes on under it. Any other is a pose to come to.
bool shifts_motion(const PoseKey& key) { return key.hold == 0 && (key.parts & kKeyedLegs) != 0; }

void bend_part(Motion& motion, const PoseKey& key, KeyedPart part, const KeySpan& span) {
  const Pose there = motion.poses[span.begin];
  const auto goal = [&](const Pose& pose) { return shifts_motion(key) ? offset_by(pose, there, key.pose) : key.pose; };
  const auto ramp = [&](int first, int last, bool rising) {
    if (last - first < 2) return;
    std::vector<Pose> own;
    std::vector<Pose> keyed;
    for (int frame = first; frame <= last; ++frame) {
      own.push_back(motion.poses[std::min(frame, motion.frames() - 1)]);
      keyed.push_back(goal(own.back()));
    }
    const std::vector<Pose> mixed = step_across(rising ? own : keyed, rising ? keyed : own, motion.fps);
    for (int frame = first + 1; frame < std::min(last, motion.frames()); ++frame) {
      motion.poses[frame] = with_parts(motion.poses[frame], mixed[frame - first], part);
    }
  };
  ramp(span.rise, span.begin, true);
  ramp(span.end, span.fall, false);
  for (int frame = span.begin; frame <= span.end; ++frame) {
    motion.poses[frame] = with_parts(motion.poses[frame], goal(motion.poses[frame]), part);
  }
}

}  // namespace

std::vector<Pose> step_across(std::span<const Pose> from, std::span<const Pose> to, float fps) {
  constexpr float kStepHeight = 0.06F;  // Metres.
  constexpr float kStepSway = 0.25F;    // The share of the way to the standing foot that the pelvis goes.
  const std::array feet = {FootWays(kLeftAnkle, from, to, fps), FootWays(kRightAnkle, from, to, fps)};
  const std::size_t leading = feet[0].apart() > feet[1].apart() ? 0 : 1;
  std::vector<Pose> out(to.begin(), to.end());
  out.front() = from.front();
  for (std::size_t i = 1; i + 1 < out.size(); ++i) {
    const float time = static_cast<float>(i) / static_cast<float>(out.size() - 1);
    out[i] = blend(from[i], to[i], smoothstep(time));
    std::array<Vec3, 2> ankles;
    std::array<float, 2> lifted{};
    for (std::size_t side = 0; side < 2; ++side) {
      const FootWays& foot = feet[side];
      float share = foot.swings() ? foot.aloft[i] / foot.aloft.back() : time;
      if (foot.must_step()) {
        const float begins = !feet[1 - side].must_step() ? 0.25F : side == leading ? 0.05F : 0.5F;
        share = std::clamp((time - begins) / 0.45F, 0.F, 1.F);
        lifted[side] = smoothstep(2 * std::min(share, 1 - share));
      }
      ankles[side] = foot.from[i] + smoothstep(share) * (foot.to[i] - foot.from[i]);
      ankles[side].y() += kStepHeight * lifted[side];
    }
    out[i].root += kStepSway * (lifted[0] - lifted[1]) * at_height(on_floor(ankles[1] - ankles[0]) / 2, 0);
    for (std::size_t side = 0; side < 2; ++side) solve_limb(out[i], feet[side].ankle, ankles[side]);
  }
  return out;
}

void bend_through(Motion& motion, std::vector<PoseKey> keys) {
  constexpr float kQuickestRamp = 0.8F;  // Seconds.
  constexpr float kSlowestRamp = 2;
  constexpr float kSecondsPerMetre = 3;  // Of the mean joint's way to the key.
  std::ranges::stable_sort(keys, {}, &PoseKey::at);
  const auto frame_at = [&motion](float seconds) {
    return std::clamp(static_cast<int>(std::lround(seconds * motion.fps)), 0, motion.frames() - 1);
  };
  std::vector<int> ramps;
  ramps.reserve(keys.size());
  for (const PoseKey& key : keys) {
    const float seconds = kSecondsPerMetre * pose_miss(motion.poses[frame_at(key.at)], key);
    ramps.push_back(static_cast<int>(motion.fps * std::clamp(seconds, kQuickestRamp, kSlowestRamp)));
  }
  for (const KeyedPart part : kKeyedParts) {
    std::vector<std::pair<const PoseKey*, KeySpan>> spans;
    for (std::size_t i = 0; i < keys.size(); ++i) {
      if ((keys[i].parts & part) == 0) continue;
      const int begin = frame_at(keys[i].at);
      const int end = frame_at(keys[i].at + keys[i].hold);
      KeySpan span{std::max(begin - ramps[i], 0), begin, end, end + ramps[i]};
      // Between near keys the body goes from the one to the other, and not back to its own motion.
      if (!spans.empty() && spans.back().second.fall > span.rise) {
        auto& [earlier, before] = spans.back();
        span.rise = std::min(before.end, begin);
        before.fall = begin;
        if (!shifts_motion(*earlier)) before.end = begin;
      }
      spans.emplace_back(&keys[i], span);
    }
    for (const auto& [key, span] : spans) bend_part(motion, *key, part, span);
  }
}

}  // namespace understudy
