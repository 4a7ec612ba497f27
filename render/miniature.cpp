#include "render/miniature.h"

#include <algorithm>
#include <limits>

namespace understudy {
namespace {

/// Vertices as x and y in pixels from the top left, and z toward the eye.
std::vector<Vec3> fitted(const Mesh& mesh, const Quat& view, int side) {
  constexpr float kFilled = 0.94F;
  std::vector<Vec3> points;
  points.reserve(mesh.positions.size());
  Eigen::AlignedBox3f bounds;
  for (const Vec3& position : mesh.positions) bounds.extend(points.emplace_back(view * position));
  const float scale = kFilled * static_cast<float>(side) / bounds.sizes().head<2>().maxCoeff();
  const float middle = static_cast<float>(side) / 2;
  for (Vec3& point : points)
    point = (point - bounds.center()).cwiseProduct(Vec3(scale, -scale, 1)) + Vec3(middle, middle, 0);
  return points;
}

float doubled_area(const Vec3& a, const Vec3& b, const Vec3& c) { return (b - a).cross(c - a).z(); }

}  // namespace

Pixels miniature_of(const Mesh& mesh, int side) {
  const Quat view = from_rotation_vector({radians(22), 0, 0}) * yaw(radians(-32));
  const Vec3 light = Vec3(-0.3F, 0.78F, 0.55F).normalized();
  const std::vector<Vec3> points = fitted(mesh, view, side);
  const auto count = static_cast<std::size_t>(side) * side;
  Pixels pixels{side, side, std::vector<std::uint8_t>(4 * count)};
  std::vector<float> depths(count, std::numeric_limits<float>::lowest());
  for (const auto& [i, j, k] : mesh.triangles) {
    const float area = doubled_area(points[i], points[j], points[k]);
    if (area >= 0) continue;  // It faces away.
    const Vec3 low = points[i].cwiseMin(points[j]).cwiseMin(points[k]).cwiseMax(0);
    const Vec3 high = points[i].cwiseMax(points[j]).cwiseMax(points[k]).cwiseMin(static_cast<float>(side - 1));
    for (int y = static_cast<int>(low.y()); y <= static_cast<int>(high.y()); ++y) {
      for (int x = static_cast<int>(low.x()); x <= static_cast<int>(high.x()); ++x) {
        const Vec3 here(static_cast<float>(x) + 0.5F, static_cast<float>(y) + 0.5F, 0);
        const Vec3 share = Vec3(doubled_area(here, points[j], points[k]), doubled_area(points[i], here, points[k]),
                                doubled_area(points[i], points[j], here)) /
                           area;
        const float depth = share.dot(Vec3(points[i].z(), points[j].z(), points[k].z()));
        const std::size_t pixel = static_cast<std::size_t>(y) * side + x;
        if (share.minCoeff() < 0 || depth < depths[pixel]) continue;
        depths[pixel] = depth;
        const Vec3 normal = share.x() * mesh.normals[i] + share.y() * mesh.normals[j] + share.z() * mesh.normals[k];
        const Vec3 shade =
            (mesh.colours[i] * (0.45F + 0.8F * std::max(normal.dot(light), 0.F))).cwiseMin(1).cwiseSqrt();
        for (int channel = 0; channel < 3; ++channel)
          pixels.bytes[4 * pixel + channel] = static_cast<std::uint8_t>(255 * shade[channel]);
        pixels.bytes[4 * pixel + 3] = 255;
      }
    }
  }
  return pixels;
}

}  // namespace understudy
