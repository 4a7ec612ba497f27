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
      tracks.push_back({placed.prop, frame, frame, {{frame, placed.transform, placed.holder}}});
      continue;
    }
    track->last = frame;
    const Transform& before = track->samples.back().transform;
    if (before.position != placed.transform.position || before.rotation != placed.transform.rotation ||
        track->samples.back().holder != placed.holder) {
      track->samples.push_back({frame, placed.transform, placed.holder});
    }
  }
}

/// Each is a Take and a Moment, or a Part and a PartMoment.
template <typename Recorded, typename Frame>
void append_part(Recorded& part, const Frame& frame) {
  part.motion.poses.push_back(frame.pose);
  part.facts.push_back(frame.facts);
  for (const Segment& segment : frame.segments) {
    const auto known = std::find_if(part.segments.rbegin(), part.segments.rend(),
                                    [&segment](const Segment& other) { return other.id == segment.id; });
    if (known == part.segments.rend()) {
      part.segments.push_back(segment);
    } else {
      *known = segment;
    }
  }
}

const PropTrack::Sample& sample_at(const PropTrack& track, int frame) {
  const auto later = std::upper_bound(track.samples.begin(), track.samples.end(), frame,
                                      [](int wanted, const PropTrack::Sample& s) { return wanted < s.frame; });
  return *(later == track.samples.begin() ? later : later - 1);
}

}  // namespace

void append(Take& take, const Moment& moment) {
  append_props(take.tracks, moment.props, take.frames());
  append_part(take, moment);
  if (take.others.size() < moment.others.size()) take.others.resize(moment.others.size());
  for (std::size_t i = 0; i < take.others.size(); ++i) {
    Part& part = take.others[i];
    if (i < moment.others.size()) append_part(part, moment.others[i]);
    part.motion.poses.resize(take.motion.poses.size(),
                             part.motion.poses.empty() ? Pose() : Pose(part.motion.poses.back()));
    part.facts.resize(take.facts.size());
  }
}

Transform transform_at(const PropTrack& track, int frame) {
  return track.samples.empty() ? placement(track.prop) : sample_at(track, frame).transform;
}

std::optional<Holder> holder_at(const PropTrack& track, int frame) {
  return track.samples.empty() ? std::nullopt : sample_at(track, frame).holder;
}

std::vector<PlacedProp> props_at(const Take& take, int frame) {
  std::vector<PlacedProp> props;
  for (const PropTrack& track : take.tracks) {
    if (track.first <= frame && frame <= track.last)
      props.push_back({track.prop, transform_at(track, frame), holder_at(track, frame)});
  }
  return props;
}

Take take_of(const Motion& motion, const std::string& name) {
  Take take;
  take.name = name;
  take.motion = motion;
  take.facts.resize(motion.poses.size());
  Segment segment;
  segment.step.deed = deeds::Act{name};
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
