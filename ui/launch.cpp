#include "ui/launch.h"

#include <QApplication>
#include <QTimer>

#include "core/base/assets.h"
#include "core/base/system.h"
#include "core/director/models.h"
#include "ui/application.h"
#include "ui/look/widgets.h"
#include "ui/main_window.h"
#include "ui/session/direction.h"

namespace understudy {
namespace {

/// Someone who started the program from a menu would never see its standard error.
void show_to_desktop_user(const InputError& error) {
  if (!qEnvironmentVariableIsEmpty("XDG_CURRENT_DESKTOP") && !errors_go_to_a_terminal() &&
      QApplication::platformName() != "offscreen") {
    complain(nullptr, QString("Understudy cannot start: ") + error.what());
  }
}

}  // namespace

std::shared_ptr<const Models> load_models_and_body(const std::filesystem::path& library) {
  auto models = std::async(std::launch::async, [&library] { return load_models(assets_folder(), library); });
  (void)default_character();
  return models.get();
}

int run_window(int /*argc*/, char** argv, const WindowOptions& options) {
  const Application application(argv[0]);
  try {
    application.require_opengl();
    Session session(load_models_and_body(options.library.empty() ? default_library_folder() : options.library),
                    options.parameters);
    MainWindow window(session);
    options.file.empty() ? window.documents().open_first_room() : window.documents().load(options.file);
    if (!options.character.empty()) window.documents().load_character(options.character, {}, false);
    window.show();
    QTimer::singleShot(0, &window, [&window] { window.documents().recover(); });
    // The first unknown wording readies the text model, and no keystroke should wait for that.
    constexpr int kOnceDrawn = 300;  // Milliseconds.
    QTimer::singleShot(kOnceDrawn, &window, [&session] { std::ignore = reading_of(session, "polish a trumpet"); });
    return QApplication::exec();
  } catch (const InputError& error) {
    show_to_desktop_user(error);
    throw;
  }
}

}  // namespace understudy
