#include "core/figure/performer.h"

namespace understudy {

Performer default_performer() {
  return {std::make_shared<const Character>(default_character()), [](const Pose& pose) {
            const WorldPose world = forward_kinematics(pose);
            std::vector<Transform> bones(kJointCount);
            for (int i = 0; i < kJointCount; ++i) bones[i] = {world.positions[i], world.rotations[i]};
            return bones;
          }};
}

Mesh skinned(const Performer& performer, const Pose& pose) {
  const Character& character = *performer.character;
  const std::vector<Transform> bones = performer.pose(pose);
  std::vector<Eigen::Matrix4f> moves;
  moves.reserve(bones.size());
  for (std::size_t i = 0; i < bones.size(); ++i) {
    const Eigen::Affine3f world(Eigen::Translation3f(bones[i].position) * bones[i].rotation);
    moves.push_back((world * character.bones[i].inverse_bind).matrix());
  }
  Mesh mesh = character.mesh;
  for (std::size_t vertex = 0; vertex < mesh.positions.size(); ++vertex) {
    const Influence& influence = character.influences[vertex];
    Eigen::Matrix4f move = Eigen::Matrix4f::Zero();
    for (int i = 0; i < 4; ++i) move += influence.weights[i] * moves[influence.bones[i]];
    mesh.positions[vertex] = move.topLeftCorner<3, 3>() * mesh.positions[vertex] + move.topRightCorner<3, 1>();
    mesh.normals[vertex] = (move.topLeftCorner<3, 3>() * mesh.normals[vertex]).normalized();
  }
  return mesh;
}

}  // namespace understudy
