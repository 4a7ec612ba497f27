#include "core/refine/trajectory.h"

#include <algorithm>

#include "core/scene/navigation.h"
#include "core/take/take.h"

namespace understudy {
namespace {

constexpr float kTravelSpeed = 0.3F;  // m/s; anything slower is a shuffle, which does not turn the body.
constexpr float kStrollSpeed = 0.9F;
constexpr float kBriskSpeed = 1.6F;
constexpr float kGettingGoing = 0.8F;  // Seconds from standing to walking.
constexpr int kHalfStride = 15;        // Frames.

/// Over a whole stride, so that the hips' sway does not show.
Vec2 velocity_at(std::span<const Vec2> places, int frame) {
  const int from = std::max(frame - kHalfStride, 0);
  const int to = std::min(frame + kHalfStride, static_cast<int>(places.size()) - 1);
  return (places[to] - places[from]) * kTakeFps / static_cast<float>(to - from);
}

float top_speed_of(std::span<const Vec2> places) {
  float top = 0;
  for (int frame = 0; frame < std::ssize(places); ++frame) top = std::max(top, velocity_at(places, frame).norm());
  return top;
}

Vec2 drawn_within(const Vec2& point, const Vec2& centre, float radius) {
  const float distance = (point - centre).norm();
  return distance <= radius ? point : Vec2(centre + (point - centre) * radius / distance);
}

/// The hip or shoulder from which a joint hangs, and the length between them. A joint of the trunk is its own.
std::pair<int, float> limb_of(int joint) {
  float length = 0;
  while (joint >= kLeftElbow || (joint > kSpine1 && joint < kNeck && joint != kSpine2 && joint != kSpine3)) {
    length += joint == kLeftFoot || joint == kRightFoot ? 0 : actor_skeleton().offsets[joint].norm();
    joint = kParent[joint];
  }
  return {joint, length};
}

}  // namespace

Trajectory::Trajectory(std::span<const Pose> draft, bool fixed_end) : draft_(draft), fixed_end_(fixed_end) {
  for (const Pose& pose : draft) drafted_.push_back(on_floor(pose.root));
  top_speed_ = std::max(kBriskSpeed, 1.3F * top_speed_of(drafted_));
  places_ = drafted_;
  face_the_way();
}

void Trajectory::follow(std::span<const Vec2> path) {
  std::vector<Vec2> route{places_.front()};
  route.insert(route.end(), path.begin(), path.end());
  if (fixed_end_) route.push_back(drafted_.back());
  const float length = route_length(route);
  const float seconds = static_cast<float>(places_.size() - 1) / kTakeFps;
  const float drafted = top_speed_of(drafted_);
  const float slowest = 0.6F * (drafted > kTravelSpeed ? drafted : kStrollSpeed);
  const float pace = std::clamp(length / std::max(seconds - kGettingGoing, 0.1F), slowest, top_speed_);
  const float acceleration = pace / kGettingGoing;
  float speed = (drafted_[1] - drafted_[0]).norm() * kTakeFps;
  float covered = 0;
  for (Vec2& place : std::span(places_).subspan(1)) {
    speed = std::min({pace, speed + acceleration / kTakeFps, std::sqrt(2 * acceleration * (length - covered))});
    covered = std::min(length, covered + speed / kTakeFps);
    place = along_route(route, covered);
  }
  path_ = places_;
  face_the_way();
}

Vec3 Trajectory::pass(int frame, Joint joint, Vec3 position) {
  constexpr float kLeanShare = 0.3F;  // Of its height above the pelvis, how far a joint gets by leaning.
  const WorldPose drafted = forward_kinematics(draft_[frame]);
  const auto [base, reach] = limb_of(joint);
  const Vec3 offset = yaw(-heading_of(draft_[frame])) * (drafted.positions[base] - draft_[frame].root);
  const float highest = std::max(drafted.positions[base].y(), forward_kinematics(Pose()).positions[base].y());
  position.y() = std::clamp(position.y(), 0.03F, highest + reach);
  const float rise = std::min(std::abs(position.y() - drafted.positions[base].y()), 0.9F * reach);
  const float span = std::sqrt(reach * reach - rise * rise);
  const auto base_at = [&](float ahead) -> Vec2 {
    return on_floor(yaw(heading(frame)) * (offset + Vec3(0, 0, ahead)));
  };

  // Standing, it is better to lean than to step. On the move, the key should come at a comfortable arm's length.
  const float lean = kLeanShare * std::max(0.F, offset.y());
  const bool within_reach = (on_floor(position) - place(frame) - base_at(0)).norm() <= 0.9F * span + lean;
  const int passes = within_reach && (!travels(frame) || lean == 0) ? 0 : 2;  // Bending turns the body, so twice.
  for (int pass = 0; pass < passes; ++pass) {
    const Vec2 wanted = drawn_within(place(frame), on_floor(position) - base_at(0.45F * span), 0.3F * span);
    const Vec2 attained = attainable(frame, wanted);
    bend(frame, attained);
    if (pass + 1 == passes) position += at_height(attained - wanted, 0);
  }
  settled_ = frame;
  return position;
}

void Trajectory::stop_at(int frame, int hold, const Start& station) {
  constexpr int kLongestApproach = 180;  // Frames, like the next two, unless the way is longer.
  constexpr int kSettling = 36;
  constexpr int kLingering = 12;
  const int last = static_cast<int>(places_.size()) - 1;
  const auto frames_from = [&](int at, float pace) {
    return static_cast<int>(kTakeFps * ((station.position - place(at)).norm() / pace + kGettingGoing));
  };
  const int earliest = std::max(0, std::min(settled_, frame - 1));
  int from = path_.empty() ? std::max(earliest, frame - kLongestApproach) : std::max(earliest, frame - kSettling);
  while (from > earliest && from + frames_from(from, kStrollSpeed) > frame - kSettling) --from;
  const int soonest = std::min(frame, from + frames_from(from, top_speed_));
  const int arrived = std::max(soonest, std::min(frame - kSettling, from + frames_from(from, 0.7F * kStrollSpeed)));
  const int held = std::min(frame + hold, last);
  const int left = std::min(held + kLingering, last);

  const std::vector<Vec2> before = places_;
  const Quat turn = yaw(station.heading - heading(frame));
  for (int at = from + 1; at <= last; ++at) {
    const float share = static_cast<float>(at - from) / static_cast<float>(std::max(arrived - from, 1));
    const float eased = (std::min(share, 1.F) + smoothstep(share)) / 2;
    places_[at] = before[from] + eased * (station.position - before[from]);
    if (at <= left) continue;
    const Vec2 onward = before[frame + at - left] - before[frame];
    places_[at] += path_.empty() ? on_floor(turn * at_height(onward, 0)) : onward;
  }
  stops_.push_back({from, arrived, left, station.heading});
  settled_ = held;
  face_the_way();
}

void Trajectory::close() {
  if (fixed_end_) bend(static_cast<int>(places_.size()) - 1, drafted_.back());
}

Vec2 Trajectory::attainable(int frame, Vec2 wanted) const {
  const auto range = [this](int frames) {
    return top_speed_ * std::max(0.F, static_cast<float>(frames) / kTakeFps - kGettingGoing / 2);
  };
  if (fixed_end_) {
    const float drafted = (drafted_.back() - drafted_[frame]).norm();
    const int left = static_cast<int>(places_.size()) - 1 - frame;
    wanted = drawn_within(wanted, drafted_.back(), std::max(range(left), drafted + 0.1F));
  }
  const float already = (place(frame) - place(settled_)).norm();
  return drawn_within(wanted, place(settled_), std::max(range(frame - settled_), already + 0.1F));
}

void Trajectory::bend(int frame, const Vec2& place) {
  constexpr float kRejoinFrames = 2 * kTakeFps;
  const Vec2 shift = place - places_[frame];
  const int from = std::max(0, std::min(settled_, frame - 1));
  // Where the trajectory moves, the change is spread over its travel. Where it stands, it sets out just in time.
  const float needed = kTakeFps * (shift.norm() / kStrollSpeed + kGettingGoing);
  std::vector<float> progress{0};
  for (int at = from + 1; at <= frame; ++at) {
    const float stroll = static_cast<float>(frame - at) < needed ? kTravelSpeed : 0;
    const float moving = std::max(0.F, (places_[at] - places_[at - 1]).norm() * kTakeFps - kTravelSpeed);
    progress.push_back(progress.back() + stroll + moving);
  }
  const Vec2 way_before = velocity_at(places_, std::max(from, frame - kHalfStride));
  for (int at = from + 1; at <= frame; ++at) places_[at] += shift * progress[at - from] / progress.back();
  const Vec2 way = velocity_at(std::span(places_).first(frame + 1), std::max(from, frame - kHalfStride));

  // Afterward it rejoins the path, or else carries on in its new direction.
  const bool turned = way.norm() > kTravelSpeed && way_before.norm() > kTravelSpeed;
  const Quat turn = yaw(turned ? heading_of(way) - heading_of(way_before) : 0);
  for (int at = frame + 1; at < std::ssize(places_); ++at) {
    const Vec2 rejoining = places_[at] + shift * (1 - smoothstep(static_cast<float>(at - frame) / kRejoinFrames));
    const Vec2 carrying_on = place + on_floor(turn * at_height(places_[at] + shift - place, 0));
    places_[at] = path_.empty() ? carrying_on : rejoining;
  }
  face_the_way();
}

void Trajectory::face_the_way() {
  headings_.clear();
  float turn = 0;  // From the draft's heading. It holds while the trajectory does not travel.
  for (int frame = 0; frame < std::ssize(places_); ++frame) {
    const int before = std::max(frame - kHalfStride / 2, 0);
    const int after = std::min(frame + kHalfStride / 2, static_cast<int>(draft_.size()) - 1);
    const float drafted = heading_of(Vec2(facing(heading_of(draft_[before])) + facing(heading_of(draft_[after]))));
    if (travels(frame)) {
      const float drafted_way = drafted_travel(frame) ? heading_of(velocity_at(drafted_, frame)) : drafted;
      turn = heading_of(velocity_at(places_, frame)) - drafted_way;
    }
    for (const Stop& stop : stops_) {
      constexpr int kTurnFrames = 24;  // The turn begins in the last steps.
      const int begins = std::max(stop.set_out, stop.arrived - 2 * kTurnFrames / 3);
      const int ends = std::min(begins + kTurnFrames, stop.left);
      if (frame <= begins || frame > stop.left) continue;
      const float was = headings_[begins];
      turn = was +
             smoothstep(static_cast<float>(frame - begins) / static_cast<float>(ends - begins)) *
                 wrapped(stop.heading - was) -
             drafted;
    }
    headings_.push_back(wrapped(drafted + turn));
  }
}

bool Trajectory::on_path(int frame) const {
  const auto stands = [frame](const Stop& stop) { return stop.arrived <= frame && frame <= stop.left; };
  return std::ranges::any_of(stops_, stands) || (!path_.empty() && (path_[frame] - places_[frame]).norm() < 0.01F);
}

bool Trajectory::travels(int frame) const { return velocity_at(places_, frame).norm() > kTravelSpeed; }

bool Trajectory::halted(int frame) const { return velocity_at(places_, frame).norm() < kTravelSpeed / 3; }

bool Trajectory::drafted_travel(int frame) const { return velocity_at(drafted_, frame).norm() > kTravelSpeed; }

}  // namespace understudy
