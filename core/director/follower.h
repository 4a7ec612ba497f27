#pragma once

#include <deque>

#include "core/base/random.h"
#include "core/director/seats.h"
#include "core/tasks/falls.h"

namespace understudy {

inline constexpr float kLostError = 0.5F;  ///< Mean joint error, metres.

struct TrackedFrame {
  int number = 0;
  Pose pose;
  FrameFacts facts;
  Actor::Moment moment;
  FallWatch falls{};
  float straying = 0;  ///< See `straying`.

  /// The step fails here.
  [[nodiscard]] bool lost() const { return facts.fallen || facts.tracking_error > kLostError; }
  /// It calls for a retake. That comes a little before the motion is lost, which a retake must not be.
  [[nodiscard]] bool strayed() const { return facts.fallen || !(straying < 0.9F); }
};

using TrackedFrames = std::deque<TrackedFrame>;

inline constexpr int kLongestRewind = 120;  ///< Frames.

/// An actor that follows one motion, mended and with seats under it, and can go back in it.
class Follower {
 public:
  Follower(const Policy& policy, const Motion& motion, const Parameters& parameters);

  [[nodiscard]] int last_frame() const { return clip_.frames() - 1; }
  [[nodiscard]] const Pose& clip_pose(int frame) const { return clip_.poses[frame]; }
  [[nodiscard]] const std::vector<Seat>& seats() const { return seats_; }
  [[nodiscard]] bool diverged() const { return actor_.world().diverged(); }
  [[nodiscard]] TrackedFrame first() const { return {0, actor_.pose(), {}, actor_.moment()}; }

  /// The actor must be at `before`. `nudge` is added to the policy's action.
  TrackedFrame after(const TrackedFrame& before, bool limp = false, const Action& nudge = Action::Zero());
  /// Replaces the end of `recent`, whose last frame has strayed, with the try that gets farthest. If none of `tries`
  /// unaided ones gets through and assist is auto, it goes on with more and more wire.
  void retake(TrackedFrames& recent, int tries);
  /// Goes on from `frame`, wherever its body is. The motion is moved there, and eases back to its own place.
  void rejoin(const TrackedFrame& frame);

 private:
  [[nodiscard]] Motion stretch(int first, int frames) const;
  void rewind(const TrackedFrame& frame);
  /// `recent` again, from `start` until it is well past its end, or strays; if `patient`, only if far.
  TrackedFrames another_try(const TrackedFrames& recent, int start, const Action& nudge, bool patient = false);
  void retake_on_wire(TrackedFrames& recent);

  const Policy& policy_;
  Motion clip_;
  Motion wanted_;  ///< The clip, but for where it has been moved to the body.
  int moved_until_ = 0;
  std::vector<Seat> seats_;
  std::vector<float> wire_;  ///< For each frame.
  Actor actor_;
  Random random_;
  int handed_until_ = 0;
};

}  // namespace understudy
