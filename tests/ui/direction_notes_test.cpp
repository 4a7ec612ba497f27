#include <QAbstractItemView>
#include <QComboBox>
#include <QSlider>

#include "core/base/assets.h"
#include "core/scenefile/scene_file.h"
#include "tests/ui/shot_work.h"

namespace understudy {
namespace {

/// Whole shots, and a director's notes on them.
class DirectorsNotes : public ShotWork {
 protected:
  static constexpr int kOnTime = 5;  ///< Frames.

  void shoot(Scene scene, const QString& sentence) {
    scene.script.clear();
    session_.open(project_of(std::move(scene), {}), {});
    prompt(sentence);
    const auto is_over = [&] {
      const bool endless = queue().size() == 1 && queue()[0].verb() == Verb::Act && !queue()[0].seconds;
      const int last = static_cast<int>(take().segments.size()) - 1;
      return session_.transport.paused() || (endless && length_of(last) > 30);
    };
    ASSERT_TRUE(record_until(40, is_over));
    session_.transport.pause();
    expect_no_failure();
  }

  void expect_no_failure() {
    for (const Segment& done : take().segments) {
      EXPECT_NE(done.outcome, Segment::Outcome::Failed) << describe(done.step) << ": " << done.reason;
    }
  }

  [[nodiscard]] int index_of(Verb verb) const {
    const auto has_verb = [verb](const Segment& one) { return one.step.verb() == verb; };
    return static_cast<int>(std::ranges::find_if(take().segments, has_verb) - take().segments.begin());
  }
  [[nodiscard]] const Segment& sit() const { return segment(index_of(Verb::Sit)); }

  /// When the pelvis gets down to the seat, by the poses and not by the marker.
  [[nodiscard]] int seated_frame() const {
    constexpr float kNearlyDown = 0.06F;  // Metres.
    const auto poses = std::span(take().motion.poses).subspan(sit().first, sit().last - sit().first + 1);
    const float seated = poses.back().root.y();
    const auto is_down = [seated](const Pose& pose) { return pose.root.y() < seated + kNearlyDown; };
    return sit().first + static_cast<int>(std::ranges::find_if(poses, is_down) - poses.begin());
  }

  void drag_the_sit_by(int frames) {
    const int marker = sit().moment.value();
    drag(timeline(), at(marker, Row::Moments), at(marker + frames, Row::Moments), Qt::LeftButton);
    finish_job();
    expect_no_failure();
  }
};

TEST_F(DirectorsNotes, DraggingTheSitsMarkerASecondEarlierMakesItHappenASecondEarlier) {
  shoot(read_scene(assets_folder() / "scenes/living_room.json"),
        "sneak to the sofa, sit down on it wearily, then get up quickly and run to the table");
  const int before = seated_frame();
  drag_the_sit_by(-30);
  EXPECT_NEAR(seated_frame(), before - 30, kOnTime);
  EXPECT_LT((on_floor(take().motion.poses.back().root) - Vec2(-2.2F, 2.2F)).norm(), 1.2)
      << "it still ends at the table";

  const int last = static_cast<int>(take().segments.size()) - 1;
  const int length = length_of(last);
  drag(timeline(), at(segment(last).last), at(segment(last).last + 30), Qt::LeftButton);
  finish_job();
  expect_no_failure();
  EXPECT_NEAR(length_of(last), length + 30, 2 * kOnTime);
}

TEST_F(DirectorsNotes, EachOfFourIsTakenInThreeActionsAtMost) {
  Scene scene;
  scene.props = {default_prop(PropType::Block), default_prop(PropType::Box), default_prop(PropType::Table),
                 default_prop(PropType::Sofa)};
  scene.props[0].position = {0, 0, 0.9F};
  scene.props[1].position = {0, scene.props[0].size.y(), 0.8F};
  scene.props[2].position = {1.6F, 0, 0.9F};
  scene.props[3].position = {-1.5F, 0, -2.8F};
  shoot(scene,
        "a tired person carries the box to the table, drops onto the sofa, looks round for 1 second, gets up quickly "
        "and runs off");

  // Reach the sofa 2 s sooner.
  const int first_seated = seated_frame();
  drag_the_sit_by(-60);
  const int sooner = seated_frame();
  EXPECT_NEAR(sooner, first_seated - 60, kOnTime);

  // A heavier walk.
  const auto walking_height = [this] {
    float sum = 0;
    for (int frame = 45; frame < 75; ++frame) sum += take().motion.poses[sit().first + frame].root.y();
    return sum / 30;
  };
  const float light = walking_height();
  QTest::mouseClick(&timeline(), Qt::LeftButton, {}, middle_of(index_of(Verb::Sit)));
  auto& weight = find<QSlider>("segment weight slider");
  show(weight);
  drag(weight, weight.rect().center(), {weight.width(), weight.height() / 2}, Qt::LeftButton);
  finish_job();
  expect_no_failure();
  EXPECT_LT(walking_height(), light - 0.01F);
  EXPECT_NEAR(seated_frame(), sooner, kOnTime) << "the first note holds";

  // Look at the table while sitting.
  const auto off_the_table = [&] {
    const WorldPose body = forward_kinematics(take().motion.poses[sit().last - 5]);
    const float toward = heading_of(on_floor(scene.props[2].position - body.positions[kHead]));
    return std::abs(wrapped(heading_of(on_floor(body.rotations[kHead] * Vec3::UnitZ())) - toward));
  };
  EXPECT_GT(degrees(off_the_table()), 20);
  auto& props = find<QComboBox>("segment look at");
  QTest::mouseClick(&props, Qt::LeftButton);
  for (int row = 0; row < props.findText("table"); ++row) QTest::keyClick(props.view(), Qt::Key_Down);
  QTest::keyClick(props.view(), Qt::Key_Return);
  finish_job();
  expect_no_failure();
  EXPECT_LT(degrees(off_the_table()), 15);

  // Sit on frame 240, of a film at 12 a second.
  window_.documents().set_rate(12);
  enter("segment moment", "240");
  finish_job();
  expect_no_failure();
  EXPECT_NEAR(sit().moment.value(), 20 * kTakeFps, kOnTime);
  EXPECT_NEAR(seated_frame(), 20 * kTakeFps, 2 * kOnTime);
}

}  // namespace
}  // namespace understudy
