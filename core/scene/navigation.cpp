#include "core/scene/navigation.h"

#include <algorithm>
#include <limits>
#include <queue>

namespace understudy {
namespace {

constexpr float kCell = 0.1F;          // Metres.
constexpr int kMostCellsAcross = 700;  // A larger floor gets larger cells.
constexpr float kUnreached = std::numeric_limits<float>::infinity();

/// The clearance over a rectangle of floor, up to the berth's liking.
class Grid {
 public:
  Grid(std::span<const Footprint> obstacles, const Eigen::AlignedBox2f& area, const Berth& berth)
      : corner_(area.min()),
        cell_(std::max(kCell, area.sizes().maxCoeff() / kMostCellsAcross)),
        columns_(static_cast<int>(area.sizes().x() / cell_) + 2),
        rows_(static_cast<int>(area.sizes().y() / cell_) + 2),
        clearances_(static_cast<std::size_t>(columns_) * rows_, berth.liked) {
    for (const Footprint& obstacle : obstacles) {
      const Vec2 reach = Vec2::Constant(obstacle.half.norm() + obstacle.rounding + berth.liked);
      const int low = cell_at(obstacle.centre - reach);
      const int high = cell_at(obstacle.centre + reach);
      for (int row = low / columns_; row <= high / columns_; ++row) {
        for (int cell = row * columns_ + low % columns_; cell <= row * columns_ + high % columns_; ++cell) {
          clearances_[cell] = std::min(clearances_[cell], obstacle.distance(place(cell)));
        }
      }
    }
  }

  [[nodiscard]] int size() const { return columns_ * rows_; }
  [[nodiscard]] float clearance(int cell) const { return clearances_[cell]; }
  [[nodiscard]] Vec2 place(int cell) const {
    return corner_ + cell_ * Eigen::Vector2i(cell % columns_, cell / columns_).cast<float>();
  }
  [[nodiscard]] int cell_at(const Vec2& point) const {
    const Vec2 at =
        ((point - corner_) / cell_).cwiseMax(0.F).cwiseMin(Eigen::Vector2i(columns_ - 1, rows_ - 1).cast<float>());
    return static_cast<int>(std::lround(at.y()) * columns_ + std::lround(at.x()));
  }
  void for_neighbours(int cell, const auto& visit) const {
    const int row = cell / columns_;
    const int column = cell % columns_;
    for (int r = std::max(row - 1, 0); r <= std::min(row + 1, rows_ - 1); ++r) {
      for (int c = std::max(column - 1, 0); c <= std::min(column + 1, columns_ - 1); ++c) visit(r * columns_ + c);
    }
  }

 private:
  Vec2 corner_;
  float cell_;
  int columns_;
  int rows_;
  std::vector<float> clearances_;
};

std::vector<Vec2> search(const Grid& grid, const Vec2& from, const Vec2& to, const Berth& berth) {
  constexpr float kCrowdingCost = 4;
  const int start = grid.cell_at(from);
  const int goal = grid.cell_at(to);
  // Near either end a cell may be as tight as that end is.
  const auto passable = [&](int cell) {
    const auto excused = [&](int end) {
      return (grid.place(cell) - grid.place(end)).norm() < berth.least + 2 * kCell - grid.clearance(end) &&
             grid.clearance(cell) >= grid.clearance(end) - 0.01F;
    };
    return grid.clearance(cell) >= berth.least || excused(start) || excused(goal);
  };
  std::vector<float> costs(grid.size(), kUnreached);
  std::vector<int> sources(grid.size(), -1);
  std::priority_queue<std::pair<float, int>, std::vector<std::pair<float, int>>, std::greater<>> open;
  costs[start] = 0;
  open.emplace(0, start);
  while (!open.empty() && open.top().second != goal) {
    const int cell = open.top().second;
    open.pop();
    grid.for_neighbours(cell, [&](int next) {
      const float crowding = 1 - grid.clearance(next) / berth.liked;
      const float cost = costs[cell] + (grid.place(next) - grid.place(cell)).norm() * (1 + kCrowdingCost * crowding);
      if (cost >= costs[next] - 1e-4F || !passable(next)) return;
      costs[next] = cost;
      sources[next] = cell;
      open.emplace(cost + (grid.place(next) - to).norm(), next);
    });
  }
  if (open.empty()) return {};
  std::vector<Vec2> route = {to};
  for (int cell = sources[goal]; cell >= 0 && cell != start; cell = sources[cell]) route.push_back(grid.place(cell));
  route.push_back(from);
  std::ranges::reverse(route);
  return route;
}

/// Pulls a route of cells taut, but never much nearer to an obstacle than the search chose to go.
void smooth(const Grid& grid, const Berth& berth, std::vector<Vec2>& route) {
  constexpr int kPasses = 60;
  constexpr float kGive = 0.06F;  // Metres.
  std::vector<float> least;
  least.reserve(route.size());
  for (const Vec2& point : route) {
    const float own = grid.clearance(grid.cell_at(point));
    least.push_back(std::max(own - kGive, std::min(own, berth.least)));
  }
  for (int pass = 0; pass < kPasses; ++pass) {
    for (std::size_t i = 1; i + 1 < route.size(); ++i) {
      const Vec2 middle = (route[i - 1] + route[i + 1]) / 2;
      if (grid.clearance(grid.cell_at(middle)) >= least[i]) route[i] = middle;
    }
  }
}

/// Whether the straight line keeps the liked berth, or near an end as much of it as that end allows.
bool plainly_open(std::span<const Footprint> obstacles, const Vec2& from, const Vec2& to, const Berth& berth) {
  const float length = (to - from).norm();
  const float at_start = clearance(obstacles, from);
  const float at_end = clearance(obstacles, to);
  float along = 0;
  while (along < length) {
    const float room = clearance(obstacles, from + (to - from) * (along / length));
    const float needed = std::min({berth.liked, at_start + along / 3, at_end + (length - along) / 3});
    if (room < needed - 0.02F) return false;
    along += std::max(kCell / 2, room - berth.liked);
  }
  return true;
}

}  // namespace

std::vector<Footprint> obstacles_among(std::span<const PlacedProp> props, float level) {
  constexpr float kHeadroom = 1.85F;  // Metres.
  constexpr float kRug = 0.02F;
  std::vector<Footprint> obstacles;
  for (const PlacedProp& placed : props) {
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
                                            const Berth& berth) {
  constexpr float kStandingRoom = 0.1F;  // Metres.
  if (clearance(obstacles, to) < kStandingRoom) return std::nullopt;
  if (plainly_open(obstacles, from, to, berth)) return std::vector<Vec2>{from, to};

  // Most detours are short, so the whole room is searched only when the floor near the two ends has no way.
  Eigen::AlignedBox2f near(from);
  near.extend(to);
  Eigen::AlignedBox2f whole = near;
  for (const Footprint& obstacle : obstacles) {
    const Vec2 reach = Vec2::Constant(obstacle.half.norm() + obstacle.rounding);
    whole.extend(obstacle.centre - reach).extend(obstacle.centre + reach);
  }
  for (const auto& [area, margin] : {std::pair(near, 4.F), std::pair(whole, 2 * berth.liked)}) {
    const Grid grid(obstacles, {area.min() - Vec2::Constant(margin), area.max() + Vec2::Constant(margin)}, berth);
    std::vector<Vec2> route = search(grid, from, to, berth);
    if (route.empty()) continue;
    smooth(grid, berth, route);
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
