#include "core/physics/anatomy.h"

#include <algorithm>
#include <limits>

namespace understudy {
namespace {

using Shape = Link::Shape;

Vec3 half_angle_sines(const Vec3& angles) { return (angles * radians(0.5F)).array().sin(); }

/// The hip or collar from which a joint's limb hangs; the pelvis for the trunk and head.
int limb_of(int joint) {
  while (joint != kPelvis && kMirror[joint] != joint && kMirror[kParent[joint]] != kParent[joint])
    joint = kParent[joint];
  return kMirror[joint] == joint ? kPelvis : joint;
}

}  // namespace

Anatomy adult_anatomy() {
  PerJoint<Link> links;
  // The masses follow the usual segment shares of a 70 kg adult. Ranges are written in degrees, for the left side.
  // clang-format off
  //                      kg     shape            centre             half extent            spring damper limit range
  links[kPelvis]       = {9.3F,  Shape::CapsuleX, {0, -.06F, 0},     {.15F, .09F, .09F}};
  links[kLeftHip]      = {9.0F,  Shape::CapsuleY, {0, -.20F, 0},     {.06F, .24F, .06F},    900,  60, 340, {-155, -65, -40}, {45, 65, 75}};
  links[kLeftKnee]     = {3.2F,  Shape::CapsuleY, {0, -.18F, 0},     {.045F, .22F, .045F},  900,  50, 340, {-6, -30, -20},   {155, 30, 20}};
  links[kLeftAnkle]    = {1.0F,  Shape::Cuboid,   {0, -.04F, .04F},  {.047F, .03F, .105F},  500,  25, 230, {-60, -45, -35},  {65, 45, 35}};
  links[kSpine1]       = {6.5F,  Shape::CapsuleX, {0, .04F, .01F},   {.125F, .085F, .085F}, 1200, 80, 280, {-35, -25, -25},  {60, 25, 25}};
  links[kSpine2]       = {5.5F,  Shape::None,     {0, .04F, .01F},   {.13F, .06F, .09F},    1600, 80, 250, {-25, -20, -20},  {30, 20, 20}};
  links[kSpine3]       = {8.0F,  Shape::CapsuleX, {0, .06F, 0},      {.13F, .10F, .10F},    1600, 80, 250, {-20, -20, -20},  {25, 20, 20}};
  links[kNeck]         = {1.0F,  Shape::None,     {0, .04F, .01F},   {.05F, .05F, .05F},    200,  12, 50,  {-35, -42, -28},  {38, 42, 28}};
  links[kHead]         = {4.3F,  Shape::CapsuleY, {0, .07F, .01F},   {.085F, .11F, .085F},  150,  9,  40,  {-35, -42, -28},  {38, 42, 28}};
  links[kLeftCollar]   = {1.0F,  Shape::None,     {.06F, .01F, 0},   {.07F, .05F, .05F},    900,  45, 170, {-15, -28, -18},  {15, 20, 35}};
  links[kLeftShoulder] = {1.9F,  Shape::CapsuleX, {.14F, 0, 0},      {.17F, .04F, .04F},    400,  25, 140, {-125, -125, -115}, {125, 65, 85}};
  links[kLeftElbow]    = {1.15F, Shape::CapsuleX, {.105F, 0, 0},     {.135F, .03F, .03F},   250,  14, 100, {-90, -155, -85}, {90, 30, 85}};
  links[kLeftWrist]    = {0.45F, Shape::Cuboid,   {.08F, -.008F, 0}, {.075F, .025F, .042F}, 90,   4,  50,  {-120, -50, -80}, {120, 50, 80}};
  // clang-format on
  for (const int joint : kLinks) {
    if (kMirror[joint] < joint) continue;
    Link& link = links[joint];
    link.lowest = half_angle_sines(link.lowest);
    link.highest = half_angle_sines(link.highest);
    const Vec3 square = link.half.cwiseAbs2();
    link.inertia = (Vec3::Constant(square.sum()) - square) * link.mass / (link.shape == Shape::Cuboid ? 3.F : 3.8F);
    if (kMirror[joint] == joint) continue;
    Link& right = links[kMirror[joint]] = link;
    right.centre.x() = -link.centre.x();
    right.lowest.tail<2>() = -link.highest.tail<2>();
    right.highest.tail<2>() = -link.lowest.tail<2>();
  }
  return {links};
}

float Anatomy::mass() const {
  float sum = 0;
  for (const Link& link : links) sum += link.mass;
  return sum;
}

bool links_collide(int a, int b) {
  if (limb_of(a) == limb_of(b)) return false;
  if (limb_of(a) == kPelvis) std::swap(a, b);
  if (limb_of(b) != kPelvis) return true;
  if (a == kLeftHip || a == kRightHip) return b == kHead;
  return !((a == kLeftShoulder || a == kRightShoulder) && b == kSpine3);
}

Quat Anatomy::within_limits(int joint, const Quat& rotation) const {
  const Link& link = links[joint];
  const auto clamped = [&link](const Vec3& part) {
    const Vec3 kept = part.cwiseMax(link.lowest).cwiseMin(link.highest);
    return Quat(std::sqrt(std::max(0.F, 1 - kept.squaredNorm())), kept.x(), kept.y(), kept.z());
  };
  const Vec3 part = rotation.w() < 0 ? Vec3(-rotation.vec()) : Vec3(rotation.vec());
  Quat near = clamped(part);
  // A hip bent past half a turn reads as bent the other way, and must not snap to that end of its range.
  constexpr float kNearlyHalfTurn = 0.5F;  // The cosine of half the angle.
  if (std::abs(rotation.w()) > kNearlyHalfTurn) return near;
  const Quat far = clamped(-part);
  return std::abs(far.normalized().dot(rotation)) > std::abs(near.normalized().dot(rotation)) ? far : near;
}

[[gnu::flatten]] float Anatomy::lowest_point(int joint, const WorldPose& pose) const {
  const Link& link = links[joint];
  const Vec3 up = pose.rotations[joint].conjugate() * Vec3::UnitY();
  const float radius = link.shape == Shape::Cuboid ? 0 : link.half.minCoeff();
  return pose.positions[joint].y() + up.dot(link.centre) - up.cwiseAbs().dot(link.half - Vec3::Constant(radius)) -
         radius;
}

float Anatomy::lowest_point(const WorldPose& pose) const {
  float lowest = std::numeric_limits<float>::max();
  for (const int joint : kLinks) {
    if (links[joint].shape != Shape::None) lowest = std::min(lowest, lowest_point(joint, pose));
  }
  return lowest;
}

}  // namespace understudy
