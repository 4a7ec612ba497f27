#include "core/tasks/blows/strike.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/tasks/attention.h"
#include "core/tasks/blows/blow.h"
#include "core/tasks/blows/reach.h"
#include "core/tasks/walking/route_keeper.h"

namespace understudy {
namespace {

struct StrikeSettings {
  float knocked = 0.08F;         ///< Metres that a prop has moved if it was struck.
  float deeper = 0.03F;          ///< Metres farther through it for each blow that did nothing.
  float toppling_kick = 1.05F;   ///< Metres above the ground: well above a bag's middle.
  float toppling_punch = 1.38F;  ///< Likewise.
  float lowest = 0.12F;          ///< Metres above the ground, of any blow.
  float below_top = 0.1F;        ///< Metres, so that it does not glance off.
  float highest_kick = 1.3F;     ///< Metres above the ground.
  float highest_punch = 1.6F;    ///< Likewise.
};
constexpr StrikeSettings kStrike;

constexpr std::array kPunches = {"throw a straight right cross", "swing a right punch from guard"};
constexpr std::array kFrontKicks = {"snap a right kick to the front", "shove out a long right front kick",
                                    "snap a low right front kick"};
constexpr std::array kLowKicks = {"step in and kick with the right foot"};

constexpr float kLowestKick = 0.45F;  // Metres: what is lower is swept away.
constexpr float kLowestPunch = 0.9F;  // Likewise, with a reach.

bool is_leg(Joint joint) { return joint == kLeftAnkle || joint == kRightAnkle; }

/// Whether a blow has had its effect on a prop that was at `before`.
bool struck(const PlacedProp& placed, const Transform& before) {
  const float tilt = std::acos(std::clamp((placed.transform.rotation * Vec3::UnitY()).y(), -1.F, 1.F));
  if (placed.prop.type == PropType::Bag && !placed.prop.hanging) return tilt > radians(25);
  return (placed.transform.position - before.position).norm() > kStrike.knocked;
}

struct ChosenBlow {
  Blow blow;
  std::string prompt;
  float wire = 0;
  bool worded = false;  ///< It is the one that the step's words ask for, at its own height.
};

std::optional<ChosenBlow> worded_blow(Context& context, const std::string& way, Joint limb) {
  constexpr int kLongest = 3 * kPlanFps;  // Frames, of an action that goes on.
  if (way.empty()) return std::nullopt;
  if (const auto gait = context.repertoire.loop(way, context.seed)) {
    if (gait != gait_for(context))
      context.notices.push_back(in_quotes(way) + " is no blow that can be aimed, so the actor strikes a plain one.");
    return std::nullopt;
  }
  const std::shared_ptr<const Act> act = context.repertoire.act(way, {context.seed});
  if (act->phases.empty()) return std::nullopt;
  const Performance& phase = act->phases.front();
  if (phase.traits.jumps())
    context.notices.push_back(context.understood + ": a blow in the air cannot be aimed, so it is struck standing.");
  if (phase.line.lead.rows() + phase.line.cycle.rows() == 0 || phase.traits.jumps()) return std::nullopt;
  const int frames = phase.line.ends() ? static_cast<int>(phase.line.lead.rows()) : kLongest;
  std::optional<Blow> blow = Blow::of(context.anatomy(), motion_of(phase.line, frames), limb, Blow::Sort::Thrust);
  if (!blow) return std::nullopt;
  return ChosenBlow{std::move(*blow), way, phase.wire, true};
}

/// The blow that the words ask for. If they ask for none, or that has failed, it is a plain one that drives straight
/// in.
ChosenBlow blow_for(Context& context, const std::string& way, Joint limb, bool low, int attempt) {
  if (attempt == 0 && !low) {
    if (std::optional<ChosenBlow> worded = worded_blow(context, way, limb)) return std::move(*worded);
  }
  const bool kick = is_leg(limb);
  std::span<const char* const> titles = kPunches;
  if (kick) titles = low ? std::span<const char* const>(kLowKicks) : kFrontKicks;
  const Source source = one_of(context, titles, attempt);
  std::optional<Blow> blow =
      Blow::of(context.anatomy(), source.motion, limb, low ? Blow::Sort::StepAndSweep : Blow::Sort::Thrust);
  if (!blow) throw TaskFailed("the planner has not learned to " + source.title);
  return {std::move(*blow), source.title};
}

/// The heading of the nearest approach from which a blow lands `depth` metres short of a point.
float line_of_attack(const Context& context, const Blow& blow, const Vec2& centre, float depth,
                     const std::string& name) {
  constexpr int kDirections = 12;
  constexpr float kRoomToSwing = 0.3F;  // Metres.
  const std::vector<Footprint> others = obstacles_except(context, {&name, 1});
  std::vector<Spot> spots;
  std::vector<float> costs;
  for (int i = 0; i < kDirections; ++i) {
    const float heading = heading_of(Vec2(centre - context.place())) + 2 * kPi * static_cast<float>(i) / kDirections;
    const Spot spot = blow.spot(centre - depth * facing(heading), heading);
    float room = kRoomToSwing;
    for (int part = 0; part < kDirections; ++part) {
      const Vec2 point = spot.point + static_cast<float>(part) / kDirections * (centre - spot.point);
      // What the prop itself stands on is lower than the blow.
      for (const Footprint& other : others) {
        if (other.top > context.actor.level() + blow.reach().y()) room = std::min(room, other.distance(point));
      }
    }
    if (room <= 0) continue;
    spots.push_back(spot);
    costs.push_back(10 * (kRoomToSwing - room));
  }
  const auto index = nearest_spot(context, obstacles_except(context, {}), spots, costs);
  if (!index) throw TaskFailed("the goal is unreachable: " + what_blocks(context, centre, name) + " every way to it");
  return spots[*index].heading.value_or(0);
}

Routine land_blow(Context& context, const std::string& target, ChosenBlow chosen, float height, int attempt) {
  const Blow& blow = chosen.blow;
  const bool kick = is_leg(blow.limb());
  const auto outline = [&] { return footprint(context.prop(target)); };
  // The joint is aimed past the surface, and farther after a blow that did nothing.
  constexpr float kThrough = 0.17F;  // Metres.
  constexpr float kToesFirst = -0.1F;
  const float through = (height < kLowestKick ? kToesFirst : kThrough) + kStrike.deeper * static_cast<float>(attempt);
  const float depth = outline().rounding + outline().half.minCoeff() - through;
  float heading = line_of_attack(context, blow, outline().centre, depth, target);
  const auto point = [&]() -> Vec2 { return outline().centre - depth * facing(heading); };
  const float level = context.actor.level();

  Walk walk;
  walk.minded = target;
  walk.lead = blow.lead();
  walk.destination = [&] {
    context.marker = at_height(outline().centre, level + height);
    return blow.spot(point(), heading);
  };
  const std::function<Footholds()> footholds = [&] { return blow.footholds(point(), heading); };
  Motion steps;
  co_await walk_up(context, walk, footholds, steps);

  const auto stepping = static_cast<float>(steps.seconds());
  const float tempo = tempo_for(context, blow.lead(), true, stepping);
  const Blow::Aimed aimed = blow.aimed(steps, at_height(point(), level + height), heading, level, tempo);
  Playing playing;
  playing.prompt = chosen.prompt;
  playing.motion = aimed.motion;
  playing.ramp = 3;
  playing.arms_busy = !kick;
  playing.each_frame = [&](float frame) {
    constexpr float kSwing = 8;  // Frames on each side of the impact, through which one plan is kept.
    const float since = frame - static_cast<float>(aimed.impact);
    context.intent.targets.clear();
    if (std::abs(since) < kSwing) context.intent.commitment = 1;
    if (since >= 0) context.mark();
    if (context.trial_policy != nullptr) context.intent.wire = chosen.wire;
    return true;
  };
  co_await play(context, playing);
}

}  // namespace

Routine strike_at(Context& context, const Step& step, const deeds::Punch& order, float height, int attempt) {
  const Joint limb = order.hand.value_or(kRightWrist);
  if (limb != kLeftWrist && limb != kRightWrist) throw TaskFailed("only a hand can punch");
  return land_blow(context, order.partner, blow_for(context, step.way, limb, false, attempt), height, attempt);
}

Routine strike(Context& context, const Step& step, const deeds::Strike& order) {
  constexpr int kTries = 4;
  constexpr float kToppling = 1.2F;  // Seconds for which a prop that still moves is watched.
  constexpr float kSwat = 1.6F;      // Times the tempo of a reach.
  const Joint with = order.limb.value_or(kRightWrist);
  const Joint limb = with == kLeftFoot || with == kRightFoot ? static_cast<Joint>(kParent[with]) : with;
  const bool kick = is_leg(limb);
  if (!kick && limb != kLeftWrist && limb != kRightWrist) throw TaskFailed("only a wrist or a foot can strike");
  const auto prop = [&]() -> const PlacedProp& { return context.prop(order.prop); };
  if (!is_free(prop().prop)) throw TaskFailed(in_quotes(order.prop) + " is fixed, so it cannot be knocked over");
  const float toppling = kick ? kStrike.toppling_kick : kStrike.toppling_punch;
  const float ground = context.actor.level();

  for (int attempt = 0; attempt < kTries; ++attempt) {
    const float top = footprint(prop()).top - ground;
    if (prop().prop.type == PropType::Bag && top < prop().prop.size.y() / 2)
      throw TaskFailed(in_quotes(order.prop) + " is already lying down");
    const Transform before = prop().transform;
    const float highest = std::max(kStrike.lowest, top - kStrike.below_top);
    if (!kick && highest < kLowestPunch) {
      bool touched = false;
      co_await reach_out(context, limb, at_height(footprint(prop()).centre, ground + highest), kSwat, order.prop,
                         touched);
    } else {
      const ChosenBlow chosen = blow_for(context, step.way, limb, kick && highest < kLowestKick, attempt);
      const float asked = order.spot ? order.spot->y() - ground : chosen.worded ? chosen.blow.reach().y() : toppling;
      // A blow that has failed is tried again nearer to the height that works best.
      const float height = std::lerp(
          std::clamp(asked, kick ? kLowestKick : kLowestPunch, kick ? kStrike.highest_kick : kStrike.highest_punch),
          toppling, std::min(1.F, static_cast<float>(attempt) / 2));
      co_await land_blow(context, order.prop, chosen, std::min(height, highest), attempt);
    }
    for (const double began = context.now; !struck(prop(), before) && context.since(began) < kToppling;
         co_await kNextFrame)
      context.intend(kStandPrompt);
    if (struck(prop(), before)) co_return;
  }
  throw TaskFailed(in_quotes(order.prop) + " withstood " + std::to_string(kTries) + " blows");
}

}  // namespace understudy
