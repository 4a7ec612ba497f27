#include "ui/session/session.h"

#include <algorithm>
#include <utility>

#include "core/take/edit.h"

namespace understudy {
namespace {

constexpr int kLongestRecording = 4 * 3600 * static_cast<int>(kTakeFps);  ///< Frames.
constexpr double kMostFramesDue = 6;      ///< After a longer stall the clock slips, and the actor does not rush.
constexpr double kLeastLead = 2;          ///< Frames: enough to hide the making of a plan.
constexpr double kBusySmoothing = 0.025;  ///< Spans a few plans.

}  // namespace

Project project_of(Scene scene, const Parameters& parameters) {
  Project project;
  Take& take = project.takes.emplace_back();
  take.name = "Take 1";
  take.scene = std::move(scene);
  take.parameters = parameters;
  return project;
}

std::vector<Prop> room_at(const Take& take, int frame) {
  if (take.frames() == 0) return take.scene.props;
  std::vector<Prop> room;
  for (PlacedProp& placed : props_at(take, frame)) {
    if (placed.prop.type != PropType::Ball || std::ranges::count(take.scene.props, placed.prop.name, &Prop::name) > 0) {
      room.push_back(std::move(placed.prop));
    }
  }
  return room;
}

Session::Session(std::shared_ptr<const Models> models, const Parameters& parameters) : models_(std::move(models)) {
  open(project_of({}, parameters), {});
}

void Session::watch(unsigned changes, std::function<void()> watcher) {
  watcher();
  watchers_.emplace_back(changes, std::move(watcher));
}

void Session::forget_watchers() {
  watchers_.clear();
  listener_ = nullptr;
}

void Session::notify(unsigned changes) const {
  for (const auto& [watched, watcher] : watchers_) {
    if ((watched & changes) != 0) watcher();
  }
}

void Session::notice(const std::string& text) const {
  if (listener_) listener_(text);
}

void Session::open(Project project, std::filesystem::path path) {
  project_ = std::move(project);
  path_ = std::move(path);
  if (project_.character.empty() && !cast_.is_default) cast_ = {};
  history_ = {};
  modified_ = false;
  ++revision_;
  frame_ = 0;
  compared_ = -1;
  selected_prop_.clear();
  settle();
}

void Session::mark_saved(std::filesystem::path path) {
  path_ = std::move(path);
  modified_ = false;
  notify(kDocument);
}

void Session::mark_modified() {
  ++revision_;
  if (!std::exchange(modified_, true)) notify(kDocument);
}

void Session::apply(Edit edit) {
  exchange(edit);
  history_.add(std::move(edit));
  notify(kDocument);
}

void Session::undo() {
  if (Edit* edit = history_.step_back()) exchange(*edit);
  notify(kDocument);
}

void Session::redo() {
  if (Edit* edit = history_.step_forward()) exchange(*edit);
  notify(kDocument);
}

void Session::exchange(Edit& edit) {
  if (edit.take >= 0) show_take(edit.take);
  if (edit.scope == Edit::Scope::Room) {  // The past is recorded, so a prop can only change at the end.
    frame_ = last_frame();
    record();
  }
  const std::size_t takes = project_.takes.size();
  edit.exchange(project_);
  if (project_.takes.size() != takes) compared_ = -1;
  mark_modified();
  switch (edit.scope) {
    case Edit::Scope::Notes:
      return notify(kTakes | kFrame);
    case Edit::Scope::Room:
      simulation_.send([props = take().scene.props](Stage& stage) { stage.set_props(props); });
      return notify(kProps);
    case Edit::Scope::Motion:
      return settle();
  }
}

void Session::settle() {
  detach_stage();
  range_.reset();
  frame_ = std::min(frame_, last_frame());
  transport_ = Transport::Paused;
  if (take().frames() == 0) record();
  notify(kEverything);
}

void Session::attach_stage() {
  own_take().scene.props = room_at(take(), last_frame());
  simulation_.start([models = models_, past = take()] {
    return past.frames() == 0 ? std::make_unique<Stage>(models, past.scene, past.parameters)
                              : std::make_unique<Stage>(models, past, past.frames() - 1, past.parameters);
  });
  live_ = true;
}

void Session::detach_stage() {
  simulation_.start({});
  status_ = {};
  live_ = false;
  autoplay_ = false;
}

void Session::set_transport(Transport transport) {
  if (transport == transport_) return;
  transport_ = transport;
  frames_due_ = 0;
  notify(kTransport | kFrame);
}

void Session::seek(int frame) {
  frame_ = std::clamp(frame, 0, last_frame());
  pause();
  notify(kFrame);
}

void Session::pause() { set_transport(Transport::Paused); }

void Session::play() {
  if (frame_ == last_frame() && !range_ && live_) return record();
  const FrameRange played = range_.value_or(FrameRange{0, last_frame()});
  if (frame_ < played.first || frame_ >= played.last) frame_ = played.first;
  set_transport(Transport::Playing);
}

void Session::record() {
  if (frame_ < last_frame()) {
    Take shorter = take();
    truncate(shorter, frame_);
    std::erase_if(shorter.scene.pushes,
                  [this](const Push& push) { return push.at * kTakeFps > static_cast<float>(frame_); });
    apply({.label = "Record over",
           .scope = Edit::Scope::Motion,
           .exchange = [held = std::move(shorter)](Project& p) mutable { std::swap(p.takes[p.current], held); },
           .take = project_.current,
           .frames = take().frames()});
    notice("Recording over the rest of the take. Undo brings it back.");
  }
  if (!live_) attach_stage();
  set_transport(Transport::Recording);
}

void Session::set_range(std::optional<FrameRange> range) {
  range_.reset();
  if (range) {
    const int first = std::clamp(std::min(range->first, range->last), 0, last_frame());
    const int last = std::clamp(std::max(range->first, range->last), 0, last_frame());
    if (first < last) range_ = {first, last};
  }
  notify(kFrame);
}

Pose Session::pose() const { return take().frames() > 0 ? take().motion.poses[frame_] : standing_pose(); }

void Session::tick(double seconds) {
  frames_due_ += seconds * kTakeFps;
  if (transport_ == Transport::Recording) {
    // Where a picture takes several frames' time, as many must be ready after it, or the actor would slow down.
    lead_ = std::clamp(std::max(seconds * kTakeFps, lead_ - seconds), kLeastLead, kMostFramesDue);
    simulation_.set_lead(static_cast<std::size_t>(std::ceil(lead_)));
    record_due_frames();
  }
  if (transport_ == Transport::Playing && frames_due_ >= 1) {
    const int steps = static_cast<int>(frames_due_);
    frames_due_ -= steps;
    frame_ += steps;
    if (range_ && frame_ >= range_->last) {
      frame_ = range_->first + (frame_ - range_->first) % (range_->last - range_->first);
    }
    if (frame_ >= last_frame()) return seek(last_frame());
    notify(kFrame);
  }
}

void Session::record_due_frames() {
  unsigned changes = 0;
  for (frames_due_ = std::min(frames_due_, kMostFramesDue); frames_due_ >= 1; --frames_due_) {
    std::optional<Simulation::Frame> next = simulation_.take_frame();
    if (!next) break;
    append(own_take(), next->moment);
    frame_ = last_frame();
    changes |= kFrame | (next->status.queue != status_.queue ? kQueue : 0U) |
               (next->status.diverged != status_.diverged ? kTransport : 0U);
    status_ = std::move(next->status);
    busy_seconds_ += (busy_seconds_ > 0 ? kBusySmoothing : 1) * (next->busy_seconds - busy_seconds_);
    if (!status_.queue.empty()) mark_modified();
  }
  const bool failed = simulation_.failed();
  for (const std::string& text : simulation_.take_notices()) notice(text);
  if (failed) {
    detach_stage();
    transport_ = Transport::Paused;
    changes = kEverything;
  } else if (take().frames() >= kLongestRecording) {
    notice("This take is four hours long, which is the limit. Start a new take to go on.");
    pause();
  }
  notify(changes);
}

void Session::direct(Simulation::Command command) {
  record();
  simulation_.send(std::move(command));
  mark_modified();
}

void Session::shove(const Vec3& impulse) {
  direct([impulse](Stage& stage) { stage.push(impulse); });
  own_take().scene.pushes.push_back({static_cast<float>(take().frames()) / kTakeFps, impulse});
}

void Session::edit_queue(const std::function<void(std::vector<Step>&)>& change) {
  if (!live_) return;
  // The stage is ahead of what is shown, so it changes its own queue and is not handed this one.
  simulation_.send([change](Stage& stage) {
    std::vector<Step> queue = stage.status().queue;
    change(queue);
    stage.set_queue(std::move(queue));
  });
  change(status_.queue);
  notify(kQueue);
}

void Session::set_autoplay(bool on) {
  if (on) record();
  if (live_) simulation_.send([on](Stage& stage) { stage.set_autoplay(on); });
  autoplay_ = on;
  notify(kTransport);
}

void Session::set_parameter(std::string_view key, double value) {
  if (take().parameters.get(key) == value) return;
  own_take().parameters.set(key, value);
  if (live_) simulation_.send([parameters = take().parameters](Stage& stage) { stage.set_parameters(parameters); });
  mark_modified();
  notify(kParameters);
}

void Session::show_take(int index) {
  if (index == project_.current) return;
  if (index == compared_) compared_ = project_.current;
  project_.current = index;
  settle();
}

void Session::compare_with(int index) {
  compared_ = index;
  notify(kTakes | kFrame);
}

void Session::select_prop(std::string name) {
  selected_prop_ = std::move(name);
  notify(kProps | kFrame);
}

void Session::set_cast(Cast cast, std::string file, PerJoint<std::string> bones) {
  cast_ = std::move(cast);
  if (file != project_.character || bones != project_.bones) mark_modified();
  project_.character = std::move(file);
  project_.bones = std::move(bones);
  notify(kFrame | kDocument);
}

}  // namespace understudy
