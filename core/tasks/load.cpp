#include "core/tasks/load.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/scene/handling.h"
#include "core/tasks/attention.h"
#include "core/tasks/overlay.h"
#include "core/tasks/walk.h"

namespace understudy {
namespace {

constexpr float kBelly = 0.2F;           // Metres from the pelvis to the load's near side.
constexpr float kLowestHold = 1.06F;     // Metres above the ground.
constexpr float kWalkingPelvis = 0.88F;  // Metres above the ground: lower than this, the load sinks with it.
constexpr float kMostTilt = radians(25);

}  // namespace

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
      return &other != &placed && signed_distance(other, under) < 0.01F;
    };
    if (under.y() > 0.05F && std::ranges::none_of(context.props, bears)) return &placed;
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
                           signed_distance(under, base) < 0.03F && over.bottom > footprint(under).bottom + 0.03F;
      if (leaning ||
          (std::abs(over.bottom - footprint(under).top) < 0.03F && footprint(under).distance(over.centre) < 0))
        stack.push_back(placed.prop.name);
    }
  }
  return stack;
}

Load::Load(Context& context, const std::string& name) : context_(context), stack_(stack_on(context, name)) {
  for (const std::string& part : stack_) mass_ += context.prop(part).prop.mass;
  if (mass_ > kHeaviestLoad) throw TaskFailed(in_quotes(name) + " is too heavy to lift");
  hold_height = kLowestHold;
  if (held_prop(context) != &prop()) return;
  face(context.heading());
  // The plan tells how it was meant to be held; the hands themselves sag.
  const WorldPose& planned = context.actor.reference().ahead(0).world;
  const float sunk = std::max(0.F, kWalkingPelvis - (planned.positions[kPelvis].y() - context.actor.level()));
  hold_height =
      std::max(kLowestHold, palm_of(context.anatomy(), planned, kLeftWrist).y() - context.actor.level() + sunk);
  grip_.tilt = std::clamp(tilt_of_grip(planned), -kMostTilt, kMostTilt);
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

float Load::squeeze() const { return (stacked() ? 1.5F : 1) * (45 + 1.1F * mass_ * kGravity); }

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
  if ((hands - middle_of(prop())).norm() > 0.2F + std::max(depth(), height_) / 2) throw Dropped{};
}

/// Wrists give under a load, so each frame the palms tip a little against whichever way it leans.
void Load::keep_level() {
  constexpr float kPace = 1.2F;  // The share of the lean that is taken up in a second.
  if (prop().prop.type == PropType::Ball) return;
  const float lean = on_floor(prop().transform.rotation * Vec3::UnitY()).dot(facing(context_.heading()));
  grip_.tilt = std::clamp(grip_.tilt + kPace * lean / kTakeFps, -kMostTilt, kMostTilt);
}

void Load::keep() {
  check_hold();
  keep_level();
  context_.intent.squeeze = squeeze();
  add_shape(context_, [anatomy = &context_.anatomy(), grip = grip_, above = hold_height,
                       ground = context_.actor.level()](Pose& pose, float) mutable {
    constexpr float kBob = 0.11F;  // Metres by which the hips may rise without the load.
    const float hips = pose.root.y() - kWalkingPelvis;
    // The chest's heading is steadier than the hips'.
    grip.heading = heading_of(forward_kinematics(pose).rotations[kSpine3]);
    grip.centre = at_height(on_floor(pose.root) + (kBelly + grip.depth / 2) * facing(grip.heading),
                            above + std::clamp(ground, hips - kBob, hips));
    take_grip(*anatomy, pose, grip, 1);
  });
}

Routine Load::move_hands(std::string prompt, GripPath path, float seconds, Vec2 squeezing) {
  const Spot spot{context_.place(), heading};
  context_.replan = true;
  for (const double began = context_.now; context_.since(began) < seconds; co_await kNextFrame) {
    const float elapsed = context_.since(began);
    context_.intend(prompt);
    if (elapsed > squeezing.x() && elapsed < squeezing.y()) keep_level();
    for (const float ahead : {0.5F, 1.F, kPlanSeconds}) {
      const auto [grip, weight] = path(elapsed + ahead);
      for (const Joint wrist : {kLeftWrist, kRightWrist}) {
        if (weight > 0.9F) context_.aim(wrist, ahead, grip.wrist_position(context_.anatomy(), wrist));
      }
    }
    context_.aim_over(kPlanSeconds, spot.point, spot.heading);
    add_shape(context_, [anatomy = &context_.anatomy(), path, elapsed](Pose& pose, float ahead) {
      const auto [grip, weight] = path(elapsed + ahead);
      take_grip(*anatomy, pose, grip, weight);
    });
    context_.intent.squeeze =
        squeeze() * smoothstep((elapsed - squeezing.x()) / 0.2F) * smoothstep((squeezing.y() - elapsed) / 0.2F);
  }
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
