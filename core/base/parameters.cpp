#include "core/base/parameters.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <sstream>
#include <string>

#include "core/base/error.h"
#include "core/base/words.h"

namespace understudy {
namespace {

using Kind = ParameterSpec::Kind;

constexpr ParameterSpec kSpecs[] = {
    {"planner.steps", "Steps", Kind::Integer, "", 1, 50, 4,
     "Denoising steps for a plan; fewer where an example leads it."},
    {"planner.guidance", "Guidance", Kind::Real, "x", 0, 10, 2,
     "From understated to exaggerated: how far a learned action goes from rest, and how strongly the prompt steers any "
     "other plan."},
    {"planner.replan_interval", "Replan interval", Kind::Real, "s", 0.1, 1.5, 0.5,
     "How much of a plan is performed before the next is made."},
    {"planner.seed", "Seed", Kind::Integer, "", 0, 2147483647, 0, "Another seed gives another performance."},
    {"planner.closed_loop", "Closed loop", Kind::Switch, "", 0, 1, 1,
     "On: each plan continues from the simulated body. Off: it continues from the last plan."},
    {"planner.full_precision", "Full precision", Kind::Switch, "", 0, 1, 0,
     "On: live plans are computed in 32-bit floats. Off: in 8-bit integers, which is about twice as fast."},
    {"actor.energy", "Energy", Kind::Real, "", -1, 1, 0, "From listless to lively: how far the trunk and arms swing."},
    {"actor.tempo", "Tempo", Kind::Real, "", -1, 1, 0, "From slow to quick."},
    {"actor.weight", "Weight", Kind::Real, "", -1, 1, 0,
     "From light to heavy: a heavy actor sinks into its knees, sways, and takes longer."},
    {"actor.lean", "Lean", Kind::Real, "", -1, 1, 0, "From leaning back to stooping."},
    {"actor.stride", "Stride", Kind::Real, "", -1, 1, 0, "From short steps to long ones."},
    {"actor.arm_space", "Arm space", Kind::Real, "", -1, 1, 0, "From elbows held in to arms held wide."},
    {"tracker.stiffness", "Stiffness", Kind::Real, "x", 0.1, 3, 1, "Scales how hard the joints pull toward the plan."},
    {"tracker.damping", "Damping", Kind::Real, "x", 0.1, 3, 1,
     "Scales how hard the joints resist a speed other than the plan's."},
    {"tracker.strength", "Strength", Kind::Real, "x", 0, 2, 1,
     "Scales every joint's torque limit. At 0 the body is limp."},
    {"tracker.assist", "Assist", Kind::Real, "", 0, 1, kAutomatic,
     "Auto: a stunt wire helps only where trials show that the body cannot manage alone. A number scales the cap on "
     "a help that is always ready. At 0 only joints and contacts move the body."},
    {"tracker.foresight", "Foresight", Kind::Switch, "", 0, 1, 1,
     "On: a live plan is tried in a second simulation first, and eased if the body would lose it."},
    {"tracker.retakes", "Retakes", Kind::Integer, "", 0, 100, 16,
     "When an animation is made physical: how often a passage that the body loses is simulated again."},
    {"refine.steps", "Steps", Kind::Integer, "", 1, 20, 4, "Denoising steps for each refined plan."},
    {"refine.noise_optimisation", "Noise optimisation", Kind::Switch, "", 0, 1, 1,
     "Searches for the noise from which the planner's own motion passes through the keys."},
    {"refine.iterations", "Iterations", Kind::Integer, "", 1, 200, 16, "Of noise optimisation. More cost more time."},
    {"refine.reward_guidance", "Reward guidance", Kind::Switch, "", 0, 1, 1,
     "Steers each denoising step toward the keys, out of the props, and away from sliding feet."},
    {"refine.live_guidance", "Guide live plans", Kind::Switch, "", 0, 1, 0,
     "Also steers live plans out of nearby furniture. They then take about three times as long."},
    {"refine.physics_projection", "Physics projection", Kind::Switch, "", 0, 1, 0,
     "On: the last denoising steps go on from simulated motion. Off: only the finished plan is simulated."},
    {"refine.projections", "Projections", Kind::Integer, "", 1, 20, 2,
     "How many steps, counted from the last, are simulated."},
    {"refine.projection_spacing", "Projection spacing", Kind::Integer, "", 1, 10, 1,
     "Denoising steps from each simulated one to the next."},
    {"refine.bidirectional_root", "Bidirectional root", Kind::Switch, "", 0, 1, 1,
     "Works the pelvis's way out backward from each waypoint as well as forward, so that it does not drift."},
    {"refine.overlap", "Overlapping windows", Kind::Switch, "", 0, 1, 1,
     "On: each two-second window shares half its frames with the next. Off: they lie end to end."},
    {"refine.retakes", "Retakes", Kind::Integer, "", 0, 50, 8,
     "How often a plan is bent to make up for what the body missed, and simulated again. At 0 it is never bent."},
    {"refine.attempts", "Attempts", Kind::Integer, "", 1, 20, 3,
     "How many plans may be sampled while the body falls or misses a key."},
};

std::size_t index_of(std::string_view key) {
  std::string known;
  for (std::size_t i = 0; i < std::size(kSpecs); ++i) {
    if (kSpecs[i].key == key) return i;
  }
  for (const ParameterSpec& spec : kSpecs) known += (known.empty() ? "" : ", ") + std::string(spec.key);
  throw InputError("unknown parameter " + in_quotes(key) + "; the parameters are " + known);
}

[[noreturn]] void refuse(const ParameterSpec& spec, double value) {
  std::ostringstream message;
  message.precision(12);
  message << "parameter " << spec.key << " must be " << (spec.takes_auto() ? "auto or a " : "a ")
          << (spec.kind == Kind::Real ? "" : "whole ") << "number from " << spec.minimum << " to " << spec.maximum
          << ", not " << value;
  throw InputError(message.str());
}

}  // namespace

double ParameterSpec::nearest(double value) const {
  if (takes_auto() && value == kAutomatic) return value;
  return std::clamp(kind == Kind::Real ? value : std::round(value), minimum, maximum);
}

std::string ParameterSpec::text(double value) const {
  if (takes_auto() && value == kAutomatic) return "auto";
  if (kind == Kind::Switch) return value != 0 ? "on" : "off";
  std::ostringstream number;
  number.precision(12);
  number << value;
  return number.str();
}

std::span<const ParameterSpec> parameter_specs() { return kSpecs; }

Parameters::Parameters() {
  for (const ParameterSpec& spec : kSpecs) values_.push_back(spec.fallback);
}

double Parameters::get(std::string_view key) const { return values_[index_of(key)]; }

void Parameters::set(std::string_view key, double value) {
  const std::size_t index = index_of(key);
  if (kSpecs[index].nearest(value) != value) refuse(kSpecs[index], value);
  values_[index] = value;
}

void Parameters::assign(std::string_view assignment) {
  const std::size_t equals = assignment.find('=');
  if (equals == std::string_view::npos) throw InputError(in_quotes(assignment) + " is not of the form KEY=VALUE");
  const std::string key = lowercase(trimmed(assignment.substr(0, equals)));
  std::string text = lowercase(trimmed(assignment.substr(equals + 1)));
  const ParameterSpec& spec = kSpecs[index_of(key)];
  if (spec.takes_auto() && text == "auto") return set(key, kAutomatic);
  if (spec.kind == Kind::Switch) {
    if (text == "on" || text == "true" || text == "yes") text = "1";
    if (text == "off" || text == "false" || text == "no") text = "0";
  }
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) {
    throw InputError("parameter " + key + " needs a number" + (spec.takes_auto() ? " or auto" : "") + ", not " +
                     in_quotes(text));
  }
  if (value == kAutomatic) refuse(spec, value);
  set(key, value);
}

}  // namespace understudy
