#pragma once

#include <deque>

#include "core/actor/terrain.h"
#include "core/take/take.h"
#include "core/tracker/tracker.h"

namespace understudy {

[[nodiscard]] TrackerSettings tracker_settings(const Parameters& parameters);

/// The forces with which pushes act from `frame` of a take to the next.
[[nodiscard]] std::vector<JointForce> shove_at(std::span<const Push> pushes, int frame);

/// The body and the plan that it is following. Without physics it takes the plan's poses as they are.
class Actor {
 public:
  /// All that the body's next frame depends on, but for its plan and the props.
  struct Moment {
    BodyState body;
    Tracker tracker;
  };

  /// `past` is at kTakeFps and ends with the present pose; one pose means at rest. With `beside`, it is in that one's
  /// world.
  Actor(const Policy& policy, const Motion& past, bool physics, Actor* beside = nullptr);
  Actor(const Policy& policy, const BodyState& start, Actor* beside = nullptr);

  /// Starts the body afresh, at rest.
  void restart(const Pose& pose);
  [[nodiscard]] Moment moment() const { return {body_, tracker_}; }
  /// Goes back to an earlier moment, moving as it did then, with no plan.
  void rewind(const Moment& moment);
  /// Takes up a plan whose first pose is for now. The old one fades out over `fade_frames`, so nothing pops.
  void follow(const Motion& plan, int fade_frames);
  /// Lets the plan that was just taken up fade in over another number of frames.
  void fade_over(int frames);
  [[nodiscard]] int fade_frames() const { return fade_frames_; }
  /// Frames since the plan was taken up.
  [[nodiscard]] int plan_age() const { return static_cast<int>(frame_); }
  /// Moves on by a frame. If the simulation diverges, the body keeps its last sound state.
  FrameFacts step(const Efforts& efforts);
  /// The same with a given action in place of the policy's.
  FrameFacts step(const Efforts& efforts, const Action& action);
  /// Moves all the actors of one world on by a frame, each with its efforts.
  static std::vector<FrameFacts> step_together(std::span<Actor* const> cast, std::span<const Efforts> efforts);
  [[nodiscard]] Observation observation() const;
  void set_settings(const TrackerSettings& settings) { tracker_.settings = settings; }
  /// With the loop open, `body` and `performed` give the plan's state, so that only the tracker knows the real one.
  void open_loop(bool open) { open_ = open; }

  [[nodiscard]] const Anatomy& anatomy() const { return world_.anatomy(); }
  [[nodiscard]] const BodyState& body() const { return open_ ? plan_[frame_] : body_; }
  [[nodiscard]] const BodyState& real_body() const { return body_; }
  /// The height of the ground that it last stood on, metres.
  [[nodiscard]] float level() const { return terrain_.level(); }
  /// The body's pose as a take records it, with toes that bend where the floor would bend them.
  [[nodiscard]] Pose pose() const;
  /// The last half second that the body went through.
  [[nodiscard]] Motion performed() const {
    return open_ ? intended() : Motion{kTakeFps, {performed_.begin(), performed_.end()}};
  }
  /// The last half second that its plans asked for.
  [[nodiscard]] Motion intended() const { return {kTakeFps, {intended_.begin(), intended_.end()}}; }
  [[nodiscard]] Motion plan_ahead() const;
  [[nodiscard]] Reference reference() const { return {std::span(plan_).subspan(frame_), {}}; }
  [[nodiscard]] const Policy& policy() const { return *policy_; }
  [[nodiscard]] const Tracker& tracker() const { return tracker_; }
  [[nodiscard]] const Terrain& terrain() const { return terrain_; }
  [[nodiscard]] bool physical() const { return physics_; }
  [[nodiscard]] World& world() { return world_; }
  [[nodiscard]] const World& world() const { return world_; }

 private:
  /// After the simulation has moved on.
  FrameFacts end_frame(const Assist& assist);

  const Policy* policy_;
  bool physics_ = true;
  bool open_ = false;
  World world_;
  Tracker tracker_;
  Terrain terrain_;
  BodyState body_;
  std::vector<BodyState> plan_;
  Motion fresh_;                   ///< The plan before it was faded in.
  std::vector<BodyState> former_;  ///< What was then left of the one before.
  int fade_frames_ = 0;
  std::size_t frame_ = 0;  ///< In the plan.
  std::deque<Pose> performed_;
  std::deque<Pose> intended_;
};

}  // namespace understudy
