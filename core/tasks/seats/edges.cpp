#include "core/tasks/seats/edges.h"

#include <algorithm>

#include "core/scene/ground.h"
#include "core/tasks/levels/climb.h"

namespace understudy {
namespace {

struct EdgesSettings {
  float tie_break = 0.1F;     ///< A slant that settles which way is headward along the bed's ends.
  float inner_place = 0.35F;  ///< Of half a side's length, from its middle.
  float outer_place = 0.68F;  ///< Likewise.
  float for_several = 0.8F;   ///< Metres: half the length of a side that seats more than one.
  float overhang = 0.02F;     ///< Metres by which a pelvis may be past the edge of what it rests on.
};
constexpr EdgesSettings kEdges;

}  // namespace

float top_at(const PlacedProp& placed, const Vec2& point) {
  float height = placed.transform.position.y() + placed.prop.size.y();
  if (placed.prop.type == PropType::Stairs) return top_under(placed, at_height(point, height + 1)).value_or(0);
  for (int i = 0; placed.prop.mesh && i < 12 && height > 0; ++i)
    height -= std::max(0.F, signed_distance(placed, at_height(point, height)));
  return height;
}

Vec2 headward_of(const PlacedProp& bed, const Edge& edge) {
  const Vec2 sideways = facing(edge.heading + kPi / 2);
  // A model has its head where a headboard or a pillow makes it higher.
  constexpr float kHigher = 0.04F;                                            // Metres.
  static constexpr std::array kInsets = {0.01F, 0.03F, 0.06F, 0.12F, 0.25F};  // Metres from an end.
  const auto end_height = [&](float sign) {
    const float half = on_floor(bed.prop.size).maxCoeff() / 2;
    float highest = 0;
    for (const float inset : kInsets) {
      const Vec2 point = on_floor(bed.transform.position) + sign * (half - inset) * sideways;
      highest = std::max(
          highest, top_under(bed, at_height(point, bed.transform.position.y() + bed.prop.size.y() + 1)).value_or(0));
    }
    return highest;
  };
  if (const float higher = bed.prop.mesh ? end_height(1) - end_height(-1) : 0; std::abs(higher) > kHigher)
    return std::copysign(1.F, higher) * sideways;
  return sideways.dot(on_floor(bed.transform.rotation * Vec3(kEdges.tie_break, 0, -1))) > 0 ? sideways
                                                                                            : Vec2(-sideways);
}

// With `lengthwise`, one on each long side. It is near the foot, to leave room for the head, and slanted that way,
// because a seated body cannot swivel far. The seat is deep, because it cannot slide far either.
std::vector<Edge> edges_of(const PlacedProp& placed, bool lengthwise) {
  constexpr float kSlant = 0.25F;    // Of the whole turn.
  constexpr float kFootward = 0.1F;  // Metres from the middle.
  constexpr float kBedStandOff = 0.2F;
  constexpr float kBedInset = 0.33F;  // More than it reaches.
  const Vec3 half = placed.prop.size / 2;
  std::vector<Edge> edges;
  for (int side = 0; side < (has_back(placed.prop) ? 1 : 4); ++side) {
    const float out = side % 2 == 0 ? half.z() : half.x();
    const float along = side % 2 == 0 ? half.x() : half.z();
    if (lengthwise && along < out) continue;
    const Quat turn = placed.transform.rotation * yaw(static_cast<float>(side) * kPi / 2);
    for (const float share : {0.F, -kEdges.inner_place, kEdges.inner_place, -kEdges.outer_place, kEdges.outer_place}) {
      if (share != 0 && (lengthwise || along < kEdges.for_several)) break;
      Edge edge{on_floor(placed.transform.position + turn * Vec3(share * along, 0, out)), heading_of(turn)};
      if (lengthwise) {
        const Vec2 footward = -headward_of(placed, edge);
        edge.point += kFootward * footward;
        edge.slant = kSlant * wrapped(heading_of(footward) - edge.heading);
        edge.stand_off = kBedStandOff;
        edge.inset = kBedInset;
      }
      edge.height = top_at(placed, on_floor(edge.pelvis()));
      edges.push_back(edge);
    }
  }
  return edges;
}

const PlacedProp* support_of(const Context& context) {
  constexpr float kResting = 0.24F;  // Metres from the pelvis joint.
  const Vec3& pelvis = context.at(kPelvis);
  for (const PlacedProp& placed : context.props) {
    if (is_free(placed.prop) || (placed.transform.position - pelvis).norm() > placed.prop.size.norm() + 1) continue;
    if (footprint(placed).distance(context.place()) > kEdges.overhang) continue;
    const float top = top_at(placed, context.place());
    const float above = pelvis.y() - top;
    if (top > context.actor.level() + kSameLevel && above > 0 && above < kResting) return &placed;
  }
  return nullptr;
}

}  // namespace understudy
