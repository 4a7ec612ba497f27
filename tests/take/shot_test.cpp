#include <gtest/gtest.h>

#include "core/base/error.h"
#include "core/base/random.h"
#include "core/scene/flat_step.h"
#include "core/take/cameras.h"
#include "core/take/cut.h"
#include "core/take/edit.h"
#include "core/take/posing.h"
#include "core/take/set.h"
#include "tests/made_take.h"

namespace understudy {
namespace {

TEST(Cameras, AFiftyMillimetreLensSeesFortyDegreesAlongTheLongerSide) {
  EXPECT_NEAR(degrees(vertical_field_of_view(50, 0.5F)), 39.6, 0.05);
  EXPECT_NEAR(degrees(vertical_field_of_view(50, 1.5F)), 27.0, 0.05);
  EXPECT_NEAR(focal_length_for(radians(27), 1.5F), 50, 0.1);
}

TEST(Cameras, LookAtTheirPointUprightAndFollowingOnesKeepUp) {
  const Motion walk = made::walk(4);
  Random random(5);
  for (int trial = 0; trial < 50; ++trial) {
    const SceneCamera camera{"a", {random.normal(), random.normal(), random.normal()}, {0, 1, 5}, 35, trial % 2 == 0};
    const Transform at = camera_at(camera, walk, 2);
    const Vec3 origin = camera.follow ? at_height(on_floor(walk.poses[walk.frames() / 2].root), 0) : Vec3::Zero();
    EXPECT_LT((at.position - origin - camera.position).norm(), 0.1);
    EXPECT_GT((at.rotation * -Vec3::UnitZ()).dot((camera.look_at - camera.position).normalized()), 0.9999);
    EXPECT_NEAR((at.rotation * Vec3::UnitX()).y(), 0, 1e-5);
  }
  EXPECT_THROW((void)camera_named({}, "wide"), InputError);
}

TEST(Posing, APulledJointGetsThereAndTheFeetStay) {
  Random random(2);
  const WorldPose before = forward_kinematics(standing_pose());
  for (int trial = 0; trial < 60; ++trial) {
    const Joint joint = std::array{kLeftWrist, kRightWrist, kPelvis}[trial % 3];
    const float rise = joint == kPelvis ? -random.uniform(0.05F, 0.3F) : random.uniform(0.1F, 0.8F);
    const Vec3 goal = before.positions[joint] + Vec3(random.uniform(-0.1F, 0.1F), rise, random.uniform(0.1F, 0.2F));
    Pose pose = standing_pose();
    const unsigned parts = pull_joint(pose, joint, goal);
    const WorldPose after = forward_kinematics(pose);
    EXPECT_LT((after.positions[joint] - goal).norm(), 0.012) << trial;
    EXPECT_LT((after.positions[kLeftAnkle] - before.positions[kLeftAnkle]).norm(), 0.002) << trial;
    EXPECT_LT(pose_distance(with_parts(standing_pose(), pose, parts), pose), 1e-5) << "it names all that changed";
  }
}

TEST(Posing, TheTrunkLeansAfterAHandThatIsOutOfReach) {
  Pose pose = standing_pose();
  const Vec3 goal(0.2F, 1.2F, 0.75F);
  EXPECT_EQ(pull_joint(pose, kLeftWrist, goal), kKeyedLeftArm | kKeyedTrunk);
  EXPECT_LT((forward_kinematics(pose).positions[kLeftWrist] - goal).norm(), 0.03);
}

TEST(Cuts, PiecesCoverEveryFrameOnceHoweverTheyAreSplit) {
  const Take take = made::furnished_take(3);
  Cut cut = cut_of(take);
  Random random(3);
  for (int split = 0; split < 20; ++split) {
    const int frame = random.below(take.frames() - 1);
    EXPECT_EQ(cut.pieces.at(split_at(cut, frame)).segment.first, frame);
  }
  int reached = 0;
  for (const Piece& piece : cut.pieces) EXPECT_EQ(piece.segment.first, std::exchange(reached, piece.segment.last));
  EXPECT_EQ(reached, take.frames() - 1);
}

/// A walk, a sit whose moment is set to frame 50, getting up, and two acts, each of 30 frames.
Take timed_take() {
  Take take = take_of({kTakeFps, std::vector<Pose>(151)}, "");
  take.segments.clear();
  for (const Deed& deed : std::vector<Deed>{deeds::Go{}, deeds::Sit{}, deeds::GetUp{}, deeds::Act{}, deeds::Act{}}) {
    const int first = 30 * static_cast<int>(take.segments.size());
    take.segments.push_back({first, {}, first, first + 30, Segment::Outcome::Done, {}});
    take.segments.back().step.deed = deed;
  }
  take.segments[1].moment = 50;
  take.segments[1].step.at = 50 / kTakeFps;
  return take;
}

TEST(Cuts, AMomentStaysOnItsPoseOrGoesWithIt) {
  Take take = timed_take();
  const Segment later = trimmed(take, 40, 100).segments.at(0);
  EXPECT_EQ(later.moment, 10);
  EXPECT_NEAR(later.step.at.value(), 10 / kTakeFps, 1e-5);
  const Segment past = trimmed(take, 55, 100).segments.at(0);
  EXPECT_FALSE(past.moment || past.step.at);
  EXPECT_FALSE(trimmed(take, 0, 45).segments.at(1).moment);
  for (const int frame : {40, 55}) {
    Cut cut = cut_of(take);
    const std::size_t tail = split_at(cut, frame);
    EXPECT_EQ(cut.pieces[frame < 50 ? tail : tail - 1].segment.moment, 50);
    const Segment& other = cut.pieces[frame < 50 ? tail - 1 : tail].segment;
    EXPECT_FALSE(other.moment || other.step.at);
  }
  truncate(take, 49);
  EXPECT_FALSE(take.segments.at(1).moment);
}

TEST(Cuts, RetimingBeginsAtTheWalkAndEndsWhereTheFlowDoes) {
  const auto performed = [](const Cut& cut) {
    std::string marks;
    for (const Piece& piece : cut.pieces) marks += piece.again ? 'x' : '-';
    return marks;
  };
  Cut cut = cut_of(timed_take());
  retime(cut, 1, 1.2F);
  EXPECT_EQ(performed(cut), "xxxx-");
  EXPECT_EQ(cut.pieces[1].segment.step.at, 1.2F);

  cut = cut_of(timed_take());
  cut.pieces[0].segment.step.stop = cut.pieces[1].segment.step.stop = true;
  perform_again(cut, 0);
  EXPECT_EQ(performed(cut), "xx---") << "the sit must still be on time";
}

TEST(Cuts, ALengthGoesToTheStayOfASitAndToAllOfAWalk) {
  Cut cut = cut_of(timed_take());
  cut.pieces[0].segment.step.at = 1;
  for (const std::size_t index : {0, 1}) lengthen(cut.pieces[index], 0.5F);
  EXPECT_EQ(cut.pieces[0].segment.step.seconds, 1.5F);
  EXPECT_FALSE(cut.pieces[0].segment.step.at);
  EXPECT_EQ(cut.pieces[1].segment.step.seconds, 2.5F);
  EXPECT_TRUE(cut.pieces[1].segment.step.at);
}

TEST(Set, ARenameUpsetsNothingAndAMoveUpsetsTheStepThatNamesTheProp) {
  Take take = made::furnished_take(3);
  std::get<deeds::Go>(take.segments[1].step.deed).prop = made::kAwkwardName;
  Prop box = take.scene.props[1];
  box.name = "crate";
  change_set(take, std::string(made::kAwkwardName), box);
  EXPECT_EQ(prop_of(take.segments[1].step), "crate");
  EXPECT_EQ(take.segments[1].upset, "");
  box.position.x() = 9;
  change_set(take, "crate", box);
  EXPECT_EQ(take.segments[0].upset, "");
  EXPECT_NE(take.segments[1].upset, "");
  EXPECT_EQ(props_at(take, 80).at(0).transform.position, box.position);
}

}  // namespace
}  // namespace understudy
