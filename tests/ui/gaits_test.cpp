#include <QAction>
#include <QDialog>
#include <QDoubleSpinBox>
#include <QFileInfo>
#include <QLineEdit>

#include "core/import/import.h"
#include "tests/ui/window_test.h"
#include "ui/look/widgets.h"

namespace understudy {
namespace {

using Gaits = WindowTest;

TEST_F(Gaits, TheDialogWritesASetWithItsSheetAndAddsItsClips) {
  open_glide(31);
  on_dialog([](QWidget& dialog) {
    dialog.findChild<QLineEdit*>("gaits style")->setText("sneak");
    dialog.findChild<QDoubleSpinBox*>("gaits walk")->setValue(0.9);
    dynamic_cast<QDialog&>(dialog).accept();
  });
  choose_file(folder_.filePath("set.glb"));
  find<QAction>("Locomotion set…").trigger();
  ASSERT_TRUE(wait_until([&] { return notice().contains("Wrote"); }));
  EXPECT_TRUE(QFileInfo::exists(folder_.filePath("set.gaits.json")));
  const std::vector<Take>& takes = session_.project.contents().takes;
  ASSERT_EQ(takes.size(), 1 + list_animations(to_path(folder_.filePath("set.glb"))).size());
  const auto walk = std::ranges::find(takes, "walk_forward", &Take::name);
  ASSERT_NE(walk, takes.end());
  EXPECT_NEAR(walk->motion.poses.back().root.z() / walk->motion.seconds(), 0.9, 0.01);
}

}  // namespace
}  // namespace understudy
