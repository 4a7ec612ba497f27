#pragma once

#include <string>
#include <vector>

#include "core/base/progress.h"
#include "core/export/export.h"

namespace understudy {

/// A bone or a prop as a file holds it. Each curve has one value if it never changes, else one for each frame.
struct BakedNode {
  std::string name;  ///< Valid UTF-8, and unique within the bake.
  int parent = -1;
  Transform rest;           ///< In the parent's frame.
  Transform rest_in_world;  ///< For a bone, where the mesh is bound to it.
  Vec3 tip = Vec3::Zero();  ///< From a bone with no children to its end.
  std::vector<Vec3> positions;
  std::vector<Quat> rotations;  ///< Neighbours have the same sign.
  std::vector<float> scales;    ///< 1, or nearly 0 while a prop does not exist.
  Mesh mesh;                    ///< A prop's.

  [[nodiscard]] bool leaves_rest() const { return positions.size() > 1 || positions.front() != rest.position; }
};

/// A take sampled for export: in the file's unit, axes and frame rate.
struct Bake {
  std::string name;
  float fps = 30;
  int frames = 0;
  float metres_per_unit = 1;
  UpAxis up = UpAxis::Y;
  std::vector<BakedNode> bones;
  Mesh mesh;  ///< The character's, at rest.
  std::vector<Influence> influences;
  std::vector<BakedNode> props;
};

/// What a bake is for. A bare skeleton has no meshes and no props, and rests in a T-pose with no rotations.
enum class BakeContent { BareSkeleton, Everything };

/// The take must have a frame. Ignores `options.in_place`.
[[nodiscard]] Bake bake_take(const Take& take, const Cast& cast, const ExportOptions& options, BakeContent content,
                             const Progress& progress = {});

/// How many frames a motion has at another rate.
[[nodiscard]] int frames_at(const Motion& motion, float fps);

/// Where a track's prop is at a frame that need not be whole.
[[nodiscard]] Transform transform_between(const PropTrack& track, double frame);

/// Turns Y up into Z up; what faced +Z then faces -Y.
[[nodiscard]] Quat y_up_to_z_up();

}  // namespace understudy
