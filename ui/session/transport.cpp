#include "ui/session/transport.h"

#include <algorithm>

#include "core/take/parts.h"
#include "core/take/posing.h"

namespace understudy {

Pose Transport::pose(int actor) const {
  const Take& take = project_.take();
  const int slot = project_.slot_of(actor);
  if (take.frames() > 0) return motion_of(take, slot).poses[frame_];
  return slot == 0 ? opening_pose(take.scene) : opening_pose(take.scene.others[slot - 1]);
}

std::vector<PlacedProp> Transport::props() const {
  const Take& take = project_.take();
  std::vector<PlacedProp> props = props_at(take, frame_);
  if (take.frames() > 0) return props;
  for (const Prop& prop : take.scene.props) props.push_back({prop, placement(prop)});
  return props;
}

void Transport::seek(int frame) {
  frame_ = std::clamp(frame, 0, project_.last_frame());
  pause();
  notifier_.notify(Notifier::kFrame);
}

void Transport::set_range(std::optional<FrameRange> range) {
  range_.reset();
  if (range) {
    const int first = std::clamp(std::min(range->first, range->last), 0, project_.last_frame());
    const int last = std::clamp(std::max(range->first, range->last), 0, project_.last_frame());
    if (first < last) range_ = {first, last};
  }
  notifier_.notify(Notifier::kFrame);
}

void Transport::set_state(State state) {
  if (state == state_) return;
  state_ = state;
  frames_due_ = 0;
  between_ = 0;
  if (!recording()) stage_.stop_steering();
  notifier_.notify(Notifier::kTransport | Notifier::kFrame);
}

void Transport::replay() {
  const FrameRange played = range_.value_or(FrameRange{0, project_.last_frame()});
  if (frame_ < played.first || frame_ >= played.last) frame_ = played.first;
  set_state(State::Playing);
}

void Transport::tick(double seconds) {
  frames_due_ += seconds * kTakeFps;
  if (frames_due_ < 1) return;
  const int due = static_cast<int>(frames_due_);
  frames_due_ -= due;
  between_ += static_cast<float>(due) * playback_.speed;
  const int steps = static_cast<int>(between_);
  between_ -= static_cast<float>(steps);
  frame_ += steps;
  const int last = project_.last_frame();
  const FrameRange played = range_.value_or(FrameRange{0, last});
  if ((range_ || playback_.loop) && frame_ >= played.last && played.last > played.first)
    frame_ = played.first + (frame_ - played.first) % (played.last - played.first);
  if (frame_ >= last) return seek(last);
  notifier_.notify(Notifier::kFrame);
}

void Transport::end_recording() {
  if (recording()) state_ = State::Paused;
}

void Transport::settle() {
  stage_.detach();
  range_.reset();
  frame_ = std::min(frame_, project_.last_frame());
  state_ = State::Paused;
  notifier_.notify(Notifier::kEverything);
}

}  // namespace understudy
