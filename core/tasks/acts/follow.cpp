#include "core/tasks/acts/follow.h"

#include <algorithm>

#include "core/acting/footwork.h"
#include "core/base/random.h"
#include "core/planner/finish.h"
#include "core/tasks/acts/braking.h"
#include "core/tasks/acts/trial.h"

namespace understudy {
namespace {

struct FollowSettings {
  float off_ground = 0.3F;         ///< A foot's contact feature under this is in the air.
  float travelling = 0.5F;         ///< m/s from which a loop with flights is a run, whose tempo may change.
  float longest_entry = 0.85F;     ///< Of a plan.
  double slow_sway = 0.6;          ///< The shares of two waves that keep repeats from being exact,
  double slow_sway_rate = 0.031;   ///< and their radians a frame.
  double quick_sway = 0.4;         ///< Likewise.
  double quick_sway_rate = 0.073;  ///< Likewise.
  float slowest_run = 0.85F;       ///< Times its own tempo.
  float hastiest_run = 1.15F;      ///< Likewise.
  float slowest = 0.55F;           ///< Likewise, of anything else.
  float hastiest = 1.5F;           ///< Likewise.
  float feet_level = 0.04F;        ///< Metres between the ankles' heights when both are down.
  float foot_coming_down = 0.5F;   ///< Seconds that one who has stopped waits for that.
  float at_rest = 0.15F;           ///< m/s.
  float on_the_spot = 0.05F;       ///< m/s under which a loop treads in place.
  float slip_allowed = 0.25F;      ///< Of an action's own speed, by which the body may be off besides.
};
constexpr FollowSettings kFollow;

constexpr double kFrameStep = kPlanFps / static_cast<double>(kTakeFps);

/// Steps on the spot wander off, unless each goes a little of the `way` back.
warps::Drift drift_back(const Vec2& way) {
  constexpr float kNear = 0.15F;  // Metres.
  constexpr float kPace = 0.2F;   // m/s.
  return {way.normalized(), std::max(0.F, way.norm() - kNear), kPace};
}

bool keeps_feet_down(const Matrix& frames) {
  return std::min(frames.middleCols<2>(kFirstContact).rowwise().maxCoeff().minCoeff(),
                  frames.rightCols<2>().rowwise().maxCoeff().minCoeff()) > kFollow.off_ground;
}

/// Where in its line an action has got to.
class Playhead {
 public:
  Playhead(const Context& context, const Following& following) : context_(&context), following_(&following) {
    Random random(context.seed ^ (following.variation * 0x9e3779b9ULL));
    for (float& phase : phases_) phase = random.uniform(0, 2 * kPi);
    const Line& line = *following.line;
    const Matrix& rows = line.cycle.rows() > 1 ? line.cycle : line.lead;
    mean_ = line.cycle.rows() > 1 ? Row(rows.colwise().mean()) : Row(rows.row(0));
    // Gravity sets the time of a flight, and a trial that of the wire.
    lively_ = (rows.rightCols<4>().rowwise().maxCoeff().array() < kFollow.off_ground).any() &&
              (line.ends() || velocity_of(mean_).norm() < kFollow.travelling);
    if (!following.in_position) enter(0);
    heading_ = context.heading() + following.veer;
  }

  [[nodiscard]] double frame() const { return frame_; }
  [[nodiscard]] bool is_in() const { return frame_ >= ready_; }
  [[nodiscard]] bool is_lively() const { return lively_; }
  [[nodiscard]] bool is_aloft() const {
    return is_in() &&
           std::min(support(frame_ + 5), std::min(support(frame_ + 2), support(frame_))) < kFollow.off_ground;
  }

  /// Gives the planner time to get from the body's pose and speed to the line's.
  void enter(float least) {
    constexpr float kFramesForGap = 1.5F;
    constexpr float kFramesForSpeed = kPlanFps / 2.2F;  // At the m/s^2 of a brisk start or stop.
    const Line& line = *following_->line;
    Row now = encode_prefix(context_->actor.performed()).bottomRows(1);
    now[kPelvisHeight] -= kHeightScale * context_->actor.level();
    const auto time_to = [&](const Row& frame) {
      const float time = std::max(3 + kFramesForGap * pose_gap(now, frame),
                                  kFramesForSpeed * (velocity_of(now) - velocity_of(frame)).norm());
      return std::clamp(time, least, kFollow.longest_entry * kPlanFrames);
    };
    double goal = std::max({frame_, ready_, 0.0});
    const bool joins = following_->run_up > 0 && frame_ == 0;
    if (line.lead.rows() == 0 || joins) {
      // A loop is taken up at the phase that is nearest to the body, as it is and as it is going.
      const Row soon = encode_features({kPlanFps, {context_->actor.reference().ahead(4).pose}});
      const auto cost = [&](double at) {
        const float lag = joins ? kFramesForSpeed / 4 * (velocity_of(now) - velocity_of(line.at(at))).norm() : 0;
        return pose_gap(now, line.at(at)) + pose_gap(soon, line.at(at + 3)) + lag;
      };
      float best = std::numeric_limits<float>::max();
      for (Eigen::Index row = 0; row < (joins ? following_->run_up + 1 : line.cycle.rows()); ++row) {
        const float own = cost(static_cast<double>(row));
        if (own < best) std::tie(best, goal) = std::pair(own, static_cast<double>(row));
      }
      const float time = joins ? kExampleRamp : time_to(line.at(goal));
      // From rest a gait sets off at half its speed. Under way, its phase must not jump, or the body trips.
      frame_ = velocity_of(now).norm() > kUnderWay ? goal : goal - time / 2;
      ready_ = frame_ + time;
    } else {
      frame_ = goal - time_to(line.at(goal));
      ready_ = goal;
    }
    // A gait that is steered keeps its course through a stumble.
    if (least > 0 && !(following_->steered && line.lead.rows() == 0)) heading_ = context_->heading();
  }

  void advance() {
    if (is_in())
      heading_ += static_cast<float>(kFrameStep * rate(frame_)) * following_->line->at(frame_)[kTurnRate] /
                  (kTurnScale * kPlanFps);
    frame_ += kFrameStep * rate(frame_);
  }

  [[nodiscard]] float wire(float frames_on) const {
    const Line& line = *following_->line;
    if (following_->wire.empty() || frame_ < ready_ - kExampleRamp) return 0;
    double at = std::max(frame_, line.lead.rows() > 0 ? 0 : frame_) + frames_on * kFrameStep;
    const auto cycle = static_cast<double>(line.cycle.rows());
    if (cycle > 1 && (at > line.lead_frames() || at < 0)) at -= cycle * std::floor((at - line.lead_frames()) / cycle);
    const auto index = static_cast<std::size_t>(at / kFrameStep);
    return index < following_->wire.size() ? following_->wire[index] : 0;
  }

  [[nodiscard]] Example example() const {
    constexpr float kMostSteering = 1.1F;  // Radians a second.
    const Line& line = *following_->line;
    Example out{Matrix(kWindowFrames, kFeatureCount), Matrix(kWindowFrames, kPartCount)};
    const float stray = following_->steered && is_in() ? wrapped(heading_ - context_->heading()) : 0;
    double at = frame_ - (kPrefixFrames - 1) * rate(frame_);
    for (int row = 0; row < kWindowFrames; ++row, at += rate(at)) {
      Row frame = line.at(at);
      frame.head<kPelvisHeight>() *= static_cast<float>(rate(at));
      if (row < kPrefixFrames + kPlanFps)
        frame[kTurnRate] += kTurnScale * std::clamp(stray, -kMostSteering, kMostSteering);
      const int arms = axis_column(kLeftShoulder);
      frame.segment(arms, kFirstContact - arms) +=
          kSizeSway * sway(at, 2) * (frame - mean_).segment(arms, kFirstContact - arms);
      out.frames.row(row) = frame;
      out.mask.row(row).setConstant(smoothstep(static_cast<float>(at - ready_) / kExampleRamp + 1));
    }
    if (line.lead.rows() == 0 && velocity_of(mean_).norm() > kUnderWay) out.mask.col(kLegsPart) *= kGaitMask;
    normalise_axes(out.frames);
    lay_over(out, following_->layers, (context_->now - following_->layers_began) * kPlanFps, context_->body().pose);
    return out;
  }

 private:
  static constexpr float kUnderWay = 0.5F;   // m/s.
  static constexpr float kGaitMask = 0.75F;  // Of the legs, which leaves the planner room to fit each step to the body.
  // So that no repeat is exact.
  static constexpr float kRateSway = 0.04F;
  static constexpr float kSizeSway = 0.05F;

  [[nodiscard]] float sway(double at, std::size_t which) const {
    return static_cast<float>(kFollow.slow_sway * std::sin(kFollow.slow_sway_rate * at + phases_.at(which)) +
                              kFollow.quick_sway * std::sin(kFollow.quick_sway_rate * at + phases_.at(which + 1)));
  }
  [[nodiscard]] float tempo() const {
    const float asked = following_->in_character ? context_->adjustments.tempo : context_->tempo();
    // A run has a flight in every stride.
    return velocity_of(mean_).norm() > 2 ? std::clamp(asked, kFollow.slowest_run, kFollow.hastiest_run)
                                         : std::clamp(asked, kFollow.slowest, kFollow.hastiest);
  }
  [[nodiscard]] double rate(double at) const {
    return lively_ || !following_->wire.empty() ? 1 : tempo() * (1 + kRateSway * sway(at, 0));
  }
  [[nodiscard]] float support(double at) const { return following_->line->at(at).tail<4>().maxCoeff(); }

  const Context* context_;
  const Following* following_;
  std::array<float, 4> phases_{};
  Row mean_;
  bool lively_ = false;
  double frame_ = 0;
  double ready_ = 0;   ///< The frame from which the example is followed in full.
  float heading_ = 0;  ///< That the example would have by now.
};

}  // namespace

std::vector<float> wire_for(const Context& context, const Line& line) {
  constexpr Eigen::Index kLongestTrial = 12L * kPlanFps;
  if (context.trial_policy == nullptr) return {};
  const Eigen::Index frames =
      std::min(line.lead.rows() + std::max<Eigen::Index>(line.cycle.rows(), kPlanFps / 2), kLongestTrial);
  std::vector<float> wire = least_wire(*context.trial_policy, motion_of(line, static_cast<int>(frames)));
  if (std::ranges::max(wire) == 0) wire.clear();
  return wire;
}

Routine step_in(Context& context, Following& following, float tolerance) {
  constexpr float kLongestHalt = 3;  // Seconds.
  constexpr float kHalted = 0.3F;    // m/s.
  const Row first = following.line->at(0);
  if (!is_planted(first) || is_low(decode_pose(first.data(), {})) || is_low(context.levelled())) co_return;
  const auto halted = [&context] {
    return context.speed() < kHalted &&
           std::abs(context.at(kLeftAnkle).y() - context.at(kRightAnkle).y()) < kFollow.feet_level;
  };
  // The planner knows better than any example how to stop from where the body is.
  const Braking braking(context);
  for (const double began = context.now;
       !halted() && context.since(began) < (context.speed() > kHalted ? kLongestHalt : kFollow.foot_coming_down);
       co_await kNextFrame) {
    braking.steer(context);
    context.intent.wire = following.least_wire;
    context.intent.example = [&context, &following] {
      Example example;
      lay_over(example, following.layers, context.since(following.layers_began) * kPlanFps, context.body().pose);
      return example;
    };
  }
  const Line step = step_into(context.anatomy(), first, context.levelled(), tolerance);
  if (step.lead.rows() == 0) co_return;
  Following stepping{following.prompt, &step, following.layers, following.layers_began};
  stepping.in_position = true;
  stepping.least_wire = following.least_wire;
  co_await follow(context, std::move(stepping));
  following.in_position = true;
}

Routine fall_into_step(Context& context, const Following& following) {
  constexpr int kLongestWait = 20;  // Frames of the take: about a stride.
  constexpr float kHaste = 0.03F;   // Feature units that a frame of waiting is worth.
  const Reference plan = context.actor.reference();
  const auto row_at = [&](int frame) -> Row {
    return encode_features({kPlanFps, {moved(plan.ahead(frame).pose, 0, {0, -context.actor.level(), 0})}});
  };
  int best = 0;
  float least = std::numeric_limits<float>::max();
  for (int wait = 0; wait <= kLongestWait; ++wait) {
    const Row then = row_at(wait);
    const Row soon = row_at(wait + 4);
    for (int row = 0; row <= following.run_up; ++row) {
      const float cost = pose_gap(then, following.line->at(row)) + pose_gap(soon, following.line->at(row + 3)) +
                         kHaste * static_cast<float>(wait + row);
      if (cost < least) std::tie(least, best) = std::pair(cost, wait);
    }
  }
  for (int frame = 0; frame < best; ++frame) {
    context.replan = false;
    context.intent.commitment = kPlanSeconds;
    co_await kNextFrame;
  }
}

Routine stand_idle(Context& context, std::optional<float> seconds, std::span<const Layer> layers, double layers_began,
                   float wire) {
  const std::shared_ptr<const Act> idle = context.repertoire.act(kStandPrompt, {context.seed});
  Following following{kStandPrompt, &idle->phases.front().line, layers, layers_began};
  following.least_wire = wire;
  following.over = [&context, seconds, began = context.now] {
    return seconds && context.since(began) >= *seconds &&
           (context.speed() < kFollow.at_rest || context.since(began) > 2);
  };
  co_await step_in(context, following, kLooseStance);
  co_await follow(context, std::move(following));
}

Routine follow(Context& context, Following following) {
  constexpr float kThrownOff = 0.55F;  // m/s between the body's speed and its plan's.
  constexpr float kSteadying = 0.75F;  // Seconds for which the planner is then left to itself.
  constexpr float kStuntPlan = 1.2F;   // Seconds for which a plan is kept through a flight.
  constexpr float kGrounded = 0.3F;    // Metres, of the pelvis.
  constexpr float kLastFrames = 3;     // Which are left to whatever comes next.
  const Line& line = *following.line;
  Playhead head(context, following);
  const bool treads = line.cycle.rows() > 1 && velocity_of(line.cycle.colwise().mean()).norm() < kFollow.on_the_spot &&
                      line.cycle.rightCols<2>().rowwise().maxCoeff().minCoeff() < kFollow.off_ground &&
                      line.cycle.middleCols<2>(kFirstContact).rowwise().maxCoeff().minCoeff() < kFollow.off_ground &&
                      !is_low(decode_pose(line.cycle.data(), {}));
  // A kick or a jump is another matter each time, but a gait or a gesture that got through its trial is not.
  const bool easy = following.wire.empty() && following.least_wire == 0 && !head.is_lively() &&
                    (line.lead.rows() == 0 || keeps_feet_down(line.lead));
  const Vec2 spot = context.place();
  bool waited = false;
  for (context.replan = true; !(line.ends() && head.frame() >= line.lead_frames() - following.unplayed - kLastFrames) &&
                              !(following.over && following.over());
       co_await kNextFrame) {
    const Vec3 slip = context.body().centre_velocity - context.actor.reference().ahead(0).centre_velocity;
    const float wire = head.wire(0);
    const bool thrown =
        on_floor(slip).norm() > kThrownOff + kFollow.slip_allowed * velocity_of(line.at(head.frame())).norm();
    // Within an action that ends, waiting more than once would keep it from ever getting there.
    const bool may_wait = head.frame() >= line.lead_frames() || line.lead.rows() == 0 || (!waited && head.is_in());
    if (thrown && may_wait && !head.is_lively() && std::max({wire, head.wire(kTakeFps), following.least_wire}) == 0) {
      context.replan = context.replan || head.is_in();
      waited = true;
      head.enter(kSteadying * kPlanFps);
    }
    context.intend(following.prompt);
    context.intent.in_character = following.in_character;
    context.intent.age = static_cast<float>(std::max(0.0, head.frame())) / kPlanFps;
    // Whoever lies or sits has nothing left to be carried through.
    const bool at_rest =
        line.cycle.rows() == 1 && head.frame() > line.lead_frames() && context.levelled().root.y() < kGrounded;
    context.intent.wire = at_rest ? 0 : std::max(wire, following.least_wire);
    context.intent.proven = easy && head.is_in() && context.stands_tall() && !thrown;
    if (wire > 0 || (line.ends() && head.is_aloft())) context.intent.commitment = kStuntPlan;
    context.intent.example = [example = head] { return example.example(); };
    if (treads) context.ask(drift_back(spot - context.place()));
    head.advance();
  }
  context.intend(following.prompt);
}

}  // namespace understudy
