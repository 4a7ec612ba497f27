#include "core/tasks/seats/mattress.h"

#include <algorithm>

#include "core/acting/warp.h"
#include "core/motion/ik.h"

namespace understudy {
namespace {

constexpr float kLyingAnkle = 0.07F;  // Metres above the mattress.
constexpr float kLyingWrist = 0.025F;

/// The nearest point that is this many metres inside an outline, across it and along it.
Vec2 well_inside(const Footprint& outline, const Vec2& point, float side, float end) {
  const Vec2 across(-outline.axis.y(), outline.axis.x());
  const Vec2 margin = outline.half.x() > outline.half.y() ? Vec2(end, side) : Vec2(side, end);
  const Vec2 room = (outline.half - margin).cwiseMax(0);
  const Vec2 offset = point - outline.centre;
  return outline.centre + std::clamp(offset.dot(outline.axis), -room.x(), room.x()) * outline.axis +
         std::clamp(offset.dot(across), -room.y(), room.y()) * across;
}

Vec3 trunk_of(const Pose& pose) { return forward_kinematics(pose).positions[kHead] - pose.root; }

/// Moves a wrist or an ankle, and leaves its joint bent as it was.
void put_limb(Pose& pose, Joint end, const Vec3& place) {
  const Quat bend = pose.rotations[end];
  solve_limb(pose, end, place);
  pose.rotations[end] = bend;
}

}  // namespace

Motion from_sitting(const Motion& action) {
  constexpr float kSunk = 0.07F;     // Metres above where the head ends.
  constexpr float kLeaning = 0.45F;  // Radians.
  constexpr int kSettling = 10;      // Frames.
  const auto head = [](const Pose& pose) { return pose.root.y() + trunk_of(pose).y(); };
  int flat = 0;
  while (head(action.poses[flat]) > head(action.poses.back()) + kSunk) ++flat;
  int sits = flat;
  while (sits > 0 && trunk_of(action.poses[sits]).normalized().y() < std::cos(kLeaning)) --sits;
  return excerpt(action, sits, flat + kSettling);
}

Motion warped_to_bed(const Anatomy& anatomy, const Footprint& mattress, bool walled, const Pose& from, float heading,
                     Motion action) {
  constexpr float kEntry = 0.35F;    // The share of the action in which it takes over from the pose.
  constexpr float kCurlDown = 0.1F;  // Radians, of each joint of the spine.
  constexpr float kCurlUp = 0.37F;
  constexpr float kCurlsEarly = 0.8F;  // The power of the share that times the curl on the way up.
  constexpr float kSafeDepth = 0.29F;  // Metres in from the edge.
  constexpr float kLeg = 0.79F;        // Metres from a hip to its ankle.
  constexpr float kFootRoom = 0.16F;   // Metres from an ankle to the end.
  constexpr float kHandRoom = 0.05F;
  constexpr float kHeelsClear = 0.05F;  // Metres above the mattress.
  constexpr float kHandsClear = 0.12F;
  const bool down = trunk_of(action.poses.front()).y() > trunk_of(action.poses.back()).y();
  const Vec2 seat = on_floor(from.root);
  const Vec2 along =
      mattress.half.x() > mattress.half.y() ? mattress.axis : Vec2(-mattress.axis.y(), mattress.axis.x());
  for (int frame = 0; frame < action.frames(); ++frame) {
    const float share = static_cast<float>(frame) / static_cast<float>(action.frames() - 1);
    // A mattress has no room to roll onto an elbow, so both sides do alike.
    Pose own = moved(action.poses[frame], -heading_of(action.poses[frame]), Vec3::Zero());
    own = moved(blend(own, mirrored(own), 0.5F), heading, Vec3::Zero());
    // Without that elbow, the back has to curl until the legs outweigh it.
    const float curl =
        down ? kCurlDown * std::sin(kPi * share) : kCurlUp * std::sin(kPi * std::pow(share, kCurlsEarly));
    for (const Joint joint : {kSpine1, kSpine2, kSpine3})
      own.rotations[joint] *= from_rotation_vector(Vec3(curl, 0, 0));
    own.root = at_height(seat + share * (well_inside(mattress, seat, kSafeDepth, 0) - seat), 0);
    own.root.y() = mattress.top - anatomy.lowest_point(kPelvis, forward_kinematics(own));
    for (const Joint ankle : {kLeftAnkle, kRightAnkle}) {
      Vec2 spot = on_floor(forward_kinematics(own).positions[kParent[kParent[ankle]]]) + kLeg * facing(heading);
      if (walled) spot += along * along.dot(well_inside(mattress, spot, 0, kFootRoom) - spot);
      put_limb(own, ankle, at_height(spot, mattress.top + kLyingAnkle + (down ? kHeelsClear * (1 - share) : 0)));
    }
    Pose& pose = action.poses[frame] = blend(from, own, smoothstep(share / kEntry));
    // Hands that bore on the mattress would lever the body up and over the edge, so they keep clear on the way.
    const float lowest =
        mattress.top + kLyingWrist + kHandsClear * smoothstep(10 * share) * smoothstep(4 * (1 - share));
    for (const Joint wrist : {kLeftWrist, kRightWrist}) {
      const Vec3 place = forward_kinematics(pose).positions[wrist];
      put_limb(pose, wrist,
               at_height(well_inside(mattress, on_floor(place), kHandRoom, kHandRoom), std::max(place.y(), lowest)));
    }
  }
  return action;
}

}  // namespace understudy
