#include "core/tasks/loads/send.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/scene/step_form.h"
#include "core/tasks/attention.h"
#include "core/tasks/loads/carry.h"
#include "core/tasks/seats/posture.h"

namespace understudy {

void check_missile(const Context& context, const Step& step) {
  constexpr float kHeaviestMissile = 6;  // Kilograms.
  const Prop& prop = context.prop(step.prop).prop;
  if (!suits(step.verb, prop)) throw TaskFailed(in_quotes(step.prop) + " is not a ball or a box");
  if (prop.mass > kHeaviestMissile)
    throw TaskFailed(in_quotes(step.prop) + " is too heavy to " + std::string(verb_name(step.verb)));
  if (!context.actor.physical()) throw TaskFailed(in_quotes(step.prop) + " cannot be moved without physics");
}

std::optional<Vec3> mark_of(const Context& context, const Step& step) {
  return step.other.empty() ? step.to : middle_of(context.prop(step.other));
}

Routine watch_it_go(Context& context, const Step& step) {
  constexpr float kLeast = 0.5F;  // Seconds.
  constexpr float kLongest = 5;
  constexpr float kHit = 0.5F;       // Metres.
  constexpr float kNoNearer = 0.4F;  // Seconds.
  constexpr float kHeadway = 0.01F;  // Metres.
  const auto miss = [&] {
    const Vec2 at = footprint(context.prop(step.prop)).centre;
    if (!step.other.empty()) return footprint(context.prop(step.other)).distance(at);
    return step.to ? (on_floor(*step.to) - at).norm() : 0;
  };
  float least = miss();
  double gained = context.now;
  Routine resting = rest(context, std::nullopt);
  for (const double began = context.now;
       context.since(began) < kLeast || (context.since(gained) < kNoNearer && context.since(began) < kLongest);
       co_await kNextFrame) {
    if (miss() < least - kHeadway) {
      least = miss();
      gained = context.now;
    }
    resting.advance();
    add_gaze(context, middle_of(context.prop(step.prop)), context.since(began));
  }
  if (least > kHit)
    context.notices.push_back(describe(step) + ": it missed by " + std::to_string(std::lround(100 * least)) + " cm");
}

}  // namespace understudy
