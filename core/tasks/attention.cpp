#include "core/tasks/attention.h"

#include <algorithm>

#include "core/tasks/overlay.h"
#include "core/tasks/seats/posture.h"
#include "core/tasks/walking/walk.h"
#include "core/tasks/warps/aiming.h"

namespace understudy {
namespace {

struct AttentionSettings {
  float turning_room = 0.25F;  ///< Metres that a turn on the spot may end from it.
  float facing_for = 0.5F;     ///< Seconds, if the step gives none.
};
constexpr AttentionSettings kAttention;

constexpr float kGlance = 0.6F;   // Seconds for the head to come round.
constexpr float kRaising = 0.8F;  // Seconds for an arm to come up.

float turn_toward(const Context& context, const Vec3& point) {
  return wrapped(heading_of(Vec2(on_floor(point) - context.place())) - context.heading());
}

Joint nearer_hand(const Context& context, const Vec3& point) {
  return turn_toward(context, point) > radians(20) ? kLeftWrist : kRightWrist;
}

/// It is done `remaining` seconds from now, when the arm is down again.
void add_pointing(Context& context, Joint wrist, const Vec3& point, float seconds, float remaining) {
  const auto raised = [=](float ahead) {
    return smoothstep((seconds + ahead) / kRaising) * smoothstep((remaining - ahead) / kRaising);
  };
  context.ask(warps::Point{wrist, point, Schedule<float>(raised)});
  if (remaining > kRaising) return;
  // The planner would keep the arm where it last saw it.
  const auto lowered = [=](float ahead) { return smoothstep(1 - (remaining - ahead) / kRaising); };
  context.ask(warps::Hang{wrist, Schedule<float>(lowered)});
}

Routine turn_to(Context& context, std::function<Vec3()> target) {
  Walk walk;
  walk.tolerance = kAttention.turning_room;
  walk.destination = [&, place = context.place()] { return Spot{place, heading_of(Vec2(on_floor(target()) - place))}; };
  walk.each_frame = [&, began = context.now] { add_gaze(context, target(), context.since(began)); };
  co_await walk_to(context, walk);
}

}  // namespace

Vec3 middle_of(const PlacedProp& placed) {
  constexpr float kEyes = 0.12F;  // Metres below the crown.
  const Footprint outline = footprint(placed);
  if (placed.prop.type == PropType::Person) return at_height(outline.centre, outline.top - kEyes);
  return at_height(outline.centre, (outline.bottom + outline.top) / 2);
}

void add_gaze(Context& context, const Vec3& point, float seconds) {
  context.ask(
      warps::Gaze{point, Schedule<float>([=](float ahead) { return smoothstep((seconds + ahead) / kGlance); })});
}

Routine attending(Context& context, const Step& step, Routine routine) {
  if (step.look_at.empty() && step.point_at.empty()) return routine;
  return overlaid(context, std::move(routine), [&context, &step, began = context.now, hand = kRightWrist]() mutable {
    add_gaze(context, middle_of(context.prop(step.look_at.empty() ? step.point_at : step.look_at)),
             context.since(began));
    if (step.point_at.empty()) return;
    const Vec3 point = middle_of(context.prop(step.point_at));
    if (std::abs(turn_toward(context, point)) > radians(30)) hand = nearer_hand(context, point);
    add_pointing(context, hand, point, context.since(began), 1e3F);
  });
}

Routine attend(Context& context, const Step& step, const deeds::Aim& aim, std::optional<Joint> wrist) {
  constexpr float kUsualLook = 3;  // Seconds.
  if (aim.prop.empty() && !aim.point) {
    context.notices.emplace_back(
        "a sentence cannot tell where the camera is, so the actor turns to the front, +Z; the right-click menu can");
  }
  const Vec3 front = context.at(kHead) + Vec3(0, 0, 5);
  const std::function<Vec3()> target = [&] {
    context.marker = aim.point ? *aim.point : aim.prop.empty() ? front : middle_of(context.prop(aim.prop));
    return *context.marker;
  };
  const bool points = step.verb() == Verb::Point;
  const float seconds = step.seconds.value_or(step.verb() == Verb::Face ? kAttention.facing_for : kUsualLook);
  const bool on_feet = posture_of(context) == Posture::OnFeet;
  const auto askew = [&](float most) { return on_feet && std::abs(turn_toward(context, target())) > most; };
  const float allowed = step.verb() == Verb::Face ? radians(10) : points && wrist ? radians(25) : radians(50);
  float turning = 0;  // Seconds for which the head has been on it already.
  if (askew(allowed)) {
    co_await turn_to(context, target);
    turning = kGlance;
  }
  if (!on_feet && std::abs(turn_toward(context, target())) > kFarthestGaze + radians(15))
    context.notices.push_back(describe(step) + ": it is behind the actor, who would have to get up");

  const Joint hand = wrist.value_or(nearer_hand(context, target()));
  Routine resting = rest(context, std::nullopt);
  context.replan = true;
  for (const double began = context.now; context.since(began) < seconds; co_await kNextFrame) {
    if (askew(radians(70))) {
      co_await turn_to(context, target);
      resting = rest(context, std::nullopt);
    }
    resting.advance();
    add_gaze(context, target(), turning + context.since(began));
    if (points) add_pointing(context, hand, target(), context.since(began), seconds - context.since(began));
  }
}

}  // namespace understudy
