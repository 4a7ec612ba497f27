#include "core/director/director.h"

#include <chrono>

#include "core/base/words.h"
#include "core/director/balance.h"
#include "core/language/vocabulary.h"
#include "core/scene/flat_step.h"
#include "core/tasks/cue.h"
#include "core/tasks/items/item_use.h"
#include "core/tasks/routines.h"
#include "core/tasks/seats/posture.h"
#include "core/tasks/walking/traffic.h"

namespace understudy {
namespace {

constexpr int kMostFalls = 4;  // In one step.

}  // namespace

Director::Director(Actor& actor, Repertoire& repertoire, const Parameters& parameters, int frame, int first_id)
    : actor_(actor), context_{actor, repertoire}, frame_(frame), next_id_(first_id), idle_since_(frame) {
  set_parameters(parameters);
}

void Director::set_parameters(const Parameters& parameters) {
  parameters_ = parameters;
  actor_.set_settings(tracker_settings(parameters));
  context_.seed = seed_for(running_ ? &running_->step : nullptr);
  context_.repertoire.timing_seed = parameters.integer("planner.seed");
  context_.trial_policy =
      actor_.physical() && parameters.automatic("tracker.assist") ? context_.repertoire.policy() : nullptr;
  take_character();
}

std::uint64_t Director::seed_for(const Step* step) const {
  constexpr std::uint64_t kNameSeeds = 9973;
  if (step != nullptr && step->seed) return *step->seed;
  std::uint64_t own = 0;
  for (const char letter : context_.cast.empty() ? std::string() : context_.name)
    own = (31 * own + static_cast<unsigned char>(letter)) % kNameSeeds;
  return parameters_.integer("planner.seed") + own;
}

void Director::meet(const Context& other) {
  context_.cast.push_back(&other);
  context_.seed = seed_for(context_.step);
}

void Director::close_hand(Joint wrist, const std::string& item) {
  context_.hand(wrist) = {item, -1, true};
  actor_.world().use_hand(wrist, context_.hand(wrist));
}

void Director::set_manner(std::string manner) {
  manner_ = std::move(manner);
  take_character();
}

void Director::take_character() {
  const Step* step = context_.step;
  Dials dials{};
  for (int i = 0; i < kDialCount; ++i) {
    const float own = step != nullptr ? step->dials[i] : 0;
    dials[i] = std::clamp(own + parameters_.real("actor." + std::string(kDialNames[i])), -1.F, 1.F);
  }
  context_.adjustments = demeanour_of(dials, parameters_.real("planner.guidance"));
  // An act's speed and size are in its example already.
  if (step != nullptr && step->verb() != Verb::Act) {
    context_.adjustments.tempo *= step->speed;
    context_.adjustments.swing *= step->size;
    context_.adjustments.stride *= std::sqrt(step->size);
  }
  // Between steps the actor stays in the last one's mood.
  if (step != nullptr || context_.manner.empty())
    context_.manner = step != nullptr && !step->manner.empty() ? step->manner : manner_;
  // Scene files may give a sit's or a rise's manner as its prompt.
  if (step != nullptr && (step->verb() == Verb::Sit || step->verb() == Verb::GetUp) && step->manner.empty() &&
      !step->way.empty() && !context_.repertoire.loop(step->way, context_.seed) &&
      context_.repertoire.mood_of(step->way, context_.seed) != Demeanour())
    context_.manner = step->way;
  context_.mood = context_.repertoire.mood_of(context_.manner, context_.seed);
}

void Director::set_queue(std::vector<Step> steps) {
  if (!running_ || steps.empty() || !(steps.front() == running_->step)) {
    if (running_) end_step(Segment::Outcome::Interrupted);
    drop_routine();
    stale_ = true;
  }
  queue_.assign(std::make_move_iterator(steps.begin()), std::make_move_iterator(steps.end()));
}

void Director::move_goal(const Vec3& to) {
  constexpr int kDragReplanFrames = 6;  // A dragged goal moves every frame, and plans are not free.
  if (!running_ || running_->step.verb() != Verb::Go) return;
  for (Step* step : {&queue_.front(), &running_->step}) std::get<deeds::Go>(step->deed).to = to;
  context_.route.clear();
  context_.replan = context_.replan || frame_ - planned_frame_ >= kDragReplanFrames;
  stale_ = true;
}

void Director::abandon(const std::string& reason) {
  if (waiting() && !reason.empty()) begin_step();
  if (running_ && !reason.empty()) end_step(Segment::Outcome::Failed, reason);
  set_queue({});
  recovery_ = {};
  station_.reset();
  context_.replan = true;
}

void Director::drop_routine() {
  routine_ = {};
  context_.intend(context_.intent.prompt);
}

void Director::begin_step() {
  running_ = Segment{next_id_++, queue_.front(), frame_, frame_, Segment::Outcome::Running, {}};
  drop_routine();
  step_falls_ = 0;
  context_.replan = true;
  const Step& step = running_->step;
  context_.understood = describe(step);
  context_.step = &step;
  context_.due = due_of(step, frame_ / double{kTakeFps});
  context_.arriving_as = std::exchange(context_.leaving_as, {});
  context_.overtime = step.verb() == Verb::Act ? std::exchange(spare_, 0) : spare_ = 0;
  context_.moment.reset();
  context_.seed = seed_for(&step);
  take_character();
  if (!context_.manner.empty() && context_.mood == Demeanour() &&
      context_.manner != std::exchange(unknown_manner_, context_.manner))
    notices.push_back(in_quotes(context_.manner) + " is not a manner that the actor knows, and is left out.");
  if (!prompt_of(step).empty() && step.verb() != Verb::Act &&
      !context_.repertoire.reading(prompt_of(step)).notices.empty()) {
    if (const std::string& notice = context_.repertoire.encoded(prompt_of(step)).notice; !notice.empty())
      notices.push_back(notice);
  }
  upper_ = step.upper.empty() ? nullptr
                              : context_.repertoire.overlay(with_fitting_hand(context_, step.upper), context_.seed);
  if (upper_) notices.insert(notices.end(), upper_->notices.begin(), upper_->notices.end());
  if (context_.repertoire.planner().vocabulary().model() == nullptr && !prompt_of(step).empty() &&
      !std::exchange(told_of_model_, true))
    notices.emplace_back(
        "The text model is missing, so prompts are matched by their words alone. ./run downloads it, or set "
        "UNDERSTUDY_TEXT_MODEL to its folder.");
}

void Director::end_step(Segment::Outcome outcome, const std::string& reason) {
  if (!running_) return;
  drop_routine();
  context_.marker.reset();
  context_.route.clear();
  if (outcome == Segment::Outcome::Done) {
    for (std::string& notice : timing_notices(*running_, context_.moment, frame_)) notices.push_back(std::move(notice));
  }
  context_.step = context_.next = nullptr;
  context_.arriving_as = {};
  context_.due.reset();
  Segment& segment = ended_.emplace_back(std::move(*running_));
  running_.reset();
  segment.last = frame_;
  segment.understood = understood();
  segment.moment = moment();
  upper_.reset();
  segment.outcome = outcome;
  segment.reason = reason;
  station_.reset();
  if (const auto* go = segment.step.as<deeds::Go>(); outcome == Segment::Outcome::Done && go != nullptr && go->to)
    station_ = on_floor(*go->to);
  idle_since_ = frame_;
  queue_.pop_front();
  if (outcome == Segment::Outcome::Failed) {
    notices.push_back(describe(segment.step) + " failed: " + reason);
    queue_.clear();
  }
}

bool Director::run_step() {
  if (waiting() && (!is_ready || is_ready(queue_.front()))) begin_step();
  if (running_ && running_->step.verb() == Verb::Act && running_->step.seconds &&
      frame_ - running_->first >= std::lround((*running_->step.seconds + context_.overtime) * kTakeFps)) {
    end_step(Segment::Outcome::Done);
    return false;
  }
  // An act with no length goes on until the step after it has its cue.
  if (running_ && running_->step.verb() == Verb::Act && !running_->step.seconds && queue_.size() > 1 &&
      !queue_[1].after.empty() && frame_ - running_->first >= 2 * std::lround(kTakeFps) && is_ready &&
      is_ready(queue_[1])) {
    end_step(Segment::Outcome::Done);
    return false;
  }
  const bool flows = running_ && !running_->step.stop && queue_.size() > 1 && (!is_ready || is_ready(queue_[1]));
  context_.next = flows ? &queue_[1] : nullptr;
  try {
    if (recovery_.started()) {
      if (recovery_.advance()) return true;
      recovery_ = {};
    }
    if (!routine_.started()) routine_ = running_ ? routine_for(context_, running_->step) : rest(context_, station_);
    if (routine_.advance()) return true;
    // An act that flows on early leaves its time to the next.
    if (running_ && running_->step.verb() == Verb::Act && running_->step.seconds)
      spare_ = *running_->step.seconds + context_.overtime - static_cast<float>(frame_ - running_->first) / kTakeFps;
    end_step(Segment::Outcome::Done);
  } catch (const TaskFailed& failure) {
    recovery_ = {};
    end_step(Segment::Outcome::Failed, failure.what());
  }
  return false;
}

void Director::run() {
  stale_ = false;
  context_.now = frame_ / static_cast<double>(kTakeFps);
  context_.props = actor_.world().props();
  add_people(context_, context_.props);
  if (falls_.fell(context_, running_ ? &running_->step : nullptr) && !fallen()) {
    drop_routine();
    station_.reset();
    recovery_ = recover(context_);
    // A task starts again after a fall, and one that is beyond the body would do so for ever.
    if (running_ && running_->step.verb() != Verb::Act && ++step_falls_ == kMostFalls)
      end_step(Segment::Outcome::Failed, "the actor kept falling");
  }
  while (!run_step()) {
  }
  for (std::string& notice : std::exchange(context_.notices, {})) notices.push_back(std::move(notice));
}

void Director::catch_up() {
  if (stale_) run();
}

void Director::review() {
  ++frame_;
  run();
}

Efforts Director::prepare() {
  catch_up();
  const Intent& intent = context_.intent;
  actor_.open_loop(!parameters_.on("planner.closed_loop") && !fallen());
  const bool due = replanning_.due(context_, frame_ - planned_frame_, parameters_.real("planner.replan_interval"));
  if (plans_ == 0 || context_.replan || intent.prompt != planned_prompt_ || due) plan();
  for (const Joint wrist : {kLeftWrist, kRightWrist}) actor_.world().use_hand(wrist, context_.hand(wrist));
  Efforts efforts{{}, intent.squeeze, intent.limp, intent.wire};
  if (parameters_.on("tracker.foresight") && parameters_.on("planner.closed_loop"))
    foresight_.steer(actor_, context_, replanning_.lifetime() - actor_.plan_age(), efforts);
  if (fallen()) efforts.wire = 0;  // Getting up is no stunt.
  return efforts;
}

std::string Director::understood() const {
  return upper_ && !upper_->understood().empty() ? context_.understood + " + " + upper_->understood()
                                                 : context_.understood;
}

std::optional<int> Director::moment() const {
  if (!context_.moment) return std::nullopt;
  return static_cast<int>(std::lround(*context_.moment * kTakeFps));
}

Example Director::example() {
  Example example = context_.intent.example ? context_.intent.example() : Example();
  if (fallen()) return example;
  if (upper_) {
    lay_over(example, upper_->phases.front().layers, (context_.now - running_->first / double{kTakeFps}) * kPlanFps,
             context_.body().pose);
  } else if (!running_ && example.empty() && context_.intent.prompt == kStandPrompt && context_.stands_tall()) {
    // An actor with nothing to do still breathes.
    const Layer idle{context_.repertoire.act(kStandPrompt, {context_.seed})->phases.front().line, ActionPart::Body};
    const Pose upright = moved(standing_pose(), context_.heading(), Vec3::Zero());
    lay_over(example, {&idle, 1}, (frame_ - idle_since_) * kPlanFps / double{kTakeFps}, upright);
  }
  return example;
}

void Director::plan() {
  const auto began = std::chrono::steady_clock::now();
  PlanRequest request;
  request.prefix = actor_.performed();
  request.prompt = context_.repertoire.encoded(context_.intent.prompt);
  request.targets = context_.intent.targets;
  if (parameters_.on("refine.live_guidance")) request.props = context_.props;
  request.steps = parameters_.integer("planner.steps");
  request.guidance = parameters_.real("planner.guidance");
  request.seed = context_.seed;
  request.example = example();
  if (!fallen())
    carry_as(request.example, context_.intent.in_character ? context_.adjustments : context_.demeanour(),
             !context_.intent.arms_busy && context_.intent.squeeze == 0);
  // An example of the whole body has been exaggerated already.
  if (!request.example.empty() && request.example.mask.col(kLegsPart).any()) request.guidance = 1;
  request.age = context_.intent.age;
  request.clock = context_.now;
  request.precision = parameters_.on("planner.full_precision") ? Precision::Full : Precision::Fast;
  // The planner knows only a floor at height 0.
  const float level = actor_.level();
  for (Pose& pose : request.prefix.poses) pose.root.y() -= level;
  for (PlacedProp& placed : request.props) placed.transform.position.y() -= level;
  for (Target& target : request.targets) {
    if (target.position && !target.any_height) target.position->y() -= level;
  }
  Motion motion = context_.repertoire.planner().plan(request);
  for (Pose& pose : motion.poses) pose.root.y() += level;
  if (actor_.physical()) keep_balance(actor_.anatomy(), motion, level);
  if (!fallen()) hold_items(context_, motion);
  context_.unmet = apply_warps(actor_.anatomy(), context_.intent.warps, motion);
  level_items(context_, motion);
  actor_.follow(motion, replanning_.fade());

  context_.replan = false;
  planned_frame_ = frame_;
  planned_prompt_ = context_.intent.prompt;
  ++plans_;
  plan_ms_ = std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - began).count();
}

std::vector<Segment> Director::take_segments() {
  std::vector<Segment> segments = std::exchange(ended_, {});
  if (running_) {
    segments.emplace_back(*running_).last = frame_;
    segments.back().understood = understood();
    segments.back().moment = moment();
  }
  return segments;
}

}  // namespace understudy
