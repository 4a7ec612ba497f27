#include "core/gaits/step_cycle.h"

#include <algorithm>
#include <limits>

namespace understudy {
namespace {

constexpr int kSamples = StepCycle::kSamples;
constexpr int kShapeSamples = 24;  // Of a stance, and again of a swing.

/// The times at which the left foot overtakes the right.
std::vector<double> overtakings(const Motion& motion) {
  constexpr float kLeastLead = 0.02F;  // Metres.
  const Vec2 way = on_floor(motion.poses.back().root - motion.poses.front().root).normalized();
  Eigen::ArrayXf lead(motion.frames());
  for (int frame = 0; frame < motion.frames(); ++frame) {
    const Soles soles = soles_of(motion.poses[frame]);
    lead[frame] = way.dot(soles[0].place - soles[1].place);
  }
  lead -= lead.mean();
  const float behind = -std::max(kLeastLead, lead.abs().mean() / 2);
  std::vector<double> times;
  bool was_behind = false;
  for (int frame = 0; frame < motion.frames(); ++frame) {
    was_behind = was_behind || lead[frame] < behind;
    if (!was_behind || lead[frame] < 0) continue;
    times.push_back((static_cast<float>(frame) - lead[frame] / (lead[frame] - lead[frame - 1])) / motion.fps);
    was_behind = false;
  }
  return times;
}

/// Of the cycles between these times, the one that best closes on itself for the ground that it covers.
std::size_t most_regular(const Motion& motion, const std::vector<double>& times) {
  const double usual = (times.back() - times.front()) / static_cast<double>(times.size() - 1);
  std::size_t best = 0;
  double least = std::numeric_limits<double>::max();
  for (std::size_t i = 0; i + 1 < times.size(); ++i) {
    const Pose from = sample(motion, times[i]);
    const Pose to = sample(motion, times[i + 1]);
    double gap = 1 + 5 * std::abs(std::log((times[i + 1] - times[i]) / usual));
    for (int joint = 0; joint < kJointCount; ++joint) gap += from.rotations[joint].angularDistance(to.rotations[joint]);
    gap /= on_floor(to.root - from.root).norm() + 1e-3F;
    if (gap >= least) continue;
    least = gap;
    best = i;
  }
  return best;
}

/// `path` has a sole for each sample of the cycle.
FootCycle foot_cycle_of(const std::vector<Sole>& path, const Vec2& stride) {
  constexpr float kStillShare = 0.6F;  // Of the body's speed, under which a low foot is down.
  constexpr float kLowLift = 0.025F;   // Metres.
  constexpr float kEvenness = 0.4F;    // A hitch in a slow swing would be a jerk in a quick one.
  const auto at = [&](float index) {
    const auto whole = [&](int i) {
      Sole sole = path[i % kSamples];
      const int cycles = i / kSamples;
      sole.place += static_cast<float>(cycles) * stride;
      return sole;
    };
    const int before = static_cast<int>(index);
    return sole_between(whole(before), whole(before + 1), index - static_cast<float>(before));
  };
  std::array<float, kSamples> stillness{};
  for (int i = 0; i < kSamples; ++i) {
    const Sole now = at(static_cast<float>(i));
    const Sole next = at(static_cast<float>(i + 1));
    stillness[i] = kStillShare - (next.place - now.place).norm() * kSamples / stride.norm() -
                   std::max(0.F, std::max(now.lift, next.lift) / kLowLift - 1);
  }
  float first = 0;
  float length = 0;
  float most = std::numeric_limits<float>::lowest();
  for (int from = 0; from < kSamples; ++from) {
    float sum = 0;
    for (int count = 1; count <= kSamples * 4 / 5; ++count) {
      sum += std::max(stillness[(from + count - 1) % kSamples], -1.F);
      if (count < kSamples / 6 || sum <= most) continue;
      most = sum;
      first = static_cast<float>(from);
      length = static_cast<float>(count);
    }
  }

  FootCycle foot{first / kSamples, length / kSamples, {}, 0, {}};
  const Sole print = at(first + length / 2);
  foot.offset = print.place - foot.middle() * stride;
  foot.heading = print.heading;
  for (int i = 0; i < kShapeSamples; ++i)
    foot.shape.push_back({Vec2::Zero(), 0, at(first + length * static_cast<float>(i) / kShapeSamples).pitch, 0});
  const Sole from = at(first + length);
  const Sole to = at(first + kSamples);
  const Vec2 step = to.place - from.place;
  for (int i = 0; i <= kShapeSamples; ++i) {
    const float share = static_cast<float>(i) / kShapeSamples;
    const Sole now = at(std::lerp(first + length, first + kSamples, share));
    const Sole straight = sole_between(from, to, share);
    const Vec3 gone = yaw(-heading_of(step)) * at_height(now.place - from.place, 0);
    foot.shape.push_back({{gone.x(), std::lerp(gone.z() / step.norm(), smoothstep(share), kEvenness)},
                          wrapped(now.heading - straight.heading),
                          now.pitch,
                          std::max(0.F, now.lift - straight.lift)});
  }
  return foot;
}

float mean_heading(const std::vector<Pose>& poses, Joint joint) {
  Vec2 sum = Vec2::Zero();
  for (const Pose& pose : poses) {
    const WorldPose world = forward_kinematics(pose);
    // The chest faces as its shoulders do.
    const Vec3 across = world.positions[kLeftShoulder] - world.positions[kRightShoulder];
    sum += joint == kSpine3 ? Vec2(-across.z(), across.x()).normalized() : facing(heading_of(world.rotations[joint]));
  }
  return heading_of(sum);
}

}  // namespace

Sole FootCycle::at(float part) const {
  const float index = std::clamp(part, 0.F, 2.F) * kShapeSamples;
  const int before = std::min(static_cast<int>(index), 2 * kShapeSamples - 1);
  return sole_between(shape[before], shape[before + 1], index - static_cast<float>(before));
}

Pose StepCycle::at(float phase) const {
  const auto count = static_cast<int>(body.size());
  const float index = (phase - std::floor(phase)) * static_cast<float>(count);
  const int before = static_cast<int>(index);
  return blend(body[before % count], body[(before + 1) % count], index - static_cast<float>(before));
}

std::optional<StepCycle> step_cycle_of(const Motion& motion, float bearing) {
  constexpr float kShortestStride = 0.1F;  // Metres.
  const std::vector<double> times = overtakings(motion);
  if (times.size() < 2) return std::nullopt;
  const std::size_t chosen = most_regular(motion, times);
  const Pose first = sample(motion, times[chosen]);
  const Pose last = sample(motion, times[chosen + 1]);
  const Vec2 travel = on_floor(last.root - first.root);
  if (travel.norm() < kShortestStride) return std::nullopt;

  StepCycle cycle{{}, {}, travel.norm() * facing(bearing), static_cast<float>(times[chosen + 1] - times[chosen])};
  Vec2 centre = Vec2::Zero();
  for (int i = 0; i < kSamples; ++i) {
    const float phase = static_cast<float>(i) / kSamples;
    Pose pose = sample(motion, times[chosen] + phase * cycle.seconds);
    add_difference(pose, last, first, phase - 0.5F);  // This closes it, and takes its travel out.
    centre +=
        on_floor(cycle.body.emplace_back(moved(pose, bearing - heading_of(travel), Vec3::Zero())).root) / kSamples;
  }
  std::array<std::vector<Sole>, 2> paths;
  for (int i = 0; i < kSamples; ++i) {
    cycle.body[i].root -= at_height(centre, 0);
    const Soles soles = soles_of(moved(cycle.body[i], 0, at_height(cycle.stride * i / kSamples, 0)));
    for (const int side : {0, 1}) paths[side].push_back(soles[side]);
  }
  cycle.feet = {foot_cycle_of(paths[0], cycle.stride), foot_cycle_of(paths[1], cycle.stride)};
  const float start = cycle.feet[0].lands;
  std::rotate(cycle.body.begin(), cycle.body.begin() + std::lround(start * kSamples), cycle.body.end());
  for (FootCycle& foot : cycle.feet) foot.lands -= start + std::floor(foot.lands - start);
  constexpr float kShortestStep = 0.2F;  // Of the cycle.
  if (std::abs(cycle.feet[1].lands - 0.5F) > 0.5F - kShortestStep) return std::nullopt;
  return cycle;
}

StepCycle in_step_with(StepCycle cycle, const StepCycle& other) {
  constexpr float kMostBlur = 0.05F;  // Of the cycle. What is a waver in a slow gait would be a shudder in a quick one.
  const StepCycle own = cycle;
  const float blur = kMostBlur * std::clamp(own.seconds / other.seconds - 1, 0.F, 1.F);
  const float left = other.feet[0].middle();
  const float apart = other.feet[1].middle() - left;
  for (int i = 0; i < std::ssize(cycle.body); ++i) {
    const float phase = static_cast<float>(i) / static_cast<float>(cycle.body.size());
    const float since = phase - left - std::floor(phase - left);
    const float to_right = smoothstep(since < apart ? since / apart : (1 - since) / (1 - apart));
    const float then = phase + std::lerp(own.feet[0].middle() - left, own.feet[1].middle() - left - apart, to_right);
    const auto near = [&](float centre) { return blend(own.at(centre - blur / 2), own.at(centre + blur / 2), 0.5F); };
    cycle.body[i] = blend(near(then - blur), near(then + blur), 0.5F);
  }
  for (const int side : {0, 1}) {
    cycle.feet[side].lands = other.feet[side].lands;
    cycle.feet[side].stance = other.feet[side].stance;
  }
  cycle.seconds = other.seconds;
  return cycle;
}

StepCycle with_stride(StepCycle cycle, float metres) {
  constexpr float kMostGain = 1.25F;
  const float ratio = metres / cycle.stride.norm();
  const float gain = std::min(std::sqrt(ratio), kMostGain);
  cycle.stride *= ratio;
  for (FootCycle& foot : cycle.feet) {
    for (Sole& sole : foot.shape) {
      sole.lift *= cycle.flies() ? std::min(ratio, gain) : gain;
      sole.pitch *= std::min(gain, 1.F);
    }
  }
  // A longer step is made quicker too, and the body has less time to sway.
  const float top = std::ranges::max(cycle.body, {}, [](const Pose& pose) { return pose.root.y(); }).root.y();
  const float bob = cycle.flies() ? 1 : std::min(ratio, 1.F);
  for (Pose& pose : cycle.body)
    pose.root = at_height(on_floor(pose.root) / std::max(gain, 1.F), std::lerp(top, pose.root.y(), bob));
  return cycle;
}

StepCycle veered(StepCycle cycle, float bearing, float hips) {
  constexpr float kMostChest = radians(20);
  const float aside = std::abs(std::sin(bearing - heading_of(cycle.stride)));
  cycle.stride = cycle.stride.norm() * facing(bearing);
  const float toes = hips - (cycle.feet[0].heading + cycle.feet[1].heading) / 2;
  for (FootCycle& foot : cycle.feet) {
    foot.heading += toes;
    foot.offset.y() *= 1 - aside * aside / 2;
  }
  const float own_hips = mean_heading(cycle.body, kPelvis);
  const float own_chest = mean_heading(cycle.body, kSpine3);
  const float chest = std::clamp(own_chest, -kMostChest, kMostChest);
  for (Pose& pose : cycle.body) {
    // The hips swing with the legs only as far as those go forward.
    const float turn = hips - own_hips - aside * aside * wrapped(heading_of(pose) - own_hips);
    twist_joint(pose, kPelvis, turn);
    for (const Joint joint : {kSpine1, kSpine2, kSpine3}) twist_joint(pose, joint, (chest - own_chest - turn) / 3);
  }
  const float gaze = mean_heading(cycle.body, kHead);
  for (Pose& pose : cycle.body) {
    for (const Joint joint : {kNeck, kHead}) twist_joint(pose, joint, -gaze / 2);
  }
  return cycle;
}

}  // namespace understudy
