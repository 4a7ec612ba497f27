#include "train/bindings/gym/recovery.h"

#include "core/actor/actor.h"
#include "core/tasks/acts/trial.h"

namespace understudy {
namespace {

std::optional<Motion> take_push(const Policy& policy, std::span<const BodyState> states, const Push& push,
                                const Action& nudge) {
  constexpr float kForgiven = 0.1F;      // The share of the drift in a frame, as quick plans take it up.
  constexpr float kNudgeSeconds = 0.7F;  // From the push on.
  constexpr float kGoingDown = 0.22F;    // Metres by which the pelvis is too low.
  constexpr float kBackInStep = 0.35F;   // Of straying.
  World world(policy.anatomy, states.front());
  Tracker tracker;
  Reference reference{states, {}};
  Motion performed{kTrackerFps, {world.body().pose}};
  while (reference.states.size() > 1) {
    const std::vector<JointForce> shoves = shove_at({&push, 1}, performed.frames() - 1);
    const auto through = static_cast<float>(performed.seconds() - push.at) / kNudgeSeconds;
    const Action action =
        act(policy, tracker.observation(world, reference)) + std::sin(kPi * std::clamp(through, 0.F, 1.F)) * nudge;
    tracker.advance(world, reference, action, {shoves});
    reference.states = reference.states.subspan(1);
    if (world.diverged() || reference.ahead(0).pose.root.y() - world.body().pose.root.y() > kGoingDown)
      return std::nullopt;
    drift_toward(world.body(), reference, kForgiven);
    performed.poses.push_back(world.body().pose);
  }
  if (straying(world.body(), reference) > kBackInStep) return std::nullopt;
  return performed;
}

}  // namespace

std::optional<Motion> recovery_from(const Policy& policy, const Motion& wanted, const Push& push, Random& random) {
  constexpr int kRetakes = 4;
  const std::vector<BodyState> states = states_of(policy.anatomy, wanted);
  std::optional<Motion> found = take_push(policy, states, push, Action::Zero());
  for (int retake = 0; !found && retake < kRetakes; ++retake)
    found = take_push(policy, states, push, Action::NullaryExpr([&random] { return random.normal(); }));
  return found;
}

}  // namespace understudy
