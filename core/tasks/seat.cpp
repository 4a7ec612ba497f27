#include "core/tasks/seat.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/tasks/footing.h"
#include "core/tasks/posture.h"

namespace understudy {
namespace {

constexpr const char* kSitPrompt = "sit down";
constexpr const char* kRisePrompt = "stand up";
constexpr float kStandingPelvis = 0.96F;  // Metres from the floor.
constexpr float kSoonest = 0.5F;          // Seconds: an overdue target is asked for no sooner.

float seconds_until(const Context& context, double moment) { return std::max(kSoonest, -context.since(moment)); }

void aim_and_stay(Context& context, Joint joint, float seconds, const Vec3& position, std::optional<float> heading) {
  if (seconds < kPlanSeconds - 0.3F) context.aim(joint, seconds, position, heading);
  context.aim(joint, kPlanSeconds, position, heading);
}

}  // namespace

Routine take_seat(Context& context, const Step& step, bool lengthwise, Edge& chosen) {
  constexpr float kLowestSeat = 0.12F;
  constexpr float kHighestSeat = 0.75F;
  constexpr float kSittingDown = 1.4F;  // Seconds.
  if (is_free(context.prop(step.prop).prop))
    throw TaskFailed(in_quotes(step.prop) + " would not stay put under the actor");
  for (int attempt = 0; attempt < 3; ++attempt) {
    co_await get_up(context, {});
    std::vector<Spot> spots;
    std::vector<float> penalties;
    for (const Edge& edge : edges_of(context.prop(step.prop), lengthwise)) {
      spots.push_back(edge.before());
      const float height = edge.height - context.actor.level();
      penalties.push_back(height < kLowestSeat || height > kHighestSeat ? 1e3F : 0.F);
    }
    const auto index = nearest_spot(context, obstacles_except(context, {}), spots, penalties);
    if (!index) throw TaskFailed(in_quotes(step.prop) + " is unreachable: props block every way to it");
    if (penalties[*index] > 0) throw TaskFailed(in_quotes(step.prop) + " is too high or too low to sit on");

    Walk walk;
    walk.destination = [&] {
      const std::vector<Edge> edges = edges_of(context.prop(step.prop), lengthwise);
      chosen = edges[std::min(*index, edges.size() - 1)];
      context.marker = chosen.pelvis();
      return chosen.before();
    };
    co_await walk_to(context, walk);
    co_await settle(context);

    // It sits straight back from where it stands, rather than shuffling along.
    const Vec2 along = facing(chosen.heading + kPi / 2);
    chosen.point += along * (along.dot(context.place() - chosen.point) -
                             std::tan(chosen.slant) * (chosen.stand_off + chosen.inset));
    const std::string prompt = step.prompt.empty() || lengthwise ? kSitPrompt : step.prompt;
    for (const double began = context.now; context.since(began) < 3 * kSittingDown; co_await kNextFrame) {
      if (posture_of(context) == Posture::Seated && context.speed() < 0.15F) co_return;
      context.intend(prompt);
      const float seconds = seconds_until(context, began + kSittingDown);
      aim_and_stay(context, kPelvis, seconds, chosen.pelvis(), chosen.heading + chosen.slant);
    }
  }
  throw TaskFailed("the actor could not settle on " + in_quotes(step.prop));
}

Routine rise_from_seat(Context& context, std::string style) {
  constexpr float kRising = 1.3F;  // Seconds.
  const float heading = context.heading();
  const Footing footing = footing_of(context);
  const Vec2 feet = on_floor(footing[0] + footing[1]) / 2;
  const Vec2 over = context.place() +
                    facing(heading) * std::clamp((feet - context.place()).dot(facing(heading)) + 0.04F, 0.35F, 0.55F);
  for (const double began = context.now; context.since(began) < 2.5F * kRising; co_await kNextFrame) {
    const Vec3 ankles = (context.at(kLeftAnkle) + context.at(kRightAnkle)) / 2;
    const bool balanced = on_floor(context.body().centre - ankles).dot(facing(heading)) > 0;
    if (context.standing() && balanced && support_of(context) == nullptr) break;
    context.intend(style.empty() ? kRisePrompt : style);
    context.intent.shape = [&context, footing, seated = support_of(context) != nullptr](Motion& plan) {
      if (seated) plant_feet(plan, footing);
      bring_weight_forward(context.anatomy(), plan);
    };
    aim_and_stay(context, kPelvis, seconds_until(context, began + kRising),
                 at_height(over, context.actor.level() + kStandingPelvis), heading);
  }
}

}  // namespace understudy
