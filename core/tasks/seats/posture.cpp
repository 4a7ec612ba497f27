#include "core/tasks/seats/posture.h"
#include "core/motion/postures.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/scene/ground.h"
#include "core/tasks/levels/climb.h"
#include "core/tasks/loads/load.h"
#include "core/tasks/seats/bed.h"
#include "core/tasks/seats/footing.h"
#include "core/tasks/seats/seat.h"
#include "core/tasks/walking/make_way.h"

namespace understudy {
namespace {

struct RestSettings {
  float foot_slack = 0.12F;  ///< Metres from its place within which a sitter's foot is left alone.
  float stopping = 0.25F;    ///< Seconds of its speed that a body covers as it stops.
};
constexpr RestSettings kRest;

constexpr const char* kSeatedPrompt = "sit down";
constexpr const char* kSeatedIdle = "sit with hands in the lap";
constexpr const char* kLyingPrompt = "lie down on the bed";
constexpr const char* kGetUpPrompt = "stand up";

Routine rise_from_floor(Context& context, std::string style) {
  constexpr float kOneTry = 6;  // Seconds.
  for (const double began = context.now; context.since(began) < kOneTry && !context.stands_tall();
       co_await kNextFrame) {
    context.intend(style.empty() ? kGetUpPrompt : style);
  }
}

Routine stay_as_it_is(Context& context, std::optional<Vec2> station) {
  co_await finish_flight(context);
  const Posture posture = posture_of(context);
  const Pose settled = context.actor.reference().ahead(0).pose;
  const Vec3 pelvis = context.at(kPelvis);
  const float heading = context.heading();
  Footing footing = footing_of(context);
  // Feet that are about right stay where the sit left them.
  for (const Joint ankle : {kLeftAnkle, kRightAnkle}) {
    Vec3& foot = footing.at(ankle - kLeftAnkle);
    if (on_floor(foot - context.at(ankle)).norm() < kRest.foot_slack)
      foot = at_height(on_floor(context.at(ankle)), foot.y());
  }
  const std::shared_ptr<const Act> idle =
      posture == Posture::Seated ? context.repertoire.act(kSeatedIdle, {context.seed, 1, 1, true}) : nullptr;
  Transform seated{settled.root, yaw(heading)};
  constexpr float kSittingUp = 0.35F;  // Radians: a body that slumps with nothing behind it rolls over backward.
  seated.rotation *= from_rotation_vector(Vec3(kSittingUp, 0, 0));
  if (idle) seated.rotation *= decode_pose(idle->phases.front().upper.front().line.at(0).data(), {}).rotations[kPelvis];
  const double began = context.now;
  while (posture != Posture::OnFeet && (posture == Posture::OnFloor || support_of(context) != nullptr) &&
         !context.stands_tall()) {
    const bool upright = has_trunk_up(context.body().world);
    context.intend(posture == Posture::Seated ? kSeatedPrompt : upright ? "sit on the floor" : kLyingPrompt);
    for (const float seconds : {1.F, kPlanSeconds}) context.aim(kPelvis, seconds, pelvis, heading);
    if (idle) {
      // Hands in the lap look like the start of getting up, and the planner would go on with that.
      constexpr float kSettling = 0.6F;  // Seconds.
      context.ask(warps::Settle{seated, kSettling});
      plant_feet(context, footing);
      context.intent.example = [&context, idle, began] {
        Example example;
        lay_over(example, idle->phases.front().upper, context.since(began) * kPlanFps,
                 upright_above_hips(context.levelled()));
        return example;
      };
    }
    if (posture == Posture::LyingOnProp) context.ask(warps::LieStill{settled});
    co_await kNextFrame;
  }
  // A body on the move needs a step or two to stop.
  co_await stand_by(context,
                    station.value_or(context.place() + kRest.stopping * on_floor(context.body().centre_velocity)));
}

}  // namespace

Pose upright_above_hips(Pose pose) {
  for (const Joint joint : {kSpine1, kSpine2, kSpine3}) pose.rotations[joint] = standing_pose().rotations[joint];
  return pose;
}

Posture posture_of(const Context& context) {
  const WorldPose& body = context.body().world;
  if (support_of(context) != nullptr) return has_trunk_up(body) ? Posture::Seated : Posture::LyingOnProp;
  return is_on_feet(body, context.actor.level()) ? Posture::OnFeet : Posture::OnFloor;
}

bool stands_unsupported(const Context& context) { return context.stands_tall() && support_of(context) == nullptr; }

Routine stay(Context& context, const Step& step, const std::string& seat, Posture posture) {
  constexpr float kDefaultStay = 2;  // Seconds.
  constexpr float kLeaning = 0.7F;   // Of a rise, in which the body is still on the seat.
  const bool rises = posture == Posture::Seated && step.seconds && context.next != nullptr &&
                     context.next->verb() != Verb::Act && context.next->verb() != Verb::Look &&
                     context.next->verb() != Verb::Point;
  const float seconds = step.seconds.value_or(kDefaultStay) - (rises ? kLeaning : 0);
  Routine resting = rest(context, std::nullopt);
  for (const double began = context.moment.value_or(context.now); context.since(began) < seconds; co_await kNextFrame) {
    resting.advance();
  }
  if (posture_of(context) != posture) throw TaskFailed("the actor did not stay on " + in_quotes(seat));
}

Routine sit(Context& context, const Step& step, const deeds::Sit& order) {
  const PlacedProp* support = support_of(context);
  if (support == nullptr || support->prop.name != order.seat || posture_of(context) != Posture::Seated) {
    Edge edge;
    co_await take_seat(context, order.seat, false, edge);
  }
  co_await stay(context, step, order.seat, Posture::Seated);
}

Routine get_up(Context& context, std::string style) {
  constexpr int kTries = 8;  // One who sits deep on a bed works toward its edge with each.
  if (posture_of(context) == Posture::OnFeet) co_return;
  const bool from_seat = posture_of(context) != Posture::OnFloor;
  for (int attempt = 0; !stands_unsupported(context); ++attempt) {
    if (attempt == kTries) throw TaskFailed("the actor could not get up");
    context.replan = true;
    const Posture posture = posture_of(context);
    const float heels = std::min(context.at(kLeftAnkle).y(), context.at(kRightAnkle).y());
    if (posture == Posture::LyingOnProp ||
        (posture == Posture::Seated && heels > context.at(kPelvis).y() - kSeatedPelvis)) {
      co_await sit_up(context, *support_of(context));
    } else if (posture == Posture::Seated) {
      co_await rise_from_seat(context);
    } else {
      co_await rise_from_floor(context, style);
    }
  }
  if (context.step != nullptr && context.step->verb() == Verb::GetUp) context.mark();
  if (!from_seat) co_await settle(context);
}

Routine rest(Context& context, std::optional<Vec2> station) {
  co_await holding_on(context, stay_as_it_is(context, station));
}

}  // namespace understudy
