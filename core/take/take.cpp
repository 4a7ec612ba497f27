#include "core/take/take.h"

#include <algorithm>

namespace understudy {
namespace {

void append_props(std::vector<PropTrack>& tracks, const std::vector<PlacedProp>& props, int frame) {
  std::vector<std::size_t> open;
  for (std::size_t i = 0; i < tracks.size(); ++i) {
    if (tracks[i].last == frame - 1) open.push_back(i);
  }
  // Props keep their order from frame to frame, so a search that starts after the last match ends at once.
  std::size_t cursor = 0;
  for (const PlacedProp& placed : props) {
    PropTrack* track = nullptr;
    for (std::size_t tried = 0; tried < open.size() && track == nullptr; ++tried) {
      PropTrack& candidate = tracks[open[cursor++ % open.size()]];
      if (candidate.last < frame && candidate.prop == placed.prop) track = &candidate;
    }
    if (track == nullptr) {
      tracks.push_back({placed.prop, frame, frame, {{frame, placed.transform}}});
      continue;
    }
    track->last = frame;
    const Transform& before = track->samples.back().transform;
    if (before.position != placed.transform.position || before.rotation != placed.transform.rotation) {
      track->samples.push_back({frame, placed.transform});
    }
  }
}

}  // namespace

void append(Take& take, const Moment& moment) {
  append_props(take.tracks, moment.props, take.frames());
  take.motion.poses.push_back(moment.pose);
  take.facts.push_back(moment.facts);
  for (const Segment& segment : moment.segments) {
    const auto known = std::find_if(take.segments.rbegin(), take.segments.rend(),
                                    [&segment](const Segment& other) { return other.id == segment.id; });
    if (known == take.segments.rend()) {
      take.segments.push_back(segment);
    } else {
      *known = segment;
    }
  }
}

Transform transform_at(const PropTrack& track, int frame) {
  if (track.samples.empty()) return placement(track.prop);
  const auto later = std::upper_bound(track.samples.begin(), track.samples.end(), frame,
                                      [](int wanted, const PropTrack::Sample& s) { return wanted < s.frame; });
  return (later == track.samples.begin() ? later : later - 1)->transform;
}

std::vector<PlacedProp> props_at(const Take& take, int frame) {
  std::vector<PlacedProp> props;
  for (const PropTrack& track : take.tracks) {
    if (track.first <= frame && frame <= track.last) props.push_back({track.prop, transform_at(track, frame)});
  }
  return props;
}

Take take_of(const Motion& motion, const std::string& name) {
  Take take;
  take.name = name;
  take.motion = motion;
  take.facts.resize(motion.poses.size());
  Segment segment;
  segment.step.prompt = name;
  segment.last = std::max(motion.frames() - 1, 0);
  segment.outcome = Segment::Outcome::Done;
  take.segments.push_back(segment);
  return take;
}

int count_falls(const Take& take) {
  int falls = 0;
  bool down = false;
  for (const FrameFacts& facts : take.facts) {
    if (facts.fallen && !down) ++falls;
    down = facts.fallen;
  }
  return falls;
}

}  // namespace understudy
