#include "core/tasks/doors/doors.h"

#include <algorithm>

#include "core/acting/edits.h"
#include "core/base/words.h"
#include "core/scene/ground.h"
#include "core/tasks/doors/door_hand.h"
#include "core/tasks/items/holding.h"
#include "core/tasks/levels/climb.h"
#include "core/tasks/loads/carry.h"
#include "core/tasks/overlay.h"
#include "core/tasks/pairs/greet.h"
#include "core/tasks/pairs/meeting.h"
#include "core/tasks/seats/posture.h"
#include "core/tasks/walking/flow.h"
#include "core/tasks/walking/route_keeper.h"

namespace understudy {
namespace {

constexpr int kDoorTries = 3;
constexpr float kLatched = radians(1);
constexpr float kWideOpen = radians(90);
constexpr float kRoomAtDoor = 0.24F;  // Metres from the pelvis to a prop.

/// How a door is moved by its handle. Places are as Doorway::at takes them.
struct DoorMove {
  Vec2 from;        ///< Where the hand takes hold,
  Vec2 to;          ///< and where the feet then go.
  float heading;    ///< Radians.
  float face;       ///< See handle_of.
  bool hinge_hand;  ///< The hand on the hinge's side is preferred.
  float delay = 0;  ///< Seconds from the grip until the feet go.
};

Doorway doorway(const Context& context, const std::string& name) {
  if (context.prop(name).prop.type != PropType::Door) throw TaskFailed(in_quotes(name) + " is not a door");
  return Doorway(context.prop(name));
}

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
  if (context.step != nullptr && context.step->verb == verb) context.mark();
}

/// Walks up to a door until the hand has its handle, or has tried for long enough.
Routine take_handle(Context& context, const std::string& name, const DoorMove& move, DoorHand& hand, Walk walk) {
  constexpr float kLongestGroping = 2.5F;  // Seconds.
  constexpr float kInPlace = 0.2F;         // Metres.
  const Spot spot{place_at(doorway(context, name), move.from), move.heading};
  const auto near = [&](float metres) { return (spot.point - context.place()).norm() < metres; };
  walk.destination = [spot] { return Spot(spot); };
  walk.minded = name;
  bool reaching = false;
  walk.each_frame = [&] {
    reaching = reaching ||
               (near(walk.exit_speed > 0 ? 1.2F : 0.7F) && std::abs(wrapped(move.heading - context.heading())) < 1.0F);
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
  constexpr float kStep = 0.45F;  // Metres that can be gone in any direction.
  const Spot spot{place_at(doorway(context, name), move.to), move.heading};
  Routine waiting = stand_at(context, {context.place(), move.heading});
  for (const double began = context.now; context.since(began) < move.delay; co_await kNextFrame) waiting.advance();
  Walk walk;
  walk.style = (spot.point - context.place()).dot(facing(move.heading)) < -kStep ? "walk backward" : kWalkPrompt;
  walk.carried = {name};
  walk.fastest = 0.95F;
  walk.margins = {kRoomAtDoor / 2, kRoomAtDoor};
  walk.tolerance = 0.08F;
  walk.destination = [spot] { return Spot(spot); };
  co_await walk_to(context, walk);
  co_await stand_at(context, spot);
}

/// Moves the feet while the hand moves the leaf, until `enough` says so or the leaf has stuck.
Routine swing_door(Context& context, const std::string& name, const DoorMove& move, DoorHand& hand,
                   std::function<bool(float)> enough) {
  constexpr float kStuck = 1.5F;  // Seconds.
  float swing = doorway(context, name).swing();
  double moved = context.now + move.delay;
  for (Routine legs = step_with_door(context, name, move); hand.has_gripped() && !hand.done(); co_await kNextFrame) {
    const float now = doorway(context, name).swing();
    if (std::abs(now - swing) > radians(3)) std::tie(swing, moved) = std::pair(now, std::max(moved, context.now));
    if (enough(now) || context.since(moved) > kStuck) hand.let_go();
    legs.advance();
    hand.perform();
  }
  context.route.clear();
}

Routine push_open(Context& context, const std::string& name, const std::string& style, bool passing) {
  constexpr float kLettingGo = radians(52);
  const Doorway door = doorway(context, name);
  const float middle = std::max(door.width() / 2, door.width() - 0.42F);
  const float before = -0.48F + 0.7F * door.width() * std::sin(door.swing());
  const DoorMove move{{middle, before}, {middle, passing ? 0.7F : 0.15F}, heading_of(door.front(0)), -1, false};
  DoorHand hand(context, name, empty_hand(context, liked_hand(door, move)), move.face, kWideOpen);
  Walk walk;
  walk.style = style;
  walk.carried = {name};
  walk.exit_speed = 0.4F;
  walk.lead = context.step != nullptr && context.step->verb == Verb::Open ? std::optional(0.F) : std::nullopt;
  // The last steps are straight at it.
  if (door.local(context.place()).y() < -1.5F) walk.via = {door.at(middle, -1.1F)};
  co_await take_handle(context, name, move, hand, walk);
  if (!hand.has_gripped()) co_return;
  mark_for(context, Verb::Open);
  walk.via.clear();
  walk.lead.reset();
  walk.fastest = 0.8F * std::clamp(context.tempo(), 1.F, 1.5F);
  walk.exit_speed = passing ? walk.fastest : 0;
  walk.tolerance = 0.2F;
  walk.destination = [&] { return Spot{place_at(door, move.to), move.heading}; };
  walk.each_frame = [&] {
    if (doorway(context, name).swing() > kLettingGo) hand.let_go();
    hand.perform();
  };
  const double began = context.now;
  walk.over = [&] {
    const float swing = doorway(context, name).swing();
    return (passing && hand.done() && swing > kPassableSwing) || (context.since(began) > 2.5F && swing < kLettingGo);
  };
  co_await walk_to(context, walk);
}

DoorMove way_to_pull(const Context& context, const Doorway& door) {
  constexpr float kAjar = radians(38);
  const float width = door.width();
  const std::vector<Footprint> obstacles = obstacles_except(context, {});
  const auto has_room = [&](const Vec2& local) { return clearance(obstacles, place_at(door, local)) > kRoomAtDoor; };
  if (door.swing() > kAjar) {
    // There is a gap, from which the other face is pushed.
    Vec2 place = door.local(on_floor(door.handle(door.swing(), -1))) + Vec2(0.45F, -0.05F);
    while (place.x() > width / 2 && !has_room(place)) place.x() -= 0.03F;
    return {place, place - Vec2(0.2F, 0), heading_of(Vec2(-door.along(0))), -1, false};
  }
  // Beside the latch the leaf swings past. With no room there, the feet go back before it.
  const Vec2 beside(width + 0.15F, 0.48F);
  const Vec2 clear(width + 0.1F, 0.95F);
  DoorMove aside{beside, clear, heading_of(Vec2(door.at(width - 0.15F, 0) - place_at(door, beside))), 1, true};
  // The far hand cannot swing it past, and a leaf that is a little open has stuck against the body before.
  if (has_room(beside) && has_room(clear) && door.swing() < radians(10) &&
      item_in(context, liked_hand(door, aside)) == nullptr)
    return aside;
  return {{width - 0.25F, 0.5F + width * std::sin(door.swing())},
          {width - 0.35F, width + 0.45F},
          heading_of(Vec2(-door.front(0))),
          1,
          true};
}

Routine pull_open(Context& context, const std::string& name, const std::string& style) {
  const Doorway door = doorway(context, name);
  const DoorMove move = way_to_pull(context, door);
  // A leaf that is swung past the body goes on by itself. One that follows the body is too slow for that.
  const float letting_go = radians(move.from.x() > door.width() && move.face > 0 ? 48 : 65);
  DoorHand hand(context, name, empty_hand(context, liked_hand(door, move)), move.face, kWideOpen);
  Walk walk;
  walk.style = style;
  walk.lead = context.step != nullptr && context.step->verb == Verb::Open ? std::optional(0.F) : std::nullopt;
  co_await take_handle(context, name, move, hand, walk);
  if (hand.has_gripped()) mark_for(context, Verb::Open);
  const std::function<bool(float)> enough = [letting_go](float swing) { return swing > letting_go; };
  co_await swing_door(context, name, move, hand, enough);
}

/// Comes round a leaf that has been pulled, and squarely to the sill. A route onward would cut the corner of the jamb.
Routine enter_doorway(Context& context, const std::string& name, const std::string& style) {
  const Doorway door = doorway(context, name);
  Walk walk;
  walk.style = style;
  walk.tolerance = 0.25F;
  walk.exit_speed = 0.9F;
  walk.destination = [&door] { return Spot{door.at(door.width() / 2 + 0.03F, -0.25F), std::nullopt}; };
  co_await walk_to(context, walk);
}

Routine open_by_hand(Context& context, const std::string& name, const std::string& style, bool passing) {
  const float side = side_of_door(context, doorway(context, name));
  for (int attempt = 0; !doorway(context, name).passable(); ++attempt) {
    if (attempt == kDoorTries) throw TaskFailed(in_quotes(name) + " would not open: something is in its way");
    check_door_hands(context, name);
    if (side < 0) {
      co_await push_open(context, name, style, passing);
    } else {
      co_await pull_open(context, name, style);
    }
    // It may be swinging still.
    Routine waiting = rest(context, std::nullopt);
    for (float before = 0; !doorway(context, name).passable() && doorway(context, name).swing() > before + 0.003F;
         co_await kNextFrame) {
      before = doorway(context, name).swing();
      waiting.advance();
    }
    if (side < 0 && doorway(context, name).local(context.place()).y() > 0.4F) co_return;
    if (side > 0 && passing && doorway(context, name).passable()) co_await enter_doorway(context, name, style);
  }
}

Routine open_with_load_aside(Context& context, std::string name) {
  context.understood = "open " + name + ", then " + context.understood;
  const Step freeing;
  if (held_prop(context) != nullptr) co_await put_down(context, freeing);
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

const PlacedProp* door_ahead(const Context& context, const Walk& walk, float progress, bool last_leg) {
  // There must be room to brake, but a point on the way is not to be passed over.
  return first_door_on(context, context.route, walk, progress,
                       (last_leg ? 2.F : 0.8F) + context.speed() * context.speed() / 2);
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

Routine shut_door(Context& context, const Step& step) {
  const float side = side_of_door(context, doorway(context, step.prop));
  if (doorway(context, step.prop).swing() < kLatched)
    context.notices.push_back(in_quotes(step.prop) + " is shut already");
  for (int attempt = 0; doorway(context, step.prop).swing() >= kLatched; ++attempt) {
    if (attempt == kDoorTries) throw TaskFailed(in_quotes(step.prop) + " would not shut: something is in its way");
    check_door_hands(context, step.prop);
    const Doorway door = doorway(context, step.prop);
    const float width = door.width();
    const Vec2 handle = door.local(on_floor(door.handle(door.swing(), side)));
    const float heading = heading_of(Vec2(-side * door.front(0)));
    // It is pushed from behind its leaf, or drawn after one who backs out of the doorway.
    const DoorMove move =
        side > 0 ? DoorMove{{std::min(handle.x() + 0.2F, width - 0.15F), std::max(0.5F, handle.y() + 0.45F)},
                            {width - 0.15F, 0.48F},
                            heading,
                            side,
                            true,
                            0.5F * std::sin(door.swing())}
                 : DoorMove{{std::clamp(handle.x() + 0.2F, width / 2, std::max(width / 2, width - 0.3F)),
                             std::max(-0.45F, handle.y() - 0.42F)},
                            {width - 0.38F, -0.65F},
                            heading,
                            side,
                            true};
    DoorHand hand(context, step.prop, empty_hand(context, liked_hand(door, move)), side, radians(-18));
    Walk walk;
    walk.style = step.prompt;
    walk.lead = 1.5F;
    co_await take_handle(context, step.prop, move, hand, walk);
    const std::function<bool(float)> enough = [&context](float swing) {
      if (swing < kLatched) context.mark();
      return swing < kLatched / 2;
    };
    co_await swing_door(context, step.prop, move, hand, enough);
  }
}

Routine knock_on_door(Context& context, const Step& step) {
  constexpr float kStandingOff = 0.5F;  // Metres.
  constexpr float kKnuckles = 0.05F;
  const Doorway door = doorway(context, step.prop);
  const Vec2 middle = door.at(0, 0) + door.width() / 2 * door.along(door.swing());
  const Vec2 out =
      std::copysign(1.F, (context.place() - middle).dot(door.front(door.swing()))) * door.front(door.swing());
  const Vec2 surface =
      on_floor(context.prop(step.prop).transform.position) + context.prop(step.prop).prop.size.z() / 2 * out;
  const Spot spot{surface + kStandingOff * out, heading_of(Vec2(-out))};
  Walk walk;
  walk.style = step.prompt;
  walk.minded = step.prop;
  walk.lead = 0.8F;
  walk.destination = [spot] { return Spot(spot); };
  co_await walk_to(context, walk);

  const Joint wrist = empty_hand(context);
  const float tempo = std::clamp(context.tempo(), 0.6F, 1.6F);
  const Motion knock = retimed(arm_action(context, "rap with the right knuckles", wrist), tempo);
  const auto palm_at = [anatomy = &context.anatomy(), knock, wrist](float seconds) -> Vec3 {
    const Pose pose = sample(knock, seconds);
    return yaw(-heading_of(knock.poses.front())) * (palm_of(*anatomy, forward_kinematics(pose), wrist) - pose.root);
  };
  Vec3 farthest = palm_at(0);
  for (int frame = 0; frame < knock.frames(); ++frame) {
    if (const Vec3 palm = palm_at(static_cast<float>(frame) / knock.fps); palm.z() > farthest.z()) farthest = palm;
  }
  std::vector<float> at_leaf;  // Seconds.
  for (int frame = 0; frame < knock.frames(); ++frame) {
    const float time = static_cast<float>(frame) / knock.fps;
    if ((palm_at(time) - farthest).norm() < 0.1F) at_leaf.push_back(time);
  }
  // The learned raps are too slight to show, so the hand is drawn back between them.
  const auto drawn_back = [first = at_leaf.empty() ? 0 : at_leaf.front() + 0.1F, beat = 0.27F / tempo](float time) {
    const float beats = std::clamp((time - first) / beat, 0.F, 3.F);
    return 0.04F * (1 - std::cos(2 * kPi * beats));
  };
  const auto layer = std::make_shared<const Layer>(
      Layer{{features_of(knock), {}}, wrist == kLeftWrist ? ActionPart::Left : ActionPart::Right});
  const float low = palm_at(0).y();
  Routine resting = rest(context, spot.point);
  context.replan = true;
  for (const double began = context.now; context.since(began) < knock.seconds() + 0.2; co_await kNextFrame) {
    resting.advance();
    add_layer(context, layer, context.since(began) * kPlanFps);
    context.intent.arms_busy = true;
    if (palm_at(context.since(began)).z() > farthest.z() - 0.02F) context.mark();
    // The whole path is shifted, by as much as brings its farthest point to the leaf.
    add_shape(context, [=, anatomy = &context.anatomy(), since = context.since(began)](Pose& pose, float ahead) {
      const Vec3 own = palm_at(since + ahead);
      const float raised = smoothstep(1.3F * (own.y() - low) / std::max(farthest.y() - low, 0.1F));
      const float shift =
          (on_floor(pose.root) - surface).dot(out) - kKnuckles - farthest.z() - drawn_back(since + ahead);
      const Vec3 place = pose.root + yaw(heading_of(Vec2(-out))) * (own + Vec3(0, 0, raised * shift));
      lay_palm(*anatomy, pose, wrist, {place, hand_pointing(wrist, heading_of(Vec2(-out)), radians(-55), false)},
               raised);
    });
  }
}

Routine go_through_door(Context& context, const Step& step) {
  constexpr float kBeyond = 1.1F;  // Metres.
  constexpr float kOnward = 0.7F;  // m/s.
  const Doorway door = doorway(context, step.prop);
  const float side = side_of_door(context, door);
  const Vec3 sill = context.prop(step.prop).prop.position;
  co_await holding_on(context, join_level_of(context, sill));
  if (const PlacedProp* load = held_prop(context); load != nullptr && !door.passable()) {
    const std::string name = load->prop.name;
    co_await open_with_load_aside(context, step.prop);
    co_await pick_up(context, name);
  }
  co_await open_door(context, step.prop, step.prompt, true);
  const float middle = door.width() / 2 + 0.03F;
  float beyond = kBeyond;
  while (beyond > 0.6F && clearance(obstacles_except(context, {}), door.at(middle, -side * beyond)) < Margins{}.least)
    beyond -= 0.1F;
  const Vec2 end = door.at(middle, -side * beyond);
  context.marker = at_height(end, context.actor.level());
  Walk walk;
  walk.style = step.prompt;
  walk.tolerance = 0.25F;
  walk.lead = 0;
  if (side * door.local(context.place()).y() > 0.3F) walk.via = {door.at(middle, 0)};
  if (onward_from(context, end) && context.next->prop != step.prop) walk.exit_speed = kOnward;
  walk.destination = [&end] { return Spot{end, std::nullopt}; };
  co_await holding_on(context, walk_to(context, walk));
  context.mark();
}

}  // namespace understudy
