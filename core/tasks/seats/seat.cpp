#include "core/tasks/seats/seat.h"

#include <algorithm>

#include "core/acting/warp.h"
#include "core/base/words.h"
#include "core/tasks/cue.h"
#include "core/tasks/play.h"
#include "core/tasks/seats/furniture.h"
#include "core/tasks/seats/posture.h"
#include "core/tasks/seats/sit_choice.h"

namespace understudy {
namespace {

struct SeatSettings {
  float moved = 0.02F;              ///< Metres and radians, summed, by which a seat has been moved.
  float slowest = 0.55F;            ///< Times a sit's own tempo.
  float hastiest = 1.5F;            ///< Likewise.
  float narrow = 0.9F;              ///< Metres of width under which a seat is for one.
  float in_gap = 0.25F;             ///< Metres from the entry within which there is no need to sidle in.
  float turning_to_sidle = 0.6F;    ///< Seconds.
  float near = 0.3F;                ///< Metres from the entry within which a sit may be taken up.
  float strict_for = 0.4F;          ///< Seconds near it before the match is relaxed,
  float stepping_leniency = 0.15F;  ///< by at most these metres for a sit with steps of its own,
  float leniency = 0.08F;           ///< and these for any other.
  float lag = 1.3F;                 ///< Times a descent's seconds that the body takes.
  float narrow_slack = 0.02F;       ///< Metres by which a sit may be off along a narrow seat,
  float slack = 0.1F;               ///< and along a wide one.
  float beside = 0.2F;              ///< Metres along a narrow seat at which the body would miss it.
};
constexpr SeatSettings kSeat;

/// The body's turning steps fall short of the seat, so they are aimed nearer to it than the action's own.
void lean_steps_in(Motion& sit, int descends, int touches, float outward) {
  constexpr float kShortOfSeat = 0.08F;  // Metres.
  for (int frame = 0; frame < std::min(touches, sit.frames()); ++frame) {
    const float share = frame < descends
                            ? static_cast<float>(frame) / static_cast<float>(descends)
                            : 1 - static_cast<float>(frame - descends) / static_cast<float>(touches - descends) / 2;
    sit.poses[frame].root -= at_height(kShortOfSeat * smoothstep(share) * facing(outward), 0);
  }
  for (int frame = touches; frame < sit.frames(); ++frame)
    sit.poses[frame].root -= at_height(kShortOfSeat / 2 * facing(outward), 0);
}

}  // namespace

Routine take_seat(Context& context, const std::string& name, bool lengthwise, Edge& chosen) {
  constexpr int kAttempts = 3;
  constexpr float kLastStep = 0.5F;     // Seconds from the end of a walk's forecast until the sit can be taken up.
  constexpr float kSlowEnough = 0.55F;  // m/s.
  constexpr float kStepsMatch = 0.21F;  // Metres; see Opening.
  constexpr float kStanceMatches = 0.15F;
  constexpr float kRelenting = 0.2F;  // More for each second spent near the seat.
  constexpr float kOnTarget = 0.18F;
  constexpr float kInTheGap = 0.08F;
  constexpr float kTouching = 0.06F;  // Above where the pelvis will rest.
  if (is_free(context.prop(name).prop)) throw TaskFailed(in_quotes(name) + " would not stay put under the actor");
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    if (posture_of(context) != Posture::OnFloor || !gait_for(context)->low()) co_await get_up(context, {});
    const Transform stood = context.prop(name).transform;
    const auto seat_moved = [&] {
      const Transform& now = context.prop(name).transform;
      return (now.position - stood.position).norm() + now.rotation.angularDistance(stood.rotation) > kSeat.moved;
    };
    Sit sit = best_sit(context, name, lengthwise, attempt);
    chosen = sit.edge;
    context.marker = chosen.pelvis();
    const float rate = std::clamp(context.tempo(), kSeat.slowest, kSeat.hastiest);
    const bool narrow = context.prop(name).prop.size.x() < kSeat.narrow;
    const bool steps = sit.frames.takes_steps();
    const int latest = steps ? sit.frames.descends / 3 : sit.frames.descends;
    const auto touches = [&](const Pose& pose) { return pose.root.y() < chosen.pelvis().y() + kTouching; };
    const auto touch = static_cast<float>(std::ranges::find_if(sit.motion.poses, touches) - sit.motion.poses.begin());
    const float descent = touch / kPlanFps / rate;

    // One who has just risen from it is in the gap already.
    if (sit.beside && (context.place() - sit.entry().point).norm() > kSeat.in_gap) {
      constexpr float kSidling = 0.35F;  // m/s.
      Walk way;
      way.destination = [spot = Spot{*sit.beside, sit.entry().heading}] { return spot; };
      if (!lengthwise)
        way.lead = descent + kSeat.turning_to_sidle + (*sit.beside - sit.entry().point).norm() / kSidling;
      co_await walk_to(context, way);
    }
    Walk walk;
    walk.sidles = sit.beside.has_value();
    if (walk.sidles) walk.tolerance = kInTheGap;
    walk.destination = [spot = sit.entry()] { return spot; };
    if (!lengthwise) walk.lead = descent + kLastStep;
    // A loose box may be kicked onto the spot on the way, and then another is chosen.
    const auto covered = [&] {
      constexpr float kStandingRoom = 0.1F;  // Metres.
      return !walk.sidles && clearance(obstacles_except(context, {}), sit.entry().point) < kStandingRoom;
    };
    double far_until = context.now;
    walk.over = [&] {
      if (covered()) return true;
      if ((context.place() - sit.entry().point).norm() > kSeat.near || context.speed() > kSlowEnough)
        far_until = context.now;
      // The last centimetres are made up in the sit itself, sooner than by shuffling.
      const float near_for = context.since(far_until);
      const float leniency = walk.sidles || narrow ? 0
                                                   : std::clamp(kRelenting * (near_for - kSeat.strict_for), 0.F,
                                                                steps ? kSeat.stepping_leniency : kSeat.leniency);
      return seat_moved() || (near_for > 0 && opening_in(context, sit.motion, latest).gap <
                                                  (steps && !narrow ? kStepsMatch : kStanceMatches) + leniency);
    };
    co_await walk_to(context, walk);
    if (seat_moved()) {
      --attempt;
      co_await kNextFrame;
      continue;
    }
    if (covered()) continue;
    if (!lengthwise) co_await wait_for_cue(context, kSeat.lag * descent);

    // It sits straight back from where it is, as far as the seat is wide enough.
    const int first = std::min(opening_in(context, sit.motion, latest).frame, std::max(0, sit.frames.descends - 4));
    const Vec2 along = facing(chosen.heading + kPi / 2);
    const float slack = narrow ? kSeat.narrow_slack : kSeat.slack;
    const Vec2 aside =
        along * std::clamp(along.dot(context.place() - on_floor(sit.motion.poses[first].root)), -slack, slack);
    chosen.point += aside;
    Playing playing{"sit down", excerpt(sit.motion, first, sit.motion.frames()), rate};
    for (Pose& pose : playing.motion.poses) pose.root += at_height(aside, 0);
    if (steps) lean_steps_in(playing.motion, sit.frames.descends - first, sit.frames.touches - first, chosen.heading);
    keep_hands_off(context, playing.motion, context.prop(name), chosen.height);
    constexpr float kUnsettled = 6;  // Frames of settling that one who goes on to lie down leaves out.
    if (lengthwise) playing.unplayed = kUnsettled;
    if (!lengthwise) playing.moment = touch - static_cast<float>(first);
    playing.each_frame = [&](float frame) {
      if (!lengthwise && support_of(context) != nullptr && touches(context.body().pose)) context.mark();
      // Whoever has strayed beside the seat does not go on down.
      const int at = first + static_cast<int>(frame);
      const Vec2 astray = context.place() - aside - on_floor(sit.motion.poses[at].root);
      if (std::abs(at - sit.frames.descends) > 4) return true;
      const Vec2 landing = on_floor(sit.motion.poses.back().root) + aside + astray;
      return (!narrow || std::abs(astray.dot(along)) < kSeat.beside) &&
             (astray.norm() < kOnTarget || footprint(context.prop(name)).distance(landing) < 0);
    };
    co_await play(context, std::move(playing));
    if (posture_of(context) == Posture::Seated) {
      if (!lengthwise) context.mark();
      co_return;
    }
    context.moment.reset();
  }
  throw TaskFailed("the actor could not settle on " + in_quotes(name));
}

}  // namespace understudy
