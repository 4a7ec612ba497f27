#include "core/figure/costume.h"

#include <algorithm>

#include "core/figure/shapes.h"
#include "core/scene/cast.h"
#include "core/scene/limits.h"

namespace understudy {

Vec3 stock_colour(int actor) {
  constexpr std::array<std::uint32_t, kMostActors> kStock = {0xe6e1d8, 0x7fb2e5, 0xe8956b, 0x8fcf9a,
                                                             0xc9a0e0, 0xe6cf6e, 0x6fcfcf, 0xe58fae};
  const std::uint32_t hex = kStock[actor % kMostActors];
  return Eigen::Vector3<std::uint32_t>(hex >> 16U, hex >> 8U & 0xffU, hex & 0xffU).cast<float>() / 255;
}

std::optional<Vec3> colour_of(const Scene& scene, int actor) {
  const std::optional<Vec3>& own = billing_of(scene, actor).colour;
  return own || actor == 0 ? own : stock_colour(actor);
}

void paint(Mesh& mesh, const Vec3& colour) {
  const Eigen::Vector3<std::uint32_t> bytes = (255 * colour).array().round().cast<std::uint32_t>();
  const Vec3 linear = rgb(bytes.x() << 16U | bytes.y() << 8U | bytes.z());
  float brightest = 1e-6F;
  for (const Vec3& old : mesh.colours) brightest = std::max(brightest, old.sum());
  for (Vec3& old : mesh.colours) old = linear * (old.sum() / brightest);
}

}  // namespace understudy
