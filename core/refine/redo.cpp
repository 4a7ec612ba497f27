#include "core/refine/redo.h"

#include <algorithm>

#include "core/director/models.h"
#include "core/refine/cast_redo.h"
#include "core/refine/join.h"
#include "core/take/edit.h"
#include "core/take/parts.h"
#include "core/take/posing.h"
#include "core/take/set.h"

namespace understudy {
namespace {

constexpr int kLongestRedoneTask = 600 * static_cast<int>(kTakeFps);  // Frames.

/// Builds the new take piece by piece.
class Assembly {
 public:
  Assembly(const Redo& redo, const Take& old, const Cut& cut)
      : redo_(redo),
        old_(old),
        replay_{&old, rest_of_cast(old)},
        holds_times_(cut.holds_times),
        rehearsal_{&redo.models->policy, &old.parameters, redo.physics} {
    take_.name = old.name;
    take_.scene = old.scene;
    take_.parameters = old.parameters;
    if (cut.manner) take_.scene.manner = *cut.manner;
    if (cut.start) {
      move_ = move_between(place_of(old.motion.poses[0]), *cut.start);
      take_.scene.start = *cut.start;
    }
    append(take_, {move_.of(old.motion.poses[0]), old.facts[0], props_at(old, 0), {}});
    take_.scene.pushes.clear();
    take_.scene.keys.clear();
    take_.scene.poses.clear();
    carry_keys(-1, 0, -1, move_);
    for (const Piece& piece : cut.pieces) expected_ += piece.again ? expected_length(piece) : 0;
  }

  /// `anchored` says that this piece or a later one is tied, so that the take had better stay where it was.
  /// `next` is the step that it flows into, if that is to be performed too.
  void add(const Piece& piece, bool anchored, std::optional<Step> next) {
    const Segment& segment = piece.segment;
    next_ = std::move(next);
    if (next_ && !holds_times_) next_->at.reset();  // It is not known until that step begins.
    const bool follows_on = kept_until_ == segment.first;
    const bool untouched = follows_on && move_.stays() && unchanged_ == end() && end() == segment.first;
    if (!piece.again) {
      if (untouched || (follows_on && can_keep(old_, piece, segment.first, move_, props()))) {
        keep(piece, end(), segment.first);
        if (untouched) unchanged_ = end();
        return;
      }
      if (!follows_on && piece.frames() == 0) return note_segment(piece, end());
      if (!follows_on && join_before(piece, anchored)) return;
    }
    const int start = end();
    const Piece timed = timed_from(piece, start);
    begin(timed);
    // With no room for a join before it, the piece's own first moments are performed anew, and lead into the rest.
    if (!piece.again && !follows_on && piece.frames() >= kShortestLeadIn) {
      const std::size_t segments = take_.segments.size();
      const int lead = std::min(kUsualLeadIn, piece.frames());
      perform(piece, start + lead);
      if (end() == start + lead && join(piece, segment.first + lead, lead, anchored)) {
        take_.segments.resize(segments);
        std::erase_if(take_.scene.pushes, [start](const Push& push) { return key_frame(push.at) >= start; });
        return keep(piece, start, segment.first + lead);
      }
    }
    finish(timed, start);
  }

  [[nodiscard]] Redo::Result result() {
    restore_parts(take_, old_, replay_.actors);
    rewrite_script(take_);
    return {std::move(take_), std::move(notices_), unchanged_, simulated_};
  }

 private:
  [[nodiscard]] int end() const { return take_.frames() - 1; }
  [[nodiscard]] std::vector<PlacedProp> props() const { return props_at(take_, end()); }

  /// Whether a piece ends when its time is up, and not when its goal is reached.
  static bool is_timed(const Piece& piece) { return piece.segment.step.verb() == Verb::Act; }

  static bool is_cut_short(const Piece& piece) {
    return !is_timed(piece) && piece.segment.outcome == Segment::Outcome::Interrupted;
  }

  static int expected_length(const Piece& piece) {
    const std::optional<float>& seconds = piece.segment.step.seconds;
    return is_timed(piece) && seconds ? key_frame(*seconds) : piece.frames();
  }

  /// A piece as it is to be performed from frame `start` of the new take.
  [[nodiscard]] Piece timed_from(Piece piece, int start) const {
    if (holds_times_ || piece.frames() == 0) return piece;
    Segment moved = piece.segment;
    shift(moved, start - moved.first);
    piece.segment.step = std::move(moved.step);
    return piece;
  }

  /// Brings along the keys after frame `first` of the old take, up to `last`. Frame `first` is now `start`.
  void carry_keys(int first, int last, int start, const FloorMove& move) {
    const auto carry = [&]<typename Timed>(const std::vector<Timed>& from, std::vector<Timed>& to, const auto& place) {
      for (Timed key : from) {
        if (key_frame(key.at) <= first || key_frame(key.at) > last) continue;
        key.at += static_cast<float>(start - first) / kTakeFps;
        place(key);
        if (key_frame(key.at) <= end()) {
          to.push_back(std::move(key));
        } else {
          notices_.emplace_back("a key was removed, because the step that it was in now ends before it");
        }
      }
    };
    carry(old_.scene.keys, take_.scene.keys, [&](Key& key) { key.position = move.of(key.position); });
    carry(old_.scene.poses, take_.scene.poses, [&](PoseKey& key) { key.pose = move.of(key.pose); });
  }

  void carry_pushes(const Segment& segment, int frames, int start, const FloorMove& move) {
    for (Push push : old_.scene.pushes) {
      const int into = key_frame(push.at) - segment.first;
      if (into < 0 || into >= std::min(frames, segment.last - segment.first)) continue;
      push.at += static_cast<float>(start - segment.first) / kTakeFps;
      if (!move.stays()) push.impulse = yaw(move.turn) * push.impulse;
      take_.scene.pushes.push_back(push);
    }
  }

  void note_segment(const Piece& piece, int start) {
    if (piece.idle) return;
    Segment segment = piece.segment;
    segment.id = -1 - static_cast<int>(take_.segments.size());  // Apart from those that a stage gives out.
    shift(segment, start - segment.first);
    segment.last = end();
    take_.segments.push_back(std::move(segment));
  }

  /// Appends a piece that begins at frame `start` of the new take, and has got to frame `from` of the old.
  void keep(const Piece& piece, int start, int from) {
    const Segment& segment = piece.segment;
    stage_.reset();
    keep_frames(take_, old_, from, segment.last, move_);
    note_segment(piece, start);
    carry_keys(segment.first, segment.last, start, move_);
    carry_pushes(segment, piece.frames(), start, move_);
    kept_until_ = segment.last;
    spare_ = 0;
    after_task_ = false;
  }

  /// Leads the last `spare` frames into frame `from` of a piece, if the rest of the piece can then be kept.
  bool join(const Piece& piece, int from, int spare, bool anchored) {
    Join join{&rehearsal_, &take_, spare, &old_, from, true};
    for (const bool in_place : {anchored, !anchored}) {
      join.in_place = in_place;
      if (in_place && !join.is_near()) continue;
      if (!can_keep(old_, piece, from, in_place ? FloorMove() : join.likely_move(), props())) continue;
      report();
      const std::optional<Join::Result> joined = join.run(simulated_);
      if (!joined || !can_keep(old_, piece, from, joined->move, joined->moments.back().props)) continue;
      const std::vector<Segment> segments = take_.segments;
      truncate(take_, end() - static_cast<int>(joined->moments.size()));
      for (const Moment& moment : joined->moments) append(take_, moment);
      take_.segments = segments;
      move_ = joined->move;
      return true;
    }
    return false;
  }

  /// Joins within what has just been performed, so that all of the piece is kept.
  bool join_before(const Piece& piece, bool anchored) {
    const int start = end();
    const int first = piece.segment.first;
    const auto is_held = [this](const PlacedProp& placed) {
      return is_free(placed.prop) && body_gap(take_.motion.poses.back(), placed) < kTouchingGap;
    };
    if (after_task_ && std::ranges::any_of(props(), is_held)) return false;  // A try at a join would drop it.
    if (after_task_) {  // A task needs all of its frames, and has no set length, so the join is added to it.
      const Join probe{&rehearsal_, &take_, 0, &old_, first, true};
      const bool hopeful = (probe.is_near() && can_keep(old_, piece, first, {}, props())) ||
                           can_keep(old_, piece, first, probe.likely_move(), props());
      if (!hopeful) return false;
      stage_->set_queue({});
      while (end() < start + kUsualLeadIn) record();
      spare_ = kUsualLeadIn;
    }
    if (spare_ >= kShortestLeadIn && join(piece, first, spare_, anchored)) {
      if (after_task_ && !take_.segments.empty()) take_.segments.back().last = end();
      keep(piece, end(), first);
      return true;
    }
    if (end() > start) {
      truncate(take_, start);
      stage_.reset();
    }
    return false;
  }

  void begin(const Piece& piece) {
    if (!stage_) stage_ = std::make_unique<Stage>(redo_.models, take_, end(), take_.parameters, redo_.physics, replay_);
    std::vector<Step> queue;
    if (!piece.idle) queue.push_back(piece.segment.step);
    if (!piece.idle && next_ && !is_cut_short(piece)) queue.push_back(*next_);
    // A prop that came in during a recording may be needed earlier now.
    std::vector<Prop> room;
    for (const PlacedProp& placed : props()) room.push_back(placed.prop);
    const std::size_t present = room.size();
    for (const Prop& prop : old_.scene.props) {
      const auto names_it = [&prop](const Step& step) { return names_prop(step, prop.name); };
      if (std::ranges::any_of(queue, names_it) && std::ranges::count(room, prop.name, &Prop::name) == 0)
        room.push_back(prop);
    }
    if (room.size() > present) stage_->set_props(room);
    running_ = !queue.empty();
    stage_->set_queue(std::move(queue));
    carry_pushes(piece.segment, expected_length(piece), end(), {});
  }

  void report() const {
    report_progress(redo_.progress, static_cast<float>(simulated_) /
                                        static_cast<float>(std::max(expected_, simulated_ + kUsualLeadIn)));
  }

  void record() {
    report();
    for (const Push& push : take_.scene.pushes) {
      if (key_frame(push.at) == end()) stage_->push(push.impulse);
    }
    Moment moment = stage_->step();
    // The stage begins the next step as soon as this one ends. It is recorded with its own piece.
    std::erase_if(moment.segments, [](const Segment& segment) {
      return segment.outcome == Segment::Outcome::Interrupted && segment.first == segment.last;
    });
    if (moment.segments.size() > 1) moment.segments.resize(1);
    // A step that waits for a cue has no segment yet.
    running_ = moment.segments.empty() ? running_ && stage_->busy()
                                       : moment.segments.front().outcome == Segment::Outcome::Running;
    append(take_, moment);
    ++simulated_;
    for (std::string& notice : stage_->take_notices()) {
      if (std::ranges::count(notices_, notice) == 0) notices_.push_back(std::move(notice));
    }
  }

  /// Records until the piece's step ends, and at most up to frame `last`.
  void perform(const Piece& piece, int last) {
    while (end() < last && (piece.idle || running_)) record();
  }

  /// Whether the actor has gone down since frame `start`, with no push to account for it.
  [[nodiscard]] bool slipped_since(int start) const {
    const auto pushed = [start](const Push& push) { return key_frame(push.at) >= start - kUsualLeadIn; };
    return !take_.facts[start].fallen && std::ranges::none_of(take_.scene.pushes, pushed) &&
           std::any_of(take_.facts.begin() + start, take_.facts.end(),
                       [](const FrameFacts& facts) { return facts.fallen; });
  }

  /// Has a step that has no seed of its own performed with others, for as long as it ends in a fall.
  void retake(Piece piece, int start, int last) {
    constexpr int kRetakes = 2;
    if (piece.idle || piece.segment.step.seed) return;
    for (int tried = 1; tried <= kRetakes && slipped_since(start); ++tried) {
      truncate(take_, start);
      take_.segments.pop_back();
      stage_.reset();
      piece.segment.step.seed = take_.parameters.integer("planner.seed") % kSeedsToDraw + tried;
      begin(piece);
      perform(piece, last);
    }
  }

  void finish(const Piece& piece, int start) {
    const Segment& segment = piece.segment;
    const bool cut_short = is_cut_short(piece);
    const int most = piece.idle || cut_short ? expected_length(piece)
                                             : kLongestRedoneTask + key_frame(segment.step.seconds.value_or(0));
    perform(piece, start + most);
    retake(piece, start, start + most);
    if (running_ && end() > start) {
      Segment& running = take_.segments.back();
      running.outcome = cut_short ? Segment::Outcome::Interrupted : Segment::Outcome::Failed;
      if (!cut_short) running.reason = "it was not done after ten minutes";
      stage_.reset();
    }
    std::erase_if(take_.scene.pushes, [this](const Push& push) { return key_frame(push.at) >= end(); });
    carry_keys(segment.first, segment.last, start, {});
    kept_until_ = -1;
    const bool free_act = is_timed(piece) && !is_tied(segment.step);
    spare_ = free_act || cut_short ? (end() - start) / 2 : 0;
    after_task_ = !free_act && stage_;
  }

  const Redo& redo_;
  const Take& old_;
  Replay replay_;
  bool holds_times_;
  Rehearsal rehearsal_;
  Take take_;
  std::vector<std::string> notices_;
  std::unique_ptr<Stage> stage_;  ///< At the take's end, if that was just performed.
  FloorMove move_;                ///< Of the frames that were last kept.
  int kept_until_ = 0;            ///< The old take's frame that the new one ends with; -1 if it ends with a new one.
  int spare_ = 0;                 ///< How many of the last frames a join may change.
  std::optional<Step> next_;      ///< What the piece in hand flows into.
  bool running_ = false;          ///< Its step has not ended yet.
  bool after_task_ = false;
  int unchanged_ = 0;
  int simulated_ = 0;
  int expected_ = kUsualLeadIn;
};

}  // namespace

Redo::Result Redo::run(const Take& take, const Cut& cut) const {
  if (take.frames() == 0) throw InputError("the take has no frames to edit");
  if (needs_partner(cut)) return redo_together(*this, take, cut, {});
  Assembly assembly(*this, take, cut);
  const auto holds_place = [](const Piece& piece) { return !piece.again && is_tied(piece.segment.step); };
  for (auto piece = cut.pieces.begin(); piece != cut.pieces.end(); ++piece) {
    const auto after = piece + 1;
    std::optional<Step> next = after == cut.pieces.end() ? cut.then : std::nullopt;
    if (after != cut.pieces.end() && after->again && !after->idle) next = after->segment.step;
    assembly.add(*piece, std::any_of(piece, cut.pieces.end(), holds_place), std::move(next));
  }
  Result alone = assembly.result();
  const std::vector<int> upset = actors_upset(take, alone.take);
  return upset.empty() ? std::move(alone) : redo_together(*this, take, cut, upset);
}

}  // namespace understudy
