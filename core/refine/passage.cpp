#include "core/refine/passage.h"

#include <algorithm>

#include "core/take/edit.h"

namespace understudy {
namespace {

constexpr int kLongestPassage = 240;  // Frames, like the next two.
constexpr int kPassageLookAhead = 30;
constexpr int kWaypointSpacing = 15;

bool has_key_in(const RefineRequest& request, int from, int to) {
  const auto within = [=](const auto& key) { return from < key_frame(key.at) && key_frame(key.at) <= to; };
  return std::ranges::any_of(request.keys, within) || std::ranges::any_of(request.poses, within);
}

}  // namespace

Motion Passage::past() const { return recent_past(*so_far, first); }

Pins pins_of(const Passage& passage) {
  const RefineRequest& request = *passage.request;
  Pins pins;
  for (const Key& key : request.keys) {
    if (key_frame(key) <= passage.first || key_frame(key) > passage.horizon) continue;
    pins.keys.push_back({key.joint, key.at - static_cast<float>(passage.first) / kTakeFps, key.position, false, {}});
  }
  for (PoseKey key : request.poses) {
    if (key_frame(key.at + key.hold) <= passage.first || key_frame(key.at) > passage.horizon) continue;
    key.at -= static_cast<float>(passage.first) / kTakeFps;
    key.hold += std::min(key.at, 0.F);
    key.at = std::max(key.at, 0.F);
    pins.poses.push_back(key);
  }
  const int end = passage.ends_fixed() ? passage.last - kJoinFrames : passage.horizon;
  for (int frame = end; frame > passage.first + kWaypointSpacing / 2; frame -= kWaypointSpacing) {
    const bool ending = passage.ends_fixed() && frame == end;
    if (!ending && !request.mark(frame).firm) continue;
    if (has_key_in(request, frame - kWaypointSpacing, frame + kWaypointSpacing)) continue;
    const Pose& drafted = passage.draft().motion.poses[frame];
    pins.waypoints.push_back({kPelvis, passage.seconds_to(frame),
                              ending ? drafted.root : at_height(request.mark(frame).place, 0), true,
                              ending ? std::optional(heading_of(drafted)) : std::nullopt});
  }
  return pins;
}

Passage next_passage(const RefineRequest& request, const Take& so_far) {
  const int first = so_far.frames() - 1;
  const int left = request.stretch.last - first;
  int last = first + left / ((left + kLongestPassage - 1) / kLongestPassage);
  // A key just after a cut would leave the next passage no time to make for it.
  for (int tries = 0; last < request.stretch.last && tries < 4 && has_key_in(request, last, last + kPassageLookAhead);
       ++tries) {
    last -= kWaypointSpacing;
  }
  return {&request, &so_far, first, last, std::min(last + kPassageLookAhead, request.stretch.last)};
}

Vec3 miss_of(const Motion& motion, const Target& target) {
  const Vec3 position = forward_kinematics(sample(motion, target.seconds)).positions[target.joint];
  const Vec3 miss = target.position.value_or(position) - position;
  return target.any_height ? at_height(on_floor(miss), 0) : miss;
}

}  // namespace understudy
