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
#include "core/tasks/overlay.h"
#include "core/tasks/pairs/meeting.h"
#include "core/tasks/seats/posture.h"
#include "core/tasks/walking/go.h"

namespace understudy {
namespace {

/// How one way of throwing is bent to its mark.
struct FlingStyle {
  const char* title;
  std::array<float, 3> release;  ///< Metres from the pelvis to the palm: outward, up and ahead.
  float flattening;              ///< Radians below the slowest throw.
  float surplus;                 ///< Times the speed that is needed, as the hand may go slower than its plan.
  float inward;                  ///< Radians, as it goes wider.
  float pitch;                   ///< Radians, of the fingers.
};
constexpr FlingStyle kUnderarmFling{
    "toss underarm with the right hand", {0.24F, 0.05F, 0.27F}, radians(-8), 1.25F, 0.04F, radians(45)};
constexpr FlingStyle kOverarmFling{
    "lob an easy right overhand throw", {0.29F, 0.75F, 0.2F}, radians(8), 1, 0.12F, radians(-70)};

/// A learned throw of one arm. About the release its hand goes straight, as fast as carries the item to the mark.
class Fling {
 public:
  Fling(Context& context, Joint wrist, const Vec3& mark)
      : anatomy_(&context.anatomy()), wrist_(wrist), heading_(heading_of(Vec2(on_floor(mark) - context.place()))) {
    constexpr float kUnderarm = 3.2F;  // Metres.
    constexpr float kFastest = 7.5F;   // m/s.
    constexpr float kShortest = 0.3F;  // Metres.
    const bool underarm = (on_floor(mark) - context.place()).norm() < kUnderarm;
    const FlingStyle& style = underarm ? kUnderarmFling : kOverarmFling;
    motion_ = arm_action(context, style.title, wrist);
    float fastest = 0;
    for (int frame = 1; frame < motion_.frames(); ++frame) {
      const float time = static_cast<float>(frame) / kPlanFps;
      const float ahead = own_palm(time + 1.F / kPlanFps).z() - own_palm(time - 1.F / kPlanFps).z();
      if (ahead > fastest) std::tie(fastest, release_) = std::pair(ahead, time);
    }
    from_ = yaw(heading_) * Vec3(style.release[0] * leftness(wrist), style.release[1], style.release[2]);
    const Vec3 gap = mark - context.at(kPelvis) - from_;
    const float range = std::max(kShortest, on_floor(gap).norm());
    // The slowest throw halves the angle between the mark and straight up.
    const float elevation = (kPi / 2 + std::atan2(gap.y(), range)) / 2 - style.flattening;
    const float speed =
        range / std::cos(elevation) * std::sqrt(kGravity / (2 * (range * std::tan(elevation) - gap.y())));
    velocity_ = std::min(style.surplus * speed, kFastest) *
                at_height(std::cos(elevation) * facing(heading_of(on_floor(gap)) - leftness(wrist) * style.inward),
                          std::sin(elevation));
    facing_ = hand_pointing(wrist, heading_, style.pitch, underarm);
  }

  [[nodiscard]] const Motion& motion() const { return motion_; }
  /// Seconds.
  [[nodiscard]] float release() const { return release_; }

  void bend(Pose& pose, float time) const {
    constexpr float kStroke = 0.42F;   // Metres before the release,
    constexpr float kThrough = 0.2F;   // and after it.
    constexpr float kDrawing = 0.45F;  // Seconds.
    const float since = time - release_;
    const float stroke = since < 0 ? kStroke : kThrough;
    const Vec3 place =
        pose.root + from_ + stroke * std::tanh(velocity_.norm() * since / stroke) * velocity_.normalized();
    lay_palm(*anatomy_, pose, wrist_, {place, facing_}, smoothstep(1.4F - std::abs(since) / kDrawing), true);
  }

 private:
  [[nodiscard]] Vec3 own_palm(float time) const {
    const Pose pose = sample(motion_, time);
    return palm_of(*anatomy_, forward_kinematics(pose), wrist_) - pose.root;
  }

  const Anatomy* anatomy_;
  Joint wrist_;
  float heading_;
  Motion motion_;
  float release_ = 0;
  Vec3 from_;  ///< The palm at the release, from the pelvis.
  Vec3 velocity_;
  Quat facing_;
};

Routine drop_load(Context& context, std::string name) {
  constexpr float kParting = 0.7F;   // Seconds.
  constexpr float kWidening = 0.3F;  // Metres.
  const Grip held = Load(context, name).carried_by(context.actor.reference().ahead(0).pose);
  context.replan = true;
  for (const double began = context.now; context.since(began) < kParting; co_await kNextFrame) {
    context.intend(kStandPrompt);
    add_shape(context, [anatomy = &context.anatomy(), held, since = context.since(began)](Pose& pose, float ahead) {
      Grip grip = held;
      grip.width += kWidening * smoothstep(3 * (since + ahead) / kParting);
      take_grip(*anatomy, pose, grip, 1 - smoothstep(2 * (since + ahead) / kParting - 1));
    });
  }
}

}  // namespace

Routine fling_item(Context& context, std::string name, std::optional<Vec3> mark) {
  constexpr float kUsualThrow = 3.5F;  // Metres.
  constexpr float kLongestThrow = 5;
  constexpr float kPlayedLead = 1;           // Seconds before the release that are played, at most.
  constexpr float kArmsRoom = 0.8F;          // Metres.
  constexpr float kNearEnough = 0.15F;       // Metres.
  constexpr float kLeastLead = 0.7F;         // Seconds before the release.
  constexpr float kFollowingThrough = 0.7F;  // Seconds after it.
  constexpr float kLastAim = 0.45F;          // Seconds before it at which the last plan is made,
  constexpr float kCommitted = 0.2F;         // and after it until which that is kept.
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
  const float skipped = std::max(0.F, fling->release() - kPlayedLead);
  const Motion played = excerpt(fling->motion(), static_cast<int>(skipped * kPlanFps), fling->motion().frames());
  const auto layer = std::make_shared<const Layer>(Layer{{features_of(played), {}}, ActionPart::Body});
  const float waiting = std::max(0.F, kLeastLead - fling->release());
  Routine standing = stand_at(context, {context.place(), heading_of(Vec2(target - context.place()))});
  context.replan = true;
  bool aimed = false;
  for (const double began = context.now + waiting - skipped;
       context.since(began) < fling->release() + kFollowingThrough; co_await kNextFrame) {
    const float time = context.since(began);
    const float since = time - fling->release();
    standing.advance();
    add_layer(context, layer, (time - skipped) * kPlanFps);
    context.intent.arms_busy = true;
    if (since > -kLastAim && !std::exchange(aimed, true)) context.replan = true;
    context.intent.commitment = aimed && since < kCommitted ? 1 : 0;
    context.intent.shape = [fling, time](Motion& plan) {
      plan = resampled(plan, kTakeFps);
      for (int frame = 0; frame < plan.frames(); ++frame)
        fling->bend(plan.poses[frame], time + static_cast<float>(frame) / plan.fps);
    };
    if (since < -0.5F / kTakeFps) continue;
    context.hand(*wrist) = {};
    context.mark();
  }
}

Routine drop(Context& context, const Step& step) {
  constexpr float kFalling = 0.9F;   // Seconds.
  constexpr float kArmStays = 0.3F;  // Seconds.
  std::string name = step.prop;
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
    add_shape(context, [hand = *wrist, since = context.since(began)](Pose& pose, float ahead) {
      hang_arm(pose, hand, smoothstep((since + ahead - kArmStays) / kFalling));
    });
  }
}

}  // namespace understudy
