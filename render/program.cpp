#include "render/program.h"

#include <GL/glcorearb.h>

#include <array>
#include <string>
#include <utility>

#include "core/base/error.h"

namespace understudy {
namespace {

constexpr std::pair<std::string_view, std::string_view> kShaders[] = {
#include "shader_table.inc"
};

std::string shader_text(std::string_view name) {
  for (const auto& [file, text] : kShaders) {
    if (file == name) return std::string(text);
  }
  throw std::logic_error("no shader named " + std::string(name));
}

void attach_shader(GLuint program, GLenum kind, const std::string& body) {
  const std::array<const char*, 2> texts = {"#version 330 core\n", body.c_str()};
  const GLuint shader = glCreateShader(kind);
  glShaderSource(shader, texts.size(), texts.data(), nullptr);
  glCompileShader(shader);
  glAttachShader(program, shader);
  glDeleteShader(shader);
}

}  // namespace

Program::Program(std::string_view vertex, std::string_view fragment, std::string_view defines)
    : id_(glCreateProgram()) {
  attach_shader(id_, GL_VERTEX_SHADER, shader_text(vertex));
  attach_shader(
      id_, GL_FRAGMENT_SHADER,
      std::string(defines) + shader_text("shadow.glsl") + shader_text("picture.glsl") + shader_text(fragment));
  glLinkProgram(id_);
  GLint linked = 0;
  glGetProgramiv(id_, GL_LINK_STATUS, &linked);
  if (linked != 0) return;
  std::array<char, 256> log{};
  glGetProgramInfoLog(id_, log.size(), nullptr, log.data());
  glDeleteProgram(id_);
  const std::string cause(log.data());
  throw InputError("the OpenGL driver rejected " + std::string(fragment) + ": " + cause.substr(0, cause.find('\n')));
}

Program::~Program() { glDeleteProgram(id_); }

void Program::use() const { glUseProgram(id_); }

void Program::set_unit(const char* name, int unit) const { glUniform1i(glGetUniformLocation(id_, name), unit); }

void Program::set(const char* name, float value) const { glUniform1f(glGetUniformLocation(id_, name), value); }

void Program::set(const char* name, const glm::vec2& value) const {
  glUniform2fv(glGetUniformLocation(id_, name), 1, &value[0]);
}

void Program::set(const char* name, const glm::vec3& value) const {
  glUniform3fv(glGetUniformLocation(id_, name), 1, &value[0]);
}

void Program::set(const char* name, const glm::vec4& value) const {
  glUniform4fv(glGetUniformLocation(id_, name), 1, &value[0]);
}

void Program::set(const char* name, const glm::mat4& value) const {
  glUniformMatrix4fv(glGetUniformLocation(id_, name), 1, GL_FALSE, &value[0][0]);
}

}  // namespace understudy
