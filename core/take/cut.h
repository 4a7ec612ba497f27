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
  std::optional<Start> start{};  ///< Where the actor begins, if not where it did.
};

/// The take as it stands: its segments and the gaps between them.
[[nodiscard]] Cut cut_of(const Take& take);

/// The index of the piece that holds a take's segment, given by its own index.
[[nodiscard]] std::size_t piece_index(const Cut& cut, int segment);

/// Divides the piece that a frame lies within, and gives the index of the first piece that starts there or later.
/// The pieces must be in their first order.
std::size_t split_at(Cut& cut, int frame);

/// Whether a piece's step can be given a length: an act, or a stay on a seat or a bed.
[[nodiscard]] bool has_length(const Piece& piece);

/// Has a piece performed again, `seconds` longer. Throws InputError unless it has a length.
void lengthen(Piece& piece, float seconds);

/// Replaces the pieces from `first` up to, but not including, `end` with steps to perform.
void replace_pieces(Cut& cut, std::size_t first, std::size_t end, std::span<const Step> steps);

/// Takes a piece out and puts it back before the one that now has index `before`.
void move_piece(Cut& cut, std::size_t piece, std::size_t before);

/// Makes a take's segments and script those of a cut that leaves all its frames in place.
void adopt_segments(Take& take, const Cut& cut);

/// Numbers a take's segments in order, and makes its script their steps.
void rewrite_script(Take& take);

}  // namespace understudy
