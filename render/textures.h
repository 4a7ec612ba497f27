#pragma once

#include <map>
#include <span>

#include "core/figure/mesh.h"

namespace understudy {

/// Pictures in OpenGL's memory. Each is decoded when it is first drawn.
class Textures {
 public:
  Textures() = default;
  Textures(const Textures&) = delete;
  Textures& operator=(const Textures&) = delete;
  ~Textures() { keep_only({}); }

  /// Returns the texture unit that now holds it. The active unit stays 0.
  int bind(const std::shared_ptr<const Picture>& picture);
  void keep_only(std::span<const Patch> patches);

 private:
  std::map<std::shared_ptr<const Picture>, unsigned> loaded_;
};

}  // namespace understudy
