#include "core/tasks/acts/travel.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/tasks/acts/braking.h"
#include "core/tasks/cue.h"
#include "core/tasks/walking/flow.h"
#include "core/tasks/walking/traffic.h"
#include "core/tasks/walking/walker.h"

namespace understudy {
namespace {

struct TravelSettings {
  float stopping_room = 0.25F;  ///< Metres that are looked ahead even at rest.
  float nearing = 0.02F;        ///< Metres nearer than now, at which a prop that is close already is in the way.
  float first_probe = 0.1F;     ///< Metres ahead.
  float least_probe = 0.05F;    ///< Metres between probes.
  float trodden = 0.05F;        ///< Metres: what is lower is no barrier.
  float too_fast = 1.05F;       ///< Times the top pace, above which the user is told.
  float on_the_spot = 0.3F;     ///< m/s under which a gait treads in place.
  float straight = 0.01F;       ///< The turn rate feature under which it goes straight.
  float brisk = 0.7F;           ///< m/s from which a stop takes another step.
  float last_stand = 0.6F;      ///< Seconds of standing at the end.
};
constexpr TravelSettings kTravel;

constexpr float kFarAhead = 30;  // Metres.

/// Counts the steps that the body really takes.
class Footfalls {
 public:
  Footfalls(const Context& context, bool in_place)
      : context_(context),
        in_place_(in_place),
        planted_{context.at(kLeftAnkle), context.at(kRightAnkle)},
        before_(planted_) {}

  /// To be asked every frame.
  int count() {
    constexpr float kResting = 0.3F;  // m/s.
    constexpr float kLow = 0.14F;     // Metres.
    constexpr float kStep = 0.2F;     // Metres that a foot has gone, along the floor or up and down.
    for (std::size_t side = 0; side < 2; ++side) {
      const Vec3& ankle = context_.at(static_cast<Joint>(kLeftAnkle + side));
      const float speed = (ankle - std::exchange(before_.at(side), ankle)).norm() * kTakeFps;
      gone_.at(side) = std::max({gone_.at(side), on_floor(ankle - planted_.at(side)).norm(),
                                 in_place_ ? 4 * (ankle - planted_.at(side)).y() : 0});
      if (speed > kResting || ankle.y() > std::min(before_[0].y(), before_[1].y()) + kLow - kSoleDepth) continue;
      count_ += std::exchange(gone_.at(side), 0) > kStep ? 1 : 0;
      planted_.at(side) = ankle;
    }
    return count_;
  }

 private:
  const Context& context_;
  bool in_place_;
  std::array<Vec3, 2> planted_;
  std::array<Vec3, 2> before_;
  std::array<float, 2> gone_{};
  int count_ = 0;
};

/// Keeps a gait with no goal out of the furniture.
class Lookout {
 public:
  Lookout(const Context& context, float pace) : context_(context), pace_(pace) {}

  /// The fixed prop, door or bystander that lies along a direction within `seconds` of going, and the way to stop, but
  /// no farther than `most`.
  [[nodiscard]] const PlacedProp* ahead(float direction, float seconds, float most) const {
    constexpr float kBrush = 0.32F;  // Metres from the body's middle.
    const float speed = seconds > 0 ? std::max(pace_, context_.speed()) : context_.speed();
    const float reach = std::min(most, kTravel.stopping_room + seconds * speed + speed * speed / (2 * kEasyBraking));
    for (const PlacedProp& placed : context_.props) {
      for (const Footprint& outline : barriers_of(placed)) {
        const float near =
            std::min(seconds > 0 ? kBrush : kBrush / 2, outline.distance(context_.place()) - kTravel.nearing);
        for (float along = kTravel.first_probe; along <= reach;) {
          const float room = outline.distance(context_.place() + along * facing(direction)) - near;
          if (room < 0) return &placed;
          along += std::max(room, kTravel.least_probe);
        }
      }
    }
    return nullptr;
  }

  /// The open direction that is nearest to this one; itself if none is near.
  [[nodiscard]] float way_round(float direction, float most) const {
    constexpr float kNotch = radians(6);
    const float liked = wrapped(heading_of(on_floor(context_.body().centre_velocity)) - direction) > 0 ? 1 : -1;
    for (int notch = 0; notch <= 6; ++notch) {
      for (const float side : {liked, -liked}) {
        const float tried = direction + side * kNotch * static_cast<float>(notch);
        if (ahead(tried, kForesight, most) == nullptr) return tried;
      }
    }
    return direction;
  }

  static constexpr float kForesight = 1.2F;  ///< Seconds.

 private:
  [[nodiscard]] std::vector<Footprint> barriers_of(const PlacedProp& placed) const {
    if (placed.prop.type == PropType::Door) return {footprint(placed)};
    if (placed.prop.type == PropType::Person) {
      const std::optional<Footprint> outline = bystander(context_, placed);
      return outline ? std::vector{*outline} : std::vector<Footprint>();
    }
    return is_free(placed.prop) ? std::vector<Footprint>()
                                : obstacles_among({&placed, 1}, context_.actor.level() + kTravel.trodden);
  }

  const Context& context_;
  float pace_;
};

/// The last stretch of a measured walk is aimed, since no example ends on the mark.
Routine arrive(Context& context, Vec2 goal, std::string style) {
  Walk walk;
  walk.destination = [goal] { return Spot{goal, std::nullopt}; };
  walk.style = std::move(style);
  if (clearance(obstacles_except(context, {}), goal) > Margins{}.least) co_await walk_to(context, walk);
}

/// Keeps a direction, with the stride and the cadence that make the step's pace or suit the dials.
Routine keep_pace(Context& context, const Performance& phase, const float& direction, std::function<bool()> over) {
  Walker walker(context, std::make_shared<const GaitLoop>(phase));
  const std::optional<float> asked = context.step != nullptr ? context.step->pace : std::nullopt;
  if (asked && *asked > kTravel.too_fast * walker.top_pace()) tell_of_pace(context, *asked, walker.top_pace());
  for (context.replan = true; !over(); co_await kNextFrame) {
    const float own = walker.gait().pace() * context.tempo() * context.adjustments.stride;
    context.route = {context.place(), context.place() + kFarAhead * facing(direction)};
    context.intend(phase.prompt);
    walker.steer(context, {}, {std::min(asked.value_or(own), walker.top_pace()), 0, std::nullopt});
    context.route.clear();
  }
}

/// The planner's own run, from its words and two targets.
Routine run_freely(Context& context, const Performance& phase, std::function<bool()> over) {
  constexpr float kGaining = 1;     // m/s^2.
  constexpr float kTopPace = 2.5F;  // m/s.
  const float heading = context.heading();
  for (; !over(); co_await kNextFrame) {
    context.intend(phase.improvised);
    const float pace = std::min(phase.traits.velocity.y(), kTopPace);
    const float speed = std::clamp(on_floor(context.body().centre_velocity).dot(facing(heading)), 0.F, pace);
    for (const float seconds : {kPlanSeconds / 2, kPlanSeconds}) {
      const float gaining = std::min(seconds, (pace - speed) / kGaining);
      const float distance = speed * seconds + kGaining * gaining * (seconds - gaining / 2);
      context.aim_over(seconds, context.place() + distance * facing(heading), heading);
    }
  }
}

}  // namespace

Routine act_gait(Context& context, const Performance& phase, Following following, bool flows) {
  constexpr float kLastStep = 0.45F;  // Metres.
  constexpr float kStepLength = 0.65F;
  const float bearing = heading_of(phase.traits.velocity);
  const float meant = std::round(bearing / (kPi / 2)) * kPi / 2;
  // A gait that walks askew turns its hips to make up for it.
  following.veer =
      phase.veer + (phase.traits.travels() && std::abs(meant - bearing) < radians(30) ? meant - bearing : 0);
  following.steered = true;
  const Vec2 start = context.place();
  const float heading = context.heading() + phase.veer;
  Footfalls footfalls(context, phase.traits.velocity.norm() < kTravel.on_the_spot);
  float gone = 0;
  Vec2 before = start;
  const bool straight_on = phase.is_gait() && std::abs(phase.line.cycle.col(kTurnRate).mean()) < kTravel.straight;
  const Lookout lookout(context, phase.traits.velocity.norm());
  float direction = heading + meant;
  bool swerved = false;
  std::string wall;
  bool onward = false;
  const auto done = [&] {
    gone += (context.place() - std::exchange(before, context.place())).dot(facing(context.heading() + meant));
    const float left = phase.metres  ? *phase.metres - gone
                       : phase.steps ? kStepLength * static_cast<float>(*phase.steps) - gone
                                     : kFarAhead;
    if (straight_on) {
      direction = lookout.way_round(heading + meant, left);
      swerved = swerved || direction != heading + meant;
    }
    const PlacedProp* ahead =
        phase.is_gait() ? lookout.ahead(straight_on ? direction : context.heading() + meant, 0, left) : nullptr;
    if (ahead != nullptr) wall = ahead->prop.name;
    onward = flows && (phase.steps || phase.metres) && std::abs(meant) < 1 && onward_from(context, context.place());
    // A stop from a brisk walk takes one more step, and a run's several.
    const int stopping =
        onward || phase.traits.velocity.norm() < kTravel.brisk ? 0 : 1 + static_cast<int>(context.speed() / 2);
    const float braking = onward ? 0 : kLastStep + context.speed() * context.speed() / (2 * kEasyBraking);
    return !wall.empty() || (phase.steps && footfalls.count() >= std::max(1, *phase.steps - stopping)) ||
           (phase.metres && *phase.metres - gone < braking);
  };
  const auto paced = [&] {
    return straight_on && (swerved || phase.veer != 0 || (context.step != nullptr && context.step->pace) ||
                           context.adjustments.stride != 1);
  };
  const double layers_began = following.layers_began;
  following.over = [&] { return paced() || done(); };
  if (!phase.improvised.empty() && phase.layers.empty() && context.demeanour() == Demeanour()) {
    co_await run_freely(context, phase, following.over);
  } else {
    co_await follow(context, std::move(following));
  }
  if (paced()) co_await keep_pace(context, phase, direction, done);
  if (!wall.empty()) {
    context.notices.push_back(in_quotes(phase.prompt) + ": " + in_quotes(wall) + " is in the way, so the actor stops.");
  } else if (onward) {
    co_return;
  } else if (phase.metres) {
    const bool straight = std::abs(wrapped(context.heading() - heading)) < radians(45) && phase.veer == 0;
    const Vec2 goal = straight ? Vec2(start + *phase.metres * facing(heading + meant))
                               : Vec2(context.place() + (*phase.metres - gone) * facing(context.heading() + meant));
    co_await arrive(context, goal, phase.prompt);
  } else if (phase.steps) {
    // An easy stop would take more steps than were asked for.
    for (const double began = context.now; context.speed() > kTravel.brisk && context.since(began) < kPlanSeconds;
         co_await kNextFrame) {
      context.intend(kStandPrompt);
      context.intent.example = [&] {
        Example example;
        lay_over(example, phase.layers, context.since(layers_began) * kPlanFps, context.body().pose);
        return example;
      };
    }
  }
  co_await stand_idle(context, kTravel.last_stand, phase.layers, layers_began);
}

}  // namespace understudy
