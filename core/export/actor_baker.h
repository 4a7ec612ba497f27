#pragma once

#include "core/export/bake.h"

namespace understudy {

/// One character as a file will hold it, and the takes that it has been given.
struct ActorBaker {
  /// For each frame: the left hand's node and the right's, in the file's space.
  using HandPlaces = std::vector<std::array<Affine, 2>>;

  /// `company_name` is empty for an actor who has the file to itself.
  ActorBaker(Cast fitted, Format format, const ExportOptions& options, const std::string& company_name);

  /// The curves of each of its nodes, for one of a take's actors. `hands` may be null.
  [[nodiscard]] std::vector<Curves> curves(const Take& take, int actor, HandPlaces* hands,
                                           const Progress& progress) const;
  /// The same for a take that it has no part in.
  [[nodiscard]] std::vector<Curves> absent() const;
  /// For each node: to its end, if it has no children.
  [[nodiscard]] std::vector<Vec3> tips() const;
  [[nodiscard]] int hand_node(int side) const;

  Cast cast;
  ExportModel out;
  std::vector<Affine> rest;  ///< Its nodes in the file's space.
  float fps;
  bool with_hands;
};

}  // namespace understudy
