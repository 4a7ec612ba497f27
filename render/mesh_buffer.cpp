#include "render/mesh_buffer.h"

#include <GL/glcorearb.h>

namespace understudy {
namespace {

template <typename T>
void fill_buffer(GLenum target, GLuint buffer, const std::vector<T>& values) {
  glBindBuffer(target, buffer);
  glBufferData(target, static_cast<GLsizeiptr>(values.size() * sizeof(T)), values.data(), GL_DYNAMIC_DRAW);
}

}  // namespace

MeshBuffer::MeshBuffer() {
  glGenVertexArrays(1, &array_);
  glGenBuffers(static_cast<GLsizei>(buffers_.size()), buffers_.data());
}

MeshBuffer::~MeshBuffer() {
  glDeleteBuffers(static_cast<GLsizei>(buffers_.size()), buffers_.data());
  glDeleteVertexArrays(1, &array_);
}

void MeshBuffer::upload(const Mesh& mesh) {
  glBindVertexArray(array_);
  GLuint attribute = 0;
  for (const std::vector<Vec3>* values : {&mesh.positions, &mesh.normals, &mesh.colours}) {
    fill_buffer(GL_ARRAY_BUFFER, buffers_[attribute], *values);
    glVertexAttribPointer(attribute, 3, GL_FLOAT, GL_FALSE, 0, nullptr);
    glEnableVertexAttribArray(attribute++);
  }
  fill_buffer(GL_ARRAY_BUFFER, buffers_[attribute], mesh.uvs);
  glVertexAttribPointer(attribute, 2, GL_FLOAT, GL_FALSE, 0, nullptr);
  (mesh.uvs.empty() ? glDisableVertexAttribArray : glEnableVertexAttribArray)(attribute);
  fill_buffer(GL_ELEMENT_ARRAY_BUFFER, buffers_.back(), mesh.triangles);
  triangles_ = mesh.triangles.size();
  bounds_.setEmpty();
  for (const Vec3& position : mesh.positions) bounds_.extend(position);
}

void MeshBuffer::bind() const { glBindVertexArray(array_); }

void MeshBuffer::draw(std::size_t first_triangle, std::size_t count) const {
  bind();
  glDrawElements(GL_TRIANGLES, static_cast<GLsizei>(3 * count), GL_UNSIGNED_INT,
                 reinterpret_cast<const void*>(3 * sizeof(GLuint) * first_triangle));
}

}  // namespace understudy
