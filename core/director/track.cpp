#include "core/director/track.h"

#include "core/base/random.h"
#include "core/tasks/falls.h"

namespace understudy {
namespace {

constexpr float kLostError = 0.5F;     // Mean joint error, metres, at which the step fails.
constexpr float kStrayError = 0.45F;   // And at which there is a retake.
constexpr float kSettledError = 0.3F;  // Retakes that did not help are not tried again until it is back to this.
constexpr int kShortestRewind = 30;    // Frames.
constexpr int kLongestRewind = 120;

struct TrackedFrame {
  int number = 0;
  Pose pose;
  FrameFacts facts;
  Actor::Moment moment;
  FallWatch falls{};

  [[nodiscard]] bool strayed() const { return facts.tracking_error > kStrayError; }
};

using TrackedFrames = std::deque<TrackedFrame>;

/// An actor that follows one motion, and can go back in it.
class Follower {
 public:
  Follower(const Policy& policy, const Motion& motion, const Parameters& parameters)
      : policy_(policy),
        wanted_(resampled(motion, kTakeFps)),
        actor_(policy, states_of(stretch(0, 2)).front()),
        random_(parameters.integer("planner.seed")) {
    actor_.set_settings(tracker_settings(parameters));
  }

  [[nodiscard]] int last_frame() const { return wanted_.frames() - 1; }
  [[nodiscard]] bool diverged() const { return actor_.world().diverged(); }
  [[nodiscard]] TrackedFrame first() const { return {0, actor_.pose(), {}, actor_.moment()}; }

  /// The actor must be at `before`. `nudge` is added to the policy's action.
  TrackedFrame after(const TrackedFrame& before, const Action& nudge = Action::Zero()) {
    constexpr int kLookAhead = 30;
    constexpr int kStretch = 300;  // Frames handed to the actor at a time, so that memory does not grow with length.
    if (before.number >= handed_until_) {
      actor_.follow(stretch(before.number, kStretch + kLookAhead), 0);
      handed_until_ = before.number + kStretch;
    }
    Efforts efforts;
    efforts.limp = before.facts.fallen;  // A fallen body is not dragged along after the motion.
    FrameFacts facts = actor_.step(efforts, act(policy_, actor_.observation()) + nudge);
    FallWatch falls = before.falls;
    facts.fallen = falls.fell(actor_.body(), actor_.reference()) || before.facts.fallen;
    return {before.number + 1, actor_.pose(), facts, actor_.moment(), falls};
  }

  /// Replaces the end of `recent`, whose last frame has strayed, with the try that gets farthest.
  void retake(TrackedFrames& recent, int tries) {
    for (int index = 0; index < tries && recent.back().strayed(); ++index) {
      TrackedFrames other = another_try(recent);
      const bool sound = !diverged();
      if (sound && (other.back().number > recent.back().number || !other.back().strayed())) recent = std::move(other);
    }
    if (recent.back().strayed()) rewind(recent.back());
  }

 private:
  [[nodiscard]] Motion stretch(int first, int frames) const {
    const auto poses = wanted_.poses.begin();
    return {kTakeFps, {poses + first, poses + std::min(first + frames, wanted_.frames())}};
  }

  void rewind(const TrackedFrame& frame) {
    actor_.rewind(frame.moment);
    handed_until_ = 0;
  }

  TrackedFrames another_try(const TrackedFrames& recent) {
    constexpr float kNudge = 0.7F;  // Units of action.
    const int back = kShortestRewind + random_.below(kLongestRewind - kShortestRewind);
    TrackedFrames frames(recent.begin(), recent.begin() + std::max(1L, std::ssize(recent) - back));
    rewind(frames.back());
    const Action nudge = Action::NullaryExpr([this] { return kNudge * random_.normal(); });
    const int start = frames.back().number;
    const int end = std::min(last_frame(), recent.back().number + kShortestRewind);
    do {
      const float share = static_cast<float>(frames.back().number - start) / static_cast<float>(end - start);
      frames.push_back(after(frames.back(), std::sin(kPi * share) * nudge));
    } while (frames.back().number < end && !frames.back().strayed());
    return frames;
  }

  const Policy& policy_;
  Motion wanted_;
  Actor actor_;
  Random random_;
  int handed_until_ = 0;
};

}  // namespace

Take track(const Models& models, const Motion& motion, const Parameters& parameters, const Progress& progress) {
  Follower follower(models.policy, motion, parameters);
  Take take;
  take.parameters = parameters;
  Segment segment;
  segment.step.prompt = "track";
  segment.step.seconds = static_cast<float>(follower.last_frame()) / kTakeFps;
  segment.outcome = Segment::Outcome::Done;
  const auto keep = [&](const TrackedFrame& frame) {
    segment.last = frame.number;
    append(take, {frame.pose, frame.facts, {}, {segment}});
  };

  TrackedFrames recent{follower.first()};
  for (bool hopeful = true; recent.back().number < follower.last_frame();) {
    if (recent.back().number % kShortestRewind == 0) {
      report_progress(progress, static_cast<float>(recent.back().number) / static_cast<float>(follower.last_frame()));
    }
    recent.push_back(follower.after(recent.back()));
    if (hopeful && segment.reason.empty() && recent.back().strayed()) {
      if (const int tries = parameters.integer("tracker.retakes"); tries > 0) follower.retake(recent, tries);
      hopeful = !recent.back().strayed();
    }
    const float error = recent.back().facts.tracking_error;
    hopeful = hopeful || error < kSettledError;
    if (segment.reason.empty() && (error > kLostError || follower.diverged())) {
      segment.outcome = Segment::Outcome::Failed;
      segment.reason = "the body lost the motion at frame " + std::to_string(recent.back().number);
    }
    for (; recent.size() > kLongestRewind; recent.pop_front()) keep(recent.front());
  }
  std::ranges::for_each(recent, keep);
  return take;
}

}  // namespace understudy
