#include <algorithm>

#include "core/acting/seating.h"
#include "core/acting/warp.h"
#include "core/base/random.h"
#include "core/scene/item_grip.h"
#include "core/tasks/cue.h"
#include "core/tasks/items/holding.h"
#include "core/tasks/play.h"
#include "core/tasks/seats/footing.h"
#include "core/tasks/seats/furniture.h"
#include "core/tasks/seats/posture.h"
#include "core/tasks/seats/seat.h"

namespace understudy {
namespace {

struct RiseSettings {
  float past_ankles = 0.04F;    ///< Metres ahead of the ankles at which a struggle aims the pelvis,
  float least_shift = 0.35F;    ///< but at least this far from where it sits,
  float most_shift = 0.55F;     ///< and at most this.
  float patience = 2.5F;        ///< Times a rise's seconds, after which a struggle is given up.
  float soonest = 0.5F;         ///< Seconds ahead, at least, of a target.
  float slowest = 0.7F;         ///< Times its own tempo.
  float hastiest = 1.25F;       ///< Likewise.
  float rate = 0.9F;            ///< Likewise, as the body lags a rise at its full speed.
  float longest_climb = 0.55F;  ///< Of that rate, at least, for a long way up.
  float shift_worth = 0.75F;    ///< Metres of misfit in height for one along the floor.
  float weight_ahead = 0.02F;   ///< Metres before the ankles, of the weight of one who has risen,
  float sinking_back = 0.03F;   ///< who goes backward at less than these m/s.
};
constexpr RiseSettings kRise;

constexpr const char* kRisePrompt = "stand up";
constexpr std::array kWaysToRise = {"lean forward and rise from a chair", "rise briskly from a chair",
                                    "push up briskly from an armchair"};

/// As near under the body as the seat lets them come.
Footing feet_drawn_in(const Context& context) {
  constexpr float kHeelGap = 0.09F;  // Metres.
  constexpr float kNotch = 0.02F;
  constexpr float kTucked = 0.24F;  // Ahead of the pelvis.
  const Vec3 back = -at_height(facing(context.heading()), 0);
  Footing footing = footing_of(context);
  for (Vec3& foot : footing) {
    while ((context.at(kPelvis) - foot).dot(back) > kTucked &&
           signed_distance(context.props, foot + kNotch * back + Vec3(0, kHeelGap, 0)) > kHeelGap)
      foot += kNotch * back;
  }
  return footing;
}

/// A rise that leaves the seat at frame `wanted` and not at `off`. A trunk that is snatched forward only lifts the
/// legs.
Motion with_lean_of(const Motion& rise, int off, int wanted) {
  constexpr float kEasing = 1.5F;
  Motion out{rise.fps, {}};
  for (int frame = 0; frame < wanted; ++frame) {
    const float share = std::pow(static_cast<float>(frame) / static_cast<float>(wanted),
                                 std::min(kEasing, static_cast<float>(wanted) / static_cast<float>(off)));
    out.poses.push_back(sample(rise, share * static_cast<float>(off) / rise.fps));
  }
  out.poses.insert(out.poses.end(), rise.poses.begin() + off, rise.poses.end());
  return out;
}

void bear_on_feet(Context& context, const Footing& footing) {
  constexpr float kLeastSqueeze = 0.01F;  // Newtons. Any keeps the tracker from balancing with the arms.
  for (const Joint wrist : {kLeftWrist, kRightWrist}) {
    if (const PlacedProp* held = item_in(context, wrist); held != nullptr && stands_upright(held->prop))
      context.intent.squeeze = kLeastSqueeze;
  }
  if (support_of(context) != nullptr) plant_feet(context, footing);
  context.ask(warps::WeightForward{});
}

/// Rises by the prompt alone, toward a target over the feet.
Routine struggle_up(Context& context) {
  constexpr float kRising = 1.3F;           // Seconds.
  constexpr float kStandingPelvis = 0.96F;  // Metres from the floor.
  const float heading = context.heading();
  const Footing footing = feet_drawn_in(context);
  const Vec2 feet = on_floor(footing[0] + footing[1]) / 2;
  const Vec2 over =
      context.place() + facing(heading) * std::clamp((feet - context.place()).dot(facing(heading)) + kRise.past_ankles,
                                                     kRise.least_shift, kRise.most_shift);
  for (const double began = context.now; context.since(began) < kRise.patience * kRising; co_await kNextFrame) {
    const Vec3 ankles = (context.at(kLeftAnkle) + context.at(kRightAnkle)) / 2;
    const bool balanced = on_floor(context.body().centre - ankles).dot(facing(heading)) > 0;
    if (balanced && stands_unsupported(context)) break;
    context.intend(kRisePrompt);
    bear_on_feet(context, footing);
    for (const float seconds : {std::max(kRise.soonest, kRising - context.since(began)), kPlanSeconds})
      context.aim(kPelvis, seconds, at_height(over, context.actor.level() + kStandingPelvis), heading);
  }
}

float tempo_of_rise(const Context& context) { return std::clamp(context.tempo(), kRise.slowest, kRise.hastiest); }

/// A learned rise, bent to how the actor sits.
struct Rise {
  Motion motion;
  int off = 0;      ///< The frame at which it leaves the seat.
  int upright = 0;  ///< And at which it stands.
  float rate = 1;   ///< A longer way up than its own takes longer.
  float cost = 0;   ///< Seconds, or their worth.
};

/// The feet stay where they are, and the pelvis comes over them from wherever it sits.
Rise rise_over(const Context& context, const Motion& action, const Footing& footing, const std::string& seat) {
  constexpr float kLeaning = 20;      // Frames.
  constexpr float kMostLean = 0.92F;  // Radians.
  constexpr float kMisfitCost = 4;    // Seconds for a metre by which it is bent.
  Motion backward = action;
  std::ranges::reverse(backward.poses);
  const Sitting frames = sitting_of(backward);
  const int own_off = action.frames() - 1 - frames.touches;
  // Haste does not shorten the lean.
  const int off = std::max(own_off, static_cast<int>(kLeaning * std::max(1.F, tempo_of_rise(context))));
  Rise rise{
      placed_at(with_lean_of(action, own_off, off), 0, {context.place(), context.heading()}, context.actor.level()),
      off, off + frames.touches - frames.descends};
  const WorldPose world = forward_kinematics(rise.motion.poses[off]);
  const Vec2 shift = on_floor(footing[0] + footing[1] - world.positions[kLeftAnkle] - world.positions[kRightAnkle]) / 2;
  for (Pose& pose : rise.motion.poses) pose.root += at_height(shift, 0);
  const Contact contact{kPelvis, 0, off, context.at(kPelvis), 1, std::max(rise.upright - off + 2, 6)};
  bend_to(rise.motion, {&contact, 1});
  lean_over_feet(context.anatomy(), rise.motion, off, kMostLean);
  const float own_climb = action.poses.back().root.y() - action.poses.front().root.y();
  const float climb = rise.motion.poses.back().root.y() - context.at(kPelvis).y();
  rise.rate = kRise.rate * std::clamp(own_climb / climb, kRise.longest_climb, 1.F);
  rise.cost = static_cast<float>(rise.upright) / kPlanFps +
              kMisfitCost * (std::abs(climb - own_climb) + kRise.shift_worth * shift.norm()) +
              kBumpCost * bumps_in(context, rise.motion, off, rise.motion.frames() - 1, seat);
  return rise;
}

/// On its feet, and in no danger of sitting back down.
bool has_risen(const Context& context) {
  const Vec3 ankles = (context.at(kLeftAnkle) + context.at(kRightAnkle)) / 2;
  const Vec2 ahead = facing(context.heading());
  return stands_unsupported(context) && on_floor(context.body().centre - ankles).dot(ahead) > kRise.weight_ahead &&
         on_floor(context.body().centre_velocity).dot(ahead) > -kRise.sinking_back;
}

}  // namespace

Routine rise_from_seat(Context& context) {
  constexpr float kWhim = 0.6F;  // Seconds by which the seed may favour a way.
  const PlacedProp* support = support_of(context);
  const Footing footing = feet_drawn_in(context);
  Random random(context.seed);
  std::vector<Rise> rises;
  for (const Motion& action : both_ways(context, kWaysToRise))
    rises.emplace_back(rise_over(context, action, footing, support != nullptr ? support->prop.name : "")).cost +=
        random.uniform(0, kWhim);
  Rise& rise = *std::ranges::min_element(rises, {}, &Rise::cost);
  if (support != nullptr) keep_hands_off(context, rise.motion, *support, top_at(*support, context.place()));
  Playing playing{kRisePrompt, std::move(rise.motion), rise.rate * tempo_of_rise(context)};
  playing.ramp = 0;
  if (context.step != nullptr && context.step->verb() == Verb::GetUp) {
    playing.moment = static_cast<float>(rise.upright);
    co_await wait_for_cue(context, static_cast<float>(rise.upright) / kPlanFps / playing.rate);
  }
  playing.each_frame = [&](float frame) {
    bear_on_feet(context, footing);
    return frame < static_cast<float>(rise.off) || !has_risen(context);
  };
  co_await play(context, std::move(playing));
  if (!has_risen(context)) co_await struggle_up(context);
}

}  // namespace understudy
