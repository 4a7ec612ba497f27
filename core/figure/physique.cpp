#include "core/figure/physique.h"

#include <algorithm>
#include <numeric>

#include "core/figure/hands.h"

namespace understudy {
namespace {

using Part = Physique::Part;

Part lump(const Vec3& centre, const Vec3& radii, float blend) { return {centre, centre, radii, 1, blend}; }

Part limb(const Vec3& from, const Vec3& to, float first, float last, float blend) {
  return {from, to, Vec3::Constant(first), last / first, blend};
}

// clang-format off
std::vector<Part> trunk_parts() {
  return {
      lump({0, .955F, -.005F},     {.160F, .130F, .108F}, .01F),   // pelvis
      lump({0, 1.09F, .004F},      {.140F, .180F, .106F}, .03F),   // belly
      lump({0, 1.29F, -.004F},     {.156F, .190F, .116F}, .04F),   // ribs
      lump({.070F, 1.360F, .050F}, {.082F, .070F, .045F}, .035F),  // pectoral
      lump({.064F, 1.370F, -.050F}, {.088F, .115F, .055F}, .035F),  // shoulder blade
      lump({.060F, .915F, -.047F}, {.084F, .100F, .072F}, .035F),  // buttock
      limb({.01F, 1.472F, -.032F}, {.15F, 1.428F, -.020F}, .048F, .048F, .035F),  // trapezius
      limb({0, 1.46F, -.022F},     {0, 1.59F, -.004F},     .055F, .049F, .02F),  // neck
      lump({0, 1.668F, .002F},     {.074F, .082F, .093F}, .015F),  // skull
      lump({0, 1.612F, .036F},     {.059F, .074F, .060F}, .02F),   // face
      limb({.036F, 1.585F, .018F}, {.006F, 1.552F, .070F}, .015F, .016F, .022F),  // jaw
      limb({0, 1.668F, .083F},     {.036F, 1.670F, .072F}, .011F, .010F, .014F),  // brow
      limb({0, 1.652F, .089F},     {0, 1.618F, .102F},     .006F, .011F, .012F),  // nose
      lump({.073F, 1.638F, .000F}, {.009F, .025F, .015F}, .006F),  // ear
  };
}

std::vector<Part> leg_parts() {
  return {
      {{.094F, .870F, .002F}, {.090F, .510F, .002F}, {.079F, .110F, .090F}, .62F, .04F},  // thigh
      lump({.098F, .710F, .020F},  {.076F, .200F, .078F}, .025F),  // quadriceps
      lump({.090F, .485F, .010F},  {.040F, .055F, .044F}, .02F),  // knee
      limb({.090F, .460F, -.002F}, {.090F, .085F, -.004F}, .049F, .033F, .015F),  // shin
      lump({.092F, .345F, -.020F}, {.057F, .135F, .059F}, .025F),   // calf
      lump({.090F, .032F, -.020F}, {.032F, .040F, .040F}, .02F),   // heel
      {{.090F, .050F, .010F}, {.093F, .016F, .125F}, {.033F, .036F, .036F}, .66F, .02F},  // instep
      {{.094F, .012F, .070F}, {.094F, .010F, .150F}, {.038F, .019F, .040F}, 1.12F, .015F},  // ball and toes
  };
}

std::vector<Part> arm_parts() {
  std::vector<Part> parts = {
      lump({.210F, 1.432F, -.020F}, {.090F, .055F, .062F}, .025F),  // deltoid
      limb({.200F, 1.430F, -.020F}, {.460F, 1.440F, -.020F}, .049F, .038F, .015F),  // upper arm
      lump({.330F, 1.436F, -.018F}, {.105F, .047F, .053F}, .018F),  // biceps and triceps
      {{.520F, 1.440F, -.019F}, {.705F, 1.440F, -.020F}, {.070F, .039F, .043F}, .58F, .018F},  // forearm
      {{.745F, 1.440F, -.020F}, {.780F, 1.439F, -.020F}, {.030F, .016F, .037F}, 1.06F, .014F},  // palm
  };
  for (int finger = 0; finger < kFingerCount; ++finger) {
    const std::array<Vec3, 4> at = finger_points(finger);
    const bool thumb = finger == 0;
    parts.push_back(limb(at[0], at[1], thumb ? .017F : .0105F, thumb ? .012F : .0085F, thumb ? .010F : .004F));
    parts.push_back(limb(at[1], at[3], thumb ? .012F : .0085F, thumb ? .009F : .0075F, .001F));
  }
  return parts;
}
// clang-format on

float part_distance(const Part& part, const Vec3& point) {
  const Vec3 axis = part.to - part.from;
  const Vec3 offset = point - part.from;
  const float along = std::clamp(offset.dot(axis) / (axis.squaredNorm() + 1e-12F), 0.F, 1.F);
  const Vec3 inverse = (part.radii * (1 + (part.taper - 1) * along)).cwiseInverse();
  // An ellipsoid's implicit value over the length of its gradient.
  const Vec3 scaled = (offset - along * axis).cwiseProduct(inverse);
  const float level = scaled.norm();
  if (level < 1e-4F) return -part.radii.minCoeff();
  return level * (level - 1) / scaled.cwiseProduct(inverse).norm();
}

float smooth_minimum(float a, float b, float blend) {
  const float overlap = std::max(blend - std::abs(a - b), 0.F);
  return std::min(a, b) - overlap * overlap / (4 * blend);
}

Vec3 on_left_side(const Vec3& point) { return {std::abs(point.x()), point.y(), point.z()}; }

/// Rises from 0 at `start` to 1 at `end`, which may lie either way.
float ramp(float value, float start, float end) { return smoothstep((value - start) / (end - start)); }

/// The share of its parent's hold on a left-side point that a joint takes over.
float share_of(int joint, const Vec3& p) {
  switch (joint) {
    case kLeftHip:  // The crease runs up and outward from the groin, and lower behind.
      return ramp(p.y() - 0.55F * (p.x() - 0.09F) - 0.25F * p.z(), 0.97F, 0.80F) * ramp(p.y(), 1.1F, 0.95F) *
             std::max(ramp(p.x(), -0.03F, 0.04F), ramp(p.y(), 0.84F, 0.78F));
    case kLeftKnee:
      return ramp(p.y(), 0.535F, 0.425F);
    case kLeftAnkle:
      return ramp(p.y() - 0.3F * p.z(), 0.11F, 0.045F);
    case kLeftFoot:
      return ramp(p.z(), 0.105F, 0.15F);
    case kSpine1:
      return ramp(p.y(), 0.98F, 1.14F);
    case kSpine2:
      return ramp(p.y(), 1.10F, 1.26F);
    case kSpine3:
      return ramp(p.y(), 1.20F, 1.34F);
    case kNeck:
      return ramp(p.y() + 0.3F * p.z(), 1.46F, 1.54F) * std::max(ramp(p.x(), 0.11F, 0.05F), ramp(p.y(), 1.54F, 1.57F));
    case kHead:  // Tilted, so that the chin goes with the head.
      return ramp(p.y() + 0.6F * p.z(), 1.53F, 1.59F);
    case kLeftCollar:
      return ramp(p.x(), 0.02F, 0.16F) * std::max(ramp(p.y(), 1.26F, 1.41F), ramp(p.x(), 0.17F, 0.23F));
    case kLeftShoulder:
      return ramp(p.x(), 0.12F, 0.24F);
    case kLeftElbow:
      return ramp(p.x(), 0.42F, 0.50F);
    case kLeftWrist:
      return ramp(p.x(), 0.675F, 0.735F);
    default:
      return 0;
  }
}

/// Hands the wrist's share of a left-side point on to the nearest finger's knuckles.
void add_finger_weights(Influence& influence, const Vec3& p, int side) {
  constexpr float kKnuckleBlend = 0.007F;  // Metres on either side of a knuckle.
  int nearest = 0;
  float least = 1;
  for (int finger = 0; finger < kFingerCount; ++finger) {
    const std::array<Vec3, 4> at = finger_points(finger);
    for (int place = 0; place < kKnuckleCount; ++place) {
      const float distance = part_distance(limb(at[place], at[place + 1], 0.01F, 0.01F, 0), p);
      if (distance >= least) continue;
      least = distance;
      nearest = finger;
    }
  }
  const std::array<Vec3, 4> at = finger_points(nearest);
  int bone = kLeftWrist + side;
  float held = influence.weights[0];
  influence.weights[0] = 0;
  for (int place = 0; place < kKnuckleCount; ++place) {
    const float past = (p - at[place]).dot((at[place + 1] - at[place]).normalized());
    // The ball of the thumb melts into the palm.
    const bool ball = nearest == 0 && place == 0;
    const float passed =
        held * (ball ? ramp(past, 0, 0.03F) * ramp(least, 0.016F, 0.004F) : ramp(past, -kKnuckleBlend, kKnuckleBlend));
    influence.add(bone, held - passed);
    held = passed;
    bone = kJointCount + (side * kFingerCount + nearest) * kKnuckleCount + place;
  }
  influence.add(bone, held);
  influence.normalise();
}

}  // namespace

std::array<Vec3, 4> finger_points(int finger) {
  if (finger == 0)
    return {{{.730F, 1.434F, 0}, {.760F, 1.426F, .032F}, {.782F, 1.421F, .048F}, {.800F, 1.417F, .061F}}};
  // They fan out, so that the skin's lattice finds a gap between each two.
  constexpr std::array<float, 4> kLengths = {.074F, .080F, .074F, .060F};
  const float z = .010F - .020F * static_cast<float>(finger - 1);
  const Vec3 knuckle(.792F, 1.440F, z);
  const Vec3 span = kLengths[finger - 1] * Vec3(1, -.12F, (z + .02F) * 9.F);
  return {knuckle, knuckle + .48F * span, knuckle + .78F * span, knuckle + span};
}

Physique::Physique() : parts_(trunk_parts()) {
  for (const std::vector<Part>& more : {leg_parts(), arm_parts()}) {
    parts_.insert(parts_.end(), more.begin(), more.end());
  }
}

float Physique::distance(const Vec3& point) const {
  const Vec3 left = on_left_side(point);
  float nearest = 1;
  for (const Part& part : parts_) nearest = smooth_minimum(nearest, part_distance(part, left), part.blend);
  return std::max(nearest, -point.y());  // The floor flattens the soles.
}

Physique Physique::around(const Vec3& centre, float radius) const {
  std::vector<Part> near;
  for (const Part& part : parts_) {
    if (part_distance(part, on_left_side(centre)) < 1.3F * radius + part.blend + 0.02F) near.push_back(part);
  }
  return Physique(std::move(near));
}

Influence skin_influence(const Vec3& point) {
  const Vec3 left = on_left_side(point);
  PerJoint<float> weights{};
  weights[kPelvis] = 1;
  for (int joint = 1; joint < kJointCount; ++joint) {
    weights[joint] = weights[kParent[joint]] * share_of(joint, left);
    weights[kParent[joint]] -= weights[joint];
  }
  PerJoint<int> order;
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, [&](int a, int b) { return weights[a] > weights[b]; });
  const float total = weights[order[0]] + weights[order[1]] + weights[order[2]] + weights[order[3]];
  Influence influence;
  for (int i = 0; i < 4 && weights[order[i]] > 0; ++i) {
    influence.bones[i] = static_cast<std::uint16_t>(point.x() < 0 ? kMirror[order[i]] : order[i]);
    influence.weights[i] = weights[order[i]] / total;
  }
  if (order[0] == kLeftWrist) add_finger_weights(influence, left, point.x() < 0 ? 1 : 0);
  return influence;
}

}  // namespace understudy
