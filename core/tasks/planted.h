#pragma once

#include "core/tasks/play.h"
#include "core/tasks/walking/walk.h"

namespace understudy {

// An action on a prop begins during the last steps of the walk to it, and is set on the feet as those leave them.

inline constexpr std::array<Joint, 2> kBothAnkles = {kLeftAnkle, kRightAnkle};

/// Where an action needs the feet. World space, metres.
struct Footholds {
  std::array<std::optional<Vec2>, 2> ankles;  ///< The left and the right; unset for one that need not be down.
  float heading = 0;                          ///< Radians.
  float slack = 0.07F;                        ///< By which their middle may be off,
  float stray = 0.17F;                        ///< and either one of them.
  float askew = 0.35F;                        ///< Radians, likewise.
  float fastest = 0.5F;                       ///< m/s as they come down.
  bool stands = true;                         ///< On both feet, it must be able to stay without another step.
  float seconds = 0.25F;                      ///< How soon they must be down.
};

/// The left foot `lead` metres ahead of the right, for one who stands at a spot.
[[nodiscard]] Footholds footholds_at(const Spot& spot, float half_width, float lead = 0);

/// The plan from now until the feet are down, with its steps stretched toward the footholds. Nothing if they would not
/// come near enough in time.
[[nodiscard]] std::optional<Motion> last_steps(const Context& context, const Footholds& footholds);

/// Walks until there are such steps, and gives them. If the walk ends first, they are whatever brings the feet down.
Routine walk_up(Context& context, Walk walk, std::function<Footholds()> footholds, Motion& steps);

/// The floor point midway between the ankles.
[[nodiscard]] Vec2 between_feet(const Pose& pose);

/// Moved so that its ankles are about the origin, and its weight over its feet.
[[nodiscard]] Pose centred(const Anatomy& anatomy, Pose pose);

/// Puts the feet where another pose has them, and lowers the pelvis if the legs would not reach.
void stand_as(Pose& pose, const WorldPose& feet);

/// Leads the last steps into an action of centred poses, which goes on where they end, facing `heading`. Both begin
/// now.
[[nodiscard]] Motion set_on_feet(Motion action, const Motion& steps, float heading, float level);

/// Where a body would be inside a prop.
struct Clash {
  float depth = 0;  ///< Metres.
  std::string prop;
};
/// The deepest, with any prop but those named. Hands and feet are left out, as they are meant to touch things.
[[nodiscard]] Clash clash_of(const Context& context, const Pose& pose, std::span<const std::string> except);

/// The rehearsal of one of these learned actions, or its mirror image, as the step's seed chooses.
[[nodiscard]] Source one_of(Context& context, std::span<const char* const> titles, int skip = 0);

/// The context's tempo, or as near to it as has a moment that is `seconds` off at a tempo of 1 fall when it is due.
/// They count from `after` seconds on.
[[nodiscard]] float tempo_for(const Context& context, float seconds, bool timed, float after = 0);

}  // namespace understudy
