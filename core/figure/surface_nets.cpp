#include "core/figure/surface_nets.h"

namespace understudy {
namespace {

using Node = Eigen::Vector3i;

constexpr int kBlock = 4;  ///< Nodes along a block's side. Only blocks near the skin are sampled node by node.

struct Lattice {
  Vec3 origin;
  float cell;
  Node size;
  std::vector<float> distances;
  std::vector<Node> near_skin;

  [[nodiscard]] int index(const Node& node) const { return (node.z() * size.y() + node.y()) * size.x() + node.x(); }
  [[nodiscard]] float at(const Node& node) const { return distances[index(node)]; }
  [[nodiscard]] Vec3 position(const Node& node) const { return origin + cell * node.cast<float>(); }
};

/// The i-th node of a box of nodes.
Node nth_node(int i, const Node& size) { return {i % size.x(), i / size.x() % size.y(), i / (size.x() * size.y())}; }

Lattice sample_lattice(const Physique& physique, const Eigen::AlignedBox3f& bounds, float cell) {
  const Node blocks = (bounds.sizes() / (cell * kBlock)).array().ceil().cast<int>();
  Lattice lattice{bounds.min(), cell, blocks * kBlock, {}, {}};
  lattice.distances.resize(lattice.size.prod());
  const float reach = cell * kBlock * 1.2F;
  for (int block = 0; block < blocks.prod(); ++block) {
    const Node first = kBlock * nth_node(block, blocks);
    const Vec3 centre = lattice.position(first) + Vec3::Constant(cell * (kBlock - 1) / 2);
    const Physique local = physique.around(centre, reach);
    const float coarse = local.distance(centre);
    const bool near = std::abs(coarse) < reach;
    for (int i = 0; i < kBlock * kBlock * kBlock; ++i) {
      const Node node = first + nth_node(i, Node::Constant(kBlock));
      lattice.distances[lattice.index(node)] = near ? local.distance(lattice.position(node)) : coarse;
      if (near && node.minCoeff() > 0 && (lattice.size - node).minCoeff() > 1) lattice.near_skin.push_back(node);
    }
  }
  return lattice;
}

/// The mean of the points at which the skin crosses the edges of the cell whose lowest corner is `node`.
Vec3 cell_vertex(const Lattice& lattice, const Node& node) {
  Vec3 sum = Vec3::Zero();
  float count = 0;
  for (int axis = 0; axis < 3; ++axis) {
    for (int edge = 0; edge < 4; ++edge) {
      const Node from = node + (edge % 2) * Node::Unit((axis + 1) % 3) + (edge / 2) * Node::Unit((axis + 2) % 3);
      const float a = lattice.at(from);
      const float b = lattice.at(from + Node::Unit(axis));
      if ((a < 0) == (b < 0)) continue;
      sum += lattice.position(from) + lattice.cell * a / (a - b) * Vec3::Unit(axis);
      ++count;
    }
  }
  return sum / count;
}

}  // namespace

Mesh surface_net(const Physique& physique, const Eigen::AlignedBox3f& bounds, float cell) {
  const Lattice lattice = sample_lattice(physique, bounds, cell);
  Mesh mesh;
  std::vector<int> vertices(lattice.distances.size(), -1);
  const auto vertex = [&](const Node& node) {
    int& slot = vertices[lattice.index(node)];
    if (slot < 0) {
      slot = static_cast<int>(mesh.positions.size());
      mesh.positions.push_back(cell_vertex(lattice, node));
    }
    return static_cast<std::uint32_t>(slot);
  };
  // Each edge that crosses the skin gives a quad through the four cells around it.
  for (const Node& node : lattice.near_skin) {
    const bool inside = lattice.at(node) < 0;
    for (int axis = 0; axis < 3; ++axis) {
      if (inside == (lattice.at(node + Node::Unit(axis)) < 0)) continue;
      const Node u = Node::Unit((axis + 1) % 3);
      const Node v = Node::Unit((axis + 2) % 3);
      std::array quad = {vertex(node), vertex(node - u), vertex(node - u - v), vertex(node - v)};
      if (!inside) std::swap(quad[1], quad[3]);
      mesh.triangles.push_back({quad[0], quad[1], quad[2]});
      mesh.triangles.push_back({quad[0], quad[2], quad[3]});
    }
  }
  return mesh;
}

}  // namespace understudy
