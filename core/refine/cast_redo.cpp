#include "core/refine/cast_redo.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/refine/kept.h"
#include "core/refine/request.h"
#include "core/scene/cast.h"
#include "core/scene/step_form.h"
#include "core/take/edit.h"
#include "core/take/parts.h"
#include "core/take/posing.h"

namespace understudy {
namespace {

void include(std::vector<int>& actors, std::span<const int> more) {
  for (const int actor : more) {
    if (actor != 0 && std::ranges::count(actors, actor) == 0) actors.push_back(actor);
  }
}

/// Those who wait for the cue of one of these segments.
std::vector<int> actors_cued_by(const Take& take, std::span<const Segment> segments) {
  std::vector<int> actors = rest_of_cast(take);
  std::erase_if(actors, [&](int actor) {
    return std::ranges::none_of(segments_of(take, actor), [&](const Segment& theirs) {
      return std::ranges::any_of(
          segments, [&](const Segment& own) { return std::ranges::count(theirs.step.after, own.step.cue) > 0; });
    });
  });
  return actors;
}

/// What is left of each segment after a frame.
std::vector<Segment> segments_after(std::vector<Segment> segments, int frame) {
  std::erase_if(segments, [frame](const Segment& segment) { return segment.last <= frame; });
  for (Segment& segment : segments) {
    const bool stays =
        segment.step.verb() == Verb::Act || (segment.first < frame && segment.moment.value_or(frame) < frame);
    if (stays && form_of(segment.step.verb()).seconds)
      segment.step.seconds = static_cast<float>(segment.last - std::max(frame, segment.first)) / kTakeFps;
  }
  return segments;
}

/// A partner is called afresh by whoever leads.
std::vector<Step> steps_of(std::span<const Segment> segments) {
  std::vector<Step> steps;
  for (const Segment& segment : segments) {
    if (segment.step.verb() != Verb::Join) steps.push_back(segment.step);
  }
  return steps;
}

/// The first actor's frame at which a cut departs from its take, and its segments from there on.
std::pair<int, std::vector<Segment>> departure_in(const Cut& cut) {
  int frame = 0;
  auto piece = cut.pieces.begin();
  for (; !cut.start && piece != cut.pieces.end() && !piece->again && piece->segment.first == frame; ++piece)
    frame = piece->segment.last;
  std::vector<Segment> segments;
  for (; piece != cut.pieces.end(); ++piece) {
    if (piece->idle) continue;
    Step& step = segments.emplace_back(piece->segment).step;
    if (step.verb() == Verb::Act && !step.seconds) step.seconds = static_cast<float>(piece->frames()) / kTakeFps;
  }
  return {frame, segments};
}

/// Adds all whom these actors, or the first, touch, cue or have a step with after a frame.
void gather(std::vector<int>& actors, const Take& old, int frame, std::span<const Segment> firsts) {
  for (std::size_t i = 0; i <= actors.size(); ++i) {
    const int actor = i == 0 ? 0 : actors[i - 1];
    std::vector<Segment> segments = segments_after(segments_of(old, actor), frame);
    if (actor == 0) segments.insert(segments.end(), firsts.begin(), firsts.end());
    include(actors, actors_touching(old, actor, frame, old.frames()));
    include(actors, actors_cued_by(old, segments));
    for (const Segment& segment : segments) {
      if (const std::optional<int> partner = find_actor(old.scene, partner_of(segment.step));
          partner && !partner_of(segment.step).empty())
        include(actors, {&*partner, 1});
    }
  }
}

}  // namespace

std::vector<Step> steps_left(const Take& take, int actor, int frame) {
  return steps_of(segments_after(segments_of(take, actor), frame));
}

bool needs_partner(const Cut& cut) {
  return std::ranges::any_of(cut.pieces, [](const Piece& piece) {
    return piece.again && !piece.idle && !partner_of(piece.segment.step).empty();
  });
}

std::vector<int> actors_upset(const Take& old, const Take& changed) {
  if (old.others.empty()) return {};
  const auto is_same = [&](int frame) {
    return frame < std::min(old.frames(), changed.frames()) &&
           old.motion.poses[frame].root == changed.motion.poses[frame].root;
  };
  const int frames = std::max(old.frames(), changed.frames());
  int first = 0;
  int last = frames - 1;
  while (first < frames && is_same(first)) ++first;
  while (last >= first && is_same(last)) --last;
  std::vector<int> actors;
  for (const Take* take : {&old, &changed}) include(actors, actors_touching(*take, 0, first, last));
  std::vector<Segment> moved = old.segments;
  std::erase_if(moved, [&](const Segment& was) {
    return std::ranges::any_of(changed.segments,
                               [&](const Segment& is) { return is.step.cue == was.step.cue && is.last == was.last; });
  });
  include(actors, actors_cued_by(old, moved));
  return actors;
}

Redo::Result redo_together(const Redo& redo, const Take& old, const Cut& cut, std::vector<int> actors) {
  constexpr int kSettling = static_cast<int>(kTakeFps);  // Frames.
  constexpr int kLongestOverrun = 600 * kSettling;
  const auto [frame, firsts] = departure_in(cut);
  gather(actors, old, frame, firsts);
  Replay replay{&old, rest_of_cast(old)};
  std::erase_if(replay.actors, [&actors](int actor) { return std::ranges::count(actors, actor) > 0; });

  Redo::Result result{old, {}, frame};
  Take& take = result.take;
  truncate(take, frame);
  const auto had_not_begun = [last = frame](const Segment& segment) { return segment.first == last; };
  std::erase_if(take.segments, had_not_begun);
  for (Part& part : take.others) std::erase_if(part.segments, had_not_begun);
  if (cut.manner) take.scene.manner = *cut.manner;
  if (cut.start) {
    take.motion.poses[0] = move_between(place_of(old.motion.poses[0]), *cut.start).of(old.motion.poses[0]);
    take.scene.start = *cut.start;
  }
  Stage stage(redo.models, take, frame, take.parameters, redo.physics, replay);
  stage.set_queue(steps_of(firsts));
  for (const int actor : actors) {
    stage.select(actor);
    stage.set_queue(steps_left(old, actor, frame));
    result.notices.push_back(in_quotes(actor_name(old.scene, actor)) +
                             " has a part in this, and was performed again too");
  }
  const std::vector<Role> roles = roles_of(old.scene);
  for (int rest = 0; rest < kSettling && take.frames() < old.frames() + kLongestOverrun;
       rest = stage.busy() ? 0 : rest + 1) {
    report_progress(redo.progress,
                    static_cast<float>(result.simulated) /
                        static_cast<float>(std::max(old.frames() - frame, result.simulated + kSettling)));
    for (int actor = 0; actor < std::ssize(roles); ++actor) {
      stage.select(actor);
      for (const Push& push : roles[actor].pushes) {
        if (key_frame(push.at) == take.frames() - 1) stage.push(push.impulse, push.joint);
      }
    }
    append(take, stage.step());
    ++result.simulated;
    std::ranges::move(stage.take_notices(), std::back_inserter(result.notices));
  }
  restore_parts(take, old, replay.actors);
  actors.push_back(0);
  for (const int actor : actors) {
    swap_with_first(take, actor);
    rewrite_script(take);
    swap_with_first(take, actor);
  }
  return result;
}

}  // namespace understudy
