#include "core/director/follower.h"

#include <algorithm>

#include "core/tasks/acts/trial.h"
#include "core/tracker/mend.h"

namespace understudy {
namespace {

constexpr int kShortestRewind = 30;  // Frames. A try must also last this long past the loss.

bool gets_farther(const TrackedFrames& one, const TrackedFrames& other) {
  return !one.back().strayed() || one.back().number > other.back().number;
}

}  // namespace

Follower::Follower(const Policy& policy, const Motion& motion, const Parameters& parameters)
    : policy_(policy),
      clip_(mended(policy.anatomy, resampled(motion, kTakeFps))),
      wanted_(clip_),
      seats_(seats_under(policy.anatomy, clip_)),
      wire_(clip_.poses.size(), 0.F),
      actor_(policy, states_of(policy.anatomy, stretch(0, 2)).front()),
      random_(parameters.integer("planner.seed")) {
  actor_.set_settings(tracker_settings(parameters));
}

Motion Follower::stretch(int first, int frames) const {
  const auto poses = wanted_.poses.begin();
  return {kTakeFps, {poses + first, poses + std::min(first + frames, wanted_.frames())}};
}

void Follower::rewind(const TrackedFrame& frame) {
  actor_.rewind(frame.moment);
  handed_until_ = 0;
}

TrackedFrame Follower::after(const TrackedFrame& before, bool limp, const Action& nudge) {
  constexpr int kLookAhead = 45;
  constexpr int kStretch = 150;  // Frames handed to the actor at a time, so that memory does not grow with length.
  constexpr float kBackOnPlan = 0.4F;
  if (before.number >= handed_until_) {
    actor_.follow(stretch(before.number, kStretch + kLookAhead), 0);
    handed_until_ = before.number + kStretch;
  }
  if (!seats_.empty()) actor_.world().set_props(seats_at(seats_, before.number));
  const Efforts efforts{{}, 0, limp, before.facts.fallen ? 0 : wire_[before.number]};
  const FrameFacts facts = actor_.step(efforts, act(policy_, actor_.observation()) + nudge);
  TrackedFrame frame{before.number + 1, actor_.pose(), facts,
                     actor_.moment(),   before.falls,  straying(actor_.body(), actor_.reference())};
  frame.facts.fallen = frame.falls.fell(actor_.anatomy(), actor_.body(), actor_.reference()) ||
                       (before.facts.fallen && frame.straying > kBackOnPlan);
  return frame;
}

TrackedFrames Follower::another_try(const TrackedFrames& recent, int start, const Action& nudge, bool patient) {
  constexpr float kBeyondRescue = 0.9F;  // Mean joint error, metres. A cut in the motion is not to be flown across.
  const auto gives_up = [patient](const TrackedFrame& frame) {
    return patient ? frame.facts.fallen || frame.facts.tracking_error > kBeyondRescue : frame.strayed();
  };
  TrackedFrames frames(recent.begin(), recent.begin() + (start - recent.front().number + 1));
  rewind(frames.back());
  const int end = std::min(last_frame(), recent.back().number + kShortestRewind);
  do {
    const float share = static_cast<float>(frames.back().number - start) / static_cast<float>(end - start);
    frames.push_back(after(frames.back(), false, std::sin(kPi * share) * nudge));
    if (diverged()) return recent;
  } while (frames.back().number < end && !gives_up(frames.back()));
  return frames;
}

void Follower::retake(TrackedFrames& recent, int tries) {
  constexpr float kNudge = 0.7F;  // Units of action.
  for (int index = 0; index < tries && recent.back().strayed(); ++index) {
    const int back = kShortestRewind + random_.below(kLongestRewind - kShortestRewind);
    const Action nudge = Action::NullaryExpr([this] { return kNudge * random_.normal(); });
    TrackedFrames other = another_try(recent, std::max(recent.front().number, recent.back().number - back), nudge);
    if (gets_farther(other, recent)) recent = std::move(other);
  }
  if (recent.back().strayed() && actor_.tracker().settings.wired) retake_on_wire(recent);
  if (recent.back().strayed()) rewind(recent.back());
}

void Follower::retake_on_wire(TrackedFrames& recent) {
  constexpr int kMostTries = 40;
  std::size_t level = 0;
  for (int index = 0; index < kMostTries && level <= kWireLevels.size() && recent.back().strayed(); ++index) {
    std::vector<float> strayings(recent.size());
    std::ranges::transform(recent, strayings.begin(), &TrackedFrame::straying);
    // As a last resort, the strongest wire need only bring the body out on the other side.
    const bool last_resort = level == kWireLevels.size();
    const int first = recent.front().number + onset_of_trouble(strayings);
    const int last = recent.back().number + (last_resort ? kShortestRewind : kWireFollowThrough);
    const auto passage = std::span(wire_).subspan(first).first(std::min(last + kShortestRewind, last_frame()) - first);
    const std::vector<float> without(passage.begin(), passage.end());
    raise_wire(wire_, first, last, last_resort ? kWireLevels.back() : kWireLevels[level]);
    TrackedFrames other = another_try(recent, first, Action::Zero(), last_resort);
    if (last_resort ? !other.back().lost() : !other.back().strayed() || other.back().number > last) {
      recent = std::move(other);
      if (recent.back().number == last_frame() && last_resort) return;
      level = 0;
    } else {
      std::ranges::copy(without, passage.begin());
      ++level;
    }
  }
}

void Follower::rejoin(const TrackedFrame& frame) {
  constexpr float kEaseSpeed = 0.2F / kTakeFps;  // Metres a frame.
  constexpr float kEaseTurn = 0.8F / kTakeFps;   // Radians a frame.
  constexpr float kFadeFrames = 18;
  float turn = wrapped(heading_of(frame.pose) - heading_of(clip_.poses[frame.number]));
  Vec2 place = on_floor(frame.pose.root);
  int at = frame.number;
  for (bool home = false; at <= last_frame() && (!home || at < moved_until_); ++at) {
    const Pose& own = clip_.poses[at];
    const float fade = smoothstep(static_cast<float>(at - frame.number) / kFadeFrames);
    Pose& pose = wanted_.poses[at] = blend(frame.pose, moved(own, turn, Vec3::Zero()), fade);
    pose.root = at_height(place, pose.root.y());
    const Vec2 gap = on_floor(own.root) - place;
    home = fade == 1 && turn == 0 && gap.norm() < kEaseSpeed;
    place += fade * (gap.norm() < kEaseSpeed ? gap : Vec2(kEaseSpeed * gap.normalized()));
    place += fade * on_floor(yaw(turn) * (clip_.poses[std::min(at + 1, last_frame())].root - own.root));
    turn -= fade * std::clamp(turn, -kEaseTurn, kEaseTurn);
  }
  moved_until_ = at;
  rewind(frame);
}

}  // namespace understudy
