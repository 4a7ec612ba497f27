#pragma once

#include "core/take/cut.h"

namespace understudy {

/// A turn about the origin and then a shift over the floor, by which kept frames are moved as one.
struct FloorMove {
  float turn = 0;  ///< Radians about +Y.
  Vec3 shift = Vec3::Zero();

  [[nodiscard]] bool stays() const { return turn == 0 && shift == Vec3::Zero(); }
  [[nodiscard]] Vec3 of(const Vec3& point) const { return stays() ? point : Vec3(yaw(turn) * point + shift); }
  [[nodiscard]] Pose of(const Pose& pose) const { return stays() ? pose : moved(pose, turn, shift); }
};

/// The move that brings one place and heading to another.
[[nodiscard]] FloorMove move_between(const Start& from, const Start& to);

/// Whether a step has a prop or a place as its goal, so that its frames cannot be moved.
[[nodiscard]] bool is_tied(const Step& step);

/// Whether a piece's frames of the old take, from `first` on, still make sense when so moved and among these props.
[[nodiscard]] bool can_keep(const Take& old, const Piece& piece, int first, const FloorMove& move,
                            std::span<const PlacedProp> props);

/// Appends the old take's frames after `first`, up to `last`. A prop that is now somewhere else comes to rest there.
void keep_frames(Take& take, const Take& old, int first, int last, const FloorMove& move);

}  // namespace understudy
