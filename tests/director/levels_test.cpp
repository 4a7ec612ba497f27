#include <gtest/gtest.h>

#include "core/base/random.h"
#include "core/scene/flights.h"
#include "core/scene/ground.h"
#include "tests/director/rooms.h"

namespace understudy {
namespace {

/// Rises along +Z from its near edge to its full height.
Prop ramp_at(const Vec3& position, const Vec3& size) {
  Prop ramp = prop_at(PropType::Mesh, "ramp", position, size);
  ramp.mesh = std::make_shared<TriangleMesh>(
      TriangleMesh{{{-0.5F, 0, -0.5F}, {0.5F, 0, -0.5F}, {0.5F, 1, 0.5F}, {-0.5F, 1, 0.5F}}, {{0, 2, 1}, {0, 3, 2}}});
  return ramp;
}

TEST(Ground, IsTheSurfaceThatCollides) {
  Random random(3);
  Prop stairs = prop_at(PropType::Stairs, "stairs", {1, 0, 2}, Vec3(1.2F, 1, 2));
  stairs.heading = 0.7F;
  stairs.steps = 7;
  const auto room =
      placed({stairs, prop_at(PropType::Block, "stage", {-1, 0, 2}), ramp_at({-1.2F, 0, 0}, {1, 0.4F, 2})});
  int raised = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const Vec2 point(random.uniform(-2, 2), random.uniform(-1, 3));
    const float height = ground_under(room, at_height(point, 5));
    if (height == 0) continue;
    ++raised;
    EXPECT_NEAR(signed_distance(room, at_height(point, height)), 0, 2e-3) << point.transpose();
  }
  EXPECT_GT(raised, 40);
}

TEST(Ground, LeavesOutWhatIsOverheadLooseOrNarrow) {
  const auto room = placed({prop_at(PropType::Block, "bridge", {0, 2, 0}), prop_at(PropType::Box, "box", {0, 0, 0}),
                            prop_at(PropType::Block, "beam", {0, 0, 0}, Vec3(3, 0.2F, 0.1F))});
  EXPECT_EQ(ground_under(room, {0, 1, 0}), 0);
  EXPECT_FLOAT_EQ(ground_under(room, {0, 9, 0}), 2.6F);
}

TEST(Flights, LeadUpStairsBlocksAndRampsAndDownAgain) {
  const Prop landing = prop_at(PropType::Block, "landing", {0, 0, 4.5F}, Vec3(2, 0.6F, 2));
  std::vector<Prop> blocks = {landing};
  for (const float tread : {1.F, 2.F, 3.F})
    blocks.push_back(prop_at(PropType::Block, "tread", {0, 0, 2.45F + 0.3F * tread}, Vec3(1, 0.2F * tread, 0.3F)));
  const Vec3 top(0.5F, 0.6F, 5);
  for (const std::vector<Prop>& props : {blocks,
                                         {landing, prop_at(PropType::Stairs, "stairs", {0, 0, 3}, Vec3(1, 0.6F, 1))},
                                         {landing, ramp_at({0, 0, 2.25F}, {1, 0.6F, 2.5F})}}) {
    const auto up = find_flights(placed(props), {3, 0, 0}, 0, top);
    const auto down = find_flights(placed(props), top, 0, {3, 0, 0});
    ASSERT_TRUE(up && down && up->size() == 1 && down->size() == 1) << props.back().name;
    EXPECT_NEAR(up->front().to.y(), 0.6F, 0.02F);
    EXPECT_NEAR(up->front().from.x(), 0, 1e-3);
    EXPECT_EQ(down->front().to.y(), 0);
  }
  EXPECT_FALSE(find_flights(placed({landing}), Vec3::Zero(), 0, top));
  EXPECT_TRUE(find_flights(placed(blocks), Vec3::Zero(), 0, {3, 0, 0})->empty());
}

TEST(Flights, ABoxInTheMiddleOfAPlatformLeavesAWayDown) {
  const auto room = placed({prop_at(PropType::Block, "platform", {0, 0, 0}, Vec3(1.4F, 0.25F, 1.4F)),
                            prop_at(PropType::Box, "crate", {0.1F, 0.25F, 0.1F})});
  const auto down = find_flights(room, {0, 0.25F, -0.38F}, 0, {3, 0, 0});
  ASSERT_TRUE(down && down->size() == 1);
  EXPECT_EQ(down->front().to.y(), 0);
}

TEST(Flights, ARouteOnADeckKeepsOffItsEdges) {
  const auto room = placed({prop_at(PropType::Block, "one", {0, 0, 2}, Vec3(1.4F, 1, 4)),
                            prop_at(PropType::Block, "other", {2.7F, 0, 3.3F}, Vec3(4, 1, 1.4F))});
  const auto route = find_route(obstacles_on(room, 1, [](const Prop&) { return false; }), {0, 0.6F}, {4, 3.3F});
  ASSERT_TRUE(route);
  for (const Vec2& point : *route) EXPECT_TRUE(has_standing_room(room, at_height(point, 1))) << point.transpose();
}

}  // namespace
}  // namespace understudy
