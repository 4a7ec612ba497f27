#include "core/tasks/recline.h"

#include <algorithm>

#include "core/motion/ik.h"
#include "core/tasks/grip.h"

namespace understudy {
namespace {

constexpr const char* kOnBedPrompt = "sit on the floor";
constexpr float kSteadyArms = 0.01F;  // Newtons: any squeeze keeps the tracker from waving the arms for balance.

/// A body that rests on its seat.
struct Repose {
  Vec2 place = Vec2::Zero();
  float heading = 0;
  float recline = 0;             ///< Radians by which the pelvis is tipped back from upright.
  float curl = 0;                ///< Radians by which the spine is bent forward again.
  float feet_ahead = 0;          ///< Metres from the pelvis to the ankles.
  float feet_above = 0;          ///< Metres from the bed up to them.
  float legs_turn = 0;           ///< Radians by which they are swung to the left.
  std::array<Vec3, 2> wrists{};  ///< World space.
};

/// A point for each wrist, given for the left in the frame of a sitter, over the bed.
std::array<Vec3, 2> wrists_at(const Footprint& bed, const Vec2& place, float heading, const Vec3& left) {
  constexpr float kInside = 0.15F;  // Metres from the edge.
  std::array<Vec3, 2> wrists;
  for (const int side : {0, 1}) {
    Vec2 point = place + on_floor(yaw(heading) * Vec3(side == 0 ? left.x() : -left.x(), 0, left.z()));
    for (int i = 0; i < 20 && left.z() < 0 && bed.distance(point) > -kInside; ++i)
      point += 0.02F * (bed.centre - point).normalized();
    wrists[side] = at_height(point, bed.top + left.y());
  }
  return wrists;
}

void take_repose(Pose& pose, const Repose& repose, float top) {
  const auto pitched = [](float angle) { return from_rotation_vector(Vec3(angle, 0, 0)); };
  pose = Pose();
  pose.root = at_height(repose.place, top + 0.09F + 0.06F * std::cos(repose.recline));
  pose.rotations[kPelvis] = yaw(repose.heading) * pitched(-repose.recline);
  for (const Joint joint : {kSpine1, kSpine2, kSpine3, kNeck})
    pose.rotations[joint] = pitched(repose.curl * (joint == kSpine1 ? 0.45F : 0.275F));
  for (const int side : {0, 1}) {
    pose.rotations[kLeftHip + side] = pitched(repose.recline - 2.1F);
    pose.rotations[kLeftKnee + side] = pitched(1);
    const Vec3 foot = yaw(repose.heading + repose.legs_turn) * Vec3(side == 0 ? 0.1F : -0.1F, 0, repose.feet_ahead);
    solve_limb(pose, static_cast<Joint>(kLeftAnkle + side),
               at_height(repose.place + on_floor(foot), top + repose.feet_above));
    pose.rotations[kLeftAnkle + side] = pitched(0.15F);
    const auto wrist = static_cast<Joint>(kLeftWrist + side);
    lay_hand(pose, wrist, repose.wrists[side], Quat::Identity());
    pose.rotations[wrist] = Quat::Identity();
    if (repose.recline < 1.2F && repose.wrists[side].y() < top + 0.2F) {
      const Quat loose = forward_kinematics(pose).rotations[wrist];
      const float flat =
          smoothstep((top + 0.2F - repose.wrists[side].y()) / 0.12F) * smoothstep((1.2F - repose.recline) / 0.2F);
      set_world_rotation(pose, wrist, loose.slerp(flat, yaw(repose.heading)));
    }
  }
}

/// Eases from the present pose into `path` over `entry` seconds, and follows it to its end.
Routine follow_repose(Context& context, float top, std::string prompt, float entry, float seconds,
                      std::function<Repose(float)> path) {
  const Pose from = context.body().pose;
  context.replan = true;
  for (const double began = context.now; context.since(began) < seconds; co_await kNextFrame) {
    context.intend(prompt);
    context.intent.squeeze = kSteadyArms;
    context.intent.shape = [=, elapsed = context.since(began), place = context.place()](Motion& plan) {
      for (int frame = 0; frame < plan.frames(); ++frame) {
        const float t = elapsed + static_cast<float>(frame) / plan.fps;
        take_repose(plan.poses[frame], path(std::min(t, seconds)), top);
        plan.poses[frame] = blend(from, plan.poses[frame], smoothstep(t / entry));
      }
      // The seat slides as it will. Asked to undo that, the tracker would thrash.
      const Vec3 slid = at_height(place - on_floor(plan.poses.front().root), 0);
      for (Pose& pose : plan.poses) pose.root += slid;
    };
  }
  context.replan = true;
}

constexpr float kCurledUp = 1.3F;  // Radians: so far that the legs outweigh the trunk.
const Vec3 kProppedHand(0.22F, 0.02F, -0.42F);
const Vec3 kRestingHand(0.25F, 0.06F, 0.02F);
const Vec3 kReachingHand(0.2F, 0.4F, 0.35F);

}  // namespace

Routine swivel_on(Context& context, Footprint bed, float heading, float near_enough) {
  constexpr int kMostPushes = 6;
  constexpr float kMostTurn = 0.9F;  // Radians in one push.
  constexpr float kPushing = 0.8F;   // Seconds.
  for (int push = 0; push < kMostPushes && std::abs(wrapped(heading - context.heading())) > near_enough; ++push) {
    const Vec2 place = context.place();
    const float start = context.heading();
    const float turn = std::clamp(wrapped(heading - start), -kMostTurn, kMostTurn);
    const float heels = std::min(context.at(kLeftAnkle).y(), context.at(kRightAnkle).y()) - bed.top;
    const float planting = push == 0 ? 1.3F : 0.8F;  // Seconds. Leaning back quickly would tip it over.
    const auto planted = wrists_at(bed, place, start + turn / 2, kProppedHand);
    const std::function<Repose(float)> path = [=](float t) {
      const float done = smoothstep((t - planting) / kPushing);
      Repose repose{.recline = 0.92F, .curl = 0.3F, .feet_ahead = 0.62F, .feet_above = 0.3F};
      repose.place = place;
      repose.heading = start + done * turn;
      repose.legs_turn = 0.2F * turn * (1 - done);
      repose.wrists = planted;
      // Hanging legs are raised only once the trunk is back, or they would pull it forward instead.
      if (heels < 0) repose.feet_above = std::lerp(heels, repose.feet_above, smoothstep(2 * t / planting - 0.8F));
      // The hands are lifted to their new places.
      for (Vec3& wrist : repose.wrists) wrist.y() += 0.15F * (1 - smoothstep((t - planting / 2) / (planting / 2)));
      return repose;
    };
    co_await follow_repose(context, bed.top, kOnBedPrompt, 0.8F * planting, planting + kPushing + 0.1F, path);
  }
}

Routine lie_back_on(Context& context, Footprint bed, std::string prompt) {
  constexpr float kStretching = 0.7F;  // Seconds.
  constexpr float kSinking = 1;
  constexpr float kUncurling = 0.9F;
  const Vec2 place = context.place();
  const float heading = context.heading();
  const auto reaching = wrists_at(bed, place, heading, kReachingHand);
  const auto resting = wrists_at(bed, place, heading, kRestingHand);
  const std::function<Repose(float)> path = [=](float t) {
    const float down = smoothstep((t - kStretching / 2) / kSinking);
    const float flat = smoothstep((t - kStretching / 2 - 0.7F * kSinking) / kUncurling);
    Repose repose{place,
                  heading,
                  std::lerp(0.8F, kPi / 2, down),
                  std::lerp(std::lerp(0.6F, kCurledUp, down), 0.05F, flat),
                  std::lerp(0.82F, 0.89F, down),
                  std::lerp(0.18F, 0.08F, down)};
    for (const int side : {0, 1}) repose.wrists[side] = reaching[side] + flat * (resting[side] - reaching[side]);
    return repose;
  };
  co_await follow_repose(context, bed.top, prompt, kStretching, kStretching / 2 + kSinking + kUncurling, path);
}

Routine sit_up_on(Context& context, Footprint bed) {
  constexpr float kCurling = 0.8F;  // Seconds.
  constexpr float kSittingUp = 0.9F;
  const Vec2 place = context.place();
  const float heading = context.heading();
  const auto hands = wrists_at(bed, place, heading, kReachingHand);
  const std::function<Repose(float)> path = [=](float t) {
    const float up = smoothstep((t - 0.7F * kCurling) / kSittingUp);
    return Repose{place, heading, std::lerp(1.5F, 0.7F, up), std::lerp(kCurledUp, 0.7F, up * up), 0.87F, 0.08F,
                  0,     hands};
  };
  co_await follow_repose(context, bed.top, kOnBedPrompt, kCurling, 0.7F * kCurling + kSittingUp, path);
}

Routine drop_legs_from(Context& context, Footprint bed) {
  constexpr float kDropping = 0.9F;  // Seconds.
  const float down = std::max(context.actor.level() + kSoleDepth - bed.top, -0.36F);
  const Repose seated{context.place(),
                      context.heading(),
                      0.1F,
                      0.4F,
                      0.5F,
                      down,
                      0,
                      wrists_at(bed, context.place(), context.heading(), {0.18F, 0.25F, 0.3F})};
  const std::function<Repose(float)> path = [seated](float) { return Repose(seated); };
  co_await follow_repose(context, bed.top, kOnBedPrompt, kDropping, kDropping + 0.2F, path);
}

void keep_on_back(Motion& plan, const Pose& lying) {
  const Pose now = plan.poses.front();
  for (Pose& pose : plan.poses) {
    pose.root = now.root;
    pose.rotations[kPelvis] = now.rotations[kPelvis];
    for (const Joint joint : {kLeftHip, kRightHip, kLeftKnee, kRightKnee, kSpine1})
      pose.rotations[joint] = lying.rotations[joint];
  }
}

}  // namespace understudy
