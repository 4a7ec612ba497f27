#include "core/scene/navigation.h"

#include <algorithm>
#include <limits>
#include <numbers>
#include <queue>
#include <utility>

namespace understudy {
namespace {

constexpr float kCell = 0.1F;          // Metres.
constexpr int kMostCellsAcross = 700;  // A larger floor gets larger cells.
constexpr float kUnreached = std::numeric_limits<float>::infinity();

/// The clearance over a rectangle of floor, up to the margins's liking, and a search's notes on each cell. It is worked
/// out a tile at a time, when first asked for, since a search sees little of a large room.
class Grid {
 public:
  using Cell = Eigen::Vector2i;
  struct Node {
    float clearance = 0;
    float cost = kUnreached;
    std::int8_t source = -1;  ///< The step that led here.
    bool closed = false;
  };

  Grid(std::span<const Footprint> obstacles, const Eigen::AlignedBox2f& area, const Margins& margins)
      : obstacles_(obstacles),
        liked_(margins.liked),
        corner_(area.min()),
        cell_(std::max(kCell, area.sizes().maxCoeff() / kMostCellsAcross)),
        size_((area.sizes() / cell_).cast<int>() + Cell::Constant(2)),
        across_(size_.x() / kTile + 1),
        tiles_(static_cast<std::size_t>(across_) * (size_.y() / kTile + 1)) {}

  [[nodiscard]] float spacing() const { return cell_; }
  [[nodiscard]] bool holds(const Cell& cell) const { return cell.minCoeff() >= 0 && (size_ - cell).minCoeff() > 0; }
  [[nodiscard]] Vec2 place(const Cell& cell) const { return corner_ + cell_ * cell.cast<float>(); }
  [[nodiscard]] Cell cell_at(const Vec2& point) const {
    const Vec2 at = ((point - corner_) / cell_).cwiseMax(0.F).cwiseMin((size_ - Cell::Ones()).cast<float>());
    return (at + Vec2::Constant(0.5F)).cast<int>();
  }
  Node& operator[](const Cell& cell) {
    std::vector<Node>& tile = tiles_[cell.y() / kTile * across_ + cell.x() / kTile];
    if (tile.empty()) fill(tile, cell / kTile * kTile);
    return tile[cell.y() % kTile * kTile + cell.x() % kTile];
  }

 private:
  static constexpr int kTile = 16;  // Cells along a side.

  void fill(std::vector<Node>& tile, const Cell& first) const {
    tile.assign(std::size_t{kTile} * kTile, {liked_});
    const Vec2 middle = place(first + Cell::Constant(kTile / 2));
    const float reach = liked_ + cell_ * kTile / std::numbers::sqrt2_v<float>;
    for (const Footprint& obstacle : obstacles_) {
      const float bound = reach + obstacle.half.sum() + obstacle.rounding;
      if ((obstacle.centre - middle).squaredNorm() > bound * bound || obstacle.distance(middle) > reach) continue;
      for (int i = 0; i < kTile * kTile; ++i)
        tile[i].clearance = std::min(tile[i].clearance, obstacle.distance(place(first + Cell(i % kTile, i / kTile))));
    }
  }

  std::span<const Footprint> obstacles_;
  float liked_;
  Vec2 corner_;
  float cell_;
  Cell size_;
  int across_;  ///< Tiles.
  std::vector<std::vector<Node>> tiles_;
};

std::vector<Vec2> search(Grid& grid, const Vec2& from, const Vec2& to, const Margins& margins) {
  using Cell = Grid::Cell;
  constexpr float kCrowdingCost = 4;
  constexpr float kExactReach =
      15;  // Metres. A longer way is sought greedily, and may be a little longer than the best.
  constexpr float kMostGreed = 1.6F;
  const std::array<Cell, 8> steps = {{{-1, -1}, {0, -1}, {1, -1}, {-1, 0}, {1, 0}, {-1, 1}, {0, 1}, {1, 1}}};
  const float greed = std::clamp((to - from).norm() / kExactReach, 1.F, kMostGreed);
  const Cell start = grid.cell_at(from);
  const Cell goal = grid.cell_at(to);
  // Near either end a cell may be as tight as that end is.
  const auto excused = [&](const Cell& cell, const Cell& end) {
    return (grid.place(cell) - grid.place(end)).norm() < margins.least + 2 * kCell - grid[end].clearance &&
           grid[cell].clearance >= grid[end].clearance - 0.01F;
  };
  using Entry = std::tuple<float, int, int>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
  grid[start].cost = 0;
  for (open.emplace(0, start.x(), start.y()); !open.empty() && !grid[goal].closed;) {
    const Cell cell(std::get<1>(open.top()), std::get<2>(open.top()));
    open.pop();
    if (std::exchange(grid[cell].closed, true)) continue;
    const float so_far = grid[cell].cost;
    for (std::size_t step = 0; step < steps.size(); ++step) {
      const Cell next = cell + steps[step];
      if (!grid.holds(next)) continue;
      Grid::Node& node = grid[next];
      const float length = grid.spacing() * (steps[step].prod() == 0 ? 1 : std::numbers::sqrt2_v<float>);
      const float cost = so_far + length * (1 + kCrowdingCost * (1 - node.clearance / margins.liked));
      if (node.closed || cost >= node.cost - 1e-4F) continue;
      if (node.clearance < margins.least && !excused(next, start) && !excused(next, goal)) continue;
      node.cost = cost;
      node.source = static_cast<std::int8_t>(step);
      open.emplace(cost + greed * (grid.place(next) - to).norm(), next.x(), next.y());
    }
  }
  if (!grid[goal].closed) return {};
  std::vector<Vec2> route = {to};
  for (Cell cell = goal; cell != start && (cell -= steps[grid[cell].source]) != start;)
    route.push_back(grid.place(cell));
  route.push_back(from);
  std::ranges::reverse(route);
  return route;
}

/// Pulls a route of cells taut, but never much nearer to an obstacle than the search chose to go.
void smooth(Grid& grid, const Margins& margins, std::vector<Vec2>& route) {
  constexpr int kPasses = 60;
  constexpr float kGive = 0.06F;  // Metres.
  std::vector<float> least;
  least.reserve(route.size());
  for (const Vec2& point : route) {
    const float own = grid[grid.cell_at(point)].clearance;
    least.push_back(std::max(own - kGive, std::min(own, margins.least)));
  }
  for (int pass = 0; pass < kPasses; ++pass) {
    for (std::size_t i = 1; i + 1 < route.size(); ++i) {
      const Vec2 middle = (route[i - 1] + route[i + 1]) / 2;
      if (grid[grid.cell_at(middle)].clearance >= least[i]) route[i] = middle;
    }
  }
}

/// Whether the straight line keeps the liked margins, or near an end as much of it as that end allows.
bool plainly_open(std::span<const Footprint> obstacles, const Vec2& from, const Vec2& to, const Margins& margins) {
  const float length = (to - from).norm();
  const float at_start = clearance(obstacles, from);
  const float at_end = clearance(obstacles, to);
  float along = 0;
  while (along < length) {
    const float room = clearance(obstacles, from + (to - from) * (along / length));
    const float needed = std::min({margins.liked, at_start + along / 3, at_end + (length - along) / 3});
    if (room < needed - 0.02F) return false;
    along += std::max(kCell / 2, room - margins.liked);
  }
  return true;
}

}  // namespace

std::vector<Footprint> obstacles_among(std::span<const PlacedProp> props, float level) {
  constexpr float kHeadroom = 1.85F;  // Metres.
  constexpr float kRug = 0.02F;
  std::vector<Footprint> obstacles;
  for (const PlacedProp& placed : props) {
    if (placed.prop.type == PropType::Item || placed.prop.type == PropType::Person) continue;
    const Footprint outline = footprint(placed);
    if (outline.bottom < level + kHeadroom && outline.top > level + kRug) obstacles.push_back(outline);
  }
  return obstacles;
}

float clearance(std::span<const Footprint> obstacles, const Vec2& point) {
  float least = kUnreached;
  for (const Footprint& obstacle : obstacles) least = std::min(least, obstacle.distance(point));
  return least;
}

std::optional<std::vector<Vec2>> find_route(std::span<const Footprint> obstacles, const Vec2& from, const Vec2& to,
                                            const Margins& margins) {
  constexpr float kStandingRoom = 0.1F;  // Metres.
  if (clearance(obstacles, to) < kStandingRoom) return std::nullopt;
  if (plainly_open(obstacles, from, to, margins)) return std::vector<Vec2>{from, to};

  // Most detours are short, so the whole room is searched only when the floor near the two ends has no way.
  Eigen::AlignedBox2f near(from);
  near.extend(to);
  Eigen::AlignedBox2f whole = near;
  for (const Footprint& obstacle : obstacles) {
    const Vec2 reach = Vec2::Constant(obstacle.half.norm() + obstacle.rounding);
    whole.extend(obstacle.centre - reach).extend(obstacle.centre + reach);
  }
  for (const auto& [area, margin] : {std::pair(near, 4.F), std::pair(whole, 2 * margins.liked)}) {
    Grid grid(obstacles, {area.min() - Vec2::Constant(margin), area.max() + Vec2::Constant(margin)}, margins);
    std::vector<Vec2> route = search(grid, from, to, margins);
    if (route.empty()) continue;
    smooth(grid, margins, route);
    return route;
  }
  return std::nullopt;
}

float route_length(std::span<const Vec2> route) {
  float length = 0;
  for (std::size_t i = 1; i < route.size(); ++i) length += (route[i] - route[i - 1]).norm();
  return length;
}

Vec2 along_route(std::span<const Vec2> route, float distance) {
  distance = std::max(distance, 0.F);
  for (std::size_t i = 1; i < route.size(); ++i) {
    const float length = (route[i] - route[i - 1]).norm();
    if (distance < length) return route[i - 1] + (route[i] - route[i - 1]) * (distance / length);
    distance -= length;
  }
  return route.back();
}

float progress_on_route(std::span<const Vec2> route, const Vec2& point, float from, float to) {
  float best = from;
  float least = kUnreached;
  float start = 0;
  for (std::size_t i = 1; i < route.size() && start <= to; ++i) {
    const Vec2 leg = route[i] - route[i - 1];
    const float length = leg.norm();
    if (length > 1e-6F && start + length >= from) {
      const float along = std::clamp((point - route[i - 1]).dot(leg) / length, std::max(0.F, from - start),
                                     std::max(from - start, std::min(length, to - start)));
      const float distance = (route[i - 1] + leg * (along / length) - point).norm();
      if (distance < least) {
        least = distance;
        best = start + along;
      }
    }
    start += length;
  }
  return best;
}

}  // namespace understudy
