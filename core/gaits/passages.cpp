#include "core/gaits/passages.h"

#include <algorithm>

#include "core/gaits/stepping.h"

namespace understudy {
namespace {

constexpr float kReadyingSeconds = 0.25F;  // Before the first foot lifts.
constexpr float kSettlingSeconds = 0.3F;   // After the last has landed.
constexpr float kSpeedPerCycle = 3.6F;     // The m/s that a body gains or loses in one cycle.

/// The integral of smoothstep.
float eased_distance(float t) { return t <= 0 ? 0 : t >= 1 ? t - 0.5F : t * t * t * (1 - t / 2); }

Stance print_under(const Pose& pose, int side) {
  const Sole sole = soles_of(pose)[side];
  return {sole.place, sole.heading};
}

Pose shifted(const Pose& pose, const Vec2& shift) { return moved(pose, 0, at_height(shift, 0)); }

int cycles_to_change(const StepCycle& cycle) { return static_cast<int>(std::ceil(cycle.speed() / kSpeedPerCycle)); }

/// The body leans into a change of speed.
Draft leaning(const StepCycle& cycle, const Stepping& stepping, float fps) {
  constexpr float kLeanPerAcceleration = 0.05F;  // Radians for each m/s^2: half of what would balance it.
  constexpr float kInstant = 0.01F;              // Of a cycle.
  Draft draft = stepped(cycle, stepping, fps);
  for (int frame = 0; frame < draft.motion.frames(); ++frame) {
    const float share = static_cast<float>(frame) / static_cast<float>(draft.motion.frames() - 1);
    const float phase = std::lerp(stepping.first, stepping.last, share);
    const float gain = (stepping.vigour(phase + kInstant) - stepping.vigour(phase - kInstant)) / (2 * kInstant);
    const float lean = kLeanPerAcceleration * gain * cycle.speed() / cycle.seconds;
    Quat& pelvis = draft.motion.poses[frame].rotations[kPelvis];
    pelvis = from_rotation_vector(lean * Vec3::UnitX()) * pelvis;
  }
  return draft;
}

/// Where a foot comes down under a body that is not at the cycle's own speed.
Stance print_on(const StepCycle& cycle, const Stepping& stepping, int side, int count) {
  const FootCycle& foot = cycle.feet[side];
  const float phase = static_cast<float>(count) + foot.middle();
  const Stance still = print_under(stepping.rest, side);
  const float vigour = stepping.vigour(phase);
  return {stepping.path(phase).position + still.position + vigour * (foot.offset - still.position),
          std::lerp(still.heading, foot.heading, vigour)};
}

}  // namespace

Draft start_of(const GaitStyle::Gait& gait, const Pose& rest, const Pose& entry, const Rendition& render) {
  const StepCycle& cycle = gait.cycle;
  const Stepping steady = steadily(cycle);
  const int cycles = cycles_to_change(cycle);
  Stepping way;
  way.rest = rest;
  way.first = cycle.feet[1].lands + cycle.feet[1].stance - 1 - kReadyingSeconds / cycle.seconds;
  way.last = static_cast<float>(cycles);
  const float span = way.last - way.first;
  way.vigour = [&](float phase) { return smoothstep((phase - way.first) / span); };
  way.path = [&](float phase) { return Stance{span * eased_distance((phase - way.first) / span) * cycle.stride, 0}; };
  const Vec2 end = way.path(way.last).position - steady.path(0).position;
  way.print = [&](int side, int count) {
    if (count + side <= 0) return print_under(rest, side);
    if (count + side < cycles) return print_on(cycle, way, side, count);
    const Stance print = steady.print(side, count - cycles);
    return Stance{print.position + end, print.heading};
  };
  Draft draft = render(leaning(cycle, way, render.fps), gait.words);
  meet_ends(draft, rest, shifted(entry, end));
  return draft;
}

Draft stop_of(const GaitStyle::Gait& gait, const Pose& rest, const Pose& entry, const Rendition& render) {
  const StepCycle& cycle = gait.cycle;
  const Stepping steady = steadily(cycle);
  // A foot that is in the air as the stop begins is already on its way to its print.
  const bool committed = cycle.feet[1].lands + cycle.feet[1].stance < 1;
  const int cycles = cycles_to_change(cycle) + (committed ? 1 : 0);
  const float braking = committed ? cycle.feet[1].lands / 2 : 0;
  Stepping way;
  way.rest = rest;
  way.last = static_cast<float>(cycles) + kSettlingSeconds / cycle.seconds;
  const float span = (committed ? static_cast<float>(cycles) : way.last) - braking;
  way.vigour = [&](float phase) { return 1 - smoothstep((phase - braking) / span); };
  way.path = [&](float phase) { return steady.path(phase - span * eased_distance((phase - braking) / span)); };
  const Pose end = shifted(rest, way.path(way.last).position);
  way.print = [&](int side, int count) {
    if (count + side >= cycles) return print_under(end, side);
    return count <= 0 ? steady.print(side, count) : print_on(cycle, way, side, count);
  };
  Draft draft = render(leaning(cycle, way, render.fps), gait.words);
  meet_ends(draft, entry, end);
  return draft;
}

Draft turn_of(const StepCycle& walk, const Pose& rest, float angle, const Rendition& render) {
  constexpr float kTurnVigour = 0.25F;
  constexpr float kLookingAhead = 0.2F;  // Of the clip, by which the head turns sooner.
  // The foot on the inside opens first. Each step is the one that lands in the cycle given here.
  const std::array<int, 2> landing = {1, angle > 0 ? 1 : 0};
  const auto lands = [&](int side) { return static_cast<float>(landing[side]) + walk.feet[side].lands; };
  const int inside = angle > 0 ? 0 : 1;
  const Pose end = moved(rest, angle, Vec3::Zero());
  Stepping way;
  way.rest = rest;
  way.first = lands(inside) - 1 + walk.feet[inside].stance - kReadyingSeconds / walk.seconds;
  way.last = lands(1 - inside) + kSettlingSeconds / walk.seconds;
  const auto share = [&](float phase) { return std::clamp((phase - way.first) / (way.last - way.first), 0.F, 1.F); };
  way.vigour = [&](float phase) { return kTurnVigour * smoothstep(2 - std::abs(4 * share(phase) - 2)); };
  way.path = [&](float phase) { return Stance{Vec2::Zero(), angle * smoothstep(share(phase))}; };
  way.print = [&](int side, int count) { return print_under(count < landing[side] ? rest : end, side); };
  Draft draft = stepped(walk, way, render.fps);
  for (int frame = 0; frame < draft.motion.frames(); ++frame) {
    const float done = static_cast<float>(frame) / static_cast<float>(draft.motion.frames() - 1);
    const float lead = angle * (smoothstep(done / (1 - kLookingAhead)) - smoothstep(done));
    for (const Joint joint : {kSpine2, kNeck, kHead}) twist_joint(draft.motion.poses[frame], joint, lead / 2);
  }
  draft = render(std::move(draft), angle > 0 ? "turn left" : "turn right");
  meet_ends(draft, rest, end);
  return draft;
}

}  // namespace understudy
