#include "render/offscreen_context.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>

#include <array>

#include "core/base/error.h"

namespace understudy {

OffscreenContext::OffscreenContext() {
  constexpr std::array<EGLint, 7> kCore33 = {
      EGL_CONTEXT_MAJOR_VERSION,           3,       EGL_CONTEXT_MINOR_VERSION, 3, EGL_CONTEXT_OPENGL_PROFILE_MASK,
      EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT, EGL_NONE};
  // Mesa's surfaceless platform needs no display; other drivers answer as the default one.
  for (const bool surfaceless : {true, false}) {
    display_ = surfaceless ? eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, nullptr)
                           : eglGetDisplay(EGL_DEFAULT_DISPLAY);
    if (eglInitialize(display_, nullptr, nullptr) == EGL_FALSE || eglBindAPI(EGL_OPENGL_API) == EGL_FALSE) continue;
    context_ = eglCreateContext(display_, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, kCore33.data());
    if (context_ == EGL_NO_CONTEXT) continue;
    if (eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, context_) == EGL_TRUE) return;
    eglDestroyContext(display_, context_);
  }
  throw InputError("pictures need OpenGL 3.3 through EGL, and no driver offers it; on Debian, install libegl-mesa0");
}

// The display is shared by the whole process, so it stays initialised.
OffscreenContext::~OffscreenContext() {
  eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  eglDestroyContext(display_, context_);
}

}  // namespace understudy
