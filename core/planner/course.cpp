#include "core/planner/course.h"

#include "core/language/sentence_model.h"
#include "core/planner/targets.h"

namespace understudy {
namespace {

constexpr int kCourseWaves = 16;
constexpr int kCourseCurves = 4;

int outputs_of(const Weights& weights, const std::string& layer) {
  const std::vector<int>& shape = weights.shape("course." + layer + ".weight");
  if (shape.empty() || shape.front() % 8 != 0) weights.reject("a layer of its course has an odd size");
  return shape.front();
}

}  // namespace

ActionCourse::ActionCourse(const Weights& weights)
    : whiten_(weights, "course.whiten", 2 * kSentenceWidth, outputs_of(weights, "whiten")),
      what_(weights, "course.what", outputs_of(weights, "whiten"), outputs_of(weights, "what")),
      when_(weights, "course.when", 2 * kCourseWaves, outputs_of(weights, "what")),
      mix_(weights, "course.mix", outputs_of(weights, "what"), outputs_of(weights, "mix")),
      out_(weights, "course.out", outputs_of(weights, "mix"), kCourseCurves * kFeatureCount),
      shapes_(read_matrix(weights, "course.shapes", 2 * kFramesPerToken, kCourseCurves)),
      turns_(weights.values("course.turns", {kCourseWaves})) {
  const int width = outputs_of(weights, "mix");
  const int hidden = outputs_of(weights, "up.0");
  for (int layer = 0; weights.has("course.up." + std::to_string(layer) + ".weight"); ++layer) {
    up_.emplace_back(weights, "course.up." + std::to_string(layer), width, hidden);
    down_.emplace_back(weights, "course.down." + std::to_string(layer), hidden, width);
  }
}

Matrix ActionCourse::sketch(const Row& title, int frames) const {
  const int tokens = (frames - 1) / kFramesPerToken + 2;
  Row key = whiten_.unpacked(title);
  key.array() -= key.mean();
  const Row what = what_.unpacked(std::sqrt(static_cast<float>(key.size())) * key.normalized());
  Matrix waves(tokens, 2 * kCourseWaves);
  for (int token = 0; token < tokens; ++token) {
    const Row angles = static_cast<float>(token) * Row::Map(turns_.data(), kCourseWaves);
    waves.row(token) << angles.array().sin(), angles.array().cos();
  }
  Matrix x = mix_.unpacked(when_.unpacked(waves) * what.asDiagonal());
  for (std::size_t layer = 0; layer < up_.size(); ++layer)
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
