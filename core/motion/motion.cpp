#include "core/motion/motion.h"

#include <algorithm>

namespace understudy {

Pose sample(const Motion& motion, double seconds) {
  const int last = motion.frames() - 1;
  const double place = std::clamp(seconds * motion.fps, 0.0, static_cast<double>(last));
  const int frame = static_cast<int>(place + 1e-4);
  const auto t = static_cast<float>(place - frame);
  if (frame >= last || t < 1e-4F) return motion.poses[std::min(frame, last)];

  // Catmull-Rom. At either end the missing frame continues the nearest two in a line.
  std::array<float, 4> w = {((-t + 2) * t - 1) * t / 2, ((3 * t - 5) * t * t + 2) / 2, ((-3 * t + 4) * t + 1) * t / 2,
                            (t - 1) * t * t / 2};
  if (frame == 0) w = {0, w[1] + 2 * w[0], w[2] - w[0], w[3]};
  if (frame + 1 == last) w = {w[0], w[1] - w[3], w[2] + 2 * w[3], 0};
  const std::array<const Pose*, 4> near = {&motion.poses[std::max(frame - 1, 0)], &motion.poses[frame],
                                           &motion.poses[frame + 1], &motion.poses[std::min(frame + 2, last)]};
  Pose out;
  out.root.setZero();
  for (int i = 0; i < 4; ++i) out.root += w[i] * near[i]->root;
  for (int joint = 0; joint < kJointCount; ++joint) {
    Eigen::Vector4f sum = Eigen::Vector4f::Zero();
    for (int i = 0; i < 4; ++i) {
      const Quat& q = near[i]->rotations[joint];
      sum += (q.dot(near[1]->rotations[joint]) < 0 ? -w[i] : w[i]) * q.coeffs();
    }
    out.rotations[joint].coeffs() = sum.normalized();
  }
  return out;
}

Motion resampled(const Motion& motion, float fps) {
  Motion out{fps, {}};
  if (motion.poses.empty()) return out;
  const int frames = static_cast<int>(motion.seconds() * fps + 1e-2) + 1;
  out.poses.reserve(frames);
  for (int frame = 0; frame < frames; ++frame) out.poses.push_back(sample(motion, frame / static_cast<double>(fps)));
  return out;
}

}  // namespace understudy
