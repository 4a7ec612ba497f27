#include "core/figure/model.h"

#include <algorithm>

namespace understudy {
namespace {

void move_piece(Model::Piece& piece, const Affine& unskinned, const std::vector<Affine>& carry) {
  using Rows = Eigen::Matrix<float, 3, 4>;
  Mesh& mesh = piece.mesh;
  std::vector<Rows> moves(mesh.positions.size(), piece.weights.empty() ? Rows(unskinned.affine()) : Rows::Zero());
  for (const auto& [vertex, joint, share] : piece.weights) moves[vertex] += share * carry[joint].affine();
  for (std::size_t vertex = 0; vertex < moves.size(); ++vertex) {
    const Mat3 linear = moves[vertex].leftCols<3>();
    mesh.positions[vertex] = linear * mesh.positions[vertex] + moves[vertex].col(3);
    if (mesh.normals.empty()) continue;
    const Vec3 normal = linear.inverse().transpose() * mesh.normals[vertex];
    if (std::isnormal(normal.squaredNorm())) mesh.normals[vertex] = normal.normalized();
  }
  for (Model::Morph& morph : piece.morphs) {
    for (std::size_t i = 0; i < morph.shifts.size(); ++i) {
      morph.shifts[i] = Mat3(moves[morph.vertices[i]].leftCols<3>()) * morph.shifts[i];
    }
  }
  if (moves.empty() || Mat3(moves.front().leftCols<3>()).determinant() >= 0) return;
  for (auto& triangle : mesh.triangles) std::swap(triangle[1], triangle[2]);
  piece.continues.clear();
}

}  // namespace

Affine Placement::matrix() const {
  Affine matrix = Affine::Identity();
  matrix.linear() = rotation.toRotationMatrix() * scale.asDiagonal();
  matrix.translation() = position;
  return matrix;
}

Transform rigid_part(const Affine& matrix) {
  const Vec3 y = Vec3(matrix.linear().col(1)).normalized();
  const Vec3 z = Vec3(matrix.linear().col(0)).cross(y).normalized();
  Transform transform{matrix.translation(), Quat::Identity()};
  if (z.squaredNorm() > 0.5F) {
    Mat3 axes;
    axes << y.cross(z), y, z;
    transform.rotation = Quat(axes).normalized();
  }
  return transform;
}

Placement placement_of(const Affine& matrix, const Vec3& like) {
  Affine plain = matrix;
  Vec3 scale;
  const bool fits = (like.prod() < 0) == (Mat3(matrix.linear()).determinant() < 0);
  for (int axis = 0; axis < 3; ++axis) {
    const float sign = (like[axis] < 0) == (fits || axis > 0) ? -1 : 1;
    scale[axis] = sign * Vec3(matrix.linear().col(axis)).norm();
    plain.linear().col(axis) *= sign;
  }
  const Transform rigid = rigid_part(plain);
  return {rigid.position, rigid.rotation, scale};
}

Affine Model::to_metres() const {
  const Quat upright = z_up ? from_rotation_vector(-kPi / 2 * Vec3::UnitX()) : Quat::Identity();
  return Placement{Vec3::Zero(), faces_back ? yaw(kPi) : upright, Vec3::Constant(metres_per_unit)}.matrix();
}

std::vector<Affine> Model::worlds() const {
  std::vector<Affine> world;
  world.reserve(nodes.size());
  for (const Node& node : nodes) {
    world.push_back(node.parent < 0 ? node.local.matrix() : Affine(world[node.parent] * node.local.matrix()));
  }
  return world;
}

bool Model::is_within(int node, int ancestor) const {
  while (node > ancestor) node = nodes[node].parent;
  return node == ancestor;
}

void rebind(Model& model, const std::vector<Affine>& rest, const Affine& move) {
  const std::vector<Affine> before = model.worlds();
  for (std::size_t i = 0; i < rest.size(); ++i) {
    Model::Node& node = model.nodes[i];
    const Affine local = node.parent < 0 ? rest[i] : Affine(rest[node.parent].inverse() * rest[i]);
    // Under a node of no size, any placement is as good as another.
    if (local.matrix().allFinite()) node.local = placement_of(local, node.local.scale);
    const Affine into_node = rest[i].inverse() * move;
    if (!node.shape || !into_node.matrix().allFinite()) continue;
    Model::Shape& shape = *node.shape;
    std::vector<Affine> carry;
    carry.reserve(shape.joints.size());
    for (std::size_t joint = 0; joint < shape.joints.size(); ++joint) {
      carry.push_back(into_node * before[shape.joints[joint]] * shape.inverse_binds[joint]);
      const Affine unbind = rest[shape.joints[joint]].inverse() * rest[i];
      shape.inverse_binds[joint] = unbind.matrix().allFinite() ? unbind : Affine::Identity();
    }
    for (Model::Piece& piece : shape.pieces) move_piece(piece, into_node * before[i], carry);
  }
}

std::vector<Influence> influences_of(const Model::Piece& piece) {
  std::vector<Influence> influences(piece.mesh.positions.size());
  for (const auto& [vertex, joint, share] : piece.weights) influences[vertex].add(joint, share);
  for (Influence& influence : influences) influence.normalise();
  return influences;
}

}  // namespace understudy
