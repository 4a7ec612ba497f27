#pragma once

#include "core/figure/mesh.h"

namespace understudy {

/// A mesh in OpenGL's memory, with positions, normals, colours and UVs as attributes 0 to 3.
class MeshBuffer {
 public:
  MeshBuffer();
  MeshBuffer(const MeshBuffer&) = delete;
  MeshBuffer& operator=(const MeshBuffer&) = delete;
  ~MeshBuffer();

  void upload(const Mesh& mesh);
  void bind() const;
  void draw() const { draw(0, triangles_); }
  void draw(std::size_t first_triangle, std::size_t count) const;
  [[nodiscard]] const Eigen::AlignedBox3f& bounds() const { return bounds_; }

 private:
  unsigned array_ = 0;
  std::array<unsigned, 5> buffers_{};
  std::size_t triangles_ = 0;
  Eigen::AlignedBox3f bounds_;
};

}  // namespace understudy
