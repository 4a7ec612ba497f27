#include "core/refine/rehearsal.h"

#include <algorithm>

#include "core/actor/actor.h"
#include "core/take/edit.h"

namespace understudy {
namespace {

/// Repeats whatever the user did to the room at this frame of the draft.
void repeat_edits(World& world, const Take& draft, int frame) {
  const auto edited = [frame](const PropTrack& track) { return track.first == frame || track.last == frame - 1; };
  if (std::ranges::none_of(draft.tracks, edited)) return;
  std::vector<Prop> staying;
  for (const PropTrack& track : draft.tracks) {
    if (track.first < frame && frame <= track.last) staying.push_back(track.prop);
  }
  world.set_props(staying);
  bring_in(world, draft, frame, staying);
}

bool has_lost_plan(const Actor& actor, const FrameFacts& facts) {
  constexpr float kStrayed = 0.6F;  // Metres, of the mean joint.
  constexpr float kSunk = 0.4F;     // Metres, of the head.
  const float planned_head = actor.reference().ahead(0).world.positions[kHead].y();
  return actor.world().diverged() || facts.tracking_error > kStrayed ||
         actor.body().world.positions[kHead].y() < planned_head - kSunk;
}

}  // namespace

void bring_in(World& world, const Take& take, int frame, std::span<const Prop> known) {
  for (const PropTrack& track : take.tracks) {
    if (frame < track.first || frame > track.last || std::ranges::find(known, track.prop) != known.end()) continue;
    const int later = frame == track.first ? frame + 1 : frame;
    const Vec3 step = transform_at(track, later).position - transform_at(track, later - 1).position;
    world.add_prop({track.prop, transform_at(track, frame)}, step * kTakeFps);
  }
}

Rehearsal::Result Rehearsal::run(const Passage& passage, const Motion& plan, int last) const {
  return run(*passage.so_far, passage.draft(), passage.first, plan, last);
}

Rehearsal::Result Rehearsal::run(const Take& so_far, const Take& draft, int first, const Motion& plan, int last) const {
  Actor actor(*policy, recent_past(so_far, first), physics);
  actor.set_settings(tracker_settings(*parameters));
  bring_in(actor.world(), so_far, first, {});
  actor.follow(plan, 0);
  Result result{{}, {kTakeFps, {so_far.motion.poses[first]}}, false};
  for (int frame = first + 1; frame <= last && !result.lost; ++frame) {
    Efforts efforts{shove_at(draft.scene.pushes, frame - 1), 0};
    // A stunt keeps the wire that the draft had.
    efforts.wire = frame < draft.frames() && is_assisted(draft.facts[frame]) ? 1 : 0;
    const FrameFacts facts = actor.step(efforts);
    repeat_edits(actor.world(), draft, frame);
    result.lost = has_lost_plan(actor, facts);
    result.moments.push_back({actor.pose(), facts, actor.world().props(), {}});
    result.motion.poses.push_back(result.moments.back().pose);
  }
  return result;
}

}  // namespace understudy
