#include "core/take/parts.h"

#include <algorithm>
#include <numeric>

#include "core/base/error.h"
#include "core/base/words.h"
#include "core/scene/cast.h"
#include "core/scene/limits.h"
#include "core/take/set.h"

namespace understudy {
namespace {

/// `number` gives each holder's new number, or a negative one for an actor who is gone.
template <typename Number>
void renumber_holders(Take& take, const Number& number) {
  for (PropTrack& track : take.tracks) {
    for (PropTrack::Sample& sample : track.samples) {
      if (sample.holder && (sample.holder->actor = number(sample.holder->actor)) < 0) sample.holder.reset();
    }
  }
}

void check_free(const Scene& scene, const std::string& name) {
  if (trimmed(name).empty()) throw InputError("an actor needs a name");
  if (find_actor(scene, name)) throw InputError("another actor is called " + in_quotes(name));
  if (std::ranges::any_of(scene.props, [&](const Prop& prop) { return lowercase(prop.name) == lowercase(name); }))
    throw InputError("a prop is called " + in_quotes(name));
}

bool bodies_touch(const Pose& one, const Pose& other) {
  constexpr float kArmsReach = 2.2F;  // Metres between the pelvises.
  constexpr float kJointsMeet = 0.2F;
  if ((one.root - other.root).norm() > kArmsReach) return false;
  const WorldPose theirs = forward_kinematics(other);
  return std::ranges::any_of(forward_kinematics(one).positions, [&theirs](const Vec3& joint) {
    return std::ranges::any_of(theirs.positions,
                               [&joint](const Vec3& near) { return (near - joint).norm() < kJointsMeet; });
  });
}

bool is_against(const Motion& motion, const PropTrack& track, const PropTrack::Sample& sample) {
  return sample.frame > track.first &&
         body_gap(motion.poses[sample.frame], {track.prop, sample.transform}) < kTouchingGap;
}

/// Whether a free prop moves while the actor's body is against it.
bool handles(const Motion& motion, const PropTrack& track, int first, int last) {
  return is_free(track.prop) && std::ranges::any_of(track.samples, [&](const PropTrack::Sample& sample) {
           return sample.frame > first && sample.frame <= last && is_against(motion, track, sample);
         });
}

}  // namespace

const Motion& motion_of(const Take& take, int actor) {
  return actor == 0 || actor > std::ssize(take.others) ? take.motion : take.others[actor - 1].motion;
}

const std::vector<FrameFacts>& facts_of(const Take& take, int actor) {
  return actor == 0 || actor > std::ssize(take.others) ? take.facts : take.others[actor - 1].facts;
}

const std::vector<Segment>& segments_of(const Take& take, int actor) {
  return actor == 0 || actor > std::ssize(take.others) ? take.segments : take.others[actor - 1].segments;
}

std::vector<int> rest_of_cast(const Take& take) {
  std::vector<int> actors(take.others.size());
  std::iota(actors.begin(), actors.end(), 1);
  return actors;
}

void swap_with_first(Take& take, int actor) {
  if (actor == 0) return;
  swap_with_first(take.scene, actor);
  take.others.resize(take.scene.others.size());
  Part& part = take.others[actor - 1];
  std::swap(take.motion, part.motion);
  std::swap(take.facts, part.facts);
  std::swap(take.segments, part.segments);
  renumber_holders(take, [actor](int holder) { return holder == 0 ? actor : holder == actor ? 0 : holder; });
}

Take solo(Take take, int actor) {
  swap_with_first(take, actor);
  take.scene.others.clear();
  take.others.clear();
  renumber_holders(take, [](int holder) { return holder == 0 ? 0 : -1; });
  return take;
}

void restore_parts(Take& take, const Take& old, std::span<const int> actors) {
  if (actors.empty()) return;
  int busy = 0;  // The last frame that any of them needs.
  for (const int actor : actors) {
    if (!segments_of(old, actor).empty()) busy = std::max(busy, segments_of(old, actor).back().last);
  }
  while (take.frames() <= busy) append(take, {take.motion.poses.back(), {}, props_at(take, take.frames() - 1), {}});
  const int last = take.frames() - 1;
  take.others.resize(old.others.size());
  for (const int actor : actors) {
    take.scene.others[actor - 1] = old.scene.others[actor - 1];
    Part& part = take.others[actor - 1] = old.others[actor - 1];
    part.motion.poses.resize(take.motion.poses.size(), Pose(part.motion.poses.back()));
    part.facts.resize(take.facts.size());
  }
  for (const PropTrack& track : old.tracks) {
    const auto is_theirs = [&](int actor) { return handles(motion_of(old, actor), track, 0, old.frames()); };
    const auto own = std::ranges::find(take.tracks, track.prop, &PropTrack::prop);
    if (own == take.tracks.end() || std::ranges::none_of(actors, is_theirs)) continue;
    int latest = 0;  // The last frame at which one of them has it.
    for (const PropTrack::Sample& sample : track.samples) {
      if (std::ranges::any_of(actors, [&](int actor) { return is_against(motion_of(old, actor), track, sample); }))
        latest = sample.frame;
    }
    // The rest may go on to handle it in their own way.
    bool taken_over = false;
    for (int actor = 0; actor <= std::ssize(take.others); ++actor)
      taken_over |= std::ranges::count(actors, actor) == 0 && handles(motion_of(take, actor), *own, latest, last);
    if (taken_over) continue;
    own->samples = track.samples;
    std::erase_if(own->samples, [last](const PropTrack::Sample& sample) { return sample.frame > last; });
  }
}

void add_actor(Take& take, const Role& role) {
  if (cast_size(take.scene) == kMostActors)
    throw InputError("a cast may have up to " + std::to_string(kMostActors) + " actors");
  check_free(take.scene, role.billing.name);
  take.scene.billing.name = actor_name(take.scene, 0);
  take.scene.others.push_back(role);
  take.others.resize(take.scene.others.size());
  Part& part = take.others.back();
  part.motion.poses.assign(take.motion.poses.size(),
                           moved(standing_pose(), role.start.heading, at_height(role.start.position, 0)));
  part.facts.resize(take.facts.size());
}

void remove_actor(Take& take, int actor) {
  if (take.scene.others.empty()) throw InputError("a scene needs an actor");
  const std::string name = actor_name(take.scene, actor);
  if (actor == 0) swap_with_first(take, actor = 1);
  take.others.resize(take.scene.others.size());
  take.scene.others.erase(take.scene.others.begin() + actor - 1);
  take.others.erase(take.others.begin() + actor - 1);
  renumber_holders(take, [actor](int holder) { return holder == actor ? -1 : holder > actor ? holder - 1 : holder; });
  for (SceneCamera& camera : take.scene.cameras) {
    if (camera.actor == name) camera.actor.clear();
  }
}

void rename_actor(Take& take, int actor, const std::string& name) {
  const std::string old = actor_name(take.scene, actor);
  if (lowercase(old) != lowercase(name)) check_free(take.scene, name);
  (actor == 0 ? take.scene.billing : take.scene.others[actor - 1].billing).name = name;
  rename_in_steps(take, old, name);
  for (SceneCamera& camera : take.scene.cameras) {
    if (camera.actor == old) camera.actor = name;
  }
}

std::vector<int> actors_touching(const Take& take, int actor, int first, int last) {
  last = std::min(last, take.frames() - 1);
  const Motion& own = motion_of(take, actor);
  std::vector<int> touching;
  for (int other = 0; other <= std::ssize(take.others); ++other) {
    if (other == actor) continue;
    const Motion& theirs = motion_of(take, other);
    bool touch = std::ranges::any_of(take.tracks, [&](const PropTrack& track) {
      return handles(own, track, first, last) && handles(theirs, track, first, take.frames() - 1);
    });
    for (int frame = std::max(first, 0); frame <= last && !touch; ++frame)
      touch = bodies_touch(own.poses[frame], theirs.poses[frame]);
    if (touch) touching.push_back(other);
  }
  return touching;
}

}  // namespace understudy
