#include "core/refine/kept.h"

#include <algorithm>

#include "core/physics/world.h"
#include "core/refine/rehearsal.h"
#include "core/scene/flat_step.h"
#include "core/take/set.h"

namespace understudy {
namespace {

/// The farthest that a prop's underside or top is from where it is in the other placement, metres.
float displacement(const Prop& prop, const Transform& a, const Transform& b) {
  const Vec3 top(0, prop.size.y(), 0);
  const float turned = prop.type == PropType::Ball ? 0 : (a.to_world(top) - b.to_world(top)).norm();
  return std::max((a.position - b.position).norm(), turned);
}

const PlacedProp* placed_as(std::span<const PlacedProp> props, const Prop& prop) {
  const auto found = std::ranges::find(props, prop, &PlacedProp::prop);
  return found == props.end() ? nullptr : &*found;
}

/// Whether a prop lies more than `slack` metres from where it does among `others`.
bool has_strayed(const PlacedProp& placed, std::span<const PlacedProp> others, float slack) {
  const PlacedProp* other = placed_as(others, placed.prop);
  return other != nullptr && displacement(placed.prop, placed.transform, other->transform) > slack;
}

/// The props at a take's end, which go on moving with no actor among them until they rest.
class Coasting {
 public:
  Coasting(const Take& take, std::span<const PlacedProp> watched) : props_(watched.begin(), watched.end()) {
    constexpr float kOutOfTheWay = 200;  // Metres. A world always has a body.
    const int last = take.frames() - 1;
    if (!stirred_since(props_at(take, std::max(last - 1, 0)))) return;
    const Pose aside = moved(standing_pose(), 0, {kOutOfTheWay, 0, kOutOfTheWay});
    const Anatomy anatomy = adult_anatomy();
    world_.emplace(anatomy, state_between(anatomy, aside, aside, aside, 1));
    bring_in(*world_, take, last, {});
  }

  const std::vector<PlacedProp>& next() {
    constexpr int kRestingFrames = 10;
    constexpr int kLongestCoast = 300;
    if (!world_) return props_;
    for (int step = 0; step < std::lround(1 / (kTakeFps * kStepSeconds)); ++step) world_->step({});
    const std::vector<PlacedProp> before = props_;
    const std::vector<PlacedProp> now = world_->props();
    for (PlacedProp& placed : props_) {
      if (const PlacedProp* found = placed_as(now, placed.prop)) placed.transform = found->transform;
    }
    resting_ = stirred_since(before) ? 0 : resting_ + 1;
    if (resting_ == kRestingFrames || ++frames_ == kLongestCoast) world_.reset();
    return props_;
  }

 private:
  [[nodiscard]] bool stirred_since(std::span<const PlacedProp> before) const {
    constexpr float kStill = 0.0005F;  // Metres a frame.
    return std::ranges::any_of(props_, [&](const PlacedProp& placed) { return has_strayed(placed, before, kStill); });
  }

  std::vector<PlacedProp> props_;
  std::optional<World> world_;
  int resting_ = 0;
  int frames_ = 0;
};

}  // namespace

FloorMove move_between(const Start& from, const Start& to) {
  const float turn = wrapped(to.heading - from.heading);
  return {turn, at_height(to.position, 0) - yaw(turn) * at_height(from.position, 0)};
}

bool is_tied(const Step& step) {
  const FlatStep flat = to_flat(step);
  return !flat.prop.empty() || !flat.look_at.empty() || !flat.point_at.empty() || flat.to || !flat.path.empty();
}

bool can_keep(const Take& old, const Piece& piece, int first, const FloorMove& move,
              std::span<const PlacedProp> props) {
  constexpr float kSamePlace = 0.02F;  // Metres.
  const Segment& segment = piece.segment;
  if (!move.stays() && is_tied(segment.step)) return false;
  const std::vector<PlacedProp> were = props_at(old, first);
  for (const PropTrack& track : old.tracks) {
    if (is_thrown(old, track.prop)) continue;
    const PlacedProp* was = placed_as(were, track.prop);
    const bool differs = !move.stays() || (was != nullptr && has_strayed(*was, props, kSamePlace));
    if (differs && (names_prop(segment.step, track.prop.name) || uses_prop(old, track, first, segment.last)))
      return false;
  }
  for (const PlacedProp& placed : props) {
    const bool as_it_was = placed_as(were, placed.prop) != nullptr && !has_strayed(placed, were, kSamePlace);
    if (is_thrown(old, placed.prop) || (move.stays() && as_it_was)) continue;
    for (int frame = first; frame <= segment.last; frame += 2) {
      if (body_gap(move.of(old.motion.poses[frame]), placed) < kColliding) return false;
    }
  }
  return true;
}

void keep_frames(Take& take, const Take& old, int first, int last, const FloorMove& move) {
  constexpr float kUnseen = 0.002F;  // Metres that a prop may jump.
  const std::vector<PlacedProp> were = props_at(old, first);
  std::vector<PlacedProp> strays = props_at(take, take.frames() - 1);
  std::erase_if(strays, [&](const PlacedProp& placed) {
    if (placed_as(were, placed.prop) != nullptr) return !has_strayed(placed, were, kUnseen);
    return std::ranges::count(old.scene.props, placed.prop) == 0;
  });
  Coasting coasting(take, strays);
  const Quat turn = yaw(move.turn);
  for (int frame = first + 1; frame <= last; ++frame) {
    Moment moment{move.of(old.motion.poses[frame]), old.facts[frame], props_at(old, frame), {}};
    if (!move.stays()) {
      moment.facts.assist_force = turn * moment.facts.assist_force;
      moment.facts.assist_torque = turn * moment.facts.assist_torque;
      for (PlacedProp& placed : moment.props) {  // A ball that is thrown now is thrown at the moved actor.
        Transform& transform = placed.transform;
        if (is_thrown(old, placed.prop) && placed_as(were, placed.prop) == nullptr)
          transform = {move.of(transform.position), turn * transform.rotation};
      }
    }
    for (const PlacedProp& stray : coasting.next()) {
      const auto own = std::ranges::find_if(
          moment.props, [&](const PlacedProp& placed) { return placed.prop.name == stray.prop.name; });
      if (own == moment.props.end()) {
        if (placed_as(were, stray.prop) == nullptr) moment.props.push_back(stray);
      } else if (own->prop == stray.prop) {
        *own = stray;
      }
    }
    append(take, moment);
  }
}

}  // namespace understudy
