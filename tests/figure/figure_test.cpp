#include <gtest/gtest.h>

#include <map>

#include "core/figure/performer.h"
#include "core/figure/shapes.h"

namespace understudy {
namespace {

/// Negative if the triangles face inward.
float enclosed_volume(const Mesh& mesh) {
  float sum = 0;
  for (const auto& [a, b, c] : mesh.triangles) sum += mesh.positions[a].dot(mesh.positions[b].cross(mesh.positions[c]));
  return sum / 6;
}

Eigen::AlignedBox3f bounds_of(const Mesh& mesh) {
  Eigen::AlignedBox3f bounds;
  for (const Vec3& position : mesh.positions) bounds.extend(position);
  return bounds;
}

TEST(Body, StandsOnTheFloorAtHumanSizeAndWeight) {
  const Mesh& mesh = default_character().mesh;
  EXPECT_NEAR(bounds_of(mesh).min().y(), 0, 0.002);
  EXPECT_NEAR(bounds_of(mesh).max().y(), 1.75, 0.01);
  EXPECT_NEAR(bounds_of(mesh).sizes().x(), 1.75, 0.04);
  EXPECT_NEAR(1000 * enclosed_volume(mesh), 70, 8);  // A body is about as dense as water.
}

TEST(Body, HasNoHoles) {
  std::map<std::pair<std::uint32_t, std::uint32_t>, int> crossings;
  for (const auto& triangle : default_character().mesh.triangles) {
    for (int i = 0; i < 3; ++i) {
      crossings[std::minmax(triangle[i], triangle[(i + 1) % 3])] += triangle[i] < triangle[(i + 1) % 3] ? 1 : -1;
    }
  }
  for (const auto& [edge, balance] : crossings) ASSERT_EQ(balance, 0) << edge.first << " to " << edge.second;
}

TEST(Body, TheRestPoseLeavesTheSkinWhereItIs) {
  const Mesh& rest = default_character().mesh;
  const Mesh posed = skinned(default_performer(), Pose());
  for (std::size_t i = 0; i < rest.positions.size(); ++i) {
    ASSERT_LT((posed.positions[i] - rest.positions[i]).norm(), 1e-5) << i;
    ASSERT_NEAR(posed.normals[i].norm(), 1, 1e-4) << i;
  }
}

TEST(Body, LiftingALegCarriesItsFootAndLeavesTheRest) {
  Pose pose;
  pose.rotations[kLeftHip] = from_rotation_vector({-kPi / 2, 0, 0});
  const Mesh& rest = default_character().mesh;
  const Mesh posed = skinned(default_performer(), pose);
  for (std::size_t i = 0; i < rest.positions.size(); ++i) {
    const Vec3& before = rest.positions[i];
    if (before.x() > 0 && before.y() < 0.6F) {
      ASSERT_NEAR(posed.positions[i].z(), 0.89 - before.y(), 1e-4);
    } else if (before.x() < 0 || before.y() > 1.15F) {
      ASSERT_LT((posed.positions[i] - before).norm(), 1e-5);
    }
  }
}

TEST(Shapes, EncloseTheirTextbookVolumes) {
  Mesh sphere;
  add_sphere(sphere, {1, 2, 3}, 0.5F, Vec3::Ones());
  EXPECT_NEAR(enclosed_volume(sphere), 4 * kPi / 24, 0.02);
  Mesh cuboid;
  add_cuboid(cuboid, {1, 2, 3}, {0.5F, 1, 1.5F}, 0, Vec3::Ones());
  EXPECT_NEAR(enclosed_volume(cuboid), 6, 1e-4);
}

TEST(PropMesh, FillsWhatCollides) {
  for (const PropType type : {PropType::Sofa, PropType::Bag, PropType::Box, PropType::Block, PropType::Ball,
                              PropType::Chair, PropType::Table, PropType::Stairs}) {
    Prop prop = default_prop(type);
    prop.size *= 1.3F;
    Eigen::AlignedBox3f solid;
    for (const Solid& part : solids(prop)) solid.extend(part.centre - part.half).extend(part.centre + part.half);
    const Mesh mesh = prop_mesh(prop);
    EXPECT_LT((bounds_of(mesh).min() - solid.min()).norm(), 0.01) << prop.name;
    EXPECT_LT((bounds_of(mesh).max() - solid.max()).norm(), 0.01) << prop.name;
    EXPECT_GT(enclosed_volume(mesh), 0) << prop.name;
  }
}

TEST(PropMesh, ItemsFillTheirSizesAndADoorHasHandles) {
  for (std::size_t shape = 0; shape < kItemShapeNames.size(); ++shape) {
    const Prop item = default_item(static_cast<ItemShape>(shape));
    const Mesh mesh = prop_mesh(item);
    const float handle = item.shape == ItemShape::Cup ? 0.035F : 0.005F;
    EXPECT_LT((bounds_of(mesh).sizes() - item.size).norm(), handle) << item.name;
    EXPECT_NEAR(bounds_of(mesh).min().y(), 0, 1e-3) << item.name;
    EXPECT_GT(enclosed_volume(mesh), 0) << item.name;
  }
  const Prop door = default_prop(PropType::Door);
  const Vec3 drawn = bounds_of(prop_mesh(door)).sizes();
  EXPECT_LT((drawn - door.size).head<2>().norm(), 0.005);
  EXPECT_GT(drawn.z(), door.size.z() + 0.1F);
}

TEST(PropMesh, SurvivesTinySizes) {
  for (const PropType type : {PropType::Sofa, PropType::Bed, PropType::Bag, PropType::Box, PropType::Mesh,
                              PropType::Chair, PropType::Stairs, PropType::Wall, PropType::Door, PropType::Item}) {
    Prop prop = default_prop(type);
    prop.size = Vec3::Constant(0.001F);
    const Mesh mesh = prop_mesh(prop);
    ASSERT_FALSE(mesh.triangles.empty());
    for (const Vec3& normal : mesh.normals) ASSERT_NEAR(normal.norm(), 1, 1e-3) << prop.name;
  }
}

}  // namespace
}  // namespace understudy
