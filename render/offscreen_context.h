#pragma once

namespace understudy {

/// An OpenGL 3.3 context with no window, current on this thread while it lives. Throws InputError if there is no
/// driver.
class OffscreenContext {
 public:
  OffscreenContext();
  OffscreenContext(const OffscreenContext&) = delete;
  OffscreenContext& operator=(const OffscreenContext&) = delete;
  ~OffscreenContext();

 private:
  void* display_ = nullptr;
  void* context_ = nullptr;
};

}  // namespace understudy
