#include "core/planner/reward.h"

#include <algorithm>

namespace understudy {
namespace {

constexpr float kGoalKnee = 0.12F;  // Metres: a miss costs its square below this, and its length above.
// Costs of a square metre, at one point in one frame.
constexpr float kSkatingCost = 5;
constexpr float kContactCost = 1;
constexpr float kPenetrationCost = 10;
constexpr float kRoughnessCost = 5;
constexpr float kSmoothAcceleration = 40;  // m/s^2; only what exceeds it is rough.

/// Metres from each point to the skin.
constexpr std::array<float, kBodyPoints> kFlesh = {0.09F, 0.08F, 0.08F, 0.09F, 0.05F, 0.05F, 0.09F, 0.04F,
                                                   0.04F, 0.09F, 0,     0,     0.06F, 0.06F, 0.06F, 0.09F,
                                                   0.05F, 0.05F, 0.04F, 0.04F, 0.03F, 0.03F};

/// A cost and its gradient with respect to the body's points, gathered term by term.
class Tally {
 public:
  explicit Tally(std::vector<BodyPoints> positions) : points(std::move(positions)), gradients(points.size()) {
    for (BodyPoints& frame : gradients) frame.fill(Vec3::Zero());
  }

  void add_goal(const Reward::Goal& goal) {
    Vec3 miss = points[goal.frame][goal.joint] - goal.position;
    if (goal.any_height) miss.y() = 0;
    const float length = std::hypot(miss.norm(), kGoalKnee);
    cost += goal.weight * (length - kGoalKnee);
    gradients[goal.frame][goal.joint] += goal.weight / length * miss;
  }

  void add_planted(int frame, int point, float firmness) {
    add_square(frame, point, firmness * kContactCost, points[frame][point].y(), Vec3::UnitY());
    const Vec3 slide = at_height(on_floor(points[frame][point] - points[frame - 1][point]), 0);
    cost += firmness * kSkatingCost * slide.squaredNorm();
    gradients[frame][point] += 2 * firmness * kSkatingCost * slide;
    gradients[frame - 1][point] -= 2 * firmness * kSkatingCost * slide;
  }

  void add_roughness(int frame, int point) {
    const Vec3 change = points[frame + 1][point] - 2 * points[frame][point] + points[frame - 1][point];
    const float excess = change.norm() - kSmoothAcceleration / (kPlanFps * kPlanFps);
    if (excess <= 0) return;
    cost += kRoughnessCost * excess * excess;
    const Vec3 pull = 2 * kRoughnessCost * excess * change.normalized();
    gradients[frame + 1][point] += pull;
    gradients[frame][point] -= 2 * pull;
    gradients[frame - 1][point] += pull;
  }

  void add_penetration(int frame, int point, float clearance, const Vec3& outward) {
    if (clearance < 0) add_square(frame, point, kPenetrationCost, clearance, outward);
  }

  /// `slope` is the gradient of `value` with respect to the point.
  void add_square(int frame, int point, float weight, float value, const Vec3& slope) {
    cost += weight * value * value;
    gradients[frame][point] += 2 * weight * value * slope;
  }

  std::vector<BodyPoints> points;
  std::vector<BodyPoints> gradients;
  double cost = 0;
};

}  // namespace

float Reward::cost(const Matrix& track, Matrix& gradient) const {
  const Matrix features = from_now(track);
  const auto frames = static_cast<int>(features.rows());
  Tally tally(body_points(features, start));
  for (const Goal& goal : goals) tally.add_goal(goal);
  for (int frame = 1; frame < std::min(frames, static_cast<int>(contacts.size())); ++frame) {
    for (int sole = 0; sole < 4; ++sole) {
      tally.add_planted(frame, kJointCount + sole, contacts[frame][sole] * contacts[frame - 1][sole]);
    }
  }
  for (int frame = 1; frame < frames; ++frame) {
    for (int point = 0; point < kBodyPoints; ++point) {
      const Vec3& position = tally.points[frame][point];
      if (frame + 1 < frames) tally.add_roughness(frame, point);
      tally.add_penetration(frame, point, position.y() - kFlesh[point], Vec3::UnitY());
      if (props == nullptr) continue;
      const auto [distance, outward] = (*props)(position);
      tally.add_penetration(frame, point, distance - kFlesh[point] - berth, outward);
    }
  }
  for (const Rest& rest : props != nullptr ? std::span(rests) : std::span<const Rest>()) {
    const auto [distance, outward] = (*props)(tally.points[rest.frame][kPelvis]);
    tally.add_square(rest.frame, kPelvis, kPenetrationCost, distance - rest.distance, outward);
  }
  gradient = Matrix::Zero(track.rows(), kFeatureCount);
  gradient.bottomRows(frames) = body_points_backward(features, start, tally.points, tally.gradients);
  return static_cast<float>(tally.cost);
}

}  // namespace understudy
