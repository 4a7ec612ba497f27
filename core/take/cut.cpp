#include "core/take/cut.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/words.h"

namespace understudy {
namespace {

/// An act that was cut short, or ran until further notice, is from now on one of the length that it had.
void fix_length(Piece& piece) {
  Segment& segment = piece.segment;
  if (segment.outcome == Segment::Outcome::Running) segment.outcome = Segment::Outcome::Interrupted;
  if (segment.step.verb != Verb::Act || segment.outcome == Segment::Outcome::Failed) return;
  const bool as_asked = segment.step.seconds && std::lround(*segment.step.seconds * kTakeFps) == piece.frames();
  if (!as_asked) segment.step.seconds = static_cast<float>(piece.frames()) / kTakeFps;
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
  head.outcome = head.step.verb == Verb::Act ? Segment::Outcome::Done : Segment::Outcome::Interrupted;
  head.reason.clear();
  fix_length(*found);
  fix_length(tail);
  cut.pieces.insert(found + 1, std::move(tail));
  return index + 1;
}

bool has_length(const Piece& piece) {
  const Step& step = piece.segment.step;
  return step.verb == Verb::Act || step.verb == Verb::Sit || step.verb == Verb::Lie || step.seconds.has_value();
}

void lengthen(Piece& piece, float seconds) {
  constexpr float kUsualStay = 2;  // Seconds.
  Step& step = piece.segment.step;
  if (!has_length(piece)) throw InputError(in_quotes(describe(step)) + " lasts as long as it takes");
  step.seconds = std::max(step.seconds.value_or(kUsualStay) + seconds, 1 / kTakeFps);
  piece.segment.outcome = Segment::Outcome::Done;
  piece.again = true;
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
