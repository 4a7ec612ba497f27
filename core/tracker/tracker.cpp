#include "core/tracker/tracker.h"

#include <utility>

#include "core/tracker/observation.h"

namespace understudy {
namespace {

static_assert(kStepsPerFrame * kTrackerFps * kStepSeconds > 0.999F &&
              kStepsPerFrame * kTrackerFps * kStepSeconds < 1.001F);

constexpr float kActionUptake = 0.6F;  // The share of a new action that the servos take up in a frame.
constexpr float kLargestAction = 8;
constexpr float kLimpStrength = 0.04F;
constexpr float kBlow = 100;                   // N from a free prop.
constexpr int kSlackFrames = 2 * kTrackerFps;  // Long enough for a shove to floor the body or be ridden out.

PerJoint<Vec3> offsets_of(const Action& action) {
  constexpr float kRadians = 0.1F;  // For a unit of action.
  const auto even = action.head<kEvenActions>() * kRadians;
  const auto odd = action.tail<kOddActions>() * kRadians;
  PerJoint<Vec3> offsets;
  offsets.fill(Vec3::Zero());
  const auto set_sides = [&offsets](int left, const Vec3& same, const Vec3& opposite) {
    offsets[left] = same + opposite;
    offsets[kMirror[left]] = (same - opposite).cwiseProduct(Vec3(1, -1, -1));
  };
  set_sides(kLeftHip, even.head<3>(), odd.head<3>());
  set_sides(kLeftAnkle, 1.3F * even.segment<3>(3), 1.3F * odd.segment<3>(3));
  set_sides(kLeftKnee, {1.3F * even[6], 0, 0}, {1.3F * odd[6], 0, 0});
  offsets[kSpine1] = {even[7], odd[7], odd[8]};
  set_sides(kLeftShoulder, 2 * even.segment<3>(8), 2 * odd.segment<3>(9));
  set_sides(kLeftElbow, {0, 2 * even[11], 0}, {0, 2 * odd[12], 0});
  return offsets;
}

/// The joint torques that press each palm toward the other.
void add_squeeze(const Anatomy& anatomy, const WorldPose& world, float newtons, Drive& drive) {
  for (const int wrist : {kLeftWrist, kRightWrist}) {
    const Vec3 palm = world.positions[wrist] + world.rotations[wrist] * anatomy.links[wrist].centre;
    const Vec3 force = newtons * (world.positions[kMirror[wrist]] - world.positions[wrist]).normalized();
    for (int joint = wrist; joint != kSpine3; joint = kParent[joint]) {
      drive.torques[joint] = (palm - world.positions[joint]).cross(force);
    }
  }
}

/// The toes are part of the feet.
int link_of(Joint joint) { return joint == kLeftFoot || joint == kRightFoot ? kParent[joint] : joint; }

Vec3 force_of(const Pull& pull, const BodyState& body) {
  constexpr float kPullSpring = 600;  // N/m. Much more would make a slack hand ring.
  constexpr float kPullDamper = 20;   // N s/m.
  const Vec3 force =
      kPullSpring * (pull.point - body.world.positions[pull.joint]) - kPullDamper * body.velocities[pull.joint];
  return force * kHardestPull / std::max(force.norm(), kHardestPull);
}

}  // namespace

Observation Tracker::observation(const World& world, const Reference& reference) const {
  return observation(world, world.body(), reference);
}

Observation Tracker::observation(const World& world, const BodyState& body, const Reference& reference) const {
  return observe(world.anatomy(), body, world.contact_forces(), reference, held_, settings.assist);
}

Assist Tracker::begin(const World& world, const Reference& reference, const Action& action, const Efforts& efforts) {
  held_before_ = held_;
  Action wanted = action.cwiseMax(-kLargestAction).cwiseMin(kLargestAction);
  for (const int end : {kEvenActions, kActions}) {
    wanted.segment<kArmActions>(end - kArmActions) *= efforts.squeeze > 0 ? 0 : arm_freedom(reference);
  }
  held_ += kActionUptake * (wanted - held_);
  assist_ = assist_toward(world.body(), reference, efforts.limp ? 0 : settings.assist);
  std::vector<JointForce> felt = std::exchange(jolts_, {});
  felt.insert(felt.end(), efforts.shoves.begin(), efforts.shoves.end());
  if (efforts.pull) felt.push_back({efforts.pull->joint, Vec3(kHardestPull, 0, 0)});  // A held limb stays slack.
  struck_frames_ = felt.empty() ? std::max(0, struck_frames_ - 1) : kSlackFrames;
  slack_frames_ = std::max(struck_frames_, slack_frames_ - 1);
  const bool on_wire = has_wire() && efforts.wire > 0 && !efforts.limp;
  if (on_wire) assist_ = wire_toward(world.anatomy(), world.body(), reference, efforts.wire);
  reflexes_.sense(world.body(), reference, felt, on_wire);
  return assist_;
}

[[gnu::flatten]] void Tracker::drive(World& world, const Reference& reference, const Efforts& efforts, int step) {
  Drive drive;
  drive.stiffness = settings.stiffness;
  drive.damping = settings.damping;
  drive.strength = settings.strength;
  drive.assist_force = assist_.force;
  drive.assist_torque = assist_.torque;
  if (step == 1) {
    if (efforts.squeeze > 0) add_squeeze(world.anatomy(), world.body().world, efforts.squeeze, drive);
    squeezing_ = drive.torques;
  }
  drive.torques = squeezing_;
  const BodyState& now = reference.ahead(0);
  const BodyState& next = reference.ahead(1);
  const float share = static_cast<float>(step) / kStepsPerFrame;
  const float midway = share - 0.5F / kStepsPerFrame;
  const PerJoint<Vec3> offsets = offsets_of(held_before_ + (1 + share) / 2 * (held_ - held_before_));
  for (int joint = 1; joint < kJointCount; ++joint) {
    const Quat& from = now.pose.rotations[joint];
    const Quat& to = next.pose.rotations[joint];
    const Quat between(from.coeffs() * (from.dot(to) < 0 ? share - 1 : 1 - share) + to.coeffs() * share);
    const Vec3 half = offsets[joint] / 2;
    drive.targets[joint] = (Quat(1, half.x(), half.y(), half.z()) * between).normalized();
    drive.rates[joint] = now.rates[joint] + midway * (next.rates[joint] - now.rates[joint]);
  }
  drive.tone.fill(efforts.limp ? kLimpStrength : 1);
  reflexes_.act_on(world.body(), drive);
  for (const JointForce& shove : efforts.shoves) drive.forces[link_of(shove.joint)] += shove.force;
  if (efforts.pull) drive.forces[link_of(efforts.pull->joint)] += force_of(*efforts.pull, world.body());
  world.drive(drive);
}

void Tracker::feel(const World& world) {
  constexpr float kJolt = 200;  // N.
  if (world.blow() > kBlow) slack_frames_ = kSlackFrames;
  for (const int joint : kLinks) {
    // A forearm that meets another body is doing the pushing.
    if (const Vec3& force = world.jostles()[joint]; joint < kLeftElbow && force.norm() > kJolt)
      jolts_.push_back({static_cast<Joint>(joint), force / kStepsPerFrame});
  }
}

Assist Tracker::advance(World& world, const Reference& reference, const Action& action, const Efforts& efforts) {
  begin(world, reference, action, efforts);
  for (int step = 1; step <= kStepsPerFrame; ++step) {
    drive(world, reference, efforts, step);
    world.step();
    feel(world);
  }
  return assist_;
}

Assist Tracker::follow(const Policy& policy, World& world, const Reference& reference, const Efforts& efforts) {
  return advance(world, reference, act(policy, observation(world, reference)), efforts);
}

}  // namespace understudy
