#include "core/refine/brief.h"

#include <algorithm>

#include "core/refine/course.h"
#include "core/tasks/cue.h"

namespace understudy {
namespace {

enum class Business { Free, Task, Kept };

Business business_of(Verb verb) {
  if (verb == Verb::Act || verb == Verb::Go) return Business::Free;
  return verb == Verb::Strike || verb == Verb::Carry ? Business::Kept : Business::Task;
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
  if (business_of(segment->step.verb) != Business::Free) return {};
  return segment->step.verb == Verb::Go && segment->step.prompt.empty() ? kWalkPrompt : segment->step.prompt;
}

std::optional<float> seconds_into_act(const Take& take, int frame) {
  const Segment* segment = segment_into(take, frame);
  if (segment == nullptr || segment->step.verb != Verb::Act) return {};
  return static_cast<float>(frame - segment->first) / kTakeFps;
}

/// The keys, and where each walk to a point ended, in order of time.
std::vector<Key> with_arrivals(std::vector<Key> keys, const Take& take, const Stretch& stretch) {
  constexpr float kOverruled = 1;  // Seconds: a key this near an arrival takes its place.
  const std::vector<Key> own = keys;
  for (const Segment& segment : take.segments) {
    if (segment.step.verb != Verb::Go || segment.outcome != Segment::Outcome::Done) continue;
    const float at = static_cast<float>(segment.last) / kTakeFps;
    const bool overruled =
        std::ranges::any_of(own, [at](const Key& key) { return std::abs(key.at - at) < kOverruled; });
    if (overruled || segment.last <= stretch.first || segment.last > stretch.last) continue;
    keys.push_back({at, kPelvis, take.motion.poses[segment.last].root});
  }
  std::ranges::stable_sort(keys, {}, &Key::at);
  return keys;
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
    const Business now = floored ? Business::Kept : segment == nullptr ? idle : business_of(segment->step.verb);
    if (now != Business::Kept && now != before) stretches.push_back({frame - 1, frame, now == Business::Task});
    if (now != Business::Kept) stretches.back().last = frame;
    before = now;
  }
  std::erase_if(stretches, [](const Stretch& stretch) { return stretch.last - stretch.first < kShortestStretch; });
  return stretches;
}

std::vector<Key> keys_in(const Take& take, const Stretch& stretch) {
  std::vector<Key> keys = take.scene.keys;
  std::erase_if(keys, [&](const Key& key) { return key_frame(key) <= stretch.first || key_frame(key) > stretch.last; });
  std::ranges::stable_sort(keys, {}, &Key::at);
  return keys;
}

Brief brief_for(const Take& draft, const Stretch& stretch, bool fixed_end, std::span<const Vec2> path, float ambition) {
  constexpr float kNearDraft = 0.2F;  // Metres.
  Brief brief{&draft, stretch, fixed_end, false, keys_in(draft, stretch), {}};
  brief.near_draft = !brief.keys.empty() && path.empty();
  for (Key& key : brief.keys) {
    const Vec3 drafted = forward_kinematics(draft.motion.poses[key_frame(key)]).positions[key.joint];
    key.position += (1 - ambition) * (drafted - key.position);
  }
  if (path.empty()) brief.keys = with_arrivals(std::move(brief.keys), draft, stretch);

  const auto poses = std::span(draft.motion.poses).subspan(stretch.first, stretch.last - stretch.first + 1);
  Course course(poses, fixed_end);
  if (!path.empty()) course.follow(path);
  for (Key& key : brief.keys) key.position = course.pass(key_frame(key) - stretch.first, key.joint, key.position);
  course.close();

  for (int index = 0; index < std::ssize(poses); ++index) {
    const int frame = stretch.first + index;
    Mark mark{course.place(index), course.heading(index), course.on_path(index), prompt_at(draft, frame + (index == 0)),
              seconds_into_act(draft, frame + (index == 0))};
    if (course.travels(index) && !course.drafted_travel(index)) {
      const bool plain = mark.prompt.empty() || mark.prompt == kStandPrompt;
      mark.prompt = plain ? kWalkPrompt : std::string(kWalkPrompt) + " and " + mark.prompt;
    }
    if (course.halted(index) && course.drafted_travel(index)) mark.prompt = kStandPrompt;
    if (mark.prompt != prompt_at(draft, frame + (index == 0))) mark.seconds_in.reset();
    if ((mark.place - on_floor(poses[index].root)).norm() > kNearDraft || draft.facts[frame].fallen) {
      brief.near_draft = false;
    }
    brief.course.push_back(std::move(mark));
  }
  return brief;
}

}  // namespace understudy
