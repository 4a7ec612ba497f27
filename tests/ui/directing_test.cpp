#include <QAction>
#include <QApplication>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QImage>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QTest>
#include <QWheelEvent>
#include <QWidget>
#include <Qt>

#include "core/scene/flat_step.h"
#include "tests/ui/window_test.h"
#include "ui/session/room_edits.h"

namespace understudy {
namespace {

using Directing = WindowTest;

TEST_F(Directing, DrawsTheActorAndRecordsFromTheFirstOrder) {
  session_.tick(1);
  EXPECT_EQ(take().frames(), 0);
  const QImage drawn = picture();
  const int body = drawn.pixelColor(window_.viewport().pixel_of({0, 1.25F, 0.1F})).lightness();
  const int floor = drawn.pixelColor(window_.viewport().pixel_of({-1.5F, 0, 0.5F})).lightness();
  EXPECT_GT(body, floor + 50);
  EXPECT_GT(floor, 50);
  EXPECT_FALSE(session_.project.modified());
  prompt("wave");
  ASSERT_TRUE(wait_until([&] { return take().frames() > 10; }));
  EXPECT_EQ(take().segments.at(0).first, 0);
}

TEST_F(Directing, APromptIsActedAndRemembered) {
  prompt("walk forward");
  record_for(3);
  EXPECT_TRUE(has_segment([](const Segment& segment) { return prompt_of(segment.step) == "walk forward"; }));
  EXPECT_GT(on_floor(session_.transport.pose().root).norm(), 0.5);
  EXPECT_EQ(find<QListWidget>("queue").count(), 1);
  auto& line = find<QLineEdit>("prompt");
  EXPECT_EQ(line.text(), "");
  QTest::keyClick(&line, Qt::Key_Up);
  EXPECT_EQ(line.text(), "walk forward");
}

TEST_F(Directing, ClickingTheFloorWalksThere) {
  click({0.8F, 0, 1.6F});
  ASSERT_TRUE(record_until(15, [&] {
    return has_segment(
        [](const Segment& s) { return s.step.verb() == Verb::Go && s.outcome == Segment::Outcome::Done; });
  }));
  EXPECT_LT((on_floor(session_.transport.pose().root) - Vec2(0.8F, 1.6F)).norm(), 0.35);
}

TEST_F(Directing, RecordingStopsOnceTheOrdersAreDoneAndSpaceThenPlaysThem) {
  prompt("wave for 1 second");
  ASSERT_TRUE(record_until(7, [&] { return session_.transport.paused(); }));
  EXPECT_EQ(take().segments.at(0).outcome, Segment::Outcome::Done);
  EXPECT_LT(take().motion.seconds(), 3.5);
  key(Qt::Key_Space);
  EXPECT_TRUE(session_.transport.playing());
  EXPECT_EQ(session_.transport.frame(), 0);
}

TEST_F(Directing, HeldKeysSteerAsTheCameraSeesIt) {
  key(Qt::Key_8);
  const Vec3 left = window_.viewport().camera().rotation() * -Vec3::UnitX();
  QTest::keyPress(&window_.viewport(), Qt::Key_A);
  ASSERT_TRUE(record_until(0.25F, [&] { return !queue().empty(); }));
  EXPECT_TRUE(find<QAction>("Assist").isChecked()) << "the key is not also a shortcut";
  ASSERT_TRUE(record_until(5, [&] { return session_.transport.pose().root.dot(left) > 1.5F; }));
  EXPECT_GT(on_floor(session_.transport.pose().root).normalized().dot(on_floor(left)), 0.9);
  QTest::keyRelease(&window_.viewport(), Qt::Key_A);
  ASSERT_TRUE(record_until(8, [&] { return session_.transport.paused(); }));
  EXPECT_LT(session_.transport.pose().root.dot(left), 3.2);
  key(Qt::Key_Z, Qt::ControlModifier);
  EXPECT_EQ(take().frames(), 0);
}

TEST_F(Directing, TheFirstRoomOffersSentencesAndTakesADraggedProp) {
  window_.documents().open_first_room();
  EXPECT_FALSE(session_.project.modified());
  auto& tile = find<QWidget>("+ Chair");
  show(tile);
  const std::size_t props = room_of(session_).size();
  drag_to(tile, {20, 20}, tile, {20, 200});
  EXPECT_EQ(room_of(session_).size(), props) << "it was not dropped in the room";
  drag_to(tile, {20, 20}, window_.viewport(), window_.viewport().pixel_of({1, 0, 1.5F}));
  ASSERT_EQ(room_of(session_).size(), props + 1);
  EXPECT_LT((room_of(session_).back().position - Vec3(1, 0, 1.5F)).norm(), 0.05);

  find<QWidget>("X").setFocus();
  QTest::keyClick(window_.focusWidget(), Qt::Key_Tab);
  EXPECT_EQ(window_.focusWidget(), &find<QWidget>("Y"));

  ASSERT_TRUE(wait_until([&] {
    const auto* chip = window_.findChild<QPushButton*>("chip 1");
    return chip != nullptr && chip->text().contains("sofa");
  }));
  press("chip 1");
  ASSERT_TRUE(record_until(1, [&] { return !queue().empty(); }));
  EXPECT_EQ(queue().back().verb(), Verb::Sit);
}

TEST_F(Directing, SpacePausesFromAnEmptyPromptBar) {
  session_.recorder.record();
  auto& line = find<QLineEdit>("prompt");
  QTest::keyClicks(&line, "a b");
  EXPECT_EQ(line.text(), "a b");
  EXPECT_TRUE(session_.transport.recording());
  line.clear();
  QTest::keyClick(&line, Qt::Key_Space);
  EXPECT_TRUE(session_.transport.paused());
}

TEST_F(Directing, DraggingMovesTheTarget) {
  drag({0, 0, 2}, {2, 0, -1});
  record_for(kLag);
  ASSERT_EQ(queue().size(), 1U);
  EXPECT_LT((point_of(queue()[0]).value() - Vec3(2, 0, -1)).norm(), 0.05);
}

TEST_F(Directing, ARefusedPromptLosesNothingAndIsShownAsPlainText) {
  press("+ Sofa");
  enter("prop name", "<b>settee</b>");
  record_for(0.5F);
  session_.transport.seek(session_.project.last_frame() - 2);
  const int frames = take().frames();
  prompt("kick the bag");
  EXPECT_EQ(take().frames(), frames);
  EXPECT_EQ(find<QLineEdit>("prompt").text(), "kick the bag");
  EXPECT_TRUE(notice().contains("<b>settee</b>")) << notice().toStdString();
  EXPECT_EQ(find<QLabel>("notice").textFormat(), Qt::PlainText);
  EXPECT_TRUE(find<QLabel>("notice").isVisible());
}

TEST_F(Directing, TheQueueCanBeExtendedReorderedAndEdited) {
  prompt("wave");
  prompt("dance", Qt::ShiftModifier);
  click({1, 0, 1}, Qt::ShiftModifier);
  record_for(kLag);
  ASSERT_EQ(queue().size(), 3U);
  EXPECT_TRUE(queue()[0].seconds && queue()[1].seconds);
  find<QListWidget>("queue").setCurrentRow(2);
  press("Up");
  record_for(kLag);
  EXPECT_EQ(queue().at(1).verb(), Verb::Go);
  press("Remove");
  record_for(kLag);
  key(Qt::Key_Space);
  find<QListWidget>("queue").setCurrentRow(1);
  on_dialog([](QWidget& dialog) {
    dialog.findChild<QLineEdit*>("step prompt")->setText("jump");
    QTest::keyClick(&dialog, Qt::Key_Return);
  });
  press("Edit…");
  key(Qt::Key_Space);
  record_for(kLag);
  ASSERT_EQ(queue().size(), 2U);
  EXPECT_EQ(prompt_of(queue()[1]), "jump");
  press("Stop");
  record_for(kLag);
  EXPECT_TRUE(queue().empty());
  press("autoplay");
  EXPECT_TRUE(record_until(3, [&] { return !queue().empty(); }));
}

TEST_F(Directing, EveryParameterHasAControlAndActsLive) {
  for (const ParameterSpec& spec : parameter_specs()) {
    EXPECT_FALSE(find<QWidget>(QString::fromUtf8(spec.key.data(), spec.key.size())).toolTip().isEmpty());
  }
  press("auto tracker.assist");
  EXPECT_EQ(take().parameters.get("tracker.assist"), 0);
  session_.recorder.record();
  enter("tracker.strength", "0");
  EXPECT_TRUE(record_until(4, [&] { return session_.transport.pose().root.y() < 0.4F; }));
  press("reset tracker.strength");
  EXPECT_EQ(take().parameters.get("tracker.strength"), 1);
  EXPECT_EQ(find<QDoubleSpinBox>("tracker.strength").value(), 1);
  find<QAction>("Reset actor").trigger();
  EXPECT_TRUE(record_until(1, [&] { return session_.transport.pose().root.y() > 0.85F; }));
}

TEST_F(Directing, AShoveMovesTheActorAndABallFlies) {
  key(Qt::Key_3);
  drag(window_.viewport(), {300, 200}, {450, 200}, Qt::LeftButton);
  const Vec3 right = window_.viewport().camera().rotation() * Vec3::UnitX();
  EXPECT_TRUE(record_until(1.5F, [&] { return session_.transport.pose().root.dot(right) > 0.1F; }));
  key(Qt::Key_4);
  click({-2, 0, 1});
  ASSERT_TRUE(record_until(1, [&] { return !session_.transport.props().empty(); }));
  EXPECT_EQ(session_.transport.props()[0].prop.type, PropType::Ball);
  EXPECT_TRUE(room_of(session_).empty());
}

TEST_F(Directing, AHandThatIsDraggedIsPulled) {
  key(Qt::Key_3);
  const auto hand = [&] { return forward_kinematics(session_.transport.pose()).positions[kLeftWrist]; };
  const Vec3 resting = hand();
  Viewport& viewport = window_.viewport();
  const QPoint above = viewport.pixel_of(resting + Vec3(0.4F, 0.6F, 0));
  QTest::mousePress(&viewport, Qt::LeftButton, {}, viewport.pixel_of(resting));
  QMouseEvent move(QEvent::MouseMove, above, viewport.mapToGlobal(above), Qt::NoButton, Qt::LeftButton, {});
  QApplication::sendEvent(&viewport, &move);
  EXPECT_TRUE(record_until(1.5F, [&] { return hand().y() > resting.y() + 0.2F; }));
  QTest::mouseRelease(&viewport, Qt::LeftButton, {}, above);
  EXPECT_TRUE(take().scene.pushes.empty());
}

TEST_F(Directing, ADivergenceKeepsTheTakeAndOffersAReset) {
  record_for(kLag);
  const Vec3 early = take().motion.poses[3].root;
  session_.recorder.shove({1e12F, 0, 0});
  ASSERT_TRUE(record_until(1, [&] { return find<QWidget>("diverged").isVisible(); }));
  EXPECT_EQ(take().motion.poses[3].root, early);
  press("diverged");
  record_for(kLag);
  EXPECT_FALSE(find<QWidget>("diverged").isVisible());
  EXPECT_NEAR(session_.transport.pose().root.y(), early.y(), 0.1);
}

TEST_F(Directing, ClickingAPropGivesTheOrderThatSuitsIt) {
  Scene scene;
  scene.props = {default_prop(PropType::Sofa), default_prop(PropType::Bag), default_prop(PropType::Box)};
  scene.props[0].position = {-1, 0, -2};
  scene.props[1].position = {2, 0, -1};
  scene.props[2].position = {-1.5F, 0, 1.5F};
  session_.open(project_of(scene, {}), {});
  const auto ordered = [&] {
    record_for(kLag);
    return queue().at(0);
  };
  record_for(0.1F);
  point_at(window_.viewport(), window_.viewport().pixel_of({-1.5F, 0.42F, -2}));
  EXPECT_EQ(find<QLabel>("tag").text(), "Sit on sofa");
  EXPECT_TRUE(find<QLabel>("hint").text().startsWith("Click to sit"));
  click({-1.5F, 0.42F, -2});
  EXPECT_EQ(ordered().verb(), Verb::Sit);

  find<QComboBox>("limb").setCurrentText("Left foot");
  click({2, 0.7F, -0.8F});
  const auto strike = std::get<deeds::Strike>(ordered().deed);
  EXPECT_EQ(strike.prop, "bag");
  EXPECT_EQ(strike.limb, kLeftFoot);
  EXPECT_LT((strike.spot.value() - Vec3(2, 0.7F, -0.8F)).norm(), 0.03);

  click({-1.5F, 0.3F, 1.5F});
  click({1.5F, 0, 1.5F});
  const Step carry = ordered();
  EXPECT_EQ(carry.verb(), Verb::Carry);
  EXPECT_LT((point_of(carry).value() - Vec3(1.5F, 0, 1.5F)).norm(), 0.05);
}

TEST_F(Directing, TheMouseOrbitsPansAndZoomsWithoutGivingOrders) {
  Viewport& viewport = window_.viewport();
  const Camera before = viewport.camera();
  drag(viewport, {300, 300}, {400, 300}, Qt::RightButton);
  EXPECT_LT(viewport.camera().bearing, before.bearing - 0.2F);
  const QPoint focus = viewport.pixel_of(before.focus);
  drag(viewport, {300, 300}, {380, 300}, Qt::MiddleButton);
  EXPECT_NEAR(viewport.pixel_of(before.focus).x(), focus.x() + 80, 2);
  QWheelEvent wheel({300, 300}, {300, 300}, {}, {0, 120}, Qt::NoButton, {}, Qt::NoScrollPhase, false);
  QApplication::sendEvent(&viewport, &wheel);
  EXPECT_LT(viewport.camera().distance, before.distance);
  EXPECT_FALSE(session_.project.modified());
}

TEST_F(Directing, LayersChangeThePicture) {
  prompt("walk forward");
  click({1, 0, 2});
  record_for(1);
  key(Qt::Key_Space);
  for (const int layer : {Qt::Key_G, Qt::Key_T, Qt::Key_K, Qt::Key_C, Qt::Key_P, Qt::Key_N, Qt::Key_J}) {
    const QImage before = picture();
    key(layer);
    EXPECT_TRUE(picture() != before) << static_cast<char>(layer);
  }
}

}  // namespace
}  // namespace understudy
