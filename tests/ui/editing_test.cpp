#include <QAction>
#include <QComboBox>
#include <QImage>
#include <QListWidget>
#include <QTest>
#include <QWidget>
#include <Qt>

#include "tests/ui/window_test.h"
#include "ui/panels/timeline.h"
#include "ui/session/room_edits.h"
#include "ui/session/take_edits.h"
#include "ui/view/arrange_tool.h"

namespace understudy {
namespace {

using Editing = WindowTest;

bool same_pose(const Pose& a, const Pose& b) { return a.root == b.root && a.rotations == b.rotations; }

TEST_F(Editing, ScrubsStepsAndPlaysARangeOverAndOver) {
  open_glide(91);
  auto& timeline = dynamic_cast<Timeline&>(find<QWidget>("timeline"));
  const auto at = [&](int frame) { return QPoint(qRound(timeline.x_of(frame)), 10); };
  QTest::mouseClick(&timeline, Qt::LeftButton, {}, at(60));
  EXPECT_FLOAT_EQ(session_.transport.pose().root.z() - standing_pose().root.z(), 2);
  key(Qt::Key_Left);
  EXPECT_EQ(session_.transport.frame(), 59);
  drag(timeline, at(40), at(20), Qt::LeftButton, Qt::ShiftModifier);
  key(Qt::Key_Space);
  session_.tick(25.5 / kTakeFps);
  EXPECT_EQ(session_.transport.frame(), 25);
  key(Qt::Key_X);
  session_.tick(10);
  EXPECT_EQ(session_.transport.frame(), 90);
  EXPECT_TRUE(session_.transport.paused());
}

TEST_F(Editing, PlaysSlowlyAndInALoop) {
  open_glide(31);
  for (const int code : {Qt::Key_BracketLeft, Qt::Key_BracketLeft, Qt::Key_L, Qt::Key_Space}) key(code);
  session_.tick(42.5 / kTakeFps);
  EXPECT_FLOAT_EQ(static_cast<float>(session_.transport.frame()) + session_.transport.between(), 10.5F);
  session_.tick(4);
  EXPECT_EQ(session_.transport.frame(), 10);
  EXPECT_TRUE(session_.transport.playing());
}

TEST_F(Editing, OrbitingReframesTheCameraThatIsLookedThrough) {
  open_glide(2);
  press("Save view");
  const SceneCamera before = take().scene.cameras.at(0);
  drag(window_.viewport(), {300, 200}, {400, 200}, Qt::RightButton);
  ASSERT_NE(session_.viewfinder.camera(), nullptr);
  EXPECT_GT((session_.viewfinder.camera()->position - before.position).norm(), 1);
  EXPECT_LT((session_.viewfinder.camera()->look_at - before.look_at).norm(), 0.01);
  key(Qt::Key_Z, Qt::ControlModifier);
  key(Qt::Key_0);
  drag(window_.viewport(), {300, 200}, {400, 200}, Qt::RightButton);
  EXPECT_TRUE(take().scene.cameras.at(0) == before);
}

TEST_F(Editing, GoingOnFromAnEarlierFrameKeepsThePastAndCanBeUndone) {
  prompt("walk forward");
  record_for(2);
  session_.transport.seek(30);
  const Take before = take();
  prompt("wave");
  record_for(1.5F);
  for (int frame = 0; frame <= 30; ++frame)
    ASSERT_TRUE(same_pose(take().motion.poses[frame], before.motion.poses[frame]));
  EXPECT_LT((take().motion.poses[31].root - before.motion.poses[30].root).norm(), 0.08);
  EXPECT_FALSE(same_pose(take().motion.poses[50], before.motion.poses[50]));
  QTest::keyClick(window_.focusWidget(), Qt::Key_Z, Qt::ControlModifier);
  ASSERT_EQ(take().frames(), before.frames());
  EXPECT_TRUE(same_pose(take().motion.poses.back(), before.motion.poses.back()));
}

TEST_F(Editing, TrimLoopAndInPlaceAreAllUndone) {
  open_glide(91);
  session_.transport.seek(30);
  key(Qt::Key_I);
  key(Qt::Key_K, Qt::ControlModifier);
  EXPECT_EQ(take().frames(), 61);
  find<QAction>("Make a loop").trigger();
  find<QAction>("Make in place").trigger();
  ASSERT_EQ(session_.project.contents().takes.size(), 3U);
  EXPECT_LT((take().motion.poses.back().root - take().motion.poses.front().root).norm(), 0.01);
  for (int i = 0; i < 3; ++i) key(Qt::Key_Z, Qt::ControlModifier);
  EXPECT_EQ(session_.project.contents().takes.size(), 1U);
  EXPECT_EQ(take().frames(), 91);
  for (int i = 0; i < 3; ++i) key(Qt::Key_Y, Qt::ControlModifier);
  EXPECT_EQ(take().name, "Glide loop in place");
}

TEST_F(Editing, TakesAreRenamedComparedAndDeleted) {
  open_glide(31);
  press("New");
  record_for(1);
  press("Rename");
  QWidget* editor = window_.focusWidget();
  QTest::keyClicks(editor, "<i>B</i> & co");
  QTest::keyClick(editor, Qt::Key_Return);
  ASSERT_TRUE(wait_until([&] { return take().name == "<i>B</i> & co"; }));
  key(Qt::Key_Space);
  const QImage alone = picture();
  QTest::keyClick(&find<QComboBox>("compare"), Qt::Key_Down);
  EXPECT_TRUE(picture() != alone);
  find<QListWidget>("takes").setCurrentRow(0);
  find<QAction>("Delete take").trigger();
  EXPECT_EQ(find<QListWidget>("takes").count(), 1);
  EXPECT_EQ(session_.selection.compared(), -1);
  key(Qt::Key_Z, Qt::ControlModifier);
  EXPECT_EQ(take().name, "Glide");
  EXPECT_EQ(take().frames(), 31);
}

TEST_F(Editing, PropsAreMovedTurnedResizedAndUndoneWhileItRuns) {
  const auto simulated = [&] {
    record_for(kLag);
    return session_.transport.props().at(0).prop;
  };
  record_for(kLag);
  press("+ Block");
  const Prop added = simulated();
  const Vec3 top = added.position + Vec3(0, added.size.y(), 0);
  drag(top, top + Vec3(0.5F, 0, -1));
  const Prop moved = simulated();
  EXPECT_LT((moved.position - added.position - Vec3(0.5F, 0, -1)).norm(), 0.06);
  const std::vector<Vec3> handles = ArrangeTool::handles(moved);
  drag(handles[0], handles[0] + Vec3(0.3F, 0, 0));
  EXPECT_NEAR(simulated().size.x(), added.size.x() + 0.6F, 0.06);
  drag(ArrangeTool::handles(simulated())[3], moved.position + Vec3(1, 0, 0));
  EXPECT_NEAR(degrees(simulated().heading), 90, 4);
  key(Qt::Key_Delete);
  record_for(kLag);
  EXPECT_TRUE(session_.transport.props().empty());
  for (int i = 0; i < 4; ++i) key(Qt::Key_Z, Qt::ControlModifier);
  EXPECT_TRUE(session_.transport.props().at(0).prop == added);
  EXPECT_EQ(take().tracks.size(), 1U) << "what was undone is not exported";
}

TEST_F(Editing, ThePropPanelSetsFieldsAndRefusesClashes) {
  press("+ Sofa");
  enter("Seat height", "0.6");
  press("+ Box");
  enter("Mass", "7");
  enter("prop name", "SOFA");
  EXPECT_TRUE(notice().contains("Another prop"));
  enter("Z", "0");
  enter("X", "0");
  EXPECT_TRUE(notice().contains("in the way"));
  const std::vector<Prop> room = room_of(session_);
  EXPECT_FLOAT_EQ(room.at(0).size.y(), 0.6F);
  EXPECT_EQ(room.at(1).mass, 7);
  EXPECT_EQ(room.at(1).name, "box");
  EXPECT_GT(std::abs(room.at(1).position.x()), 1);
}

TEST_F(Editing, APathIsDrawnAsOneEdit) {
  open_glide(31);
  key(Qt::Key_6);
  drag({-1, 0, 0}, {1, 0, 2});
  ASSERT_GT(take().scene.path.size(), 4U);
  EXPECT_LT((take().scene.path.back() - Vec2(1, 2)).norm(), 0.05);
  key(Qt::Key_Z, Qt::ControlModifier);
  EXPECT_TRUE(take().scene.path.empty());
}

TEST_F(Editing, RefineBringsAPinnedJointNearerItsKeyInANewTake) {
  window_.viewport().set_camera({});
  record_for(2);
  session_.transport.seek(45);
  key(Qt::Key_5);
  const Vec3 wrist = forward_kinematics(session_.transport.pose()).positions[kRightWrist];
  drag(wrist, wrist + window_.viewport().camera().rotation() * Vec3(-0.2F, 0.4F, 0));
  ASSERT_EQ(take().scene.keys.size(), 1U);
  const Key pinned = take().scene.keys[0];
  EXPECT_EQ(pinned.joint, kRightWrist);
  EXPECT_NEAR(key_miss(take(), pinned), 0.447, 0.02);

  press("Refine");
  press("Cancel");
  ASSERT_TRUE(wait_until([&] { return notice().contains("cancelled"); }));
  EXPECT_EQ(session_.project.contents().takes.size(), 1U);

  press("Refine");
  ASSERT_TRUE(wait_until([&] { return !find<QWidget>("job").isVisible(); }));
  ASSERT_EQ(session_.project.contents().takes.size(), 2U);
  EXPECT_LT(key_miss(take(), pinned), 0.2);
  EXPECT_GT(key_miss(session_.project.contents().takes[0], pinned), 0.4);
}

}  // namespace
}  // namespace understudy
