#include "core/tasks/doors/door_hand.h"

#include <algorithm>

#include "core/acting/edits.h"
#include "core/acting/warp.h"
#include "core/planner/knots.h"
#include "core/tasks/items/holding.h"
#include "core/tasks/pairs/meeting.h"
#include "core/tasks/planted.h"
#include "core/tasks/warps/grip.h"

namespace understudy {
namespace {

constexpr float kHandleReach = 0.74F;  // Metres from the shoulder, with a lean.
constexpr float kArmComing = 0.55F;    // Seconds for the arm to come up, or to go down.

/// Where the shoulder would be on an upright back, which the leaning of the last plan does not move.
Vec3 upright_shoulder(const Pose& pose, Joint wrist) {
  constexpr float kAside = 0.18F;  // Metres from the pelvis.
  constexpr float kAbove = 0.45F;
  return pose.root + yaw(heading_of(pose)) * Vec3(kAside * leftness(wrist), kAbove, 0);
}

Quat leaf_rotation(const Doorway& door, float swing) { return yaw(heading_of(door.front(swing))); }

/// The arm's share, some seconds after it was `weight`. It comes up as the handle comes within reach.
float reaching_weight(float weight, float seconds, float distance) {
  constexpr float kSettingOff = 0.75F;  // Metres beyond reach.
  constexpr float kAtReach = 1.25F;     // Over 1, so that the arm is up before the handle is there.
  const float wanted = std::clamp(kAtReach - (distance - kHandleReach) / kSettingOff, 0.F, 1.F);
  return std::clamp(wanted, weight - seconds / kArmComing, weight + seconds / kArmComing);
}

/// The share of its speed at which a leaf can go on: it must stay within reach, and off the body.
float swing_allowed(const Doorway& door, const Pose& pose, Joint wrist, float face, float swing, float way) {
  constexpr float kOffBody = 0.25F;  // Metres from the pelvis.
  constexpr float kSoftness = 0.1F;
  constexpr float kProbe = 0.02F;  // Radians.
  const float next = swing + kProbe * way;
  const auto reach = [&](float at) { return (door.handle(at, face) - upright_shoulder(pose, wrist)).norm(); };
  const auto room = [&](float at) { return door.distance(on_floor(pose.root), at); };
  return std::min(reach(next) > reach(swing) ? smoothstep((kHandleReach - reach(swing)) / kSoftness + 0.5F) : 1,
                  room(next) < room(swing) ? smoothstep((room(swing) - kOffBody) / kSoftness) : 1);
}

}  // namespace

/// A palm goes to a handle and swings the leaf, as far as each planned pose leaves it room and reach.
struct warps::HandleWork {
  Doorway door;
  Joint wrist;
  float face;
  float goal;   ///< The swing that it makes for, radians,
  float speed;  ///< and how many a second.
  float first_weight;
  float held;       ///< Seconds since the grip; negative before it.
  Vec3 correction;  ///< Of the handle's place, in the leaf's frame.
  bool released;
  Vec3 left_at;  ///< The palm as it let go, from the pelvis.
};

void warps::apply(const HandleWork& work, Warper& warper) {
  constexpr float kStarting = 0.3F;    // Seconds in which the leaf gets up to speed.
  constexpr float kOutOfReach = 0.2F;  // Metres beyond reach at which the arm is drawn in fully,
  constexpr float kDrawnIn = 0.17F;    // and by how much.
  constexpr float kFingersDown = radians(25);
  const float tick = 1 / warper.plan().fps;
  float swing = work.door.swing();
  float weight = work.first_weight;
  for (int frame = 0; frame < warper.frames(); ++frame) {
    Pose& pose = warper.pose(frame);
    const Vec3 shoulder = upright_shoulder(pose, work.wrist);
    const Vec3 handle =
        work.released ? Vec3(pose.root + work.left_at)
                      : Vec3(work.door.handle(swing, work.face) + leaf_rotation(work.door, swing) * work.correction);
    // A hand that cannot reach yet only goes out toward it, and the back does not lean.
    const float beyond = smoothstep(((handle - shoulder).norm() - kHandleReach) / kOutOfReach);
    const Vec3 place = shoulder + capped(handle - shoulder, kHandleReach - kDrawnIn * beyond);
    if (work.released) hang_arm(pose, work.wrist, smoothstep(3 * weight));
    warper.touch(frame, {work.wrist, Toucher::By::EasedPalm, true},
                 {place, smoothstep(weight),
                  hand_pointing(work.wrist, heading_of(on_floor(handle - shoulder)), kFingersDown, false)});
    weight = work.released    ? weight - tick / kArmComing
             : work.held >= 0 ? weight + tick / kArmComing
                              : reaching_weight(weight, tick, (handle - shoulder).norm());
    if (work.held < 0) continue;
    const float way = work.goal > swing ? 1 : -1;
    const float pace = work.speed * smoothstep((work.held + static_cast<float>(frame + 2) * tick) / kStarting) *
                       swing_allowed(work.door, pose, work.wrist, work.face, swing, way);
    swing += way * std::min(pace, 4 * std::abs(work.goal - swing)) * tick;
  }
}

Motion arm_action(Context& context, const char* title, Joint wrist) {
  Motion motion = one_of(context, {&title, 1}).motion;
  if (traits_of(motion).hand != wrist) motion = mirrored(std::move(motion));
  return motion;
}

DoorHand::DoorHand(Context& context, std::string door, Joint wrist, float face, float goal)
    : context_(context), door_(std::move(door)), wrist_(wrist), face_(face), goal_(goal) {
  const Motion push = arm_action(context, "push a door with the right hand", wrist);
  const auto farthest = std::ranges::max_element(
      push.poses, {}, [wrist](const Pose& pose) { return reach_of(forward_kinematics(pose), wrist); });
  reaching_ = std::make_shared<const Layer>(
      Layer{held(features_of(excerpt(push, 0, static_cast<int>(farthest - push.poses.begin())))),
            wrist == kLeftWrist ? ActionPart::Left : ActionPart::Right});
}

void DoorHand::let_go() {
  if (released_) return;
  released_ = context_.now;
  left_at_ = palm_of(context_.anatomy(), context_.body().world, wrist_) - context_.at(kPelvis);
  context_.hand(wrist_).closed = false;
  context_.replan = true;
}

void DoorHand::work_fingers(const Doorway& door) {
  constexpr float kTick = 1.F / kTakeFps;
  constexpr float kMostCorrection = 0.12F;  // Metres.
  constexpr float kStretch = 0.05F;         // Metres.
  constexpr float kPatience = 0.2F;         // Seconds before a miss is corrected,
  constexpr float kCorrecting = 0.06F;      // by this share of it each frame.
  constexpr float kClosing = 0.045F;        // Metres from the handle at which the hand closes,
  constexpr float kLaxer = 0.15F;           // and more for each second waited.
  if (gripped_ && !context_.actor.world().holds(wrist_)) let_go();
  if (released_) {
    weight_ = std::max(0.F, weight_ - kTick / kArmComing);
    return;
  }
  if (gripped_) {
    weight_ = std::min(1.F, weight_ + kTick / kArmComing);
    return;
  }
  const Vec3 handle = door.handle(door.swing(), face_);
  const float distance = (handle - upright_shoulder(context_.body().pose, wrist_)).norm();
  weight_ = reaching_weight(weight_, kTick, distance);
  if (weight_ == 0) return;
  const Vec3 miss = handle - palm_of(context_.anatomy(), context_.actor.real_body().world, wrist_);
  const Quat to_leaf = leaf_rotation(door, door.swing()).conjugate();
  waited_ = weight_ == 1 && distance < kHandleReach + kStretch ? waited_ + kTick : 0;
  if (waited_ > kPatience) correction_ = capped(correction_ + kCorrecting * (to_leaf * miss), kMostCorrection);
  HandUse& use = context_.hand(wrist_);
  use = {door_, -1, use.closed || miss.norm() < kClosing + kLaxer * waited_};
  if (!use.closed || !context_.actor.world().holds(wrist_)) return;
  gripped_ = context_.now;
  // The hand has the door where it has it, and is not to wrench it from there.
  correction_ = to_leaf * -miss;
  context_.replan = true;
}

void DoorHand::perform() {
  constexpr float kAimEvery = 0.2F;  // Seconds.
  constexpr float kSwinging = 1.5F;  // Radians a second.
  constexpr float kSlowest = 0.5F;   // Times that.
  constexpr float kHastiest = 1.6F;
  const Doorway door(context_.prop(door_));
  work_fingers(door);
  if (weight_ == 0) return;
  began_ = began_.value_or(context_.now);
  if (!released_ && context_.since(aimed_) > kAimEvery) {
    aimed_ = context_.now;
    context_.replan = true;
  }
  if (!released_) add_layer(context_, reaching_, context_.since(*began_) * kPlanFps);
  context_.intent.arms_busy = true;
  context_.ask(warps::shared(
      warps::HandleWork{door, wrist_, face_, goal_, kSwinging * std::clamp(context_.tempo(), kSlowest, kHastiest),
                        weight_, gripped_ ? context_.since(*gripped_) : -1, correction_, has_let_go(), left_at_}));
}

}  // namespace understudy
