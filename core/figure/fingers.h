#pragma once

#include <span>

#include "core/figure/character.h"
#include "core/figure/hands.h"

namespace understudy {

/// A hand's bones: for each finger from the thumb, its knuckles outward. A finger may have fewer than three, or none.
struct HandBones {
  int wrist = -1;
  std::array<std::vector<int>, kFingerCount> fingers{};
  Vec3 palm = -Vec3::UnitY();  ///< Out of the palm at rest, world space. Used only if the fingers do not show it.
};

/// Bends any rig's fingers, about axes that it finds from where their knuckles lie at rest.
class Fingers {
 public:
  Fingers() = default;
  Fingers(std::span<const Bone> bones, const std::array<HandBones, 2>& hands);

  /// Takes every bone in world space, with the fingers as at rest.
  void curl(std::vector<Transform>& world, const Curls& curls) const;

  /// The same with the hands' curls and spreads, where they have them.
  void shape(std::vector<Transform>& world, const Hands& hands) const;

  /// The spreads that a pose shows.
  [[nodiscard]] Curls measure_spreads(std::span<const Transform> world) const;

  /// The curls that a pose shows. A finger that the rig lacks copies its neighbour.
  [[nodiscard]] Curls measure(std::span<const Transform> world) const;

 private:
  struct Knuckle {
    int bone = 0;
    int parent = 0;
    int finger = 0;  ///< Among the ten.
    int place = 0;   ///< From the palm.
    Vec3 axis;       ///< In the bone's frame.
    Quat rest;       ///< In the parent's frame.
    float bend = 0;  ///< Radians, at rest.
    Vec3 fan_axis;   ///< In the bone's frame: a turn about it is toward the thumb.
    float fan = 0;   ///< Radians, at rest.
    std::vector<int> carried{};

    [[nodiscard]] bool spreads() const { return place == 0 && finger % kFingerCount != 0; }
    void turn(std::vector<Transform>& world, const Vec3& own_turn) const;
    /// From its rest, in its own frame.
    [[nodiscard]] Quat turn_in(std::span<const Transform> world) const;
  };

  void add_hand(std::span<const Bone> bones, std::span<const Transform> rest, const HandBones& hand, int side);

  std::vector<Knuckle> knuckles_;
};

/// The default body's hands, whose bones follow its 22 joints.
[[nodiscard]] std::array<HandBones, 2> default_hand_bones();

/// Radians at a finger's knuckle, counted from the palm, for a curl in degrees.
[[nodiscard]] float knuckle_bend(int finger, int place, float curl);

}  // namespace understudy
