#include "core/tasks/loads/load.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/motion/ik.h"
#include "core/scene/handling.h"
#include "core/tasks/attention.h"
#include "core/tasks/overlay.h"
#include "core/tasks/walking/walk.h"

namespace understudy {
namespace {

struct LoadSettings {
  float resting = 0.01F;           ///< Metres from a prop within which a load rests on it,
  float aloft = 0.05F;             ///< and above the floor from which it does not rest on that.
  float stacked_gap = 0.03F;       ///< Metres between two that are stacked.
  float stack_squeeze = 1.5F;      ///< Times the squeeze of a single load,
  float least_squeeze = 60.F;      ///< which is these newtons
  float squeeze_by_weight = 1.4F;  ///< and this many times its weight.
  float slipped = 0.2F;            ///< Metres from the wrists to a load's side at which it has been dropped.
};
constexpr LoadSettings kLoad;

constexpr float kBelly = 0.2F;           // Metres from the pelvis to the load's near side.
constexpr float kLowestHold = 1.06F;     // Metres above the ground.
constexpr float kWalkingPelvis = 0.88F;  // Metres above the ground: lower than this, the load sinks with it.
constexpr float kMostTilt = radians(20);
/// Held high, a load leans back because the wrists can bend no further. Palms that were tipped ever further against
/// that would pitch it over as soon as it was lowered.
constexpr float kLeastTilt = radians(-5);

/// The way that a carrier faces. In a walk the hips and the chest swing against each other about it.
float carriers_heading(const Pose& pose) {
  const float hips = heading_of(pose);
  return hips + wrapped(heading_of(forward_kinematics(pose).rotations[kSpine3]) - hips) / 2;
}

/// The grip of one who carries a load `above` metres over the ground, with the pelvis at `root`.
Grip carrying(const Vec3& root, float heading, Grip grip, float above, float ground) {
  constexpr float kBob = 0.11F;  // Metres by which the hips may rise without the load.
  const float hips = root.y() - kWalkingPelvis;
  grip.heading = heading;
  grip.centre = at_height(on_floor(root) + (kBelly + grip.depth / 2) * facing(heading),
                          above + std::clamp(ground, hips - kBob, hips));
  return grip;
}

/// The pelvis and the heading at each frame of a plan, evened out over the steps. A load that swings with them is
/// wrenched at every step, and works its way out from between the palms.
std::vector<std::pair<Vec3, float>> steady_path(const Motion& past, const Motion& plan) {
  constexpr int kSpan = 7;  // Frames on each side.
  std::vector<std::pair<Vec3, float>> own;
  for (int frame = -kSpan; frame < plan.frames() + kSpan; ++frame) {
    const Pose pose = frame < 0 ? sample(past, past.seconds() + static_cast<float>(frame) / plan.fps)
                                : plan.poses[std::min(frame, plan.frames() - 1)];
    const float before = own.empty() ? 0 : own.back().second;
    own.emplace_back(pose.root, before + wrapped(carriers_heading(pose) - before));
  }
  std::vector<std::pair<Vec3, float>> path(plan.poses.size(), {Vec3::Zero(), 0});
  for (int frame = 0; frame < plan.frames(); ++frame) {
    for (int near = -kSpan; near <= kSpan; ++near) {
      const float weight = static_cast<float>(kSpan + 1 - std::abs(near)) / ((kSpan + 1) * (kSpan + 1));
      path[frame].first += weight * own[frame + near + kSpan].first;
      path[frame].second += weight * own[frame + near + kSpan].second;
    }
  }
  return path;
}

/// Turns the chest to a heading, over the hips.
void square_chest(Pose& pose, float heading) {
  for (const auto& [joint, share] : {std::pair(kSpine2, 0.5F), std::pair(kSpine3, 1.F)}) {
    const WorldPose world = forward_kinematics(pose);
    const float twist = wrapped(heading - heading_of(world.rotations[kSpine3]));
    set_world_rotation(pose, joint, yaw(share * twist) * world.rotations[joint]);
    set_world_rotation(pose, kNeck, world.rotations[kNeck]);
  }
}

}  // namespace

/// The palms bear a load along the plan's own path, with the chest square to it and the back braced.
struct warps::Bearing {
  const Actor* actor;
  Grip grip;    ///< But for its place and heading.
  float above;  ///< Metres over the ground.
  float burden;
};

void warps::apply(const Bearing& bearing, Warper& warper) {
  const std::vector<std::pair<Vec3, float>> path = steady_path(bearing.actor->performed(), warper.plan());
  for (int frame = 0; frame < warper.frames(); ++frame) {
    const auto& [root, toward] = path[frame];
    square_chest(warper.pose(frame), toward);
    brace(warper.pose(frame), bearing.burden);
    warper.grasp(frame, {carrying(root, toward, bearing.grip, bearing.above, bearing.actor->level())});
  }
}

const PlacedProp* held_prop(const Context& context) {
  constexpr float kTouching = 0.08F;  // Metres from the middle of a hand.
  const Vec3 left = palm_of(context.anatomy(), context.body().world, kLeftWrist);
  const Vec3 right = palm_of(context.anatomy(), context.body().world, kRightWrist);
  for (const PlacedProp& placed : context.props) {
    if (placed.prop.type != PropType::Box && placed.prop.type != PropType::Ball) continue;
    if ((placed.transform.position - left).norm() > placed.prop.size.norm() + kTouching || is_bulky(placed.prop))
      continue;
    if (std::max(signed_distance(placed, left), signed_distance(placed, right)) > kTouching) continue;
    if (signed_distance(placed, (left + right) / 2) > 0) continue;
    const Footprint outline = footprint(placed);
    const Vec3 under = at_height(outline.centre, outline.bottom);
    const auto bears = [&](const PlacedProp& other) {
      return &other != &placed && signed_distance(other, under) < kLoad.resting;
    };
    if (under.y() > kLoad.aloft && std::ranges::none_of(context.props, bears)) return &placed;
  }
  return nullptr;
}

std::vector<std::string> stack_on(const Context& context, const std::string& name) {
  std::vector<std::string> stack = {name};
  for (std::size_t i = 0; i < stack.size(); ++i) {
    const PlacedProp& under = context.prop(stack[i]);
    for (const PlacedProp& placed : context.props) {
      if (!is_free(placed.prop) || std::ranges::find(stack, placed.prop.name) != stack.end()) continue;
      // Along the lower one's own upright, since a stack in the hands leans.
      const Vec3 base = placed.transform.position;
      const Footprint over = footprint(placed);
      const bool leaning = under.transform.to_local(base).y() > under.prop.size.y() / 2 &&
                           signed_distance(under, base) < kLoad.stacked_gap &&
                           over.bottom > footprint(under).bottom + kLoad.stacked_gap;
      if (leaning || (std::abs(over.bottom - footprint(under).top) < kLoad.stacked_gap &&
                      footprint(under).distance(over.centre) < 0))
        stack.push_back(placed.prop.name);
    }
  }
  return stack;
}

Load::Load(Context& context, const std::string& name) : context_(context), stack_(stack_on(context, name)) {
  for (const std::string& part : stack_) mass_ += context.prop(part).prop.mass;
  if (mass_ > kHeaviestLoad) throw TaskFailed(in_quotes(name) + " is too heavy to lift");
  hold_height = easy_height();
  Eigen::Index axis = 0;
  const Vec3 up = prop().transform.rotation.conjugate() * Vec3::UnitY();
  up.cwiseAbs().maxCoeff(&axis);
  upright_ = std::copysign(1.F, up[axis]) * Vec3::Unit(axis);
  // What is taken from high up is taken with the fingers more level, or the wrists could not keep it upright.
  constexpr float kHighTilt = radians(12);
  constexpr float kWaist = 0.95F;  // Metres.
  grip_.tilt = kHighTilt * smoothstep(1 + 4 * (middle_of(prop()).y() - context.actor.level() - kWaist));
  if (held_prop(context) != &prop()) return;
  face(context.heading());
  // The plan tells how it was meant to be held; the hands themselves sag.
  const WorldPose& planned = context.actor.reference().ahead(0).world;
  const float sunk = std::max(0.F, kWalkingPelvis - (planned.positions[kPelvis].y() - context.actor.level()));
  hold_height =
      std::max(hold_height, palm_of(context.anatomy(), planned, kLeftWrist).y() - context.actor.level() + sunk);
  grip_.tilt = std::clamp(tilt_of_grip(planned), kLeastTilt, kMostTilt);
}

void Load::face(float toward) {
  const PlacedProp& placed = prop();
  const auto extent_along = [&placed](const Vec3& direction) {
    Eigen::Index axis = 0;
    (placed.transform.rotation.conjugate() * direction).cwiseAbs().maxCoeff(&axis);
    return placed.prop.size[placed.prop.type == PropType::Ball ? 0 : axis];
  };
  heading = toward;
  grip_.width = extent_along(yaw(toward) * Vec3::UnitX());
  grip_.depth = extent_along(yaw(toward) * Vec3::UnitZ());
  height_ = extent_along(Vec3::UnitY());
  if (stacked()) grip_.tower = footprint(context_.prop(stack_.back())).top - middle_of(placed).y();
}

float Load::squeeze() const {
  return (stacked() ? kLoad.stack_squeeze : 1) * (kLoad.least_squeeze + kLoad.squeeze_by_weight * mass_ * kGravity);
}

float Load::burden() const {
  constexpr float kLight = 4;  // Kilograms.
  constexpr float kHeavy = 18;
  return std::clamp((mass_ - kLight) / (kHeavy - kLight), 0.F, 1.F);
}

float Load::easy_height() const {
  constexpr float kHanging = 0.07F;  // Metres by which a heavy load is lower, on straighter arms.
  return kLowestHold - kHanging * burden();
}

float Load::top_pace() const {
  constexpr float kUnburdened = 2.8F;  // m/s.
  constexpr float kSteady = 1.1F;
  constexpr float kLaboured = 0.7F;
  constexpr float kGingerly = 0.6F;
  if (stacked()) return kGingerly;
  return burden() > 0 ? std::lerp(kSteady, kLaboured, burden()) : kUnburdened;
}

Grip Load::grip_at(const Vec3& centre, float opening) const {
  Grip grip = grip_;
  grip.centre = centre;
  grip.heading = heading;
  grip.width += opening;
  return grip;
}

Vec3 Load::held_at() const {
  return at_height(context_.place() + (kBelly + depth() / 2) * facing(heading), context_.actor.level() + hold_height);
}

void Load::check_hold() const {
  const Vec3 hands = (context_.at(kLeftWrist) + context_.at(kRightWrist)) / 2;
  if ((hands - middle_of(prop())).norm() > kLoad.slipped + std::max(depth(), height_) / 2) throw Dropped{};
}

void Load::keep_level() {
  constexpr float kPace = 1.2F;  // The share of the lean that is taken up in a second.
  if (prop().prop.type == PropType::Ball) return;
  const float lean = on_floor(prop().transform.rotation * upright_).dot(facing(context_.heading()));
  grip_.tilt = std::clamp(grip_.tilt + kPace * lean / kTakeFps, kLeastTilt, kMostTilt);
}

Grip Load::carried_by(const Pose& pose) const {
  return carrying(pose.root, carriers_heading(pose), grip_, hold_height, context_.actor.level());
}

void Load::keep() {
  check_hold();
  keep_level();
  context_.intent.squeeze = squeeze();
  context_.ask(warps::shared(warps::Bearing{&context_.actor, grip_, hold_height, burden()}));
}

Routine holding_on(Context& context, Routine routine) {
  const PlacedProp* held = held_prop(context);
  if (held == nullptr) return routine;
  std::optional<Load> taken;
  try {
    taken.emplace(context, held->prop.name);
  } catch (const TaskFailed&) {
    return routine;  // More has been put on it than the arms can bear.
  }
  return overlaid(context, std::move(routine), [&context, load = std::move(taken)]() mutable {
    if (!load) return;
    const auto gone = [&context](const std::string& name) {
      return std::ranges::none_of(context.props,
                                  [&name](const PlacedProp& placed) { return placed.prop.name == name; });
    };
    if (gone(load->stack().front())) return load.reset();
    try {
      load->keep();
    } catch (const Dropped&) {
      context.notices.push_back(in_quotes(load->stack().front()) + " slipped from the actor's hands");
      load.reset();
    }
  });
}

}  // namespace understudy
