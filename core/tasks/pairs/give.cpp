#include "core/tasks/pairs/give.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/tasks/attention.h"
#include "core/tasks/items/holding.h"
#include "core/tasks/loads/load.h"
#include "core/tasks/pairs/greet.h"
#include "core/tasks/pairs/hand_to_hand.h"
#include "core/tasks/seats/posture.h"

namespace understudy {
namespace {

struct GiveSettings {
  float arms_dropping = 1.5F;   ///< The giver's arms leave the grip at this rate, in shares of the letting go,
  float arms_staying = 0.5F;    ///< after staying for this much of it.
  float hands_coming = 1.4F;    ///< Times as fast as the taking hold, so that the hands are there before they close.
  float arms_coming = 1.6F;     ///< Likewise, of the arms' weight.
  float least_squeeze = 0.01F;  ///< Newtons. Any keeps the tracker from balancing with the arms.
};
constexpr GiveSettings kGive;

constexpr float kLongestOffer = 4;     // Seconds.
constexpr float kRoomForLoad = 0.27F;  // Metres from a pelvis.
constexpr float kTakingHold = 0.9F;    // Seconds from when the arms set off until the palms are on a load.

const std::string& gift_of(const Meeting& meeting) { return std::get<deeds::Give>(meeting.step.deed).load; }

bool gives_item(const Meeting& meeting) {
  return meeting.cast[kLeader]->prop(gift_of(meeting)).prop.type == PropType::Item;
}

/// Why an offer has come to nothing.
TaskFailed not_taken(const Meeting& meeting) {
  constexpr float kOutOfReach = 0.05F;  // Metres.
  const auto falls_short = [](const Context* one) {
    return std::max(one->unmet[kLeftWrist], one->unmet[kRightWrist]) > kOutOfReach;
  };
  return TaskFailed{in_quotes(gift_of(meeting)) + " was not taken" +
                    (std::ranges::any_of(meeting.cast, falls_short) ? ": the two cannot reach each other" : "")};
}

Routine pass_item(Context& context, Meeting& meeting, int side) {
  constexpr float kSeatedOffer = 0.92F;  // Metres above the ground.
  constexpr float kOffer = 1.14F;
  constexpr float kPalmGap = 0.015F;      // Metres.
  constexpr float kWithinGrasp = 0.055F;  // Metres from its place at which the hand closes,
  constexpr float kLaxer = 0.1F;          // and more for each second waited.
  const std::string& name = gift_of(meeting);
  HandPart part(context, meeting, side, HandPart::Palm::Inward, true);
  for (Routine legs = take_place(context, meeting, side); !part.done(); co_await kNextFrame) {
    legs.advance();
    const Vec2 middle = (meeting.place(kLeader) + meeting.place(kPartner)) / 2;
    if (!meeting.touched)
      part.point = at_height(middle, context.actor.level() + (meeting.stays_down ? kSeatedOffer : kOffer));
    const PlacedProp& item = context.prop(name);
    // Each palm is on its own side of the item.
    const float thickness = std::min(item.prop.size.x(), item.prop.size.z()) / 2 + kPalmGap;
    part.offset.x() = part.wrist() == kLeftWrist ? thickness : -thickness;
    if (side == kLeader) {
      begin_when_ready(meeting, static_cast<float>(meeting.duet.touch) / kPlanFps);
      if (meeting.touched) context.hand(part.wrist()) = {name, -1, false};
      if (!meeting.touched && item_in(context, part.wrist()) == nullptr)
        throw TaskFailed(in_quotes(name) + " was dropped on the way");
    } else if (part.frame() >= 0 && !meeting.touched) {
      const Context& giver = *meeting.cast[kLeader];
      const Vec3 theirs = palm_of(giver.anatomy(), giver.actor.real_body().world, meeting.duet.hands[kLeader]);
      const Vec3 goal = at_height(on_floor(middle_of(item)), theirs.y()) + yaw(meeting.bearing(side)) * part.offset;
      part.close_in(goal);
      const bool close = (goal - part.palm()).norm() < kWithinGrasp + kLaxer * part.waited();
      context.hand(part.wrist()) = {name, giver.actor.world().number(), close || context.hand(part.wrist()).closed};
      if (context.actor.world().holds(part.wrist())) meeting.touched = context.now;
    }
    if (meeting.touched) context.mark();
    if (part.waited() > kLongestOffer) throw not_taken(meeting);
    part.perform();
  }
  if (side == kLeader) context.hand(part.wrist()) = {};
}

/// Has the next plan's palms be at a grip, as `hold` gives it for some seconds from now.
void add_grip(Context& context, const std::function<GraspGoal(float)>& hold) {
  context.intent.arms_busy = true;
  if (std::lround(context.now * kTakeFps) % 6 == 0) context.replan = true;
  context.ask(warps::Grasp{Schedule<GraspGoal>(hold)});
}

Routine offer_load(Context& context, Meeting& meeting) {
  constexpr float kLettingGo = 0.9F;    // Seconds.
  constexpr float kMakingRoom = 0.33F;  // Metres.
  constexpr float kLingering = 1.6F;    // Times as long, with nothing else to do.
  constexpr float kSoonest = 0.4F;      // Seconds in which to step back.
  constexpr float kSteppingBack = 1.2F;
  constexpr float kParting = 0.24F;   // Metres by which the hands part,
  constexpr float kDrawnBack = 0.4F;  // come back,
  constexpr float kLowered = 0.2F;    // and go down.
  Load load(context, gift_of(meeting));
  const Context& other = *meeting.cast[kPartner];
  const OfferedHand left(context, kLeftWrist, other);
  const OfferedHand right(context, kRightWrist, other);
  Routine legs = take_place(context, meeting, kLeader);
  for (; !meeting.touched; co_await kNextFrame) {
    legs.advance();
    // The taker squares up to the load, wherever the giver has stopped.
    if (meeting.there[kLeader]) {
      const Vec2 middle = on_floor(middle_of(load.prop()));
      meeting.spots[kPartner] = {middle + (kRoomForLoad + load.depth() / 2) * facing(context.heading()),
                                 wrapped(context.heading() + kPi)};
    }
    begin_when_ready(meeting, kTakingHold, true);
    if (meeting.began && context.since(*meeting.began) > kLongestOffer) throw not_taken(meeting);
    if (!meeting.there[kLeader]) load.keep();
    load.check_hold();
  }
  context.mark();
  const Grip held = load.carried_by(context.actor.reference().ahead(0).pose);
  // The giver makes room, if there is any behind.
  const Spot spot{context.place(), context.heading()};
  const Vec2 behind = spot.point - kMakingRoom * facing(context.heading());
  const bool steps_back = clearance(obstacles_except(context, load.stack()), behind) > kMakingRoom;
  context.replan = true;
  for (const double began = context.now; context.since(began) < (context.next != nullptr ? 1 : kLingering) * kLettingGo;
       co_await kNextFrame) {
    context.intend(steps_back ? kWalkPrompt : kStandPrompt);
    for (const float seconds : {std::max(kSoonest, kSteppingBack - context.since(began)), kPlanSeconds})
      context.aim_over(seconds, steps_back ? behind : spot.point, spot.heading);
    add_grip(context, [held, since = context.since(began)](float ahead) {
      const float share = (since + ahead) / kLettingGo;
      Grip grip = held;
      grip.width += kParting * smoothstep(3 * share);
      grip.centre -= at_height(kDrawnBack * smoothstep(share) * facing(grip.heading), kLowered * smoothstep(share));
      return GraspGoal{grip, 1 - smoothstep(kGive.arms_dropping * share - kGive.arms_staying)};
    });
  }
}

Routine take_load(Context& context, Meeting& meeting) {
  constexpr float kFirmingUp = 0.25F;    // Seconds.
  constexpr float kAboveMiddle = 0.04F;  // Metres.
  constexpr float kCatchingUp = 0.5F;    // Seconds.
  constexpr float kOpenBy = 0.26F;       // Metres by which the hands start apart,
  constexpr float kShortBy = 0.15F;      // and short of it.
  constexpr float kSteadying = 0.8F;     // Seconds.
  Routine legs = take_place(context, meeting, kPartner);
  for (; !meeting.began; co_await kNextFrame) legs.advance();
  Load load(context, gift_of(meeting));
  const OfferedHand left(context, kLeftWrist, *meeting.cast[kLeader]);
  const OfferedHand right(context, kRightWrist, *meeting.cast[kLeader]);
  for (float held = 0; held < kFirmingUp; co_await kNextFrame) {
    legs.advance();
    const float since = context.since(*meeting.began);
    load.face(wrapped(meeting.cast[kLeader]->heading() + kPi));
    const Vec3 centre = middle_of(load.prop()) + Vec3(0, std::min(kAboveMiddle, load.height() / 6), 0);
    // One who is a step away holds the hands out, and does not bend for it.
    const Vec3 lacking = at_height(context.place() - meeting.place(kPartner), 0);
    add_grip(context, [grip = load.grip_at(centre, 0), since, lacking](float ahead) {
      const float share = (since + ahead) / kTakingHold;
      Grip open = grip;
      open.centre += smoothstep(1 - ahead / kCatchingUp) * smoothstep(2 * (1 - share)) * lacking;
      open.width += kOpenBy * smoothstep(3 * (1 - share));
      open.centre -= at_height(kShortBy * smoothstep(1 - kGive.hands_coming * share) * facing(grip.heading), 0);
      return GraspGoal{open, smoothstep(kGive.arms_coming * share)};
    });
    context.intent.squeeze =
        std::max(kGive.least_squeeze, load.squeeze() * smoothstep((since - kTakingHold) / kFirmingUp));
    held = since > kTakingHold && held_prop(context) == &load.prop() ? held + 1.F / kTakeFps : 0;
  }
  meeting.touched = context.now;
  context.mark();
  Load taken(context, gift_of(meeting));
  for (const double began = context.now; context.since(began) < kSteadying; co_await kNextFrame) {
    context.intend(kStandPrompt);
    taken.keep();
  }
}

Routine pass_load(Context& context, Meeting& meeting, int side) {
  try {
    Routine own = side == kLeader ? offer_load(context, meeting) : take_load(context, meeting);
    co_await own;
  } catch (const Dropped&) {
    throw TaskFailed(in_quotes(gift_of(meeting)) + " was dropped between them");
  }
}

}  // namespace

void arrange_giving(Meeting& meeting) {
  constexpr float kArmsApart = 0.98F;  // Metres.
  const Context& giver = *meeting.cast[kLeader];
  const Context& taker = *meeting.cast[kPartner];
  const PlacedProp& thing = giver.prop(gift_of(meeting));
  if (!gives_item(meeting)) {
    if (item_in(taker, kLeftWrist) != nullptr || item_in(taker, kRightWrist) != nullptr)
      throw TaskFailed(in_quotes(taker.name) + " needs both hands for " + in_quotes(thing.prop.name));
    const Vec3 ahead = thing.transform.rotation.conjugate() * at_height(facing(giver.heading()), 0);
    Eigen::Index axis = 0;
    ahead.cwiseAbs().maxCoeff(&axis);
    choose_spots(meeting, 2 * kRoomForLoad + thing.prop.size[thing.prop.type == PropType::Ball ? 0 : axis], true);
    return;
  }
  choose_duet(meeting, "hand over");
  const Joint hand = item_in(giver, kLeftWrist) == &thing ? kLeftWrist : kRightWrist;
  change_hand(meeting.duet, kLeader, hand);
  change_hand(meeting.duet, kPartner, empty_hand(taker, hand));
  meeting.stays_down = posture_of(taker) == Posture::Seated;
  choose_spots(meeting, kArmsApart, false);
}

Routine hand_over(Context& context, Meeting& meeting, int side) {
  return gives_item(meeting) ? pass_item(context, meeting, side) : pass_load(context, meeting, side);
}

}  // namespace understudy
