#include "core/nn/minimise.h"

#include <algorithm>
#include <deque>
#include <vector>

namespace understudy {
namespace {

constexpr std::size_t kRememberedSteps = 8;
constexpr float kRetreat = 0.3F;  // What is left of a step that made things worse.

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
    if (!(next_cost < cost)) {
      share *= kRetreat;
      continue;
    }
    point += step;
    Matrix change = next_gradient - gradient;
    if (const float curvature = inner(step, change); curvature > 1e-3F * step.norm() * change.norm()) {
      secants.push_back({std::move(step), std::move(change), curvature});
      if (secants.size() > kRememberedSteps) secants.pop_front();
    }
    cost = next_cost;
    gradient = std::move(next_gradient);
    share = 1;
  }
  return point;
}

}  // namespace understudy
