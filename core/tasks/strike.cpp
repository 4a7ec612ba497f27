#include "core/tasks/strike.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/tasks/walk.h"

namespace understudy {
namespace {

/// The joint that the planner can aim for this one.
Joint aimed_joint(Joint joint) {
  return joint == kLeftFoot || joint == kRightFoot ? static_cast<Joint>(kParent[joint]) : joint;
}
bool is_leg(Joint joint) { return joint == kLeftAnkle || joint == kRightAnkle; }
bool is_left(Joint joint) { return joint < kMirror[joint]; }

std::string limb_phrase(Joint limb) {
  return std::string(" with the ") + (is_left(limb) ? "left " : "right ") + (is_leg(limb) ? "foot" : "hand");
}

/// The nearest free spot at `distance` from a floor point, facing it, with the point `aside` metres to the left.
Spot spot_facing(const Context& context, const Vec2& point, float distance, float aside) {
  constexpr int kDirections = 12;
  std::vector<Spot> spots;
  for (int i = 0; i < kDirections; ++i) {
    const float heading = heading_of(Vec2(point - context.place())) + 2 * kPi * static_cast<float>(i) / kDirections;
    spots.push_back({point - distance * facing(heading) - aside * facing(heading + kPi / 2), heading});
  }
  const auto index = nearest_spot(context, obstacles_except(context, {}), spots);
  if (!index) throw TaskFailed("the goal is unreachable: props block every way to it");
  return spots[*index];
}

/// Whether a blow has had its effect on a prop that was at `before`.
bool struck(const PlacedProp& placed, const Transform& before) {
  const float tilt = std::acos(std::clamp((placed.transform.rotation * Vec3::UnitY()).y(), -1.F, 1.F));
  if (placed.prop.type == PropType::Bag && !placed.prop.hanging) return tilt > radians(25);
  return (placed.transform.position - before.position).norm() > 0.08F;
}

/// The knee comes up first and the hips follow through, so the foot drives into the prop and does not scrape up it.
void aim_thrust(Context& context, Joint ankle, float seconds, const Spot& stance, const Vec3& impact) {
  constexpr float kThrust = 0.17F;  // Seconds.
  const Vec2 ahead = (on_floor(impact) - stance.point).normalized();
  context.aim(ankle, seconds - kThrust,
              at_height(stance.point + 0.2F * ahead, std::lerp(context.actor.level(), impact.y(), 0.8F)));
  context.aim_over(seconds, stance.point + 0.05F * ahead, stance.heading);
}

}  // namespace

Routine strike(Context& context, const Step& step) {
  constexpr int kTries = 4;
  constexpr float kFollowThrough = 0.22F;  // Metres past the surface at which the limb is aimed.
  constexpr float kRecoil = 0.6F;          // Seconds.
  const Joint limb = aimed_joint(step.with.value_or(kRightWrist));
  const bool kick = is_leg(limb);
  if (!kick && limb != kLeftWrist && limb != kRightWrist) throw TaskFailed("only a wrist or a foot can strike");
  if (!is_free(context.prop(step.prop).prop))
    throw TaskFailed(in_quotes(step.prop) + " is fixed, so it cannot be knocked over");
  std::string prompt = step.prompt.empty() ? (kick ? "kick" : "punch") : step.prompt;
  if (lowercase(prompt).find(is_left(limb) ? "left" : "right") == std::string::npos) prompt += limb_phrase(limb);
  const float toppling = kick ? 1.07F : 1.38F;  // Metres: well above a bag's middle.
  const float ground = context.actor.level();
  float height = toppling;
  if (!step.prompt.empty()) height = context.repertoire.strike_height(prompt, limb);
  height = std::clamp(step.to ? step.to->y() - ground : height, kick ? 0.45F : 0.9F, kick ? 1.3F : 1.6F);
  const float wind_up = kick ? 0.9F : 0.55F;  // Seconds.

  for (int attempt = 0; attempt < kTries; ++attempt) {
    const Footprint outline = footprint(context.prop(step.prop));
    if (context.prop(step.prop).prop.type == PropType::Bag &&
        outline.top - ground < context.prop(step.prop).prop.size.y() / 2) {
      throw TaskFailed(in_quotes(step.prop) + " is already lying down");
    }
    const float radius = outline.rounding + outline.half.minCoeff();
    const float range = radius + (kick ? 0.55F : 0.44F) - 0.02F * static_cast<float>(attempt);
    const Spot spot = spot_facing(context, outline.centre, range, is_left(limb) ? 0.06F : -0.06F);
    const auto centre = [&] { return footprint(context.prop(step.prop)).centre; };
    // A blow that has failed is tried again nearer to the height that works best.
    const float raised = std::lerp(height, toppling, std::min(1.F, static_cast<float>(attempt) / 2));
    const float level = ground + std::min(raised, std::max(0.12F, outline.top - ground - 0.1F));
    Walk walk;
    walk.destination = [&] {
      context.marker = at_height(centre(), level);
      return Spot{spot.point + centre() - outline.centre, spot.heading};
    };
    co_await walk_to(context, walk);
    co_await settle(context);

    const Transform before = context.prop(step.prop).transform;
    const Spot stance{context.place(), context.heading()};
    const Vec3 impact =
        at_height(centre() - (radius - kFollowThrough) * (centre() - context.place()).normalized(), level);
    bool done = false;
    for (const double began = context.now; context.since(began) < wind_up + (done ? 1.F : 1.8F); co_await kNextFrame) {
      done = done || struck(context.prop(step.prop), before);
      const bool swinging = context.since(began) < wind_up + kRecoil;
      context.intend(swinging ? prompt : kStandPrompt);
      if (swinging) context.aim(limb, wind_up, impact);
      if (swinging && kick) aim_thrust(context, limb, wind_up, stance, impact);
      context.aim_over(kPlanSeconds, stance.point, stance.heading);
      context.intent.commitment = swinging ? wind_up + kRecoil : 0;
    }
    if (done) co_return;
  }
  throw TaskFailed(in_quotes(step.prop) + " withstood " + std::to_string(kTries) + " blows");
}

Routine reach(Context& context, const Step& step) {
  constexpr float kTouching = 0.06F;  // Metres.
  constexpr float kReaching = 1.3F;   // Seconds.
  if (!step.to) throw TaskFailed("there is no point to reach");
  const Joint joint = step.with.value_or(kRightWrist);
  const Joint limb = aimed_joint(joint);
  const Vec3 goal = *step.to;
  const bool hand = limb == kLeftWrist || limb == kRightWrist;
  if (!hand && !is_leg(limb) && limb != kHead && limb != kPelvis)
    throw TaskFailed("only the pelvis, the head, a wrist or a foot can reach");
  const float height = goal.y() - context.actor.level();
  if (height < 0 || height > (hand ? 2.05F : limb == kHead ? 1.65F : 1.2F))
    throw TaskFailed("the point is out of reach");
  context.marker = goal;

  const float range = limb == kPelvis ? 0 : height > 1.8F || limb == kHead ? 0.15F : 0.4F;
  const float aside = hand ? 0.18F : is_leg(limb) ? 0.1F : 0;
  const std::string prompt = !step.prompt.empty() ? step.prompt : hand ? "reach" + limb_phrase(limb) : "";
  for (int attempt = 0; attempt < 2; ++attempt) {
    Walk walk;
    walk.destination = [spot = spot_facing(context, on_floor(goal), range, is_left(limb) ? aside : -aside)] {
      return spot;
    };
    co_await walk_to(context, walk);
    Vec3 correction = Vec3::Zero();  // Makes up for whatever the body falls short of its plan.
    context.replan = true;
    for (const double began = context.now; context.since(began) < 3.5F * kReaching; co_await kNextFrame) {
      if ((context.at(joint) - goal).norm() < kTouching) co_return;
      if (context.since(began) > kReaching) correction += 0.03F * (goal - context.at(joint)).normalized() / 10;
      const Vec3 aim = goal + correction + context.at(limb) - context.at(joint);
      context.intend(prompt);
      context.aim(limb, std::max(0.4F, kReaching - context.since(began)), aim);
      context.aim(limb, kPlanSeconds, aim);
    }
  }
  throw TaskFailed("the point is out of reach");
}

}  // namespace understudy
