#include <gtest/gtest.h>

#include "core/base/assets.h"
#include "core/director/perform.h"
#include "core/scene/distance.h"
#include "tests/director/rooms.h"

namespace understudy {
namespace {

WorldPose joints_at(const Take& take, int frame) { return forward_kinematics(take.motion.poses[frame]); }

Vec3 prop_place(const Take& take, int index, int frame) { return transform_at(take.tracks[index], frame).position; }

int frames_where(const Take& take, const std::function<bool(int)>& holds) {
  int count = 0;
  for (int frame = 0; frame < take.frames(); ++frame) count += holds(frame) ? 1 : 0;
  return count;
}

/// A sentence must be done, with no fall and no assist, on two seeds before it has failed on two.
void expect_done(const std::string& sentence, const std::vector<Prop>& props,
                 const std::function<bool(const Take&)>& good) {
  static const auto models = load_models(assets_folder());
  Scene scene;
  scene.props = props;
  PerformOptions options;
  options.prompt = sentence;
  int failures = 0;
  for (int seed = 0; seed - failures < 2 && failures < 2; ++seed) {
    Parameters parameters;
    parameters.set("planner.seed", seed);
    parameters.set("tracker.assist", 0);
    const Take take = perform(models, scene, parameters, options);
    failures += take.segments.back().outcome == Segment::Outcome::Done && count_falls(take) == 0 && good(take) ? 0 : 1;
  }
  EXPECT_LT(failures, 2) << sentence;
}

TEST(Room, LooksAndPointsAtWhatIsBehind) {
  const Vec3 middle(1, 0.85F, -3);
  expect_done("point at the bag", {prop_at(PropType::Bag, "bag", {1, 0, -3})}, [&](const Take& take) {
    return frames_where(take, [&](int frame) {
             const WorldPose world = joints_at(take, frame);
             const PerJoint<Vec3>& places = world.positions;
             const auto aims = [&](Joint shoulder, Joint wrist) {
               return (places[wrist] - places[shoulder]).normalized().dot((middle - places[shoulder]).normalized()) >
                      0.99F;
             };
             return (world.rotations[kHead] * Vec3::UnitZ()).dot((middle - places[kHead]).normalized()) > 0.98F &&
                    (aims(kLeftShoulder, kLeftWrist) || aims(kRightShoulder, kRightWrist));
           }) > 30;
  });
}

TEST(Room, KeepsHoldOfABoxOnTheWayRoundATable) {
  const std::vector<Prop> room = {prop_at(PropType::Box, "crate", {0, 0.6F, 1.2F}),
                                  prop_at(PropType::Block, "table", {0, 0, 1.3F})};
  expect_done("pick up the crate, then walk around the table", room, [](const Take& take) {
    const int last = take.frames() - 1;
    const Vec3 crate = prop_place(take, 0, last);
    return frames_where(take, [&](int frame) { return prop_place(take, 0, frame).z() > 2; }) > 0 && crate.z() < 1.3F &&
           crate.y() > 0.7F && (crate - joints_at(take, last).positions[kLeftWrist]).norm() < 0.4F;
  });
}

TEST(Room, PutsACrateBesideAVase) {
  const Vec3 vase(0, 0.72F, 2.2F);
  const std::vector<Prop> room = {prop_at(PropType::Box, "crate", {0.3F, 0, 0.8F}),
                                  prop_at(PropType::Box, "vase", vase, Vec3(0.1F, 0.3F, 0.1F)),
                                  prop_at(PropType::Table, "table", {0, 0, 2.2F}, Vec3(1.6F, 0.72F, 0.5F))};
  expect_done("put the crate on the table", room, [&](const Take& take) {
    const int last = take.frames() - 1;
    return std::abs(prop_place(take, 0, last).y() - vase.y()) < 0.02F &&
           (prop_place(take, 1, last) - vase).norm() < 0.01F;
  });
}

TEST(Room, DeclinesAtOnceABoxThatCannotBeGotAt) {
  const auto models = load_models(assets_folder());
  const Prop box = prop_at(PropType::Box, "box", {0, 0, 2});
  const std::vector<std::vector<Prop>> rooms = {
      {box, prop_at(PropType::Table, "obstacle", {0, 0, 2.2F})},
      {box, prop_at(PropType::Block, "obstacle", {0.28F, 0, 1}, Vec3(0.1F, 2.4F, 3)),
       prop_at(PropType::Block, "other obstacle", {-1, 0, 2.23F}, Vec3(3, 2.4F, 0.1F))}};
  for (const std::vector<Prop>& room : rooms) {
    Scene scene;
    scene.props = room;
    PerformOptions options;
    options.prompt = "pick up the box";
    const Segment segment = perform(models, scene, {}, options).segments.back();
    EXPECT_EQ(segment.outcome, Segment::Outcome::Failed);
    EXPECT_LT(segment.last, 3);
    EXPECT_NE(segment.reason.find("obstacle"), std::string::npos) << segment.reason;
  }
}

TEST(Room, AHeavyBoxRisesSlowly) {
  const auto models = load_models(assets_folder());
  const auto rising = [&](float mass) {
    Scene scene;
    scene.props = {prop_at(PropType::Box, "box", {0, 0, 1})};
    scene.props.front().mass = mass;
    PerformOptions options;
    options.prompt = "pick up the box";
    const Take take = perform(models, scene, {}, options);
    EXPECT_GT(prop_place(take, 0, take.frames() - 1).y(), 0.6F) << mass;
    return frames_where(take, [&](int frame) { return std::abs(prop_place(take, 0, frame).y() - 0.33F) < 0.28F; });
  };
  EXPECT_GT(4 * rising(16), 5 * rising(1));
}

TEST(Room, PushesAChestByHand) {
  Prop chest = prop_at(PropType::Box, "chest", {0, 0, 1.3F}, Vec3(0.9F, 1, 0.9F));
  chest.mass = 30;
  expect_done("push the chest to the wall", {chest, prop_at(PropType::Block, "wall", {0, 0, 3.2F}, Vec3(3, 2, 0.2F))},
              [&](const Take& take) {
                const int by_hand = frames_where(take, [&](int frame) {
                  const PlacedProp now{chest, transform_at(take.tracks[0], frame)};
                  return signed_distance(now, joints_at(take, frame).positions[kRightWrist]) < 0.1F;
                });
                return by_hand > 45 && prop_place(take, 0, take.frames() - 1).z() > 2.2F;
              });
}

TEST(Room, KicksAndThrowsABallAtABag) {
  Prop ball = prop_at(PropType::Ball, "ball", {0, 0, 1});
  ball.mass = 0.5F;
  for (const auto& way : {std::pair("kick", -1.F), std::pair("throw", 0.4F)}) {
    expect_done(way.first + std::string(" the ball at the bag"), {ball, prop_at(PropType::Bag, "bag", {1, 0, 3.5F})},
                [&](const Take& take) {
                  return frames_where(take, [&](int frame) {
                           const Vec3 place = prop_place(take, 0, frame);
                           return (on_floor(place) - Vec2(1, 3.5F)).norm() < 0.7F && place.y() > way.second;
                         }) > 0;
                });
  }
}

TEST(Room, PicksUpASmallBallAndOneThatIsStillRolling) {
  const auto held = [](const Take& take) { return prop_place(take, 0, take.frames() - 1).y() > 0.6F; };
  expect_done("pick up the ball", {prop_at(PropType::Ball, "ball", {1, 0, 1}, Vec3::Constant(0.16F))},
              [&](const Take& take) { return held(take) && take.motion.seconds() < 7; });
  expect_done("kick the ball, then pick up the ball", {prop_at(PropType::Ball, "ball", {0, 0, 1.3F})}, held);
}

TEST(Room, StepsBackFromABlockBeforeTurningAwayWithItsLoad) {
  Prop crate = prop_at(PropType::Box, "crate", {0, 0.6F, 1.1F});
  crate.mass = 8;
  const std::vector<Prop> room = {crate, prop_at(PropType::Block, "block", {0, 0, 1.2F}),
                                  prop_at(PropType::Table, "table", {3, 0, 2})};
  expect_done("put the crate on the table", room, [](const Take& take) {
    const auto turned = std::ranges::find_if(take.motion.poses, [](const Pose& pose) {
      return pose.root.z() > 0.3F && std::abs(heading_of(pose)) > radians(45);
    });
    return turned != take.motion.poses.end() && turned->root.z() < 0.55F;
  });
}

TEST(Room, DoesNotPutALoadDownBeforeASeat) {
  Prop chair = prop_at(PropType::Chair, "chair", {0, 0, 3});
  chair.heading = kPi;
  expect_done("pick up the crate, then walk to the chair, then put down the crate, then sit on the chair",
              {prop_at(PropType::Box, "crate", {0, 0, 0.8F}), chair}, [](const Take& take) {
                return (on_floor(prop_place(take, 0, take.frames() - 1)) - Vec2(0, 2.4F)).norm() > 0.45F;
              });
}

TEST(Room, StepsOverABeam) {
  expect_done(
      "step over the beam", {prop_at(PropType::Block, "beam", {0, 0, 1}, Vec3(9, 0.25F, 0.15F))}, [](const Take& take) {
        const PerJoint<Vec3> places = joints_at(take, take.frames() - 1).positions;
        return std::min(places[kLeftAnkle].z(), places[kRightAnkle].z()) > 1.15F && std::abs(places[kPelvis].x()) < 1;
      });
}

TEST(Room, JumpsOntoAPlatformAndOffIt) {
  const std::vector<Prop> room = {prop_at(PropType::Block, "platform", {0, 0, 1.5F}, Vec3(1.4F, 0.2F, 1.4F))};
  expect_done("hop onto the platform, then jump off it", room, [](const Take& take) {
    const int aloft = frames_where(take, [&](int frame) { return frame > 0 && take.facts[frame].contacts == 0; });
    return aloft > 10 && joints_at(take, take.segments[0].last).positions[kLeftAnkle].y() > 0.25F &&
           joints_at(take, take.frames() - 1).positions[kLeftAnkle].y() < 0.1F;
  });
}

TEST(Room, ASitterIsNoStatue) {
  expect_done("sit on the sofa for 6 seconds", {prop_at(PropType::Sofa, "sofa", {0, 0, -1.2F})}, [](const Take& take) {
    Eigen::AlignedBox3f roamed;
    for (int frame = take.frames() - 150; frame < take.frames() - 30; ++frame)
      roamed.extend(joints_at(take, frame).positions[kHead]);
    return roamed.diagonal().norm() > 0.008F && roamed.max().y() < 1.35F;
  });
}

TEST(Room, TakesStairsInStrideAndRunsThemSooner) {
  const std::vector<Prop> room = {prop_at(PropType::Stairs, "stairs", {0, 0, 2.25F}, Vec3(1.2F, 0.9F, 1.5F)),
                                  prop_at(PropType::Block, "landing", {0, 0, 3.7F}, Vec3(1.4F, 0.9F, 1.4F))};
  for (const auto& way : {std::pair("go", 0.8F), std::pair("run", 0.55F)}) {
    expect_done(way.first + std::string(" up the stairs"), room, [&](const Take& take) {
      constexpr int kWindow = 10;  // Frames.
      const auto along = [&](int frame) { return take.motion.poses[frame].root.z(); };
      const int on_treads = frames_where(take, [&](int frame) { return along(frame) > 1.5F && along(frame) < 2.7F; });
      const int halted = frames_where(take, [&](int frame) {
        return frame >= kWindow && along(frame) > 0.6F && along(frame) < 2.7F &&
               along(frame) - along(frame - kWindow) < 0.2F * kWindow / kTakeFps;
      });
      return halted == 0 && static_cast<float>(on_treads) / kTakeFps < 4 * way.second &&
             take.motion.poses.back().root.y() > 1.75F;
    });
  }
}

TEST(Room, LiesAlongABedAndGetsOff) {
  expect_done("lie on the bed, then get up", {prop_at(PropType::Bed, "bed", {1.5F, 0, 0})}, [](const Take& take) {
    const PerJoint<Vec3> lying = joints_at(take, take.segments[0].last).positions;
    const Vec3 trunk = (lying[kHead] - lying[kPelvis]).normalized();
    return std::abs(trunk.z()) > 0.9F && take.motion.poses.back().root.y() > 0.85F &&
           frames_where(take, [&](int frame) { return take.motion.poses[frame].root.y() < 0.45F; }) == 0;
  });
}

TEST(Room, ClimbsStairsToALandingAndComesDown) {
  const std::vector<Prop> room = {prop_at(PropType::Stairs, "stairs", {0, 0, 1.45F}, Vec3(1.2F, 0.54F, 0.9F)),
                                  prop_at(PropType::Block, "landing", {0, 0, 2.6F}, Vec3(1.4F, 0.54F, 1.4F))};
  expect_done("go up the stairs, then go down the stairs", room, [](const Take& take) {
    const PerJoint<Vec3> top = joints_at(take, take.segments[0].last).positions;
    const Vec3 end = take.motion.poses.back().root;
    return std::abs(top[kLeftAnkle].y() - 0.61F) < 0.03F && top[kPelvis].y() > 1.4F && end.y() < 1 && end.z() < 1;
  });
}

}  // namespace
}  // namespace understudy
