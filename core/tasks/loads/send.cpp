#include "core/tasks/loads/send.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/scene/distance.h"
#include "core/scene/step_form.h"
#include "core/tasks/attention.h"
#include "core/tasks/loads/carry.h"
#include "core/tasks/seats/posture.h"

namespace understudy {

void check_missile(const Context& context, Verb verb, const std::string& missile) {
  constexpr float kHeaviestMissile = 6;  // Kilograms.
  const Prop& prop = context.prop(missile).prop;
  if (!suits(verb, prop)) throw TaskFailed(in_quotes(missile) + " is not a ball or a box");
  if (prop.mass > kHeaviestMissile)
    throw TaskFailed(in_quotes(missile) + " is too heavy to " + std::string(verb_name(verb)));
  if (!context.actor.physical()) throw TaskFailed(in_quotes(missile) + " cannot be moved without physics");
}

std::optional<Vec3> mark_of(const Context& context, const deeds::Aim& target) {
  return target.prop.empty() ? target.point : middle_of(context.prop(target.prop));
}

Routine watch_it_go(Context& context, const Step& step, const std::string& missile, const deeds::Aim& target) {
  constexpr float kLeast = 0.5F;  // Seconds.
  constexpr float kLongest = 5;
  constexpr float kHit = 0.5F;       // Metres.
  constexpr float kNoNearer = 0.4F;  // Seconds.
  constexpr float kHeadway = 0.01F;  // Metres.
  const auto miss = [&] {
    const Vec2 at = footprint(context.prop(missile)).centre;
    if (!target.prop.empty()) return footprint(context.prop(target.prop)).distance(at);
    return target.point ? (on_floor(*target.point) - at).norm() : 0;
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
    add_gaze(context, middle_of(context.prop(missile)), context.since(began));
  }
  if (least > kHit)
    context.notices.push_back(describe(step) + ": it missed by " + std::to_string(std::lround(100 * least)) + " cm");
}

}  // namespace understudy
