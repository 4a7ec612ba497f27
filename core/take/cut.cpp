#include "core/take/cut.h"

#include <algorithm>

namespace understudy {
namespace {

/// An act that was cut short, or ran until further notice, is from now on one of the length that it had.
void fix_length(Piece& piece) {
  Segment& segment = piece.segment;
  if (segment.outcome == Segment::Outcome::Running) segment.outcome = Segment::Outcome::Interrupted;
  if (segment.step.verb() != Verb::Act || segment.outcome == Segment::Outcome::Failed) return;
  const bool as_asked = segment.step.seconds && std::lround(*segment.step.seconds * kTakeFps) == piece.frames();
  if (!as_asked) segment.step.seconds = static_cast<float>(piece.frames()) / kTakeFps;
}

/// What a step's `seconds` are when they are unset, if they are a stay or a hold. Any other step's are all its length.
std::optional<float> usual_stay(Verb verb) {
  if (verb == Verb::Face) return 0.5F;
  if (verb == Verb::Sit || verb == Verb::Lie) return 2.F;
  if (verb == Verb::Look || verb == Verb::Point) return 3.F;
  return std::nullopt;
}

/// Whether a step's length and its moment set the same thing, its tempo, so that one takes the other's place.
bool has_one_tempo(const Step& step) { return step.verb() != Verb::Act && !usual_stay(step.verb()); }

/// Whether a piece is a walk that arrives for the next.
bool leads_on(const Piece& piece) {
  return !piece.idle && piece.segment.step.verb() == Verb::Go && piece.segment.outcome == Segment::Outcome::Done;
}

/// Of the two halves of a segment, only one has the moment, and neither the whole length.
void share_timing(Segment& head, Segment& tail) {
  const bool early = head.moment && *head.moment <= head.last;
  Segment& without = early ? tail : head;
  without.moment.reset();
  without.step.at.reset();
  if (!has_one_tempo(tail.step) || !tail.step.seconds) return;
  tail.step.seconds = static_cast<float>(tail.last - tail.first) / kTakeFps;
}

}  // namespace

Cut cut_of(const Take& take) {
  Cut cut;
  int reached = 0;
  const auto idle_until = [&](int frame) {
    if (frame > reached) cut.pieces.push_back({{0, {}, reached, frame, Segment::Outcome::Done, {}}, true});
    reached = std::max(reached, frame);
  };
  const int end = std::max(take.frames() - 1, 0);
  for (Segment segment : take.segments) {
    idle_until(std::min(segment.first, end));
    segment.first = reached;
    segment.last = reached = std::clamp(segment.last, reached, end);
    cut.pieces.push_back({std::move(segment)});
  }
  idle_until(end);
  std::ranges::for_each(cut.pieces, fix_length);
  return cut;
}

std::size_t piece_index(const Cut& cut, int segment) {
  const auto found =
      std::ranges::find_if(cut.pieces, [&segment](const Piece& piece) { return !piece.idle && segment-- == 0; });
  return found - cut.pieces.begin();
}

std::size_t split_at(Cut& cut, int frame) {
  const auto found = std::ranges::find_if(
      cut.pieces, [frame](const Piece& piece) { return piece.segment.last > frame || piece.segment.first >= frame; });
  const std::size_t index = found - cut.pieces.begin();
  if (found == cut.pieces.end() || found->segment.first >= frame) return index;
  Piece tail = *found;
  Segment& head = found->segment;
  head.last = tail.segment.first = frame;
  head.outcome = head.step.verb() == Verb::Act ? Segment::Outcome::Done : Segment::Outcome::Interrupted;
  head.reason.clear();
  share_timing(head, tail.segment);
  fix_length(*found);
  fix_length(tail);
  cut.pieces.insert(found + 1, std::move(tail));
  return index + 1;
}

bool has_length(const Piece& piece) {
  const Step& step = piece.segment.step;
  return step.verb() == Verb::Act || step.verb() == Verb::Sit || step.verb() == Verb::Lie || step.seconds.has_value();
}

void lengthen(Piece& piece, float seconds) {
  Step& step = piece.segment.step;
  if (step.seconds) step.label.clear();  // It may say them.
  const float whole = static_cast<float>(piece.frames()) / kTakeFps;
  const float before = has_one_tempo(step) ? whole : step.seconds.value_or(usual_stay(step.verb()).value_or(whole));
  step.seconds = std::max(before + seconds, 1 / kTakeFps);
  if (has_one_tempo(step)) {
    step.at.reset();
    step.pace.reset();
  }
  piece.segment.outcome = Segment::Outcome::Done;
  piece.again = true;
}

void flow_on(Cut& cut, std::size_t piece) {
  constexpr int kLongestPause = 3 * static_cast<int>(kTakeFps);  // Frames. A longer one is cheaper to join on to.
  for (; piece + 1 < cut.pieces.size(); ++piece) {
    const Segment& segment = cut.pieces[piece].segment;
    Piece& next = cut.pieces[piece + 1];
    if (segment.step.verb() == Verb::Act || segment.step.stop || segment.outcome != Segment::Outcome::Done) return;
    if (next.idle && next.frames() > kLongestPause) return;
    next.again = true;
  }
}

void perform_again(Cut& cut, std::size_t piece) {
  cut.holds_times = true;
  for (std::size_t index = piece; index < cut.pieces.size(); ++index) {
    if (index > piece && !cut.pieces[index].segment.step.at) continue;
    if (index > piece && leads_on(cut.pieces[index - 1])) cut.pieces[index - 1].again = true;
    cut.pieces[index].again = true;
    flow_on(cut, index);
  }
}

void retime(Cut& cut, std::size_t piece, float at) {
  Segment& segment = cut.pieces[piece].segment;
  segment.step.at = at;
  if (has_one_tempo(segment.step)) {
    segment.step.seconds.reset();
    segment.step.pace.reset();
  }
  // A step that was cut short is let run, or it might end before its moment.
  if (!segment.moment || at * kTakeFps > static_cast<float>(*segment.moment)) segment.outcome = Segment::Outcome::Done;
  if (piece > 0 && leads_on(cut.pieces[piece - 1])) cut.pieces[piece - 1].again = true;
  perform_again(cut, piece);
}

void shift(Segment& segment, int frames) {
  if (frames == 0) return;
  segment.first += frames;
  segment.last += frames;
  if (segment.moment) *segment.moment += frames;
  if (segment.step.at) segment.step.at = std::max(*segment.step.at + static_cast<float>(frames) / kTakeFps, 0.F);
}

void replace_pieces(Cut& cut, std::size_t first, std::size_t end, std::span<const Step> steps) {
  std::vector<Piece> fresh;
  fresh.reserve(steps.size());
  for (const Step& step : steps) fresh.push_back({{0, step, 0, 0, Segment::Outcome::Done, {}}, false, true});
  if (first < end && !fresh.empty()) {  // It inherits their keys and pushes.
    fresh[0].segment.first = cut.pieces[first].segment.first;
    fresh[0].segment.last = cut.pieces[end - 1].segment.last;
  }
  const auto at = [&cut](std::size_t index) { return cut.pieces.begin() + static_cast<std::ptrdiff_t>(index); };
  cut.pieces.erase(at(first), at(end));
  cut.pieces.insert(at(first), fresh.begin(), fresh.end());
}

void move_piece(Cut& cut, std::size_t piece, std::size_t before) {
  const auto at = [&cut](std::size_t index) { return cut.pieces.begin() + static_cast<std::ptrdiff_t>(index); };
  if (before > piece) {
    std::rotate(at(piece), at(piece + 1), at(before));
  } else {
    std::rotate(at(before), at(piece), at(piece + 1));
  }
}

void adopt_segments(Take& take, const Cut& cut) {
  take.segments.clear();
  for (const Piece& piece : cut.pieces) {
    if (!piece.idle) take.segments.push_back(piece.segment);
  }
  rewrite_script(take);
}

void rewrite_script(Take& take) {
  take.scene.script.clear();
  for (Segment& segment : take.segments) {
    segment.id = static_cast<int>(take.scene.script.size());
    take.scene.script.push_back(segment.step);
  }
}

}  // namespace understudy
