#pragma once

#include "core/export/export.h"
#include "core/figure/model.h"

namespace understudy {

/// A cast's character as one file will hold it, in that file's unit and axes.
struct ExportModel {
  Model model;
  std::vector<int> bone_of;  ///< For each node: the performer's bone that moves it, or -1 if it goes with its parent.
  int root = -1;             ///< The node that carries the travel, if root motion is asked for.
  std::vector<Transform> reference;  ///< The performer's bones in the pose that the nodes rest in.
  Quat turn = Quat::Identity();      ///< From the scene's axes to the file's.
  float scale = 1;                   ///< From the scene's metres to the file's unit.
  std::vector<std::string> lost;     ///< What the character has and the file will not.

  [[nodiscard]] Vec3 point(const Vec3& scene) const { return scale * (turn * scene); }
  /// So that what has no rotation in the scene has none in the file.
  [[nodiscard]] Quat rotation(const Quat& scene) const { return turn * scene * turn.conjugate(); }

  /// Returns its number.
  int add_node(Model::Node node);
  /// A shape of a mesh that is in the scene's space, with a material for its vertex colours.
  [[nodiscard]] Model::Shape shape_of(const std::string& name, Mesh mesh, Format format);
};

/// A character that goes out in the format that it came in keeps its unit, axes and scales, so that the animation fits
/// the rig that the user already has. In another format it stands upright, and no node is scaled. A BVH's bones rest
/// in a T-pose with no rotations. One of a company has the scene's size and space, and its name on its nodes.
[[nodiscard]] ExportModel export_model(const Cast& cast, Format format, const ExportOptions& options,
                                       const std::string& company_name);

/// Turns Y up into Z up; what faced +Z then faces -Y.
[[nodiscard]] Quat y_up_to_z_up();

}  // namespace understudy
