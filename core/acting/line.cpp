#include "core/acting/line.h"

#include <algorithm>

namespace understudy {
namespace {

constexpr int kPoseWidth = kFirstContact - kPelvisHeight;
constexpr int kShortestLoop = 14;  // Frames.

struct Stretch {
  int first = 0;
  int end = 0;  ///< The frame that stands for `first` again.
};

Row at_rest(Row frame) {
  frame.head<kPelvisHeight>().setZero();
  return frame;
}

/// In pose and in how it is changing.
[[gnu::flatten]] float mismatch(const Matrix& features, int a, int b) {
  const auto change = [&features](int row) {
    const int from = std::clamp(row - 1, 0, std::max(0, static_cast<int>(features.rows()) - 3));
    return (features.row(std::min<Eigen::Index>(from + 2, features.rows() - 1)) - features.row(from))
        .segment<kPoseWidth>(kPelvisHeight);
  };
  return (features.row(a) - features.row(b)).head<kFirstContact>().norm() + 1.5F * (change(a) - change(b)).norm();
}

float spread_of(const Matrix& features, const Stretch& stretch) {
  const auto poses = features.block(stretch.first, kPelvisHeight, stretch.end - stretch.first, kPoseWidth);
  return 2 * (poses.rowwise() - poses.colwise().mean()).rowwise().norm().mean();
}

Stretch best_stretch(const Matrix& features, int first, int end, int shortest) {
  constexpr int kMostTried = 150;  // Frames at each end.
  // A long stretch is worth a worse join, or a dance would shrink to its stillest second.
  const float worth = 1.2F * spread_of(features, {first, end}) / static_cast<float>(end - first);
  Stretch best{first, std::max(first + 1, end - 1)};
  float least = std::numeric_limits<float>::max();
  for (int a = first; a < std::min(end, first + kMostTried); ++a) {
    for (int b = std::max(a + std::max(shortest, 1), end - kMostTried); b < end; ++b) {
      const float cost = mismatch(features, a, b) - worth * static_cast<float>(b - a);
      if (cost >= least) continue;
      least = cost;
      best = {a, b};
    }
  }
  return best;
}

/// What is left at the join is spread over the whole stretch.
Matrix closed(const Matrix& features, const Stretch& stretch) {
  const int length = std::max(1, stretch.end - stretch.first);
  Row drift = features.row(std::min<Eigen::Index>(stretch.end, features.rows() - 1)) - features.row(stretch.first);
  drift.tail<4>().setZero();
  Matrix cycle = features.middleRows(stretch.first, length);
  for (int row = 0; row < length; ++row)
    cycle.row(row) -= (static_cast<float>(row) / static_cast<float>(length) - 0.5F) * drift;
  return cycle;
}

/// The shortest lag at which the motion comes near to itself again; 0 if it never does.
int period_of(const Matrix& features) {
  const auto rows = static_cast<int>(features.rows());
  float most = 0;
  float before = 0;
  for (int lag = 1; lag < rows - 3; ++lag) {
    const float gap = (features.topRows(rows - lag) - features.bottomRows(rows - lag))
                          .middleCols<kPoseWidth>(kPelvisHeight)
                          .rowwise()
                          .norm()
                          .mean();
    if (gap > before && before < 0.62F * most) return lag - 1;
    most = std::max(most, gap);
    before = gap;
  }
  return 0;
}

}  // namespace

Row Line::at(double frame) const {
  const auto index = static_cast<Eigen::Index>(std::floor(frame));
  const auto share = static_cast<float>(frame - static_cast<double>(index));
  const Row rest = ends() && index + 2 >= lead.rows() ? Row(at_rest(lead.bottomRows(1))) : Row();
  const auto whole = [&](Eigen::Index at) {
    if (lead.rows() > 0 && at < lead.rows()) return Row::Map(&lead(std::max<Eigen::Index>(at, 0), 0), lead.cols());
    if (ends()) return Row::Map(rest.data(), rest.size());
    return Row::Map(&cycle(((at - lead.rows()) % cycle.rows() + cycle.rows()) % cycle.rows(), 0), cycle.cols());
  };
  // Catmull-Rom, since straight lines between frames would blunt quick swings.
  const auto a = whole(index);
  const auto b = whole(index + 1);
  return a + share * (b - a) +
         0.5F * share * (1 - share) *
             ((1 - share) * (2 * a - whole(index - 1) - b) + share * (2 * b - a - whole(index + 2)));
}

Matrix features_of(const Motion& motion) { return encode_features(motion, detect_contacts(motion)); }

float pose_gap(const Row& a, const Row& b) { return (a - b).segment<kPoseWidth>(kPelvisHeight).norm(); }

Line cycled(const Matrix& features) {
  constexpr float kStraight = 0.45F * kTurnScale;  // Radians a second.
  constexpr float kStill = 0.18F * kSpeedScale;    // Metres a second.
  const auto rows = static_cast<int>(features.rows());
  Line line{{}, closed(features, best_stretch(features, 0, rows, std::min(kShortestLoop, rows * 2 / 3)))};
  const Row mean = line.cycle.colwise().mean();
  if (std::abs(mean[kTurnRate]) < kStraight) line.cycle.col(kTurnRate).array() -= mean[kTurnRate];
  if (mean.head<2>().norm() < kStill) line.cycle.leftCols<2>().rowwise() -= mean.head<2>();
  return line;
}

Line held(const Matrix& features) { return {features, at_rest(features.bottomRows(1))}; }

Line sustained(const Matrix& features) {
  constexpr float kPlateau = 0.7F;  // Of the greatest departure from the first pose.
  constexpr int kShortestSwing = 7;
  constexpr int kPause = 6;  // Frames.
  const auto rows = static_cast<int>(features.rows());
  std::vector<float> away(rows);
  for (int row = 0; row < rows; ++row) away[row] = pose_gap(features.row(row), features.row(0));
  const float most = std::ranges::max(away);
  const auto high = [most](float gap) { return gap >= kPlateau * most; };
  const auto first = std::ranges::find_if(away, high);
  const auto end = std::find_if_not(first, away.end(), high);
  if (end - first > kShortestSwing + 3 && away.back() < most / 2) {
    const Stretch inner = best_stretch(features, static_cast<int>(first - away.begin()),
                                       static_cast<int>(end - away.begin()), kShortestSwing);
    if (spread_of(features, inner) > std::max(0.5F, 1.2F * mismatch(features, inner.first, inner.end)))
      return {features.topRows(inner.first), closed(features, inner)};
  }
  const int gap = kPause + static_cast<int>(2 * away.back());
  Matrix cycle(rows + gap, kFeatureCount);
  cycle.topRows(rows) = features;
  for (int row = 0; row < gap; ++row) {
    const float share = smoothstep(static_cast<float>(row + 1) / static_cast<float>(gap + 1));
    cycle.row(rows + row) = (1 - share) * features.row(rows - 1) + share * features.row(0);
  }
  return {{}, cycle};
}

Line counted(const Matrix& features, int times) {
  const auto rows = static_cast<int>(features.rows());
  const int period = period_of(features);
  Stretch best{0, rows - 1};
  for (int first = 0; period > 0 && first + period < rows; ++first) {
    if (first == 0 || mismatch(features, first, first + period) < mismatch(features, best.first, best.end))
      best = {first, first + period};
  }
  const Matrix cycle = closed(features, best);
  Eigen::Index start = 0;
  cycle.middleCols<kPoseWidth>(kPelvisHeight).rowwise().norm().minCoeff(&start);
  Matrix lead(times * cycle.rows() + 1, kFeatureCount);
  for (Eigen::Index row = 0; row < lead.rows(); ++row) lead.row(row) = cycle.row((start + row) % cycle.rows());
  return {lead, {}};
}

void set_turn(Matrix& features, float angle) {
  const float wanted = angle * kTurnScale * kPlanFps;
  auto rates = features.col(kTurnRate);
  if (std::abs(rates.sum()) > radians(35) * kTurnScale * kPlanFps) {
    rates *= wanted / rates.sum();
    return;
  }
  const Eigen::ArrayXf free = 1.02F - features.rightCols<4>().rowwise().maxCoeff().array() / kContactScale;
  rates.array() += (wanted - rates.sum()) * free / free.sum();
}

Motion motion_of(const Line& line, int frames) {
  Matrix rows(frames, kFeatureCount);
  for (int frame = 0; frame < frames; ++frame) rows.row(frame) = line.at(frame);
  return decode_features(rows, {});
}

}  // namespace understudy
