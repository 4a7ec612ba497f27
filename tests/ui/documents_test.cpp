#include <QAction>
#include <QApplication>
#include <QCheckBox>
#include <QComboBox>
#include <QDialog>
#include <QDir>
#include <QDoubleSpinBox>
#include <QDragEnterEvent>
#include <QDropEvent>
#include <QFile>
#include <QFileInfo>
#include <QFileInfoList>
#include <QLineEdit>
#include <QListWidget>
#include <QMessageBox>
#include <QMimeData>
#include <QProcess>
#include <QProcessEnvironment>
#include <QSettings>
#include <QStandardPaths>
#include <QTemporaryDir>
#include <QTest>
#include <QUrl>
#include <QWidget>
#include <Qt>

#include "core/base/assets.h"
#include "core/export/export.h"
#include "core/import/import.h"
#include "tests/ui/window_test.h"
#include "ui/look/widgets.h"
#include "ui/session/take_edits.h"

namespace understudy {
namespace {

using Files = WindowTest;

struct Ending {
  int status;
  QString errors;
};

/// Opens the window in a process of its own, with some variables changed.
Ending launch_with(const std::map<QString, QString>& variables) {
  QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
  for (const auto& [variable, value] : variables) environment.insert(variable, value);
  QProcess process;
  process.setProcessEnvironment(environment);
  process.start(QApplication::applicationFilePath(), {"launch"});
  process.waitForFinished(60000);
  return {process.exitStatus() == QProcess::NormalExit ? process.exitCode() : -1, process.readAllStandardError()};
}

TEST(Launch, SaysInOneLineWhatIsMissing) {
  const QTemporaryDir empty;
  for (const auto& [variable, value, cause] : {std::array<QString, 3>{"DISPLAY", "", "display"},
                                               {"MESA_GL_VERSION_OVERRIDE", "2.1", "OpenGL 3.3"},
                                               {"UNDERSTUDY_ASSETS", empty.path(), ".weights"}}) {
    const Ending ending = launch_with({{variable, value}});
    EXPECT_EQ(ending.status, 2) << variable.toStdString();
    EXPECT_TRUE(ending.errors.trimmed().section('\n', -1).contains(cause)) << ending.errors.toStdString();
  }
}

TEST(Launch, FallsBackFromWaylandToX11) {
  const QTemporaryDir empty;
  std::map<QString, QString> variables{
      {"QT_QPA_PLATFORM", "wayland"}, {"WAYLAND_DISPLAY", empty.filePath("none")}, {"UNDERSTUDY_ASSETS", empty.path()}};
  EXPECT_TRUE(launch_with(variables).errors.contains(".weights")) << "these are read once the display is open";
  variables["DISPLAY"] = "";
  EXPECT_TRUE(launch_with(variables).errors.contains("through Wayland"));
}

TEST_F(Files, ClosingAsksFirstAndWhatIsSavedOpensAgain) {
  open_glide(31);
  rename_take(session_, 0, "Kept");
  answer(QMessageBox::Cancel);
  EXPECT_FALSE(window_.close());
  answer(QMessageBox::Save);
  choose_file(folder_.filePath("shot"));
  key(Qt::Key_N, Qt::ControlModifier);
  EXPECT_EQ(take().name, "Take 1");
  ASSERT_EQ(Documents::recent_files(), QStringList(folder_.filePath("shot.take")));

  QMimeData dropped;
  dropped.setUrls({QUrl::fromLocalFile(folder_.filePath("shot.take"))});
  QDragEnterEvent enter(QPoint(400, 300), Qt::CopyAction, &dropped, Qt::LeftButton, {});
  QDropEvent drop({400, 300}, Qt::CopyAction, &dropped, Qt::LeftButton, {});
  QApplication::sendEvent(&window_, &enter);
  QApplication::sendEvent(&window_, &drop);
  ASSERT_TRUE(wait_until([&] { return take().name == "Kept"; }));
  EXPECT_EQ(take().frames(), 31);
  EXPECT_TRUE(window_.close());
}

TEST_F(Files, ADamagedFileIsReportedAndNothingIsLost) {
  open_glide(31);
  QFile file(folder_.filePath("<b>bad.take"));
  ASSERT_TRUE(file.open(QFile::WriteOnly));
  file.write("not a take");
  file.close();
  QString complaint;
  choose_file(file.fileName());
  on_dialog([&](QWidget& dialog) {
    auto& box = dynamic_cast<QMessageBox&>(dialog);
    EXPECT_EQ(box.textFormat(), Qt::PlainText);
    complaint = box.text();
    box.accept();
  });
  key(Qt::Key_O, Qt::ControlModifier);
  EXPECT_TRUE(complaint.contains("<b>bad.take"));
  EXPECT_EQ(take().frames(), 31);
}

TEST_F(Files, WorkSurvivesAKill) {
  open_glide(2);
  const QDir copies(QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery");
  const auto has_copy = [&] { return !copies.entryList({QString(32, '?') + ".take"}).isEmpty(); };
  QProcess other;
  other.start(QApplication::applicationFilePath(), {"work", folder_.filePath("shot.take")});
  ASSERT_TRUE(wait_until(has_copy));
  window_.documents().recover();
  EXPECT_EQ(take().name, "Glide") << "a running window's copy is its own";
  QFile draft(folder_.filePath(QString(".understudy-%1-0.take").arg(other.processId())));
  ASSERT_TRUE(draft.open(QFile::WriteOnly));
  remove_abandoned_drafts(to_path(folder_.path()));
  EXPECT_TRUE(draft.exists()) << "it may still be saving";
  other.kill();
  other.waitForFinished();
  answer(QMessageBox::Open);
  window_.documents().recover();
  EXPECT_EQ(take().name, "Unsaved work");
  EXPECT_GT(take().frames(), 0);
  EXPECT_EQ(session_.project.path(), to_path(folder_.filePath("shot.take")));
  EXPECT_FALSE(draft.exists());
  EXPECT_TRUE(session_.project.modified());
}

TEST_F(Files, AnExportedRangeImportsAsTheSameMotion) {
  open_glide(91);
  session_.transport.set_range(FrameRange{30, 60});
  const QString path = folder_.filePath("my \"walk\".bvh");
  on_dialog([&](QWidget& dialog) {
    EXPECT_EQ(dialog.focusWidget(), dialog.findChild<QLineEdit*>("export path"));
    dialog.findChild<QLineEdit*>("export path")->setText(path);
    QTest::keyClicks(dialog.findChild<QComboBox*>("export preset"), "Blender");
    QTest::keyClick(&dialog, Qt::Key_Return);
  });
  key(Qt::Key_E, Qt::ControlModifier);
  ASSERT_TRUE(wait_until([&] { return notice().contains("Exported"); }));
  window_.documents().open(to_path(path));
  ASSERT_EQ(session_.project.contents().takes.size(), 2U);
  ASSERT_EQ(take().frames(), 31);
  EXPECT_NEAR((take().motion.poses.back().root - take().motion.poses.front().root).norm(), 1, 0.002);
}

TEST_F(Files, TheExportDialogsChoicesReachTheFile) {
  open_glide(31);
  duplicate_take(session_);
  const auto exported = [&](const QString& name, const QStringList& ticked) {
    on_dialog([&](QWidget& dialog) {
      dialog.findChild<QLineEdit*>("export path")->setText(folder_.filePath(name));
      dialog.findChild<QLineEdit*>("export name")->setText("Stroll");
      dialog.findChild<QDoubleSpinBox*>()->setValue(24);
      for (QCheckBox* box : dialog.findChildren<QCheckBox*>()) box->setChecked(ticked.contains(box->objectName()));
      QTest::keyClick(&dialog, Qt::Key_Return);
    });
    key(Qt::Key_E, Qt::ControlModifier);
    EXPECT_TRUE(wait_until([&] { return notice().contains(name); }));
    return to_path(folder_.filePath(name));
  };
  const auto named = exported("named.glb", {"export/animation_only"});
  EXPECT_EQ(list_animations(named).at(0).name, "Stroll");
  EXPECT_LT(std::filesystem::file_size(named), 100000U) << "it has no mesh";
  EXPECT_EQ(list_animations(exported("all.glb", {"export/animation_only", "export/all_takes"})).size(), 2U);
  const std::size_t plain = read_clip(exported("plain.bvh", {}), {}).bones.size();
  EXPECT_EQ(read_clip(exported("rooted.bvh", {"export/root_motion"}), {}).bones.size(), plain + 1);
  EXPECT_GE(read_clip(exported("fingers.bvh", {"export/fingers"}), {}).bones.size(), plain + 30);
  EXPECT_EQ(session_.viewfinder.counted(30), 24) << "frames are now counted at that rate";
}

TEST_F(Files, AFileWithSeveralAnimationsOffersTheChoice) {
  open_glide(31);
  Project project = session_.project.contents();
  open_glide(61);
  project.takes.push_back(take());
  save_project(project, to_path(folder_.filePath("two.take")));
  choose_file(folder_.filePath("two.take"));
  on_dialog([](QWidget& dialog) {
    dialog.findChild<QListWidget*>()->setCurrentRow(1);
    dynamic_cast<QDialog&>(dialog).accept();
  });
  key(Qt::Key_I, Qt::ControlModifier);
  EXPECT_EQ(session_.project.contents().takes.size(), 2U);
  EXPECT_EQ(take().frames(), 61);
}

TEST_F(Files, ACharactersBoneMappingCanBeCorrected) {
  open_glide(2);
  export_take(take(), {}, to_path(folder_.filePath("hero.glb")));
  choose_file(folder_.filePath("hero.glb"));
  find<QAction>("Use my character…").trigger();
  EXPECT_FALSE(session_.characters.cast().is_default);
  on_dialog([](QWidget& dialog) {
    auto* knee = dialog.findChild<QComboBox*>("left_knee");
    EXPECT_EQ(knee->currentText(), "left_knee");
    knee->setCurrentIndex(0);
    QTest::keyClick(&dialog, Qt::Key_Return);
    EXPECT_TRUE(dialog.isVisible()) << "a humanoid needs knees";
    knee->setCurrentText("left_knee");
    dialog.findChild<QComboBox*>("left_foot")->setCurrentIndex(0);
    QTest::keyClick(&dialog, Qt::Key_Return);
  });
  find<QAction>("Bone mapping…").trigger();
  EXPECT_EQ(session_.project.contents().bones[kLeftFoot], kNoBone);
}

TEST_F(Files, EveryExampleSceneOpensFromTheMenu) {
  const QFileInfoList scenes = QDir(from_path(assets_folder() / "scenes")).entryInfoList({"*.json"});
  ASSERT_FALSE(scenes.isEmpty());
  for (const QFileInfo& scene : scenes) {
    open_glide(2);
    find<QAction>(as_title(scene.baseName().toStdString())).trigger();
    record_for(0.1F);
    EXPECT_FALSE(session_.transport.props().empty()) << scene.baseName().toStdString();
  }
}

TEST_F(Files, AnEarlierReleasesSettingsOpenOnTheSameTab) {
  QSettings().setValue("layout/parameter_tab", 1);
  Session session(session_.models, {});
  const MainWindow next(session);
  const auto shows_tracker = [](const QTabWidget* tabs) { return tabs->tabText(tabs->currentIndex()) == "Tracker"; };
  EXPECT_TRUE(std::ranges::any_of(next.findChildren<QTabWidget*>(), shows_tracker));
  EXPECT_LE(next.minimumSizeHint().width(), 940) << "it must fit 1920 x 1080 at 200%";
  EXPECT_LE(next.minimumSizeHint().height(), 470);
}

TEST_F(Files, TheLayoutIsRemembered) {
  open_glide(2);
  window_.resize(1100, 680);
  key(Qt::Key_K);
  ASSERT_TRUE(window_.close());
  Session session(session_.models, {});
  const MainWindow next(session);
  EXPECT_EQ(next.size(), QSize(1100, 680));
  EXPECT_TRUE(next.findChild<QAction*>("Skeleton")->isChecked());
}

}  // namespace
}  // namespace understudy
