#include "core/tasks/pairs/help_up.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/planner/knots.h"
#include "core/tasks/pairs/greet.h"
#include "core/tasks/pairs/hand_to_hand.h"
#include "core/tasks/seats/posture.h"
#include "core/tasks/warps/grip.h"

namespace understudy {
namespace {

/// Between the two shoulders and somewhat below, where both arms are easy.
Vec3 clasp_of(const Meeting& meeting) {
  constexpr float kBelowShoulders = 0.27F;  // Metres.
  constexpr float kShoulders = 1.4F;
  constexpr float kLongestReach = 0.72F;
  const Vec3& theirs = meeting.cast[kPartner]->at(static_cast<Joint>(kParent[kParent[meeting.duet.hands[kPartner]]]));
  const Vec3 helpers = at_height(meeting.place(kLeader), meeting.cast[kLeader]->actor.level() + kShoulders);
  const Vec3 middle = (helpers + theirs) / 2 - Vec3(0, kBelowShoulders, 0);
  return helpers + capped(middle - helpers, kLongestReach);
}

bool is_up(const Meeting& meeting) { return stands_unsupported(*meeting.cast[kPartner]); }

Routine lend_hand(Context& context, Meeting& meeting) {
  constexpr float kLowering = 0.6F;  // Seconds.
  const Context& other = *meeting.cast[kPartner];
  const Duet& duet = meeting.duet;
  HandPart part(context, meeting, kLeader, HandPart::Palm::Inward, true);
  OfferedHand hand(context, part.wrist(), other);
  Routine legs = take_place(context, meeting, kLeader);
  for (; !is_up(meeting); co_await kNextFrame) {
    legs.advance();
    begin_when_ready(meeting, static_cast<float>(duet.touch) / kPlanFps);
    part.point = clasp_of(meeting);
    hand.close(part.frame() >= static_cast<float>(duet.touch));
    if (context.actor.world().holds(part.wrist())) context.mark();
    part.perform();
  }
  hand.close(false);
  meeting.touched = context.now;
  if (!context.moment && context.actor.physical())
    context.notices.push_back(in_quotes(other.name) + " got up without reaching the hand");
  context.replan = true;
  for (const double began = context.now; context.since(began) < kLowering; co_await kNextFrame) legs.advance();
}

Routine take_hand(Context& context, Meeting& meeting) {
  constexpr float kWithinReach = 0.72F;  // Metres from the shoulder.
  constexpr float kReachingUp = 0.7F;    // Seconds.
  constexpr float kTrying = 1.2F;        // Seconds.
  const Context& other = *meeting.cast[kLeader];
  const Joint wrist = meeting.duet.hands[kPartner];
  const OfferedHand hand(context, wrist, other);
  Routine body = take_place(context, meeting, kPartner);
  for (; !meeting.began; co_await kNextFrame) body.advance();
  const float offered = static_cast<float>(meeting.duet.touch) / kPlanFps;
  bool rising = false;
  float reaching = 0;  // Seconds.
  for (; body.advance(); co_await kNextFrame) {
    const Vec3 theirs = palm_of(other.anatomy(), other.actor.real_body().world, meeting.duet.hands[kLeader]);
    const bool holds = context.actor.world().holds(wrist);
    const bool in_reach =
        (clasp_of(meeting) - context.at(static_cast<Joint>(kParent[kParent[wrist]]))).norm() < kWithinReach;
    if (!rising && (holds || context.since(*meeting.began) > offered + (in_reach ? kTrying : 0))) {
      body = get_up(context, {});
      rising = true;
    }
    if (holds) context.mark();
    reaching = in_reach && !is_up(meeting) ? reaching + 1.F / kTakeFps : 0;
    if (reaching == 0) continue;
    if (!holds && std::lround(context.now * kTakeFps) % 6 == 0) context.replan = true;
    const Transform palm{holds || context.since(*meeting.began) < offered ? clasp_of(meeting) : theirs,
                         hand_turned(wrist, meeting.bearing(kPartner), HandPart::Palm::Inward)};
    context.intent.arms_busy = true;
    const auto goal = [&](float ahead) {
      return TouchGoal{palm.position, smoothstep((reaching + ahead) / kReachingUp), palm.rotation};
    };
    context.ask(warps::Touch{{wrist, Toucher::By::Palm}, Schedule<TouchGoal>(goal)});
  }
}

}  // namespace

void arrange_helping(Meeting& meeting) {
  constexpr float kBeforeSeat = 1.15F;  // Metres from the pelvis.
  const Context& partner = *meeting.cast[kPartner];
  if (posture_of(partner) == Posture::OnFeet) throw TaskFailed(in_quotes(partner.name) + " is standing already");
  choose_duet(meeting, "help up");
  change_hand(meeting.duet, kLeader, empty_hand(*meeting.cast[kLeader]));
  change_hand(meeting.duet, kPartner, empty_hand(partner));
  meeting.stays_down = true;
  choose_spots(meeting, posture_of(partner) == Posture::OnFloor ? 1 : kBeforeSeat, false);
}

Routine help_up(Context& context, Meeting& meeting, int side) {
  return side == kLeader ? lend_hand(context, meeting) : take_hand(context, meeting);
}

}  // namespace understudy
