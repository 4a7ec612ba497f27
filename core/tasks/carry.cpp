#include "core/tasks/carry.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/physics/anatomy.h"
#include "core/tasks/grip.h"
#include "core/tasks/walk.h"

namespace understudy {
namespace {

constexpr const char* kLiftPrompt = "pick up a box";
constexpr const char* kCarryPrompt = "carry a box";
constexpr const char* kLowerPrompt = "put the box down";

constexpr float kWidestGrip = 0.75F;    // Metres.
constexpr float kHeaviestLoad = 25;     // Kilograms.
constexpr float kOpening = 0.2F;        // Metres by which the palms part to pass the box's sides.
constexpr float kHangingHands = 0.75F;  // Metres: a grip above this is over furniture that they would hit.
constexpr float kPlaced = 0.12F;        // Metres from the goal.

/// The box has left the hands.
struct Dropped {};

Vec3 centre_of(const PlacedProp& box) { return box.transform.to_world({0, box.prop.size.y() / 2, 0}); }

/// The box, and all that is stacked on it.
std::vector<std::string> stack_on(const Cue& cue, const std::string& name) {
  std::vector<std::string> stack = {name};
  for (std::size_t i = 0; i < stack.size(); ++i) {
    const Footprint under = footprint(cue.prop(stack[i]));
    for (const PlacedProp& placed : cue.props) {
      if (!is_free(placed.prop) || std::ranges::find(stack, placed.prop.name) != stack.end()) continue;
      const Footprint over = footprint(placed);
      if (std::abs(over.bottom - under.top) < 0.03F && under.distance(over.centre) < 0)
        stack.push_back(placed.prop.name);
    }
  }
  return stack;
}

/// One try at moving the box.
class Haul {
 public:
  Haul(Cue& cue, const Step& step) : cue_(cue), step_(step), stack_(stack_on(cue, step.prop)) {
    for (const std::string& name : stack_) load_ += cue.prop(name).prop.mass;
    if (load_ > kHeaviestLoad) throw TaskFailed(in_quotes(step.prop) + " is too heavy to lift");
  }

  Routine run(Vec3 goal) {
    co_await approach();
    co_await pick_up(goal.y());
    const Vec3 resting = goal + Vec3(0, height_ / 2, 0);
    co_await bring_to(resting);
    co_await put_down(resting);
  }

 private:
  [[nodiscard]] const PlacedProp& box() const { return cue_.prop(step_.prop); }

  /// Where to stand to reach `point` facing `heading`: as near as the furniture lets the knees come.
  [[nodiscard]] std::pair<Spot, float> stance(std::span<const Footprint> obstacles, const Vec3& point, float heading,
                                              float depth) const {
    constexpr float kKneeRoom = 0.24F;
    constexpr float kFarthest = 0.75F;
    const float stack_room = stacked() ? 0.03F : 0;  // For the head, which has to stay behind it.
    float range = depth / 2 + (point.y() < 0.4F ? 0.25F + 2 * stack_room : 0.22F + stack_room);
    while (range < kFarthest && clearance(obstacles, on_floor(point) - range * facing(heading)) < kKneeRoom)
      range += 0.02F;
    return {{on_floor(point) - range * facing(heading), heading}, range < kFarthest ? 40 * range : 1e3F};
  }

  Routine approach() {
    const Footprint outline = footprint(box());
    const std::vector<Footprint> furniture = obstacles_except(cue_, stack_);
    std::vector<Spot> spots;
    std::vector<float> penalties;
    std::vector<Vec2> sizes;
    for (int side = 0; side < 4; ++side) {
      const Vec2 size = 2 * (side % 2 == 0 ? Vec2(outline.half.reverse()) : outline.half);
      if (size.x() > kWidestGrip) continue;
      const auto [spot, penalty] =
          stance(furniture, centre_of(box()), heading_of(outline.axis) + static_cast<float>(side) * kPi / 2, size.y());
      spots.push_back(spot);
      penalties.push_back(penalty);
      sizes.push_back(size);
    }
    if (spots.empty()) throw TaskFailed(in_quotes(step_.prop) + " is too wide to hold");
    const auto index = nearest_spot(cue_, obstacles_except(cue_, {}), spots, penalties);
    if (!index || penalties[*index] >= 1e3F || outline.bottom > 1.4F)
      throw TaskFailed(in_quotes(step_.prop) + " is unreachable");
    width_ = sizes[*index].x();
    depth_ = sizes[*index].y();
    height_ = outline.top - outline.bottom;
    if (stacked()) tower_ = footprint(cue_.prop(stack_.back())).top - centre_of(box()).y();
    heading_ = spots[*index].heading.value_or(0);

    Walk walk;
    walk.tolerance = 0.06F;
    walk.destination = [&] {
      cue_.marker = centre_of(box());
      return Spot{spots[*index].point + footprint(box()).centre - outline.centre, heading_};
    };
    co_await walk_to(cue_, walk);
    co_await settle(cue_);
  }

  /// Gives the grip, and the arms' share in it, some seconds into a move.
  using GripPath = std::function<std::pair<Grip, float>(float)>;

  /// Stands still while the hands follow a path. They squeeze between the two times.
  Routine move_hands(std::string prompt, GripPath path, float seconds, Vec2 squeezing) {
    const Spot spot{cue_.place(), heading_};
    cue_.replan = true;
    for (const double began = cue_.now; cue_.since(began) < seconds; co_await kNextFrame) {
      const float elapsed = cue_.since(began);
      cue_.intend(prompt);
      if (elapsed > squeezing.x() && elapsed < squeezing.y()) keep_level();
      for (const float ahead : {0.5F, 1.F, kPlanSeconds}) {
        const auto [grip, weight] = path(elapsed + ahead);
        for (const Joint wrist : {kLeftWrist, kRightWrist}) {
          if (weight > 0.9F) cue_.aim(wrist, ahead, grip.wrist_position(wrist));
        }
      }
      cue_.aim_over(kPlanSeconds, spot.point, spot.heading);
      cue_.intent.shape = [path, elapsed](Motion& plan) {
        for (int frame = 0; frame < plan.frames(); ++frame) {
          const auto [grip, weight] = path(elapsed + static_cast<float>(frame) / plan.fps);
          take_grip(plan.poses[frame], grip, weight);
        }
      };
      cue_.intent.squeeze =
          squeeze() * smoothstep((elapsed - squeezing.x()) / 0.2F) * smoothstep((squeezing.y() - elapsed) / 0.2F);
    }
  }

  /// A stack is top-heavy, so it is gripped harder and higher, or it would tip between the palms.
  [[nodiscard]] bool stacked() const { return stack_.size() > 1; }
  [[nodiscard]] float squeeze() const { return (stacked() ? 1.5F : 1) * (45 + 1.1F * load_ * kGravity); }
  [[nodiscard]] Grip grip_at(const Vec3& centre, float heading, float opening) const {
    return {centre, heading, width_ + opening, tilt_, depth_, tower_};
  }
  /// Wrists give under a load, so each frame the palms tip a little against whichever way it leans.
  void keep_level() {
    constexpr float kPace = 1.2F;  // The share of the lean that is taken up in a second.
    constexpr float kMostTilt = radians(25);
    const float lean = on_floor(box().transform.rotation * Vec3::UnitY()).dot(facing(cue_.heading()));
    tilt_ = std::clamp(tilt_ + kPace * lean / kTakeFps, -kMostTilt, kMostTilt);
  }
  [[nodiscard]] Vec3 held_at(const Vec2& place, float heading) const {
    constexpr float kBelly = 0.2F;  // Metres from the pelvis to the box's near side.
    return at_height(place + (kBelly + depth_ / 2) * facing(heading), hold_height_);
  }
  /// By the ribs, where the hands can rise and fall without catching on a high shelf.
  [[nodiscard]] Vec3 drawn_back() const { return at_height(cue_.place() + 0.15F * facing(heading_), hold_height_); }
  /// Seconds for the body to go down to a height, or to come up from it.
  [[nodiscard]] float travel_time(float height) const { return 0.9F + 0.9F * std::abs(hold_height_ - height); }

  void check_hold() const {
    const Vec3 hands = (cue_.at(kLeftWrist) + cue_.at(kRightWrist)) / 2;
    if ((hands - centre_of(box())).norm() > 0.2F + std::max(depth_, height_) / 2) throw Dropped{};
  }

  /// From `rest` to `held` as `share` goes from 0 to 1, rising past the knees before it moves across.
  static Vec3 lifted(const Vec3& rest, const Vec3& held, float share) {
    return at_height(on_floor(rest) + smoothstep(2 * share - 1) * on_floor(held - rest),
                     rest.y() + smoothstep(share) * (held.y() - rest.y()));
  }

  Routine pick_up(float goal_height) {
    constexpr float kClosing = 0.6F;  // Seconds.
    // Held high, it hangs level.
    const Vec3 rest = centre_of(box()) + Vec3(0, (stacked() ? 2.F : 1) * std::min(0.04F, height_ / 6), 0);
    hold_height_ = std::max(1.06F, std::max(rest.y(), goal_height + height_ / 2) + 0.13F);
    const Vec3 held = held_at(cue_.place(), heading_);
    const float down = travel_time(rest.y());
    const Vec3 ready = drawn_back();
    const float raising = rest.y() > kHangingHands ? 0.4F : 0;  // Seconds.
    const GripPath path = [=, this](float since) {
      const float t = since - raising;
      const float opening = kOpening * smoothstep((down + kClosing / 2 - t) / (kClosing * 0.8F));
      const Vec3 centre = t < down ? lifted(rest, raising > 0 ? ready : held, 1 - t / down)
                                   : lifted(rest, held, (t - down - kClosing) / down);
      return std::pair(grip_at(centre, heading_, opening), smoothstep(since / 0.6F));
    };
    const Vec2 squeezing(raising + down + kClosing / 3, 1e3F);
    co_await move_hands(kLiftPrompt, path, raising + 2 * down + kClosing, squeezing);
    check_hold();
  }

  Routine bring_to(Vec3 resting) {
    constexpr int kDirections = 16;
    const std::vector<Footprint> furniture = obstacles_except(cue_, stack_);
    // Square to whatever it is put on, where there is such a thing.
    float square = heading_of(Vec2(on_floor(resting) - cue_.place()));
    for (const Footprint& outline : furniture) {
      if (outline.distance(on_floor(resting)) < 0) square = heading_of(outline.axis);
    }
    std::vector<Spot> spots;
    std::vector<float> penalties;
    for (int i = 0; i < kDirections; ++i) {
      const auto [spot, penalty] =
          stance(furniture, resting, square + 2 * kPi * static_cast<float>(i) / kDirections, depth_);
      spots.push_back(spot);
      penalties.push_back(penalty);
    }
    const auto index = nearest_spot(cue_, furniture, spots, penalties);
    if (!index || penalties[*index] >= 1e3F)
      throw TaskFailed("the place for " + in_quotes(step_.prop) + " is unreachable");
    heading_ = spots[*index].heading.value_or(0);
    cue_.marker = resting;

    Walk walk;
    walk.destination = [&] { return spots[*index]; };
    walk.style = step_.prompt.empty() ? kCarryPrompt : step_.prompt;
    walk.any_gait = step_.prompt.empty();
    walk.tolerance = 0.07F;
    walk.fastest = 0.8F;
    walk.carried = stack_;
    walk.each_frame = [this] {
      check_hold();
      keep_level();
      cue_.intent.squeeze = squeeze();
      cue_.intent.shape = [this](Motion& plan) {
        for (Pose& pose : plan.poses) {
          // The chest's heading is steadier than the hips'.
          const float heading = heading_of(forward_kinematics(pose).rotations[kSpine3]);
          take_grip(pose, grip_at(held_at(on_floor(pose.root), heading), heading, 0), 1);
        }
      };
    };
    co_await walk_to(cue_, walk);
  }

  Routine put_down(Vec3 resting) {
    constexpr float kSettling = 0.3F;  // Seconds.
    constexpr float kReleasing = 0.5F;
    // The box may have slipped in the hands, and it is the box that has to land on the spot.
    const WorldPose& world = cue_.body().world;
    Vec3 palms = Vec3::Zero();
    for (const Joint wrist : {kLeftWrist, kRightWrist})
      palms += (world.positions[wrist] + world.rotations[wrist] * anatomy()[wrist].centre) / 2;
    const Vec3 rest = resting + palms - centre_of(box());
    const Vec3 held = held_at(cue_.place(), heading_);
    const float down = travel_time(rest.y()) + 0.2F;
    const Vec3 after = rest.y() > kHangingHands ? drawn_back() : held;
    const float free = down + kSettling + kReleasing;
    const GripPath path = [=, this](float t) {
      const float opening = kOpening * smoothstep((t - down - kSettling) / kReleasing);
      const Vec3 centre = t < free ? lifted(rest, held, 1 - t / down) : lifted(rest, after, 1.3F * (t - free) / down);
      return std::pair(grip_at(centre, heading_, opening), smoothstep((free + down - t) / 0.6F));
    };
    const Vec2 squeezing(-1, down + kSettling + 0.1F);
    co_await move_hands(kLowerPrompt, path, free + down / 3, squeezing);
    const GripPath leaving = [=](float t) { return path(t + free + down / 3); };
    const Vec2 never = Vec2::Zero();
    co_await move_hands(kStandPrompt, leaving, down * 2 / 3, never);
  }

  Cue& cue_;
  const Step& step_;
  std::vector<std::string> stack_;
  float load_ = 0;   ///< Kilograms.
  float width_ = 0;  ///< Of the box as it is held, metres.
  float depth_ = 0;
  float height_ = 0;
  float tilt_ = 0;
  float tower_ = 0;    ///< From its middle up to the top of a stack.
  float heading_ = 0;  ///< The way the actor faces to lift it or to put it down.
  float hold_height_ = 1;
};

}  // namespace

Routine carry(Cue& cue, const Step& step) {
  constexpr int kTries = 4;
  if (!step.to) throw TaskFailed("there is no place to carry it to");
  const Vec3 goal = *step.to;
  if (cue.prop(step.prop).prop.type != PropType::Box) throw TaskFailed(in_quotes(step.prop) + " is not a box");
  if (goal.y() > 1.3F) throw TaskFailed("the place for " + in_quotes(step.prop) + " is too high");
  if (goal.y() > 0.06F && signed_distance(cue.props, goal) > 0.06F)
    throw TaskFailed("there is nothing to rest on at the place for " + in_quotes(step.prop));
  if (!cue.actor.physical()) throw TaskFailed("a box cannot be carried without physics");

  const std::vector<std::string> stack = stack_on(cue, step.prop);
  for (int attempt = 0;; ++attempt) {
    const Footprint outline = footprint(cue.prop(step.prop));
    if ((at_height(outline.centre, outline.bottom) - goal).norm() < kPlaced) break;
    if (attempt == kTries) throw TaskFailed("the actor could not keep hold of " + in_quotes(step.prop));
    bool dropped = false;
    Haul haul(cue, step);
    try {
      co_await haul.run(goal);
    } catch (const Dropped&) {
      dropped = true;
    }
    // It waits for the box to come to rest.
    for (const double began = cue.now; dropped && cue.since(began) < 1.2F; co_await kNextFrame)
      cue.intend(kStandPrompt);
    cue.intend(kStandPrompt);
  }
  if (stack_on(cue, step.prop).size() < stack.size())
    throw TaskFailed("part of the stack on " + in_quotes(step.prop) + " fell off");
}

}  // namespace understudy
