#include "core/nn/minimise.h"

#include <algorithm>
#include <deque>
#include <vector>

namespace understudy {
namespace {

constexpr std::size_t kRememberedSteps = 16;
constexpr float kRetreat = 0.7F;       // What is left of a step after one that made things worse.
constexpr float kBlindRetreat = 0.3F;  // The same, if that one told nothing of the curvature.

struct Secant {
  Matrix step;
  Matrix change;  ///< Of the gradient over the step.
  float curvature;
};

float inner(const Matrix& a, const Matrix& b) { return a.cwiseProduct(b).sum(); }

/// The gradient times the inverse Hessian that the secants imply.
Matrix newton_step(const std::deque<Secant>& secants, Matrix gradient) {
  std::vector<float> parts(secants.size());
  for (std::size_t i = secants.size(); i-- > 0;) {
    parts[i] = inner(secants[i].step, gradient) / secants[i].curvature;
    gradient -= parts[i] * secants[i].change;
  }
  gradient *= secants.back().curvature / secants.back().change.squaredNorm();
  for (std::size_t i = 0; i < secants.size(); ++i) {
    gradient += (parts[i] - inner(secants[i].change, gradient) / secants[i].curvature) * secants[i].step;
  }
  return gradient;
}

}  // namespace

Matrix minimise(const Objective& objective, Matrix start, int evaluations, float longest_step) {
  Matrix point = std::move(start);
  Matrix gradient;
  float cost = objective(point, gradient);
  std::deque<Secant> secants;
  float share = 1;
  for (int spent = 1; spent < evaluations && gradient.squaredNorm() > 1e-20F; ++spent) {
    // With no curvature known, the step is the one that would halve the cost if it were linear.
    Matrix step =
        secants.empty() ? Matrix(-0.5F * cost / gradient.squaredNorm() * gradient) : newton_step(secants, -gradient);
    step *= share * std::min(1.F, longest_step / step.norm());
    Matrix next_gradient;
    const float next_cost = objective(point + step, next_gradient);
    const bool better = next_cost < cost;
    if (better) point += step;
    // A step that overshot still tells the curvature, which shortens the next.
    Matrix change = next_gradient - gradient;
    const float curvature = inner(step, change);
    const bool curved = curvature > 1e-3F * step.norm() * change.norm();
    if (curved) secants.push_back({std::move(step), std::move(change), curvature});
    if (secants.size() > kRememberedSteps) secants.pop_front();
    share = better ? 1 : share * (curved ? kRetreat : kBlindRetreat);
    if (!better) continue;
    cost = next_cost;
    gradient = std::move(next_gradient);
  }
  return point;
}

}  // namespace understudy
