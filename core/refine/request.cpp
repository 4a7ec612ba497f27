#include "core/refine/request.h"

#include <algorithm>

#include "core/refine/trajectory.h"
#include "core/scene/flat_step.h"
#include "core/take/posing.h"
#include "core/tasks/context.h"

namespace understudy {
namespace {

enum class Business { Free, Task, Kept };

Business business_of(Verb verb) {
  if (verb == Verb::Act || verb == Verb::Go) return Business::Free;
  constexpr std::array kWithFreeProps = {Verb::Strike, Verb::Carry, Verb::PickUp, Verb::PutDown,
                                         Verb::Push,   Verb::Kick,  Verb::Throw};
  return std::ranges::count(kWithFreeProps, verb) > 0 ? Business::Kept : Business::Task;
}

/// The segment that led into a frame, if any did.
const Segment* segment_into(const Take& take, int frame) {
  const auto found = std::ranges::find_if(
      take.segments, [frame](const Segment& segment) { return segment.first < frame && frame <= segment.last; });
  return found == take.segments.end() ? nullptr : &*found;
}

bool just_pushed(const Take& take, int frame) {
  constexpr float kToppling = 2;  // Seconds from a push to the fall that it causes.
  return std::ranges::any_of(take.scene.pushes, [now = static_cast<float>(frame) / kTakeFps](const Push& push) {
    return push.at <= now && now < push.at + kToppling;
  });
}

bool stands_at(const Take& take, int frame) {
  constexpr float kLowestStanding = 0.85F;  // Metres, of the pelvis.
  return take.motion.poses[frame].root.y() > kLowestStanding;
}

/// A task's own prompts are not recorded, so it gets none, and its draft and targets lead instead.
std::string prompt_at(const Take& take, int frame) {
  const Segment* segment = segment_into(take, frame);
  if (segment == nullptr) return stands_at(take, frame) ? kStandPrompt : "";
  if (business_of(segment->step.verb()) != Business::Free) return {};
  return segment->step.verb() == Verb::Go && segment->step.way.empty() ? kWalkPrompt : prompt_of(segment->step);
}

std::optional<float> seconds_into_act(const Take& take, int frame) {
  const Segment* segment = segment_into(take, frame);
  if (segment == nullptr || segment->step.verb() != Verb::Act) return {};
  return static_cast<float>(frame - segment->first) / kTakeFps;
}

/// The keys, and where each walk to a point ended, in order of time.
std::vector<Key> with_arrivals(std::vector<Key> keys, const Take& take, const Stretch& stretch) {
  constexpr float kOverruled = 1;  // Seconds: a key this near an arrival takes its place.
  const std::vector<Key> own = keys;
  for (const Segment& segment : take.segments) {
    if (segment.step.verb() != Verb::Go || segment.outcome != Segment::Outcome::Done) continue;
    const float at = static_cast<float>(segment.last) / kTakeFps;
    const bool overruled =
        std::ranges::any_of(own, [at](const Key& key) { return std::abs(key.at - at) < kOverruled; });
    if (overruled || segment.last <= stretch.first || segment.last > stretch.last) continue;
    keys.push_back({at, kPelvis, take.motion.poses[segment.last].root});
  }
  std::ranges::stable_sort(keys, {}, &Key::at);
  return keys;
}

/// Whether the actor has to walk, turn or stop to be where a pose key is.
bool needs_steps(const Take& draft, const PoseKey& key) {
  constexpr float kWithinAShuffle = 0.2F;  // Metres.
  constexpr float kWithinATwist = radians(25);
  const Start wanted = place_of(key.pose);
  return (key.parts & kKeyedLegs) != 0 && std::ranges::any_of(std::array{key.at, key.at + key.hold}, [&](float at) {
           const Start drafted = place_of(sample(draft.motion, at));
           return (drafted.position - wanted.position).norm() > kWithinAShuffle ||
                  std::abs(wrapped(drafted.heading - wanted.heading)) > kWithinATwist;
         });
}

}  // namespace

std::vector<Stretch> stretches_of(const Take& take, int first, int last) {
  constexpr int kShortestStretch = 6;  // Frames.
  std::vector<Stretch> stretches;
  Business before = Business::Kept;
  bool floored = false;
  for (int frame = first + 1; frame <= last; ++frame) {
    floored = take.facts[frame].fallen && (floored || just_pushed(take, frame));
    const Segment* segment = segment_into(take, frame);
    const Business idle = stands_at(take, frame) ? Business::Free : Business::Task;
    const Business now = floored ? Business::Kept : segment == nullptr ? idle : business_of(segment->step.verb());
    if (now != Business::Kept && now != before) stretches.push_back({frame - 1, frame, now == Business::Task});
    if (now != Business::Kept) stretches.back().last = frame;
    before = now;
  }
  std::erase_if(stretches, [](const Stretch& stretch) { return stretch.last - stretch.first < kShortestStretch; });
  return stretches;
}

std::vector<Key> keys_in(const Take& take, const Stretch& stretch) {
  constexpr float kHoldSpacing = 0.4F;  // Seconds.
  std::vector<Key> keys;
  for (const Key& key : take.scene.keys) {
    const float hold = std::min(key.hold, static_cast<float>(take.motion.seconds()) - key.at);
    const int repeats = std::max(0, static_cast<int>(std::ceil(hold / kHoldSpacing)));
    keys.push_back({key.at, key.joint, key.position});
    for (int i = 1; i <= repeats; ++i) {
      keys.push_back({key.at + hold * static_cast<float>(i) / static_cast<float>(repeats), key.joint, key.position});
    }
  }
  std::erase_if(keys, [&](const Key& key) { return key_frame(key) <= stretch.first || key_frame(key) > stretch.last; });
  std::ranges::stable_sort(keys, {}, &Key::at);
  return keys;
}

std::vector<PoseKey> poses_in(const Take& take, const Stretch& stretch) {
  std::vector<PoseKey> keys = take.scene.poses;
  std::erase_if(keys, [&](const PoseKey& key) {
    return key_frame(key.at + key.hold) <= stretch.first || key_frame(key.at) > stretch.last;
  });
  std::ranges::stable_sort(keys, {}, &PoseKey::at);
  return keys;
}

RefineRequest request_for(const Take& draft, const Stretch& stretch, bool fixed_end, std::span<const Vec2> path,
                          float ambition) {
  constexpr float kNearDraft = 0.2F;  // Metres.
  RefineRequest request{&draft, stretch, fixed_end, false, keys_in(draft, stretch), {}};
  request.poses = poses_in(draft, stretch);
  request.near_draft = (!request.keys.empty() || !request.poses.empty()) && path.empty();
  for (Key& key : request.keys) {
    const Vec3 drafted = forward_kinematics(draft.motion.poses[key_frame(key)]).positions[key.joint];
    key.position += (1 - ambition) * (drafted - key.position);
  }
  std::vector<PoseKey> stations;
  for (PoseKey& key : request.poses) {
    const int frame = std::clamp(key_frame(key.at), stretch.first + 1, stretch.last);
    if (ambition < 1) key.pose = blend(draft.motion.poses[frame], key.pose, ambition);
    if (!needs_steps(draft, key) && (path.empty() || (key.parts & kKeyedLegs) == 0)) continue;
    const float at = static_cast<float>(frame) / kTakeFps;
    stations.push_back({at, key.pose, key.parts, key.at + key.hold - at});
    request.keys.push_back({at, kPelvis, key.pose.root});
    request.near_draft = false;
  }
  std::ranges::stable_sort(request.keys, {}, &Key::at);
  if (path.empty()) request.keys = with_arrivals(std::move(request.keys), draft, stretch);

  const auto poses = std::span(draft.motion.poses).subspan(stretch.first, stretch.last - stretch.first + 1);
  Trajectory trajectory(poses, fixed_end);
  if (!path.empty()) trajectory.follow(path);
  for (Key& key : request.keys) {
    const int frame = key_frame(key) - stretch.first;
    const auto station = std::ranges::find(stations, key.at, &PoseKey::at);
    if (key.joint == kPelvis && station != stations.end()) {
      trajectory.stop_at(frame, key_frame(station->hold), place_of(station->pose));
    } else {
      key.position = trajectory.pass(frame, key.joint, key.position);
    }
  }
  trajectory.close();

  for (int index = 0; index < std::ssize(poses); ++index) {
    const int frame = stretch.first + index;
    Mark mark{trajectory.place(index), trajectory.heading(index), trajectory.on_path(index),
              prompt_at(draft, frame + (index == 0)), seconds_into_act(draft, frame + (index == 0))};
    if (trajectory.travels(index) && !trajectory.drafted_travel(index)) {
      const bool plain = mark.prompt.empty() || mark.prompt == kStandPrompt;
      mark.prompt = plain ? kWalkPrompt : std::string(kWalkPrompt) + " and " + mark.prompt;
    }
    if (trajectory.halted(index) && trajectory.drafted_travel(index)) mark.prompt = kStandPrompt;
    if (mark.prompt != prompt_at(draft, frame + (index == 0))) mark.seconds_in.reset();
    if ((mark.place - on_floor(poses[index].root)).norm() > kNearDraft || draft.facts[frame].fallen) {
      request.near_draft = false;
    }
    request.trajectory.push_back(std::move(mark));
  }
  return request;
}

}  // namespace understudy
