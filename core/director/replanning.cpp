#include "core/director/replanning.h"

namespace understudy {
namespace {

/// The departure that is left to the tracker. Undisturbed motion stays within it.
float leeway_of(const BodyState& planned, bool struck, bool committed) {
  constexpr float kStruckLeeway = 0.09F;  // Metres.
  constexpr float kCommittedLeeway = 0.3F;
  constexpr float kCalmLeeway = 0.45F;
  constexpr float kDoublingSpeed = 2.5F;  // m/s.
  const float shoved = committed ? kCommittedLeeway : kStruckLeeway;
  return (struck ? shoved : kCalmLeeway) * (1 + on_floor(planned.centre_velocity).norm() / kDoublingSpeed);
}

}  // namespace

float departure_of(const BodyState& body, const BodyState& planned) {
  constexpr float kPendulum = 0.32F;  // Seconds: the root of the height of the centre of mass over gravity.
  return on_floor(body.centre - planned.centre + kPendulum * (body.centre_velocity - planned.centre_velocity)).norm();
}

bool Replanning::due(const Context& context, int age, float interval) {
  constexpr int kQuickFrames = 4;
  constexpr int kAlertFrames = 20;
  const Intent& intent = context.intent;
  const BodyState& planned = context.actor.reference().ahead(0);
  const bool struck = context.actor.tracker().was_struck();
  const bool committed = intent.commitment > 0;
  // A kick or a flight is seen through, and the wire needs a plan that stays where it is, unless a blow spoils them.
  const bool free = !intent.limp && (struck || (!committed && intent.wire == 0));
  const bool departs = free && departure_of(context.body(), planned) > leeway_of(planned, struck, committed);
  const bool began = departs && alert_frames_ == 0;
  alert_frames_ = departs ? kAlertFrames : std::max(0, alert_frames_ - 1);
  if (!free || (committed && !committed_ && !departs)) alert_frames_ = 0;
  committed_ = committed;
  lifetime_ = static_cast<int>(std::lround(std::max(intent.commitment, interval) * kTakeFps));
  if (alert_frames_ > 0) lifetime_ = std::min(lifetime_, kQuickFrames);
  return began || age >= lifetime_;
}

int Replanning::fade() const {
  constexpr int kUsualFade = 8;
  // The policy's own saving steps are better than the planner's, and a plan that took over quickly would trip them.
  constexpr int kAlertFade = 16;
  return alert_frames_ > 0 ? kAlertFade : kUsualFade;
}

}  // namespace understudy
