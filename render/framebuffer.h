#pragma once

namespace understudy {

/// Something to draw into, other than the screen.
class Framebuffer {
 public:
  enum class Kind {
    Picture,       ///< A colour texture and depth.
    Multisampled,  ///< Colour and depth with four samples a pixel; it has no texture.
    Shadow,        ///< A depth texture that compares.
  };

  Framebuffer(Kind kind, int width, int height);
  Framebuffer(const Framebuffer&) = delete;
  Framebuffer& operator=(const Framebuffer&) = delete;
  ~Framebuffer();

  /// Draws go here, and fill it.
  void bind() const;
  [[nodiscard]] unsigned id() const { return id_; }
  [[nodiscard]] unsigned texture() const { return texture_; }
  [[nodiscard]] bool is(Kind kind, int width, int height) const {
    return kind == kind_ && width == width_ && height == height_;
  }

 private:
  Kind kind_;
  int width_;
  int height_;
  unsigned id_ = 0;
  unsigned texture_ = 0;
  unsigned colour_ = 0;
  unsigned depth_ = 0;
};

}  // namespace understudy
