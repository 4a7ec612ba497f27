#include "core/tasks/walk.h"

#include <algorithm>

#include "core/scene/flights.h"
#include "core/tasks/act.h"
#include "core/tasks/cue.h"
#include "core/tasks/load.h"
#include "core/tasks/posture.h"
#include "core/tasks/walker.h"

namespace understudy {
namespace {

constexpr float kShuffle = 0.45F;  // Metres: nearer than this, the walker steps over without turning.
constexpr const char* kRunPrompt = "jog";

/// The words for how the running step travels; empty for a walk.
std::string way_of(Context& context, const std::string& style) {
  if (!style.empty()) return context.repertoire.loop(style, context.seed) ? style : "walk and " + style;
  for (const std::string& way : {context.step != nullptr ? context.step->prompt : "", context.arriving_as.way}) {
    if (!way.empty() && context.repertoire.loop(way, context.seed)) return way;
  }
  return {};
}

const std::string& manner_of_way(const Context& context) {
  const bool inherited = !context.arriving_as.way.empty() || !context.arriving_as.manner.empty();
  return inherited ? context.arriving_as.manner : context.manner;
}

std::optional<float> pace_asked(const Context& context) {
  return context.step != nullptr && context.step->pace ? context.step->pace : context.arriving_as.pace;
}

/// Chooses a walk's gait and pace from the step's words, its pace and its time.
class Pacer {
 public:
  Pacer(Context& context, const Walk& walk) : context_(context), walk_(walk), walker_(context, first_gait()) {}

  [[nodiscard]] Walker& walker() { return walker_; }
  [[nodiscard]] bool in_character() const { return in_character_; }

  /// Unset while there is time to wait.
  std::optional<float> pace(const RouteKeeper& keeper, Going going) {
    constexpr float kDawdle = 0.8F;  // Of its own pace: it would rather wait than set off any slower.
    constexpr float kSlowest = 0.4F;
    constexpr float kThinkEvery = 0.2F;  // Seconds.
    const float own = std::min(own_pace(), top_pace());
    if (!walk_.lead || !context_.due || context_.moment) return own;
    if (paced_ && context_.since(thought_) < kThinkEvery) return paced_;
    thought_ = context_.now;
    const float time = -context_.since(*context_.due) - *walk_.lead;
    const auto takes = [&](float pace) {
      going.pace = pace;
      return walker_.time_left(context_, keeper, going);
    };
    const bool fixed = pace_asked(context_).has_value();
    if (!paced_ && context_.speed() < 0.4F && takes((fixed ? 1 : kDawdle) * own) < time) return std::nullopt;
    if (!paced_ && plain_ && !fixed && walk_.fastest > 2 && takes(top_pace()) > time + kThinkEvery) {
      Walker runner(context_, gait_for(context_, kRunPrompt));
      const float walking = takes(top_pace());
      going.pace = runner.gait().pace();
      if (runner.time_left(context_, keeper, going) < walking - kThinkEvery) {
        walker_ = std::move(runner);
        plain_ = in_character_ = false;
      }
    }
    if (fixed) return paced_ = own;
    float slow = kSlowest * own;
    float fast = top_pace();
    for (int i = 0; i < 6; ++i) (takes((slow + fast) / 2) > time ? slow : fast) = (slow + fast) / 2;
    return paced_ = (slow + fast) / 2;
  }

 private:
  std::shared_ptr<const GaitLoop> first_gait() {
    constexpr float kFastestWalk = 2.1F;  // m/s.
    const std::string style = walk_.any_gait ? "" : walk_.style;
    plain_ = way_of(context_, style).empty();
    if (plain_ && std::min(pace_asked(context_).value_or(0), walk_.fastest) > kFastestWalk) {
      plain_ = false;
      return gait_for(context_, kRunPrompt);
    }
    in_character_ = plain_ && context_.repertoire.walk_in(manner_of_way(context_), context_.seed);
    return gait_for(context_, style);
  }

  [[nodiscard]] float top_pace() const {
    constexpr float kBriskestWalk = 1.85F;  // m/s.
    return std::min({walker_.top_pace(), walk_.fastest, plain_ ? kBriskestWalk : kMostPace});
  }

  [[nodiscard]] float own_pace() const {
    constexpr float kPlainPace = 1.35F;  // m/s.
    if (const std::optional<float> asked = pace_asked(context_)) return *asked;
    const float own = plain_ && !in_character_ ? kPlainPace : walker_.gait().pace();
    if (!context_.arriving_as.way.empty()) return own;
    // A styled walk has its manner's tempo already, unless the words also hurry it.
    const float mood =
        in_character_ ? std::max(1.F, context_.mood.tempo * kPlainPace / own * (context_.mood.tempo > 1 ? 1.F : 0.55F))
                      : context_.mood.tempo;
    return own * mood * context_.adjustments.stride * context_.adjustments.tempo;
  }

  Context& context_;
  const Walk& walk_;
  bool plain_ = true;
  bool in_character_ = false;  ///< The gait is the manner's own.
  Walker walker_;
  std::optional<float> paced_;
  double thought_ = 0;
};

}  // namespace

std::vector<Footprint> obstacles_except(const Context& context, std::span<const std::string> names,
                                        const std::string& minded) {
  const PlacedProp* held = held_prop(context);
  const std::vector<std::string> load =
      held != nullptr ? stack_on(context, held->prop.name) : std::vector<std::string>();
  return obstacles_on(context.props, context.actor.level(), [&](const Prop& prop) {
    return (prop.type == PropType::Ball && prop.name != minded) || std::ranges::find(names, prop.name) != names.end() ||
           std::ranges::find(load, prop.name) != load.end();
  });
}

std::optional<std::size_t> nearest_spot(const Context& context, std::span<const Footprint> obstacles,
                                        std::span<const Spot> spots, std::span<const float> penalties) {
  constexpr float kElbowRoom = 0.17F;  // Metres.
  std::optional<std::size_t> best;
  float least = 0;
  for (std::size_t i = 0; i < spots.size(); ++i) {
    const float penalty = penalties.empty() ? 0 : penalties[i];
    if (best && penalty + (spots[i].point - context.place()).norm() >= least) continue;
    if (clearance(obstacles, spots[i].point) < kElbowRoom) continue;
    const auto route = route_or_squeeze(obstacles, context.place(), spots[i].point);
    if (!route || (best && penalty + route_length(*route) >= least)) continue;
    best = i;
    least = penalty + route_length(*route);
  }
  return best;
}

std::shared_ptr<const GaitLoop> gait_for(Context& context, const std::string& style) {
  const std::string way = way_of(context, style);
  const auto gait = way.empty() ? context.repertoire.walk_in(manner_of_way(context), context.seed)
                                : context.repertoire.loop(way, context.seed);
  return gait ? gait : context.repertoire.loop(kWalkPrompt, context.seed);
}

Routine walk_to(Context& context, const Walk& walk) {
  constexpr float kPatience = 8;           // Seconds without getting nearer.
  constexpr float kCrawlTolerance = 0.3F;  // Metres.
  const std::shared_ptr<const GaitLoop> gait = gait_for(context, walk.any_gait ? "" : walk.style);
  if (gait->low()) {
    // Whoever crawls somewhere to do something there gets up for the last steps.
    const bool stays_down = context.step != nullptr && context.step->verb == Verb::Go && !walk.destination().heading;
    if (!stays_down && (walk.destination().point - context.place()).norm() < 4 * kCrawlTolerance) {
      co_await get_up(context, {});
      Walk upright = walk;
      upright.style = kWalkPrompt;
      upright.any_gait = false;
      co_await walk_to(context, upright);
      co_return;
    }
    if (context.standing()) {
      // A body turns more easily on its feet.
      const auto route = route_or_squeeze(obstacles_except(context, walk.carried), context.place(),
                                          walk.destination().point, walk.berth);
      Walk turning;
      turning.style = kWalkPrompt;
      turning.tolerance = 0.15F;
      const Spot spot{
          context.place(),
          route ? heading_of(Vec2(along_route(*route, 1.5F) - context.place())) - gait->bearing() : context.heading()};
      turning.destination = [spot] { return spot; };
      co_await walk_to(context, turning);
    }
    co_await get_ready(context, gait->performance());
  }
  Pacer pacer(context, walk);
  if (const float asked = std::min(pace_asked(context).value_or(0), kMostPace);
      asked > 1.05F * std::min(pacer.walker().top_pace(), walk.fastest))
    tell_of_pace(context, asked, std::min(pacer.walker().top_pace(), walk.fastest));
  RouteKeeper keeper;
  Routine waiting;
  float nearest = std::numeric_limits<float>::max();
  double gained = context.now;
  bool arriving = false;
  for (context.replan = true; !(walk.over && walk.over()); co_await kNextFrame) {
    if (const Posture posture = posture_of(context); posture == Posture::Seated || posture == Posture::LyingOnProp) {
      co_await get_up(context, {});  // It has stumbled onto the furniture.
      context.route.clear();
      gained = context.now;
    }
    const Spot spot = walk.destination();
    keeper.update(context, walk, spot.point);
    const float miss = (spot.point - context.place()).norm();
    const float turn = spot.heading ? std::abs(wrapped(*spot.heading - context.heading())) : 0;
    const float left = std::max(miss, route_length(context.route) - keeper.progress()) + turn / 10;
    if (left < nearest - 0.1F || left > nearest + 1) {
      nearest = left;
      gained = context.now;
    }
    if (gait->low() && keeper.on_last_leg() &&
        left < (context.step != nullptr && context.step->verb == Verb::Go && !spot.heading ? 1 : 3) * kCrawlTolerance) {
      if (spot.heading || context.step == nullptr || context.step->verb != Verb::Go) co_await walk_to(context, walk);
      break;
    }
    // The last centimetres are not worth shuffling for ever.
    const float leniency = 1 + std::clamp(context.since(gained) - 0.7F, 0.F, 3.F) / 2;
    const bool gone_by = miss < kShuffle &&
                         (spot.point - context.place()).dot(on_floor(context.body().centre_velocity)) < 0 &&
                         context.speed() > 0.3F;
    const bool there = walk.exit_speed > 0 ? (miss < leniency * walk.tolerance || gone_by) && turn < leniency * 0.45F
                                           : miss < leniency * walk.tolerance &&
                                                 turn < leniency * std::max(0.2F, 1.6F * walk.tolerance) &&
                                                 context.speed() < 0.25F * leniency;
    constexpr float kArrived = 0.15F;  // Metres.
    if (walk.lead == 0.F && keeper.on_last_leg() && miss < kArrived && context.step->verb == Verb::Go) context.mark();
    if (keeper.on_last_leg() && there) break;
    if (context.since(gained) > kPatience) throw TaskFailed("the actor stopped getting nearer to the goal");

    Going going{0, walk.exit_speed, spot.heading};
    if (const std::optional<float> pace = pacer.pace(keeper, going)) {
      context.replan = context.replan || std::exchange(waiting, {}).started();
      going.pace = *pace;
      // A plain walk makes the most exact last steps.
      arriving = walk.exit_speed == 0 && !gait->low() && left < (arriving ? 2 * kShuffle : kShuffle);
      context.intend(arriving                               ? kWalkPrompt
                     : walk.any_gait && !walk.style.empty() ? walk.style
                                                            : pacer.walker().gait().performance().prompt);
      context.intent.in_character = pacer.in_character();
      pacer.walker().steer(context, keeper, going);
    } else {
      if (!waiting.started()) waiting = rest(context, std::nullopt);
      waiting.advance();
      gained = context.now;
    }
    if (walk.each_frame) walk.each_frame();
  }
  context.route.clear();
}

Routine settle(Context& context) {
  constexpr float kLongest = 1;  // Seconds.
  const auto steady = [&context] {
    return context.speed() < 0.12F && std::max(context.at(kLeftAnkle).y(), context.at(kRightAnkle).y()) <
                                          context.actor.level() + kSoleDepth + 0.015F;
  };
  for (const double began = context.now; !steady() && context.since(began) < kLongest; co_await kNextFrame) {
    context.intend(kStandPrompt);
  }
}

Routine stand_at(Context& context, Spot spot) {
  constexpr float kDisplaced = 0.3F;  // Metres: after a shove this large, it stays where it has ended up.
  for (;; co_await kNextFrame) {
    if ((context.place() - spot.point).norm() > kDisplaced) spot = {context.place(), context.heading()};
    context.intend(kStandPrompt);
    context.aim_over(kPlanSeconds, spot.point, spot.heading);
  }
}

}  // namespace understudy
