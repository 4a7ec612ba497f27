#pragma once

#include <span>

#include "core/figure/performer.h"
#include "render/renderer.h"

namespace understudy {

/// Gives a performer's mesh an actor's colour, unless it is a character with a look of its own.
[[nodiscard]] Mesh dressed(Mesh body, const Performer& performer, const std::optional<Vec3>& colour);

/// Sets up the shots of a take, which must outlive it. See Framing for the camera, and write_strip() for `performers`.
class FilmCrew {
 public:
  /// Throws InputError if the take has no frames.
  FilmCrew(const Take& take, std::span<const Performer> performers, std::optional<SceneCamera> camera);

  /// A picture by itself, that is `aspect` times as wide as it is high.
  [[nodiscard]] Shot still(double seconds, float aspect) const;
  /// The next picture of a video, in which the crew's own camera moves gently.
  [[nodiscard]] Shot next(double seconds, float aspect);

 private:
  [[nodiscard]] std::vector<Pose> cast_at(double seconds) const;
  /// The crew's own camera, far enough back to see all the cast.
  [[nodiscard]] Camera covering(std::span<const Pose> cast, float aspect) const;
  [[nodiscard]] Shot shot(double seconds, float aspect, const Camera& own) const;

  const Take& take_;
  std::vector<Performer> performers_;
  std::optional<SceneCamera> camera_;
  Camera usual_;  ///< On one actor at the origin.
  std::optional<Camera> moving_;
  double moved_at_ = 0;  ///< Seconds.
};

}  // namespace understudy
