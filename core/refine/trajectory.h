#pragma once

#include <span>
#include <vector>

#include "core/scene/scene.h"

namespace understudy {

/// The pelvis's way over the floor, a place for each frame: at first the draft's, then bent to suit a path and keys.
/// It lets a window make for a key that lies beyond its own two seconds.
class Trajectory {
 public:
  /// `draft` is at kTakeFps and must outlive this. With `fixed_end`, the trajectory must end where the draft does.
  Trajectory(std::span<const Pose> draft, bool fixed_end);

  /// Goes along a path, and on to a fixed end, at the pace that fills the time, within what suits the draft's gait.
  void follow(std::span<const Vec2> path);
  /// Bends the trajectory so that `joint` can be at `position` in that frame. Calls come in order of time.
  /// Gives the position, drawn in if no body could get there.
  [[nodiscard]] Vec3 pass(int frame, Joint joint, Vec3 position);
  /// Likewise, but it gets to a place a little before that frame, turns to its heading, and stands for `hold` frames.
  void stop_at(int frame, int hold, const Start& station);
  /// After the last key.
  void close();

  [[nodiscard]] const Vec2& place(int frame) const { return places_[frame]; }
  [[nodiscard]] float heading(int frame) const { return headings_[frame]; }
  [[nodiscard]] bool on_path(int frame) const;
  [[nodiscard]] bool travels(int frame) const;
  [[nodiscard]] bool halted(int frame) const;
  [[nodiscard]] bool drafted_travel(int frame) const;

 private:
  struct Stop {
    int set_out = 0;  ///< Frames.
    int arrived = 0;
    int left = 0;
    float heading = 0;
  };

  /// The nearest place to `wanted` that leaves time to get there, and on to a fixed end.
  [[nodiscard]] Vec2 attainable(int frame, Vec2 wanted) const;
  void bend(int frame, const Vec2& place);
  void face_the_way();

  std::span<const Pose> draft_;
  bool fixed_end_;
  float top_speed_;  ///< m/s.
  int settled_ = 0;  ///< The frame of the last key, before which the trajectory stays.
  std::vector<Vec2> drafted_;
  std::vector<Vec2> path_;  ///< The places along the path, before keys bent them. Empty with no path.
  std::vector<Vec2> places_;
  std::vector<float> headings_;
  std::vector<Stop> stops_;
};

}  // namespace understudy
