#include "core/acting/manner.h"

#include <algorithm>

#include "core/acting/edits.h"

namespace understudy {
namespace {

constexpr float kShoulderHeight = 1.42F;  // Metres.
constexpr float kHighestHand = 1.97F;

bool differs(float factor) { return std::abs(std::log(factor)) > 0.1F; }

bool heads(float direction, const Vec2& way) {
  return way.norm() > 0.15F && facing(direction).dot(way.normalized()) > 0.6F;
}
bool opposes(float direction, const Vec2& way) { return heads(direction + kPi, way); }
bool is_sideways(float direction) { return std::abs(std::sin(direction)) > 0.5F; }

Motion gait_in_manner(Motion motion, const Traits& traits, const Manner& manner, Words& unmet) {
  constexpr float kLongestStride = 1.3F;
  constexpr float kLiftInPlace = 0.22F;  // Metres, of an ankle.
  constexpr float kHighKnees = 0.4F;
  constexpr float kCrouch = 0.16F;
  if (manner.direction && opposes(*manner.direction, traits.velocity)) {
    std::ranges::reverse(motion.poses);
  } else if (manner.direction && !heads(*manner.direction, traits.velocity) &&
             !(is_sideways(*manner.direction) && heads(-*manner.direction, traits.velocity))) {
    unmet.emplace_back("in that direction");
  }
  // People go faster by longer and by quicker steps in about equal parts.
  const float cadence = manner.in_place ? manner.speed : std::sqrt(manner.speed);
  const float stride = manner.in_place ? 0.F : std::min(manner.size * cadence, kLongestStride);
  if (stride != 1) scale_stride(motion, stride);
  if (stride != 1) scale_turns(motion, std::sqrt(manner.in_place ? manner.size : stride), true, false);
  const float lift = differs(manner.height) && manner.height > 1 ? kHighKnees : manner.in_place ? kLiftInPlace : 0;
  const float crouch = differs(manner.height) && manner.height < 1 ? kCrouch : 0;
  if (lift > 0 || crouch > 0) shape_steps(motion, lift, crouch);
  return retimed(motion, cadence);
}

Motion jump_in_manner(Motion motion, const Traits& traits, const Manner& manner, bool loops) {
  constexpr float kHighestFlight = 0.45F;  // Metres.
  constexpr float kJumpLength = 0.5F;
  const bool across = traits.shift.norm() > 0.35F;
  const float up = std::min(manner.height * (across ? std::sqrt(manner.size) : manner.size),
                            std::max(1.F, kHighestFlight / traits.flight));
  scale_travel(motion, manner.in_place ? 0 : manner.size, std::sqrt(up), up);
  scale_turns(motion, std::sqrt(up), loops, false);
  if (manner.direction && !heads(*manner.direction, traits.shift))
    carry_jump(motion, kJumpLength * manner.size * facing(*manner.direction));
  return retimed(motion, manner.speed, true, 1 / std::sqrt(up));
}

Motion gesture_in_manner(Motion motion, const Traits& traits, const Manner& manner, bool loops, Words& unmet) {
  constexpr float kDeep = 0.15F;  // Metres of a dip or a bend that make it what the action is about.
  const bool sinks = !traits.kicks() && std::max(traits.dip, traits.bend) > kDeep;
  const float size = sinks ? std::clamp(manner.size / manner.height, 0.25F, 1.6F) : manner.size;
  if (size != 1) scale_turns(motion, size, loops, true);
  if (size != 1 || manner.in_place)
    scale_travel(motion, manner.in_place && !traits.kicks() ? 0 : traits.kicks() ? std::min(size, 1.F) : size, size, 1);

  std::vector<Joint> limbs = {traits.kicks() ? traits.foot : traits.hand};
  if (!traits.kicks() && traits.other_reach > 0.75F * traits.reach)
    limbs.push_back(static_cast<Joint>(kMirror[traits.hand]));
  const bool has_limb = traits.kicks() || traits.reach > 0.15F;
  const float height = traits.kicks() ? manner.height * manner.size : sinks ? 1 : manner.height;
  for (const Joint limb : limbs) {
    if (!has_limb || (height == 1 && !manner.level)) break;
    const float peak = highest(motion, limb);
    // A hand's height counts from the hip.
    constexpr float kHip = 0.8F;
    const float least = height > 1.2F ? kShoulderHeight : 0;
    const float scaled =
        traits.kicks() ? peak * height : std::clamp(kHip + (peak - kHip) * std::pow(height, 1.3F), least, kHighestHand);
    raise_limb(motion, limb, manner.level.value_or(scaled));
  }
  if (!has_limb && !sinks && (differs(height) || manner.level)) unmet.emplace_back("at another height");

  const bool steps = traits.shift.norm() > 0.3F && !traits.kicks();
  if (manner.direction && steps && opposes(*manner.direction, traits.shift)) {
    std::ranges::reverse(motion.poses);
  } else if (manner.direction && has_limb && !steps && !sinks) {
    for (const Joint limb : limbs) {
      const bool left = limb == kLeftWrist || limb == kLeftAnkle;
      point_limb(motion, limb, is_sideways(*manner.direction) && left ? -*manner.direction : *manner.direction);
    }
  } else if (manner.direction && *manner.direction != 0 && !heads(*manner.direction, traits.shift)) {
    unmet.emplace_back("in that direction");
  }
  return retimed(motion, manner.speed, traits.jumps());
}

}  // namespace

Motion in_manner(Motion motion, bool loops, const Manner& manner, Words& unmet) {
  const Traits traits = traits_of(motion);
  Manner wanted = manner;
  wanted.speed = std::clamp(manner.speed, 0.25F, 3.F);
  wanted.size = std::clamp(manner.size, 0.25F, 1.8F);
  if (traits.grounded) {
    // Hands and knees that bear weight cannot be moved about.
    if (differs(wanted.size)) unmet.emplace_back(wanted.size < 1 ? "smaller" : "bigger");
    if (differs(wanted.height) || wanted.level) unmet.emplace_back("at another height");
    if (wanted.in_place && traits.travels()) unmet.emplace_back("in place");
    if (wanted.direction && opposes(*wanted.direction, traits.velocity) && loops) {
      std::ranges::reverse(motion.poses);
    } else if (wanted.direction && *wanted.direction != 0 && !heads(*wanted.direction, traits.shift)) {
      unmet.emplace_back("in that direction");
    }
    return retimed(motion, wanted.speed, true);
  }
  if (loops && traits.travels()) return gait_in_manner(std::move(motion), traits, wanted, unmet);
  if (traits.jumps() && !traits.kicks()) return jump_in_manner(std::move(motion), traits, wanted, loops);
  return gesture_in_manner(std::move(motion), traits, wanted, loops, unmet);
}

}  // namespace understudy
