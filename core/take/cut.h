#pragma once

#include <span>

#include "core/take/take.h"

namespace understudy {

/// A stretch of an edited take.
struct Piece {
  Segment segment;     ///< Its frames are those of the take as it was; a new piece has none.
  bool idle = false;   ///< The actor had no step. The segment's step holds only the length.
  bool again = false;  ///< To be performed. Otherwise its frames are kept, wherever they still fit.

  /// How long it was.
  [[nodiscard]] int frames() const { return segment.last - segment.first; }
};

/// An edit of a take's timeline, as the pieces that the new take is made of. core/refine/redo.h carries it out.
struct Cut {
  std::vector<Piece> pieces;
  std::optional<Start> start{};         ///< Where the actor begins, if not where it did.
  std::optional<std::string> manner{};  ///< The actor's, if not what it was.
  /// A step that is performed again keeps its `at`. Otherwise that moves with its start, as keys do.
  bool holds_times = false;
  std::optional<Step> then{};  ///< What the last piece flows into. It is not performed.
};

/// The take as it stands: its segments and the gaps between them.
[[nodiscard]] Cut cut_of(const Take& take);

/// The index of the piece that holds a take's segment, given by its own index.
[[nodiscard]] std::size_t piece_index(const Cut& cut, int segment);

/// Divides the piece that a frame lies within, and gives the index of the first piece that starts there or later.
/// The pieces must be in their first order.
std::size_t split_at(Cut& cut, int frame);

/// Whether a piece's length is chosen, as an act's or a stay's is, and not just the time that its task takes.
[[nodiscard]] bool has_length(const Piece& piece);

/// Has a piece performed again, `seconds` longer. That goes to its stay or its hold, if it has one.
void lengthen(Piece& piece, float seconds);

/// Has the pieces that a task flows into performed again, up to a stop or the first that is no task.
void flow_on(Cut& cut, std::size_t piece);

/// Has a piece performed again with those that it flows into, and every later moment that is set kept to its time.
void perform_again(Cut& cut, std::size_t piece);

/// Performs again so that a piece's moment falls at a second of the take. A walk that leads to it shares the change.
void retime(Cut& cut, std::size_t piece, float at);

/// Moves a segment, its moment and its step's `at` later by some frames.
void shift(Segment& segment, int frames);

/// Replaces the pieces from `first` up to, but not including, `end` with steps to perform.
void replace_pieces(Cut& cut, std::size_t first, std::size_t end, std::span<const Step> steps);

/// Takes a piece out and puts it back before the one that now has index `before`.
void move_piece(Cut& cut, std::size_t piece, std::size_t before);

/// Makes a take's segments and script those of a cut that leaves all its frames in place.
void adopt_segments(Take& take, const Cut& cut);

/// Numbers a take's segments in order, and makes its script their steps.
void rewrite_script(Take& take);

}  // namespace understudy
