#include "core/actor/actor.h"

#include <utility>

#include "core/tracker/mend.h"

namespace understudy {
namespace {

constexpr std::size_t kRememberedFrames = 16;
constexpr float kTouch = 1;  // Newtons.

static_assert(kTrackerFps == static_cast<int>(kTakeFps));

BodyState latest_state(const Anatomy& anatomy, const Motion& past) {
  const Pose& now = past.poses.back();
  return state_between(anatomy, past.poses[std::max(0, past.frames() - 2)], now, now, 1 / kTakeFps);
}

void remember(std::deque<Pose>& poses, const Pose& pose) {
  poses.push_back(pose);
  if (poses.size() > kRememberedFrames) poses.pop_front();
}

}  // namespace

TrackerSettings tracker_settings(const Parameters& parameters) {
  const bool wired = parameters.automatic("tracker.assist");
  return {parameters.real("tracker.stiffness"), parameters.real("tracker.damping"), parameters.real("tracker.strength"),
          wired ? 0 : parameters.real("tracker.assist"), wired};
}

std::vector<JointForce> shove_at(std::span<const Push> pushes, int frame) {
  constexpr int kShoveFrames = 3;  // A push is spread over a tenth of a second, as a hand's would be.
  std::vector<JointForce> forces;
  for (const Push& push : pushes) {
    const long age = frame - std::lround(push.at * kTakeFps);
    if (age >= 0 && age < kShoveFrames && !push.impulse.isZero(0))
      forces.push_back({push.joint, push.impulse * kTakeFps / kShoveFrames});
  }
  return forces;
}

Actor::Actor(const Policy& policy, const BodyState& start, Actor* beside)
    : policy_(&policy),
      world_(beside != nullptr ? World(policy.anatomy, start, beside->world_) : World(policy.anatomy, start)),
      body_(world_.body()),
      plan_{body_},
      performed_{body_.pose},
      intended_{body_.pose} {}

Actor::Actor(const Policy& policy, const Motion& past, bool physics, Actor* beside)
    : Actor(policy, latest_state(policy.anatomy, past), beside) {
  physics_ = physics;
  performed_.clear();
  for (const Pose& pose : past.poses) remember(performed_, pose);
  intended_ = performed_;
}

void Actor::restart(const Pose& pose) {
  tracker_.relax();
  rewind({state_between(anatomy(), pose, pose, pose, 1), tracker_});
}

void Actor::rewind(const Moment& moment) {
  world_.restart(moment.body);
  tracker_ = moment.tracker;
  terrain_ = {};
  body_ = world_.body();
  plan_ = {body_};
  fade_frames_ = 0;
  frame_ = 0;
  performed_ = intended_ = {body_.pose};
}

void Actor::follow(const Motion& plan, int fade_frames) {
  fresh_ = resampled(plan, kTakeFps);
  if (physics_) {
    for (Pose& pose : fresh_.poses) lay_hands_on_floor(anatomy(), pose);
  }
  former_ = std::exchange(plan_, {});
  former_.erase(former_.begin(), former_.begin() + static_cast<std::ptrdiff_t>(std::exchange(frame_, 0)));
  fade_over(physics_ && std::ssize(former_) > fade_frames ? fade_frames : 0);
}

void Actor::fade_over(int frames) {
  fade_frames_ = std::min(frames, static_cast<int>(former_.size()));
  Motion merged = fresh_;
  for (int i = 0; i < std::min(fade_frames_, merged.frames()); ++i) {
    const float share = smoothstep(static_cast<float>(i) / static_cast<float>(fade_frames_));
    merged.poses[i] = blend(former_[i].pose, merged.poses[i], share);
  }
  plan_ = states_of(anatomy(), merged);
  if (fade_frames_ > 0) plan_.front() = former_.front();
}

Observation Actor::observation() const { return terrain_.observation(tracker_, world_, reference()); }

FrameFacts Actor::step(const Efforts& efforts) {
  return step(efforts, physics_ ? Action(act(*policy_, observation()) + efforts.nudge) : Action::Zero());
}

FrameFacts Actor::step(const Efforts& efforts, const Action& action) {
  return end_frame(physics_ ? tracker_.advance(world_, reference(), action, efforts) : Assist());
}

std::vector<FrameFacts> Actor::step_together(std::span<Actor* const> cast, std::span<const Efforts> efforts) {
  std::vector<Assist> assists(cast.size());
  if (cast.front()->physics_) {
    for (std::size_t i = 0; i < cast.size(); ++i) {
      Actor& actor = *cast[i];
      const Action action = act(*actor.policy_, actor.observation()) + efforts[i].nudge;
      assists[i] = actor.tracker_.begin(actor.world_, actor.reference(), action, efforts[i]);
    }
    for (int step = 1; step <= kStepsPerFrame; ++step) {
      for (std::size_t i = 0; i < cast.size(); ++i)
        cast[i]->tracker_.drive(cast[i]->world_, cast[i]->reference(), efforts[i], step);
      cast.front()->world_.step();
      for (Actor* actor : cast) actor->tracker_.feel(actor->world_);
    }
  }
  std::vector<FrameFacts> facts(cast.size());
  for (std::size_t i = 0; i < cast.size(); ++i) facts[i] = cast[i]->end_frame(assists[i]);
  return facts;
}

FrameFacts Actor::end_frame(const Assist& assist) {
  if (physics_ && world_.diverged()) return {};
  FrameFacts facts{assist.force, assist.torque};
  frame_ = std::min(frame_ + 1, plan_.size() - 1);
  body_ = physics_ ? world_.body() : plan_[frame_];
  terrain_.update(world_.props(), body_);
  facts.tracking_error = tracking_error(body_, reference());
  for (const int joint : kLinks) {
    const bool touches = physics_ ? world_.contact_forces()[joint].norm() > kTouch
                                  : anatomy().lowest_point(joint, body_.world) - level() < 0.005F;
    facts.contacts |= touches ? 1U << static_cast<unsigned>(joint) : 0U;
  }
  remember(performed_, pose());
  remember(intended_, plan_[frame_].pose);
  return facts;
}

Pose Actor::pose() const {
  Pose pose = body_.pose;
  if (!physics_) return pose;
  constexpr float kMostToeBend = 1;     // Radians.
  constexpr float kToeRelease = 0.07F;  // Metres above the floor at which the toes have straightened.
  for (const int toe : {kLeftFoot, kRightFoot}) {
    const int ankle = kParent[toe];
    const float pitch =
        std::asin(std::clamp(-(body_.world.rotations[ankle] * Vec3::UnitZ()).y(), 0.F, std::sin(kMostToeBend)));
    const float pressed = 1 - smoothstep((anatomy().lowest_point(ankle, body_.world) - level()) / kToeRelease);
    pose.rotations[toe] = from_rotation_vector(Vec3(-pitch * pressed, 0, 0));
  }
  return pose;
}

Motion Actor::plan_ahead() const {
  Motion motion{kTakeFps, {}};
  for (const BodyState& state : reference().states) motion.poses.push_back(state.pose);
  return motion;
}

}  // namespace understudy
