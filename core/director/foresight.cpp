#include "core/director/foresight.h"

#include <algorithm>

#include "core/director/replanning.h"
#include "core/tasks/acts/trial.h"

namespace understudy {
namespace {

// All of straying.
constexpr float kSafeStraying = 0.5F;   // Below this nothing else is tried.
constexpr float kWiredEnough = 0.7F;    // Below this no stronger wire is.
constexpr float kStuntStraying = 0.8F;  // Past this an action that was expected to need the wire gets it.
constexpr float kPlainStraying = 1.1F;  // Past this any action does.
constexpr float kBeyondSaving = 1.3F;

constexpr int kCalmInterval = 18;  // Frames between looks.
constexpr int kTroubledInterval = 6;

constexpr float kNoBound = 1e9F;

/// Whether a body that has strayed no more than this up to a frame can be left to the next look. Nothing would be done
/// sooner about trouble that begins after that frame.
bool can_wait(int frame, float worst) {
  constexpr int kEarliest = 15;
  constexpr int kLatest = 20;
  constexpr float kStillStraying = 0.12F;
  constexpr float kCalmStraying = 0.3F;
  return frame >= kEarliest && worst < (frame < kLatest ? kStillStraying : kCalmStraying);
}

bool is_acting(const Context& context) { return context.step != nullptr && context.step->verb() == Verb::Act; }

}  // namespace

void Foresight::steer(Actor& actor, const Context& context, int kept, Efforts& efforts) {
  std::shift_left(knack_.nudges.begin(), knack_.nudges.end(), 1);
  std::shift_left(knack_.wire.begin(), knack_.wire.end(), 1);
  knack_.nudges.back().setZero();
  knack_.wire.back() = 0;
  // A task steers by its own feedback, which one plan does not foretell.
  const bool unsteered = context.intent.example && context.intent.targets.empty() && context.step != nullptr;
  constexpr float kUneasy = 0.25F;  // Metres of departure.
  constexpr int kWaryFrames = 20;
  const bool uneasy = context.stands_tall() && departure_of(actor.real_body(), actor.reference().ahead(0)) > kUneasy;
  wary_frames_ = uneasy ? kWaryFrames : std::max(0, wary_frames_ - 1);
  const bool untried = (is_acting(context) || unsteered) && !(context.intent.proven && !troubled_);
  const bool wanted = untried || wary_frames_ > 0 || efforts.wire > 0 || actor.tracker().was_struck();
  // What the arms hold is not in the trial.
  if (!wanted || !actor.physical() || efforts.limp || efforts.squeeze > 0) {
    knack_ = {};
    next_look_ = 0;
    troubled_ = false;
    return;
  }
  kept_ = kept;
  // The quick plans of a struck body differ little from one to the next.
  constexpr int kLeastInterval = 6;
  const int since = (troubled_ ? kTroubledInterval : kCalmInterval) - --next_look_;
  const bool fresh = actor.plan_age() == 0 && (!actor.tracker().was_struck() || since >= kLeastInterval);
  if (next_look_ <= 0 || fresh) look(actor, context, efforts.wire);
  efforts.nudge = knack_.nudges.front();
  efforts.wire = knack_.wire.front();
}

void Foresight::look(Actor& actor, const Context& context, float expected_wire) {
  if (!world_) world_ = std::make_unique<World>(actor.anatomy(), actor.real_body());
  constexpr float kWithinReach = 4;  // Metres.
  std::vector<Prop> fixed;
  for (const PlacedProp& placed : context.props) {
    const float gap = (placed.transform.position - actor.real_body().centre).norm() - placed.prop.size.norm();
    if (!is_free(placed.prop) && gap < kWithinReach) fixed.push_back(placed.prop);
  }
  world_->set_props(fixed);

  const bool in_stunt = knack_.wire.front() > kWireLevels.front();  // Which no nudge will do.
  knack_.wire = {};
  Outcome best = tried(actor, knack_, kNoBound);
  troubled_ = best.worst > kSafeStraying;
  next_look_ = troubled_ ? kTroubledInterval : kCalmInterval;
  if (actor.plan_age() == 0) try_ways_in(actor, best);
  if (!in_stunt) try_nudges(actor, best);
  const bool may_wire = actor.tracker().has_wire() && (expected_wire > 0 || is_acting(context));
  if (may_wire) try_wires(actor, expected_wire, best);
}

void Foresight::try_ways_in(Actor& actor, Outcome& best) {
  const int usual = actor.fade_frames();
  if (usual == 0 || best.worst <= kSafeStraying) return;
  int chosen = usual;
  for (const int frames : {2 * usual, 4 * usual}) {
    actor.fade_over(frames);
    const Outcome outcome = tried(actor, knack_, best.cost);
    if (outcome.cost < best.cost) std::tie(best, chosen) = std::pair(outcome, frames);
    if (best.worst <= kSafeStraying) break;
  }
  if (actor.fade_frames() != chosen) actor.fade_over(chosen);
}

void Foresight::try_nudges(const Actor& actor, Outcome& best) {
  constexpr int kTries = 8;
  constexpr float kNudgeSize = 0.8F;  // Units of action.
  constexpr int kShortestNudge = 8;   // Frames.
  constexpr int kLongestNudge = 24;
  constexpr float kWorthNudging = 0.65F;  // Of straying.
  // Trouble that passes by itself needs no nudge, and what is far off is left to a later look.
  const auto needed = [&] {
    if (actor.tracker().was_struck()) return best.worst > kSafeStraying;
    return best.worst > kWorthNudging && best.onset < 2 * kTroubledInterval;
  };
  for (int index = 0; index < kTries && needed(); ++index) {
    const Action nudge = Action::NullaryExpr([&] { return kNudgeSize * random_.normal(); });
    const int frames = kShortestNudge + random_.below(kLongestNudge - kShortestNudge);
    Knack other = knack_;
    for (int frame = 0; frame < frames; ++frame) {
      const float share = std::sin(kPi * static_cast<float>(frame + 1) / static_cast<float>(frames + 1));
      other.nudges[frame] += share * nudge;
    }
    const Outcome outcome = tried(actor, other, best.cost);
    if (outcome.cost >= best.cost) continue;
    best = outcome;
    knack_ = std::move(other);
  }
}

void Foresight::try_wires(const Actor& actor, float expected_wire, Outcome& best) {
  const float tolerated = expected_wire > 0 ? kStuntStraying : kPlainStraying;
  // Trouble that begins after the next look is left to that.
  if (best.worst <= tolerated || best.onset >= next_look_) return;
  const Outcome unaided = best;
  const Knack plain = knack_;
  for (const float level : kWireLevels) {
    Knack other = plain;
    raise_wire(other.wire, unaided.onset, kHorizon, level);
    const Outcome outcome = tried(actor, other, best.cost);
    if (outcome.cost >= best.cost) continue;
    best = outcome;
    knack_ = std::move(other);
    if (best.worst <= kWiredEnough) break;
  }
}

Foresight::Outcome Foresight::tried(const Actor& actor, const Knack& knack, float bound) {
  constexpr float kForgiven = 0.05F;  // The share of the drift in a frame, as later plans will take it up.
  constexpr int kPlanEnd = 6;         // Frames, in which the policy would see the plan stop dead.
  World& world = *world_;
  world.restart_as(actor.world());
  Tracker tracker = actor.tracker();
  Reference reference = actor.reference();
  const int frames = std::min(kHorizon, static_cast<int>(reference.states.size()) - kPlanEnd);
  std::vector<float> strayings = {straying(world.body(), reference)};
  Outcome outcome;
  for (int frame = 0; frame < frames && outcome.cost < bound; ++frame) {
    Efforts efforts;
    efforts.wire = knack.wire[frame];
    const Action action = act(actor.policy(), actor.terrain().observation(tracker, world, reference));
    tracker.advance(world, reference, action + knack.nudges[frame], efforts);
    reference.states = reference.states.subspan(1);
    if (frame >= kept_) drift_toward(world.body(), reference, kForgiven);
    const float strayed = strayings.emplace_back(world.diverged() ? kBeyondSaving : straying(world.body(), reference));
    outcome.worst = std::max(outcome.worst, strayed);
    // A body that is lost stays lost. Where it ends up counts for more than how it gets there.
    const bool lost = strayed >= kBeyondSaving;
    const auto weight = static_cast<float>(lost ? (frames - frame) * (frames + frame + 1) / 2 : frame + 1);
    outcome.cost += weight * std::pow(std::min(strayed, kBeyondSaving), 2.F) / static_cast<float>(frames * frames);
    if (lost || (bound == kNoBound && can_wait(frame, outcome.worst))) break;
  }
  // A shoved body is bound to stray, and need only come back.
  if (actor.tracker().was_struck()) outcome.worst = strayings.back();
  outcome.onset = onset_of_trouble(strayings);
  return outcome;
}

}  // namespace understudy
