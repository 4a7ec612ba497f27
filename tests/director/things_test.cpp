#include <gtest/gtest.h>

#include "core/base/assets.h"
#include "core/director/perform.h"
#include "core/scene/doorway.h"
#include "core/scene/item_grip.h"
#include "tests/director/rooms.h"

namespace understudy {
namespace {

Prop item_at(ItemShape shape, const Vec3& position) {
  Prop item = default_item(shape);
  item.position = position;
  return item;
}

/// The door is the first prop, at z = 1.6 in a long wall.
Scene walled_scene(float heading, bool hinged_right) {
  Scene scene;
  scene.props = {prop_at(PropType::Door, "door", {0, 0, 1.6F}),
                 prop_at(PropType::Wall, "east", {5.47F, 0, 1.6F}, Vec3(10, 2.4F, 0.12F)),
                 prop_at(PropType::Wall, "west", {-5.47F, 0, 1.6F}, Vec3(10, 2.4F, 0.12F))};
  scene.props[0].heading = heading;
  scene.props[0].hinged_right = hinged_right;
  return scene;
}

Take performed_with(const Scene& scene, int seed) {
  static const auto models = load_models(assets_folder());
  Parameters parameters;
  parameters.set("planner.seed", seed);
  parameters.set("tracker.assist", 0);
  return perform(models, scene, parameters, {});
}

/// A script must be done, with no fall and no assist, on two seeds before it has failed on two.
void expect_managed(const Scene& scene, const std::function<bool(const Take&)>& good) {
  int failures = 0;
  for (int seed = 0; seed - failures < 2 && failures < 2; ++seed) {
    const Take take = performed_with(scene, seed);
    const bool done = take.segments.size() >= scene.script.size() &&
                      take.segments[scene.script.size() - 1].outcome == Segment::Outcome::Done;
    failures += done && count_falls(take) == 0 && good(take) ? 0 : 1;
  }
  EXPECT_LT(failures, 2);
}

Transform first_prop_at(const Take& take, int frame) { return transform_at(take.tracks.front(), frame); }

float degrees_swung(const Take& take, int frame) {
  return degrees(first_prop_at(take, frame).rotation.angularDistance(first_prop_at(take, 0).rotation));
}

float degrees_tipped(const Take& take, int frame) {
  return degrees(std::acos(std::min(1.F, (first_prop_at(take, frame).rotation * Vec3::UnitY()).y())));
}

float nearer_wrist(const Take& take, int frame, const Vec3& point) {
  const WorldPose world = forward_kinematics(take.motion.poses[frame]);
  return std::min((world.positions[kLeftWrist] - point).norm(), (world.positions[kRightWrist] - point).norm());
}

int count_frames(const Take& take, const std::function<bool(int)>& holds) {
  int count = 0;
  for (int frame = 0; frame < take.frames(); ++frame) count += holds(frame) ? 1 : 0;
  return count;
}

bool opens_by_its_handle(const Take& take) {
  int frame = 0;
  while (frame < take.frames() && degrees_swung(take, frame) < 3) ++frame;
  if (frame == take.frames()) return false;
  const Prop& door = take.tracks.front().prop;
  return nearer_wrist(take, frame,
                      first_prop_at(take, frame).to_world({door.hinged_right ? 0.35F : -0.35F, 1.05F, 0})) < 0.25F;
}

TEST(Doorway, FollowsTheLeafAboutEitherHinge) {
  for (const bool right : {false, true}) {
    Prop door = prop_at(PropType::Door, "door", {1, 0, 2});
    door.heading = 0.7F;
    door.hinged_right = right;
    const float side = right ? -1 : 1;
    const Vec3 pin(side * 0.45F, 0, 0.02F);
    const Quat swung = yaw(door.heading + side * radians(70));
    const PlacedProp open{door, {placement(door).to_world(pin) - swung * pin, swung}};
    const Doorway doorway(open);
    EXPECT_NEAR(degrees(doorway.swing()), 70, 0.01);
    EXPECT_TRUE(doorway.passable());
    for (const float face : {-1.F, 1.F})
      EXPECT_LT((doorway.handle(doorway.swing(), face) - open.transform.to_world(handle_of(door, face))).norm(), 1e-4);
  }
}

TEST(Doorway, IsCrossedOnlyThroughItsOpening) {
  const Doorway doorway(placed({prop_at(PropType::Door, "door", {0, 0, 2})}).front());
  const std::vector<Vec2> through = {{0, 0}, {0, 1}, {0, 4}};
  const std::vector<Vec2> past = {{1, 0}, {1, 4}};
  EXPECT_NEAR(doorway.crossing(through, 0).value_or(0), 2, 0.03);
  EXPECT_FALSE(doorway.crossing(through, 2.5F));
  EXPECT_FALSE(doorway.crossing(past, 0));
}

TEST(ItemGrip, SettlesOnceAndPointsASwordPastTheThumb) {
  for (const bool left : {false, true}) {
    for (int i = 0; i < 20; ++i) {
      const auto turn = static_cast<float>(i);
      const Quat present = from_rotation_vector({std::sin(turn), 2 * std::cos(3 * turn), std::sin(7 * turn)});
      for (const ItemShape shape : {ItemShape::Cup, ItemShape::Book, ItemShape::Sword}) {
        const Prop item = default_item(shape);
        const Quat usual = settled_in_hand(item, left, present);
        EXPECT_LT(settled_in_hand(item, left, usual).angularDistance(usual), 1e-2);
        if (shape == ItemShape::Book) continue;
        EXPECT_GT((usual * (shape == ItemShape::Cup ? Vec3::UnitY() : Vec3::UnitZ())).z(), 0.8F);
      }
    }
  }
}

TEST(Doors, ARouteOpensOneByItsHandle) {
  for (const float heading : {0.F, kPi}) {
    Scene scene = walled_scene(heading, heading == 0);
    scene.script = {Step(deeds::Go{.to = Vec3(0.3F, 0, 3)})};
    expect_managed(scene, [](const Take& take) {
      return opens_by_its_handle(take) && take.motion.poses.back().root.z() > 2.7F && take.motion.seconds() < 10;
    });
  }
}

TEST(Doors, AreShutBehindTheActor) {
  Scene scene = walled_scene(0, false);
  scene.script = {Step(deeds::GoThrough{"door"}), Step(deeds::Shut{"door"})};
  expect_managed(scene, [](const Take& take) {
    return count_frames(take, [&](int frame) { return degrees_swung(take, frame) > 60; }) > 0 &&
           degrees_swung(take, take.frames() - 1) < 1.5F && take.motion.poses.back().root.z() > 1.8F;
  });
}

TEST(Doors, StayLatchedUnderAKnock) {
  Scene scene = walled_scene(0, false);
  scene.script = {Step(deeds::Knock{"door"})};
  expect_managed(scene, [](const Take& take) {
    const auto at_leaf = [&](int frame) {
      const Vec3 wrist = forward_kinematics(take.motion.poses[frame]).positions[kRightWrist];
      return std::abs(wrist.x()) < 0.45F && wrist.y() > 1.1F && wrist.z() > 1.58F - 0.15F;
    };
    const auto raps = [&](int frame) { return frame > 0 && at_leaf(frame) && !at_leaf(frame - 1); };
    return count_frames(take, [&](int frame) { return degrees_swung(take, frame) > 1; }) == 0 &&
           count_frames(take, raps) >= 3;
  });
}

TEST(Items, ACupGoesUprightFromTheFloorToAShelf) {
  Scene scene;
  scene.props = {item_at(ItemShape::Cup, {0, 0, 1}),
                 prop_at(PropType::Block, "shelf", {1.5F, 0, 1.5F}, Vec3(0.8F, 1.2F, 0.35F))};
  scene.script = {Step(deeds::PutDown{"cup", {"shelf"}})};
  expect_managed(scene, [](const Take& take) {
    const int last = take.frames() - 1;
    return std::abs(first_prop_at(take, last).position.y() - 1.2F) < 0.01F && degrees_tipped(take, last) < 2 &&
           count_frames(take, [&](int frame) { return degrees_tipped(take, frame) > 30; }) == 0;
  });
}

TEST(Items, ASitterDrinksWithTheRimAtTheLips) {
  Scene scene;
  scene.props = {item_at(ItemShape::Cup, {3, 0, 3}), prop_at(PropType::Sofa, "sofa", {0, 0, -1})};
  scene.start.holding = "cup";
  scene.script = {Step(deeds::Sit{"sofa"}), Step(deeds::Use{"cup"})};
  scene.script[0].seconds = 0.5F;
  expect_managed(scene, [](const Take& take) {
    const auto sips = [&](int frame) {
      const WorldPose world = forward_kinematics(take.motion.poses[frame]);
      const Vec3 mouth = world.positions[kHead] + world.rotations[kHead] * Vec3(0, 0, 0.1F);
      return (first_prop_at(take, frame).to_world({0, 0.11F, 0}) - mouth).norm() < 0.08F &&
             degrees_tipped(take, frame) > 30 && world.positions[kPelvis].y() < 0.7F;
    };
    const auto spills = [&](int frame) { return frame < take.segments[0].last && degrees_tipped(take, frame) > 25; };
    return count_frames(take, sips) > 10 && count_frames(take, spills) == 0;
  });
}

TEST(Items, AThrowIsSteppedIntoAndLandsNearItsMark) {
  Scene scene;
  scene.props = {item_at(ItemShape::Book, {3, 0, 3})};
  scene.start.holding = "book";
  for (const Vec3& mark : {Vec3(0, 0, 2.5F), Vec3(0, 0, 4.5F)}) {
    scene.script = {Step(deeds::Throw{"book", {.point = mark}})};
    expect_managed(scene, [&mark](const Take& take) {
      const auto strides = [&take](int frame) {
        const WorldPose world = forward_kinematics(take.motion.poses[frame]);
        return world.positions[kLeftAnkle].z() - world.positions[kRightAnkle].z() > 0.25F;
      };
      return (first_prop_at(take, take.frames() - 1).position - mark).norm() < 0.9F && count_frames(take, strides) > 5;
    });
  }
}

TEST(Items, OneThatIsOutOfReachIsDeclinedAtOnce) {
  Scene scene;
  scene.props = {item_at(ItemShape::Cup, {0, 2.2F, 2}),
                 prop_at(PropType::Block, "wardrobe", {0, 0, 2}, Vec3(1, 2.2F, 0.6F))};
  scene.script = {Step(deeds::PickUp{"cup"})};
  const Segment segment = performed_with(scene, 0).segments.front();
  EXPECT_EQ(segment.outcome, Segment::Outcome::Failed);
  EXPECT_EQ(segment.last, 0);
  EXPECT_NE(segment.reason.find("too high"), std::string::npos) << segment.reason;
}

}  // namespace
}  // namespace understudy
