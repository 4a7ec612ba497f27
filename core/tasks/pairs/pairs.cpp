#include "core/tasks/pairs/pairs.h"

#include "core/base/words.h"
#include "core/scene/step_form.h"
#include "core/tasks/items/holding.h"
#include "core/tasks/levels/climb.h"
#include "core/tasks/loads/carry.h"
#include "core/tasks/loads/load.h"
#include "core/tasks/pairs/dance.h"
#include "core/tasks/pairs/give.h"
#include "core/tasks/pairs/greet.h"
#include "core/tasks/pairs/help_up.h"
#include "core/tasks/pairs/scuffle.h"
#include "core/tasks/seats/posture.h"
#include "core/tasks/walking/traffic.h"

namespace understudy {
namespace {

struct Pairing {
  void (*arrange)(Meeting&);
  Routine (*part)(Context&, Meeting&, int);
};

Pairing pairing_of(Verb verb) {
  switch (verb) {
    case Verb::Give:
      return {arrange_giving, hand_over};
    case Verb::ShakeHands:
      return {arrange_handshake, shake_hands};
    case Verb::HighFive:
      return {arrange_high_five, high_five};
    case Verb::HelpUp:
      return {arrange_helping, help_up};
    case Verb::Shove:
      return {arrange_shove, shove_partner};
    case Verb::Punch:
      return {arrange_punch, punch_partner};
    default:
      return {arrange_dance, dance_together};
  }
}

/// Whether the partner in a step must first put down a load.
bool is_encumbered(const Context& partner, const Step& step) {
  return held_prop(partner) != nullptr && step.verb() != Verb::Shove && step.verb() != Verb::Punch;
}

/// Where the two meet can be chosen only when the partner's load is out of the way.
Routine await_free_hands(Context& context, const Context& partner, const Step& step) {
  constexpr float kCalling = 0.2F;        // Seconds in which the partner takes up its half.
  constexpr float kStraightening = 0.8F;  // Seconds from letting go.
  if (!is_encumbered(partner, step)) co_return;
  Routine waiting = rest(context, std::nullopt);
  const auto has_joined = [&] { return have_business(partner, context) && partner.step->verb() == Verb::Join; };
  double laden = context.now;
  for (const double began = context.now;
       context.since(began) < kCalling || (has_joined() && context.since(laden) < kStraightening);
       co_await kNextFrame) {
    if (is_encumbered(partner, step)) laden = context.now;
    waiting.advance();
  }
}

/// Tells the partner when the leader's routine has gone, for whatever reason.
class Hosting {
 public:
  explicit Hosting(std::shared_ptr<Meeting> meeting) : meeting_(std::move(meeting)) {}
  Hosting(const Hosting&) = delete;
  Hosting& operator=(const Hosting&) = delete;
  ~Hosting() { meeting_->over = true; }

 private:
  std::shared_ptr<Meeting> meeting_;
};

bool has_in_hand(const Context& context, const PlacedProp& thing) {
  return held_prop(context) == &thing || item_in(context, kLeftWrist) == &thing ||
         item_in(context, kRightWrist) == &thing;
}

}  // namespace

Routine lead_pair(Context& context, const Step& step) {
  const Context& partner = context.castmate(partner_of(step));
  if (context.moment) co_return;  // It has fallen since they touched.
  if (const auto* give = step.as<deeds::Give>()) {
    if (!context.actor.physical()) throw TaskFailed("nothing can be handed over without physics");
    if (!has_in_hand(context, context.prop(give->load))) co_await pick_up(context, give->load);
  }
  co_await await_free_hands(context, partner, step);
  const Vec3 there = standpoint(partner);
  co_await holding_on(context, join_level_of(context, there));
  const auto meeting = std::make_shared<Meeting>(Meeting{step, {&context, &partner}});
  const Pairing pairing = pairing_of(step.verb());
  pairing.arrange(*meeting);
  context.meeting = meeting;
  const Hosting hosting(meeting);
  double joined = context.now;
  for (Routine part = pairing.part(context, *meeting, kLeader); part.advance(); co_await kNextFrame) {
    if (meeting->touched || have_business(partner, context)) joined = context.now;
    if (context.since(joined) > 1) throw TaskFailed(in_quotes(partner.name) + " did not take part");
  }
}

Routine join_pair(Context& context, const deeds::Join& order) {
  const Context& leader = context.castmate(order.leader);
  const auto is_on = [&] {
    return leader.meeting && !leader.meeting->over && leader.meeting->cast[kPartner] == &context;
  };
  context.meeting.reset();
  if (context.moment) co_return;
  // The leader may not have had its turn yet.
  for (int frame = 0; frame < 3 && !have_business(leader, context); ++frame) co_await kNextFrame;
  while (have_business(leader, context)) {
    if (is_encumbered(context, *leader.step)) {
      const deeds::PutDown freeing;
      co_await put_down(context, freeing, {});
    }
    for (Routine waiting = rest(context, std::nullopt); !is_on(); co_await kNextFrame) {
      if (!have_business(leader, context)) co_return;
      waiting.advance();
      add_regard(context, leader);
    }
    const std::shared_ptr<Meeting> meeting = context.meeting = leader.meeting;
    Routine part = pairing_of(meeting->step.verb()).part(context, *meeting, kPartner);
    while ((!meeting->over || meeting->touched) && part.advance()) co_await kNextFrame;
    // The leader starts again after a fall.
    if (meeting->touched || !meeting->over) co_return;
  }
}

}  // namespace understudy
