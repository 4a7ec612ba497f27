#include "core/tasks/posture.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/motion/ik.h"
#include "core/scene/ground.h"
#include "core/tasks/climb.h"
#include "core/tasks/footing.h"
#include "core/tasks/load.h"
#include "core/tasks/recline.h"
#include "core/tasks/walk.h"

namespace understudy {
namespace {

constexpr const char* kSitPrompt = "sit down";
constexpr const char* kSeatedPrompt = "sit down";
constexpr const char* kSeatedIdle = "sit with hands in the lap";
constexpr const char* kRisePrompt = "stand up";
constexpr const char* kLiePrompt = "lie down on the bed";
constexpr const char* kLyingPrompt = "lie down on the bed";
constexpr const char* kGetUpPrompt = "stand up";

constexpr float kSeatedPelvis = 0.145F;   // Metres from the seat up to the pelvis joint.
constexpr float kStandingPelvis = 0.96F;  // Metres from the floor.
constexpr float kSeatInset = 0.15F;       // Metres from the seat's edge back to the pelvis.
constexpr float kStandOff = 0.27F;        // Metres from the edge out to where one stands before sitting.
constexpr float kSoonest = 0.5F;          // Seconds: an overdue target is asked for no sooner.

/// A point on a prop's edge where one can sit, facing out.
struct Edge {
  Vec2 point;
  float heading = 0;
  float height = 0;
  float slant = 0;  ///< Radians by which the sitter is turned from facing straight out.
  float stand_off = kStandOff;
  float inset = kSeatInset;

  [[nodiscard]] Spot before() const { return {point + stand_off * facing(heading), heading + slant}; }
  [[nodiscard]] Vec3 pelvis() const { return at_height(point - inset * facing(heading), height + kSeatedPelvis); }
};

/// The height of a prop's top at a floor point within its outline.
float top_at(const PlacedProp& placed, const Vec2& point) {
  float height = placed.transform.position.y() + placed.prop.size.y();
  if (placed.prop.type == PropType::Stairs) return top_under(placed, at_height(point, height + 1)).value_or(0);
  for (int i = 0; placed.prop.mesh && i < 12 && height > 0; ++i)
    height -= std::max(0.F, signed_distance(placed, at_height(point, height)));
  return height;
}

/// Along an edge, the way to the prop's -Z end, where a bed has its pillow.
Vec2 headward_of(const PlacedProp& bed, const Edge& edge) {
  const Vec2 sideways = facing(edge.heading + kPi / 2);
  return sideways.dot(on_floor(bed.transform.rotation * Vec3(0.1F, 0, -1))) > 0 ? sideways : Vec2(-sideways);
}

/// With `lengthwise`, one on each long side. It is near the foot, to leave room for the head, and slanted that way,
/// because a seated body cannot swivel far. The seat is deep, because it cannot slide far either.
std::vector<Edge> edges_of(const PlacedProp& placed, bool lengthwise) {
  constexpr float kSlant = 0.25F;     // Of the whole turn.
  constexpr float kFootward = 0.22F;  // Metres from the middle.
  constexpr float kBedStandOff = 0.2F;
  constexpr float kBedInset = 0.33F;  // More than it reaches.
  const Vec3 half = placed.prop.size / 2;
  std::vector<Edge> edges;
  for (int side = 0; side < (has_back(placed.prop) ? 1 : 4); ++side) {
    const float out = side % 2 == 0 ? half.z() : half.x();
    const float along = side % 2 == 0 ? half.x() : half.z();
    if (lengthwise && along < out) continue;
    const Quat turn = placed.transform.rotation * yaw(static_cast<float>(side) * kPi / 2);
    for (const float share : {0.F, -0.5F, 0.5F}) {
      if (share != 0 && (lengthwise || along < 0.8F)) break;
      Edge edge{on_floor(placed.transform.position + turn * Vec3(share * along, 0, out)), heading_of(turn)};
      if (lengthwise) {
        const Vec2 footward = -headward_of(placed, edge);
        edge.point += kFootward * footward;
        edge.slant = kSlant * wrapped(heading_of(footward) - edge.heading);
        edge.stand_off = kBedStandOff;
        edge.inset = kBedInset;
      }
      edge.height = top_at(placed, on_floor(edge.pelvis()));
      edges.push_back(edge);
    }
  }
  return edges;
}

/// The fixed prop that the pelvis rests on, if any.
const PlacedProp* support_of(const Context& context) {
  constexpr float kResting = 0.24F;  // Metres from the pelvis joint.
  const Vec3& pelvis = context.at(kPelvis);
  for (const PlacedProp& placed : context.props) {
    if (is_free(placed.prop) || (placed.transform.position - pelvis).norm() > placed.prop.size.norm() + 1) continue;
    if (footprint(placed).distance(context.place()) > 0.02F) continue;
    const float top = top_at(placed, context.place());
    const float above = pelvis.y() - top;
    if (top > context.actor.level() + kSameLevel && above > 0 && above < kResting) return &placed;
  }
  return nullptr;
}

float seconds_until(const Context& context, double moment) { return std::max(kSoonest, -context.since(moment)); }

void aim_and_stay(Context& context, Joint joint, float seconds, const Vec3& position, std::optional<float> heading) {
  if (seconds < kPlanSeconds - 0.3F) context.aim(joint, seconds, position, heading);
  context.aim(joint, kPlanSeconds, position, heading);
}

/// Walks to the nearest edge and sits down on it. `chosen` is that edge.
Routine take_seat(Context& context, const Step& step, bool lengthwise, Edge& chosen) {
  constexpr float kLowestSeat = 0.12F;
  constexpr float kHighestSeat = 0.75F;
  constexpr float kSittingDown = 1.4F;  // Seconds.
  if (is_free(context.prop(step.prop).prop))
    throw TaskFailed(in_quotes(step.prop) + " would not stay put under the actor");
  for (int attempt = 0; attempt < 3; ++attempt) {
    co_await get_up(context, {});
    std::vector<Spot> spots;
    std::vector<float> penalties;
    for (const Edge& edge : edges_of(context.prop(step.prop), lengthwise)) {
      spots.push_back(edge.before());
      const float height = edge.height - context.actor.level();
      penalties.push_back(height < kLowestSeat || height > kHighestSeat ? 1e3F : 0.F);
    }
    const auto index = nearest_spot(context, obstacles_except(context, {}), spots, penalties);
    if (!index) throw TaskFailed(in_quotes(step.prop) + " is unreachable: props block every way to it");
    if (penalties[*index] > 0) throw TaskFailed(in_quotes(step.prop) + " is too high or too low to sit on");

    Walk walk;
    walk.destination = [&] {
      const std::vector<Edge> edges = edges_of(context.prop(step.prop), lengthwise);
      chosen = edges[std::min(*index, edges.size() - 1)];
      context.marker = chosen.pelvis();
      return chosen.before();
    };
    co_await walk_to(context, walk);
    co_await settle(context);

    // It sits straight back from where it stands, rather than shuffling along.
    const Vec2 along = facing(chosen.heading + kPi / 2);
    chosen.point += along * (along.dot(context.place() - chosen.point) -
                             std::tan(chosen.slant) * (chosen.stand_off + chosen.inset));
    const std::string prompt = step.prompt.empty() || lengthwise ? kSitPrompt : step.prompt;
    for (const double began = context.now; context.since(began) < 3 * kSittingDown; co_await kNextFrame) {
      if (posture_of(context) == Posture::Seated && context.speed() < 0.15F) co_return;
      context.intend(prompt);
      const float seconds = seconds_until(context, began + kSittingDown);
      aim_and_stay(context, kPelvis, seconds, chosen.pelvis(), chosen.heading + chosen.slant);
    }
  }
  throw TaskFailed("the actor could not settle on " + in_quotes(step.prop));
}

/// Rests for the step's seconds, and fails if that ends the posture.
Routine stay(Context& context, const Step& step, Posture posture) {
  constexpr float kDefaultStay = 2;  // Seconds.
  Routine resting = rest(context, std::nullopt);
  for (const double began = context.now; context.since(began) < step.seconds.value_or(kDefaultStay);
       co_await kNextFrame) {
    resting.advance();
  }
  if (posture_of(context) != posture) throw TaskFailed("the actor did not stay on " + in_quotes(step.prop));
}

Edge nearest_edge(const Context& context, const PlacedProp& support) {
  const auto trouble = [&](const Edge& e) {
    constexpr float kTurning = 0.5F;  // Metres of sliding that a radian of swivelling is worth.
    return (e.point - context.place()).dot(facing(e.heading)) +
           kTurning * std::abs(wrapped(e.heading - context.heading()));
  };
  Edge edge = std::ranges::min(edges_of(support, true), {}, trouble);
  edge.inset = kSeatInset + 0.05F;
  const Vec2 along = facing(edge.heading + kPi / 2);
  edge.point += along * along.dot(context.place() - edge.point);
  return edge;
}

/// A bed's outline, with the height of its mattress where the actor is.
Footprint mattress_of(const Context& context, const PlacedProp& bed) {
  Footprint outline = footprint(PlacedProp{{.name = {}, .size = bed.prop.size, .file = {}, .mesh = {}}, bed.transform});
  outline.top = top_at(bed, context.place());
  return outline;
}

Routine sit_up(Context& context, PlacedProp bed) {
  const Footprint mattress = mattress_of(context, bed);
  const float heading = nearest_edge(context, bed).heading;
  if (posture_of(context) == Posture::LyingOnProp) co_await sit_up_on(context, mattress);
  co_await swivel_on(context, mattress, heading, radians(30));
  co_await drop_legs_from(context, mattress);
}

Routine rise_from_seat(Context& context, std::string style) {
  constexpr float kRising = 1.3F;  // Seconds.
  const float heading = context.heading();
  const Footing footing = footing_of(context);
  const Vec2 feet = on_floor(footing[0] + footing[1]) / 2;
  const Vec2 over = context.place() +
                    facing(heading) * std::clamp((feet - context.place()).dot(facing(heading)) + 0.04F, 0.35F, 0.55F);
  for (const double began = context.now; context.since(began) < 2.5F * kRising; co_await kNextFrame) {
    const Vec3 ankles = (context.at(kLeftAnkle) + context.at(kRightAnkle)) / 2;
    const bool balanced = on_floor(context.body().centre - ankles).dot(facing(heading)) > 0;
    if (context.standing() && balanced && support_of(context) == nullptr) break;
    context.intend(style.empty() ? kRisePrompt : style);
    context.intent.shape = [&context, footing, seated = support_of(context) != nullptr](Motion& plan) {
      if (seated) plant_feet(plan, footing);
      bring_weight_forward(context.anatomy(), plan);
    };
    aim_and_stay(context, kPelvis, seconds_until(context, began + kRising),
                 at_height(over, context.actor.level() + kStandingPelvis), heading);
  }
}

Routine rise_from_floor(Context& context, std::string style) {
  constexpr float kOneTry = 6;  // Seconds.
  for (const double began = context.now; context.since(began) < kOneTry && !context.standing(); co_await kNextFrame) {
    context.intend(style.empty() ? kGetUpPrompt : style);
  }
}

/// A layer adds its bend to the back that it is laid over, which must not be its own from the last plan.
Pose upright_above_hips(Pose pose) {
  for (const Joint joint : {kSpine1, kSpine2, kSpine3}) pose.rotations[joint] = standing_pose().rotations[joint];
  return pose;
}

/// Hands in the lap look like the start of getting up, and the planner would go on with that.
void keep_seat(Motion& plan, const Transform& pelvis) {
  constexpr float kEaseIn = 0.6F;  // Seconds.
  for (int frame = 1; frame < plan.frames(); ++frame) {
    Pose& pose = plan.poses[frame];
    const float share = smoothstep(static_cast<float>(frame) / (plan.fps * kEaseIn));
    const WorldPose world = forward_kinematics(pose);
    pose.root += share * (pelvis.position - pose.root);
    pose.rotations[kPelvis] = pose.rotations[kPelvis].slerp(share, pelvis.rotation);
    for (const Joint hip : {kLeftHip, kRightHip}) set_world_rotation(pose, hip, world.rotations[hip]);
  }
}

Routine stay_as_it_is(Context& context, std::optional<Vec2> station) {
  co_await finish_flight(context);
  const Posture posture = posture_of(context);
  const Pose settled = context.actor.reference().ahead(0).pose;
  const Vec3 pelvis = context.at(kPelvis);
  const float heading = context.heading();
  const Footing footing = footing_of(context);
  const std::shared_ptr<const Act> idle =
      posture == Posture::Seated ? context.repertoire.act(kSeatedIdle, {context.seed, 1, 1, true}) : nullptr;
  Transform seated{settled.root, yaw(heading)};
  if (idle) seated.rotation *= decode_pose(idle->phases.front().upper.front().line.at(0).data(), {}).rotations[kPelvis];
  const double began = context.now;
  while (posture != Posture::Standing && (posture == Posture::OnFloor || support_of(context) != nullptr) &&
         !context.standing()) {
    const bool upright = context.at(kHead).y() - context.at(kPelvis).y() > 0.33F;
    context.intend(posture == Posture::Seated ? kSeatedPrompt : upright ? "sit on the floor" : kLyingPrompt);
    aim_and_stay(context, kPelvis, 1, pelvis, heading);
    if (idle) {
      context.intent.shape = [footing, seated](Motion& plan) {
        keep_seat(plan, seated);
        plant_feet(plan, footing);
      };
      context.intent.example = [&context, idle, began] {
        Example example;
        lay_over(example, idle->phases.front().upper, context.since(began) * kPlanFps,
                 upright_above_hips(context.levelled()));
        return example;
      };
    }
    if (posture == Posture::LyingOnProp)
      context.intent.shape = [settled](Motion& plan) { keep_on_back(plan, settled); };
    co_await kNextFrame;
  }
  // A body on the move needs a step or two to stop.
  const Spot spot{station.value_or(context.place() + 0.25F * on_floor(context.body().centre_velocity)),
                  context.heading()};
  co_await stand_at(context, spot);
}

}  // namespace

Posture posture_of(const Context& context) {
  const float rise = context.at(kHead).y() - context.at(kPelvis).y();
  if (support_of(context) != nullptr) return rise > 0.33F ? Posture::Seated : Posture::LyingOnProp;
  const float ground = context.actor.level();
  return context.at(kPelvis).y() > ground + 0.6F && context.at(kHead).y() > ground + 0.7F ? Posture::Standing
                                                                                          : Posture::OnFloor;
}

Routine sit(Context& context, const Step& step) {
  const PlacedProp* support = support_of(context);
  if (support == nullptr || support->prop.name != step.prop || posture_of(context) != Posture::Seated) {
    Edge edge;
    co_await take_seat(context, step, false, edge);
  }
  co_await stay(context, step, Posture::Seated);
}

Routine lie(Context& context, const Step& step) {
  constexpr float kTrunk = 0.58F;      // Metres from the pelvis to the head.
  constexpr float kSafeDepth = 0.25F;  // Metres in from the edge.
  const Vec3 size = context.prop(step.prop).prop.size;
  if (std::max(size.x(), size.z()) < 1.5F) throw TaskFailed(in_quotes(step.prop) + " is too short to lie on");
  Edge edge;
  co_await take_seat(context, step, true, edge);

  // Near the edge the head slants inward, or an arm would hang over and the body roll off after it.
  const PlacedProp bed = context.prop(step.prop);
  const Footprint mattress = mattress_of(context, bed);
  const Vec2 headward = headward_of(bed, edge);
  const float depth = (edge.point - context.place()).dot(facing(edge.heading));
  const Vec2 pillow =
      context.place() + kTrunk * headward - std::clamp(kSafeDepth - depth, 0.F, 0.1F) * facing(edge.heading);
  const std::string prompt = step.prompt.empty() ? kLiePrompt : step.prompt;
  co_await swivel_on(context, mattress, heading_of(Vec2(context.place() - pillow)), radians(15));
  co_await lie_back_on(context, mattress, prompt);
  if (posture_of(context) != Posture::LyingOnProp)
    throw TaskFailed("the actor could not lie down on " + in_quotes(step.prop));
  co_await stay(context, step, Posture::LyingOnProp);
}

Routine get_up(Context& context, std::string style) {
  constexpr int kTries = 5;
  if (posture_of(context) == Posture::Standing) co_return;
  for (int attempt = 0; !context.standing() || support_of(context) != nullptr; ++attempt) {
    if (attempt == kTries) throw TaskFailed("the actor could not get up");
    context.replan = true;
    const Posture posture = posture_of(context);
    const float heels = std::min(context.at(kLeftAnkle).y(), context.at(kRightAnkle).y());
    if (posture == Posture::LyingOnProp ||
        (posture == Posture::Seated && heels > context.at(kPelvis).y() - kSeatedPelvis)) {
      co_await sit_up(context, *support_of(context));
    } else if (posture == Posture::Seated) {
      co_await rise_from_seat(context, style);
    } else {
      co_await rise_from_floor(context, style);
    }
  }
  co_await settle(context);
}

Routine rest(Context& context, std::optional<Vec2> station) {
  co_await holding_on(context, stay_as_it_is(context, station));
}

}  // namespace understudy
