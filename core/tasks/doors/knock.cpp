#include "core/tasks/doors/knock.h"

#include <algorithm>

#include "core/acting/edits.h"
#include "core/tasks/doors/door_hand.h"
#include "core/tasks/doors/doors.h"
#include "core/tasks/items/holding.h"
#include "core/tasks/pairs/greet.h"
#include "core/tasks/pairs/meeting.h"
#include "core/tasks/seats/posture.h"

namespace understudy {

Routine knock_on_door(Context& context, const Step& step, const deeds::Knock& order) {
  constexpr float kStandingOff = 0.5F;  // Metres.
  constexpr float kKnuckles = 0.05F;
  constexpr float kRaising = 0.8F;  // Seconds.
  constexpr float kSlowest = 0.6F;  // Times its own tempo.
  constexpr float kHastiest = 1.6F;
  constexpr float kAtLeaf = 0.1F;     // Metres from the farthest that the palm goes.
  constexpr float kFirstRap = 0.1F;   // Seconds after it has come there.
  constexpr float kRapEvery = 0.27F;  // Seconds.
  static constexpr float kRaps = 3.F;
  constexpr float kHalfRap = 0.04F;   // Metres.
  constexpr double kLowering = 0.2;   // Seconds.
  constexpr float kTouching = 0.02F;  // Metres.
  constexpr float kSooner = 1.3F;     // Times as fast as the hand rises, of its weight.
  constexpr float kLeastRise = 0.1F;  // Metres.
  constexpr float kFingersUp = radians(-55);
  const Doorway door = doorway(context, order.door);
  const Vec2 middle = door.at(0, 0) + door.width() / 2 * door.along(door.swing());
  const Vec2 out =
      std::copysign(1.F, (context.place() - middle).dot(door.front(door.swing()))) * door.front(door.swing());
  const Vec2 surface =
      on_floor(context.prop(order.door).transform.position) + context.prop(order.door).prop.size.z() / 2 * out;
  const Spot spot{surface + kStandingOff * out, heading_of(Vec2(-out))};
  Walk walk;
  walk.style = step.way;
  walk.minded = order.door;
  walk.lead = kRaising;
  walk.destination = [spot] { return Spot(spot); };
  co_await walk_to(context, walk);

  const Joint wrist = empty_hand(context);
  const float tempo = std::clamp(context.tempo(), kSlowest, kHastiest);
  const Motion knock = retimed(arm_action(context, "rap with the right knuckles", wrist), tempo);
  const auto palm_at = [anatomy = &context.anatomy(), knock, wrist](float seconds) -> Vec3 {
    const Pose pose = sample(knock, seconds);
    return yaw(-heading_of(knock.poses.front())) * (palm_of(*anatomy, forward_kinematics(pose), wrist) - pose.root);
  };
  Vec3 farthest = palm_at(0);
  for (int frame = 0; frame < knock.frames(); ++frame) {
    if (const Vec3 palm = palm_at(static_cast<float>(frame) / knock.fps); palm.z() > farthest.z()) farthest = palm;
  }
  std::vector<float> at_leaf;  // Seconds.
  for (int frame = 0; frame < knock.frames(); ++frame) {
    const float time = static_cast<float>(frame) / knock.fps;
    if ((palm_at(time) - farthest).norm() < kAtLeaf) at_leaf.push_back(time);
  }
  // The learned raps are too slight to show, so the hand is drawn back between them.
  const auto drawn_back = [first = at_leaf.empty() ? 0 : at_leaf.front() + kFirstRap,
                           beat = kRapEvery / tempo](float time) {
    const float beats = std::clamp((time - first) / beat, 0.F, kRaps);
    return kHalfRap * (1 - std::cos(2 * kPi * beats));
  };
  const auto layer = std::make_shared<const Layer>(
      Layer{{features_of(knock), {}}, wrist == kLeftWrist ? ActionPart::Left : ActionPart::Right});
  const float low = palm_at(0).y();
  Routine resting = rest(context, spot.point);
  context.replan = true;
  for (const double began = context.now; context.since(began) < knock.seconds() + kLowering; co_await kNextFrame) {
    resting.advance();
    add_layer(context, layer, context.since(began) * kPlanFps);
    context.intent.arms_busy = true;
    if (palm_at(context.since(began)).z() > farthest.z() - kTouching) context.mark();
    // The whole path is shifted, by as much as brings its farthest point to the leaf.
    const auto goal = [&, since = context.since(began)](float ahead) {
      const Vec3 own = palm_at(since + ahead);
      const float raised = smoothstep(kSooner * (own.y() - low) / std::max(farthest.y() - low, kLeastRise));
      const Vec3 normal = at_height(out, 0);
      const float stance = surface.dot(out) + kKnuckles + farthest.z() + drawn_back(since + ahead);
      // As the hand comes up, its depth is counted from the leaf and no longer from the body.
      return TouchGoal{yaw(heading_of(Vec2(-out))) * own + raised * stance * normal, raised,
                       hand_pointing(wrist, heading_of(Vec2(-out)), kFingersUp, false),
                       Mat3::Identity() - raised * normal * normal.transpose()};
    };
    context.ask(warps::Touch{{wrist, Toucher::By::EasedPalm}, Schedule<TouchGoal>(goal)});
  }
}

}  // namespace understudy
