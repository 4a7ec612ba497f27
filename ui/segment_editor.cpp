#include "ui/segment_editor.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/refine/kept.h"
#include "core/refine/on_time.h"
#include "core/scene/limits.h"
#include "core/scenefile/clearance.h"
#include "core/take/posing.h"
#include "ui/session/cast_edits.h"
#include "ui/session/labels.h"
#include "ui/session/room_edits.h"
#include "ui/session/take_edits.h"

namespace understudy {
namespace {

constexpr float kInsertedSeconds = 3;
constexpr int kDrawCount = 4;

/// The index of the piece whose start is nearest to a frame; the number of pieces for the take's end.
std::size_t boundary_near(const Cut& cut, int frame) {
  std::size_t index = 0;
  while (index < cut.pieces.size() && 2 * frame > cut.pieces[index].segment.first + cut.pieces[index].segment.last)
    ++index;
  return index;
}

/// The segment that a piece will be; -1 if none.
int segment_of(const Cut& cut, std::size_t piece) {
  if (piece >= cut.pieces.size() || cut.pieces[piece].idle) return -1;
  return static_cast<int>(std::ranges::count(std::span(cut.pieces).first(piece), false, &Piece::idle));
}

/// A sentence's steps at a frame. What they leave out is told.
std::vector<Step> steps_told(Session& session, int frame, const std::string& sentence, float seconds) {
  std::vector<std::string> notices;
  std::vector<Step> steps = steps_at(session.project.take(), frame, sentence, seconds, session.models.get(), &notices);
  for (const std::string& notice : notices) session.notifier.notice(notice);
  return steps;
}

/// Has a piece begin as soon as these cues are given. Gives its new index.
std::size_t cue_piece(Cut& cut, std::size_t index, std::vector<std::string> cues) {
  if (index > 0 && cut.pieces[index - 1].idle)
    cut.pieces.erase(cut.pieces.begin() + static_cast<std::ptrdiff_t>(--index));
  cut.pieces[index].segment.step.after = std::move(cues);
  perform_again(cut, index);
  return index;
}

/// With what was performed as the scripts.
std::string trouble_in(const Take& take) {
  std::vector<Role> roles = roles_of(take.scene);
  for (int actor = 0; actor < std::ssize(roles); ++actor) {
    roles[actor].script.clear();
    for (const Segment& segment : segments_of(take, actor)) roles[actor].script.push_back(segment.step);
  }
  return waiting_trouble(roles);
}

}  // namespace

bool SegmentEditor::has(int segment) const {
  const bool there = segment >= 0 && segment < std::ssize(session_.project.take().segments);
  if (!there) session_.notifier.notice("Click a segment on the timeline first.");
  return there;
}

std::function<bool()> SegmentEditor::unchanged_since_now() const {
  return [&session = session_, revision = session_.project.revision(), current = session_.project.contents().current] {
    const bool same = session.project.revision() == revision && session.project.contents().current == current;
    if (!same) session.notifier.notice("The take changed while that edit was being performed, so it was not made.");
    return same;
  };
}

void SegmentEditor::edit(const std::string& label, const std::function<std::size_t(Cut&)>& change) {
  edit(session_.project.take(), label, change);
}

void SegmentEditor::edit(const Take& take, const std::string& label, const std::function<std::size_t(Cut&)>& change) {
  session_.transport.pause();
  if (session_.project.take().frames() == 0)
    return session_.notifier.notice("Nothing is recorded yet. Give the actor an order first.");
  Cut cut = cut_of(session_.project.take());
  std::size_t piece = 0;
  try {
    piece = change(cut);
  } catch (const InputError& error) {
    return session_.notifier.notice(error.what());
  }
  const int selected = segment_of(cut, piece);
  const bool retimed = selected >= 0 && cut.holds_times && cut.pieces[piece].segment.step.at &&
                       selected < std::ssize(session_.project.take().segments) &&
                       cut.pieces[piece].segment.step.at != session_.project.take().segments[selected].step.at;
  jobs_.start(QString::fromStdString(label),
              [&session = session_, models = session_.models, take, actor = session_.project.actor(), cut, label, piece,
               selected, retimed, unchanged = unchanged_since_now()](const Progress& progress) {
                const Redo redo{models, true, progress};
                return [&session, result = retimed ? redo_on_time(redo, take, cut, piece) : redo.run(take, cut), label,
                        selected, actor, unchanged] {
                  if (!unchanged()) return;
                  session.selection.select_actor(actor);
                  replace_take(session, result.take, label);
                  session.selection.select_segment(selected);
                  session.transport.seek(result.unchanged);
                  if (result.unchanged < session.project.last_frame()) session.play();
                  for (const std::string& notice : result.notices) session.notifier.notice(notice);
                };
              });
}

void SegmentEditor::edit(int segment, const std::string& label,
                         const std::function<std::size_t(Cut&, std::size_t)>& change) {
  if (has(segment)) edit(label, [&](Cut& cut) { return change(cut, piece_index(cut, segment)); });
}

void SegmentEditor::amend(int segment, const std::string& label, const std::function<void(Cut&, std::size_t)>& change) {
  edit(segment, label, [&](Cut& cut, std::size_t index) {
    const Step before = cut.pieces[index].segment.step;
    change(cut, index);
    Step& after = cut.pieces[index].segment.step;
    if (after.label == before.label) after.label = label_after(before, after, things_of(session_));
    return index;
  });
}

void SegmentEditor::retype(int segment, const std::string& sentence) {
  edit(segment, "Retype", [&](Cut& cut, std::size_t index) {
    const Piece& piece = cut.pieces[index];
    const Step& old = piece.segment.step;
    const float seconds = piece.frames() > 0 ? static_cast<float>(piece.frames()) / kTakeFps : kInsertedSeconds;
    std::vector<Step> steps = steps_told(session_, piece.segment.first, sentence, seconds);
    for (Step& step : steps) {
      if (step.upper.empty()) step.upper = old.upper;
      if (step.dials == Dials{}) step.dials = old.dials;
    }
    steps.front().after = old.after;
    steps.back().cue = old.cue;
    replace_pieces(cut, index, index + 1, steps);
    perform_again(cut, index + steps.size() - 1);
    return index;
  });
}

void SegmentEditor::change_step(int segment, const std::string& label, const std::function<void(Step&)>& change) {
  amend(segment, label, [&](Cut& cut, std::size_t index) {
    Step& step = cut.pieces[index].segment.step;
    const std::optional<float> at = step.at;
    change(step);
    if (!step.at || step.at == at) return perform_again(cut, index);
    const Step asked = step;
    retime(cut, index, *asked.at);
    step = asked;
  });
}

void SegmentEditor::lengthen_by(int segment, float seconds) {
  amend(segment, "Change length", [&](Cut& cut, std::size_t index) {
    Piece& piece = cut.pieces[index];
    const std::string label = piece.segment.step.label;
    lengthen(piece, std::min(seconds, kLongestSeconds));
    piece.segment.step.label = label;
    flow_on(cut, index);
  });
}

void SegmentEditor::set_moment(int segment, float seconds) {
  amend(segment, "Move moment",
        [&](Cut& cut, std::size_t index) { retime(cut, index, std::clamp(seconds, 0.F, kLongestSeconds)); });
}

void SegmentEditor::free_moment(int segment) {
  if (!has(segment)) return;
  Cut cut = cut_of(session_.project.take());
  Step& step = cut.pieces[piece_index(cut, segment)].segment.step;
  if (!step.at) return session_.notifier.notice("This segment's moment is not set to a time.");
  const Step before = step;
  step.at.reset();
  step.label = label_after(before, step, things_of(session_));
  session_.editor.change_take("Free moment", [&cut](Take& take) { adopt_segments(take, cut); });
}

int SegmentEditor::nearest_boundary(int frame) const {
  const Cut cut = cut_of(session_.project.take());
  const std::size_t index = boundary_near(cut, frame);
  return index < cut.pieces.size() ? cut.pieces[index].segment.first : session_.project.last_frame();
}

void SegmentEditor::move_to(int segment, int frame) {
  if (!has(segment)) return;
  const Cut now = cut_of(session_.project.take());
  const std::size_t before = boundary_near(now, frame);
  if (const std::size_t own = piece_index(now, segment); before == own || before == own + 1) return;
  edit(segment, "Move segment", [before](Cut& cut, std::size_t index) {
    move_piece(cut, index, before);
    return before > index ? before - 1 : before;
  });
}

void SegmentEditor::insert(int frame, const std::string& sentence) {
  edit("Insert", [&](Cut& cut) {
    frame = std::clamp(frame, 0, session_.project.last_frame());
    const std::size_t index = split_at(cut, frame);
    replace_pieces(cut, index, index, steps_told(session_, frame, sentence, kInsertedSeconds));
    return index;
  });
}

void SegmentEditor::insert(int frame, const Step& step) {
  edit("Insert", [&](Cut& cut) {
    const std::size_t index = split_at(cut, std::clamp(frame, 0, session_.project.last_frame()));
    replace_pieces(cut, index, index, {&step, 1});
    return index;
  });
}

void SegmentEditor::replace_rest(int frame, const std::function<std::vector<Step>()>& steps) {
  edit("Order", [&](Cut& cut) {
    const std::size_t index = split_at(cut, frame);
    if (!std::ranges::all_of(std::span(cut.pieces).subspan(index), &Piece::idle))
      session_.notifier.notice("This replaces the rest of what " + name_of(session_, session_.project.actor()) +
                               " does. Undo brings it back.");
    cut.pieces.resize(index);
    replace_pieces(cut, index, index, steps());
    return cut.pieces.size();
  });
}

void SegmentEditor::wait_for(int segment, int actor, int theirs) {
  if (!has(segment)) return;
  Take take = session_.project.take();
  const bool sound = trouble_in(take).empty();
  Segment& giver = take.others[session_.project.slot_of(actor) - 1].segments[theirs];
  if (giver.step.cue.empty()) giver.step.cue = name_of(session_, actor) + " at " + std::to_string(giver.last);
  take.segments[segment].step.after = {giver.step.cue};
  if (const std::string trouble = trouble_in(take); sound && !trouble.empty())
    return session_.notifier.notice("That cannot be: " + trouble + ".");
  edit(take, "Wait", [&](Cut& cut) { return cue_piece(cut, piece_index(cut, segment), {giver.step.cue}); });
}

void SegmentEditor::wait_for_nobody(int segment) {
  edit(segment, "Wait", [](Cut& cut, std::size_t index) { return cue_piece(cut, index, {}); });
}

void SegmentEditor::split(int frame) {
  Cut cut = cut_of(session_.project.take());
  const std::size_t pieces = cut.pieces.size();
  const std::size_t index = split_at(cut, frame);
  if (cut.pieces.size() == pieces || cut.pieces[index].idle)
    return session_.notifier.notice("Put the playhead inside a segment to split it.");
  const Step& whole = session_.project.take().segments[segment_of(cut, index - 1)].step;
  for (const std::size_t half : {index - 1, index}) {
    Step& step = cut.pieces[half].segment.step;
    step.label = label_after(whole, step, things_of(session_));
  }
  session_.editor.change_take("Split", [&cut](Take& take) { adopt_segments(take, cut); });
  session_.selection.select_segment(segment_of(cut, index));
}

void SegmentEditor::duplicate(int segment) {
  edit(segment, "Duplicate segment", [](Cut& cut, std::size_t index) {
    Piece copy = cut.pieces[index];
    copy.segment.step.cue.clear();
    cut.pieces.insert(cut.pieces.begin() + static_cast<std::ptrdiff_t>(index), copy);
    return index + 1;
  });
}

void SegmentEditor::erase(int segment) {
  edit(segment, "Delete segment", [](Cut& cut, std::size_t index) {
    replace_pieces(cut, index, index + 1, {});
    return cut.pieces.size();
  });
}

void SegmentEditor::close_gap(int frame) {
  edit("Close gap", [frame](Cut& cut) {
    const auto holds = [frame](const Piece& piece) {
      return piece.idle && piece.segment.first <= frame && frame <= piece.segment.last;
    };
    if (std::erase_if(cut.pieces, holds) == 0)
      throw InputError("Put the playhead in a gap between segments to close it.");
    return cut.pieces.size();
  });
}

void SegmentEditor::perform_upset() {
  edit("Perform again", [](Cut& cut) {
    for (std::size_t index = 0; index < cut.pieces.size(); ++index) {
      if (!cut.pieces[index].segment.upset.empty()) perform_again(cut, index);
    }
    if (std::ranges::none_of(cut.pieces, &Piece::again)) throw InputError("No segment is upset by the set.");
    return cut.pieces.size();
  });
}

void SegmentEditor::move_start(Start start) {
  constexpr float kShoulderRoom = 0.5F;  // Metres.
  start.holding = session_.project.take().scene.start.holding;
  for (const Role& other : session_.project.take().scene.others) {
    if ((other.start.position - start.position).norm() < kShoulderRoom)
      return session_.notifier.notice(in_quotes(other.billing.name) + " is in the way.");
  }
  for (const Prop& prop : room_of(session_)) {
    if (prop.name != start.holding && blocks_the_start(prop, start))
      return session_.notifier.notice(in_quotes(prop.name) + " is in the way.");
  }
  if (session_.project.take().frames() > 0) {
    return edit("Move start", [&start](Cut& cut) {
      cut.start = start;
      return cut.pieces.size();
    });
  }
  session_.editor.change_take("Move start", [&start](Take& take) {
    const FloorMove move = move_between(place_of(opening_pose(take.scene)), start);
    for (PoseKey& key : take.scene.poses) key.pose = move.of(key.pose);
    take.scene.start = start;
  });
}

void SegmentEditor::set_manner(const std::string& manner) {
  if (manner == session_.project.take().scene.manner) return;
  if (session_.project.take().frames() == 0)
    return session_.editor.change_take("Change manner", [&manner](Take& take) { take.scene.manner = manner; });
  edit("Change manner", [&manner](Cut& cut) {
    cut.manner = manner;
    cut.holds_times = true;
    for (Piece& piece : cut.pieces) piece.again = true;
    return cut.pieces.size();
  });
}

void SegmentEditor::draw_others(int segment) {
  if (!has(segment)) return;
  session_.transport.pause();
  Cut cut = cut_of(session_.project.take());
  const std::size_t next = piece_index(cut, segment) + 1;
  perform_again(cut, next - 1);
  if (next < cut.pieces.size() && cut.pieces[next].again && !cut.pieces[next].idle)
    cut.then = cut.pieces[next].segment.step;
  cut.pieces.resize(next);
  const Piece& piece = cut.pieces.back();
  Draws draws{segment, {}, {}, session_.selection.draws().side_by_side};
  const int own = piece.segment.step.seed.value_or(session_.project.take().parameters.integer("planner.seed"));
  while (std::ssize(draws.seeds) < kDrawCount) {
    if (const int seed = ++drawn_ % kSeedsToDraw; seed != own) draws.seeds.push_back(seed);
  }
  const FrameRange range{piece.segment.first, piece.segment.last};
  jobs_.start("Other performances",
              [&session = session_, models = session_.models, take = session_.project.take(), cut, draws, range,
               actor = session_.project.actor(), unchanged = unchanged_since_now()](const Progress& progress) mutable {
                for (const int seed : draws.seeds) {
                  cut.pieces.back().segment.step.seed = seed;
                  const auto done = static_cast<float>(draws.motions.size());
                  const Progress part = [&](float share) { return progress((done + share) / kDrawCount); };
                  const std::vector<Pose> poses = Redo{models, true, part}.run(take, cut).take.motion.poses;
                  draws.motions.push_back({kTakeFps, {poses.begin() + range.first, poses.end()}});
                }
                return [&session, draws, range, actor, unchanged] {
                  if (!unchanged()) return;
                  session.selection.select_actor(actor);
                  session.selection.show_draws(draws);
                  session.transport.set_range(range);
                  session.transport.seek(range.first);
                  session.play();
                };
              });
}

void SegmentEditor::keep_draw(std::size_t index) {
  const Draws& draws = session_.selection.draws();
  if (index >= draws.seeds.size()) return;
  change_step(draws.segment, "Keep performance", [seed = draws.seeds[index]](Step& step) { step.seed = seed; });
}

}  // namespace understudy
