#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/scene/deeds.h"
#include "core/scene/dials.h"

namespace understudy {

inline constexpr float kLeastManner = 0.25F;  ///< Of a step's speed and size.
inline constexpr float kMostManner = 3;
inline constexpr float kLeastPace = 0.1F;  ///< m/s.
inline constexpr float kMostPace = 8;

/// How and when a step is done, whatever it does.
struct Delivery {
  /// An act's length, which is until told otherwise if unset. The stay of a sit or a lie, and the hold of a look, a
  /// face or a point. The length of any other step.
  std::optional<float> seconds{};
  std::string upper{};        ///< An action of the arms or head, laid over this step.
  std::optional<int> seed{};  ///< In place of the take's.
  float speed = 1;            ///< Times its own tempo.
  float size = 1;             ///< Times its own size.
  std::string look_at{};      ///< A prop that the head follows throughout.
  std::string point_at{};     ///< A prop that an arm points at throughout.
  std::string manner{};       ///< How it is done: "wearily", "like an old man".
  /// The second of the take at which its moment falls: arriving, touching the seat, the hit, the grip, letting go.
  std::optional<float> at{};
  std::optional<float> pace{};       ///< Of its travel, m/s.
  bool stop = false;                 ///< Comes to rest at its end, and does not flow into the next step.
  Dials dials{};                     ///< Added to the take's.
  std::string label{};               ///< The user's own words for it, which `describe` prefers.
  std::string cue{};                 ///< A name for its end, which other actors' steps can wait for.
  std::vector<std::string> after{};  ///< The cues that it waits for.

  bool operator==(const Delivery&) const = default;
};

/// The fields in which files spell a deed. flat_step.cpp says which is which for each kind.
struct FlatFields {
  std::string prop{};
  std::optional<Vec3> to{};
  std::optional<float> heading{};
  std::optional<Joint> with{};
  std::string relation{};
  std::string other{};
  std::vector<Vec2> path{};

  bool operator==(const FlatFields&) const = default;
};

/// One line of a script: `Step(deeds::Sit{"sofa"})`.
struct Step : Delivery {
  Step() = default;
  explicit Step(Deed what, std::string way_of_moving = {}) : deed(std::move(what)), way(std::move(way_of_moving)) {}

  Deed deed{};
  std::string way{};    ///< Of moving: "sneak", "a high kick". An act and a use have their prompts in its place.
  FlatFields unused{};  ///< What a take gave that this kind of deed has no field for. It is kept to be written back.

  [[nodiscard]] Verb verb() const { return static_cast<Verb>(deed.index()); }
  /// The deed, or null if it is of another kind.
  template <typename Kind>
  [[nodiscard]] const Kind* as() const {
    return std::get_if<Kind>(&deed);
  }

  bool operator==(const Step&) const = default;
};

/// As scene files spell it: "act", "get_up".
[[nodiscard]] std::string_view verb_name(Verb verb);
[[nodiscard]] std::optional<Verb> find_verb(std::string_view name);

/// A short label for the queue and the timeline.
[[nodiscard]] std::string describe(const Step& step);

}  // namespace understudy
