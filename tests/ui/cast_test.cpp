#include <QApplication>
#include <QComboBox>
#include <QMenu>
#include <QPushButton>
#include <QTest>

#include "core/scene/flat_step.h"
#include "core/scenefile/scene_file.h"
#include "tests/ui/shot_work.h"
#include "ui/look/widgets.h"
#include "ui/session/cast_edits.h"
#include "ui/session/direction.h"
#include "ui/session/room_edits.h"
#include "ui/session/waits.h"

namespace understudy {
namespace {

class CastWork : public ShotWork {
 protected:
  /// Chooses an entry of the menu that is open.
  static void choose(const QString& text, QMenu* menu = nullptr) {
    if (menu == nullptr) menu = qobject_cast<QMenu*>(QApplication::activePopupWidget());
    ASSERT_NE(menu, nullptr) << text.toStdString();
    const QList<QAction*> actions = menu->actions();
    const auto found = std::ranges::find(actions, text, &QAction::text);
    ASSERT_NE(found, actions.end()) << text.toStdString();
    (*found)->trigger();
    menu->close();
  }

  void choose_at(const Vec3& point, const QString& text) {
    QTest::mouseClick(&window_.viewport(), Qt::RightButton, {}, window_.viewport().pixel_of(point));
    choose(text);
  }

  /// The step that `act` has the directed actor begin. The order is then undone.
  Step ordered_by(const std::function<void()>& act) {
    act();
    EXPECT_TRUE(record_until(1, [&] { return !queue().empty(); }));
    Step step = queue().empty() ? Step() : queue().front();
    session_.editor.undo();
    return step;
  }

  [[nodiscard]] Vec3 chest_of(int actor) const {
    return forward_kinematics(session_.transport.pose(actor)).positions[kSpine3];
  }
};

TEST_F(CastWork, ActorsAreAddedNamedChosenByAClickAndRemoved) {
  for (int added = 0; added < kMostActors; ++added) key(Qt::Key_A, Qt::ControlModifier | Qt::ShiftModifier);
  ASSERT_EQ(session_.project.cast_size(), kMostActors);
  EXPECT_TRUE(notice().contains("up to 8"));
  const std::filesystem::path file = to_path(folder_.filePath("cast.json"));
  write_scene(scene_of(session_), file);
  EXPECT_EQ(cast_size(read_scene(file)), kMostActors) << "each has a name and a place of its own";
  while (session_.project.cast_size() > 2) press("Remove actor");

  enter("actor name", "anna");
  EXPECT_EQ(name_of(session_, 1), "Ben");
  enter("actor name", "<b>Zoe");
  enter("actor manner", "tired");
  set_colour(session_, {1, 0, 0});
  const QColor drawn = picture().pixelColor(window_.viewport().pixel_of(chest_of(1)));
  EXPECT_GT(drawn.red(), 2 * drawn.green());
  click(chest_of(0));
  EXPECT_EQ(session_.project.actor(), 0);
  EXPECT_EQ(take().frames(), 0);
  EXPECT_EQ(take().scene.manner, "");
  EXPECT_EQ(take().scene.others.at(0).manner, "tired");
  press("Remove actor");
  EXPECT_EQ(take().scene.billing.name, "<b>Zoe");
}

TEST_F(CastWork, OneActorIsDirectedAndRecutWhileTheOtherKeepsItsMotion) {
  open_acts({"wave", "clap"});
  const Take alone = take();
  press("Add actor");
  prompt("bow for 1 second");
  finish_job();
  type_at(middle_of(0), "salute");
  session_.selection.select_segment(0);
  auto& cues = find<QMenu>("Wait for");
  cues.popup({});
  choose("Anna: wave", &cues);
  finish_job();

  const Take both = session_.project.as_saved().takes.front();
  ASSERT_EQ(both.others.at(0).segments.size(), 1U);
  const Segment& salute = both.others[0].segments[0];
  EXPECT_EQ(prompt_of(salute.step), "salute");
  EXPECT_NEAR(salute.first, alone.segments[0].last, 2);
  for (int frame = 0; frame < alone.frames(); ++frame)
    ASSERT_EQ(both.motion.poses[frame].root, alone.motion.poses[frame].root);
  const std::vector<Wait> waits = waits_of(session_, 1);
  ASSERT_EQ(waits.size(), 1U);
  EXPECT_EQ(waits[0].actor, 0);

  const QPoint clap(qRound(timeline().x_of(alone.segments[1].first + 20)), timeline().lane_box(0).center().y());
  QTest::mouseClick(&timeline(), Qt::LeftButton, {}, clap);
  EXPECT_EQ(session_.project.actor(), 0);
  EXPECT_EQ(session_.selection.segment(), 1);
}

TEST_F(CastWork, ClicksAndMenusGiveTheStepsForDoorsItemsAndOtherActors) {
  Scene scene;
  scene.props = {default_prop(PropType::Door), default_item(ItemShape::Cup), default_item(ItemShape::Book)};
  scene.props[0].position = {-2, 0, 0};
  scene.props[1].position = {0, 0, 2};
  scene.billing.name = "Anna";
  scene.start.holding = "book";
  scene.others = {{.billing = {"Ben"}, .start = {{2, 0}}}};
  session_.open(project_of(scene, {}), {});
  session_.selection.select_actor(1);
  const Vec3 door(-2, 1.2F, 0);
  const Vec3 cup(0, 0.05F, 2);
  EXPECT_EQ(ordered_by([&] { click(door); }).verb(), Verb::GoThrough);
  EXPECT_EQ(ordered_by([&] { click(door, Qt::ControlModifier); }).verb(), Verb::Open);
  EXPECT_EQ(ordered_by([&] { choose_at(door, "Knock on door"); }).verb(), Verb::Knock);
  EXPECT_EQ(ordered_by([&] { click(cup); }), Step(deeds::PickUp{"cup"}));
  EXPECT_EQ(ordered_by([&] { choose_at(chest_of(0), "Shake hands with Anna"); }), Step(deeds::ShakeHands{"Anna"}));

  session_.selection.select_actor(0);
  record_for(0.2F);
  choose_at(chest_of(1), "Give book to Ben");
  EXPECT_TRUE(record_until(1, [&] { return !session_.stage.status(1).queue.empty(); }));
  EXPECT_EQ(session_.stage.status(1).queue.at(0).verb(), Verb::Join);
}

TEST_F(CastWork, AWallIsDrawnSeenThroughAndGivenADoor) {
  const QPoint chest = window_.viewport().pixel_of(chest_of(0));
  const int bare = picture().pixelColor(chest).red();
  key(Qt::Key_9);
  drag({-2, 0, 1}, {2.5F, 0, 1});
  ASSERT_EQ(room_of(session_).size(), 1U);
  const Prop wall = room_of(session_)[0];
  EXPECT_LT((wall.position - Vec3(0.25F, 0, 1)).norm() + std::abs(wall.size.x() - 4.6F), 0.1F);
  EXPECT_NEAR(picture().pixelColor(chest).red(), bare, 12);

  press("+ Door");
  const std::vector<PlacedProp> props = session_.transport.props();
  ASSERT_EQ(props.size(), 4U);
  for (const auto& [x, y, met] : {std::tuple(0.25F, 1.F, PropType::Door),
                                  {0.25F, 2.3F, PropType::Wall},
                                  {-1.F, 1.F, PropType::Wall},
                                  {2.F, 1.F, PropType::Wall}})
    EXPECT_EQ(pick({{x, y, 5}, -Vec3::UnitZ()}, props).value().placed.value().prop.type, met);
  session_.editor.undo();
  EXPECT_EQ(room_of(session_), std::vector{wall});

  key(Qt::Key_1);
  const Step walk = ordered_by([&] { click({-1, 0, -1}); });
  EXPECT_LT((point_of(walk).value() - Vec3(-1, 0, -1)).norm(), 0.1F) << "a click goes through what is cut away";
}

TEST_F(CastWork, CamerasAreKeyedAndCutAndTheViewFollowsTheCuts) {
  open_glide(91);
  Viewport& viewport = window_.viewport();
  press("Save view");
  press("Key camera");
  const Vec3 first = viewport.camera().eye();
  session_.transport.seek(40);
  drag(viewport, {300, 100}, {380, 100}, Qt::RightButton);
  const Vec3 second = viewport.camera().eye();
  ASSERT_GT((second - first).norm(), 1);
  drag(timeline(), at(40, Row::Keys), at(30, Row::Keys), Qt::LeftButton);
  viewport.set_camera(Camera());
  press("Save view");
  press("camera tracks");

  QTest::mouseClick(&timeline(), Qt::RightButton, {}, at(70, Row::Cuts));
  choose("Cut to Camera 2");
  drag(timeline(), at(70, Row::Cuts), at(60, Row::Cuts), Qt::LeftButton);
  EXPECT_EQ(take().scene.cuts, (std::vector<CameraCut>{{0, "Camera 1"}, {2, "Camera 2"}}));
  for (const auto& [frame, eye] : {std::pair(0, first), {30, second}, {59, second}, {60, Camera().eye()}}) {
    session_.transport.seek(frame);
    EXPECT_LT((viewport.camera().eye() - eye).norm(), 0.01F) << frame;
  }
  EXPECT_LT(viewport.camera().project(chest_of(0)).value().norm(), 0.05F);
  press("Delete camera");
  EXPECT_EQ(take().scene.cuts, (std::vector<CameraCut>{{0, "Camera 1"}}));
}

}  // namespace
}  // namespace understudy
