#include "core/take/edit.h"

#include <algorithm>
#include <string>

#include "core/base/error.h"
#include "core/take/posing.h"

namespace understudy {
namespace {

constexpr float kSwaySeconds = 0.5F;  // Root movement that reverses within this is sway, not travel.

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

/// For a take that now begins `start` seconds later.
void drop_lead(Step& step, float start) {
  if (step.at) step.at = *step.at >= start ? std::optional(*step.at - start) : std::nullopt;
}

/// The root's path over the floor without its sway. A body that leans or sits on planted feet does not travel.
std::vector<Vec3> travel_of(const Motion& motion) {
  constexpr float kShuffling = 0.04F;  // m/s of the feet, on average.
  constexpr float kStepping = 0.2F;
  std::vector<Vec3> roots;
  std::vector<Vec3> feet;
  for (const Pose& pose : motion.poses) {
    const WorldPose world = forward_kinematics(pose);
    roots.push_back(at_height(on_floor(pose.root), 0));
    feet.push_back(at_height(on_floor(world.positions[kLeftAnkle] + world.positions[kRightAnkle]) / 2, 0));
  }
  const int last = motion.frames() - 1;
  const int reach = std::min(static_cast<int>(kSwaySeconds * motion.fps), last);
  std::vector<Vec3> travel = without_sway(roots, reach);
  const std::vector<Vec3> stance = without_sway(feet, reach);
  for (int frame = 0; frame <= last; ++frame) {
    float speed = 0;
    for (int step = 1 - reach; step <= reach; ++step) {
      const int at = std::clamp(frame + step, 1, last);
      speed += (feet[at] - feet[at - 1]).norm() * motion.fps / static_cast<float>(2 * reach);
    }
    const float planted = 1 - smoothstep((speed - kShuffling) / (kStepping - kShuffling));
    travel[frame] += planted * (stance[frame] + roots[0] - feet[0] - travel[frame]);
  }
  return travel;
}

/// `part` is a Take or a Part.
template <typename Recorded>
void truncate_part(Recorded& part, int last) {
  const auto count = static_cast<std::size_t>(std::max(last + 1, 0));
  part.motion.poses.resize(count);
  part.facts.resize(count);
  std::erase_if(part.segments, [last](const Segment& segment) { return segment.first > last; });
  for (Segment& segment : part.segments) {
    if (segment.last <= last && segment.outcome != Segment::Outcome::Running) continue;
    segment.last = std::min(segment.last, last);
    if (segment.moment > last) segment.moment.reset();
    segment.outcome = Segment::Outcome::Interrupted;
    segment.reason.clear();
  }
}

/// `whole` and `out` are Takes or Parts, and `role` is the Scene or the Role that goes with `out`.
template <typename Recorded, typename Directed>
void trim_part(const Recorded& whole, int first, int last, Recorded& out, Directed& role) {
  const float start = static_cast<float>(first) / whole.motion.fps;
  const float end = static_cast<float>(last) / whole.motion.fps;
  out.motion.poses.assign(whole.motion.poses.begin() + first, whole.motion.poses.begin() + last + 1);
  out.facts.assign(whole.facts.begin() + first, whole.facts.begin() + last + 1);
  for (Step& step : role.script) drop_lead(step, start);
  for (Segment segment : whole.segments) {
    if (segment.last < first || segment.first > last) continue;
    if (segment.last > last) {
      segment.outcome = Segment::Outcome::Interrupted;
      segment.reason.clear();
    }
    segment.first = std::max(segment.first, first) - first;
    segment.last = std::min(segment.last, last) - first;
    const bool has_moment = segment.moment >= first && segment.moment <= last;
    segment.moment = has_moment ? std::optional(*segment.moment - first) : std::nullopt;
    drop_lead(segment.step, start);
    out.segments.push_back(std::move(segment));
  }
  keep_between(role.pushes, start, end);
  keep_between(role.keys, start, end);
  keep_between(role.poses, start, end);
  if (first > 0) role.start = place_of(out.motion.poses.front());
}

/// For a take that now begins `start` seconds later. Keys before it still shape the cameras' moves.
void drop_lead_of_shots(Scene& scene, float start) {
  for (SceneCamera& camera : scene.cameras) {
    for (CameraKey& key : camera.keys) key.at -= start;
  }
  while (scene.cuts.size() > 1 && scene.cuts[1].at <= start) scene.cuts.erase(scene.cuts.begin());
  for (CameraCut& cut : scene.cuts) cut.at = std::max(0.F, cut.at - start);
}

}  // namespace

void truncate(Take& take, int last) {
  if (last >= take.frames() - 1) return;
  truncate_part(take, last);
  for (Part& part : take.others) truncate_part(part, last);
  std::erase_if(take.tracks, [last](const PropTrack& track) { return track.first > last; });
  for (PropTrack& track : take.tracks) {
    track.last = std::min(track.last, last);
    std::erase_if(track.samples, [last](const PropTrack::Sample& sample) { return sample.frame > last; });
  }
}

Motion recent_past(const Motion& motion, int frame) {
  constexpr int kPastFrames = 15;
  const auto poses = motion.poses.begin();
  return {kTakeFps, {poses + std::max(0, frame - kPastFrames), poses + frame + 1}};
}

Take trimmed(const Take& take, int first, int last) {
  check_range(take, first, last);
  Take out{take.name, take.scene, take.parameters, {take.motion.fps, {}}, {}, {}, {}};
  for (const PropTrack& track : take.tracks) {
    if (track.last < first || track.first > last) continue;
    const int from = std::max(track.first, first);
    PropTrack kept{track.prop, from - first, std::min(track.last, last) - first, {}};
    kept.samples.push_back({kept.first, transform_at(track, from), holder_at(track, from)});
    for (const PropTrack::Sample& sample : track.samples) {
      if (sample.frame > from && sample.frame <= last)
        kept.samples.push_back({sample.frame - first, sample.transform, sample.holder});
    }
    out.tracks.push_back(std::move(kept));
  }
  trim_part(take, first, last, out, out.scene);
  for (std::size_t i = 0; i < take.others.size(); ++i)
    trim_part(take.others[i], first, last, out.others.emplace_back(), out.scene.others[i]);
  drop_lead_of_shots(out.scene, static_cast<float>(first) / take.motion.fps);
  return out;
}

Take at_take_rate(Take take) {
  if (take.motion.fps == kTakeFps) return take;
  Take out = take_of(resampled(take.motion, kTakeFps), take.name);
  for (int frame = 0; frame < out.frames(); ++frame) {
    const auto nearest = static_cast<std::size_t>(std::lround(static_cast<double>(frame) * take.motion.fps / kTakeFps));
    const FrameFacts& facts = take.facts[std::min(nearest, take.facts.size() - 1)];
    out.facts[frame].fingers = facts.fingers;
    out.facts[frame].spreads = facts.spreads;
  }
  return out;
}

std::vector<Vec3> without_sway(const std::vector<Vec3>& path, int reach) {
  const int last = static_cast<int>(path.size()) - 1;
  const auto continued = [&](int frame) -> Vec3 {
    if (frame < 0) return 2 * path[0] - path[-frame];
    return frame > last ? Vec3(2 * path[last] - path[2 * last - frame]) : path[frame];
  };
  std::vector<Vec3> smooth = path;
  for (int frame = 0; frame <= last; ++frame) {
    Vec3 sum = Vec3::Zero();
    for (int step = -reach; step <= reach; ++step) sum += continued(frame + step) - path[frame];
    smooth[frame] += sum / static_cast<float>(2 * reach + 1);
  }
  return smooth;
}

Take in_place(const Take& take) {
  Take out = take;
  const std::vector<Vec3> travel = travel_of(take.motion);
  for (int frame = 0; frame < out.frames(); ++frame) out.motion.poses[frame].root -= travel[frame];
  for (Part& part : out.others) {
    for (int frame = 0; frame < out.frames(); ++frame) part.motion.poses[frame].root -= travel[frame];
  }
  for (PropTrack& track : out.tracks) {
    std::vector<PropTrack::Sample> samples;
    for (int frame = track.first; frame <= std::min(track.last, out.frames() - 1); ++frame) {
      samples.push_back({frame, transform_at(track, frame), holder_at(track, frame)});
      samples.back().transform.position -= travel[frame];
    }
    track.samples = std::move(samples);
  }
  return out;
}

}  // namespace understudy
