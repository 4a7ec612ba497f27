#include "core/tasks/seats/furniture.h"

#include <algorithm>
#include <numeric>

#include "core/acting/edits.h"
#include "core/motion/ik.h"
#include "core/planner/knots.h"
#include "core/scene/distance.h"

namespace understudy {

float bumps_in(const Context& context, const Motion& motion, int first, int last, const std::string& seat) {
  constexpr std::array<std::pair<Joint, float>, 9> kGirths = {{{kLeftAnkle, 0.06F},
                                                               {kRightAnkle, 0.06F},
                                                               {kLeftFoot, 0.06F},
                                                               {kRightFoot, 0.06F},
                                                               {kLeftKnee, 0.06F},
                                                               {kRightKnee, 0.06F},
                                                               {kPelvis, 0.14F},
                                                               {kSpine3, 0.13F},
                                                               {kHead, 0.14F}}};
  std::array<float, kGirths.size()> worst{};
  for (const PlacedProp& placed : context.props) {
    if (footprint(placed).distance(on_floor(motion.poses[last].root)) > 1.5F) continue;
    for (int frame = first; frame <= last; frame += 3) {
      const WorldPose world = forward_kinematics(motion.poses[frame]);
      for (std::size_t i = 0; i < kGirths.size(); ++i) {
        const auto& [joint, girth] = kGirths.at(i);
        const Vec3& place = world.positions[joint];
        if ((placed.prop.name == seat && joint == kPelvis) || footprint(placed).top < context.actor.level() + 0.03F)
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
      place.y() +=
          std::max(0.F, top + kHandRoom - place.y()) * smoothstep(2 - outline.distance(on_floor(place)) / 0.08F);
      const Vec3 lap = at_height(
          on_floor(pose.root + yaw(heading_of(pose)) * Vec3(wrist == kLeftWrist ? 0.2F : -0.2F, 0, 0.2F)), place.y());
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
