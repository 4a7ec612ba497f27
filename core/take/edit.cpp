#include "core/take/edit.h"

#include <algorithm>
#include <string>

#include "core/base/error.h"
#include "core/motion/ik.h"

namespace understudy {
namespace {

constexpr float kLoopBlendSeconds = 0.5F;  // On each side of the seam.
constexpr float kSwaySeconds = 0.5F;       // Root movement that reverses within this is sway, not travel.

void check_range(const Take& take, int first, int last) {
  if (first >= 0 && first <= last && last < take.frames()) return;
  throw InputError("frames " + std::to_string(first) + " to " + std::to_string(last) + " are not within the take's " +
                   std::to_string(take.frames()) + " frames");
}

template <typename Timed>
void keep_between(std::vector<Timed>& events, float start, float end) {
  std::erase_if(events, [=](const Timed& event) { return event.at < start || event.at > end; });
  for (Timed& event : events) event.at -= start;
}

/// How one pose differs from another, or how fast a pose changes.
struct PoseDelta {
  Vec3 root;
  PerJoint<Vec3> turns;  ///< Rotation vectors in each joint's parent's frame.
};

PoseDelta difference(const Pose& to, const Pose& from) {
  PoseDelta delta;
  delta.root = to.root - from.root;
  for (int joint = 0; joint < kJointCount; ++joint) {
    delta.turns[joint] = rotation_vector(to.rotations[joint] * from.rotations[joint].conjugate());
  }
  return delta;
}

void add(Pose& pose, const PoseDelta& delta, float weight) {
  pose.root += weight * delta.root;
  for (int joint = 0; joint < kJointCount; ++joint) {
    pose.rotations[joint] = (from_rotation_vector(weight * delta.turns[joint]) * pose.rotations[joint]).normalized();
  }
}

/// Spreads the gap between the last pose and the first over the whole range, then the gap in speed near the seam.
void close_loop(Motion& motion, const Vec3& stride) {
  std::vector<Pose>& poses = motion.poses;
  const int last = motion.frames() - 1;
  const PoseDelta gap = difference(moved(poses.front(), 0, stride), poses.back());
  for (int frame = 1; frame <= last; ++frame) add(poses[frame], gap, static_cast<float>(frame) / last);

  const PoseDelta leaving = difference(poses[1], poses[0]);
  const PoseDelta arriving = difference(poses[last], poses[last - 1]);
  const int reach = std::clamp(static_cast<int>(kLoopBlendSeconds * motion.fps), 2, last / 2);
  for (int step = 1; step < reach; ++step) {
    // One frame from the seam each side takes up half of the gap; the bump then dies away level.
    const float fade = static_cast<float>(reach - step) / static_cast<float>(reach - 1);
    const float weight = 0.5F * static_cast<float>(step) * fade * fade * fade;
    for (const int frame : {step, last - step}) {
      add(poses[frame], arriving, weight);
      add(poses[frame], leaving, -weight);
    }
  }
}

/// Closing a loop drags the feet. This moves each foot's share of the correction to the frames in which it swings.
void replant(Motion& loop, const Motion& original, const Vec3& stride, Joint ankle) {
  constexpr float kPlantedSpeed = 0.3F;  // Metres a second.
  constexpr float kLeastSwing = 0.1F;    // Metres; with less, there is nowhere to hide the correction.
  std::vector<Vec3> path;
  std::vector<float> swung;
  for (const Pose& pose : original.poses) {
    const Vec3 place = forward_kinematics(pose).positions[ankle];
    const float step = path.empty() ? 0 : (place - path.back()).norm() - kPlantedSpeed / original.fps;
    swung.push_back((swung.empty() ? 0 : swung.back()) + std::max(step, 0.F));
    path.push_back(place);
  }
  const Vec3 gap = path.front() + stride - path.back();
  const int last = loop.frames() - 1;
  for (int frame = 1; frame < last; ++frame) {
    const float share = swung.back() > kLeastSwing ? swung[frame] / swung.back() : static_cast<float>(frame) / last;
    const float seconds_from_seam = static_cast<float>(std::min(frame, last - frame) - 1) / loop.fps;
    const bool planted = swung[frame] == swung[frame - 1] && swung[frame] == swung[frame + 1];
    const float hold = planted ? 1 : smoothstep(seconds_from_seam / (kLoopBlendSeconds / 2));
    const Vec3 now = forward_kinematics(loop.poses[frame]).positions[ankle];
    solve_limb(loop.poses[frame], ankle, now + hold * (path[frame] + share * gap - now));
  }
}

/// The root's path over the floor without its sway. It passes through both ends of the true path.
std::vector<Vec3> travel_of(const Motion& motion) {
  const int last = motion.frames() - 1;
  const auto at = [&motion](int frame) { return at_height(on_floor(motion.poses[frame].root), 0); };
  const auto continued = [&](int frame) -> Vec3 {
    if (frame < 0) return 2 * at(0) - at(-frame);
    return frame > last ? Vec3(2 * at(last) - at(2 * last - frame)) : at(frame);
  };
  const int reach = std::min(static_cast<int>(kSwaySeconds * motion.fps), last);
  std::vector<Vec3> travel;
  for (int frame = 0; frame <= last; ++frame) {
    Vec3 sum = Vec3::Zero();
    for (int step = -reach; step <= reach; ++step) sum += continued(frame + step) - at(frame);
    travel.emplace_back(at(frame) + sum / static_cast<float>(2 * reach + 1));
  }
  return travel;
}

}  // namespace

void truncate(Take& take, int last) {
  if (last >= take.frames() - 1) return;
  const auto count = static_cast<std::size_t>(std::max(last + 1, 0));
  take.motion.poses.resize(count);
  take.facts.resize(count);
  std::erase_if(take.tracks, [last](const PropTrack& track) { return track.first > last; });
  for (PropTrack& track : take.tracks) {
    track.last = std::min(track.last, last);
    std::erase_if(track.samples, [last](const PropTrack::Sample& sample) { return sample.frame > last; });
  }
  std::erase_if(take.segments, [last](const Segment& segment) { return segment.first > last; });
  for (Segment& segment : take.segments) {
    if (segment.last <= last && segment.outcome != Segment::Outcome::Running) continue;
    segment.last = std::min(segment.last, last);
    segment.outcome = Segment::Outcome::Interrupted;
    segment.reason.clear();
  }
}

Take trimmed(const Take& take, int first, int last) {
  check_range(take, first, last);
  Take out{take.name, take.scene, take.parameters, {take.motion.fps, {}}, {}, {}, {}};
  out.motion.poses.assign(take.motion.poses.begin() + first, take.motion.poses.begin() + last + 1);
  out.facts.assign(take.facts.begin() + first, take.facts.begin() + last + 1);
  for (const PropTrack& track : take.tracks) {
    if (track.last < first || track.first > last) continue;
    const int start = std::max(track.first, first);
    PropTrack kept{track.prop, start - first, std::min(track.last, last) - first, {}};
    kept.samples.push_back({kept.first, transform_at(track, start)});
    for (const PropTrack::Sample& sample : track.samples) {
      if (sample.frame > start && sample.frame <= last)
        kept.samples.push_back({sample.frame - first, sample.transform});
    }
    out.tracks.push_back(std::move(kept));
  }
  for (Segment segment : take.segments) {
    if (segment.last < first || segment.first > last) continue;
    if (segment.last > last) {
      segment.outcome = Segment::Outcome::Interrupted;
      segment.reason.clear();
    }
    segment.first = std::max(segment.first, first) - first;
    segment.last = std::min(segment.last, last) - first;
    out.segments.push_back(std::move(segment));
  }
  const float start = static_cast<float>(first) / take.motion.fps;
  const float end = static_cast<float>(last) / take.motion.fps;
  keep_between(out.scene.pushes, start, end);
  keep_between(out.scene.keys, start, end);
  return out;
}

Take looped(const Take& take, int first, int last) {
  Take out = trimmed(take, first, last);
  if (out.frames() < kShortestLoop) {
    throw InputError("a loop needs at least " + std::to_string(kShortestLoop) + " frames, and the range has " +
                     std::to_string(out.frames()));
  }
  constexpr float kLeastStride = 0.2F;  // Metres; a loop that covers less ends where it began.
  const Motion original = out.motion;
  Vec3 stride = at_height(on_floor(original.poses.back().root - original.poses.front().root), 0);
  if (stride.norm() < kLeastStride) stride.setZero();
  close_loop(out.motion, stride);
  for (const Joint ankle : {kLeftAnkle, kRightAnkle}) replant(out.motion, original, stride, ankle);
  out.motion.poses.back() = moved(out.motion.poses.front(), 0, stride);
  return out;
}

Take at_take_rate(Take take) {
  if (take.motion.fps == kTakeFps) return take;
  return take_of(resampled(take.motion, kTakeFps), take.name);
}

Take in_place(const Take& take) {
  Take out = take;
  const std::vector<Vec3> travel = travel_of(take.motion);
  for (int frame = 0; frame < out.frames(); ++frame) out.motion.poses[frame].root -= travel[frame];
  for (PropTrack& track : out.tracks) {
    std::vector<PropTrack::Sample> samples;
    for (int frame = track.first; frame <= std::min(track.last, out.frames() - 1); ++frame) {
      samples.push_back({frame, transform_at(track, frame)});
      samples.back().transform.position -= travel[frame];
    }
    track.samples = std::move(samples);
  }
  return out;
}

}  // namespace understudy
