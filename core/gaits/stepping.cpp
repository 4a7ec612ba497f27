#include "core/gaits/stepping.h"

#include <algorithm>

namespace understudy {
namespace {

constexpr float kNoStep = 1e-4F;  // Metres.

Sole sole_at(const StepCycle& cycle, const Stepping& stepping, int side, float phase) {
  constexpr float kSwingLift = 0.035F;  // Metres, at the least.
  constexpr float kRousing = 0.15F;     // The vigour from which a foot rolls in full.
  constexpr float kRounding = 1e-4F;    // Of a phase, so that a frame on which a foot lands has it down.
  const FootCycle& foot = cycle.feet[side];
  const int count = static_cast<int>(std::floor(phase - foot.lands + kRounding));
  const float since = std::max(0.F, phase - foot.lands - static_cast<float>(count));
  const Stance from = stepping.print(side, count);
  const Stance to = stepping.print(side, count + 1);
  const Vec2 step = to.position - from.position;
  const auto size_of = [&](const Vec2& way) { return std::min(1.F, way.norm() / cycle.stride.norm()); };
  const float size = size_of(step);
  const float roused = smoothstep(stepping.vigour(phase) / kRousing);
  if (since <= foot.stance) {
    const float share = since / foot.stance;
    const float before = size_of(from.position - stepping.print(side, count - 1).position);
    const float roll = std::lerp(std::sqrt(before), std::sqrt(size), smoothstep(share));
    return {from.position, from.heading, roused * roll * foot.at(share).pitch, 0};
  }
  if (step.norm() < kNoStep) return {from.position, from.heading, 0, 0};
  const float share = (since - foot.stance) / (1 - foot.stance);
  const Sole shape = foot.at(1 + share);
  const Vec2 aside = size * shape.place.x() * facing(heading_of(step) + kPi / 2);
  return {from.position + shape.place.y() * step + aside,
          from.heading + smoothstep(share) * wrapped(to.heading - from.heading) + size * shape.heading,
          roused * std::sqrt(size) * shape.pitch,
          std::max(size * shape.lift, kSwingLift * std::pow(4 * share * (1 - share), 0.75F))};
}

/// A slow body puts its weight over the foot that stays down, and begins to before the other lifts.
float weight_shift(const StepCycle& cycle, const Stepping& stepping, float phase) {
  constexpr float kWeightShift = 0.06F;  // Metres to the left.
  constexpr float kShiftSeconds = 0.25F;
  constexpr int kLooks = 12;
  float sum = 0;
  for (int look = -kLooks; look <= kLooks; ++look) {
    const float share = static_cast<float>(look) / kLooks;
    const float then = phase + (share + 0.3F) * kShiftSeconds / cycle.seconds;
    const auto up = [&](int side) { return sole_at(cycle, stepping, side, then).lift > 0 ? 1.F : 0.F; };
    sum += (up(1) - up(0)) * (1 - std::abs(share)) / kLooks;
  }
  return kWeightShift * sum;
}

}  // namespace

Stepping steadily(const StepCycle& cycle) {
  const Vec2 start = -on_floor(cycle.body.front().root);
  Stepping stepping;
  stepping.path = [start, stride = cycle.stride](float phase) { return Stance{start + phase * stride, 0}; };
  stepping.print = [path = stepping.path, feet = cycle.feet](int side, int count) {
    const FootCycle& foot = feet[side];
    return Stance{path(static_cast<float>(count) + foot.middle()).position + foot.offset, foot.heading};
  };
  return stepping;
}

Draft stepped(const StepCycle& cycle, const Stepping& stepping, float fps) {
  const long frames = std::lround((stepping.last - stepping.first) * cycle.seconds * fps);
  Draft draft{{fps, {}}, {}};
  for (long frame = 0; frame <= frames; ++frame) {
    const float phase =
        std::lerp(stepping.first, stepping.last, static_cast<float>(frame) / static_cast<float>(frames));
    const float vigour = stepping.vigour(phase);
    Pose pose = blend(stepping.rest, cycle.at(phase), vigour);
    if (vigour < 1) pose.root.x() += (1 - vigour) * weight_shift(cycle, stepping, phase);
    const Stance where = stepping.path(phase);
    draft.motion.poses.push_back(moved(pose, where.heading, at_height(where.position, 0)));
    draft.soles.push_back({sole_at(cycle, stepping, 0, phase), sole_at(cycle, stepping, 1, phase)});
  }
  return draft;
}

}  // namespace understudy
