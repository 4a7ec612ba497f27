#pragma once

#include "core/take/take.h"

namespace understudy {

inline constexpr float kFilmWidth = 36;          ///< Millimetres, along the picture's longer side.
inline constexpr float kShortestLens = 8;        ///< Millimetres.
inline constexpr float kLongestLens = 400;       ///< Millimetres.
inline constexpr float kNearestSubject = 0.05F;  ///< Metres from a camera to the point that it looks at.
inline constexpr std::size_t kMostCameras = 100;
inline constexpr std::size_t kLongestCameraName = 200;  ///< Bytes.

/// Radians from the bottom to the top of a picture that is `aspect` times as wide as it is high.
[[nodiscard]] float vertical_field_of_view(float focal_length, float aspect);
/// The inverse of vertical_field_of_view().
[[nodiscard]] float focal_length_for(float field_of_view, float aspect);

/// The point on the floor that a following camera travels with: the actor's place, without its sway.
[[nodiscard]] Vec3 followed_point(const Motion& motion, double seconds);

/// Where a camera is at a moment of a motion. It looks down its own -Z with +Y up, as glTF's cameras do.
[[nodiscard]] Transform camera_at(const SceneCamera& camera, const Motion& motion, double seconds);

/// A camera at one moment.
struct View {
  Transform transform;      ///< As camera_at() gives it.
  float focal_length = 35;  ///< Millimetres.
};

/// What a camera of a take sees at a moment, with its keys, and the actor whom it follows or tracks.
[[nodiscard]] View view_at(const SceneCamera& camera, const Take& take, double seconds);

/// The camera that the cuts show at a moment; before the first cut, that one's. Null if there are no cuts.
[[nodiscard]] const SceneCamera* camera_cut_to(const Scene& scene, double seconds);

/// In any letter case. Throws InputError, listing the scene's cameras, if there is none of that name.
[[nodiscard]] const SceneCamera& camera_named(const Scene& scene, std::string_view name);

}  // namespace understudy
