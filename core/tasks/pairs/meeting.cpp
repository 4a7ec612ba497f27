#include "core/tasks/pairs/meeting.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/tasks/attention.h"
#include "core/tasks/overlay.h"
#include "core/tasks/planted.h"
#include "core/tasks/seats/posture.h"
#include "core/tasks/walking/route_keeper.h"

namespace understudy {
namespace {

constexpr float kRoomToMeet = 0.27F;  // Metres from either one to a prop.

/// On the way from one to the other, where they would come together.
bool meet_halfway(Meeting& meeting, float apart) {
  constexpr float kGettingUp = 2.5F;      // Metres of the way that it costs,
  constexpr float kTurningRound = 0.25F;  // and for each radian.
  constexpr float kSettingOff = 0.5F;     // Metres of the route that give its direction.
  constexpr float kNotch = 0.08F;         // Metres.
  const Context& leader = *meeting.cast[kLeader];
  const Context& partner = *meeting.cast[kPartner];
  const std::vector<Footprint> obstacles = obstacles_except(leader, {&partner.name, 1});
  const auto route = route_or_squeeze(obstacles, leader.place(), between_feet(partner.body().pose));
  if (!route) return false;
  const float length = route_length(*route);
  // One who has first to get up, or to turn round, covers less of the way.
  const auto delay = [](const Context& one, const Vec2& toward) {
    return (one.stands_tall() ? 0 : kGettingUp) +
           kTurningRound * std::abs(wrapped(heading_of(Vec2(toward - one.place())) - one.heading()));
  };
  const float fair = (length + delay(partner, along_route(*route, length - kSettingOff)) -
                      delay(leader, along_route(*route, kSettingOff))) /
                     2;
  const float margin = std::min(apart, length) / 2;
  for (int i = 0; i < 40; ++i) {
    const float along =
        std::clamp(fair + (i % 2 == 0 ? kNotch : -kNotch) * static_cast<float>(i), margin, length - margin);
    const Vec2 middle = along_route(*route, along);
    const float heading = heading_of(
        Vec2(along_route(*route, along + apart / 2) - along_route(*route, std::max(0.F, along - apart / 2))));
    const Vec2 half = apart / 2 * facing(heading);
    if (std::min({clearance(obstacles, middle - half), clearance(obstacles, middle),
                  clearance(obstacles, middle + half)}) < kRoomToMeet)
      continue;
    meeting.spots = {Spot{middle - half, heading}, Spot{middle + half, wrapped(heading + kPi)}};
    return true;
  }
  return false;
}

/// The leader's nearest spot from which nothing tall stands between the two.
void come_to_partner(Meeting& meeting, float apart, std::optional<float> closest) {
  constexpr int kDirections = 16;
  constexpr float kTwistCost = 3;    // Metres of walking for a radian by which one who cannot turn must twist.
  constexpr float kScreened = 0.1F;  // Metres.
  const Context& leader = *meeting.cast[kLeader];
  const Context& partner = *meeting.cast[kPartner];
  const std::vector<Footprint> underfoot = obstacles_except(leader, {&partner.name, 1});
  std::vector<Footprint> screens = underfoot;
  std::erase_if(screens, [&](const Footprint& other) { return other.top < partner.actor.level() + 1; });
  const Vec2 centre = partner.place();
  const float front = meeting.stays_down ? heading_of(Vec2(between_feet(partner.body().pose) - centre))
                                         : heading_of(Vec2(leader.place() - centre));
  std::vector<Spot> spots;
  std::vector<float> costs;
  for (int i = 0; i < kDirections; ++i) {
    const float twist = wrapped(2 * kPi * static_cast<float>(i) / kDirections);
    const Vec2 out = facing(front + twist);
    if (clearance(screens, centre + apart / 2 * out) < kScreened) continue;
    const auto is_cramped = [&](float range) { return clearance(underfoot, centre + range * out) < kRoomToMeet; };
    if (closest && (is_cramped(*closest) || is_cramped((*closest + apart) / 2))) continue;
    spots.push_back({centre + apart * out, wrapped(front + twist + kPi)});
    costs.push_back(meeting.stays_down ? kTwistCost * std::abs(twist) : 0);
  }
  const auto index = nearest_spot(leader, obstacles_except(leader, {}), spots, costs);
  if (!index) throw TaskFailed("there is no room to come up to " + in_quotes(partner.name));
  meeting.spots = {spots[*index], Spot{centre, wrapped(spots[*index].heading.value_or(0) + kPi)}};
}

Routine go_and_stand(Context& context, Meeting& meeting, int side) {
  constexpr float kNearEnough = 0.13F;  // Metres.
  constexpr float kSettling = 0.3F;     // Seconds.
  const Spot& spot = meeting.spots[side];
  if (side == kLeader || !meeting.stays_down) {
    co_await get_up(context, {});
    Walk walk;
    walk.destination = [&spot] { return spot; };
    walk.tolerance = kNearEnough;
    if (meeting.halfway || side == kPartner) walk.carried = {meeting.cast[1 - side]->name};
    if (side == kLeader) walk.lead = kSettling;
    co_await walk_to(context, walk);
  }
  meeting.there[side] = true;
  co_await rest(context, std::nullopt);
}

}  // namespace

void choose_duet(Meeting& meeting, std::string_view name) {
  constexpr float kSlowest = 0.6F;  // Times its own tempo.
  constexpr float kHastiest = 1.4F;
  const Context& leader = *meeting.cast[kLeader];
  std::optional<Duet> duet = rehearse_duet(leader.repertoire.planner(), name, leader.seed);
  if (!duet) throw TaskFailed("the planner has not learned the action " + in_quotes(name) + " for two");
  meeting.duet = std::move(*duet);
  retime(meeting.duet, std::clamp(leader.tempo(), kSlowest, kHastiest));
}

void choose_spots(Meeting& meeting, float apart, bool halfway, std::optional<float> closest) {
  meeting.halfway = halfway && meet_halfway(meeting, apart);
  if (!meeting.halfway) come_to_partner(meeting, apart, closest);
}

Routine take_place(Context& context, Meeting& meeting, int side) {
  constexpr float kLastStep = 0.38F;  // Metres.
  constexpr float kFacing = 0.6F;     // Radians.
  context.marker = at_height(meeting.spots[side].point, context.actor.level());
  return overlaid(context, go_and_stand(context, meeting, side), [&context, &meeting, side] {
    const Spot& spot = meeting.spots[side];
    meeting.near[side] =
        meeting.there[side] || (context.stands_tall() && (spot.point - context.place()).norm() < kLastStep &&
                                std::abs(wrapped(spot.heading.value_or(0) - context.heading())) < kFacing);
    add_regard(context, *meeting.cast[1 - side]);
  });
}

void begin_when_ready(Meeting& meeting, float lead, bool settled) {
  const Context& leader = *meeting.cast[kLeader];
  const std::array<bool, 2>& ready = settled ? meeting.there : meeting.near;
  if (!meeting.began && ready[kLeader] && ready[kPartner] && (!leader.due || -leader.since(*leader.due) <= lead))
    meeting.began = leader.now + 1.0 / kTakeFps;  // The partner may have had this frame's turn already.
}

void add_regard(Context& context, const Context& other) {
  constexpr float kNoticed = 4;    // Metres.
  constexpr float kInView = 1.6F;  // Radians to each side.
  const float turn = wrapped(heading_of(Vec2(other.place() - context.place())) - context.heading());
  // The head comes round over the last metre, and not for one who is behind.
  const float share = std::min(kNoticed - (other.place() - context.place()).norm(), kInView - std::abs(turn));
  if (share > 0 && has_trunk_up(context.body().world)) add_gaze(context, other.at(kHead), share);
}

void add_layer(Context& context, std::shared_ptr<const Layer> layer, float frame) {
  context.intent.example = [&context, under = std::move(context.intent.example), laid = std::move(layer), frame] {
    Example example = under ? under() : Example();
    lay_over(example, {laid.get(), 1}, frame, upright_above_hips(context.levelled()));
    return example;
  };
}

OfferedHand::OfferedHand(Context& context, Joint wrist, const Context& other) : use_(context.hand(wrist)) {
  use_ = {{}, other.actor.world().number(), false};
}

OfferedHand::~OfferedHand() { use_ = {}; }

}  // namespace understudy
