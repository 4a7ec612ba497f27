#include "core/tasks/doors/doors.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/scene/flat_step.h"
#include "core/scene/ground.h"
#include "core/tasks/doors/door_hand.h"
#include "core/tasks/items/holding.h"
#include "core/tasks/levels/climb.h"
#include "core/tasks/loads/carry.h"
#include "core/tasks/pairs/greet.h"
#include "core/tasks/pairs/meeting.h"
#include "core/tasks/seats/posture.h"
#include "core/tasks/walking/flow.h"
#include "core/tasks/walking/route_keeper.h"

namespace understudy {
namespace {

struct DoorSettings {
  int tries = 3;
  float latched = radians(1);  ///< Of swing.
  float wide_open = radians(90);
  float room = 0.24F;           ///< Metres from the pelvis to a prop.
  float off_middle = 0.03F;     ///< Metres toward the latch at which a doorway is passed, as the leaf takes some of it.
  float passing_slack = 0.25F;  ///< Metres by which a point on the way through may be missed.
  float arms_length = 0.48F;    ///< Metres from a shut leaf to one who has its handle.
  float behind_handle = 0.05F;  ///< Metres, of one who pushes the far face.
  float past_edge = 0.1F;       ///< Metres beyond the latch, of one who has stepped aside,
  float facing_inside = 0.15F;  ///< and inside it, of the point that is faced.
  float pulling_inside = 0.25F;  ///< Metres inside the latch, of one who will back away,
  float pulling_off = 0.5F;      ///< and from the leaf.
  float backed_inside = 0.35F;   ///< Metres inside the latch, once backed away.
};
constexpr DoorSettings kDoorTask;

/// How a door is moved by its handle. Places are as Doorway::at takes them.
struct DoorMove {
  Vec2 from;        ///< Where the hand takes hold,
  Vec2 to;          ///< and where the feet then go.
  float heading;    ///< Radians.
  float face;       ///< See handle_of.
  bool hinge_hand;  ///< The hand on the hinge's side is preferred.
  float delay = 0;  ///< Seconds from the grip until the feet go.
};

Vec2 place_at(const Doorway& door, const Vec2& local) { return door.at(local.x(), local.y()); }

/// 1 on the side that it opens to, and -1 on the other. One who is in the doorway is on the side behind.
float side_of_door(const Context& context, const Doorway& door) {
  constexpr float kThreshold = 0.25F;  // Metres.
  const float inward = door.local(context.place()).y();
  return (std::abs(inward) > kThreshold ? inward : -facing(context.heading()).dot(door.front(0))) > 0 ? 1 : -1;
}

Joint liked_hand(const Doorway& door, const DoorMove& move) {
  const bool hinge_on_left = door.along(0).dot(facing(move.heading + kPi / 2)) < 0;
  return hinge_on_left == move.hinge_hand ? kLeftWrist : kRightWrist;
}

void check_door_hands(const Context& context, const std::string& name) {
  if (!context.actor.physical()) throw TaskFailed(in_quotes(name) + " cannot be moved without physics");
  if (const PlacedProp* load = held_prop(context); load != nullptr)
    throw TaskFailed(in_quotes(name) + " is shut, and both hands are holding " + in_quotes(load->prop.name) +
                     "; open it first");
  if (item_in(context, kLeftWrist) != nullptr && item_in(context, kRightWrist) != nullptr)
    throw TaskFailed("there is no free hand for " + in_quotes(name));
}

void mark_for(Context& context, Verb verb) {
  if (context.step != nullptr && context.step->verb() == verb) context.mark();
}

/// Walks up to a door until the hand has its handle, or has tried for long enough.
Routine take_handle(Context& context, const std::string& name, const DoorMove& move, DoorHand& hand, Walk walk) {
  constexpr float kLongestGroping = 2.5F;    // Seconds.
  constexpr float kInPlace = 0.2F;           // Metres.
  constexpr float kReachingInStride = 1.2F;  // Metres from the spot at which the arm sets off, with no stop there,
  constexpr float kReachingToStop = 0.7F;    // and with one.
  constexpr float kFacingIt = 1.0F;          // Radians.
  const Spot spot{place_at(doorway(context, name), move.from), move.heading};
  const auto near = [&](float metres) { return (spot.point - context.place()).norm() < metres; };
  walk.destination = [spot] { return Spot(spot); };
  walk.minded = name;
  bool reaching = false;
  walk.each_frame = [&] {
    reaching = reaching || (near(walk.exit_speed > 0 ? kReachingInStride : kReachingToStop) &&
                            std::abs(wrapped(move.heading - context.heading())) < kFacingIt);
    if (reaching) hand.perform();
  };
  walk.over = [&] { return hand.has_gripped() && (walk.exit_speed > 0 || near(kInPlace) || hand.has_let_go()); };
  co_await walk_to(context, walk);
  for (const double began = context.now; !hand.has_gripped() && context.since(began) < kLongestGroping;
       co_await kNextFrame) {
    context.intend(kWalkPrompt);
    for (const float ahead : {kPlanSeconds / 2, kPlanSeconds}) context.aim_over(ahead, spot.point, move.heading);
    hand.perform();
  }
}

Routine step_with_door(Context& context, const std::string& name, const DoorMove& move) {
  constexpr float kStep = 0.45F;      // Metres that can be gone in any direction.
  constexpr float kWithLeaf = 0.95F;  // m/s.
  constexpr float kExact = 0.08F;     // Metres.
  const Spot spot{place_at(doorway(context, name), move.to), move.heading};
  Routine waiting = stand_at(context, {context.place(), move.heading});
  for (const double began = context.now; context.since(began) < move.delay; co_await kNextFrame) waiting.advance();
  Walk walk;
  walk.style = (spot.point - context.place()).dot(facing(move.heading)) < -kStep ? "walk backward" : kWalkPrompt;
  walk.carried = {name};
  walk.fastest = kWithLeaf;
  walk.margins = {kDoorTask.room / 2, kDoorTask.room};
  walk.tolerance = kExact;
  walk.destination = [spot] { return Spot(spot); };
  co_await walk_to(context, walk);
  co_await stand_at(context, spot);
}

/// Moves the feet while the hand moves the leaf, until `enough` says so or the leaf has stuck.
Routine swing_door(Context& context, const std::string& name, const DoorMove& move, DoorHand& hand,
                   std::function<bool(float)> enough) {
  constexpr float kStuck = 1.5F;  // Seconds.
  constexpr float kHeadway = radians(3);
  float swing = doorway(context, name).swing();
  double moved = context.now + move.delay;
  for (Routine legs = step_with_door(context, name, move); hand.has_gripped() && !hand.done(); co_await kNextFrame) {
    const float now = doorway(context, name).swing();
    if (std::abs(now - swing) > kHeadway) std::tie(swing, moved) = std::pair(now, std::max(moved, context.now));
    if (enough(now) || context.since(moved) > kStuck) hand.let_go();
    legs.advance();
    hand.perform();
  }
  context.route.clear();
}

Routine push_open(Context& context, const std::string& name, const std::string& style, bool passing) {
  constexpr float kLettingGo = radians(52);
  constexpr float kFromLatch = 0.42F;  // Metres.
  constexpr float kFollowing = 0.7F;   // Of the way that the latch has gone.
  constexpr float kThrough = 0.7F;     // Metres past the sill, for one who goes on,
  constexpr float kOverSill = 0.15F;   // and for one who stays.
  constexpr float kArriving = 0.4F;    // m/s.
  constexpr float kFarOff = 1.5F;      // Metres before the sill.
  constexpr float kLinedUp = 1.1F;     // Likewise.
  constexpr float kPushing = 0.8F;     // m/s.
  constexpr float kMostHaste = 1.5F;   // Times that.
  constexpr float kNearEnough = 0.2F;  // Metres.
  constexpr float kGivingUp = 2.5F;    // Seconds.
  const Doorway door = doorway(context, name);
  const float middle = std::max(door.width() / 2, door.width() - kFromLatch);
  const float before = -kDoorTask.arms_length + kFollowing * door.width() * std::sin(door.swing());
  const DoorMove move{{middle, before}, {middle, passing ? kThrough : kOverSill}, heading_of(door.front(0)), -1, false};
  DoorHand hand(context, name, empty_hand(context, liked_hand(door, move)), move.face, kDoorTask.wide_open);
  Walk walk;
  walk.style = style;
  walk.carried = {name};
  walk.exit_speed = kArriving;
  walk.lead = context.step != nullptr && context.step->verb() == Verb::Open ? std::optional(0.F) : std::nullopt;
  // The last steps are straight at it.
  if (door.local(context.place()).y() < -kFarOff) walk.via = {door.at(middle, -kLinedUp)};
  co_await take_handle(context, name, move, hand, walk);
  if (!hand.has_gripped()) co_return;
  mark_for(context, Verb::Open);
  walk.via.clear();
  walk.lead.reset();
  walk.fastest = kPushing * std::clamp(context.tempo(), 1.F, kMostHaste);
  walk.exit_speed = passing ? walk.fastest : 0;
  walk.tolerance = kNearEnough;
  walk.destination = [&] { return Spot{place_at(door, move.to), move.heading}; };
  walk.each_frame = [&] {
    if (doorway(context, name).swing() > kLettingGo) hand.let_go();
    hand.perform();
  };
  const double began = context.now;
  walk.over = [&] {
    const float swing = doorway(context, name).swing();
    return (passing && hand.done() && swing > kPassableSwing) ||
           (context.since(began) > kGivingUp && swing < kLettingGo);
  };
  co_await walk_to(context, walk);
}

DoorMove way_to_pull(const Context& context, const Doorway& door) {
  constexpr float kAjar = radians(38);
  constexpr float kFromEdge = 0.45F;   // Metres along the wall from the handle of a leaf that is ajar,
  constexpr float kNotch = 0.03F;      // the steps in which room is looked for there,
  constexpr float kPushingOn = 0.2F;   // and how far the feet then go.
  constexpr float kPastLatch = 0.15F;  // Metres.
  constexpr float kBackedOff = 0.95F;  // Metres from the wall.
  constexpr float kBarelyOpen = radians(10);
  constexpr float kClearOfLeaf = 0.45F;  // Metres beyond its sweep.
  const float width = door.width();
  const std::vector<Footprint> obstacles = obstacles_except(context, {});
  const auto has_room = [&](const Vec2& local) { return clearance(obstacles, place_at(door, local)) > kDoorTask.room; };
  if (door.swing() > kAjar) {
    // There is a gap, from which the other face is pushed.
    Vec2 place = door.local(on_floor(door.handle(door.swing(), -1))) + Vec2(kFromEdge, -kDoorTask.behind_handle);
    while (place.x() > width / 2 && !has_room(place)) place.x() -= kNotch;
    return {place, place - Vec2(kPushingOn, 0), heading_of(Vec2(-door.along(0))), -1, false};
  }
  // Beside the latch the leaf swings past. With no room there, the feet go back before it.
  const Vec2 beside(width + kPastLatch, kDoorTask.arms_length);
  const Vec2 clear(width + kDoorTask.past_edge, kBackedOff);
  DoorMove aside{beside, clear, heading_of(Vec2(door.at(width - kDoorTask.facing_inside, 0) - place_at(door, beside))),
                 1, true};
  // The far hand cannot swing it past, and a leaf that is a little open has stuck against the body before.
  if (has_room(beside) && has_room(clear) && door.swing() < kBarelyOpen &&
      item_in(context, liked_hand(door, aside)) == nullptr)
    return aside;
  return {{width - kDoorTask.pulling_inside, kDoorTask.pulling_off + width * std::sin(door.swing())},
          {width - kDoorTask.backed_inside, width + kClearOfLeaf},
          heading_of(Vec2(-door.front(0))),
          1,
          true};
}

/// It is pushed from behind its leaf, or drawn after one who backs out of the doorway.
DoorMove way_to_shut(const Doorway& door, float side) {
  constexpr float kBesideHandle = 0.2F;  // Metres along the wall.
  const float width = door.width();
  const Vec2 handle = door.local(on_floor(door.handle(door.swing(), side)));
  const float heading = heading_of(Vec2(-side * door.front(0)));
  if (side > 0) {
    constexpr float kFromLatch = 0.15F;     // Metres.
    constexpr float kBehindHandle = 0.45F;  // Metres.
    constexpr float kOffWall = 0.5F;        // Metres, at least.
    constexpr float kLeafFirst = 0.5F;      // Seconds for which the feet wait, if it is wide open.
    const Vec2 from(std::min(handle.x() + kBesideHandle, width - kFromLatch),
                    std::max(kOffWall, handle.y() + kBehindHandle));
    return {from, {width - kFromLatch, kDoorTask.arms_length}, heading, side,
            true, kLeafFirst * std::sin(door.swing())};
  }
  constexpr float kOffJamb = 0.3F;        // Metres.
  constexpr float kBeforeHandle = 0.42F;  // Metres.
  constexpr float kBeforeSill = 0.45F;    // Metres, at most, as it takes hold,
  constexpr float kBackedOut = 0.65F;     // and at the end,
  constexpr float kOffLatch = 0.38F;      // when it is this far along from the latch.
  const Vec2 from(std::clamp(handle.x() + kBesideHandle, width / 2, std::max(width / 2, width - kOffJamb)),
                  std::max(-kBeforeSill, handle.y() - kBeforeHandle));
  return {from, {width - kOffLatch, -kBackedOut}, heading, side, true};
}

Routine pull_open(Context& context, const std::string& name, const std::string& style) {
  const Doorway door = doorway(context, name);
  const DoorMove move = way_to_pull(context, door);
  // A leaf that is swung past the body goes on by itself. One that follows the body is too slow for that.
  constexpr float kFlung = radians(48);
  constexpr float kDrawn = radians(65);
  const float letting_go = move.from.x() > door.width() && move.face > 0 ? kFlung : kDrawn;
  DoorHand hand(context, name, empty_hand(context, liked_hand(door, move)), move.face, kDoorTask.wide_open);
  Walk walk;
  walk.style = style;
  walk.lead = context.step != nullptr && context.step->verb() == Verb::Open ? std::optional(0.F) : std::nullopt;
  co_await take_handle(context, name, move, hand, walk);
  if (hand.has_gripped()) mark_for(context, Verb::Open);
  const std::function<bool(float)> enough = [letting_go](float swing) { return swing > letting_go; };
  co_await swing_door(context, name, move, hand, enough);
}

/// Comes round a leaf that has been pulled, and squarely to the sill. A route onward would cut the corner of the jamb.
Routine enter_doorway(Context& context, const std::string& name, const std::string& style) {
  constexpr float kEntering = 0.9F;   // m/s.
  constexpr float kOverSill = 0.25F;  // Metres.
  constexpr float kLinedUp = 0.6F;    // Metres before it.
  const Doorway door = doorway(context, name);
  Walk walk;
  walk.style = style;
  walk.tolerance = kDoorTask.passing_slack;
  walk.exit_speed = kEntering;
  walk.via = {door.at(door.width() / 2 + kDoorTask.off_middle, kLinedUp)};
  walk.destination = [&door] {
    return Spot{door.at(door.width() / 2 + kDoorTask.off_middle, -kOverSill), std::nullopt};
  };
  co_await walk_to(context, walk);
}

Routine open_by_hand(Context& context, const std::string& name, const std::string& style, bool passing) {
  constexpr float kStillSwinging = 0.003F;  // Radians a frame.
  constexpr float kThrough = 0.4F;          // Metres past the sill.
  const float side = side_of_door(context, doorway(context, name));
  for (int attempt = 0; !doorway(context, name).passable(); ++attempt) {
    if (attempt == kDoorTask.tries) throw TaskFailed(in_quotes(name) + " would not open: something is in its way");
    check_door_hands(context, name);
    if (side < 0) {
      co_await push_open(context, name, style, passing);
    } else {
      co_await pull_open(context, name, style);
    }
    // It may be swinging still.
    Routine waiting = rest(context, std::nullopt);
    for (float before = 0;
         !doorway(context, name).passable() && doorway(context, name).swing() > before + kStillSwinging;
         co_await kNextFrame) {
      before = doorway(context, name).swing();
      waiting.advance();
    }
    if (side < 0 && doorway(context, name).local(context.place()).y() > kThrough) co_return;
    if (side > 0 && passing && doorway(context, name).passable()) co_await enter_doorway(context, name, style);
  }
}

Routine open_with_load_aside(Context& context, std::string name) {
  context.understood = "open " + name + ", then " + context.understood;
  const deeds::PutDown freeing;
  if (held_prop(context) != nullptr) co_await put_down(context, freeing, {});
  co_await open_door(context, name, {}, false);
}

const PlacedProp* first_door_on(const Context& context, std::span<const Vec2> route, const Walk& walk, float progress,
                                float within) {
  const PlacedProp* first = nullptr;
  for (const PlacedProp& placed : context.props) {
    if (placed.prop.type != PropType::Door || placed.prop.name == walk.minded ||
        std::ranges::count(walk.carried, placed.prop.name) > 0 ||
        std::abs(placed.prop.position.y() - context.actor.level()) > kHighestStep)
      continue;
    const Doorway door(placed);
    const std::optional<float> along = door.passable() ? std::nullopt : door.crossing(route, progress);
    if (along && *along - progress < within) std::tie(first, within) = std::pair(&placed, *along - progress);
  }
  return first;
}

}  // namespace

Doorway doorway(const Context& context, const std::string& name) {
  if (context.prop(name).prop.type != PropType::Door) throw TaskFailed(in_quotes(name) + " is not a door");
  return Doorway(context.prop(name));
}

const PlacedProp* door_ahead(const Context& context, const Walk& walk, float progress, bool last_leg) {
  constexpr float kFarSight = 2.F;  // Metres.
  constexpr float kNearSight = 0.8F;
  // There must be room to brake, but a point on the way is not to be passed over.
  return first_door_on(context, context.route, walk, progress,
                       (last_leg ? kFarSight : kNearSight) + context.speed() * context.speed() / 2);
}

Routine open_door(Context& context, std::string name, std::string style, bool passing) {
  constexpr float kLongestWait = 8;  // Seconds.
  // Another may be opening it.
  Routine waiting = rest(context, std::nullopt);
  for (const double began = context.now;
       context.prop(name).holder && !doorway(context, name).passable() && context.since(began) < kLongestWait;
       co_await kNextFrame)
    waiting.advance();
  co_await open_by_hand(context, name, style, passing);
}

Routine open_the_way(Context& context, Vec2 from, Vec2 to, std::vector<std::string> past) {
  constexpr int kMostDoors = 8;
  if (std::ranges::none_of(context.props, [](const PlacedProp& placed) { return placed.prop.type == PropType::Door; }))
    co_return;
  const PlacedProp* load = held_prop(context);
  const std::string held = load != nullptr ? load->prop.name : "";
  for (int opened = 0; opened < kMostDoors; ++opened) {
    const auto route = route_or_squeeze(obstacles_except(context, past), from, to);
    const PlacedProp* door = route ? first_door_on(context, *route, {}, 0, route_length(*route)) : nullptr;
    if (door == nullptr) break;
    const std::string name = door->prop.name;
    co_await open_with_load_aside(context, name);
  }
  if (!held.empty()) co_await pick_up(context, held);
}

Routine shut_door(Context& context, const Step& step, const deeds::Shut& order) {
  constexpr float kPastShut = radians(-18);  // Aimed for, so that the leaf does not slow before it latches.
  constexpr float kSwinging = 1.5F;          // Seconds.
  const float side = side_of_door(context, doorway(context, order.door));
  if (doorway(context, order.door).swing() < kDoorTask.latched)
    context.notices.push_back(in_quotes(order.door) + " is shut already");
  for (int attempt = 0; doorway(context, order.door).swing() >= kDoorTask.latched; ++attempt) {
    if (attempt == kDoorTask.tries)
      throw TaskFailed(in_quotes(order.door) + " would not shut: something is in its way");
    check_door_hands(context, order.door);
    const Doorway door = doorway(context, order.door);
    const DoorMove move = way_to_shut(door, side);
    DoorHand hand(context, order.door, empty_hand(context, liked_hand(door, move)), side, kPastShut);
    Walk walk;
    walk.style = step.way;
    walk.lead = kSwinging;
    co_await take_handle(context, order.door, move, hand, walk);
    const std::function<bool(float)> enough = [&context](float swing) {
      if (swing < kDoorTask.latched) context.mark();
      return swing < kDoorTask.latched / 2;
    };
    co_await swing_door(context, order.door, move, hand, enough);
  }
}

Routine go_through_door(Context& context, const Step& step, const deeds::GoThrough& order) {
  constexpr float kBeyond = 1.1F;       // Metres.
  constexpr float kOnward = 0.7F;       // m/s.
  constexpr float kLeastBeyond = 0.6F;  // Metres.
  constexpr float kNotch = 0.1F;
  constexpr float kBeforeSill = 0.3F;
  const Doorway door = doorway(context, order.door);
  const float side = side_of_door(context, door);
  const Vec3 sill = context.prop(order.door).prop.position;
  co_await holding_on(context, join_level_of(context, sill));
  if (const PlacedProp* load = held_prop(context); load != nullptr && !door.passable()) {
    const std::string name = load->prop.name;
    co_await open_with_load_aside(context, order.door);
    co_await pick_up(context, name);
  }
  co_await open_door(context, order.door, step.way, true);
  const float middle = door.width() / 2 + kDoorTask.off_middle;
  float beyond = kBeyond;
  while (beyond > kLeastBeyond &&
         clearance(obstacles_except(context, {}), door.at(middle, -side * beyond)) < Margins{}.least)
    beyond -= kNotch;
  const Vec2 end = door.at(middle, -side * beyond);
  context.marker = at_height(end, context.actor.level());
  Walk walk;
  walk.style = step.way;
  walk.tolerance = kDoorTask.passing_slack;
  walk.lead = 0;
  if (side * door.local(context.place()).y() > kBeforeSill) walk.via = {door.at(middle, 0)};
  if (onward_from(context, end) && prop_of(*context.next) != order.door) walk.exit_speed = kOnward;
  walk.destination = [&end] { return Spot{end, std::nullopt}; };
  co_await holding_on(context, walk_to(context, walk));
  context.mark();
}

}  // namespace understudy
