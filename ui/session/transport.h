#pragma once

#include "ui/session/live_stage.h"

namespace understudy {

/// Frames, both inclusive.
struct FrameRange {
  int first = 0;
  int last = 0;
};

struct Playback {
  float speed = 1;    ///< Times real time.
  bool loop = false;  ///< The whole take. A range always loops.
};

/// The playhead in the current take: where it is, whether it moves, and what it shows.
class Transport {
 public:
  Transport(const OpenProject& project, LiveStage& stage, const Notifier& notifier)
      : project_(project), stage_(stage), notifier_(notifier) {}

  [[nodiscard]] bool paused() const { return state_ == State::Paused; }
  [[nodiscard]] bool playing() const { return state_ == State::Playing; }
  [[nodiscard]] bool recording() const { return state_ == State::Recording; }
  [[nodiscard]] int frame() const { return frame_; }
  /// How far slow playback has got toward the next frame, from 0 to 1.
  [[nodiscard]] float between() const { return playing() ? between_ : 0; }
  [[nodiscard]] const std::optional<FrameRange>& range() const { return range_; }
  [[nodiscard]] const Playback& playback() const { return playback_; }
  [[nodiscard]] Pose pose(int actor) const;
  [[nodiscard]] Pose pose() const { return pose(project_.actor()); }
  [[nodiscard]] std::vector<PlacedProp> props() const;

  void seek(int frame);
  void pause() { set_state(State::Paused); }
  void set_range(std::optional<FrameRange> range);
  void set_playback(Playback playback) { playback_ = playback; }

 private:
  friend class Editor;
  friend class Recorder;
  friend class Selection;
  friend struct Session;

  enum class State { Paused, Playing, Recording };

  void set_state(State state);
  /// Plays the range over and over, or else the take to its end.
  void replay();
  /// Lets wall time pass while it plays.
  void tick(double seconds);
  /// Tells nobody.
  void put_at(int frame) { frame_ = frame; }
  /// Likewise.
  void end_recording();
  /// Stops, and ends the simulation, once the current take is another or has other frames.
  void settle();

  const OpenProject& project_;
  LiveStage& stage_;
  const Notifier& notifier_;
  State state_ = State::Paused;
  int frame_ = 0;
  double frames_due_ = 0;
  float between_ = 0;
  Playback playback_;
  std::optional<FrameRange> range_;
};

}  // namespace understudy
