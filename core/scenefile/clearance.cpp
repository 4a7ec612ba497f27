#include "core/scenefile/clearance.h"

#include <algorithm>

#include "core/motion/pose.h"

namespace understudy {
namespace {

struct BodySphere {
  Vec3 centre;
  float radius;
};

std::vector<BodySphere> standing_spheres() {
  constexpr float kLimbRadius = 0.05F;  // Metres.
  constexpr float kTrunkRadius = 0.11F;
  constexpr int kSpheresPerBone = 6;
  const WorldPose world = forward_kinematics(standing_pose());
  std::vector<BodySphere> spheres;
  for (int joint = 1; joint < kJointCount; ++joint) {
    const Vec3& end = world.positions[joint];
    const float radius = kMirror[joint] == joint ? kTrunkRadius : kLimbRadius;
    const Vec3 start = world.positions[kParent[joint]];
    const Vec3 tip = end + world.rotations[joint] * actor_skeleton().tips[joint] / 2;
    for (int i = 0; i <= kSpheresPerBone; ++i) {
      const Vec3 centre = start + (tip - start) * static_cast<float>(i) / kSpheresPerBone;
      spheres.push_back({centre, std::min(radius, centre.y() - 0.002F)});
    }
  }
  return spheres;
}

float gap_to_solid(const Solid& solid, const Vec3& point) {
  const Vec3 p = (point - solid.centre).cwiseAbs();
  if (solid.shape == Solid::Shape::Sphere) return p.norm() - solid.half.x();
  if (solid.shape == Solid::Shape::Cuboid) return (p - solid.half).cwiseMax(0).norm();
  return Vec2(on_floor(p).norm() - solid.half.x(), p.y() - solid.half.y()).cwiseMax(0).norm();
}

/// From the origin.
float gap_to_triangle(const std::array<Vec3, 3>& corners) {
  const Vec3 normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]);
  bool over_face = normal.squaredNorm() > 0;
  float nearest = corners[0].norm();
  for (std::size_t i = 0; i < 3; ++i) {
    const Vec3& from = corners[i];
    const Vec3 edge = corners[(i + 1) % 3] - from;
    over_face = over_face && from.cross(edge).dot(normal) >= 0;
    const float along = std::clamp(-from.dot(edge) / std::max(edge.squaredNorm(), 1e-12F), 0.F, 1.F);
    nearest = std::min(nearest, (from + along * edge).norm());
  }
  return over_face ? std::abs(corners[0].dot(normal.normalized())) : nearest;
}

/// Signed, as seen from the origin.
float solid_angle_of(const std::array<Vec3, 3>& corners) {
  const Vec3 a = corners[0].normalized();
  const Vec3 b = corners[1].normalized();
  const Vec3 c = corners[2].normalized();
  return 2 * std::atan2(a.dot(b.cross(c)), 1 + a.dot(b) + b.dot(c) + c.dot(a));
}

/// A model may be a whole room with the actor in it, so its triangles count and not its box.
bool mesh_meets(const Prop& prop, const std::vector<BodySphere>& spheres) {
  const Vec3 middle(0, kRestPelvisHeight, 0);
  const Eigen::AlignedBox3f around(Vec3(-0.5F, 0, -0.5F), Vec3(0.5F, 2, 0.5F));
  const Transform place = placement(prop);
  float enclosure = 0;
  for (const std::array<int, 3>& triangle : prop.mesh->triangles) {
    std::array<Vec3, 3> corners;
    Eigen::AlignedBox3f bounds;
    for (std::size_t i = 0; i < 3; ++i) {
      corners[i] = place.to_world(prop.mesh->vertices[triangle[i]].cwiseProduct(prop.size));
      bounds.extend(corners[i]);
    }
    const auto seen_from = [&corners](const Vec3& eye) {
      return std::array<Vec3, 3>{corners[0] - eye, corners[1] - eye, corners[2] - eye};
    };
    enclosure += solid_angle_of(seen_from(middle)) / (4 * kPi);
    const auto touches = [&](const BodySphere& s) { return gap_to_triangle(seen_from(s.centre)) < s.radius; };
    if (bounds.intersects(around) && std::ranges::any_of(spheres, touches)) return true;
  }
  return enclosure > 0.9F;
}

}  // namespace

bool blocks_the_start(const Prop& placed, const Start& start) {
  Prop prop = placed;  // As the actor sees it.
  prop.position = yaw(-start.heading) * (prop.position - at_height(start.position, 0));
  prop.heading -= start.heading;
  static const std::vector<BodySphere> spheres = standing_spheres();
  if (on_floor(prop.position).norm() > on_floor(prop.size).norm() / 2 + 1) return false;
  if (prop.mesh) return mesh_meets(prop, spheres);
  const Transform place = placement(prop);
  return std::ranges::any_of(solids(prop), [&place](const Solid& solid) {
    return std::ranges::any_of(
        spheres, [&](const BodySphere& s) { return gap_to_solid(solid, place.to_local(s.centre)) < s.radius; });
  });
}

}  // namespace understudy
