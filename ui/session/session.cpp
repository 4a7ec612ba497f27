#include "ui/session/session.h"

#include <algorithm>
#include <map>
#include <utility>

#include "core/refine/cast_redo.h"
#include "core/scene/cast.h"
#include "core/take/edit.h"
#include "core/take/parts.h"
#include "core/take/posing.h"
#include "core/take/set.h"

namespace understudy {
namespace {

constexpr int kLongestRecording = 4 * 3600 * static_cast<int>(kTakeFps);  ///< Frames.
constexpr double kMostFramesDue = 6;      ///< After a longer stall the clock slips, and the actor does not rush.
constexpr double kLeastLead = 2;          ///< Frames: enough to hide the making of a plan.
constexpr double kBusySmoothing = 0.025;  ///< Spans a few plans.

/// As swap_with_first() does to a take.
void put_first(Moment& moment, int actor) {
  if (actor == 0) return;
  PartMoment& part = moment.others[actor - 1];
  std::swap(moment.pose, part.pose);
  std::swap(moment.facts, part.facts);
  std::swap(moment.segments, part.segments);
  for (PlacedProp& placed : moment.props) {
    if (placed.holder && (placed.holder->actor == 0 || placed.holder->actor == actor))
      placed.holder->actor = actor - placed.holder->actor;
  }
}

void interrupt_running(std::vector<Segment>& segments) {
  for (Segment& segment : segments) {
    if (segment.outcome == Segment::Outcome::Running) segment.outcome = Segment::Outcome::Interrupted;
  }
}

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
    if (!is_thrown(take, placed.prop)) room.push_back(std::move(placed.prop));
  }
  // A changed prop has the latest track, and should still keep its place in the list.
  std::map<std::string_view, std::size_t> places;
  for (const Prop& prop : take.scene.props) places.emplace(prop.name, places.size());
  std::ranges::stable_sort(room, {}, [&places](const Prop& prop) {
    return places.contains(prop.name) ? places.at(prop.name) : places.size();
  });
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
  perform_instead = nullptr;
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
  for (Take& take : project_.takes) take.others.resize(take.scene.others.size());
  actor_ = 0;
  characters_.clear();
  path_ = std::move(path);
  if (project_.character.empty() && !cast_.is_default) cast_ = {};
  history_ = {};
  modified_ = false;
  ++revision_;
  frame_ = 0;
  compared_ = -1;
  selected_prop_.clear();
  selected_segment_ = -1;
  settle();
  const auto has_script = [](const Role& role) { return !role.script.empty(); };
  if (take().frames() > 0 || std::ranges::none_of(roles_of(take().scene), has_script)) return;
  attach_stage({});
  rest_ = RestWatch(true);
  set_transport(Transport::Recording);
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
  edit.actor = actor_;
  exchange(edit);
  history_.add(std::move(edit));
  notify(kDocument);
}

void Session::checkpoint(const std::string& label, int gesture) {
  Edit edit = checkpoint_of(project_, label, gesture);
  edit.actor = actor_;
  history_.add(std::move(edit));
  draws_ = {};
  ++revision_;
}

void Session::change_take(const std::string& label, const std::function<void(Take&)>& change, int gesture) {
  std::array<StageStatus, kMostActors> before = statuses_;
  detach_stage();
  // The next stage takes them up.
  for (int actor = 0; actor < cast_size(); ++actor) statuses_[actor].queue = std::move(before[actor].queue);
  if (transport_ == Transport::Recording) transport_ = Transport::Paused;
  if (history_.continues(gesture)) history_.step_back()->exchange(project_);
  checkpoint(label, gesture);
  change(own_take());
  mark_modified();
  notify(kEverything);
}

void Session::change_props_live(std::vector<Prop> props, const std::string& label, int gesture) {
  checkpoint(label, gesture);
  rest_ = RestWatch();  // The recording must not stop under the user's hand.
  stage_.send([props](Stage& stage) { stage.set_props(props); });
  own_take().scene.props = std::move(props);
  mark_modified();
  notify(kProps | kTakes | kDocument);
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
  const std::size_t takes = project_.takes.size();
  if (edit.take >= 0) {
    show_take(edit.take);
    select_actor(edit.actor);
    edit.exchange(project_);
  } else {
    with_casts_in_order([&] { edit.exchange(project_); });
  }
  if (project_.takes.size() != takes) compared_ = -1;
  mark_modified();
  if (edit.scope == Edit::Scope::Notes) return notify(kTakes | kFrame);
  settle();
}

void Session::settle() {
  detach_stage();
  range_.reset();
  draws_ = {};
  frame_ = std::min(frame_, last_frame());
  transport_ = Transport::Paused;
  notify(kEverything);
}

void Session::attach_stage(std::vector<StageThread::Command> commands) {
  own_take().scene.props = room_at(take(), last_frame());
  interrupt_running(own_take().segments);
  for (Part& part : own_take().others) interrupt_running(part.segments);
  commands.insert(commands.begin(), [statuses = statuses_, directed = actor_](Stage& stage) {
    for (int actor = 0; actor < stage.cast_size(); ++actor) {
      stage.select(actor);
      if (!statuses[actor].queue.empty()) stage.set_queue(statuses[actor].queue);
    }
    stage.select(directed);
  });
  StageThread::Factory factory = [models = models_, past = in_cast_order(take(), actor_)] {
    return past.frames() == 0 ? std::make_unique<Stage>(models, past.scene, past.parameters)
                              : std::make_unique<Stage>(models, past, past.frames() - 1, past.parameters);
  };
  stage_.start(std::move(factory), std::move(commands));
  live_ = true;
}

void Session::detach_stage() {
  stage_.start({});
  statuses_.fill({});
  live_ = false;
  autoplay_ = false;
  steering_ = false;
}

void Session::set_transport(Transport transport) {
  if (transport == transport_) return;
  transport_ = transport;
  frames_due_ = 0;
  between_ = 0;
  if (transport != Transport::Recording) steer(std::nullopt);
  notify(kTransport | kFrame);
}

void Session::seek(int frame) {
  frame_ = std::clamp(frame, 0, last_frame());
  pause();
  notify(kFrame);
}

void Session::pause() { set_transport(Transport::Paused); }

void Session::play() {
  const bool has_more = autoplay_ || has_orders();
  if (take().frames() == 0 || (frame_ == last_frame() && !range_ && live_ && has_more)) return record();
  const FrameRange played = range_.value_or(FrameRange{0, last_frame()});
  if (frame_ < played.first || frame_ >= played.last) frame_ = played.first;
  set_transport(Transport::Playing);
}

void Session::record() {
  if (transport_ != Transport::Recording) record_with({}, "Record", 0);
}

void Session::record_over(int gesture) {
  Take shorter = take();
  truncate(shorter, frame_);
  const auto is_later = [this](const Push& push) { return push.at * kTakeFps > static_cast<float>(frame_); };
  std::erase_if(shorter.scene.pushes, is_later);
  for (Role& other : shorter.scene.others) std::erase_if(other.pushes, is_later);
  std::vector<std::vector<Step>> left(cast_size());
  for (const int slot : rest_of_cast(take())) left[slot_of(slot)] = steps_left(take(), slot, frame_);
  apply({.label = "Record over",
         .scope = Edit::Scope::Motion,
         .exchange = [held = std::move(shorter)](Project& p) mutable { std::swap(p.takes[p.current], held); },
         .take = project_.current,
         .frames = take().frames() * cast_size(),
         .gesture = gesture});
  for (int actor = 0; actor < cast_size(); ++actor) statuses_[actor].queue = std::move(left[actor]);
  notice(
      "Recording over the rest of the take. Undo brings it back; to change one action and keep the rest, double "
      "click it on the timeline.");
}

bool Session::has_orders() const {
  return std::ranges::any_of(statuses_, [](const StageStatus& status) { return !status.queue.empty(); });
}

void Session::record_with(std::vector<StageThread::Command> commands, const std::string& label, int gesture) {
  if (frame_ < last_frame()) {
    record_over(gesture);
  } else {
    checkpoint(label, gesture);
  }
  rest_ = RestWatch(!commands.empty());
  if (live_) {
    for (StageThread::Command& command : commands) stage_.send(std::move(command));
  } else {
    attach_stage(std::move(commands));
  }
  set_transport(Transport::Recording);
  notify(kTakes | kDocument);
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

Pose Session::pose(int actor) const {
  const int slot = slot_of(actor);
  if (take().frames() > 0) return motion_of(take(), slot).poses[frame_];
  return slot == 0 ? opening_pose(take().scene) : opening_pose(take().scene.others[slot - 1]);
}

std::vector<PlacedProp> Session::props() const {
  std::vector<PlacedProp> props = props_at(take(), frame_);
  if (take().frames() > 0) return props;
  for (const Prop& prop : take().scene.props) props.push_back({prop, placement(prop)});
  return props;
}

void Session::tick(double seconds) {
  frames_due_ += seconds * kTakeFps;
  if (transport_ == Transport::Recording) {
    // Where a picture takes several frames' time, as many must be ready after it, or the actor would slow down.
    lead_ = std::clamp(std::max(seconds * kTakeFps, lead_ - seconds), kLeastLead, kMostFramesDue);
    stage_.set_lead(static_cast<std::size_t>(std::ceil(lead_)));
    record_due_frames();
  }
  if (transport_ == Transport::Playing && frames_due_ >= 1) play_due_frames();
}

void Session::play_due_frames() {
  const int due = static_cast<int>(frames_due_);
  frames_due_ -= due;
  between_ += static_cast<float>(due) * playback_.speed;
  const int steps = static_cast<int>(between_);
  between_ -= static_cast<float>(steps);
  frame_ += steps;
  const FrameRange played = range_.value_or(FrameRange{0, last_frame()});
  if ((range_ || playback_.loop) && frame_ >= played.last && played.last > played.first)
    frame_ = played.first + (frame_ - played.first) % (played.last - played.first);
  if (frame_ >= last_frame()) return seek(last_frame());
  notify(kFrame);
}

void Session::record_due_frames() {
  unsigned changes = 0;
  bool over = false;
  for (frames_due_ = std::min(frames_due_, kMostFramesDue); frames_due_ >= 1 && !over; --frames_due_) {
    std::optional<StageThread::Frame> next = stage_.take_frame();
    if (!next) break;
    put_first(next->moment, actor_);
    append(own_take(), next->moment);
    frame_ = last_frame();
    const StageStatus& now = next->statuses[actor_];
    changes |=
        kFrame | (now.queue != status().queue ? kQueue : 0U) | (now.diverged != status().diverged ? kTransport : 0U);
    std::ranges::move(next->statuses, statuses_.begin());
    busy_seconds_ += (busy_seconds_ > 0 ? kBusySmoothing : 1) * (next->busy_seconds - busy_seconds_);
    if (has_orders()) mark_modified();
    over = rest_.is_over(take(), autoplay_ || steering_ || has_orders());
  }
  const bool failed = stage_.failed();
  for (const std::string& text : stage_.take_notices()) notice(text);
  if (failed) {
    detach_stage();
    transport_ = Transport::Paused;
    changes = kEverything;
  } else if (take().frames() >= kLongestRecording) {
    notice("This take is four hours long, which is the limit. Start a new take to go on.");
    pause();
  } else if (over) {
    pause();
  }
  notify(changes);
}

void Session::direct(StageThread::Command command, int gesture) {
  record_with({std::move(command)}, "Order", gesture);
  mark_modified();
}

void Session::shove(const Vec3& impulse) {
  direct([impulse](Stage& stage) { stage.push(impulse); });
  own_take().scene.pushes.push_back({static_cast<float>(take().frames()) / kTakeFps, impulse});
}

void Session::pull(Joint joint, const Vec3& point, bool begins) {
  const StageThread::Command command = [joint, point](Stage& stage) { stage.pull(joint, point); };
  if (begins || !live_) {
    direct(command);
  } else {
    stage_.send(command);
  }
}

void Session::let_go() {
  if (live_) stage_.send([](Stage& stage) { stage.let_go(); });
}

void Session::steer(const std::optional<Vec2>& direction) {
  const StageThread::Command command = [direction](Stage& stage) { stage.steer(direction); };
  if (steering_) {
    stage_.send(command);
  } else if (direction) {
    direct(command);
  }
  steering_ = direction.has_value();
}

void Session::edit_queue(const std::function<void(std::vector<Step>&)>& change) {
  // The stage is ahead of what is shown, so it changes its own queue and is not handed this one.
  if (live_) {
    stage_.send([change](Stage& stage) {
      std::vector<Step> queue = stage.status().queue;
      change(queue);
      stage.set_queue(std::move(queue));
    });
  }
  change(statuses_[actor_].queue);
  notify(kQueue);
}

void Session::set_autoplay(bool on) {
  if (on) record();
  if (live_) stage_.send([on](Stage& stage) { stage.set_autoplay(on); });
  autoplay_ = on;
  notify(kTransport);
}

void Session::set_parameter(std::string_view key, double value) {
  if (take().parameters.get(key) == value) return;
  own_take().parameters.set(key, value);
  if (live_) stage_.send([parameters = take().parameters](Stage& stage) { stage.set_parameters(parameters); });
  mark_modified();
  notify(kParameters);
}

void Session::show_take(int index) {
  if (index == project_.current) return;
  if (index == compared_) compared_ = project_.current;
  with_casts_in_order([&] { project_.current = index; });
  selected_segment_ = -1;
  settle();
}

void Session::set_cast(Cast cast, std::string file, PerJoint<std::string> bones) {
  cast_ = std::move(cast);
  if (file != project_.character || bones != project_.bones) mark_modified();
  project_.character = std::move(file);
  project_.bones = std::move(bones);
  notify(kFrame | kDocument);
}

}  // namespace understudy
