#include "core/export/root_path.h"

#include <algorithm>

#include "core/take/edit.h"
#include "core/take/loop.h"

namespace understudy {
namespace {

constexpr float kRootSwaySeconds = 0.5F;   // What reverses within this is sway.
constexpr float kLongestSteadyLoop = 5;    // Seconds.
constexpr float kMostTwist = radians(25);  // Of the pelvis, from the way that the body is taken to face.

/// Whether a short clip keeps looking along +Z, as a strafe, a start or a stop does, however its hips are turned.
bool keeps_facing_ahead(const Motion& motion) {
  constexpr float kSteadyGaze = radians(8);
  if (motion.seconds() > kLongestSteadyLoop) return false;
  Vec2 gaze = Vec2::Zero();
  for (const Pose& pose : motion.poses) gaze += facing(heading_of(forward_kinematics(pose).rotations[kHead]));
  const float turn = wrapped(heading_of(motion.poses.back()) - heading_of(motion.poses.front()));
  return std::abs(heading_of(gaze)) < kSteadyGaze && std::abs(turn) < kMostTwist;
}

}  // namespace

RootPath::RootPath(const Motion& motion) : fps_(motion.fps) {
  float heading = 0;
  float mean = 0;
  for (const Pose& pose : motion.poses) {
    heading += wrapped(heading_of(pose) - heading);
    mean += heading / static_cast<float>(motion.frames());
    places_.push_back(at_height(on_floor(pose.root), heading));
  }
  const int last = motion.frames() - 1;
  const bool faces_ahead = keeps_facing_ahead(motion);
  for (Vec3& place : places_) place.y() = faces_ahead ? 0 : place.y();
  const Vec3 start = places_.front();
  const Vec3 stride = places_.back() - start;
  if (is_loop(motion) && motion.seconds() <= kLongestSteadyLoop && std::abs(stride.y()) < kPi) {
    // An engine adds up a cycle's root motion, so any wobble in it would grow.
    const float travel = heading_of(on_floor(stride));
    const bool ahead = on_floor(stride).norm() > 0.1F && std::abs(wrapped(travel - mean)) < 2 * kMostTwist;
    const float faced = faces_ahead ? 0 : ahead ? travel : mean;
    for (int frame = 0; frame <= last; ++frame) {
      places_[frame] = at_height(on_floor(start + stride * (static_cast<float>(frame) / last)), faced);
    }
    return;
  }
  places_ = without_sway(places_, std::min(static_cast<int>(kRootSwaySeconds * motion.fps), last));
  if (std::abs(start.y()) > kMostTwist) return;
  for (Vec3& place : places_) place.y() -= start.y();
}

Transform RootPath::at(double seconds) const {
  const double frame = std::min(seconds * fps_, static_cast<double>(places_.size() - 1));
  const auto before = static_cast<std::size_t>(frame);
  const Vec3& next = places_[std::min(before + 1, places_.size() - 1)];
  const Vec3 place = places_[before] + static_cast<float>(frame - std::floor(frame)) * (next - places_[before]);
  return {at_height(on_floor(place), 0), yaw(place.y())};
}

}  // namespace understudy
