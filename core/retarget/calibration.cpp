#include "core/retarget/calibration.h"

#include <algorithm>

#include "core/retarget/rig_pose.h"

namespace understudy {
namespace {

constexpr float kNeutralSlouch = 0.5F;  // Radians; rest poses that riggers make stay under it.

float median_of(std::vector<float> values) {
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::ranges::nth_element(values, middle);
  return *middle;
}

bool is_neutral(const RigPose& pose) { return pose.leg_length() > 0 && pose.slouch() < kNeutralSlouch; }

bool is_actor_skeleton(const RigPose& rest) {
  constexpr float kTolerance = 5e-4F;  // Metres.
  const Quat facing = rest.actor_rotations(true)[kPelvis].conjugate();
  const float scale = actor_skeleton().leg_length() / rest.leg_length();
  for (int joint = 1; joint < kJointCount; ++joint) {
    if (!rest.has(joint)) return false;
    const Vec3 offset = scale * (facing * (rest.at(joint) - rest.at(kParent[joint])));
    if (!((offset - actor_skeleton().offsets[joint]).norm() < kTolerance)) return false;
  }
  return true;
}

/// Converters put a T-pose before the motion, and filters smear it over a few frames. Hands that leave a T-pose
/// faster than hands move give it away. Returns how many frames it spoils.
int added_frames(const std::vector<RigPose>& frames, float fps) {
  constexpr float kFastestHands = 6;     // Leg lengths a second.
  constexpr float kLongestSmear = 0.1F;  // Seconds.
  const RigPose& first = frames.front();
  // The jump is the proof, so a rig whose joints are not stacked in a line may slouch more here.
  if (!(first.slouch() < 3 * kNeutralSlouch)) return 0;
  const float span = first.across(kLeftShoulder).norm() + 2 * (first.at(kLeftWrist) - first.at(kLeftShoulder)).norm();
  const float spread = first.across(kLeftWrist).norm();
  if (spread < 0.9F * span && (!is_neutral(first) || spread < 3 * first.across(kLeftShoulder).norm())) return 0;
  int count = 0;
  while (count + 2 < std::ssize(frames) && static_cast<float>(count) <= kLongestSmear * fps) {
    const float step = (frames[count + 1].across(kLeftWrist) - frames[count].across(kLeftWrist)).norm() / 2;
    if (step * fps < kFastestHands * first.leg_length()) break;
    ++count;
  }
  return count;
}

/// Files do not say reliably which way is up. A body mostly stands, with its feet near zero; failing that, its rest
/// pose does.
Vec3 find_up(std::span<const RigPose> frames, const RigPose& rest) {
  Vec3 body = Vec3::Zero();
  for (const RigPose& frame : frames) body += (frame.between(kLeftShoulder) - frame.between(kLeftAnkle)).normalized();
  body /= static_cast<float>(frames.size());
  Vec3 axis = nearest_axis(body);
  const Vec3 at_rest = is_neutral(rest) ? nearest_axis(rest.trunk()) : Vec3::Zero();
  Vec3 usual = at_rest.z() > 0 ? Vec3::UnitZ() : Vec3::UnitY();
  if (axis == usual || body.dot(axis) < 0.7F) return usual;

  // Lying flat looks like standing along another axis, but then the hips are near the floor as well as the feet.
  std::vector<float> feet;
  std::vector<float> hips;
  for (const RigPose& frame : frames) {
    feet.push_back(std::min(frame.at(kLeftAnkle).dot(axis), frame.at(kRightAnkle).dot(axis)));
    hips.push_back(frame.between(kLeftHip).dot(usual));
  }
  const float leg = frames.front().leg_length();
  const bool usual_axis = axis.y() > 0 || axis.z() > 0;
  const bool on_zero = std::abs(median_of(feet) - 0.1F * leg) < 0.15F * leg;
  const bool lying = median_of(hips) > 0.05F * leg && median_of(hips) < 0.3F * leg && axis.y() <= 0;
  return usual_axis && !lying && (on_zero || at_rest.isZero()) ? axis : usual;
}

/// Foot bones rest at all sorts of angles. This levels a foot by how it lies when it bears weight.
void level_foot(Calibration& calibration, std::span<const RigPose> frames, const Limb& leg, const Vec3& up) {
  std::vector<const RigPose*> standing;
  for (const RigPose& frame : frames) {
    if (angle_between(-frame.lower(leg), up) < radians(35)) standing.push_back(&frame);
  }
  if (standing.empty()) return;
  const auto height = [&](const RigPose* frame) { return frame->at(leg.end).dot(up) * calibration.scale; };
  std::ranges::stable_sort(standing, {}, height);
  const float highest = height(standing[standing.size() / 10]) + 0.01F;
  std::array<std::vector<float>, 3> parts;
  for (const RigPose* frame : standing) {
    if (height(frame) > highest) break;
    const Vec3 seen = (frame->rotation(leg.end) * calibration.corrections[leg.end]).conjugate() * up;
    for (int axis = 0; axis < 3; ++axis) parts[axis].push_back(seen[axis]);
  }
  const Vec3 sole_up(median_of(parts[0]), median_of(parts[1]), median_of(parts[2]));
  if (angle_between(sole_up, Vec3::UnitY()) > radians(25)) return;
  for (const Joint joint : {leg.end, leg.end == kLeftAnkle ? kLeftFoot : kRightFoot}) {
    calibration.corrections[joint] *= rotation_between(Vec3::UnitY(), sole_up);
  }
}

/// Twists a thigh or an upper arm so that the limb bends about the actor's hinge.
void align_hinge(Calibration& calibration, std::span<const RigPose> frames, const Limb& limb) {
  Vec3 hinge = Vec3::Zero();
  for (const RigPose& frame : frames) {
    const Vec3 bend = frame.upper(limb).normalized().cross(frame.lower(limb).normalized());
    if (bend.norm() < std::sin(radians(20))) continue;
    hinge += (frame.rotation(limb.top) * calibration.corrections[limb.top]).conjugate() * bend;
  }
  if (hinge.norm() < 1) return;
  const float twist = std::atan2(limb.hinge.cross(hinge).dot(limb.axis()), limb.hinge.dot(hinge));
  calibration.corrections[limb.top] *= from_rotation_vector(twist * limb.axis());
}

void take_as_reference(Calibration& calibration, const RigPose& pose, bool designed) {
  calibration.corrections = pose.actor_rotations(designed);
  for (int joint = 0; joint < kJointCount; ++joint) {
    if (pose.has(joint))
      calibration.corrections[joint] = pose.rotation(joint).conjugate() * calibration.corrections[joint];
  }
}

}  // namespace

Calibration calibrate(const Clip& clip, const BoneMap& map) {
  const std::vector<Transform> rest_world = rest_in_world(clip.bones);
  RigPose rest(rest_world, map);
  if (!clip.unturned.empty() && !is_neutral(rest)) rest = RigPose(clip.unturned, map);
  std::vector<RigPose> all;
  all.reserve(clip.frames());
  for (int frame = 0; frame < clip.frames(); ++frame) all.emplace_back(clip.frame(frame), map);
  all.front().check_proportions();

  Calibration calibration;
  calibration.is_actor = is_actor_skeleton(rest);
  if (calibration.is_actor) {
    calibration.scale = actor_skeleton().leg_length() / rest.leg_length();
    calibration.to_y_up = rotation_between(nearest_axis(rest.trunk()), Vec3::UnitY());
    take_as_reference(calibration, rest, true);
    return calibration;
  }

  calibration.first_frame = added_frames(all, clip.fps);
  const std::span<const RigPose> frames = std::span(all).subspan(calibration.first_frame);
  const Vec3 up = find_up(frames, rest);
  calibration.to_y_up = rotation_between(up, Vec3::UnitY());
  calibration.scale = actor_skeleton().leg_length() / all.front().leg_length();
  if (calibration.first_frame > 0) {
    take_as_reference(calibration, all.front(), true);
  } else if (is_neutral(rest)) {
    take_as_reference(calibration, rest, true);
  } else {
    const auto unrest = [&up](const RigPose& frame) { return frame.slouch() + angle_between(frame.trunk(), up); };
    take_as_reference(calibration, *std::ranges::min_element(frames, {}, unrest), false);
  }
  for (const Limb& limb : actor_limbs()) {
    align_hinge(calibration, frames, limb);
    if (limb.is_leg()) level_foot(calibration, frames, limb, up);
  }
  return calibration;
}

}  // namespace understudy
