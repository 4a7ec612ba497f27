#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/motion/skeleton.h"

namespace understudy {

/// Names each kind of deed, in the order of `Deed`.
enum class Verb {
  Act,
  Go,
  Reach,
  Strike,
  Sit,
  Lie,
  GetUp,
  Carry,
  Look,
  Face,
  Point,
  PickUp,
  PutDown,
  Push,
  Kick,
  Throw,
  StepOn,
  StepOff,
  StepOver,
  Open,
  Shut,
  Knock,
  GoThrough,
  Use,
  Drop,
  Follow,
  Give,
  ShakeHands,
  HighFive,
  HelpUp,
  Shove,
  Punch,
  Dance,
  Join
};
inline constexpr Verb kLastVerb = Verb::Join;

// What a step does. Points are in world space, metres. Props and actors go by name, and an empty name is none.
namespace deeds {

/// Where a deed is directed: at a prop or an actor, at a point, or at neither.
struct Aim {
  std::string prop{};
  std::optional<Vec3> point{};
  bool operator==(const Aim&) const = default;
};

struct Act {
  std::string prompt{};
  bool operator==(const Act&) const = default;
};

/// Goes along its path, then by its prop, then to its point. It needs one of the three.
struct Go {
  enum class Relation { UpTo, Around, Behind, InFrontOf, Beside, Between, Past, AwayFrom };
  std::optional<Vec3> to{};        ///< On the floor, so its height is not read.
  std::optional<float> heading{};  ///< At the end, radians about +Y; free if unset.
  std::vector<Vec2> path{};        ///< Points on the floor to pass on the way.
  std::string prop{};
  Relation relation = Relation::UpTo;  ///< To the prop.
  std::string other{};                 ///< The second of two props to go between.
  bool operator==(const Go&) const = default;
};

struct Reach {
  std::optional<Vec3> point{};  ///< The step fails without it.
  std::optional<Joint> limb{};  ///< The right wrist if unset.
  bool operator==(const Reach&) const = default;
};

struct Strike {
  std::string prop{};
  std::optional<Vec3> spot{};   ///< Its height is that of the blow. If unset, the task chooses.
  std::optional<Joint> limb{};  ///< The right wrist if unset.
  bool operator==(const Strike&) const = default;
};

template <Verb>
struct OnSeat {
  std::string seat{};  ///< Any prop that bears the body, such as a bed.
  bool operator==(const OnSeat&) const = default;
};
using Sit = OnSeat<Verb::Sit>;
using Lie = OnSeat<Verb::Lie>;

struct GetUp {
  bool operator==(const GetUp&) const = default;
};

template <Verb>
struct Attend {
  Aim target{};  ///< Its point comes before its prop. With neither, it is the front, +Z.
  bool operator==(const Attend&) const = default;
};
using Look = Attend<Verb::Look>;
using Face = Attend<Verb::Face>;

struct Point {
  Aim target{};                 ///< As for a look.
  std::optional<Joint> hand{};  ///< A wrist; the nearer one if unset.
  bool operator==(const Point&) const = default;
};

template <Verb>
struct OfLoad {
  std::string load{};  ///< A box, a ball or an item. A drop with none lets go of what is held.
  bool operator==(const OfLoad&) const = default;
};
using PickUp = OfLoad<Verb::PickUp>;
using Drop = OfLoad<Verb::Drop>;

struct Carry {
  std::string load{};
  std::optional<Vec3> to{};  ///< Where the middle of its underside ends. The step fails without it.
  bool operator==(const Carry&) const = default;
};

struct PutDown {
  std::string load{};  ///< If empty, what is held.
  Aim onto{};          ///< Its prop comes before its point. With neither, it is the ground nearby.
  bool operator==(const PutDown&) const = default;
};

struct Push {
  std::string box{};
  Aim goal{};  ///< Its point comes before its prop. With neither, it is a little way on.
  bool operator==(const Push&) const = default;
};

struct Throw {
  std::string missile{};
  Aim target{};  ///< Its prop comes before its point. With neither, it is straight on.
  bool operator==(const Throw&) const = default;
};

struct Kick {
  std::string missile{};
  Aim target{};                 ///< As for a throw.
  std::optional<Joint> foot{};  ///< A foot or an ankle; either if unset.
  bool operator==(const Kick&) const = default;
};

template <Verb>
struct Climb {
  std::string prop{};  ///< A step off with none goes to any lower level.
  bool operator==(const Climb&) const = default;
};
using StepOn = Climb<Verb::StepOn>;
using StepOff = Climb<Verb::StepOff>;
using StepOver = Climb<Verb::StepOver>;

template <Verb>
struct AtDoor {
  std::string door{};
  bool operator==(const AtDoor&) const = default;
};
using Open = AtDoor<Verb::Open>;
using Shut = AtDoor<Verb::Shut>;
using Knock = AtDoor<Verb::Knock>;
using GoThrough = AtDoor<Verb::GoThrough>;

struct Use {
  std::string item{};
  std::string prompt{};  ///< What to act with it. If empty, what such a thing is for.
  bool operator==(const Use&) const = default;
};

template <Verb>
struct WithLeader {
  std::string leader{};
  bool operator==(const WithLeader&) const = default;
};
using Follow = WithLeader<Verb::Follow>;
using Join = WithLeader<Verb::Join>;  ///< The partner's half of the leader's next step for two.

template <Verb>
struct WithPartner {
  std::string partner{};
  bool operator==(const WithPartner&) const = default;
};
using ShakeHands = WithPartner<Verb::ShakeHands>;
using HighFive = WithPartner<Verb::HighFive>;
using HelpUp = WithPartner<Verb::HelpUp>;
using Shove = WithPartner<Verb::Shove>;
using Dance = WithPartner<Verb::Dance>;

struct Give {
  std::string load{};
  std::string partner{};
  bool operator==(const Give&) const = default;
};

struct Punch {
  std::string partner{};
  std::optional<Joint> hand{};  ///< A wrist; the right one if unset.
  bool operator==(const Punch&) const = default;
};

}  // namespace deeds

using Deed =
    std::variant<deeds::Act, deeds::Go, deeds::Reach, deeds::Strike, deeds::Sit, deeds::Lie, deeds::GetUp, deeds::Carry,
                 deeds::Look, deeds::Face, deeds::Point, deeds::PickUp, deeds::PutDown, deeds::Push, deeds::Kick,
                 deeds::Throw, deeds::StepOn, deeds::StepOff, deeds::StepOver, deeds::Open, deeds::Shut, deeds::Knock,
                 deeds::GoThrough, deeds::Use, deeds::Drop, deeds::Follow, deeds::Give, deeds::ShakeHands,
                 deeds::HighFive, deeds::HelpUp, deeds::Shove, deeds::Punch, deeds::Dance, deeds::Join>;
static_assert(std::variant_size_v<Deed> == static_cast<std::size_t>(kLastVerb) + 1);

}  // namespace understudy
