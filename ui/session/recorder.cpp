#include "ui/session/recorder.h"

#include <algorithm>
#include <cmath>

#include "core/refine/cast_redo.h"
#include "core/scene/cast.h"
#include "core/take/edit.h"
#include "core/take/parts.h"

namespace understudy {
namespace {

constexpr int kLongestRecording = 4 * 3600 * static_cast<int>(kTakeFps);  ///< Frames.
constexpr double kMostFramesDue = 6;  ///< After a longer stall the clock slips, and the actor does not rush.
constexpr double kLeastLead = 1;      ///< Frames. Each one delays the answer to an order.

}  // namespace

void Recorder::record() {
  if (!transport_.recording()) record_with({}, "Record", 0);
}

void Recorder::direct(StageThread::Command command, int gesture) {
  // The frame that is ready was made without this order. It is shown early, so that the next one has the answer.
  if (gesture == 0 && frames_due_ < 1) ++frames_due_;
  record_with({std::move(command)}, "Order", gesture);
  project_.mark_modified();
}

void Recorder::shove(const Vec3& impulse) {
  direct([impulse](Stage& stage) { stage.push(impulse); });
  Take& take = project_.own_take();
  take.scene.pushes.push_back({static_cast<float>(take.frames()) / kTakeFps, impulse});
}

void Recorder::pull(Joint joint, const Vec3& point, bool begins) {
  const StageThread::Command command = [joint, point](Stage& stage) { stage.pull(joint, point); };
  begins || !stage_.live() ? direct(command) : stage_.send(command);
}

void Recorder::let_go() {
  stage_.send([](Stage& stage) { stage.let_go(); });
}

void Recorder::steer(const std::optional<Vec2>& direction) {
  if (!direction) return stage_.stop_steering();
  const StageThread::Command command = [direction](Stage& stage) { stage.steer(direction); };
  stage_.steering() ? stage_.send(command) : direct(command);
  stage_.mark_steering();
}

void Recorder::set_autoplay(bool on) {
  if (on) record();
  stage_.set_autoplay(on);
}

void Recorder::change_props(std::vector<Prop> props, const std::string& label, int gesture) {
  editor_.checkpoint(label, gesture);
  rest_ = RestWatch();  // The recording must not stop under the user's hand.
  stage_.send([props](Stage& stage) { stage.set_props(props); });
  project_.own_take().scene.props = std::move(props);
  project_.mark_modified();
  notifier_.notify(Notifier::kProps | Notifier::kTakes | Notifier::kDocument);
}

void Recorder::perform_scripts() {
  const auto has_script = [](const Role& role) { return !role.script.empty(); };
  if (project_.take().frames() == 0 && std::ranges::any_of(roles_of(project_.take().scene), has_script))
    begin({}, true);
}

void Recorder::tick(double seconds) {
  // Where a picture takes several frames' time, as many must be ready after it, or the actor would slow down.
  lead_ = std::clamp(std::max(seconds * kTakeFps, lead_ - seconds), kLeastLead, kMostFramesDue);
  stage_.set_lead(static_cast<std::size_t>(std::lround(lead_)));
  unsigned changes = 0;
  bool over = false;
  frames_due_ = std::min(frames_due_ + seconds * kTakeFps, kMostFramesDue);
  for (; frames_due_ >= 1 && !over; --frames_due_) {
    const std::optional<unsigned> changed = stage_.record_frame();
    if (!changed) break;
    changes |= *changed;
    transport_.put_at(project_.last_frame());
    if (stage_.has_orders()) project_.mark_modified();
    over = rest_.is_over(project_.take(), stage_.steering() || stage_.has_more());
  }
  if (!stage_.report()) {
    transport_.end_recording();
    changes = Notifier::kEverything;
  } else if (project_.take().frames() >= kLongestRecording) {
    notifier_.notice("This take is four hours long, which is the limit. Start a new take to go on.");
    transport_.pause();
  } else if (over) {
    transport_.pause();
  }
  notifier_.notify(changes);
}

void Recorder::record_with(std::vector<StageThread::Command> commands, const std::string& label, int gesture) {
  if (transport_.frame() < project_.last_frame()) {
    record_over(gesture);
  } else {
    editor_.checkpoint(label, gesture);
  }
  const bool ordered = !commands.empty();
  begin(std::move(commands), ordered);
  notifier_.notify(Notifier::kTakes | Notifier::kDocument);
}

void Recorder::record_over(int gesture) {
  const Take& take = project_.take();
  const int frame = transport_.frame();
  Take shorter = take;
  truncate(shorter, frame);
  const auto is_later = [frame](const Push& push) { return push.at * kTakeFps > static_cast<float>(frame); };
  std::erase_if(shorter.scene.pushes, is_later);
  for (Role& other : shorter.scene.others) std::erase_if(other.pushes, is_later);
  std::vector<std::vector<Step>> left(project_.cast_size());
  for (const int slot : rest_of_cast(take)) left[project_.slot_of(slot)] = steps_left(take, slot, frame);
  editor_.apply({.label = "Record over",
                 .scope = Edit::Scope::Motion,
                 .exchange = [held = std::move(shorter)](Project& p) mutable { std::swap(p.takes[p.current], held); },
                 .take = project_.contents().current,
                 .frames = take.frames() * project_.cast_size(),
                 .gesture = gesture});
  stage_.leave_queues(std::move(left));
  notifier_.notice(
      "Recording over the rest of the take. Undo brings it back; to change one action and keep the rest, double "
      "click it on the timeline.");
}

void Recorder::begin(std::vector<StageThread::Command> commands, bool ordered) {
  rest_ = RestWatch(ordered);
  if (stage_.live()) {
    for (StageThread::Command& command : commands) stage_.send(std::move(command));
  } else {
    stage_.attach(std::move(commands));
  }
  if (!transport_.recording()) frames_due_ = 0;
  transport_.set_state(Transport::State::Recording);
}

}  // namespace understudy
