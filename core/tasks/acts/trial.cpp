#include "core/tasks/acts/trial.h"

#include <algorithm>

#include "core/actor/terrain.h"
#include "core/scene/distance.h"

namespace understudy {
namespace {

constexpr int kWireFade = 5;  // Frames.

/// A motion with half a second more of its last pose if it ends at rest, since a landing must also be held.
std::vector<BodyState> states_and_hold(const Anatomy& anatomy, Motion motion) {
  constexpr float kAtRest = 0.3F;  // m/s.
  constexpr int kHoldFrames = 15;
  const Pose last = motion.poses.back();
  const Pose& before = motion.poses[std::max(0, motion.frames() - 2)];
  if ((last.root - before.root).norm() * kTrackerFps < kAtRest)
    motion.poses.insert(motion.poses.end(), kHoldFrames, last);
  return states_of(anatomy, motion);
}

/// One pass through a motion, which can go back.
class WireTrial {
 public:
  WireTrial(const Policy& policy, std::vector<BodyState> states, std::span<const PlacedProp> props)
      : policy_(policy),
        states_(std::move(states)),
        world_(policy.anatomy, states_.front()),
        moments_{{world_.body(), {}, {}, 0}} {
    constexpr float kNear = 2;  // Metres.
    for (const PlacedProp& placed : props) {
      if (is_free(placed.prop) || footprint(placed).distance(on_floor(world_.body().centre)) > kNear) continue;
      world_.add_prop(props_.emplace_back(placed));
    }
  }

  [[nodiscard]] int frames() const { return static_cast<int>(states_.size()); }
  [[nodiscard]] int frame() const { return static_cast<int>(moments_.size()) - 1; }
  [[nodiscard]] bool strays_past(float limit) const { return !(moments_.back().straying <= limit); }

  void step(float wire) {
    constexpr float kForgiven = 0.04F;  // The share of the drift, in a frame.
    Tracker tracker = moments_.back().tracker;
    Reference reference{std::span(states_).subspan(frame()), moments_.back().placement};
    Efforts efforts;
    efforts.wire = wire;
    terrain_.update(props_, world_.body());
    tracker.advance(world_, reference, act(policy_, terrain_.observation(tracker, world_, reference)), efforts);
    reference.states = reference.states.subspan(1);
    if (props_.empty()) drift_toward(world_.body(), reference, kForgiven);
    moments_.push_back({world_.body(), tracker, reference.placement, straying(world_.body(), reference)});
  }

  [[nodiscard]] int onset() const {
    std::vector<float> strayings(moments_.size());
    std::ranges::transform(moments_, strayings.begin(), &Snapshot::straying);
    return onset_of_trouble(strayings);
  }

  void rewind(int to) {
    moments_.resize(to + 1);
    world_.restart(moments_.back().body);
  }

 private:
  struct Snapshot {
    BodyState body;
    Tracker tracker;
    Transform placement;
    float straying = 0;
  };

  const Policy& policy_;
  std::vector<BodyState> states_;
  World world_;
  std::vector<Snapshot> moments_;
  std::vector<PlacedProp> props_;
  Terrain terrain_;
};

}  // namespace

float straying(const BodyState& body, const Reference& reference) {
  // Metres. The first two are means over the joints.
  constexpr float kLostPlace = 0.45F;
  constexpr float kLostPose = 0.19F;
  constexpr float kLostPelvis = 0.3F;
  constexpr float kLostHead = 0.45F;
  const BodyState& goal = reference.ahead(0);
  float pose = 0;
  for (int joint = 0; joint < kJointCount; ++joint) {
    const Vec3 wanted = reference.placement.rotation * (goal.world.positions[joint] - goal.pose.root);
    pose += (wanted - (body.world.positions[joint] - body.pose.root)).norm() / kJointCount;
  }
  const auto drop = [&](int joint) {
    return std::abs(goal.world.positions[joint].y() - body.world.positions[joint].y());
  };
  return std::max({tracking_error(body, reference) / kLostPlace, pose / kLostPose, drop(kPelvis) / kLostPelvis,
                   drop(kHead) / kLostHead});
}

int onset_of_trouble(std::span<const float> strayings) {
  constexpr float kCalm = 0.35F;
  constexpr int kLead = 10;  // Frames between a cause and its first sign.
  constexpr int kLongestTrouble = 45;
  const int lost = static_cast<int>(strayings.size()) - 1;
  int calm = lost;
  while (calm > std::max(0, lost - kLongestTrouble) && !(strayings[calm] < kCalm)) --calm;
  return std::max(0, calm - kLead);
}

void raise_wire(std::span<float> wire, int first, int last, float level) {
  const int end = std::min(static_cast<int>(wire.size()), last + kWireFade);
  for (int frame = std::max(0, first); frame < end; ++frame) {
    // A wire that is needed from the start has no time to fade in.
    const int inside = std::min(first > 0 ? frame - first + 1 : kWireFade, last + kWireFade - frame);
    wire[frame] = std::max(wire[frame], level * smoothstep(static_cast<float>(inside) / kWireFade));
  }
}

void drift_toward(const BodyState& body, Reference& reference, float share) {
  const BodyState& goal = reference.ahead(0);
  Transform& placement = reference.placement;
  const Vec3 centre = placement.to_world(goal.centre);
  const float turn = wrapped(heading_of(body.pose) - heading_of(placement.rotation * goal.pose.rotations[kPelvis]));
  placement.rotation = (yaw(share * turn / 2) * placement.rotation).normalized();
  placement.position =
      at_height(on_floor(centre + share * (body.centre - centre) - placement.rotation * goal.centre), 0);
}

std::vector<float> least_wire(const Policy& policy, const Motion& motion, std::span<const PlacedProp> props) {
  constexpr int kMostPasses = 8;
  constexpr float kWiredStraying = 0.7F;  // A margin, since no performance is quite its rehearsal.
  if (motion.poses.empty()) return {};
  const Motion wanted = resampled(motion, kTrackerFps);
  WireTrial trial(policy, states_and_hold(policy.anatomy, wanted), props);
  std::vector<float> wire(trial.frames(), 0.F);
  int spare = (kMostPasses - 1) * trial.frames();  // Frames that may be simulated again.
  int first = 0;                                   // The latest passage on the wire.
  int last = -trial.frames();
  std::size_t level = 0;
  while (trial.frame() + 1 < trial.frames()) {
    trial.step(wire[trial.frame()]);
    if (!trial.strays_past(wire[trial.frame()] > 0 ? kWiredStraying : 1)) continue;
    const int onset = trial.onset();
    if (onset > last) {
      first = onset;
      level = 0;
    } else if (trial.frame() <= last + kWireFade) {
      first = std::min(first, onset);
      ++level;
    }
    last = std::max(last, trial.frame() + kWireFollowThrough);
    spare -= trial.frame() - first;
    if (level < kWireLevels.size() && spare >= 0) {
      raise_wire(wire, first, last, kWireLevels[level]);
      trial.rewind(first);
    } else {
      raise_wire(wire, first, last, kWireLevels.back());
      spare += trial.frame() - first;
    }
  }
  wire.resize(wanted.poses.size());
  return wire;
}

}  // namespace understudy
