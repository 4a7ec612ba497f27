#include "ui/session/live_stage.h"

#include <algorithm>

#include "core/take/parts.h"

namespace understudy {
namespace {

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

void LiveStage::edit_queue(const std::function<void(std::vector<Step>&)>& change) {
  // The stage is ahead of what is shown, so it changes its own queue and is not handed this one.
  send([change](Stage& stage) {
    std::vector<Step> queue = stage.status().queue;
    change(queue);
    stage.set_queue(std::move(queue));
  });
  change(statuses_[project_.actor()].queue);
  notifier_.notify(Notifier::kQueue);
}

void LiveStage::set_parameter(std::string_view key, double value) {
  Parameters& parameters = project_.own_take().parameters;
  if (parameters.get(key) == value) return;
  parameters.set(key, value);
  send([parameters](Stage& stage) { stage.set_parameters(parameters); });
  project_.mark_modified();
  notifier_.notify(Notifier::kParameters);
}

void LiveStage::send(StageThread::Command command) {
  if (live_) thread_.send(std::move(command));
}

void LiveStage::stop_steering() {
  if (std::exchange(steering_, false)) send([](Stage& stage) { stage.steer(std::nullopt); });
}

std::vector<std::vector<Step>> LiveStage::detach() {
  thread_.start({});
  live_ = false;
  autoplay_ = false;
  steering_ = false;
  std::vector<std::vector<Step>> queues(project_.cast_size());
  for (std::size_t actor = 0; actor < queues.size(); ++actor) queues[actor] = std::move(statuses_[actor].queue);
  statuses_.fill({});
  return queues;
}

void LiveStage::leave_queues(std::vector<std::vector<Step>> queues) {
  for (std::size_t actor = 0; actor < queues.size(); ++actor) statuses_[actor].queue = std::move(queues[actor]);
}

void LiveStage::attach(std::vector<StageThread::Command> commands) {
  Take& take = project_.own_take();
  take.scene.props = room_at(take, project_.last_frame());
  interrupt_running(take.segments);
  for (Part& part : take.others) interrupt_running(part.segments);
  commands.insert(commands.begin(), [statuses = statuses_, directed = project_.actor()](Stage& stage) {
    for (int actor = 0; actor < stage.cast_size(); ++actor) {
      stage.select(actor);
      if (!statuses[actor].queue.empty()) stage.set_queue(statuses[actor].queue);
    }
    stage.select(directed);
  });
  StageThread::Factory factory = [models = models_, past = in_cast_order(take, project_.actor())] {
    return past.frames() == 0 ? std::make_unique<Stage>(models, past.scene, past.parameters)
                              : std::make_unique<Stage>(models, past, past.frames() - 1, past.parameters);
  };
  thread_.start(std::move(factory), std::move(commands));
  live_ = true;
}

std::optional<unsigned> LiveStage::record_frame() {
  std::optional<StageThread::Frame> next = thread_.take_frame();
  if (!next) return std::nullopt;
  put_first(next->moment, project_.actor());
  append(project_.own_take(), next->moment);
  const StageStatus& now = next->statuses[project_.actor()];
  const unsigned changes = Notifier::kFrame | (now.queue != status().queue ? Notifier::kQueue : 0U) |
                           (now.diverged != status().diverged ? Notifier::kTransport : 0U);
  std::ranges::move(next->statuses, statuses_.begin());
  busy_seconds_ += (busy_seconds_ > 0 ? kBusySmoothing : 1) * (next->busy_seconds - busy_seconds_);
  return changes;
}

bool LiveStage::report() {
  const bool failed = thread_.failed();
  for (const std::string& text : thread_.take_notices()) notifier_.notice(text);
  if (failed) detach();
  return !failed;
}

void LiveStage::set_autoplay(bool on) {
  send([on](Stage& stage) { stage.set_autoplay(on); });
  autoplay_ = on;
  notifier_.notify(Notifier::kTransport);
}

bool LiveStage::has_orders() const {
  return std::ranges::any_of(statuses_, [](const StageStatus& status) { return !status.queue.empty(); });
}

}  // namespace understudy
