#include "core/refine/shot.h"

#include <algorithm>

#include "core/take/edit.h"

namespace understudy {
namespace {

constexpr int kLongestShot = 240;  // Frames, like the next two.
constexpr int kShotLookAhead = 30;
constexpr int kWaypointSpacing = 15;

bool has_key_in(const Brief& brief, int from, int to) {
  const auto within = [=](const auto& key) { return from < key_frame(key.at) && key_frame(key.at) <= to; };
  return std::ranges::any_of(brief.keys, within) || std::ranges::any_of(brief.poses, within);
}

}  // namespace

Motion Passage::past() const { return recent_past(*so_far, first); }

Pins pins_of(const Passage& shot) {
  const Brief& brief = *shot.brief;
  Pins pins;
  for (const Key& key : brief.keys) {
    if (key_frame(key) <= shot.first || key_frame(key) > shot.horizon) continue;
    pins.keys.push_back({key.joint, key.at - static_cast<float>(shot.first) / kTakeFps, key.position, false, {}});
  }
  for (PoseKey key : brief.poses) {
    if (key_frame(key.at + key.hold) <= shot.first || key_frame(key.at) > shot.horizon) continue;
    key.at -= static_cast<float>(shot.first) / kTakeFps;
    key.hold += std::min(key.at, 0.F);
    key.at = std::max(key.at, 0.F);
    pins.poses.push_back(key);
  }
  const int end = shot.ends_fixed() ? shot.last - kJoinFrames : shot.horizon;
  for (int frame = end; frame > shot.first + kWaypointSpacing / 2; frame -= kWaypointSpacing) {
    const bool ending = shot.ends_fixed() && frame == end;
    if (!ending && !brief.mark(frame).firm) continue;
    if (has_key_in(brief, frame - kWaypointSpacing, frame + kWaypointSpacing)) continue;
    const Pose& drafted = shot.draft().motion.poses[frame];
    pins.waypoints.push_back({kPelvis, shot.seconds_to(frame),
                              ending ? drafted.root : at_height(brief.mark(frame).place, 0), true,
                              ending ? std::optional(heading_of(drafted)) : std::nullopt});
  }
  return pins;
}

Passage next_shot(const Brief& brief, const Take& so_far) {
  const int first = so_far.frames() - 1;
  const int left = brief.stretch.last - first;
  int last = first + left / ((left + kLongestShot - 1) / kLongestShot);
  // A key just after a cut would leave the next shot no time to make for it.
  for (int tries = 0; last < brief.stretch.last && tries < 4 && has_key_in(brief, last, last + kShotLookAhead);
       ++tries) {
    last -= kWaypointSpacing;
  }
  return {&brief, &so_far, first, last, std::min(last + kShotLookAhead, brief.stretch.last)};
}

Vec3 miss_of(const Motion& motion, const Target& target) {
  const Vec3 position = forward_kinematics(sample(motion, target.seconds)).positions[target.joint];
  const Vec3 miss = target.position.value_or(position) - position;
  return target.any_height ? at_height(on_floor(miss), 0) : miss;
}

}  // namespace understudy
