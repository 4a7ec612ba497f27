#include "core/tasks/items/fling.h"

#include <algorithm>

#include "core/acting/warp.h"
#include "core/base/words.h"
#include "core/scene/handling.h"
#include "core/tasks/cue.h"
#include "core/tasks/doors/door_hand.h"
#include "core/tasks/items/fetch.h"
#include "core/tasks/items/holding.h"
#include "core/tasks/loads/load.h"
#include "core/tasks/planted.h"
#include "core/tasks/seats/posture.h"
#include "core/tasks/walking/go.h"

namespace understudy {
namespace {

/// A learned throw, and how it is suited to a flight.
struct FlingStyle {
  const char* title;
  float rate;        ///< Times its own tempo.
  float delay;       ///< Its own seconds from when the hand goes fastest forward to the release.
  float lift;        ///< Metres by which the release is raised. A hand that passes near the shoulder is hard to steer.
  float flattening;  ///< Radians below the slowest throw.
  float surplus;     ///< Times the speed that is needed, as the hand may go slower than its plan.
  float inward;      ///< Radians, as it goes wider.
  float pitch;       ///< Radians, of the fingers.
};
constexpr FlingStyle kUnderarmFling{.title = "toss underarm with the right hand",
                                    .rate = 1.15F,
                                    .delay = 0.05F,
                                    .lift = 0,
                                    .flattening = 0,
                                    .surplus = 1.1F,
                                    .inward = -0.05F,
                                    .pitch = radians(45)};
constexpr FlingStyle kOverarmFling{.title = "lob an easy right overhand throw",
                                   .rate = 1.25F,
                                   .delay = -0.03F,
                                   .lift = 0.15F,
                                   .flattening = radians(12),
                                   .surplus = 1,
                                   .inward = 0.17F,
                                   .pitch = radians(-70)};

/// A learned throw of the whole body, with its step. Its hand's way is bent about the release, by what it lacks of the
/// velocity that carries the item to the mark.
class Fling {
 public:
  Fling(Context& context, Joint wrist, const Vec3& mark) : anatomy_(&context.anatomy()), wrist_(wrist), mark_(mark) {
    constexpr float kUnderarm = 3.2F;           // Metres.
    constexpr float kWindingUp = 1.0F;          // Seconds that are played before the release,
    constexpr float kFollowingThrough = 0.75F;  // and after it.
    const Vec2 way = on_floor(mark) - context.place();
    style_ = way.norm() < kUnderarm ? &kUnderarmFling : &kOverarmFling;
    heading_ = heading_of(way);
    const Motion own = arm_action(context, style_->title, wrist);
    float fastest = 0;
    float release = 0;
    for (int frame = 1; frame < own.frames(); ++frame) {
      const float time = static_cast<float>(frame) / own.fps;
      if (const float ahead = velocity_in(own, time).z(); ahead > fastest)
        std::tie(fastest, release) = std::pair(ahead, time + style_->delay);
    }
    motion_.fps = kPlanFps;
    release_ = kWindingUp;
    for (int frame = 0; static_cast<float>(frame) <= (kWindingUp + kFollowingThrough) * kPlanFps; ++frame) {
      const float since = static_cast<float>(frame) / kPlanFps - kWindingUp;
      motion_.poses.push_back(sample(own, std::max(0.F, release + style_->rate * since)));
    }
    const Vec3 stand = at_height(between_feet(context.body().pose), context.actor.level());
    const Vec3 shift = stand - yaw(heading_) * at_height(between_feet(motion_.poses.front()), 0);
    for (Pose& pose : motion_.poses) pose = moved(pose, heading_, shift);
  }

  [[nodiscard]] const Motion& motion() const { return motion_; }
  /// Seconds.
  [[nodiscard]] float release() const { return release_; }

  /// `time` is that of the plan's first frame.
  void bend(Warper& warper, float time) const {
    constexpr float kTakingUp = 0.4F;  // Seconds in which the arm leaves its carrying pose.
    constexpr float kStroke = 0.11F;   // Seconds on each side of the release in which the lack is made up,
    constexpr float kFading = 0.45F;   // and in which the way is the action's own again.
    constexpr float kWhole = 0.09F;    // Seconds, likewise, in which the bend has its full weight.
    constexpr float kPastHip = 0.27F;  // Metres from the pelvis to the palm, sideways.
    Motion& plan = warper.plan();
    for (int frame = 0; frame < plan.frames(); ++frame) {
      const float then = time + static_cast<float>(frame) / plan.fps;
      const Pose own = sample(motion_, then);
      const float share =
          smoothstep(then / kTakingUp) * smoothstep((static_cast<float>(motion_.seconds()) - then) / kTakingUp);
      for (int joint = wrist_; joint != kSpine3; joint = kParent[joint])
        plan.poses[frame].rotations[joint] = plan.poses[frame].rotations[joint].slerp(share, own.rotations[joint]);
    }
    if (time > release_) return;
    const Vec3 outward = at_height(leftness(wrist_) * facing(heading_ + kPi / 2), 0);
    const float aside = outward.dot(palm_in(plan, release_ - time) - sample(plan, release_ - time).root);
    const Vec3 lift = Vec3(0, style_->lift, 0) + std::max(0.F, kPastHip - aside) * outward;
    const Vec3 lack = needed_from(palm_in(plan, release_ - time) + lift) - velocity_in(plan, release_ - time);
    const Quat turned = hand_pointing(wrist_, heading_, style_->pitch, style_ == &kUnderarmFling);
    for (int frame = 0; frame < plan.frames(); ++frame) {
      const float since = time + static_cast<float>(frame) / plan.fps - release_;
      const Vec3 palm = palm_of(*anatomy_, forward_kinematics(plan.poses[frame]), wrist_);
      warper.touch(frame, {wrist_, Toucher::By::Palm},
                   {palm + lift + kStroke * std::tanh(since / kStroke) * lack,
                    smoothstep((kFading - std::abs(since)) / (kFading - kWhole)), turned});
    }
  }

 private:
  [[nodiscard]] Vec3 palm_in(const Motion& motion, float time) const {
    return palm_of(*anatomy_, forward_kinematics(sample(motion, time)), wrist_);
  }

  [[nodiscard]] Vec3 velocity_in(const Motion& motion, float time) const {
    constexpr float kTick = 1.F / kTakeFps;
    return (palm_in(motion, time + kTick) - palm_in(motion, std::max(0.F, time - kTick))) / (2 * kTick);
  }

  [[nodiscard]] Vec3 needed_from(const Vec3& palm) const {
    constexpr float kFastest = 7.5F;   // m/s.
    constexpr float kShortest = 0.3F;  // Metres.
    const Vec3 gap = mark_ - palm;
    const float range = std::max(kShortest, on_floor(gap).norm());
    // The slowest throw halves the angle between the mark and straight up.
    const float elevation = (kPi / 2 + std::atan2(gap.y(), range)) / 2 - style_->flattening;
    const float drop = std::max(kShortest, range * std::tan(elevation) - gap.y());
    const float speed = range / std::cos(elevation) * std::sqrt(kGravity / (2 * drop));
    return std::min(style_->surplus * speed, kFastest) *
           at_height(std::cos(elevation) * facing(heading_of(on_floor(gap)) - leftness(wrist_) * style_->inward),
                     std::sin(elevation));
  }

  const Anatomy* anatomy_;
  Joint wrist_;
  Vec3 mark_;
  const FlingStyle* style_ = nullptr;
  float heading_ = 0;
  Motion motion_;
  float release_ = 0;
};

}  // namespace

/// The arm makes a throw's stroke.
struct warps::FlingStroke {
  std::shared_ptr<const Fling> fling;
  float time;  ///< Seconds of the throw at the plan's first frame.
};

void warps::apply(const FlingStroke& stroke, Warper& warper) { stroke.fling->bend(warper, stroke.time); }

namespace {

Routine drop_load(Context& context, std::string name) {
  constexpr float kParting = 0.7F;   // Seconds.
  constexpr float kWidening = 0.3F;  // Metres.
  const Grip held = Load(context, name).carried_by(context.actor.reference().ahead(0).pose);
  context.replan = true;
  for (const double began = context.now; context.since(began) < kParting; co_await kNextFrame) {
    context.intend(kStandPrompt);
    const auto goal = [&held, since = context.since(began)](float ahead) {
      Grip grip = held;
      grip.width += kWidening * smoothstep(3 * (since + ahead) / kParting);
      return GraspGoal{grip, 1 - smoothstep(2 * (since + ahead) / kParting - 1)};
    };
    context.ask(warps::Grasp{Schedule<GraspGoal>(goal)});
  }
}

}  // namespace

Routine fling_item(Context& context, std::string name, std::optional<Vec3> mark) {
  constexpr float kUsualThrow = 3.5F;  // Metres.
  constexpr float kLongestThrow = 5;
  constexpr float kPlayedLead = 1;      // Seconds from the walk to the release.
  constexpr float kArmsRoom = 0.8F;     // Metres.
  constexpr float kNearEnough = 0.15F;  // Metres.
  constexpr float kLastAim = 0.45F;     // Seconds before the release at which the last plan is made,
  constexpr float kCommitted = 0.2F;    // and after it until which that is kept.
  co_await take_item(context, name);
  if (!mark) mark = at_height(context.place() + kUsualThrow * facing(context.heading()), context.actor.level());
  context.marker = mark;
  const Vec2 target = on_floor(*mark);
  const Vec2 away = context.place() - target;
  // The arm needs room, which there is not at the table that the item came from.
  const Footprint range{target, Vec2::UnitX(), Vec2::Zero(), std::min(away.norm(), kLongestThrow) - kArmsRoom};
  const Vec2 stand =
      open_ground(obstacles_except(context, {}), range, heading_of(away), kArmsRoom).value_or(context.place());
  Walk walk;
  walk.tolerance = kNearEnough;
  walk.lead = kPlayedLead;
  walk.destination = [&] { return Spot{stand, heading_of(Vec2(target - stand))}; };
  co_await walk_to(context, walk);
  const std::optional<Joint> wrist = hand_on(context, name);
  if (!wrist) throw TaskFailed(in_quotes(name) + " was dropped on the way");

  const auto fling = std::make_shared<const Fling>(context, *wrist, *mark);
  Playing playing;
  playing.prompt = "throw";
  playing.motion = fling->motion();
  playing.arms_busy = true;
  playing.each_frame = [&, aimed = false](float frame) mutable {
    const float time = frame / kPlanFps;
    const float since = time - fling->release();
    if (since > -kLastAim && !std::exchange(aimed, true)) context.replan = true;
    context.intent.commitment = aimed && since < kCommitted ? 1 : 0;
    context.ask(warps::Resample{});
    context.ask(warps::shared(warps::FlingStroke{fling, time}));
    if (since > -0.5F / kTakeFps) {
      context.hand(*wrist) = {};
      context.mark();
    }
    return true;
  };
  co_await play(context, playing);
}

Routine drop(Context& context, const deeds::Drop& order) {
  constexpr float kFalling = 0.9F;   // Seconds.
  constexpr float kArmStays = 0.3F;  // Seconds.
  std::string name = order.load;
  for (const PlacedProp* held : {held_prop(context), item_in(context, kRightWrist), item_in(context, kLeftWrist)}) {
    if (name.empty() && held != nullptr) name = held->prop.name;
  }
  if (name.empty()) throw TaskFailed("the actor holds nothing to drop");
  const std::optional<Joint> wrist = hand_on(context, name);
  if (!wrist && held_prop(context) != &context.prop(name))
    throw TaskFailed("the actor is not holding " + in_quotes(name));
  co_await wait_for_cue(context, 0);
  context.mark();
  if (!wrist) co_return co_await drop_load(context, name);
  context.hand(*wrist) = {};
  Routine resting = rest(context, std::nullopt);
  for (const double began = context.now; context.since(began) < kFalling; co_await kNextFrame) {
    resting.advance();
    const auto lowered = [since = context.since(began)](float ahead) {
      return smoothstep((since + ahead - kArmStays) / kFalling);
    };
    context.ask(warps::Hang{*wrist, Schedule<float>(lowered)});
  }
}

}  // namespace understudy
