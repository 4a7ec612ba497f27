#pragma once

#include "core/figure/mesh.h"

namespace understudy {

/// A mesh in OpenGL's memory, with positions, normals and colours as attributes 0, 1 and 2.
class MeshBuffer {
 public:
  MeshBuffer();
  MeshBuffer(const MeshBuffer&) = delete;
  MeshBuffer& operator=(const MeshBuffer&) = delete;
  ~MeshBuffer();

  void upload(const Mesh& mesh);
  void bind() const;
  void draw() const;
  [[nodiscard]] const Eigen::AlignedBox3f& bounds() const { return bounds_; }

 private:
  unsigned array_ = 0;
  std::array<unsigned, 4> buffers_{};
  int indices_ = 0;
  Eigen::AlignedBox3f bounds_;
};

}  // namespace understudy
