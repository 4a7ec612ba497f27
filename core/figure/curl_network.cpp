#include "core/figure/curl_network.h"

#include <algorithm>

#include "core/nn/weights.h"

namespace understudy {
namespace {

constexpr std::array<int, 4> kCurlWidths = {73, 64, 32, kFingerCount};
constexpr float kMostCurl = 200;  // Degrees.

/// The first two columns of each joint's rotation, from the collar to the wrist, as if it were the left arm.
void add_arm(std::vector<float>& features, const Pose& pose, int side) {
  for (const Joint left : {kLeftCollar, kLeftShoulder, kLeftElbow, kLeftWrist}) {
    const Quat& q = pose.rotations[left + side];
    const Mat3 turn = (side == 0 ? q : Quat(q.w(), q.x(), -q.y(), -q.z())).toRotationMatrix();
    features.insert(features.end(), turn.data(), turn.data() + 6);
  }
}

}  // namespace

CurlNetwork::CurlNetwork(const std::filesystem::path& path) {
  const Weights weights = Weights::load(path);
  for (std::size_t layer = 0; layer + 1 < kCurlWidths.size(); ++layer) {
    const std::string name = std::to_string(layer);
    matrices_.push_back(weights.values(name + ".weight", {kCurlWidths[layer + 1], kCurlWidths[layer]}));
    biases_.push_back(weights.values(name + ".bias", {kCurlWidths[layer + 1]}));
  }
}

HandCurls CurlNetwork::operator()(const Pose& before, const Pose& now, const Pose& after, int side) const {
  std::vector<float> values;
  add_arm(values, now, side);
  add_arm(values, now, 1 - side);
  std::vector<float> earlier;
  std::vector<float> later;
  add_arm(earlier, before, side);
  add_arm(later, after, side);
  for (std::size_t i = 0; i < later.size(); ++i) values.push_back(later[i] - earlier[i]);
  values.push_back((now.rotations[kPelvis] * Vec3::UnitY()).y());

  for (std::size_t layer = 0; layer < matrices_.size(); ++layer) {
    std::vector<float> next = biases_[layer];
    const Eigen::Map<const Eigen::VectorXf> in(values.data(), std::ssize(values));
    for (std::size_t row = 0; row < next.size(); ++row) {
      const float sum =
          next[row] + in.dot(Eigen::Map<const Eigen::VectorXf>(&matrices_[layer][row * values.size()], in.size()));
      next[row] = std::max(sum, 0.F);
    }
    values = std::move(next);
  }
  HandCurls curls;
  for (int finger = 0; finger < kFingerCount; ++finger) curls[finger] = std::min(values[finger], kMostCurl);
  return curls;
}

}  // namespace understudy
