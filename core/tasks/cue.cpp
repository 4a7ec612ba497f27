#include "core/tasks/cue.h"

#include <fmt/format.h>

#include "core/base/words.h"
#include "core/scene/step_form.h"
#include "core/tasks/loads/load.h"
#include "core/tasks/seats/posture.h"
#include "core/tasks/walking/walk.h"

namespace understudy {
namespace {

struct CueSettings {
  float stopping = 0.4F;          ///< Seconds from a step's moment to its end, for a walk,
  float follow_through = 1.2F;    ///< and for a task with a prop.
  float moving = 0.3F;            ///< m/s.
  float not_worth_a_stop = 0.6F;  ///< Seconds left of a step.
};
constexpr CueSettings kCue;

/// Whether a step's seconds are the length of a task, and not a stay.
bool has_length(const Step& step) { return step.seconds && !form_of(step.verb()).seconds; }

}  // namespace

std::optional<double> due_of(const Step& step, double now) {
  if (step.at || !has_length(step)) return step.at;
  const float follow_through = step.verb() == Verb::Go      ? kCue.stopping
                               : step.verb() == Verb::GetUp ? 0
                                                            : kCue.follow_through;
  return now + *step.seconds - follow_through;
}

std::vector<std::string> timing_notices(const Segment& segment, std::optional<double> moment, int last) {
  constexpr float kOnTime = 0.3F;  // Seconds.
  const Step& step = segment.step;
  std::vector<std::string> notices;
  const double fell = moment.value_or(last / double{kTakeFps});
  if (step.at && std::abs(fell - *step.at) > kOnTime)
    notices.push_back(fmt::format("{} cannot be done at {:.1f} s; the nearest is {:.1f} s.", in_quotes(describe(step)),
                                  *step.at, fell));
  const float length = static_cast<float>(last - segment.first) / kTakeFps;
  if (has_length(step) && length > *step.seconds + 2 * kOnTime)
    notices.push_back(fmt::format("{} cannot be done in {:.1f} s; the nearest is {:.1f} s.", in_quotes(describe(step)),
                                  *step.seconds, length));
  return notices;
}

Routine fill_length(Context& context, const Step& step, double began) {
  if (step.stop && context.stands_tall()) co_await holding_on(context, settle(context));
  if (!has_length(step)) co_return;
  Routine resting = rest(context, std::nullopt);
  const float spare = context.next != nullptr && context.speed() > kCue.moving ? kCue.not_worth_a_stop : 0;
  while (context.since(began) < *step.seconds - spare && resting.advance()) co_await kNextFrame;
}

Routine wait_for_cue(Context& context, float lead) {
  constexpr float kWalking = 0.8F;  // m/s.
  const auto early = [&] { return context.due && !context.moment && context.since(*context.due) < -lead; };
  // Resting aims at a spot near by, which would stop a walk with a jolt.
  for (; early() && context.stands_tall() && context.speed() > kWalking && held_prop(context) == nullptr;
       co_await kNextFrame)
    context.intend(kStandPrompt);
  Routine resting = rest(context, std::nullopt);
  while (early() && resting.advance()) co_await kNextFrame;
  context.intend(context.intent.prompt);
}

void tell_of_pace(Context& context, float asked, float most) {
  context.notices.push_back(fmt::format("{}: {:g} m/s is too fast for this way of moving; the nearest is {:.1f} m/s.",
                                        context.understood, asked, most));
}

}  // namespace understudy
