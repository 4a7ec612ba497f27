#pragma once

#include <memory>

#include "core/figure/mesh.h"
#include "core/scene/prop.h"
#include "render/camera.h"

namespace understudy {

/// A see-through body in one colour.
struct Ghost {
  Mesh mesh;
  Vec3 colour;
  float opacity = 1;
};

/// Everything in one picture. Meshes are in world space.
struct Shot {
  Camera camera;
  Mesh body;
  std::vector<Mesh> others;  ///< The rest of the cast.
  std::vector<PlacedProp> props;
  std::string selected;  ///< The name of a prop to highlight.
  std::vector<Ghost> ghosts;
  Mesh marks;    ///< Unlit, and hidden by what stands before them.
  Mesh overlay;  ///< Unlit, and never hidden.
};

/// From the cheapest to the finest.
enum class Quality {
  Lowest,  ///< Low, at half the width and height.
  Low,     ///< No anti-aliasing, and shadows only on the floor.
  Medium,  ///< Edges smoothed afterwards.
  High,    ///< Multisampled, with soft shadows and contact shadows.
};

/// Draws with OpenGL 3.3. One context must be current whenever it is made, used or destroyed.
class Renderer {
 public:
  Renderer();
  Renderer(const Renderer&) = delete;
  Renderer& operator=(const Renderer&) = delete;
  ~Renderer();

  /// Fills `framebuffer`, which must have 8-bit colour, depth and one sample a pixel, and leaves it bound.
  void draw(const Shot& shot, Quality quality, unsigned framebuffer, int width, int height);

 private:
  class Passes;
  std::unique_ptr<Passes> passes_;
};

/// Whether the current context draws on the processor.
[[nodiscard]] bool is_software_opengl();

}  // namespace understudy
