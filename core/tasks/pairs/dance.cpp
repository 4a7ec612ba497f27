#include "core/tasks/pairs/dance.h"

#include <algorithm>

#include "core/tasks/items/holding.h"
#include "core/tasks/pairs/hand_to_hand.h"
#include "core/tasks/play.h"
#include "core/tasks/warps/grip.h"

namespace understudy {
namespace {

constexpr float kDancersApart = 0.84F;  // Metres.

/// Where one's palm meets the other's that is opposite, if they stand at these places.
Transform hold_between(const Vec3& own, const Vec3& other, Joint wrist) {
  constexpr float kAside = 0.2F;  // Metres.
  constexpr float kClasped = 0.03F;
  constexpr float kAboveHips = 0.17F;
  const float heading = heading_of(on_floor(Vec3(other - own)));
  return {(own + other) / 2 + at_height(kClasped * facing(heading), 0) +
              at_height((wrist == kLeftWrist ? kAside : -kAside) * facing(heading + kPi / 2), kAboveHips),
          hand_turned(wrist, heading, HandPart::Palm::Inward)};
}

}  // namespace

void arrange_dance(Meeting& meeting) {
  choose_duet(meeting, "dance");
  choose_spots(meeting, kDancersApart, true);
  for (int side = 0; side < 2; ++side) {
    Motion& part = meeting.duet.parts[side] = as_lap(meeting.duet.parts[side]);
    const Spot& spot = meeting.spots[side];
    for (Pose& pose : part.poses)
      pose = moved(pose, spot.heading.value_or(0), at_height(spot.point, meeting.cast[side]->actor.level()));
  }
}

Routine dance_together(Context& context, Meeting& meeting, int side) {
  constexpr float kUsualDance = 6;  // Seconds.
  constexpr float kTakingHands = 0.6F;
  constexpr float kPalmsMet = 0.06F;  // Metres.
  const Context& other = *meeting.cast[1 - side];
  for (Routine legs = take_place(context, meeting, side); !meeting.began || context.now < *meeting.began - 1e-3;
       co_await kNextFrame) {
    legs.advance();
    if (side == kLeader) begin_when_ready(meeting, 0, true);
  }
  context.mark();
  meeting.touched = context.now;
  const float seconds = meeting.step.seconds.value_or(kUsualDance);
  const auto laps = std::make_shared<const std::array<Motion, 2>>(meeting.duet.parts);
  const auto pose_at = [laps](int part, float time) -> const Pose& {
    return (*laps)[part].poses[std::lround(time * kPlanFps) % (*laps)[part].frames()];
  };
  // A hand is joined only if the one opposite is empty too.
  std::array<std::optional<OfferedHand>, 2> hands;
  for (const Joint wrist : {kLeftWrist, kRightWrist}) {
    if (item_in(context, wrist) == nullptr && item_in(other, static_cast<Joint>(kMirror[wrist])) == nullptr)
      hands[wrist - kLeftWrist].emplace(context, wrist, other);
  }
  Playing playing;
  playing.prompt = meeting.duet.titles[side];
  playing.motion.fps = kPlanFps;
  for (int frame = 0; static_cast<float>(frame) < (seconds + kPlanSeconds) * kPlanFps; ++frame)
    playing.motion.poses.push_back(pose_at(side, static_cast<float>(frame) / kPlanFps));
  playing.unplayed = kPlanSeconds * kPlanFps;
  playing.ramp = 12;
  playing.arms_busy = true;
  playing.each_frame = [&](float frame) {
    const float time = frame / kPlanFps;
    const Vec3 own_stray = context.at(kPelvis) - pose_at(side, time).root;
    const Vec3 strayed = other.at(kPelvis) - pose_at(1 - side, time).root;
    for (const Joint wrist : {kLeftWrist, kRightWrist}) {
      std::optional<OfferedHand>& hand = hands[wrist - kLeftWrist];
      if (!hand) continue;
      const auto palm = [](const Context& whose, int joint) {
        return palm_of(whose.anatomy(), whose.actor.real_body().world, static_cast<Joint>(joint));
      };
      const bool met =
          context.actor.world().holds(wrist) || (palm(context, wrist) - palm(other, kMirror[wrist])).norm() < kPalmsMet;
      hand->close(side == kLeader && met && time < seconds - kTakingHands);
      const auto goal = [&](float ahead) {
        const Vec3 own = pose_at(side, time + ahead).root + own_stray;
        const Transform hold = hold_between(own, pose_at(1 - side, time + ahead).root + strayed, wrist);
        // The hands stay midway, wherever the plan takes this body.
        return TouchGoal{hold.position - own / 2,
                         smoothstep(std::min(time + ahead, seconds - time - ahead) / kTakingHands), hold.rotation,
                         Mat3::Identity() / 2};
      };
      context.ask(warps::Touch{{wrist, Toucher::By::Palm}, Schedule<TouchGoal>(goal)});
    }
    return true;
  };
  co_await play(context, playing);
  co_await settle(context);
}

}  // namespace understudy
