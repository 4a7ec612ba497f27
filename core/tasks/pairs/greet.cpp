#include "core/tasks/pairs/greet.h"

#include "core/base/words.h"
#include "core/tasks/items/holding.h"
#include "core/tasks/pairs/hand_to_hand.h"
#include "core/tasks/warps/grip.h"

namespace understudy {
namespace {

struct GreetSettings {
  float palm_aside = 0.02F;  ///< Metres from where the hands meet to each palm, so that they clasp.
  float palm_above = 0.03F;  ///< Likewise.
  float palm_past = 0.025F;  ///< Likewise.
  float clasping = 0.06F;    ///< Metres between the palms at which the hand closes,
  float patience = 0.3F;     ///< or seconds of waiting.
};
constexpr GreetSettings kGreet;

/// Both use the right, unless either has something in it.
void choose_like_hands(Meeting& meeting) {
  const Joint partners = empty_hand(*meeting.cast[kPartner], empty_hand(*meeting.cast[kLeader]));
  change_hand(meeting.duet, kLeader, empty_hand(*meeting.cast[kLeader], partners));
  change_hand(meeting.duet, kPartner, partners);
}

}  // namespace

Joint empty_hand(const Context& context, Joint preferred) {
  for (const Joint wrist : {preferred, static_cast<Joint>(kMirror[preferred])}) {
    if (item_in(context, wrist) == nullptr) return wrist;
  }
  throw TaskFailed(in_quotes(context.name) + " has something in each hand");
}

void arrange_handshake(Meeting& meeting) {
  constexpr float kApart = 0.88F;  // Metres.
  choose_duet(meeting, "handshake");
  choose_like_hands(meeting);
  if (meeting.step.seconds) prolong(meeting.duet, *meeting.step.seconds);
  choose_spots(meeting, kApart, true);
}

Routine shake_hands(Context& context, Meeting& meeting, int side) {
  constexpr float kLongestFumble = 3;  // Seconds.
  const Context& other = *meeting.cast[1 - side];
  HandPart part(context, meeting, side, HandPart::Palm::Inward, true);
  part.offset = {part.wrist() == kLeftWrist ? kGreet.palm_aside : -kGreet.palm_aside, kGreet.palm_above,
                 kGreet.palm_past};
  OfferedHand hand(context, part.wrist(), other);
  for (Routine legs = take_place(context, meeting, side); !part.done(); co_await kNextFrame) {
    legs.advance();
    if (side == kLeader) begin_when_ready(meeting, static_cast<float>(meeting.duet.touch) / kPlanFps);
    const Vec3 theirs = palm_of(other.anatomy(), other.actor.real_body().world, meeting.duet.hands[1 - side]);
    part.close_in(theirs);
    const bool clasped =
        (theirs - part.palm()).norm() < kGreet.clasping || part.waited() > kGreet.patience || meeting.touched;
    hand.close(side == kLeader && clasped && part.frame() >= 0 &&
               part.frame() < static_cast<float>(meeting.duet.release));
    const bool holds =
        context.actor.physical() ? context.actor.world().holds(part.wrist()) : clasped && part.frame() >= 0;
    if (!meeting.touched && holds) meeting.touched = context.now;
    if (meeting.touched) context.mark();
    if (part.waited() > kLongestFumble) throw TaskFailed("their hands did not meet");
    part.perform();
  }
}

void arrange_high_five(Meeting& meeting) {
  constexpr float kApart = 0.9F;  // Metres.
  choose_duet(meeting, "high five");
  choose_like_hands(meeting);
  choose_spots(meeting, kApart, true);
}

Routine high_five(Context& context, Meeting& meeting, int side) {
  constexpr float kSlap = 0.17F;  // Metres between two palms that touch somewhere.
  const Context& other = *meeting.cast[1 - side];
  HandPart part(context, meeting, side, HandPart::Palm::Forward, true);
  for (Routine legs = take_place(context, meeting, side); !part.done(); co_await kNextFrame) {
    legs.advance();
    if (side == kLeader) begin_when_ready(meeting, static_cast<float>(meeting.duet.touch) / kPlanFps);
    const Vec3 theirs = palm_of(other.anatomy(), other.actor.real_body().world, meeting.duet.hands[1 - side]);
    part.close_in(theirs);
    const bool felt = !context.actor.physical() || context.actor.world().jostles()[part.wrist()].norm() > 0;
    if (!meeting.touched && part.frame() >= static_cast<float>(meeting.duet.touch - 2) &&
        (theirs - part.palm()).norm() < (felt ? kSlap : kSlap / 3))
      meeting.touched = context.now;
    if (meeting.touched) context.mark();
    if (part.waited() > 2) throw TaskFailed("their hands did not meet");
    part.perform();
  }
}

}  // namespace understudy
