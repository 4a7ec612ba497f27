#include "core/tasks/pairs/scuffle.h"

#include <algorithm>

#include "core/acting/edits.h"
#include "core/acting/warp.h"
#include "core/base/words.h"
#include "core/tasks/blows/strike.h"
#include "core/tasks/loads/load.h"
#include "core/tasks/pairs/hand_to_hand.h"
#include "core/tasks/planted.h"
#include "core/tasks/seats/posture.h"

namespace understudy {
namespace {

constexpr float kScufflingGap = 0.8F;  // Metres between the two, at least, as it begins.

/// Metres between the two at which the steps of a shove end.
float shoving_gap(const Meeting& meeting) {
  constexpr float kFromSeated = 0.65F;
  constexpr float kFromStanding = 0.5F;
  return meeting.stays_down ? kFromSeated : kFromStanding;
}

/// A learned reaction to a blow, as a layer that is at full weight from frame kFadedIn on.
constexpr int kFadedIn = 10;
std::shared_ptr<const Layer> reaction_layer(Context& context, const char* title, ActionPart part) {
  constexpr float kReactionSpeed = 0.5F;
  constexpr float kLarger = 1.9F;  // The body follows only part of so quick a motion.
  Motion reaction = retimed(one_of(context, {&title, 1}).motion, kReactionSpeed);
  scale_turns(reaction, kLarger, false, true);
  reaction.poses.insert(reaction.poses.begin(), kFadedIn, Pose(reaction.poses.front()));
  return std::make_shared<const Layer>(Layer{{features_of(reaction), {}}, part});
}

/// Whether another body has pressed on this one above the waist. With no physics, whether that one's hand is there.
bool is_hit(const Context& context, const Context& by) {
  constexpr float kFelt = 20;     // N.
  constexpr float kThere = 0.3F;  // Metres.
  if (!context.actor.physical()) {
    return std::ranges::any_of(std::array{kLeftWrist, kRightWrist}, [&](Joint wrist) {
      return std::min((by.at(wrist) - context.at(kHead)).norm(), (by.at(wrist) - context.at(kSpine3)).norm()) < kThere;
    });
  }
  const PerJoint<Vec3>& jostles = context.actor.world().jostles();
  return std::ranges::any_of(std::array{kSpine1, kSpine2, kSpine3, kNeck, kHead, kLeftShoulder, kRightShoulder},
                             [&](Joint joint) { return jostles[joint].norm() > kFelt; });
}

/// Faces the leader until it is hit, and then gives ground with a learned reaction over the steps.
Routine suffer(Context& context, Meeting& meeting, float ground_given) {
  constexpr float kReeling = 1.5F;  // Seconds.
  constexpr float kNotch = 0.05F;   // Metres.
  constexpr float kRoomBehind = 0.3F;
  constexpr float kSoonest = 0.4F;  // Seconds in which to give that ground.
  constexpr float kStaggering = 0.9F;
  const Context& other = *meeting.cast[kLeader];
  std::vector layers{reaction_layer(context, "rock backwards from a blow", ActionPart::Body)};
  if (meeting.step.verb() == Verb::Punch)
    layers.push_back(reaction_layer(context, "snap the head back from a blow", ActionPart::Head));
  Routine legs = holding_on(context, take_place(context, meeting, kPartner));
  for (; !meeting.began || !is_hit(context, other); co_await kNextFrame) legs.advance();
  meeting.touched = context.now;
  context.mark();
  context.replan = true;
  const Vec2 away = (context.place() - other.place()).normalized();
  const std::vector<Footprint> obstacles = obstacles_except(context, {&other.name, 1});
  Vec2 goal = context.place();
  while ((goal - context.place()).norm() < ground_given && clearance(obstacles, goal + kNotch * away) > kRoomBehind)
    goal += kNotch * away;
  const float heading = context.heading();
  if (!meeting.stays_down) legs = {};
  for (const double began = context.now; context.since(began) < kReeling; co_await kNextFrame) {
    if (legs.started()) {
      legs.advance();
    } else {
      context.intend(kWalkPrompt);
      context.aim_over(std::max(kSoonest, kStaggering - context.since(began)), goal, heading);
      context.aim_over(kPlanSeconds, goal, heading);
    }
    for (const auto& layer : layers) add_layer(context, layer, kFadedIn + context.since(began) * kPlanFps);
  }
}

/// Walks in with the hands coming up, and drives them through the other's chest on the last step.
Routine drive_in(Context& context, Meeting& meeting) {
  constexpr float kCocked = 0.3F;  // Metres from the pelvis to the palms, before and after the thrust.
  constexpr float kThrust = 0.78F;
  constexpr float kDriving = 0.35F;  // Seconds.
  constexpr float kLowering = 0.7F;
  constexpr float kWalkingIn = 0.9F;       // m/s.
  constexpr float kNearEnough = 0.25F;     // Metres.
  constexpr float kClosingIn = 0.7F;       // Seconds.
  constexpr float kAboveChest = 0.08F;     // Metres.
  constexpr float kThrustingFrom = 0.42F;  // Metres from the palms to the other's middle,
  constexpr float kAnticipation = 0.15F;   // and seconds of going.
  constexpr int kAimEvery = 6;             // Frames.
  constexpr float kHandsComing = 0.4F;     // Seconds.
  constexpr float kLeaningIn = 0.07F;      // Metres.
  constexpr float kThrusting = 0.25F;      // Seconds.
  constexpr float kTrunkFirst = 0.15F;     // Seconds by which the lean begins sooner,
  constexpr float kLeaning = 0.35F;        // and that it takes.
  constexpr float kOfTrunk = 0.5F;         // Of the lean against a heavy load: a person gives way sooner.
  constexpr float kHalfSpan = 0.1F;        // Metres.
  const Context& other = *meeting.cast[kPartner];
  const auto gap = [&] { return (other.place() - context.place()).norm(); };
  const auto layer = std::make_shared<const Layer>(
      Layer{held(features_of(excerpt(meeting.duet.parts[kLeader], 0, meeting.duet.touch))), ActionPart::Arms});
  const auto gait = context.repertoire.loop("lean in and shove a heavy load", context.seed);
  const Pose shoving = gait ? decode_pose(gait->at(0, 1).data(), {}) : standing_pose();
  Walk walk;
  walk.destination = [&] { return meeting.spots[kLeader]; };
  walk.exit_speed = kWalkingIn;
  walk.tolerance = kNearEnough;
  walk.lead = kClosingIn;
  walk.each_frame = [&] { add_regard(context, other); };
  co_await walk_to(context, walk);

  meeting.began = context.now;
  const float heading = heading_of(Vec2(other.place() - context.place()));
  const Spot end{other.place() - shoving_gap(meeting) * facing(heading), heading};
  const float height = other.at(kSpine3).y() + kAboveChest;
  const bool leans = meeting.stays_down;
  Walk through;
  through.destination = [end] { return Spot(end); };
  through.carried = {other.name};
  Routine legs = walk_to(context, through);
  std::optional<double> thrust;
  for (bool walking = true; !thrust || context.since(*thrust) < kDriving + kLowering; co_await kNextFrame) {
    walking = walking && legs.advance();
    if (!walking) context.intend(kStandPrompt);
    const bool starts = !thrust && (gap() < kCocked + kThrustingFrom + kAnticipation * context.speed() || !walking);
    if (starts) thrust = context.now;
    if (starts || std::lround(context.since(*meeting.began) * kTakeFps) % kAimEvery == 0) context.replan = true;
    if (meeting.touched) context.mark();
    const float since = thrust ? context.since(*thrust) : -1e3F;
    if (since < kDriving) add_layer(context, layer, context.since(*meeting.began) * kPlanFps);
    context.intent.arms_busy = true;
    const auto weight = [since, raised = context.since(*meeting.began)](float ahead) {
      return smoothstep((raised + ahead) / kHandsComing) * smoothstep(1 - (since + ahead - kDriving) / kLowering);
    };
    const auto leaning = [&](float ahead) {
      return weight(ahead) * smoothstep((since + ahead + kTrunkFirst) / kLeaning);
    };
    context.ask(warps::Lean{shoving, kOfTrunk, Schedule<float>(leaning)});
    for (const Joint wrist : {kLeftWrist, kRightWrist}) {
      const Vec2 aside = leftness(wrist) * kHalfSpan * facing(heading + kPi / 2);
      const auto goal = [&](float ahead) {
        const float out =
            std::lerp(kCocked, kThrust + (leans ? kLeaningIn : 0), smoothstep((since + ahead) / kThrusting));
        return TouchGoal{at_height(out * facing(heading) + aside, height), weight(ahead),
                         hand_turned(wrist, heading, HandPart::Palm::Forward), Vec3(1, 0, 1).asDiagonal()};
      };
      context.ask(warps::Touch{{wrist, Toucher::By::Palm, leans}, Schedule<TouchGoal>(goal)});
    }
  }
  if (!meeting.touched) throw TaskFailed("the shove missed " + in_quotes(other.name));
}

Routine throw_punch(Context& context, Meeting& meeting) {
  constexpr int kTries = 3;
  const auto& punch = std::get<deeds::Punch>(meeting.step.deed);
  const Context& other = *meeting.cast[kPartner];
  meeting.began = context.now;
  for (int attempt = 0; !meeting.touched; ++attempt) {
    if (attempt == kTries) throw TaskFailed("every blow missed " + in_quotes(other.name));
    co_await strike_at(context, meeting.step, punch, other.at(kHead).y() - context.actor.level(), attempt);
  }
}

/// One who sits stays seated, and one who is down is left alone.
void check_victim(Meeting& meeting) {
  const Context& partner = *meeting.cast[kPartner];
  const Posture posture = posture_of(partner);
  if (posture != Posture::OnFeet && posture != Posture::Seated)
    throw TaskFailed(in_quotes(partner.name) + " is down already");
  meeting.stays_down = posture == Posture::Seated;
}

}  // namespace

void arrange_shove(Meeting& meeting) {
  constexpr float kLastSteps = 1.3F;  // Metres.
  const Context& partner = *meeting.cast[kPartner];
  check_victim(meeting);
  choose_duet(meeting, "lay hands on");
  const float gap = (partner.place() - meeting.cast[kLeader]->place()).norm();
  choose_spots(meeting, std::clamp(gap, kScufflingGap, kLastSteps), false, shoving_gap(meeting));
}

Routine shove_partner(Context& context, Meeting& meeting, int side) {
  constexpr float kGroundGiven = 0.8F;  // Metres.
  return side == kLeader ? drive_in(context, meeting) : suffer(context, meeting, kGroundGiven);
}

void arrange_punch(Meeting& meeting) {
  check_victim(meeting);
  choose_spots(meeting, kScufflingGap, false, kScufflingGap);
}

Routine punch_partner(Context& context, Meeting& meeting, int side) {
  constexpr float kGroundGiven = 0.6F;  // Metres.
  return side == kLeader ? throw_punch(context, meeting) : suffer(context, meeting, kGroundGiven);
}

}  // namespace understudy
