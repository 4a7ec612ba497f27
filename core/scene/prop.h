#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/motion/geometry.h"

namespace understudy {

/// A Person is how tasks and sentences see another actor. No scene or take holds one.
enum class PropType { Sofa, Bed, Bag, Box, Block, Mesh, Ball, Chair, Table, Stairs, Wall, Door, Item, Person };
inline constexpr PropType kLastPropType = PropType::Item;

/// What an item looks like, unless it has a model.
enum class ItemShape { Plain, Cup, Phone, Bottle, Book, Sword };
inline constexpr std::array<std::string_view, 6> kItemShapeNames = {"plain", "cup", "phone", "bottle", "book", "sword"};

struct TriangleMesh {
  std::vector<Vec3> vertices;
  std::vector<std::array<int, 3>> triangles;
};

/// A thing in the room, as a scene file describes it.
struct Prop {
  std::string name;
  PropType type = PropType::Block;
  Vec3 position = Vec3::Zero();  ///< The middle of its underside. World space, metres.
  float heading = 0;             ///< Radians about +Y.
  /// Width, height and depth in its own frame, metres. For a sofa or a chair, the seat's.
  Vec3 size = Vec3::Ones();
  float mass = 0;        ///< Kilograms; free props only.
  bool hanging = false;  ///< Bags only.
  std::string file;      ///< Meshes and items: the model's path.
  /// The model, scaled into the unit box x, z in [-0.5, 0.5], y in [0, 1]; `size` stretches it.
  std::shared_ptr<const TriangleMesh> mesh;
  int steps = 0;              ///< Stairs only: how many treads. They rise along its +Z.
  char up = 0;                ///< Meshes only: the file's up axis, 'y' or 'z'; 0 to guess.
  bool hinged_right = false;  ///< Doors only: the hinge is its own -X edge, and not its +X. It opens toward its +Z.
  ItemShape shape = ItemShape::Plain;  ///< Items only.

  bool operator==(const Prop&) const = default;
};

/// One convex part of a prop, in the prop's frame. Cylinders stand upright.
struct Solid {
  enum class Shape { Cuboid, Cylinder, Sphere };
  Shape shape = Shape::Cuboid;
  Vec3 centre = Vec3::Zero();
  Vec3 half = Vec3::Zero();  ///< Half its width, height and depth.
};

inline constexpr float kHangingClearance = 0.45F;  ///< Metres under a hanging bag; `size` includes it.
inline constexpr float kHangingChain = 0.7F;       ///< Metres from a hanging bag's top to its hook.
inline constexpr float kHangingMass = 30;          ///< Kilograms, by default.
inline constexpr int kMostTreads = 100;

/// A prop of this type with its default size and mass, named after its type.
[[nodiscard]] Prop default_prop(PropType type);

/// Likewise, named after its shape.
[[nodiscard]] Prop default_item(ItemShape shape);

[[nodiscard]] std::string_view prop_type_name(PropType type);
[[nodiscard]] std::optional<PropType> find_prop_type(std::string_view name);

/// Whether the simulation moves it.
[[nodiscard]] bool is_free(const Prop& prop);

/// Whether it has a back, so that it is sat on from its front alone.
[[nodiscard]] inline bool has_back(const Prop& prop) {
  return prop.type == PropType::Sofa || prop.type == PropType::Chair;
}

/// A flight's `steps`, or if that is zero, as many as give it a usual rise.
[[nodiscard]] int treads_of(const Prop& stairs);

[[nodiscard]] inline Transform placement(const Prop& prop) { return {prop.position, yaw(prop.heading)}; }

/// The parts that collide. A sofa's are its seat, back, left arm and right arm; a mesh's is its bounding box.
[[nodiscard]] std::vector<Solid> solids(const Prop& prop);

/// A hand of one of the cast.
struct Holder {
  int actor = 0;
  bool left = false;

  bool operator==(const Holder&) const = default;
};

/// A prop and where it is at some moment, which for a free prop is not where it was put.
struct PlacedProp {
  Prop prop;
  Transform transform;
  std::optional<Holder> holder{};  ///< The hand that is closed on an item or a door.
};

}  // namespace understudy
