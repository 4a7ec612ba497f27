#include "core/gaits/ring.h"

#include <algorithm>

#include "core/gaits/stepping.h"
#include "core/motion/ik.h"

namespace understudy {
namespace {

struct Direction {
  std::string_view name;
  float degrees;  ///< To the left of ahead.
  float pace;     ///< Times the speed forward.
  float hips;     ///< Degrees by which they turn to the left.
};

// An engine blends the joints' turns but the root's straight travel. The two disagree by as much as the hips of
// neighbours differ, and each 5 degrees of that slides a planted foot by a centimetre.
constexpr std::array<Direction, 8> kDirections = {{{"forward", 0, 1, 0},
                                                   {"forward_left", 45, 0.8F, 6},
                                                   {"left", 90, 0.53F, 10},
                                                   {"backward_left", 135, 0.62F, 4},
                                                   {"backward", 180, 0.7F, 0},
                                                   {"backward_right", -135, 0.62F, -4},
                                                   {"right", -90, 0.53F, -10},
                                                   {"forward_right", -45, 0.8F, -6}}};

/// The cycle's timing at another speed. People go faster by longer and by quicker steps in about equal parts.
StepCycle timed_for(StepCycle cycle, bool runs, float speed, float fps) {
  constexpr float kLongestContact = 0.85F;  // Metres that the body covers over a planted foot.
  const float usual = runs ? 0.7F * std::pow(speed / 3, -0.25F) : 1.04F * std::pow(speed / 1.3F, -0.5F);
  const float own = cycle.seconds * std::pow(speed / cycle.speed(), runs ? -0.25F : -0.5F);
  const float longest = std::clamp(cycle.stride.norm() / speed, usual, (runs ? 1.6F : 1.08F) * usual);
  cycle.seconds = std::round(std::clamp(own, 0.7F * usual, longest) * fps) / fps;
  // A limp stays uneven, but not so far that one step is out of reach.
  cycle.feet[1].lands = std::clamp(cycle.feet[1].lands, 0.42F, 0.58F);
  const bool grounded = !runs && !cycle.flies();
  for (const int side : {0, 1}) {
    const float until_other = side == 0 ? cycle.feet[1].lands : 1 - cycle.feet[1].lands;
    const float least = grounded ? until_other + 0.05F : 0.2F;
    const float most = std::min(kLongestContact / (speed * cycle.seconds), until_other + (runs ? -0.08F : 0.18F));
    cycle.feet[side].stance = std::max(std::min(cycle.feet[side].stance, most), std::min(least, runs ? most : least));
  }
  return cycle;
}

/// A shuffle that is stretched into a stride must roll its feet as a stride does, and keep them within reach.
void fit_feet(StepCycle& cycle, const StepCycle& usual, float stretch) {
  constexpr float kMostUsual = 0.7F;
  constexpr float kFarthestBehind = 0.48F;  // Metres from the pelvis to a planted foot's print.
  constexpr float kFarthestAhead = 0.38F;
  const float share = kMostUsual * smoothstep((stretch - 1.1F) / 0.9F);
  for (const int side : {0, 1}) {
    FootCycle& foot = cycle.feet[side];
    for (std::size_t i = 0; i < foot.shape.size(); ++i)
      foot.shape[i] = sole_between(foot.shape[i], usual.feet[side].shape[i], share);
    const float half = foot.stance * cycle.stride.norm() / 2;
    foot.offset.y() = std::max(std::min(foot.offset.y(), kFarthestAhead - half), half - kFarthestBehind);
  }
}

/// Legs that go sideways stand wider, so that the trailing foot closes on the other and does not meet it. Where that
/// would be a lunge, it crosses in front instead. `aside` is the sine of the direction.
void spread_feet(StepCycle& cycle, float aside) {
  constexpr float kClosedGap = 0.13F;  // Metres between the ankles.
  constexpr float kWidestGap = 0.86F;
  constexpr float kCrossingGap = 0.27F;   // Metres by which a foot that crosses is ahead of the other.
  constexpr float kWalkingTrack = 0.32F;  // Metres between the feet on a diagonal, on average.
  constexpr float kRunningTrack = 0.4F;
  auto& [left, right] = cycle.feet;
  left.offset.x() = right.offset.x() = 0;
  Eigen::AlignedBox1f gaps;
  for (const Soles& soles : stepped(cycle, steadily(cycle), StepCycle::kSamples).soles)
    gaps.extend(Eigen::Matrix<float, 1, 1>(soles[0].place.x() - soles[1].place.x()));
  const bool straight = std::abs(aside) > 0.9F;
  // On a diagonal the feet pass each other anyway, on lines that only need to lie apart.
  const float closed = straight ? kClosedGap - gaps.min()[0] : cycle.flies() ? kRunningTrack : kWalkingTrack;
  const float apart = std::max(kClosedGap, std::min(closed, kWidestGap - gaps.max()[0]));
  left.offset.x() = apart / 2;
  right.offset.x() = -apart / 2;
  if (straight) {
    const float ahead = std::copysign(kCrossingGap, aside) * smoothstep((closed - apart) / kClosedGap);
    const float middle = (left.offset.y() + right.offset.y()) / 2;
    left.offset.y() = middle - ahead / 2;
    right.offset.y() = middle + ahead / 2;
  }
  // Nor does a foot that goes sideways roll, or kick up behind.
  for (FootCycle& foot : cycle.feet) {
    for (Sole& sole : foot.shape) {
      sole.pitch *= 1 - aside * aside / 2;
      sole.lift *= cycle.flies() ? 1 - aside * aside / 2 : 1;
    }
  }
}

/// The hips' sway differs from gait to gait as their heading does. Each direction but forward takes on some of its
/// neighbours', and the back makes up for it.
void even_out_hips(std::vector<Spoke>& ring) {
  constexpr int kPasses = 2;
  for (int pass = 0; pass < kPasses; ++pass) {
    const std::vector<Spoke> before = ring;
    for (std::size_t way = 1; way < ring.size(); ++way) {
      for (int i = 0; i < StepCycle::kSamples; ++i) {
        const auto hips = [&](std::size_t of) {
          return before[of % ring.size()].gait.cycle.body[i].rotations[kPelvis];
        };
        Pose& pose = ring[way].gait.cycle.body[i];
        const WorldPose world = forward_kinematics(pose);
        pose.rotations[kPelvis] = hips(way).slerp(0.5F, hips(way - 1).slerp(0.5F, hips(way + 1)));
        for (const Joint joint : {kSpine1, kLeftHip, kRightHip})
          set_world_rotation(pose, joint, world.rotations[joint]);
      }
    }
  }
}

}  // namespace

std::vector<Spoke> ring_of(const GaitStyle& style, bool runs, float speed, float fps) {
  constexpr float kRunningHips = 1.4F;  // A running foot is down for less of the way.
  const GaitStyle::Gait& ahead = runs ? style.run : style.walk;
  const StepCycle timing = timed_for(ahead.cycle, runs, speed, fps);
  std::vector<Spoke> ring;
  for (const Direction& direction : kDirections) {
    const float angle = radians(direction.degrees);
    const bool back = std::abs(direction.degrees) > 90;
    const bool sidesteps = !runs && std::abs(direction.degrees) == 90;
    GaitStyle::Gait gait = sidesteps ? (angle > 0 ? style.step_left : style.step_right)
                           : back    ? (runs ? style.run_back : style.walk_back)
                                     : ahead;
    StepCycle& cycle = gait.cycle;
    const float metres = direction.pace * speed * timing.seconds;
    const float stretch = runs ? 1 : metres / cycle.stride.norm();
    cycle = with_stride(in_step_with(cycle, timing), metres);
    if (!sidesteps) fit_feet(cycle, with_stride(back ? style.plain_back : style.plain, metres), stretch);
    cycle = veered(cycle, angle, (runs ? kRunningHips : 1) * radians(direction.hips));
    if (direction.hips != 0) spread_feet(cycle, std::sin(angle));
    ring.push_back({direction.name, std::move(gait)});
  }
  even_out_hips(ring);
  return ring;
}

}  // namespace understudy
