#include "core/figure/performer.h"

#include "core/figure/fingers.h"
#include "core/take/parts.h"

namespace understudy {

Performer bare_default_performer() {
  const auto skeleton = std::make_shared<const Character>(Character{"understudy", default_bones(), {}, {}});
  const auto solve = [skeleton, fingers = Fingers(skeleton->bones, default_hand_bones())](const Pose& pose,
                                                                                          const Hands& hands) {
    const WorldPose world = forward_kinematics(pose);
    std::vector<Transform> bones(skeleton->bones.size());
    for (int i = 0; i < kJointCount; ++i) bones[i] = {world.positions[i], world.rotations[i]};
    for (std::size_t i = kJointCount; i < bones.size(); ++i) {
      const Transform& parent = bones[skeleton->bones[i].parent];
      bones[i] = {parent.to_world(skeleton->bones[i].rest.position), parent.rotation};
    }
    fingers.shape(bones, hands);
    return bones;
  };
  return {skeleton, solve};
}

Performer default_performer() {
  return {std::make_shared<const Character>(default_character()), bare_default_performer().solve};
}

Mesh skinned(const Performer& performer, const Take& take, double seconds, int actor) {
  return skinned(performer, sample(motion_of(take, actor), seconds), hands_at(take, seconds, actor));
}

Mesh skinned(const Performer& performer, const Pose& pose, const Hands& hands) {
  const Character& character = *performer.character;
  const std::vector<Transform> bones = performer.pose(pose, hands);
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
