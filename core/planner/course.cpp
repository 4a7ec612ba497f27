#include "core/planner/course.h"

#include "core/language/sentence_model.h"
#include "core/planner/targets.h"

namespace understudy {
namespace {

constexpr int kCourseKey = 384;
constexpr int kCourseGates = 768;
constexpr int kCourseWaves = 16;
constexpr int kCourseWidth = 256;
constexpr int kCourseHidden = 1280;
constexpr int kCourseLayers = 4;
constexpr int kCourseCurves = 4;

}  // namespace

ActionCourse::ActionCourse(const Weights& weights)
    : whiten_(weights, "course.whiten", 2 * kSentenceWidth, kCourseKey),
      what_(weights, "course.what", kCourseKey, kCourseGates),
      when_(weights, "course.when", 2 * kCourseWaves, kCourseGates),
      mix_(weights, "course.mix", kCourseGates, kCourseWidth),
      out_(weights, "course.out", kCourseWidth, kCourseCurves * kFeatureCount),
      shapes_(read_matrix(weights, "course.shapes", 2 * kFramesPerToken, kCourseCurves)),
      turns_(weights.values("course.turns", {kCourseWaves})) {
  for (int layer = 0; layer < kCourseLayers; ++layer) {
    up_.emplace_back(weights, "course.up." + std::to_string(layer), kCourseWidth, kCourseHidden);
    down_.emplace_back(weights, "course.down." + std::to_string(layer), kCourseHidden, kCourseWidth);
  }
}

Matrix ActionCourse::sketch(const Row& title, int frames) const {
  const int tokens = (frames - 1) / kFramesPerToken + 2;
  Row key = whiten_.unpacked(title);
  key.array() -= key.mean();
  const Row what = what_.unpacked(std::sqrt(static_cast<float>(kCourseKey)) * key.normalized());
  Matrix waves(tokens, 2 * kCourseWaves);
  for (int token = 0; token < tokens; ++token) {
    const Row angles = static_cast<float>(token) * Row::Map(turns_.data(), kCourseWaves);
    waves.row(token) << angles.array().sin(), angles.array().cos();
  }
  Matrix x = mix_.unpacked(when_.unpacked(waves) * what.asDiagonal());
  for (int layer = 0; layer < kCourseLayers; ++layer)
    x += down_[layer].unpacked(silu(up_[layer].unpacked(layer_norm(x))));
  const Matrix curves = refolded(out_.unpacked(layer_norm(x)), kFeatureCount);
  Matrix out = Matrix::Zero(frames, kFeatureCount);
  for (int frame = 0; frame < frames; ++frame) {
    const int first = frame / kFramesPerToken * kCourseCurves;
    const int within = frame % kFramesPerToken;
    for (int curve = 0; curve < kCourseCurves; ++curve) {
      out.row(frame) += shapes_(kFramesPerToken + within, curve) * curves.row(first + curve) +
                        shapes_(within, curve) * curves.row(first + kCourseCurves + curve);
    }
  }
  return out;
}

}  // namespace understudy
