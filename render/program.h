#pragma once

#include <glm/mat4x4.hpp>
#include <string_view>

namespace understudy {

/// A linked pair of shaders from the shaders folder. Setters act on the program in use, and ignore unused uniforms.
class Program {
 public:
  /// `defines` goes before the fragment shader. Throws InputError if the driver rejects either.
  Program(std::string_view vertex, std::string_view fragment, std::string_view defines = {});
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;
  ~Program();

  void use() const;
  /// Points a sampler at a texture unit.
  void set_unit(const char* name, int unit) const;
  void set(const char* name, float value) const;
  void set(const char* name, const glm::vec2& value) const;
  void set(const char* name, const glm::vec3& value) const;
  void set(const char* name, const glm::vec4& value) const;
  void set(const char* name, const glm::mat4& value) const;

 private:
  unsigned id_;
};

}  // namespace understudy
