#include "core/tasks/seat.h"

#include <algorithm>
#include <numeric>

#include "core/acting/edits.h"
#include "core/acting/seating.h"
#include "core/acting/warp.h"
#include "core/base/random.h"
#include "core/base/words.h"
#include "core/motion/ik.h"
#include "core/planner/knots.h"
#include "core/tasks/cue.h"
#include "core/tasks/footing.h"
#include "core/tasks/play.h"
#include "core/tasks/posture.h"
#include "core/tasks/route_keeper.h"
#include "core/tasks/tune.h"

namespace understudy {
namespace {

constexpr const char* kSitPrompt = "sit down";
constexpr const char* kRisePrompt = "stand up";
constexpr std::array kWaysToSit = {"lower onto a chair and settle", "sit on a bench", "turn and sit down",
                                   "sit down from the side"};
constexpr std::array kWaysToRise = {"lean forward and rise from a chair", "rise briskly from a chair",
                                    "push up briskly from an armchair"};
constexpr float kBumpCost = 25;  // Seconds that a metre of walking into things is worth.

/// Metres by which a placed action goes into the furniture, summed over its parts at the worst moment of each.
float bumps_in(const Context& context, const Motion& motion, int first, int last, const std::string& seat) {
  constexpr std::array<std::pair<Joint, float>, 9> kGirths = {{{kLeftAnkle, 0.06F},
                                                               {kRightAnkle, 0.06F},
                                                               {kLeftFoot, 0.06F},
                                                               {kRightFoot, 0.06F},
                                                               {kLeftKnee, 0.06F},
                                                               {kRightKnee, 0.06F},
                                                               {kPelvis, 0.14F},
                                                               {kSpine3, 0.13F},
                                                               {kHead, 0.14F}}};
  std::array<float, kGirths.size()> worst{};
  for (const PlacedProp& placed : context.props) {
    if (footprint(placed).distance(on_floor(motion.poses[last].root)) > 1.5F) continue;
    for (int frame = first; frame <= last; frame += 3) {
      const WorldPose world = forward_kinematics(motion.poses[frame]);
      for (std::size_t i = 0; i < kGirths.size(); ++i) {
        const auto& [joint, girth] = kGirths.at(i);
        const Vec3& place = world.positions[joint];
        if ((placed.prop.name == seat && joint == kPelvis) || footprint(placed).top < context.actor.level() + 0.03F)
          continue;
        worst.at(i) = std::max(worst.at(i), girth - signed_distance(placed, place));
      }
    }
  }
  return std::accumulate(worst.begin(), worst.end(), 0.F);
}

/// Draws in hands that the action puts where this room has furniture. Pressed into a seat they would prop the trunk up,
/// and keep it from leaning.
void keep_hands_off(const Context& context, Motion& motion, const PlacedProp& seat, float top) {
  const Footprint outline = footprint(seat);
  constexpr float kHandRoom = 0.2F;  // Metres from a wrist to past its fingertips.
  std::vector<PlacedProp> near;
  std::ranges::copy_if(context.props, std::back_inserter(near),
                       [&](const PlacedProp& placed) { return footprint(placed).distance(context.place()) < 1; });
  for (Pose& pose : motion.poses) {
    const WorldPose world = forward_kinematics(pose);
    for (const Joint wrist : {kLeftWrist, kRightWrist}) {
      Vec3 place = world.positions[wrist];
      place.y() +=
          std::max(0.F, top + kHandRoom - place.y()) * smoothstep(2 - outline.distance(on_floor(place)) / 0.08F);
      const Vec3 lap = at_height(
          on_floor(pose.root + yaw(heading_of(pose)) * Vec3(wrist == kLeftWrist ? 0.2F : -0.2F, 0, 0.2F)), place.y());
      for (int i = 0; i < 3; ++i)
        place += capped(lap - place, std::max(0.F, TUNE(ELBOW, 0.12F) - signed_distance(near, place)));
      if (place != world.positions[wrist]) solve_limb(pose, wrist, place);
    }
  }
}

/// Each learned action of these wordings, and its mirror image.
std::vector<Motion> both_ways(Context& context, std::span<const char* const> wordings) {
  std::vector<std::string> titles;
  std::vector<Motion> motions;
  for (const char* wording : wordings) {
    const auto sources = context.repertoire.rehearsals(wording, context.seed);
    for (const Source& source : *sources) {
      if (!source.seated || std::ranges::find(titles, source.title) != titles.end()) continue;
      titles.push_back(source.title);
      if (TUNE(DEBUG, 0) > 0) {
        Motion m = source.motion;
        if (m.poses[0].root.y() < 0.8F) std::ranges::reverse(m.poses);
        const Sitting s = sitting_of(m);
        fprintf(stderr, "%zu %s: n %d stirs %d desc %d touch %d steps %.2f heel %.2f y %.2f turn %.0f\n",
                motions.size(), source.title.c_str(), m.frames(), s.stirs, s.descends, s.touches, s.steps,
                heel_room(m.poses[s.touches]), m.poses.back().root.y(),
                57.3 * wrapped(heading_of(m.poses.back()) - heading_of(m.poses[0])));
      }
      motions.push_back(source.motion);
      motions.push_back(mirrored(source.motion));
    }
  }
  return motions;
}

/// A learned way of sitting down, bent to one place on a seat.
struct Sit {
  Motion motion;  ///< From where it begins to move.
  Sitting frames;
  Edge edge;
  float cost = 0;                ///< Seconds, or their worth.
  std::optional<Vec2> beside{};  ///< Where one sidles in from, if there is no room to walk up.

  [[nodiscard]] Spot entry() const {
    const WorldPose world = forward_kinematics(motion.poses.front());
    const float heading = heading_of(motion.poses.front());
    const Vec2 over_feet =
        on_floor(world.positions[kLeftAnkle] + world.positions[kRightAnkle]) / 2 + 0.04F * facing(heading);
    return {frames.steps > 0.4F ? on_floor(world.positions[kPelvis]) : over_feet, heading};
  }
};

/// `heel_gap` is metres from the seat's edge out to the ankles.
Sit fitted(const Context& context, const Motion& action, Edge edge, float heel_gap) {
  constexpr int kSettling = 14;  // Frames after the touch.
  Sit sit{{}, sitting_of(action), edge};
  const int skipped = sit.frames.steps > 0.4F ? sit.frames.stirs : std::max(0, sit.frames.descends - 10);
  sit.motion = excerpt(action, skipped, sit.frames.touches + kSettling);
  sit.frames = {0, sit.frames.descends - skipped, sit.frames.touches - skipped, sit.frames.steps};
  const int touch = sit.frames.touches;
  const int last = sit.motion.frames() - 1;
  // A high seat is perched on.
  const float height = edge.height - context.actor.level();
  const float own = heel_room(sit.motion.poses[touch]) - heel_gap;
  const float inset = std::clamp(own, std::min(edge.inset, 0.24F), std::max(edge.inset, TUNE(INSET, 0.17F))) -
                      0.25F * std::max(0.F, height - 0.5F);
  const Vec2 out = facing(edge.heading);
  Stance stance{edge.point - std::min(own, inset) * out, edge.heading + edge.slant};
  stance.heading -= wrapped(heading_of(sit.motion.poses[last]) - heading_of(sit.motion.poses[touch]));
  sit.motion = placed_at(std::move(sit.motion), touch, stance, context.actor.level());
  const Vec3 seat = at_height(edge.point - inset * out, edge.height + kSeatedPelvis + TUNE(SINK, 0.0F));
  const Contact contact{kPelvis, touch, last, seat, touch - sit.frames.descends};
  bend_to(sit.motion, {&contact, 1});
  return sit;
}

/// The open floor to either side of a spot in a gap, where a straight sidle from it bumps into nothing.
std::vector<Vec2> ends_of_gap(std::span<const Footprint> obstacles, const Spot& spot) {
  constexpr float kLegRoom = 0.085F;  // Metres.
  constexpr float kOpen = 0.24F;
  std::vector<Vec2> ends;
  for (const float side : {kPi / 2, -kPi / 2}) {
    for (int tenth = 1; tenth < 25; ++tenth) {
      Vec2 point = spot.point + 0.1F * static_cast<float>(tenth) * facing(spot.heading.value_or(0) + side);
      if (clearance(obstacles, point) < kLegRoom) break;
      // Once past the seat, there may be room behind.
      if (clearance(obstacles, point) < kOpen) point -= (kOpen - kLegRoom) * facing(spot.heading.value_or(0));
      if (clearance(obstacles, point) < kOpen) continue;
      ends.push_back(point);
      break;
    }
  }
  return ends;
}

/// The way of sitting down, and the place, that take least time and bump into least.
Sit best_sit(Context& context, const Step& step, bool lengthwise, int attempt) {
  constexpr float kLowestSeat = 0.12F;  // Metres.
  constexpr float kHighestSeat = 0.75F;
  constexpr float kTurning = 0.4F;  // Seconds for a radian.
  constexpr float kWhim = 0.5F;     // Seconds by which the seed may favour a way.
  constexpr std::size_t kMostRouted = 12;
  constexpr float kMostBumps = 0.22F;
  const std::vector<Motion> actions = both_ways(context, kWaysToSit);
  const std::vector<Footprint> obstacles = obstacles_except(context, {});
  constexpr float kTurningRoom = 0.28F;  // Metres.
  const std::vector<Footprint> others = obstacles_except(context, {&step.prop, 1});
  std::vector<Edge> edges = edges_of(context.prop(step.prop), lengthwise);
  std::erase_if(edges, [&](const Edge& edge) {
    return edge.height - context.actor.level() < kLowestSeat || edge.height - context.actor.level() > kHighestSeat;
  });
  if (edges.empty()) throw TaskFailed(in_quotes(step.prop) + " is too high or too low to sit on");
  std::vector<Sit> sits;
  for (const Edge& edge : edges) {
    Random random(context.seed + static_cast<std::uint64_t>(attempt));
    for (std::size_t i = 0; i < actions.size(); ++i) {
      const float whim = random.uniform(0, kWhim * static_cast<float>(1 + 2 * attempt));
      if (TUNE(SIT, -1) >= 0 && static_cast<int>(i / 2 * 2) != static_cast<int>(TUNE(SIT, -1))) continue;
      Sit sit = fitted(context, actions[i], edge, std::clamp(clearance(others, edge.point) / 2 - 0.03F, 0.09F, 0.14F));
      const float bumps = bumps_in(context, sit.motion, 0, sit.motion.frames() - 1, step.prop);
      const float room = clearance(obstacles, sit.entry().point);
      const bool cramped = clearance(others, edge.before().point) < kTurningRoom;
      if (bumps > kMostBumps || room < 0.085F || (cramped && sit.frames.steps > 0.4F)) continue;
      const float off_centre = (edge.point - edges.front().point).dot(facing(edge.heading + kPi / 2));
      sit.cost = whim + kBumpCost * bumps + static_cast<float>(sit.frames.touches) / kPlanFps +
                 1.2F * std::abs(off_centre) +
                 TUNE(TWIST, 3) * std::abs(wrapped(heading_of(sit.motion.poses.back()) -
                                                   heading_of(sit.motion.poses[sit.frames.touches - 6]))) -
                 TUNE(STEPS, 0.4F) * std::min(sit.frames.steps, 1.F);
      if (!cramped) sits.push_back(sit);
      for (const Vec2& end : cramped ? ends_of_gap(obstacles, sit.entry()) : std::vector<Vec2>()) {
        sits.push_back(sit);
        sits.back().beside = end;
        sits.back().cost += 3 * (end - sit.entry().point).norm();
      }
    }
  }
  const auto guess = [&](const Sit& sit) {
    return sit.cost + (sit.beside.value_or(sit.entry().point) - context.place()).norm();
  };
  std::ranges::sort(sits, {}, guess);
  std::optional<Sit> best;
  std::size_t routed = 0;
  for (Sit& sit : sits) {
    if (best && (guess(sit) > best->cost || routed >= kMostRouted)) break;
    const auto route = route_or_squeeze(obstacles, context.place(), sit.beside.value_or(sit.entry().point));
    ++routed;
    if (!route && routed > 3 * kMostRouted) break;
    if (!route) continue;
    const float length = route_length(*route);
    const float arrival =
        length < 0.3F ? context.heading() : heading_of(Vec2(route->back() - along_route(*route, length - 0.5F)));
    sit.cost += length + kTurning * std::abs(wrapped(*sit.entry().heading - arrival));
    for (int back = 1; back < 8; ++back)
      sit.cost +=
          3 * std::max(0.F, Berth{}.least -
                                clearance(obstacles, along_route(*route, length - 0.15F * static_cast<float>(back))));
    if (!best || sit.cost < best->cost) best = std::move(sit);
  }
  if (best) return std::move(*best);
  throw TaskFailed(in_quotes(step.prop) + " is unreachable: " +
                   what_blocks(context, edges.front().before().point, step.prop) + " every way to it");
}

/// As near under the body as the seat lets them come.
Footing feet_drawn_in(const Context& context) {
  constexpr float kHeelGap = 0.09F;  // Metres.
  constexpr float kNotch = 0.02F;
  const Vec3 back = -at_height(facing(context.heading()), 0);
  Footing footing = footing_of(context);
  for (Vec3& foot : footing) {
    while ((context.at(kPelvis) - foot).dot(back) > TUNE(TUCK, 0.24F) &&
           signed_distance(context.props, foot + kNotch * back + Vec3(0, kHeelGap, 0)) > kHeelGap)
      foot += kNotch * back;
  }
  return footing;
}

/// A rise that leaves the seat at frame `wanted` and not at `off`. A trunk that is snatched forward only lifts the
/// legs.
Motion with_lean_of(const Motion& rise, int off, int wanted) {
  Motion out{rise.fps, {}};
  for (int frame = 0; frame < wanted; ++frame) {
    const float share = std::pow(static_cast<float>(frame) / static_cast<float>(wanted),
                                 std::min(TUNE(POW, 1.5F), static_cast<float>(wanted) / static_cast<float>(off)));
    out.poses.push_back(sample(rise, share * static_cast<float>(off) / rise.fps));
  }
  out.poses.insert(out.poses.end(), rise.poses.begin() + off, rise.poses.end());
  return out;
}

/// Rises by the prompt alone, toward a target over the feet.
Routine struggle_up(Context& context) {
  constexpr float kRising = 1.3F;           // Seconds.
  constexpr float kStandingPelvis = 0.96F;  // Metres from the floor.
  const float heading = context.heading();
  const Footing footing = feet_drawn_in(context);
  const Vec2 feet = on_floor(footing[0] + footing[1]) / 2;
  const Vec2 over = context.place() +
                    facing(heading) * std::clamp((feet - context.place()).dot(facing(heading)) + 0.04F, 0.35F, 0.55F);
  for (const double began = context.now; context.since(began) < 2.5F * kRising; co_await kNextFrame) {
    const Vec3 ankles = (context.at(kLeftAnkle) + context.at(kRightAnkle)) / 2;
    const bool balanced = on_floor(context.body().centre - ankles).dot(facing(heading)) > 0;
    if (context.standing() && balanced && support_of(context) == nullptr) break;
    context.intend(kRisePrompt);
    context.intent.shape = [&context, footing, seated = support_of(context) != nullptr](Motion& plan) {
      if (seated) plant_feet(plan, footing);
      bring_weight_forward(context.anatomy(), plan);
    };
    for (const float seconds : {std::max(0.5F, kRising - context.since(began)), kPlanSeconds})
      context.aim(kPelvis, seconds, at_height(over, context.actor.level() + kStandingPelvis), heading);
  }
}

}  // namespace

Routine take_seat(Context& context, const Step& step, bool lengthwise, Edge& chosen) {
  constexpr int kAttempts = 3;
  if (is_free(context.prop(step.prop).prop))
    throw TaskFailed(in_quotes(step.prop) + " would not stay put under the actor");
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    if (posture_of(context) != Posture::OnFloor || !gait_for(context)->low()) co_await get_up(context, {});
    const Transform stood = context.prop(step.prop).transform;
    const auto seat_moved = [&] {
      const Transform& now = context.prop(step.prop).transform;
      return (now.position - stood.position).norm() + now.rotation.angularDistance(stood.rotation) > 0.02F;
    };
    Sit sit = best_sit(context, step, lengthwise, attempt);
    chosen = sit.edge;
    context.marker = chosen.pelvis();
    const float rate = std::clamp(TUNE(SITRATE, 1.0F) * context.tempo(), 0.55F, 1.5F);
    const bool steps = sit.frames.steps > 0.4F;
    const int latest = steps ? sit.frames.descends / 3 : sit.frames.descends;
    const float descent = static_cast<float>(sit.frames.touches - 4) / kPlanFps / rate;

    // One who has just risen from it is in the gap already.
    if (sit.beside && (context.place() - sit.entry().point).norm() > 0.25F) {
      constexpr float kSidling = 0.35F;  // m/s.
      Walk way;
      way.destination = [&] { return Spot{*sit.beside, sit.entry().heading}; };
      way.tolerance = TUNE(BESIDE, 0.1F);
      if (!lengthwise) way.lead = descent + 0.6F + (*sit.beside - sit.entry().point).norm() / kSidling;
      co_await walk_to(context, way);
    }
    Walk walk;
    walk.sidles = sit.beside.has_value();
    if (walk.sidles) walk.tolerance = TUNE(SIDLE, 0.08F);
    walk.destination = [spot = sit.entry()] { return spot; };
    if (!lengthwise) walk.lead = descent + TUNE(SITLEAD, 0.5F);
    walk.over = [&] {
      return seat_moved() ||
             ((context.place() - sit.entry().point).norm() < 0.3F && context.speed() < TUNE(SITV, 0.55F) &&
              opening_in(context, sit.motion, latest).gap < (steps ? TUNE(GAP, 0.21F) : TUNE(GAP2, 0.15F)));
    };
    co_await walk_to(context, walk);
    if (seat_moved()) {
      --attempt;
      co_await kNextFrame;
      continue;
    }
    if (!lengthwise) co_await wait_for_cue(context, 1.3F * descent);

    // It sits straight back from where it is, as far as the seat is wide enough.
    const int first = std::min(opening_in(context, sit.motion, latest).frame, std::max(0, sit.frames.descends - 4));
    const Vec2 along = facing(chosen.heading + kPi / 2);
    const float slack = context.prop(step.prop).prop.size.x() > 0.9F ? 0.1F : 0.05F;
    const Vec2 aside =
        along * std::clamp(along.dot(context.place() - on_floor(sit.motion.poses[first].root)), -slack, slack);
    chosen.point += aside;
    if (TUNE(DEBUG, 0) > 0)
      fprintf(stderr, "sit at %.2f first %d gap %.2f steps %.2f touch %d cost %.2f\n", context.now, first,
              opening_in(context, sit.motion, latest).gap, sit.frames.steps, sit.frames.touches, sit.cost);
    Playing playing{kSitPrompt, excerpt(sit.motion, first, sit.motion.frames()), rate};
    for (Pose& pose : playing.motion.poses) pose.root += at_height(aside, 0);
    keep_hands_off(context, playing.motion, context.prop(step.prop), chosen.height);
    if (!lengthwise) playing.moment = static_cast<float>(sit.frames.touches - 4 - first);
    playing.each_frame = [&](float /*frame*/) {
      constexpr float kTouching = 0.06F;  // Metres above where the pelvis will rest.
      if (!lengthwise && support_of(context) != nullptr && context.at(kPelvis).y() < chosen.pelvis().y() + kTouching)
        context.mark();
      return true;
    };
    co_await play(context, std::move(playing));
    if (posture_of(context) == Posture::Seated) {
      if (!lengthwise) context.mark();
      co_return;
    }
    context.moment.reset();
  }
  throw TaskFailed("the actor could not settle on " + in_quotes(step.prop));
}

Routine rise_from_seat(Context& context) {
  const PlacedProp* support = support_of(context);
  const std::string seat = support != nullptr ? support->prop.name : "";
  const Footing footing = feet_drawn_in(context);
  const Vec3 feet = (footing[0] + footing[1]) / 2;
  const float rate = std::clamp(context.tempo(), 0.7F, 1.35F);
  Random random(context.seed);
  Playing playing{kRisePrompt, {}, rate};
  int leaves = 0;
  int up = 0;
  bool steps = false;
  float least = std::numeric_limits<float>::max();
  int index = -1;
  for (Motion& action : both_ways(context, kWaysToRise)) {
    if (++index; TUNE(RISE, -1) >= 0 && index / 2 * 2 != static_cast<int>(TUNE(RISE, -1))) continue;
    Motion backward = action;
    std::ranges::reverse(backward.poses);
    const Sitting frames = sitting_of(backward);
    const int own_off = action.frames() - 1 - frames.touches;
    const int off = std::max(own_off, static_cast<int>(TUNE(LEANING, 20)));
    const int upright = action.frames() - 1 - frames.descends + off - own_off;
    action = with_lean_of(action, own_off, off);
    const bool sideways = frames.steps > 0.5F;
    // The feet stay where they are, and the pelvis comes over them from wherever it sits.
    action = placed_at(std::move(action), 0, {context.place(), context.heading()}, context.actor.level());
    const WorldPose world = forward_kinematics(action.poses[off]);
    const Vec2 shift =
        sideways ? Vec2::Zero() : on_floor(feet - (world.positions[kLeftAnkle] + world.positions[kRightAnkle]) / 2);
    for (Pose& pose : action.poses) pose.root += at_height(shift, 0);
    const float own_rise = action.poses.back().root.y() - action.poses.front().root.y();
    const Contact contact{
        kPelvis, 0, off, context.at(kPelvis), 1, std::max(upright - off + static_cast<int>(TUNE(EASE, 2)), 6)};
    bend_to(action, {&contact, 1});
    lean_over_feet(context.anatomy(), action, off, TUNE(MOST, 1.15F));
    const float climb = action.poses.back().root.y() - context.at(kPelvis).y();
    const float cost = random.uniform(0, 0.6F) + static_cast<float>(upright) / kPlanFps +
                       TUNE(FIT, 4) * std::abs(climb - own_rise) + 3 * shift.norm() + (sideways ? 1.5F : 0) +
                       kBumpCost * bumps_in(context, action, off, action.frames() - 1, seat);
    if (cost >= least) continue;
    least = cost;
    playing.motion = std::move(action);
    // A longer way up takes longer.
    playing.ramp = TUNE(RAMP, 0);
    playing.rate = rate * TUNE(RISERATE, 0.9F) * std::clamp(own_rise / climb, 0.55F, 1.F);
    std::tie(leaves, up, steps) = std::tuple(off, upright, sideways);
  }
  if (support != nullptr) keep_hands_off(context, playing.motion, *support, top_at(*support, context.place()));
  const bool own_step = context.step != nullptr && context.step->verb == Verb::GetUp;
  if (own_step) {
    playing.moment = static_cast<float>(up);
    co_await wait_for_cue(context, static_cast<float>(up) / kPlanFps / playing.rate);
  }
  if (TUNE(DEBUG, 0) > 0) fprintf(stderr, "rise at %.2f leaves %d up %d cost %.2f\n", context.now, leaves, up, least);
  const auto risen = [&context] {
    const Vec3 ankles = (context.at(kLeftAnkle) + context.at(kRightAnkle)) / 2;
    return context.standing() && support_of(context) == nullptr &&
           on_floor(context.body().centre - ankles).dot(facing(context.heading())) > TUNE(BAL, 0.02F) &&
           on_floor(context.body().centre_velocity).dot(facing(context.heading())) > -0.03F;
  };
  playing.each_frame = [&](float frame) {
    if (!steps)
      context.intent.shape = [&context, footing, seated = support_of(context) != nullptr](Motion& plan) {
        if (seated) plant_feet(plan, footing);
        bring_weight_forward(context.anatomy(), plan);
      };
    return steps || frame < static_cast<float>(leaves) || !risen();
  };
  co_await play(context, std::move(playing));
  if (TUNE(DEBUG, 0) > 0) fprintf(stderr, "risen %d at %.2f\n", context.standing(), context.now);
  if (!steps ? !risen() : !context.standing()) co_await struggle_up(context);
}

}  // namespace understudy
