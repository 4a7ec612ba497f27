#include "core/tasks/acts/act.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/language/prompt_facts.h"
#include "core/planner/finish.h"
#include "core/tasks/acts/braking.h"
#include "core/tasks/acts/travel.h"
#include "core/tasks/seats/posture.h"
#include "core/tasks/walking/flow.h"
#include "core/tasks/walking/walk.h"

namespace understudy {
namespace {

struct ActSettings {
  double layers_wait = 0.7;  ///< Of the way down to a low pose, before the arms begin.
  float landing = 0.3F;      ///< Seconds on the wire after a stunt.
  float after_turn = 0.5F;   ///< Seconds of standing before a turn is measured.
  float off_ground = 0.3F;   ///< A foot's contact feature under this is in the air.
  float milder = 0.75F;      ///< Of an edit's boldness, to try if it needs the wire,
  float mildest = 0.5F;      ///< and then this.
};
constexpr ActSettings kAct;

constexpr float kChainedSeconds = 3;  // For an action with no end of its own that another follows.

constexpr float kFirmStance = 0.1F;   // Metres by which the feet may be off.
constexpr float kStillMoving = 0.3F;  // m/s.
constexpr float kOnTheMove = 0.8F;

/// Acts with the upper body, and stays as it is: on a seat, on a bed or on the floor.
Routine act_in_place(Context& context, const Performance& phase) {
  const double began = context.now;
  const auto over = [&] {
    return std::ranges::all_of(phase.upper, [&](const Layer& layer) {
      return layer.line.ends() && context.since(began) * kPlanFps > layer.line.lead_frames() + kPlanFps / 2.F;
    });
  };
  if (posture_of(context) == Posture::OnFloor) {
    const Line still = held(
        features_of({kPlanFps, {moved(context.actor.intended().poses.back(), 0, {0, -context.actor.level(), 0})}}));
    Following following{phase.prompt, &still, phase.upper, began};
    following.over = over;
    co_await follow(context, std::move(following));
    co_return;
  }
  Routine resting = rest(context, std::nullopt);
  for (context.replan = true; !over() && resting.advance(); co_await kNextFrame) {
    // On a slumped back, a raised arm would only point ahead.
    context.intent.example = [&context, &phase, began, seated = posture_of(context) == Posture::Seated] {
      Example example;
      lay_over(example, phase.upper, context.since(began) * kPlanFps,
               seated ? upright_above_hips(context.levelled()) : context.body().pose);
      return example;
    };
  }
  context.intend(context.intent.prompt);
}

Routine improvise(Context& context, const Performance& phase) {
  for (const double began = context.now;; co_await kNextFrame) {
    context.intend(phase.improvised);
    context.intent.age = context.since(began);
  }
}

/// A plain walk gives way to the walk that has the actor's manner.
std::optional<Performance> styled_walk(Context& context, const Performance& phase) {
  const std::shared_ptr<const GaitLoop> styled = context.repertoire.walk_in(context.manner, context.seed);
  if (!styled || !phase.is_gait()) return std::nullopt;
  const Matrix plain = context.repertoire.loop(kWalkPrompt, context.seed)->performance().line.cycle;
  if (plain.rows() != phase.line.cycle.rows() || !plain.isApprox(phase.line.cycle)) return std::nullopt;
  Performance own = phase;
  own.line = styled->performance().line;
  own.traits = styled->performance().traits;
  return own;
}

Routine act_phase(Context& context, const Performance& phase, bool last) {
  if (!phase.upper.empty() && posture_of(context) != Posture::OnFeet) {
    co_await act_in_place(context, phase);
    co_return;
  }
  if (!phase.upper.empty() && phase.proven && context.speed() > kStillMoving) {
    // The arms begin while the legs take their last step. A taught gesture does not, as it would lose its stance.
    const Braking braking(context);
    for (const double began = context.now; context.speed() > kOnTheMove && context.since(began) < 2;
         co_await kNextFrame)
      braking.steer(context);
    const bool ends = std::ranges::all_of(phase.upper, [](const Layer& layer) { return layer.line.ends(); });
    const float seconds = phase.upper.front().line.lead_frames() / kPlanFps;
    const double began = context.now;
    Routine standing = stand_idle(context, std::nullopt, phase.upper, began);
    if (phase.times == 1) {
      while ((!ends || context.since(began) < seconds) && standing.advance()) co_await kNextFrame;
      context.intend(kStandPrompt);
      co_return;
    }
  }
  co_await get_ready(context, phase);
  if (phase.stands_up && !last) co_return;
  if (!phase.improvised.empty() && phase.layers.empty() && !phase.is_gait()) co_await improvise(context, phase);
  const bool held_low = phase.line.cycle.rows() == 1 && is_low(decode_pose(phase.line.cycle.data(), {}));
  Following following{phase.prompt, &phase.line, phase.layers,
                      context.now + (held_low ? kAct.layers_wait * phase.line.lead_frames() / kPlanFps : 0)};
  if (!phase.proven) following.wire = wire_for(context, phase.line);
  following.least_wire = phase.wire;
  if (phase.is_gait() || phase.steps) {
    const std::optional<Performance> styled = styled_walk(context, phase);
    if (styled) following.line = &styled->line;
    following.in_character = styled || context.repertoire.has_manner(phase.prompt, context.manner);
    const Performance& gait = styled ? *styled : phase;
    co_await act_gait(context, gait, std::move(following), last);
    co_return;
  }
  const float heading = context.heading();
  following.steered = phase.turn.has_value();
  for (int time = 0; phase.times == 0 || time < phase.times; ++time) {
    if (time > 0 && is_low(decode_pose(phase.line.at(0).data(), {})) != (posture_of(context) == Posture::OnFloor))
      co_await get_ready(context, phase);
    following.variation = time;
    if (phase.turn)
      following.veer = wrapped(heading + *phase.turn * static_cast<float>(time) / static_cast<float>(phase.times) -
                               context.heading());
    following.in_position = false;
    following.run_up = context.speed() > kOnTheMove ? phase.run_up : 0;
    if (following.run_up > 0) co_await fall_into_step(context, following);
    if (following.run_up == 0)
      co_await step_in(context, following, phase.upper.empty() || time > 0 ? kFirmStance : kLooseStance);
    co_await follow(context, following);
  }
  // A stunt is over only once it has been landed.
  if (const float wire = std::max(phase.wire, following.wire.empty() ? 0 : following.wire.back());
      wire > 0 && posture_of(context) == Posture::OnFeet)
    co_await stand_idle(context, kAct.landing, {}, 0, wire);
  if (!phase.turn) co_return;
  co_await stand_idle(context, kAct.after_turn);
  constexpr float kNearEnough = radians(7);
  for (const double began = context.now;
       std::abs(wrapped(heading + *phase.turn - context.heading())) > kNearEnough && context.since(began) < 2;
       co_await kNextFrame) {
    context.intend(kWalkPrompt);
    context.aim_over(kPlanSeconds / 2, context.place(), heading + *phase.turn);
    context.aim_over(kPlanSeconds, context.place(), heading + *phase.turn);
  }
}

/// Seconds from standing until a jump has left the floor; 0 for any other action.
float seconds_to_flight(const Performance& phase) {
  constexpr float kGettingInAndUp = 0.4F;  // Seconds.
  const Matrix& lead = phase.line.lead;
  for (Eigen::Index row = 0; phase.traits.jumps() && row < lead.rows(); ++row) {
    if (lead.row(row).tail<4>().maxCoeff() < kAct.off_ground)
      return kGettingInAndUp + static_cast<float>(row) / kPlanFps;
  }
  return 0;
}

/// A phase of a step. If its edits would need the wire, it is the boldest version that does not, if there is one.
Performance within_reach(Context& context, const std::string& prompt, Casting casting, std::size_t index) {
  Performance asked = context.repertoire.act(prompt, casting)->phases[index];
  if (asked.proven || asked.wire > 0 || context.trial_policy == nullptr || !asked.upper.empty()) return asked;
  asked.proven = wire_for(context, asked.line).empty();
  if (asked.proven) return asked;
  for (const float boldness : {kAct.milder, kAct.mildest}) {
    casting.boldness = boldness;
    Performance milder = context.repertoire.act(prompt, casting)->phases[index];
    const auto is_same = [](const Matrix& one, const Matrix& other) {
      return one.rows() == other.rows() && one == other;
    };
    if (milder.line.ends() ? is_same(milder.line.lead, asked.line.lead) : is_same(milder.line.cycle, asked.line.cycle))
      break;
    milder.proven = wire_for(context, milder.line).empty();
    if (!milder.proven) continue;
    context.notices.push_back(in_quotes(asked.prompt) +
                              " is done more mildly than asked, as the body could not do it without the wire.");
    return milder;
  }
  return asked;
}

/// For a phase with no end of its own: its share of what the others leave of the step's seconds.
float share_of_time(const Act& act, std::size_t index, std::optional<float> seconds, float spent) {
  if (const std::optional<float> own = act.phases[index].length()) return *own;
  if (!seconds) return kChainedSeconds;
  float left = *seconds - spent;
  float sharers = 0;
  for (const Performance& phase : std::span(act.phases).subspan(index)) {
    left -= phase.length().value_or(0);
    sharers += phase.length() ? 0.F : 1.F;
  }
  return std::max(left / sharers, kChainedSeconds / 2);
}

/// How long an action with no end of its own goes on, if the actor is to be at rest within the seconds that are `left`.
/// Where those are too few, the step runs over.
float seconds_before_stop(Context& context, const Performance& phase, float left) {
  constexpr float kAtRest = 0.7F;  // Seconds.
  constexpr float kBraking = 2;    // m/s^2.
  constexpr float kLeastShare = 0.7F;
  const float stopping = kAtRest + phase.traits.velocity.norm() / kBraking;
  const float seconds = phase.seconds.value_or(std::max(kLeastShare * left, left - stopping));
  context.overtime += std::max(0.F, seconds + stopping - left);
  return seconds;
}

}  // namespace

Routine get_ready(Context& context, const Performance& phase) {
  constexpr float kNear = 7;  // Feature units between two low poses that the planner bridges by itself.
  const Row first = phase.line.at(0);
  const bool low = is_low(decode_pose(first.data(), {}));
  const bool near = pose_gap(first, encode_features({kPlanFps, {context.levelled()}})) < kNear;
  if (low && near && posture_of(context) == Posture::OnFloor) co_return;
  co_await get_up(context, {});
  if (!low) co_return;
  Line way = context.repertoire.way_down_to(first);
  if (way.lead.rows() == 0) co_return;
  // Plans that ended half way down would make the rest of the way look like a fall.
  constexpr int kOnward = 12;  // Frames.
  const Row last = way.lead.bottomRows(1);
  way.lead.conservativeResize(way.lead.rows() + kOnward, Eigen::NoChange);
  for (int row = 1; row <= kOnward; ++row)
    way.lead.row(way.lead.rows() - 1 - kOnward + row) = last + static_cast<float>(row) / kOnward * (first - last);
  normalise_axes(way.lead);
  Following following{phase.prompt, &way};
  following.unplayed = kOnward;
  following.wire = wire_for(context, way);
  following.least_wire = phase.wire;
  co_await follow(context, std::move(following));
}

Beat beat_of(Repertoire& repertoire, const std::string& prompt, float seconds_in) {
  const std::optional<float> length = repertoire.act(prompt, {})->length();
  return length && seconds_in >= *length ? Beat{kStandPrompt, std::nullopt} : Beat{prompt, std::max(0.F, seconds_in)};
}

Routine act_out(Context& context, const Step& step, const std::string& prompt) {
  const double began = context.now;
  if (const auto seat = missing_seat(prompt, context.props, context.repertoire.matcher());
      seat && posture_of(context) == Posture::OnFeet) {
    context.understood = "stand";
    context.notices.push_back(
        fmt::format("{}: there is no {} in the room, so the actor stands. Add one in the Props panel, "
                    "or in a scene file as {{\"name\": \"{}\", \"type\": \"{}\", \"position\": [0, 0, -1]}}.",
                    in_quotes(prompt), prop_type_name(*seat), prop_type_name(*seat), prop_type_name(*seat)));
    co_await stand_idle(context, std::nullopt);
  }
  Casting casting{context.seed, step.speed, step.size, posture_of(context) == Posture::Seated,
                  context.speed() > kOnTheMove};
  const std::shared_ptr<const Act> act = context.repertoire.act(prompt, casting);
  if (const std::optional<float> length = act->length();
      length && context.next != nullptr && !act->phases.back().seconds)
    context.overtime += *length * std::max(0.F, 1 / context.tempo() - 1);
  if (step.pace && std::ranges::none_of(act->phases, &Performance::is_gait))
    context.notices.push_back(in_quotes(prompt) + " does not travel, so its pace is left out.");
  context.understood = act->understood();
  context.notices.insert(context.notices.end(), act->notices.begin(), act->notices.end());
  if (act->notices.empty())
    std::ranges::move(prop_notices(prompt, context.understood, context.props, context.repertoire.matcher()),
                      std::back_inserter(context.notices));
  constexpr float kSpare = 0.7F;  // Of an act's estimated time, which allows for getting in and out.
  const bool grounded = step.seconds && *step.seconds + context.overtime < seconds_to_flight(act->phases.front());
  if (grounded || (step.seconds && *step.seconds < kSpare * act->needs()))
    context.notices.push_back(fmt::format("{} takes about {:.0f} s, and is cut off after {:g} s.", in_quotes(prompt),
                                          std::max(act->needs(), act->phases.front().length().value_or(0)),
                                          *step.seconds));
  for (std::size_t index = 0; index < act->phases.size(); ++index) {
    casting.under_way = context.speed() > kOnTheMove;
    const Performance phase = within_reach(context, prompt, casting, index);
    const bool last = index + 1 == act->phases.size();
    const bool lasts = !phase.length() || (phase.line.cycle.rows() == 1 && !phase.seconds);
    std::optional<float> seconds = phase.seconds ? phase.seconds
                                   : last || !lasts
                                       ? std::nullopt
                                       : std::optional(share_of_time(*act, index, step.seconds, context.since(began)));
    if (last && step.stop && step.seconds && (phase.seconds || !phase.length()))
      seconds = seconds_before_stop(context, phase, *step.seconds + context.overtime - context.since(began));
    const double start = context.now;
    Routine acting = act_phase(context, phase, last);
    while ((!seconds || context.since(start) < *seconds) && acting.advance()) co_await kNextFrame;
    context.intend(context.intent.prompt);  // The intent of a phase that is cut short refers to that phase.
  }
  // What ends on the move hands that on.
  if (context.speed() > kStillMoving && context.stands_tall() &&
      (act->phases.back().is_gait() || act->phases.back().run_up > 0) && onward_from(context, context.place()))
    co_return;
  if (posture_of(context) != Posture::OnFeet) co_await rest(context, std::nullopt);
  co_await stand_idle(context, std::nullopt);
}

}  // namespace understudy
