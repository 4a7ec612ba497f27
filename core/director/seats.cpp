#include "core/director/seats.h"

#include <algorithm>

#include "core/physics/body_state.h"
#include "core/scene/distance.h"
#include "core/take/take.h"

namespace understudy {
namespace {

constexpr float kStoolWidth = 0.5F;  // Metres.
constexpr float kStoolDepth = 0.36F;
constexpr float kStoolSetBack = 0.06F;  // Metres from the pelvis back to its middle.

bool sits_on_nothing(const Anatomy& anatomy, const Motion& motion, int frame) {
  constexpr float kLowestStool = 0.15F;  // Metres.
  constexpr float kHighestPelvis = 0.9F;
  constexpr float kStill = 0.2F;       // m/s.
  constexpr float kBehindFeet = 0.1F;  // Metres from the ankles back to the centre of mass.
  constexpr float kOffFloor = 0.08F;
  constexpr float kSteepestThigh = 0.3F;  // Metres from a hip down to its knee: more is a lean.
  const Pose& pose = motion.poses[frame];
  const Pose& next = motion.poses[std::min(frame + 1, motion.frames() - 1)];
  if (pose.root.y() > kHighestPelvis || (next.root - pose.root).norm() * kTakeFps > kStill) return false;
  const BodyState state = state_between(anatomy, pose, pose, pose, 1);
  const WorldPose& world = state.world;
  if (anatomy.lowest_point(kPelvis, world) < kLowestStool || world.positions[kHead].y() < pose.root.y() + kLowestStool)
    return false;
  bool behind = true;
  bool dangling = true;
  bool thigh_level = false;
  for (const int side : {0, 1}) {
    if (std::min(anatomy.lowest_point(kLeftWrist + side, world), anatomy.lowest_point(kLeftHip + side, world)) <
        kOffFloor)
      return false;
    const float ahead = on_floor(world.positions[kLeftAnkle + side] - state.centre).dot(facing(heading_of(pose)));
    const bool lifted = anatomy.lowest_point(kLeftAnkle + side, world) > kOffFloor;
    behind = behind && (ahead > kBehindFeet || (lifted && ahead > 0));
    dangling = dangling && lifted;
    thigh_level =
        thigh_level || world.positions[kLeftHip + side].y() - world.positions[kLeftKnee + side].y() < kSteepestThigh;
  }
  return thigh_level && (behind || dangling);
}

Prop stool_under(const Anatomy& anatomy, const Pose& pose) {
  Prop stool = default_prop(PropType::Table);
  stool.heading = heading_of(pose);
  stool.position = at_height(on_floor(pose.root) - kStoolSetBack * facing(stool.heading), 0);
  stool.size = {kStoolWidth, anatomy.lowest_point(kPelvis, forward_kinematics(pose)), kStoolDepth};
  return stool;
}

bool walks_through(const Pose& pose, const Footprint& outline) {
  constexpr float kRisen = 0.38F;  // Metres from the seat up to the pelvis.
  constexpr float kLegSpan = 1.2F;
  if (pose.root.y() < outline.top + kRisen || (on_floor(pose.root) - outline.centre).norm() > kLegSpan) return false;
  const WorldPose world = forward_kinematics(pose);
  return std::ranges::any_of(std::array{kLeftKnee, kRightKnee},
                             [&](Joint knee) { return outline.distance(on_floor(world.positions[knee])) < 0; });
}

Seat seat_for(const Anatomy& anatomy, const Motion& motion, int first, int last) {
  Seat seat{stool_under(anatomy, motion.poses[(first + last) / 2]), first, first, last};
  const Footprint outline = footprint({seat.prop, placement(seat.prop)});
  while (seat.first > 0 && !walks_through(motion.poses[seat.first - 1], outline)) --seat.first;
  while (seat.last + 1 < motion.frames() && !walks_through(motion.poses[seat.last + 1], outline)) ++seat.last;
  return seat;
}

}  // namespace

std::vector<Seat> seats_under(const Anatomy& anatomy, const Motion& motion) {
  constexpr int kShortestSit = 10;  // Frames.
  constexpr std::size_t kMostSeats = 100;
  std::vector<Seat> seats;
  for (int frame = 0; frame < motion.frames() && seats.size() < kMostSeats; ++frame) {
    const int first = frame;
    while (frame < motion.frames() && sits_on_nothing(anatomy, motion, frame)) ++frame;
    if (frame - first < kShortestSit) continue;
    const Vec2 place = on_floor(motion.poses[first].root);
    const auto serves = [&](const Seat& seat) {
      return seat.last >= first && footprint({seat.prop, placement(seat.prop)}).distance(place) < 0;
    };
    if (std::ranges::any_of(seats, serves)) continue;
    seats.push_back(seat_for(anatomy, motion, first, frame - 1));
    seats.back().prop.name = seats.size() == 1 ? "seat" : "seat " + std::to_string(seats.size());
  }
  return seats;
}

std::vector<Prop> seats_at(std::span<const Seat> seats, int frame) {
  std::vector<Prop> props;
  for (const Seat& seat : seats) {
    if (frame >= seat.first && frame <= seat.last) props.push_back(seat.prop);
  }
  return props;
}

}  // namespace understudy
