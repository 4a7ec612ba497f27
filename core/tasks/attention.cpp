#include "core/tasks/attention.h"

#include <algorithm>

#include "core/motion/ik.h"
#include "core/tasks/overlay.h"
#include "core/tasks/seats/posture.h"
#include "core/tasks/walking/walk.h"

namespace understudy {
namespace {

constexpr float kGlance = 0.6F;   // Seconds for the head to come round.
constexpr float kRaising = 0.8F;  // Seconds for an arm to come up.
constexpr float kFarthestGaze = radians(105);

/// Radians to the left and downward, from a frame's forward axis to a direction.
Vec2 bearing_in(const Quat& frame, const Vec3& direction) {
  const Vec3 local = frame.conjugate() * direction;
  return {heading_of(on_floor(local)), std::atan2(-local.y(), on_floor(local).norm())};
}

/// 1 for what is in front, fading to 0 for what is right behind, where the head would flip from side to side.
float in_view(float turn) { return smoothstep((radians(160) - std::abs(turn)) / radians(40)); }

void turn_head(Pose& pose, const Vec3& point, float weight) {
  constexpr float kBackShare = 0.3F;
  constexpr float kNeckTurn = radians(74);
  constexpr float kNeckNod = radians(60);
  Pose turned = pose;
  WorldPose world = forward_kinematics(turned);
  const float turn = bearing_in(world.rotations[kPelvis], point - world.positions[kHead]).x();
  const float twist = kBackShare * std::clamp(turn, -kFarthestGaze, kFarthestGaze);
  for (const Joint joint : {kSpine2, kSpine3}) {
    const Quat& own = turned.rotations[joint];
    turned.rotations[joint] = yaw(twist / 2 - heading_of(own)) * own;
  }
  for (int pass = 0; pass < 2; ++pass) {
    world = forward_kinematics(turned);
    const Vec2 bearing = bearing_in(world.rotations[kSpine3], point - world.positions[kHead]);
    const Quat whole = yaw(std::clamp(bearing.x(), -kNeckTurn, kNeckTurn)) *
                       from_rotation_vector(Vec3(std::clamp(bearing.y(), -kNeckNod, kNeckNod), 0, 0));
    turned.rotations[kNeck] = turned.rotations[kHead] = Quat::Identity().slerp(0.5F, whole);
  }
  pose = blend(pose, turned, weight * in_view(turn));
}

void point_arm(Pose& pose, Joint wrist, const Vec3& point, float weight) {
  constexpr float kElbowBend = 0.2F;      // Radians.
  constexpr float kAcross = radians(35);  // Past straight ahead, over the chest.
  constexpr float kBack = radians(120);
  const float side = wrist == kLeftWrist ? 1 : -1;
  const int elbow = kParent[wrist];
  const int shoulder = kParent[elbow];
  Pose pointing = pose;
  pointing.rotations[kParent[shoulder]] = Quat::Identity();
  const WorldPose world = forward_kinematics(pointing);
  const Vec2 bearing = bearing_in(world.rotations[kSpine3], point - world.positions[shoulder]);
  const float turn = side * std::clamp(side * bearing.x(), -kAcross, kBack);
  pointing.rotations[shoulder] =
      yaw(turn) * from_rotation_vector(Vec3(bearing.y(), 0, 0)) * yaw(-side * (kPi - kElbowBend) / 2);
  pointing.rotations[elbow] = yaw(-side * kElbowBend);
  pointing.rotations[wrist] = yaw(side * kElbowBend / 2);
  pose = blend(pose, pointing, weight * in_view(bearing.x()));
}

float turn_toward(const Context& context, const Vec3& point) {
  return wrapped(heading_of(Vec2(on_floor(point) - context.place())) - context.heading());
}

Joint nearer_hand(const Context& context, const Vec3& point) {
  return turn_toward(context, point) > radians(20) ? kLeftWrist : kRightWrist;
}

/// It is done `remaining` seconds from now, when the arm is down again.
void add_pointing(Context& context, Joint wrist, const Vec3& point, float seconds, float remaining) {
  add_shape(context, [=](Pose& pose, float ahead) {
    point_arm(pose, wrist, point,
              smoothstep((seconds + ahead) / kRaising) * smoothstep((remaining - ahead) / kRaising));
  });
  if (remaining > kRaising) return;
  // The planner would keep the arm where it last saw it.
  const Pose easy = standing_pose();
  add_shape(context, [=](Pose& pose, float ahead) {
    for (int joint = wrist; joint != kSpine3; joint = kParent[joint])
      pose.rotations[joint] =
          pose.rotations[joint].slerp(smoothstep(1 - (remaining - ahead) / kRaising), easy.rotations[joint]);
  });
}

Routine turn_to(Context& context, std::function<Vec3()> target) {
  Walk walk;
  walk.tolerance = 0.25F;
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
  add_shape(context, [=](Pose& pose, float ahead) { turn_head(pose, point, smoothstep((seconds + ahead) / kGlance)); });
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
  const float seconds = step.seconds.value_or(step.verb() == Verb::Face ? 0.5F : kUsualLook);
  const bool standing = posture_of(context) == Posture::Standing;
  const auto askew = [&](float most) { return standing && std::abs(turn_toward(context, target())) > most; };
  const float allowed = step.verb() == Verb::Face ? radians(10) : points && wrist ? radians(25) : radians(50);
  float turning = 0;  // Seconds for which the head has been on it already.
  if (askew(allowed)) {
    co_await turn_to(context, target);
    turning = kGlance;
  }
  if (!standing && std::abs(turn_toward(context, target())) > kFarthestGaze + radians(15))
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
