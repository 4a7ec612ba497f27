#include "core/tasks/falls.h"

#include <algorithm>
#include <utility>

#include "core/tasks/seats/posture.h"

namespace understudy {
namespace {

constexpr int kFallLeeway = 12;  // Frames by which a body may go down earlier or later than its plan.
constexpr int kFallFrames = 30;  // The longest that a fall takes.

/// Midway between the pelvis and the head, metres.
float trunk_height(const BodyState& state) {
  return (state.world.positions[kPelvis].y() + state.world.positions[kHead].y()) / 2;
}

float lowest_trunk_around(const Reference& plan, int frame) {
  float lowest = trunk_height(plan.ahead(frame));
  for (int i = frame - kFallLeeway; i <= frame + kFallLeeway; ++i) {
    lowest = std::min(lowest, trunk_height(plan.ahead(i)));
  }
  return lowest;
}

}  // namespace

bool FallWatch::fell(const Anatomy& anatomy, const BodyState& body, const Reference& plan) {
  // All in metres. Heights are above whatever the body rests on.
  constexpr float kDownPelvis = 0.28F;
  constexpr float kToppledPelvis = 0.4F;
  constexpr float kCaughtPelvis = 0.6F;  // Of a body that was struck, and has landed on its hands.
  constexpr float kToppledHead = 0.6F;
  constexpr float kUpTrunk = 0.7F;
  constexpr float kBelowPlan = 0.35F;
  constexpr float kOffPlan = 0.1F;  // Mean joint error.
  forecasts_.push_back({lowest_trunk_around(plan, kFallLeeway), lowest_trunk_around(plan, kFallFrames),
                        tracking_error(body, plan) > kOffPlan});
  if (std::ssize(forecasts_) > kFallFrames + 1) forecasts_.pop_front();

  const float ground = anatomy.lowest_point(body.world);
  const float pelvis = body.world.positions[kPelvis].y() - ground;
  const float head = body.world.positions[kHead].y() - ground;
  const bool down =
      pelvis < kDownPelvis || (pelvis < (before_blow_ > 0 ? kCaughtPelvis : kToppledPelvis) && head < kToppledHead);
  down_frames_ = down ? down_frames_ + 1 : 0;
  up_ = trunk_height(body) - ground > kUpTrunk || (up_ && down_frames_ <= kFallFrames);
  if (!down || !up_ || std::ranges::none_of(forecasts_, &Forecast::strayed)) return false;

  const auto latest = std::ssize(forecasts_) - 1;
  float planned = std::max(before_blow_, forecasts_[std::max<std::ptrdiff_t>(0, latest - kFallLeeway)].soon);
  if (latest == kFallFrames) planned = std::max(planned, forecasts_.front().later);
  up_ = planned - trunk_height(body) < kBelowPlan;
  return !up_;
}

bool FallWatch::fell(const Context& context, const Step* running) {
  if (std::exchange(asked_at_, context.now) == context.now) return false;
  // What was planned for another prompt says nothing of this one, unless the body was already on its way down.
  if (prompt_ != context.intent.prompt && (forecasts_.empty() || !forecasts_.back().strayed)) forecasts_.clear();
  prompt_ = context.intent.prompt;
  // Plans come so often after a blow that they soon foretell the fall itself.
  if (!context.actor.tracker().was_struck() || forecasts_.empty()) {
    before_blow_ = 0;
  } else if (before_blow_ == 0) {
    before_blow_ = forecasts_.back().later;
  }
  // A low seat is no higher than a fall would end, but one who rises from it can still fall.
  const Posture posture = posture_of(context);
  if (posture == Posture::Seated) std::tie(up_, down_frames_) = std::pair(true, 0);
  if (!fell(context.anatomy(), context.actor.real_body(), context.actor.reference())) return false;
  // A body that drops back onto its bed or seat is where it may be.
  return (posture != Posture::Seated && posture != Posture::LyingOnProp) ||
         (running != nullptr && running->verb() == Verb::Go);
}

Routine recover(Context& context) {
  constexpr float kAtRest = 0.25F;        // m/s.
  constexpr float kLongestTumble = 1.5F;  // Seconds.
  context.route.clear();
  co_await kNextFrame;  // An open loop is closed from the next frame on.
  for (const double began = context.now; context.speed() > kAtRest && context.since(began) < kLongestTumble;
       co_await kNextFrame) {
    context.intend("lie on the floor");
    context.intent.limp = true;
  }
  co_await get_up(context, {});
}

}  // namespace understudy
