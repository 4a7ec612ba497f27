#include "ui/application.h"

#include <QIcon>
#include <QOpenGLContext>
#include <QSurfaceFormat>
#include <clocale>
#include <cstdio>

#include "core/base/assets.h"
#include "core/base/error.h"
#include "ui/look/theme.h"
#include "ui/look/widgets.h"

namespace understudy {
namespace {

constexpr const char* kNoDisplay =
    "cannot open a display for the window; check DISPLAY, or use a command such as perform, which needs none";
constexpr const char* kNoWayland =
    "cannot open the window through Wayland, and DISPLAY names no X11 display to fall back on; on Debian, qt6-wayland "
    "has Qt's plugin for it";
constexpr const char* kNoOpenGl =
    "the window needs OpenGL 3.3, which this display does not offer; on Debian, libgl1-mesa-dri gives it in software";

/// While it lives, Qt is silent, and a failure that Qt would abort on ends the program with one line and status 2.
/// Qt gives no way to return from one.
template <const char* const& message>
class FatalGuard {
 public:
  FatalGuard() : previous_(qInstallMessageHandler(handle)) {}
  FatalGuard(const FatalGuard&) = delete;
  FatalGuard& operator=(const FatalGuard&) = delete;
  ~FatalGuard() { qInstallMessageHandler(previous_); }

 private:
  static void handle(QtMsgType type, const QMessageLogContext& /*context*/, const QString& /*text*/) {
    if (type != QtFatalMsg) return;
    (void)std::fprintf(stderr, "understudy: %s\n", message);
    std::_Exit(2);
  }

  QtMessageHandler previous_;
};

}  // namespace

Application::Application(char* program) : arguments_{program, nullptr} {
  if (std::ranges::all_of(std::array{"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"}, qEnvironmentVariableIsEmpty)) {
    throw InputError(kNoDisplay);
  }
  QSurfaceFormat format;
  format.setVersion(3, 3);
  format.setProfile(QSurfaceFormat::CoreProfile);
  format.setDepthBufferSize(24);
  QSurfaceFormat::setDefaultFormat(format);
  qputenv("QT_QPA_UPDATE_IDLE_TIME", "0");  // Else Qt waits 5 ms before each picture.
  QApplication::setAttribute(Qt::AA_DontCreateNativeWidgetSiblings);
  QApplication::setOrganizationName("understudy");
  QApplication::setApplicationName("understudy");
  QApplication::setDesktopFileName("understudy");
  const QByteArray platform = qgetenv("QT_QPA_PLATFORM");
  if (platform.startsWith("wayland") && qEnvironmentVariableIsEmpty("DISPLAY")) {
    const FatalGuard<kNoWayland> guard;
    qt_ = std::make_unique<QApplication>(argument_count_, arguments_.data());
  } else {
    if (platform.startsWith("wayland")) qputenv("QT_QPA_PLATFORM", platform + ";xcb");  // Qt tries each in turn.
    const FatalGuard<kNoDisplay> guard;
    qt_ = std::make_unique<QApplication>(argument_count_, arguments_.data());
  }
  (void)std::setlocale(LC_NUMERIC, "C");  // Qt adopts the user's, which would put decimal commas in files.
  theme::apply();
  QApplication::setWindowIcon(QIcon(from_path(assets_folder() / "icon.png")));
}

void Application::require_opengl() const {
  const FatalGuard<kNoOpenGl> guard;
  QOpenGLContext context;
  if (qt_->platformName() == "offscreen" || !context.create() || context.format().version() < std::pair(3, 3)) {
    throw InputError(kNoOpenGl);
  }
}

}  // namespace understudy
