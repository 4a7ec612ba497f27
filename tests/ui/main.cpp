#include <gtest/gtest.h>

#include <QApplication>
#include <QTemporaryDir>
#include <Qt>
#include <iostream>

#include "core/base/assets.h"
#include "ui/application.h"
#include "ui/launch.h"
#include "ui/main_window.h"
#include "ui/session/take_edits.h"

// Tests that need a process of their own run this program again, with "launch" or "work".
int main(int argc, char** argv) {
  using namespace understudy;
  const std::string_view role = argc > 1 ? argv[1] : "";
  if (role == "launch") {
    try {
      return run_window(argc, argv, {});
    } catch (const InputError& error) {
      std::cerr << error.what() << '\n';
      return 2;
    }
  }
  if (role == "work") {
    const Application application(argv[0]);
    Session session(load_models(assets_folder()), {});
    const MainWindow window(session);
    session.project.mark_saved(argv[2]);
    session.recorder.record();
    rename_take(session, 0, "Unsaved work");
    return QApplication::exec();
  }
  const QTemporaryDir home;
  qputenv("XDG_CONFIG_HOME", home.filePath("config").toLocal8Bit());
  qputenv("XDG_CACHE_HOME", home.filePath("cache").toLocal8Bit());
  qputenv("XDG_DATA_HOME", home.filePath("data").toLocal8Bit());
  qunsetenv("XDG_CURRENT_DESKTOP");
  testing::InitGoogleTest(&argc, argv);
  QApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
  const Application application(argv[0]);
  return RUN_ALL_TESTS();
}
