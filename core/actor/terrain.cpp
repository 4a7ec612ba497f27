#include "core/actor/terrain.h"

#include <algorithm>

#include "core/motion/postures.h"
#include "core/scene/ground.h"

namespace understudy {
namespace {

/// Under the left foot and the right: the higher of the heel's and the ball's.
Vec2 ground_under_feet(std::span<const PlacedProp> props, const WorldPose& world) {
  Vec2 heights = Vec2::Zero();
  for (const Joint ankle : {kLeftAnkle, kRightAnkle}) {
    const Vec3& place = world.positions[ankle];
    const Vec3 ball = place + world.rotations[ankle] * Vec3(0, 0, kBallReach);
    heights[ankle - kLeftAnkle] =
        std::max(ground_under(props, place), ground_under(props, at_height(on_floor(ball), place.y())));
  }
  return heights;
}

BodyState lowered(BodyState state, const Vec2& feet) {
  for (int joint = 0; joint < kJointCount; ++joint) {
    const bool left = joint == kLeftAnkle || joint == kLeftFoot || joint == kLeftKnee;
    const bool right = joint == kRightAnkle || joint == kRightFoot || joint == kRightKnee;
    state.world.positions[joint].y() -= left ? feet[0] : right ? feet[1] : feet.mean();
  }
  state.pose.root.y() -= feet.mean();
  state.centre.y() -= feet.mean();
  return state;
}

}  // namespace

void Terrain::update(std::span<const PlacedProp> props, const BodyState& body) {
  constexpr float kNear = 2;  // Metres: farther than the tracker looks ahead.
  constexpr float kPlanted = 0.13F;
  near_.clear();
  for (const PlacedProp& placed : props) {
    const float gap =
        on_floor(placed.transform.position - body.pose.root).norm() - on_floor(placed.prop.size).norm() / 2;
    if (gap < kNear && bears_feet(placed.prop)) near_.push_back(placed);
  }
  const Vec2 feet = ground_under_feet(near_, body.world);
  const float ankle = std::min(body.world.positions[kLeftAnkle].y(), body.world.positions[kRightAnkle].y());
  on_legs_ = is_on_legs(body.world);
  if (!on_legs_) {
    level_ = std::min(level_, std::max(feet.minCoeff(), ground_under(near_, body.pose.root)));
  } else if (ankle - feet.minCoeff() < kPlanted) {
    level_ = feet.minCoeff();
  }
}

std::optional<Levelled> Terrain::levelled(const BodyState& body, const Reference& reference) const {
  constexpr int kHorizon = 30;  // Frames.
  if (near_.empty() || (!on_legs_ && level_ == 0)) return std::nullopt;
  std::vector<Vec2> grounds;
  grounds.reserve(kHorizon);
  for (int frame = 0; frame < kHorizon; ++frame)
    grounds.push_back(on_legs_ ? ground_under_feet(near_, reference.ahead(frame).world) : Vec2(level_, level_));
  if (std::ranges::all_of(grounds, [](const Vec2& feet) { return feet.isZero(); })) return std::nullopt;
  // The body is lowered as its plan is, so that the errors between them stay true.
  Levelled out{lowered(body, grounds.front()), {}};
  out.plan.reserve(kHorizon);
  for (int frame = 0; frame < kHorizon; ++frame) out.plan.push_back(lowered(reference.ahead(frame), grounds[frame]));
  return out;
}

Observation Terrain::observation(const Tracker& tracker, const World& world, const Reference& reference) const {
  if (const auto flat = levelled(world.body(), reference)) {
    return tracker.observation(world, flat->body, {flat->plan, {}});
  }
  return tracker.observation(world, reference);
}

}  // namespace understudy
