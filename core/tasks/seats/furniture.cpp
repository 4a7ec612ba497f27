#include "core/tasks/seats/furniture.h"

#include <algorithm>
#include <numeric>

#include "core/acting/edits.h"
#include "core/motion/ik.h"
#include "core/planner/knots.h"
#include "core/scene/distance.h"

namespace understudy {
namespace {

struct FurnitureSettings {
  float leg_girth = 0.06F;     ///< Metres from a joint to the skin.
  float pelvis_girth = 0.14F;  ///< Likewise.
  float chest_girth = 0.13F;   ///< Likewise.
  float head_girth = 0.14F;    ///< Likewise.
  float within_reach = 1.5F;   ///< Metres from the body beyond which nothing can be bumped.
  float mat = 0.03F;           ///< Metres: what is lower is trodden on.
  float edge_fade = 0.08F;     ///< Metres beyond a seat's edge over which a hand may sink again.
  float lap = 0.2F;            ///< Metres aside and ahead of the pelvis, where a hand finds room.
};
constexpr FurnitureSettings kFurniture;

}  // namespace

float bumps_in(const Context& context, const Motion& motion, int first, int last, const std::string& seat) {
  constexpr std::array<std::pair<Joint, float>, 9> kGirths = {{{kLeftAnkle, kFurniture.leg_girth},
                                                               {kRightAnkle, kFurniture.leg_girth},
                                                               {kLeftFoot, kFurniture.leg_girth},
                                                               {kRightFoot, kFurniture.leg_girth},
                                                               {kLeftKnee, kFurniture.leg_girth},
                                                               {kRightKnee, kFurniture.leg_girth},
                                                               {kPelvis, kFurniture.pelvis_girth},
                                                               {kSpine3, kFurniture.chest_girth},
                                                               {kHead, kFurniture.head_girth}}};
  std::array<float, kGirths.size()> worst{};
  for (const PlacedProp& placed : context.props) {
    if (footprint(placed).distance(on_floor(motion.poses[last].root)) > kFurniture.within_reach) continue;
    for (int frame = first; frame <= last; frame += 3) {
      const WorldPose world = forward_kinematics(motion.poses[frame]);
      for (std::size_t i = 0; i < kGirths.size(); ++i) {
        const auto& [joint, girth] = kGirths.at(i);
        const Vec3& place = world.positions[joint];
        if ((placed.prop.name == seat && joint == kPelvis) ||
            footprint(placed).top < context.actor.level() + kFurniture.mat)
          continue;
        worst.at(i) = std::max(worst.at(i), girth - signed_distance(placed, place));
      }
    }
  }
  return std::accumulate(worst.begin(), worst.end(), 0.F);
}

void keep_hands_off(const Context& context, Motion& motion, const PlacedProp& seat, float top) {
  const Footprint outline = footprint(seat);
  constexpr float kHandRoom = 0.2F;    // Metres from a wrist to past its fingertips.
  constexpr float kWristRoom = 0.12F;  // And from anything beside it.
  std::vector<PlacedProp> near;
  std::ranges::copy_if(context.props, std::back_inserter(near),
                       [&](const PlacedProp& placed) { return footprint(placed).distance(context.place()) < 1; });
  for (Pose& pose : motion.poses) {
    const WorldPose world = forward_kinematics(pose);
    for (const Joint wrist : {kLeftWrist, kRightWrist}) {
      Vec3 place = world.positions[wrist];
      place.y() += std::max(0.F, top + kHandRoom - place.y()) *
                   smoothstep(2 - outline.distance(on_floor(place)) / kFurniture.edge_fade);
      const Vec3 lap = at_height(
          on_floor(pose.root + yaw(heading_of(pose)) *
                                   Vec3(wrist == kLeftWrist ? kFurniture.lap : -kFurniture.lap, 0, kFurniture.lap)),
          place.y());
      for (int i = 0; i < 3; ++i)
        place += capped(lap - place, std::max(0.F, kWristRoom - signed_distance(near, place)));
      if (place != world.positions[wrist]) solve_limb(pose, wrist, place);
    }
  }
}

std::vector<Motion> both_ways(Context& context, std::span<const char* const> wordings) {
  std::vector<std::string> titles;
  std::vector<Motion> motions;
  for (const char* wording : wordings) {
    const auto sources = context.repertoire.rehearsals(wording, context.seed);
    for (const Source& source : *sources) {
      if (!source.seated || std::ranges::find(titles, source.title) != titles.end()) continue;
      titles.push_back(source.title);
      motions.push_back(source.motion);
      motions.push_back(mirrored(source.motion));
    }
  }
  return motions;
}

}  // namespace understudy
