#include "core/tasks/items/item_use.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/language/prompt_facts.h"
#include "core/language/stems.h"
#include "core/motion/ik.h"
#include "core/scene/item_grip.h"
#include "core/tasks/acts/act.h"
#include "core/tasks/cue.h"
#include "core/tasks/items/fetch.h"
#include "core/tasks/items/holding.h"
#include "core/tasks/pairs/meeting.h"
#include "core/tasks/seats/posture.h"
#include "core/tasks/walking/go.h"
#include "core/tasks/warps/grip.h"

namespace understudy {
namespace {

/// What each shape is for. Its last word is one that the wordings of all such actions have.
constexpr std::array<const char*, kItemShapeNames.size()> kPurposes = {
    "look over a page", "drink", "talk on the phone", "drink", "read", "swing a sword"};

bool is_told_to_use(const Context& context, const Prop& item) {
  const auto* use = context.step != nullptr ? context.step->as<deeds::Use>() : nullptr;
  return use != nullptr && use->item == item.name;
}

/// Whether any wording of what a prompt asks for names the item, its kind or its purpose.
bool mimes(const Context& context, const std::string& prompt, const Prop& item) {
  if (prompt.empty()) return false;
  if (is_told_to_use(context, item)) return true;
  const auto shape = static_cast<std::size_t>(item.shape);
  Words kin = stems_of(plain_words(item.name));
  if (item.shape != ItemShape::Plain)
    kin.insert(kin.end(),
               {stem_of(std::string(kItemShapeNames[shape])), stem_of(plain_words(kPurposes[shape]).back())});
  const auto shares = [](const auto& one, const auto& other) {
    return std::ranges::find_first_of(one, other) != one.end();
  };
  if (shares(stems_of(plain_words(prompt)), kin)) return true;
  std::vector<int> actions;
  for (const Phase& phase : context.repertoire.reading(prompt).phases) {
    std::vector<Asked> parts = phase.layers;
    parts.push_back(phase.main);
    for (const Asked& part : parts) {
      // Any one of the many walks may carry a sword, so it is the first that stands for them.
      if (!part.taught && !part.actions.empty()) actions.push_back(part.actions.front());
    }
  }
  return std::ranges::any_of(context.repertoire.planner().vocabulary().wordings(), [&](const Wording& wording) {
    return shares(wording.stems, kin) && shares(wording.actions, actions);
  });
}

bool is_in_use(const Context& context, const Prop& item) {
  const Step* step = context.step;
  if (step == nullptr) return false;
  const auto* act = step->as<deeds::Act>();
  return is_told_to_use(context, item) || (act != nullptr && mimes(context, act->prompt, item)) ||
         mimes(context, step->upper, item);
}

/// The hand that does a performance, if it is one alone.
std::optional<Joint> acting_hand(const Performance& phase) {
  constexpr float kLeastReach = 0.15F;  // Metres.
  constexpr float kBothHands = 0.85F;   // Of the reach of the one, for the other.
  const std::vector<Layer>& layers = phase.layers.empty() ? phase.upper : phase.layers;
  for (const Layer& layer : layers) {
    if (layer.part == ActionPart::Left) return kLeftWrist;
    if (layer.part == ActionPart::Right) return kRightWrist;
  }
  const Traits& traits = phase.traits;
  if (phase.is_gait() || traits.kicks() || traits.reach < kLeastReach || traits.other_reach > kBothHands * traits.reach)
    return std::nullopt;
  return traits.hand;
}

/// The arm of a planned pose that mimes something, and the item that it really has.
class Mime {
 public:
  Mime(const Anatomy& anatomy, Pose& pose, Joint wrist, const Prop& item)
      : anatomy_(anatomy),
        pose_(pose),
        wrist_(wrist),
        item_(item),
        world_(forward_kinematics(pose)),
        head_{world_.positions[kHead], world_.rotations[kHead]},
        palm_(palm_of(anatomy, world_, wrist)),
        heading_(heading_of(world_.rotations[kSpine3])) {}

  /// A vessel stays level until it is at the mouth, and tips with its rim on the lips.
  void drink(const Transform& carried) {
    constexpr float kTippingFrom = 0.38F;  // Metres from the lips,
    constexpr float kTippingOver = 0.17F;  // and over how many.
    constexpr float kRaisedFrom = 0.05F;   // Metres below where it is carried,
    constexpr float kRaisedOver = 0.2F;    // and over how many.
    constexpr float kMostBowed = 0.2F;     // Sines of the head's pitch.
    constexpr float kMostThrownBack = 0.5F;
    constexpr float kTurnedIn = radians(22);
    const bool bottle = item_.shape == ItemShape::Bottle;
    const Vec3 lips_in_head(0, 0.005F, 0.1F);  // Metres.
    const Vec3 lips = head_.to_world(lips_in_head);
    const float near = smoothstep((kTippingFrom - (palm_ - lips).norm()) / kTippingOver);
    const float raised = smoothstep((palm_.y() - carried.position.y() + kRaisedFrom) / kRaisedOver);
    const float thrown_back = std::asin(std::clamp((head_.rotation * Vec3::UnitZ()).y(), -kMostBowed, kMostThrownBack));
    const Quat tipped = from_rotation_vector(-near * near * (radians(bottle ? 85 : 58) + thrown_back) *
                                             (yaw(heading_) * Vec3::UnitX())) *
                        yaw(heading_);
    const Quat rotation = tipped * hand_pointing(wrist_, -leftness(wrist_) * kTurnedIn, kUprightPitch, true);
    const Vec3 to_rim(0, item_.size.y() - grip_point(item_).y(), bottle ? 0 : -item_.size.x() / 2);
    const Vec3 at_lips = lips - tipped * to_rim - rotation * grip_from_palm(item_, Quat::Identity());
    const Vec3 mimed = carried.position + raised * (palm_ - carried.position);
    lay_palm(anatomy_, pose_, wrist_, {mimed + near * (at_lips - mimed), carried.rotation.slerp(raised, rotation)}, 1);
  }

  /// A flat thing that is held up faces the eyes.
  void show() {
    constexpr float kTilting = 0.8F;  // Of the way to square with the line of sight.
    constexpr float kRolled = radians(65);
    constexpr float kTurnedIn = radians(10);
    constexpr float kHanging = 0.75F;  // The sine of the forearm's droop at which it begins to turn,
    constexpr float kRising = 0.4F;    // and over how much.
    const Vec3 forearm = (world_.positions[wrist_] - world_.positions[kParent[wrist_]]).normalized();
    const Vec3 sight = head_.position - palm_;
    const float pitch = std::atan2(on_floor(sight).norm(), sight.y());
    const Quat facing_eyes = yaw(heading_) * from_rotation_vector({-kTilting * pitch, 0, 0}) *
                             from_rotation_vector({0, 0, -leftness(wrist_) * kRolled}) *
                             hand_pointing(wrist_, -leftness(wrist_) * kTurnedIn, 0, true);
    lay_palm(anatomy_, pose_, wrist_, {palm_, facing_eyes}, smoothstep((forearm.y() + kHanging) / kRising));
  }

  void listen() {
    constexpr float kFingersUp = radians(-105);
    constexpr float kDrawnFrom = 0.3F;   // Metres from the ear,
    constexpr float kDrawnOver = 0.12F;  // and over how many.
    const float side = leftness(wrist_);
    const Vec3 ear_in_head(0.125F * side, 0.025F, 0.035F);  // Metres, of a palm with a phone in it.
    const Vec3 ear = head_.to_world(ear_in_head);
    lay_palm(anatomy_, pose_, wrist_, {ear, head_.rotation * hand_pointing(wrist_, 0, kFingersUp, true)},
             smoothstep((kDrawnFrom - (palm_ - ear).norm()) / kDrawnOver));
  }

 private:
  const Anatomy& anatomy_;
  Pose& pose_;
  Joint wrist_;
  const Prop& item_;
  WorldPose world_;
  Transform head_;
  Vec3 palm_;
  float heading_;
};

/// Keeps an arm from moving faster than one that minds what it holds. `before` is the pose that the plan goes on from.
void temper_arm(Motion& plan, Joint wrist, Pose before) {
  constexpr float kCarefulTurn = 3.6F;  // Radians a second.
  constexpr float kWristsShare = 0.5F;  // It may turn faster than the rest.
  for (Pose& pose : plan.poses) {
    float most = 0;
    for (int joint = wrist; joint != kSpine3; joint = kParent[joint])
      most = std::max(
          most, (joint == wrist ? kWristsShare : 1) * before.rotations[joint].angularDistance(pose.rotations[joint]));
    const float share = kCarefulTurn / std::max(kCarefulTurn, most * plan.fps);
    for (int joint = wrist; joint != kSpine3; joint = kParent[joint])
      pose.rotations[joint] = before.rotations[joint].slerp(share, pose.rotations[joint]);
    before = pose;
  }
}

/// Steps away from furniture that an action of the whole body would strike.
Routine find_room(Context& context) {
  constexpr float kSwingRoom = 1.3F;    // Metres.
  constexpr float kEnough = 0.7F;       // Of that.
  constexpr float kLeastStep = 0.7F;    // Metres.
  constexpr float kNearEnough = 0.25F;  // Metres.
  const std::vector<Footprint> obstacles = obstacles_except(context, {});
  if (clearance(obstacles, context.place()) > kEnough * kSwingRoom) co_return;
  const Footprint here{context.place(), Vec2::UnitX(), Vec2::Zero(), kLeastStep - kSwingRoom};
  const auto point = open_ground(obstacles, here, context.heading() + kPi, kSwingRoom);
  const Spot spot{point.value_or(context.place()), std::nullopt};
  if (!point || !nearest_spot(context, obstacles, {&spot, 1})) co_return;
  Walk walk;
  walk.tolerance = kNearEnough;
  walk.destination = [spot] { return Spot(spot); };
  co_await walk_to(context, walk);
}

/// Does an action of the arms, and leaves the legs as they stand or sit.
Routine act_at_ease(Context& context, std::shared_ptr<const Act> act) {
  context.understood = act->understood();
  context.notices.insert(context.notices.end(), act->notices.begin(), act->notices.end());
  Routine resting = rest(context, std::nullopt);
  context.replan = true;
  for (const double began = context.now; resting.advance(); co_await kNextFrame) {
    for (const Layer& layer : act->phases.front().upper)
      add_layer(context, std::shared_ptr<const Layer>(act, &layer), context.since(began) * kPlanFps);
  }
}

}  // namespace

void hold_items(const Context& context, Motion& plan) {
  constexpr float kLyingHead = 0.5F;   // Metres above the ground at which the arm is left alone,
  constexpr float kRisingHead = 0.2F;  // and over how many more it is taken.
  for (const Joint wrist : {kLeftWrist, kRightWrist}) {
    const PlacedProp* held = item_in(context, wrist);
    if (held == nullptr) continue;
    const Prop& item = held->prop;
    const bool used = is_in_use(context, item);
    const std::vector<Footprint> furniture = furniture_near(context);
    for (Pose& pose : plan.poses) {
      Mime mime(context.anatomy(), pose, wrist, item);
      if (used && (item.shape == ItemShape::Cup || item.shape == ItemShape::Bottle)) {
        mime.drink(carrying_palm(pose, wrist, furniture));
      } else if (used && (item.shape == ItemShape::Phone || item.shape == ItemShape::Book)) {
        mime.show();
        if (item.shape == ItemShape::Phone) mime.listen();
      } else if (!used && stands_upright(item)) {
        // A body on the floor needs its arms.
        const float head = forward_kinematics(pose).positions[kHead].y() - context.actor.level();
        lay_palm(context.anatomy(), pose, wrist, carrying_palm(pose, wrist, furniture),
                 smoothstep((head - kLyingHead) / kRisingHead));
      }
    }
    if (used ? item.shape != ItemShape::Sword && item.shape != ItemShape::Plain : stands_upright(item))
      temper_arm(plan, wrist, context.actor.reference().ahead(0).pose);
  }
}

void level_items(const Context& context, Motion& plan) {
  if (context.intent.warps.empty() || context.intent.arms_busy ||
      !has_head_up(context.body().world, context.actor.level()))
    return;
  for (const Joint wrist : {kLeftWrist, kRightWrist}) {
    const PlacedProp* held = item_in(context, wrist);
    if (held == nullptr || !stands_upright(held->prop) || is_in_use(context, held->prop)) continue;
    for (Pose& pose : plan.poses) {
      const Vec3 fingers = leftness(wrist) * (forward_kinematics(pose).rotations[wrist] * Vec3::UnitX());
      set_world_rotation(pose, wrist, hand_pointing(wrist, heading_of(on_floor(fingers)), kUprightPitch, true));
    }
  }
}

std::string with_fitting_hand(const Context& context, std::string prompt) {
  std::optional<Joint> wanted;
  for (const Joint wrist : {kLeftWrist, kRightWrist}) {
    const PlacedProp* held = item_in(context, wrist);
    if (held == nullptr) continue;
    const bool mimed = mimes(context, prompt, held->prop);
    wanted = mimed ? wrist : static_cast<Joint>(kMirror[wrist]);
    if (!mimed) continue;
    // An action knows a thing by its kind, and would take "the" for one that it has to do without.
    if (const std::size_t at = prompt.find("the " + held->prop.name); at != std::string::npos)
      prompt.replace(at, 3, "a");
    break;
  }
  if (!wanted || says_side(prompt)) return prompt;
  const std::shared_ptr<const Act> plain = context.repertoire.act(prompt, {context.seed});
  if (plain->phases.size() != 1 || !acting_hand(plain->phases.front())) return prompt;
  // Another casting may choose the other hand, so the side is said even if this one has it.
  const std::string sided = prompt + (wanted == kLeftWrist ? " with the left hand" : " with the right hand");
  const std::shared_ptr<const Act> other = context.repertoire.act(sided, {context.seed});
  return other->notices.size() <= plain->notices.size() && acting_hand(other->phases.front()) == wanted ? sided
                                                                                                        : prompt;
}

Routine act_holding(Context& context, const Step& step, const deeds::Act& order) {
  constexpr float kWideReach = 0.3F;  // Metres.
  const std::string sided = with_fitting_hand(context, order.prompt);
  for (const Joint wrist : {kLeftWrist, kRightWrist}) {
    const PlacedProp* held = item_in(context, wrist);
    if (held == nullptr || !stands_upright(held->prop) || mimes(context, sided, held->prop)) continue;
    const std::shared_ptr<const Act> act = context.repertoire.act(sided, {context.seed});
    const Performance& first = act->phases.front();
    if (!first.is_gait() && first.traits.reach > kWideReach && acting_hand(first).value_or(wrist) == wrist)
      context.notices.push_back(describe(step) + ": one hand keeps " + in_quotes(held->prop.name) +
                                " level; put it down first to use both");
  }
  co_await act_out(context, step, sided);
}

Routine use_item(Context& context, const Step& step, const deeds::Use& order) {
  constexpr float kUsualUse = 4;  // Seconds, of an action with no end.
  co_await take_item(context, order.item);
  const ItemShape shape = context.prop(order.item).prop.shape;
  const std::string acted =
      with_fitting_hand(context, order.prompt.empty() ? kPurposes[static_cast<int>(shape)] : order.prompt);
  const std::shared_ptr<const Act> act =
      context.repertoire.act(acted, {context.seed, context.tempo(), 1, !context.stands_tall(), false});
  const Performance& first = act->phases.front();
  const bool at_ease = !first.upper.empty() && act->phases.size() == 1 && first.times == 1;
  const float seconds = step.seconds.value_or(act->length().value_or(kUsualUse));
  if (first.upper.empty() && context.stands_tall()) co_await find_room(context);
  co_await wait_for_cue(context, 0);
  context.mark();
  const Step plainly;
  Routine acting;
  if (at_ease) {
    acting = act_at_ease(context, act);
  } else {
    acting = act_out(context, plainly, acted);
  }
  for (const double began = context.now; context.since(began) < seconds && acting.advance(); co_await kNextFrame) {
    if (!hand_on(context, order.item)) throw TaskFailed(in_quotes(order.item) + " was knocked from the actor's hand");
  }
}

}  // namespace understudy
