#include <QAction>
#include <QApplication>
#include <QDir>
#include <QFile>
#include <QImage>
#include <QLineEdit>
#include <QListWidget>
#include <QPushButton>
#include <QStandardPaths>
#include <QTest>
#include <Qt>

#include "core/base/random.h"
#include "core/scene/flat_step.h"
#include "core/take/posing.h"
#include "tests/ui/shot_work.h"
#include "ui/look/widgets.h"
#include "ui/session/cast_edits.h"
#include "ui/session/direction.h"
#include "ui/session/pose_edits.h"
#include "ui/session/room_edits.h"
#include "ui/session/shot_edits.h"
#include "ui/session/take_edits.h"

namespace understudy {
namespace {

TEST_F(ShotWork, KeysThatEditTextOnX11StillReachTheMenus) {
  open_acts({"wave", "clap"});
  key(Qt::Key_Home);
  QTest::mouseClick(&timeline(), Qt::LeftButton, {}, middle_of(0));
  ASSERT_EQ(session_.selection.segment(), 0);
  QTest::keyClick(&timeline(), Qt::Key_D, Qt::ControlModifier);
  finish_job();
  EXPECT_EQ(session_.project.contents().takes.size(), 2U);
  EXPECT_EQ(take().segments.size(), 2U) << "Ctrl+D deletes nothing";

  session_.transport.set_range(FrameRange{10, 70});
  key(Qt::Key_Slash);
  QTest::keyClick(&find<QLineEdit>("prompt"), Qt::Key_K, Qt::ControlModifier);
  EXPECT_EQ(take().frames(), 61);

  QTest::mouseClick(&timeline(), Qt::LeftButton, {}, middle_of(1));
  QTest::keyClick(&timeline(), Qt::Key_Delete);
  finish_job();
  EXPECT_EQ(take().segments.size(), 1U);
}

TEST_F(ShotWork, AShotIsRecordedRecutFramedFilmedUndoneAndReopened) {
  press("+ Sofa");
  enter("Z", "3.5");
  prompt("walk forward for 2 seconds");
  for (const char* next : {"wave for 2 seconds", "clap for 2 seconds", "sit on the sofa", "get up"})
    prompt(next, Qt::ShiftModifier);
  ASSERT_TRUE(record_until(40, [&] { return take().segments.size() == 5 && queue().empty(); }));
  key(Qt::Key_Space);
  std::vector<std::string> states{bytes()};
  const Take recorded = take();
  const int boundary = segment(1).first;

  type_at(middle_of(1), "raise both arms");
  EXPECT_EQ(prompt_of(segment(1).step), "raise both arms");
  EXPECT_EQ(length_of(1), 60);
  for (int frame = 0; frame <= boundary; ++frame)
    ASSERT_EQ(take().motion.poses[frame].root, recorded.motion.poses[frame].root);
  EXPECT_EQ(take().motion.poses[boundary + 70].rotations[kLeftElbow],
            recorded.motion.poses[boundary + 70].rotations[kLeftElbow]);
  states.push_back(bytes());

  drag(timeline(), at(segment(1).last), at(segment(1).last + 60), Qt::LeftButton);
  finish_job();
  EXPECT_NEAR(length_of(1), 120, 1);
  states.push_back(bytes());

  drag(timeline(), middle_of(2), at(segment(1).first + 5), Qt::LeftButton);
  finish_job();
  EXPECT_TRUE(prompt_of(segment(1).step).starts_with("clap"));
  EXPECT_EQ(prompt_of(segment(2).step), "raise both arms");
  EXPECT_EQ(segment(3).outcome, Segment::Outcome::Done);
  EXPECT_LT(take().motion.poses[segment(3).last].root.y(), 0.7F) << "it still sits";
  states.push_back(bytes());

  press("Save view");
  states.push_back(bytes());
  enter("lens", "85");
  states.push_back(bytes());
  EXPECT_NEAR(degrees(window_.viewport().camera().field_of_view), 13.6, 0.1);
  enter("picture width", "160");
  enter("picture height", "96");
  session_.transport.set_range(FrameRange{0, 3});
  const QString video = folder_.filePath("shot.mp4");
  on_dialog([&](QWidget& dialog) {
    dialog.findChild<QLineEdit*>("export path")->setText(video);
    QTest::keyClick(&dialog, Qt::Key_Return);
  });
  key(Qt::Key_E, Qt::ControlModifier);
  finish_job();
  QFile file(video);
  ASSERT_TRUE(file.open(QFile::ReadOnly));
  const QByteArray film = file.readAll();
  EXPECT_EQ(film.mid(film.indexOf("tkhd") + 80, 8).toHex(), "00a0000000600000") << "160 by 96, in 16.16 fixed point";

  for (std::size_t state = states.size() - 1; state-- > 0;) {
    key(Qt::Key_Z, Qt::ControlModifier);
    EXPECT_TRUE(bytes() == states[state]) << state;
  }
  for (std::size_t i = 1; i < states.size(); ++i) key(Qt::Key_Y, Qt::ControlModifier);
  choose_file(folder_.filePath("shot.take"));
  key(Qt::Key_S, Qt::ControlModifier);
  key(Qt::Key_N, Qt::ControlModifier);
  window_.documents().open(to_path(folder_.filePath("shot.take")));
  EXPECT_TRUE(bytes() == states.back());
}

TEST_F(ShotWork, UndoingAnySequenceOfEditsGivesTheFirstTakeAndRedoingTheLast) {
  open_acts({"wave", "walk", "clap"});
  const Project first = session_.project.contents();
  const auto command = [&](const char* name) {
    find<QAction>(name).trigger();
    finish_job();
  };
  for (const int seed : {1, 2, 3, 4, 5, 6}) {
    const bool cast = seed > 3;
    Random random(seed);
    session_.open(first, {});
    if (cast) add_actor(session_);
    for (int edit = 0; edit < (cast ? 20 : 14); ++edit) {
      if (cast) session_.selection.select_actor(random.below(session_.project.cast_size()));
      session_.transport.seek(random.chance(0.3F) ? session_.project.last_frame()
                                                  : random.below(session_.project.last_frame() + 1));
      session_.selection.select_segment(random.below(static_cast<int>(take().segments.size()) + 1) - 1);
      const std::vector<Prop> room = room_of(session_);
      constexpr int kEditsOfOne = 11;
      const std::array<std::function<void()>, 18> edits = {
          [&] { add_prop(session_, default_prop(PropType::Box)); },
          [&] { delete_prop(session_, room.empty() ? "" : room[0].name); },
          [&] { command("Split at the playhead"); },
          [&] { command("Delete segment"); },
          [&] { command("Duplicate segment"); },
          [&] { adopt_pose(session_, Pose(), "Pose"); },
          [&] { press("Save view"); },
          [&] { duplicate_take(session_); },
          [&] {
            say(session_, "wave", When::Now);
            if (!session_.transport.recording()) return finish_job();
            record_for(0.2F);
            add_prop(session_, default_prop(PropType::Block));
            record_for(0.2F);
          },
          [&] {
            session_.recorder.record();
            record_for(0.1F);
          },
          [&] {
            session_.transport.set_range(FrameRange{random.below(10), session_.project.last_frame()});
            trim_to_range(session_);
          },
          [&] { add_actor(session_); },
          [&] { remove_actor(session_); },
          [&] { rename_actor(session_, "Player " + std::to_string(edit)); },
          [&] {
            set_colour(session_, {1, 0, 0});
          },
          [&] {
            session_.selection.show_take(random.below(static_cast<int>(session_.project.contents().takes.size())));
          },
          [&] {
            press("Save view");
            press("Key camera");
            press("Cut here");
          },
          [&] { delete_camera(session_); }};
      edits[random.below(cast ? edits.size() : kEditsOfOne)]();
    }
    session_.transport.pause();
    const std::string last = bytes();
    const int shown = session_.project.contents().current;
    const Take held = in_cast_order(take(), session_.project.actor());
    const Take opened = decode_project(last, "saved").takes.at(shown);
    ASSERT_TRUE(opened.scene == held.scene) << seed;
    for (int actor = 0; actor < cast_size(held.scene); ++actor) {
      EXPECT_TRUE(std::ranges::equal(motion_of(opened, actor).poses, motion_of(held, actor).poses, {}, &Pose::root,
                                     &Pose::root));
      EXPECT_TRUE(
          std::ranges::equal(segments_of(opened, actor), segments_of(held, actor), {}, &Segment::step, &Segment::step));
    }
    while (!session_.editor.history().undo_label().empty()) session_.editor.undo();
    EXPECT_TRUE(bytes() == encode_project(first)) << seed;
    while (!session_.editor.history().redo_label().empty()) session_.editor.redo();
    session_.selection.show_take(shown);
    EXPECT_TRUE(bytes() == last) << seed;
  }

  add_actor(session_);
  const QDir copies(QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery");
  EXPECT_TRUE(wait_until([&, last = bytes()] {
    QFile copy(copies.filePath(copies.entryList({QString(32, '?') + ".take"}, QDir::Files, QDir::Time).value(0)));
    return copy.open(QFile::ReadOnly) && copy.readAll().toStdString() == last;
  })) << "the copy for recovery has the cast in its own order, whoever is directed";
}

TEST_F(ShotWork, PropsAddedBeforeTheFirstOrderStayAndOrdersAreUndoneOneByOne) {
  for (const char* button : {"+ Sofa", "+ Box", "+ Block"}) press(button);
  key(Qt::Key_Home);
  prompt("sit on the sofa");
  record_for(0.5F);
  prompt("wave");
  record_for(0.5F);
  key(Qt::Key_Space);
  EXPECT_EQ(props_at(take(), 0).size(), 3U);
  key(Qt::Key_Z, Qt::ControlModifier);
  ASSERT_EQ(take().segments.size(), 1U);
  EXPECT_EQ(segment(0).step.verb(), Verb::Sit);
  EXPECT_EQ(session_.transport.props().size(), 3U);
  EXPECT_TRUE(session_.transport.paused());
}

TEST_F(ShotWork, APropMovedWhilePausedHoldsForTheWholeTakeAndUpsetsOnlyWhatItMeets) {
  open_acts({"wave", "walk", "walk"});
  const Take before = take();
  session_.transport.seek(20);
  press("+ Bag");
  enter("prop name", "post");
  const Prop bag = room_of(session_).at(0);
  const Vec3 late = take().motion.poses[130].root;
  const Vec3 grip(0, bag.size.y(), 0);
  drag(bag.position + grip, at_height(on_floor(late), 0) + grip);
  EXPECT_EQ(session_.transport.frame(), 20);
  EXPECT_EQ(take().frames(), before.frames());
  ASSERT_EQ(take().tracks.size(), 1U);
  EXPECT_LT(on_floor(props_at(take(), 0).at(0).transform.position - late).norm(), 0.1);
  EXPECT_EQ(segment(0).upset, "");
  EXPECT_NE(segment(2).upset.find("post"), std::string::npos);
  press("Perform again");
  finish_job();
  EXPECT_EQ(segment(2).upset, "");
  EXPECT_EQ(take().motion.poses[45].root, before.motion.poses[45].root);
  for (int i = 0; i < 4; ++i) key(Qt::Key_Z, Qt::ControlModifier);
  EXPECT_TRUE(take().tracks.empty());
}

TEST_F(ShotWork, ThePickedPerformanceIsKeptAndTheSecondRowTakesAnAction) {
  open_acts({"wave", "dance"});
  QTest::mouseClick(&timeline(), Qt::LeftButton, {}, middle_of(1));
  const QImage alone = picture();
  press("Other performances");
  finish_job();
  ASSERT_EQ(session_.selection.draws().motions.size(), 4U);
  EXPECT_TRUE(picture() != alone);
  const Draws draws = session_.selection.draws();
  EXPECT_NE(draws.motions[0].poses.back().root, draws.motions[2].poses.back().root);
  press("Keep 3");
  finish_job();
  EXPECT_EQ(segment(1).step.seed, draws.seeds[2]);
  EXPECT_EQ(take().motion.poses.back().root, draws.motions[2].poses.back().root);
  type_at(middle_of(0, Row::Upper), "nod");
  EXPECT_EQ(segment(0).step.upper, "nod");
}

TEST_F(ShotWork, APoseIsDraggedTypedMirroredPastedHeldAndMovedInTime) {
  open_glide(91);
  window_.viewport().set_camera({});
  session_.transport.seek(6);
  key(Qt::Key_7);
  const auto joint = [&](Joint which) { return forward_kinematics(keyed_pose(session_)).positions[which]; };
  const Vec3 goal = joint(kRightWrist) + window_.viewport().camera().rotation() * Vec3(-0.2F, 0.4F, 0);
  drag(joint(kRightWrist), goal);
  EXPECT_LT((joint(kRightWrist) - goal).norm(), 0.02);
  ASSERT_EQ(take().scene.poses.size(), 1U);
  EXPECT_EQ(take().scene.poses[0].parts, kKeyedRightArm);
  enter("joint Y", "1.5");
  EXPECT_NEAR(joint(kRightWrist).y(), 1.5, 0.01);
  press("Mirror pose");
  EXPECT_NEAR(joint(kLeftWrist).y(), 1.5, 0.01);
  press("Copy pose");
  session_.transport.seek(60);
  press("Paste pose");
  EXPECT_NEAR(joint(kLeftWrist).y(), 1.5, 0.01);
  EXPECT_NEAR(joint(kPelvis).z(), 2, 0.01);
  drag(timeline(), at(60, Row::Keys), at(45, Row::Keys), Qt::LeftButton);
  drag(timeline(), at(45, Row::Keys), at(75, Row::Keys), Qt::LeftButton, Qt::ControlModifier);
  EXPECT_FLOAT_EQ(take().scene.poses.at(1).at, 1.5F);
  EXPECT_FLOAT_EQ(take().scene.poses.at(1).hold, 1);
  for (int i = 0; i < 2; ++i) key(Qt::Key_Z, Qt::ControlModifier);
  EXPECT_FLOAT_EQ(take().scene.poses.at(1).at, 2);
}

TEST_F(ShotWork, TheStartMarkIsDraggedBeforeAndAfterRecording) {
  key(Qt::Key_2);
  drag({0, 0, 0}, {1, 0, -1});
  prompt("wave");
  record_for(0.5F);
  key(Qt::Key_Space);
  EXPECT_LT((on_floor(take().motion.poses[0].root) - Vec2(1, -1)).norm(), 0.05);
  drag({1, 0, -1}, {-1, 0, 0});
  finish_job();
  EXPECT_LT((on_floor(take().motion.poses.back().root) - Vec2(-1, 0)).norm(), 0.15);
}

TEST_F(ShotWork, AFocusedButtonAnswersToSpaceAndEnter) {
  auto& button = find<QAbstractButton>("+ Box");
  show(button);
  for (const Qt::Key code : {Qt::Key_Space, Qt::Key_Return}) {
    button.setFocus();
    QTest::keyClick(&button, code);
  }
  EXPECT_EQ(room_of(session_).size(), 2U);
  EXPECT_TRUE(session_.transport.paused());
}

TEST_F(ShotWork, AClickThatReachesTheCanvasInsteadOfTheViewportStillActs) {
  const QPoint place = window_.viewport().pixel_of({1, 0, 1});
  QMouseEvent click(QEvent::MouseButtonPress, place, window_.viewport().mapToGlobal(place), Qt::LeftButton,
                    Qt::LeftButton, {});
  QApplication::sendEvent(&window_.viewport().canvas(), &click);
  ASSERT_TRUE(record_until(1, [&] { return !queue().empty(); }));
  EXPECT_LT((point_of(queue()[0]).value() - Vec3(1, 0, 1)).norm(), 0.05);
}

}  // namespace
}  // namespace understudy
