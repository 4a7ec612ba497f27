#include <QAction>
#include <QApplication>
#include <QCheckBox>
#include <QDoubleSpinBox>
#include <QMenu>

#include "tests/ui/shot_work.h"
#include "ui/session/labels.h"

namespace understudy {
namespace {

TEST(Labels, LastWhileTheyAreTrue) {
  const std::vector<Prop> room{default_prop(PropType::Sofa)};
  Step sit(deeds::Sit{"sofa"});
  sit.seconds = 5;
  sit.at = 4;
  sit.label = "sit on the sofa for 5 seconds";
  const auto after = [&](const std::function<void(Step&)>& change) {
    Step changed = sit;
    change(changed);
    return label_after(sit, changed, room);
  };
  EXPECT_EQ(after([](Step& step) { step.at = 3; }), sit.label);
  EXPECT_EQ(after([](Step& step) { step.dials[kWeight] = 1; }), sit.label);
  EXPECT_EQ(after([](Step& step) { step.seconds = 6; }), "");
  EXPECT_EQ(after([](Step& step) { step.deed = deeds::Lie{"sofa"}; }), "");
  sit.manner = "wearily";
  sit.label = "sit down wearily";
  EXPECT_EQ(after([](Step& step) { step.manner = "proudly"; }), "sit down proudly");
}

TEST_F(ShotWork, TheReadingIsShownAsItIsTypedAndAnotherCanBeChosen) {
  auto& line = dynamic_cast<MarkedLine&>(find<QLineEdit>("prompt"));
  line.setText("wave — then zorblify the frumious");
  ASSERT_TRUE(wait_until([&] { return !line.marks().empty(); }));
  const auto [first, end] = line.marks().front();
  EXPECT_TRUE(line.text().mid(first, end - first).startsWith("zorblify")) << "letters are not bytes";

  line.setText("bow, then wave");
  ASSERT_TRUE(wait_until([&] { return line.marks().empty(); }));
  EXPECT_TRUE(find<QPushButton>("chip 1").text().contains("bow"));
  press("chip 2");
  auto* menu = qobject_cast<QMenu*>(QApplication::activePopupWidget());
  ASSERT_NE(menu, nullptr);
  const QString other = menu->actions().back()->text();
  QTest::mouseClick(menu, Qt::LeftButton, {}, menu->actionGeometry(menu->actions().back()).center());
  EXPECT_EQ(line.text().toStdString(), "bow, then " + other.toStdString());
  EXPECT_EQ(take().frames(), 0);
}

TEST_F(ShotWork, AMarkerIsDraggedFreedAndUndone) {
  open_acts({"wave", "clap"});
  session_.editor.change_take("Mark", [](Take& take) { take.segments[1].moment = 80; });
  const Take before = take();
  drag(timeline(), at(80, Row::Moments), at(65, Row::Moments), Qt::LeftButton);
  finish_job();
  EXPECT_FLOAT_EQ(segment(1).step.at.value(), 65 / kTakeFps);
  EXPECT_EQ(take().motion.poses[45].root, before.motion.poses[45].root);
  EXPECT_EQ(find<QDoubleSpinBox>("segment moment").value(), 65);
  find<QAction>("Free the moment").trigger();
  EXPECT_FALSE(segment(1).step.at);
  for (int i = 0; i < 2; ++i) key(Qt::Key_Z, Qt::ControlModifier);
  EXPECT_EQ(segment(1).moment, 80);
}

TEST_F(ShotWork, TheStepDialogChangesOnlyWhatIsTouchedAndTheActorsMannerIsKept) {
  open_acts({"wave"});
  session_.editor.change_take("Label", [](Take& take) {
    take.segments[0].step.label = "<b>say hello</b>";
    take.segments[0].step.size = 1.2345F;
  });
  Step wanted = segment(0).step;
  QTest::mouseClick(&timeline(), Qt::LeftButton, {}, middle_of(0));
  on_dialog([](QWidget& dialog) {
    dialog.findChild<QDoubleSpinBox*>("step pace")->setValue(1.5);
    dialog.findChild<QDoubleSpinBox*>("step lean")->setValue(0.5);
    dialog.findChild<QCheckBox*>("step stop")->click();
    QTest::keyClick(&dialog, Qt::Key_Return);
  });
  press("More…");
  finish_job();
  wanted.pace = 1.5F;
  wanted.dials[kLean] = 0.5F;
  wanted.stop = true;
  EXPECT_TRUE(segment(0).step == wanted);

  enter("actor manner", "tired");
  finish_job();
  EXPECT_EQ(take().scene.manner, "tired");
  key(Qt::Key_T, Qt::ControlModifier);
  EXPECT_EQ(take().scene.manner, "tired") << "a new take has the same actor";
}

}  // namespace
}  // namespace understudy
