#pragma once

#include <deque>

#include "core/tasks/walking/walk.h"

namespace understudy {

/// Keeps the context's route true to the goal, the props and where the walker has got to.
class RouteKeeper {
 public:
  /// Throws TaskFailed, naming what is in the way, if there is no route.
  void update(Context& context, const Walk& walk, const Vec2& goal);

  [[nodiscard]] bool on_last_leg() const { return marks_.empty(); }
  [[nodiscard]] float progress() const { return progress_; }
  /// The least room from the route to a prop, over half a metre on from that far along it. Metres.
  [[nodiscard]] float room_at(float distance) const;
  /// Whether one is, or is about to be, in a gap that is narrower than the shoulders.
  [[nodiscard]] bool narrow_at(float distance) const;

 private:
  struct Sounding {
    float room = 0;
    bool narrow = false;
  };

  void sound(std::span<const Vec2> route, std::span<const Footprint> obstacles);
  [[nodiscard]] std::span<const Sounding> between(float from, float to) const;

  std::optional<double> looked_;
  float layout_ = 0;
  float progress_ = 0;
  std::size_t passed_ = 0;                           ///< How many of the points on the way.
  std::deque<std::pair<float, std::size_t>> marks_;  ///< How far along the route each of the rest is, and its index.
  std::vector<Sounding> soundings_;                  ///< Evenly along the first stretch of the route.
};

/// As find_route, but where there is no way with that margins, one that squeezes through sideways.
[[nodiscard]] std::optional<std::vector<Vec2>> route_or_squeeze(std::span<const Footprint> obstacles, const Vec2& from,
                                                                const Vec2& to, const Margins& margins = {});

/// For a reason why a point cannot be reached: "the table blocks", or "props block" if no one prop does.
[[nodiscard]] std::string what_blocks(const Context& context, const Vec2& point, const std::string& besides = {});

}  // namespace understudy
