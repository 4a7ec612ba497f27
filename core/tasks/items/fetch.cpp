#include "core/tasks/items/fetch.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/planner/knots.h"
#include "core/scene/item_grip.h"
#include "core/tasks/attention.h"
#include "core/tasks/blows/reach.h"
#include "core/tasks/items/holding.h"
#include "core/tasks/levels/climb.h"
#include "core/tasks/loads/carry.h"
#include "core/tasks/loads/placing.h"
#include "core/tasks/pairs/greet.h"
#include "core/tasks/walking/go.h"

namespace understudy {
namespace {

/// Lengths are in metres.
struct FetchSettings {
  int tries = 3;
  float highest = 1.8F;  ///< Above the ground.
  float knee_high = 0.55F;
  float standing_off = 0.44F;  ///< From an item to the one who reaches for it.
  float half_stance = 0.11F;
  float floor_delay = 0.5F;  ///< The share more time that a reach to the floor takes.
};
constexpr FetchSettings kFetch;

bool is_on_its_base(const PlacedProp& item) {
  constexpr float kToppling = 0.7F;  // The cosine of its tilt.
  return (item.transform.rotation * Vec3::UnitY()).y() > kToppling;
}

/// One arm's way out to a palm's place and back, in a body that bends as a learned reach does.
struct ArmReach {
  Joint wrist = kRightWrist;
  Transform goal;
  bool low = false;                  ///< The hand goes down with the shoulder. Otherwise it comes up over an edge.
  std::array<bool, 2> level{};       ///< Whether it carries an upright item on the way out, and on the way back.
  std::vector<Footprint> furniture;  ///< See carrying_palm.
  Dip::Times times;
  std::vector<float> extents;  ///< The dip's, at kPlanFps.

  [[nodiscard]] float share_at(float time) const {
    if (!low) return std::clamp(std::min(time / times.down, (times.end - time) / (times.end - times.back)), 0.F, 1.F);
    const float frame = std::clamp(time * kPlanFps, 0.F, static_cast<float>(extents.size() - 1));
    return std::lerp(extents[static_cast<std::size_t>(frame)], extents[static_cast<std::size_t>(std::ceil(frame))],
                     frame - std::floor(frame));
  }

  void bend(Warper& warper, int frame, float time, const Vec3& correction) const {
    constexpr float kArch = 0.07F;      // Metres.
    constexpr float kHipAside = 0.18F;  // Metres.
    constexpr float kHangingPitch = radians(70);
    constexpr float kOutFrom = 0.15F;   // Shares of the way: the hand goes out from here,
    constexpr float kOutOver = 0.78F;   // over this much,
    constexpr float kRisenBy = 0.6F;    // and is up by here.
    constexpr float kArchFalls = 0.3F;  // Shares of the way over which each happens.
    constexpr float kArchRises = 0.5F;
    constexpr float kTakingOver = 0.3F;
    Pose& pose = warper.pose(frame);
    const float share = share_at(time);
    const bool carries = level[time > times.down ? 1 : 0];
    const float heading = heading_of(pose);
    const Vec3 shoulder = forward_kinematics(pose).positions[shoulder_of(wrist)];
    const Vec2 hip = on_floor(pose.root) + kHipAside * leftness(wrist) * facing(heading + kPi / 2);
    const Vec3 over = low ? shoulder : at_height(hip, shoulder.y());
    const Vec3 hanging(0.06F * leftness(wrist), -0.57F, 0.07F);  // Metres from there to the palm.
    const Transform home =
        carries ? carrying_palm(pose, wrist, furniture)
                : Transform{over + yaw(heading) * hanging, hand_pointing(wrist, heading, kHangingPitch, true)};
    const Vec3 way = goal.position + correction - home.position;
    const float across = low ? share : smoothstep((share - kOutFrom) / kOutOver);
    const float rise = low ? share : smoothstep(share / (way.y() > 0 ? kRisenBy : 1));
    const float arch = kArch * smoothstep((1 - share) / kArchFalls) * smoothstep(share / kArchRises);
    const Transform palm{home.position + at_height(across * on_floor(way), rise * way.y() + arch),
                         home.rotation.slerp(smoothstep(share), goal.rotation)};
    if (!carries && time > times.back) hang_arm(pose, wrist, 1);
    warper.touch(frame, {wrist, Toucher::By::EasedPalm, true},
                 {palm.position, carries ? 1 : smoothstep(share / kTakingOver), palm.rotation});
  }
};

}  // namespace

/// The arm makes a reach, from wherever each planned pose has its shoulder.
struct warps::Fetching {
  std::shared_ptr<const ArmReach> reach;
  float time;       ///< Seconds of the reach at the plan's first frame.
  Vec3 correction;  ///< Of its goal, metres.
};

void warps::apply(const Fetching& fetching, Warper& warper) {
  for (int frame = 0; frame < warper.frames(); ++frame)
    fetching.reach->bend(warper, frame, fetching.time + warper.seconds(frame), fetching.correction);
}

namespace {

/// Raised, if need be, so that the hand is not inside what the item rests on.
Transform above_surface(const Anatomy& anatomy, Joint wrist, Transform palm, float surface) {
  constexpr float kGap = 0.004F;  // Metres.
  const float depth = (palm.rotation.conjugate() * Vec3::UnitY()).cwiseAbs().dot(anatomy.links[wrist].half);
  palm.position.y() = std::max(palm.position.y(), surface + depth + kGap);
  return palm;
}

/// The hand that comes to an item's grip point from a heading. The lower it is, the more the fingers point down.
Quat hand_for(const Context& context, Joint wrist, float heading, float height, bool thumb_up, bool loaded) {
  constexpr float kLevelAt = 0.95F;     // Metres above the ground, from which the fingers dip,
  constexpr float kDippingOver = 0.7F;  // over this much.
  constexpr float kLoadedPitch = 0.1F;  // Radians, with the palm down.
  constexpr float kHighPitch = 0.15F;
  constexpr float kLowPitch = 0.5F;
  constexpr float kTurnedIn = radians(12);  // With the thumb up.
  constexpr float kMostDip = radians(25);
  const float lowness = smoothstep((kLevelAt - height + context.actor.level()) / kDippingOver);
  if (!thumb_up)
    return hand_pointing(wrist, heading, loaded ? kLoadedPitch : std::lerp(kHighPitch, kLowPitch, lowness), false);
  return hand_pointing(wrist, heading - leftness(wrist) * kTurnedIn, kUprightPitch + (loaded ? 0 : kMostDip * lowness),
                       true);
}

/// Taking an item up, or standing it on a spot.
class Errand {
 public:
  /// With `place`, the hand holds the item, and its underside is to go there.
  Errand(Context& context, std::string name, Joint wrist, std::optional<Vec3> place)
      : context_(context),
        name_(std::move(name)),
        wrist_(wrist),
        place_(std::move(place)),
        dip_(reach_for(context, wrist, grip().y() - context.actor.level())) {}

  /// Throws TaskFailed if there is nowhere to stand.
  [[nodiscard]] Spot stance() const {
    constexpr float kAboveGrip = 0.05F;  // Metres.
    return stance_to_reach(context_, &dip_, wrist_, grip() + Vec3(0, kAboveGrip, 0), kFetch.standing_off,
                           kFetch.half_stance, name_);
  }

  Routine perform(Spot spot) {
    constexpr float kOutward = 0.85F;  // Seconds, and half as much again to the floor.
    constexpr float kStay = 0.4F;
    constexpr float kWaistHigh = 1.1F;       // Metres.
    constexpr float kStraightening = 0.08F;  // Metres.
    constexpr float kHangingLow = 0.3F;      // How far the other arm just hangs.
    constexpr float kHangingHigh = 0.85F;
    const float heading = spot.heading.value_or(0);
    const float height = grip().y() - context_.actor.level();
    const float outward = kOutward * (1 + kFetch.floor_delay * smoothstep(1 - height));
    const Verb verb = context_.step != nullptr ? context_.step->verb() : Verb::Act;
    timed_ = place_ ? verb == Verb::PutDown || verb == Verb::Carry : verb == Verb::PickUp;
    context_.marker = grip();
    Walk walk;
    walk.destination = [&spot] { return spot; };
    if (timed_) walk.lead = outward;
    const std::function<Footholds()> footholds = [&spot] { return footholds_at(spot, kFetch.half_stance); };
    Motion steps;
    co_await walk_up(context_, walk, footholds, steps);
    if (place_ && item_in(context_, wrist_) == nullptr) co_return;

    const auto reach = std::make_shared<ArmReach>();
    const bool upright = stands_upright(item().prop);
    const float down = outward / tempo_for(context_, outward, timed_);
    *reach = {wrist_,
              palm_there(heading),
              height < kFetch.knee_high,
              {upright && place_, upright && !place_},
              furniture_near(context_),
              {0, down, down + kStay, down + kStay + outward / tempo_for(context_, 0, false)},
              {}};
    // Above the knee, the arm straightens and the back leans before the knees bend.
    const Vec3 wrist_there = reach->goal.to_world(-context_.anatomy().links[wrist_].centre) +
                             Vec3(0, height > kFetch.knee_high && height < kWaistHigh ? kStraightening : 0, 0);
    const float depth = reach_depth(context_, dip_, wrist_, wrist_there, {between_feet(steps.poses.back()), heading});
    Playing playing;
    playing.motion.fps = kPlanFps;
    for (int frame = 0; static_cast<float>(frame) <= reach->times.end * kPlanFps + 1; ++frame) {
      const float time = static_cast<float>(frame) / kPlanFps;
      Pose& pose = playing.motion.poses.emplace_back(dip_.at(time, reach->times, depth));
      // The other arm's part in a whole reach is too much for a small one.
      hang_arm(pose, static_cast<Joint>(kMirror[wrist_]), reach->low ? kHangingLow : kHangingHigh);
      reach->extents.push_back(dip_.extent(time, reach->times));
    }
    playing.motion = set_on_feet(std::move(playing.motion), steps, heading, context_.actor.level());
    Warper warper(context_.anatomy(), playing.motion);
    warps::apply(warps::Fetching{reach, 0, Vec3::Zero()}, warper);
    playing.prompt = "reach for something";
    playing.ramp = 3;
    playing.arms_busy = true;
    playing.each_frame = [this, reach](float frame) { return steer(reach, frame / kPlanFps); };
    co_await play(context_, playing);
    if (item_in(context_, wrist_) == nullptr) context_.hand(wrist_) = {};
  }

 private:
  [[nodiscard]] const PlacedProp& item() const { return context_.prop(name_); }
  [[nodiscard]] Vec3 grip() const {
    const Vec3 own = grip_point(item().prop);
    return place_ ? Vec3(*place_ + Vec3(0, own.y(), 0)) : item().transform.to_world(own);
  }

  [[nodiscard]] Transform palm_there(float heading) const {
    const Prop& prop = item().prop;
    const bool from_side = stands_upright(prop) && (place_ || is_on_its_base(item()));
    const Quat rotation = hand_for(context_, wrist_, heading, grip().y(), from_side, place_.has_value());
    const Quat hand = place_ ? context_.body().world.rotations[wrist_] : rotation;
    const Quat in_hand = hand.conjugate() * item().transform.rotation;
    Vec3 point = grip();
    // It is a sword's middle that goes on the spot, and not its hilt.
    if (place_) point += at_height(on_floor(rotation * in_hand * at_height(on_floor(grip_point(prop)), 0)), 0);
    return above_surface(context_.anatomy(), wrist_, {point - rotation * grip_from_palm(prop, in_hand), rotation},
                         place_ ? place_->y() : footprint(item()).bottom);
  }

  /// Aims the hand afresh as it closes in, and closes or opens it. Gives false once the next step may begin.
  bool steer(const std::shared_ptr<const ArmReach>& reach, float time) {
    constexpr float kAimEvery = 0.2F;  // Seconds.
    constexpr float kMostCorrection = 0.12F;
    constexpr float kCorrectingFrom = 0.05F;  // Seconds before the hand is due, from which it is corrected
    constexpr float kCorrecting = 0.12F;      // by this share of its miss each frame.
    constexpr float kClosingFrom = 0.1F;      // Seconds before it is due.
    constexpr float kClosing = 0.025F;        // Metres from its place,
    constexpr float kLaxer = 0.2F;            // and more for each second that it is late.
    constexpr float kTouching = 0.006F;       // Metres.
    constexpr float kTokenSqueeze = 0.01F;
    constexpr float kNearlyBack = 0.15F;  // Of the way.
    const Dip::Times& times = reach->times;
    const Vec3 miss = reach->goal.position - palm_of(context_.anatomy(), context_.actor.real_body().world, wrist_);
    const float late = time - times.down;
    const bool pending = (item_in(context_, wrist_) != nullptr) == place_.has_value();
    if (pending && late > -kCorrectingFrom && time < times.back)
      correction_ = capped(correction_ + kCorrecting * miss, kMostCorrection);
    if (pending && time > std::max(aimed_ + kAimEvery, times.down - 2 * kAimEvery) && time < times.back) {
      aimed_ = time;
      context_.replan = true;
    }
    HandUse& use = context_.hand(wrist_);
    if (!place_) {
      use = {name_, -1, use.closed || (late > -kClosingFrom && miss.norm() < kClosing + kLaxer * std::max(0.F, late))};
    } else if (late > -kClosingFrom && (footprint(item()).bottom < place_->y() + kTouching || time > times.back)) {
      use.closed = false;
    }
    if (timed_ && !pending) context_.mark();
    context_.intent.targets.clear();
    // The tracker is kept from balancing with the arms.
    if (time < times.back + kAimEvery) context_.intent.squeeze = kTokenSqueeze;
    context_.ask(warps::shared(warps::Fetching{reach, time, correction_}));
    const Verb verb = context_.step != nullptr ? context_.step->verb() : Verb::Act;
    const bool goes_on = context_.next != nullptr || (!place_ && verb != Verb::PickUp && verb != Verb::Use);
    return !goes_on || time < times.back || reach->share_at(time) > kNearlyBack;
  }

  Context& context_;
  std::string name_;
  Joint wrist_;
  std::optional<Vec3> place_;
  Dip dip_;
  bool timed_ = false;
  Vec3 correction_ = Vec3::Zero();  ///< Makes up for whatever the body falls short of its plan.
  float aimed_ = 0;
};

/// The free spots on a top, the handiest first: near the actor, and a little in from the edge.
std::vector<Vec3> spots_on(const Context& context, const PlacedProp& support, const Prop& item) {
  constexpr int kAcross = 6;  // On each side of the middle.
  constexpr float kHandsRoom = 0.09F;
  constexpr float kFromEdge = 0.11F;  // Metres.
  constexpr float kApart = 0.1F;
  constexpr float kOnTop = 0.03F;
  const float radius = on_floor(item.size).minCoeff() / 2;
  const Vec3 middle = top_of(support);
  const Footprint outline = footprint(support);
  const bool seat = has_back(support.prop);
  const Vec2 axis = seat ? facing(support.prop.heading + kPi / 2) : outline.axis;
  const Vec2 half =
      ((seat ? Vec2(on_floor(support.prop.size) / 2) : outline.half).array() - radius - kFromEdge).max(0.F);
  std::vector<Vec3> spots;
  for (int i = -kAcross; i <= kAcross; ++i) {
    for (int j = -kAcross; j <= kAcross; ++j) {
      const Vec2 offset = Vec2(static_cast<float>(i), static_cast<float>(j)).cwiseProduct(half) / kAcross;
      const Vec3 spot = middle + at_height(offset.x() * axis + offset.y() * Vec2(-axis.y(), axis.x()), 0);
      const auto crowds = [&](const PlacedProp& other) {
        return &other != &support && other.prop.name != item.name &&
               signed_distance(other, spot + Vec3(0, radius + kHandsRoom + 0.01F, 0)) < radius + kHandsRoom;
      };
      const auto repeats = [&spot](const Vec3& other) { return (other - spot).norm() < kApart; };
      if (signed_distance(support, spot) < kOnTop && std::ranges::none_of(spots, repeats) &&
          std::ranges::none_of(context.props, crowds))
        spots.push_back(spot);
    }
  }
  std::ranges::stable_sort(spots, {}, [&](const Vec3& spot) {
    return (on_floor(spot) - context.place()).norm() + (spot - middle).norm() / 2;
  });
  return spots;
}

std::vector<Vec3> spots_nearby(const Context& context, const Prop& item) {
  constexpr float kHandy = 1.5F;  // Metres.
  constexpr float kLowestTop = 0.3F;
  constexpr float kHighestTop = 1.4F;
  const PlacedProp* nearest = nullptr;
  float least = kHandy;
  for (const PlacedProp& placed : context.props) {
    const Footprint outline = footprint(placed);
    const float height = outline.top - context.actor.level();
    const bool top = placed.prop.type == PropType::Table || placed.prop.type == PropType::Block;
    if (top && height > kLowestTop && height < kHighestTop && outline.distance(context.place()) < least)
      std::tie(nearest, least) = std::pair(&placed, outline.distance(context.place()));
  }
  std::vector<Vec3> spots = nearest != nullptr ? spots_on(context, *nearest, item) : std::vector<Vec3>();
  spots.resize(std::min<std::size_t>(spots.size(), 3));
  if (const auto point =
          open_ground(obstacles_except(context, {}), {context.place()}, context.heading(), kFetch.standing_off))
    spots.push_back(at_height(*point, context.actor.level()));
  return spots;
}

std::vector<Vec3> spots_for(const Context& context, const std::string& name, const std::optional<Vec3>& goal) {
  const Prop& item = context.prop(name).prop;
  if (!goal) return spots_nearby(context, item);
  const PlacedProp* support = prop_under(context, *goal, {&name, 1});
  if (support != nullptr && (top_of(*support) - *goal).norm() < 0.01F) return spots_on(context, *support, item);
  return {*goal};
}

Routine let_it_settle(Context& context, const std::string& name) {
  constexpr float kLongest = 2;      // Seconds.
  constexpr float kAtRest = 0.002F;  // Metres a frame.
  Vec3 before = Vec3::Constant(1e3F);
  for (const double began = context.now;
       (context.prop(name).transform.position - before).norm() > kAtRest && context.since(began) < kLongest;
       co_await kNextFrame) {
    before = context.prop(name).transform.position;
    context.intend(kStandPrompt);
  }
}

}  // namespace

Routine take_item(Context& context, std::string name) {
  constexpr float kHeaviestItem = 8;  // Kilograms.
  if (!context.actor.physical()) throw TaskFailed(in_quotes(name) + " cannot be held without physics");
  if (context.prop(name).prop.mass > kHeaviestItem) throw TaskFailed(in_quotes(name) + " is too heavy for one hand");
  for (int attempt = 0; !hand_on(context, name); ++attempt) {
    if (attempt == kFetch.tries) throw TaskFailed("the actor could not get hold of " + in_quotes(name));
    if (attempt > 0) co_await let_it_settle(context, name);
    if (context.prop(name).holder) throw TaskFailed(in_quotes(name) + " is in another's hand");
    if (item_in(context, kLeftWrist) != nullptr && item_in(context, kRightWrist) != nullptr) {
      const std::string other = context.hand(kLeftWrist).prop;
      context.understood = "put down " + other + ", then " + context.understood;
      co_await set_item_down(context, other, std::nullopt);
    }
    const Vec3 base = context.prop(name).transform.position;
    co_await join_level_of(context, base);
    if (base.y() - context.actor.level() > kFetch.highest) throw TaskFailed(in_quotes(name) + " is too high to reach");
    const Joint wrist = empty_hand(context);
    context.hand(wrist) = {};
    Errand errand(context, name, wrist, std::nullopt);
    Spot spot;
    try {
      spot = errand.stance();
    } catch (const TaskFailed& failure) {
      throw TaskFailed(in_quotes(name) + " cannot be taken, as " + failure.what());
    }
    co_await errand.perform(spot);
  }
}

Routine set_item_down(Context& context, std::string name, std::optional<Vec3> goal) {
  constexpr std::size_t kMostSpots = 8;
  constexpr float kResting = 0.06F;  // Metres from a surface.
  constexpr float kOffLevel = 0.1F;  // Metres by which it may miss its place.
  constexpr float kOffSpot = 0.2F;
  if (goal && goal->y() - working_level(context, *goal) > kFetch.highest)
    throw TaskFailed("the place for " + in_quotes(name) + " is too high");
  if (goal && goal->y() > kResting && signed_distance(context.props, *goal) > kResting)
    throw TaskFailed("there is nothing to rest on at the place for " + in_quotes(name));
  for (int attempt = 0; attempt < kFetch.tries; ++attempt) {
    co_await take_item(context, name);
    if (goal) co_await join_level_of(context, *goal);
    const std::optional<Joint> wrist = hand_on(context, name);
    if (!wrist) continue;
    const std::vector<Vec3> spots = spots_for(context, name, goal);
    std::string reason = "there is no free spot";
    std::optional<Errand> errand;
    std::optional<Spot> stance;
    Vec3 place = Vec3::Zero();
    for (std::size_t i = 0; i < std::min(spots.size(), kMostSpots) && !stance; ++i) {
      try {
        stance = errand.emplace(context, name, *wrist, place = spots[i]).stance();
      } catch (const TaskFailed& failure) {
        reason = failure.what();
      }
    }
    if (!errand || !stance) throw TaskFailed(in_quotes(name) + " cannot be put there, as " + reason);
    co_await errand->perform(*stance);
    const PlacedProp& item = context.prop(name);
    if (std::abs(footprint(item).bottom - place.y()) > kOffLevel ||
        footprint(item).distance(on_floor(place)) > kOffSpot) {
      co_await let_it_settle(context, name);
      continue;
    }
    if (stands_upright(item.prop) && !is_on_its_base(item))
      context.notices.push_back(in_quotes(name) + " fell over as it was put down");
    co_return;
  }
  throw TaskFailed(in_quotes(name) + " would not stay where it was put");
}

}  // namespace understudy
