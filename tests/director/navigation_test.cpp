#include "core/scene/navigation.h"

#include <gtest/gtest.h>

#include "core/base/random.h"
#include "core/tasks/walking/route_keeper.h"
#include "tests/director/rooms.h"

namespace understudy {
namespace {

TEST(Distance, MatchesHandGeometry) {
  Prop block = prop_at(PropType::Block, "block", {1, 0, 0}, Vec3(2, 1, 4));
  block.heading = kPi / 2;
  const PlacedProp turned{block, placement(block)};
  EXPECT_NEAR(signed_distance(turned, {1, 1.5F, 0}), 0.5F, 1e-5F);
  EXPECT_NEAR(signed_distance(turned, {6, 0.5F, 5}), 5, 1e-5F);
  EXPECT_NEAR(signed_distance(turned, {1, 0.9F, 0}), -0.1F, 1e-5F);
  EXPECT_NEAR(footprint(turned).distance({6, 5}), 5, 1e-5F);
  EXPECT_NEAR(signed_distance(placed({prop_at(PropType::Bag, "bag", {0, 0, 0})}), {0.6F, 1, 0.8F}), 0.8F, 1e-5F);
}

TEST(Navigation, OpenFloorIsCrossedInAStraightLine) {
  EXPECT_EQ(find_route({}, {0, 0}, {3, 4}), (std::vector<Vec2>{{0, 0}, {3, 4}}));
}

TEST(Navigation, AWallIsRoundedByItsNearerEnd) {
  const auto wall = obstacles_among(placed({prop_at(PropType::Block, "wall", {2, 0, 2}, Vec3(6, 1, 0.2F))}));
  const std::vector<Vec2> route = find_route(wall, {0, 0}, {0, 4}).value();
  EXPECT_LT(along_route(route, route_length(route) / 2).x(), -1.25F);
  EXPECT_LT(route_length(route), 6);
}

TEST(Navigation, ThereIsNoWayIntoAPenOrAProp) {
  const auto pen = obstacles_among(placed(pen_around({4, 0, 0})));
  EXPECT_FALSE(find_route(pen, {0, 0}, {4, 0}));
  EXPECT_FALSE(find_route(pen, {0, 0}, {3, 0}));
}

TEST(Navigation, WhatHangsOverheadIsNoObstacle) {
  EXPECT_TRUE(obstacles_among(placed({prop_at(PropType::Block, "beam", {0, 2.2F, 0})})).empty());
}

TEST(Navigation, RoutesThroughRandomRoomsKeepClear) {
  Random random(4);
  int found = 0;
  for (int room = 0; room < 25; ++room) {
    std::vector<Prop> props;
    for (int i = 0; i < 12; ++i) {
      const Vec3 position{random.uniform(-4, 4), 0, random.uniform(1.8F, 8.2F)};
      props.push_back(prop_at(PropType::Block, "block", position, Vec3(random.uniform(0.2F, 2), 1, 0.5F)));
      props.back().heading = random.uniform(0, kPi);
    }
    const std::vector<PlacedProp> all = placed(props);
    const auto route = find_route(obstacles_among(all), {0, 0}, {0, 10});
    if (!route) continue;
    ++found;
    EXPECT_EQ(route->back(), Vec2(0, 10));
    for (int i = 0; i <= 200; ++i) {
      const Vec2 point = along_route(*route, route_length(*route) * static_cast<float>(i) / 200);
      EXPECT_GT(signed_distance(all, at_height(point, 0.5F)), 0.19F);
    }
  }
  EXPECT_EQ(found, 25) << "the way round the outside is always open";
}

TEST(Navigation, LeadsOutOfTheGapBetweenAChairAndATableWhereverOneStandsInIt) {
  const std::vector<Footprint> obstacles =
      obstacles_among(placed({prop_at(PropType::Table, "table", {0, 0, 0.68F}),
                              prop_at(PropType::Block, "seat", {0, 0, -0.3F}, Vec3(0.8F, 0.45F, 0.6F))}));
  for (int centimetres = 9; centimetres < 20; ++centimetres)
    EXPECT_TRUE(route_or_squeeze(obstacles, {0, 0.01F * static_cast<float>(centimetres)}, {1, 3})) << centimetres;
}

}  // namespace
}  // namespace understudy
