#include "core/planner/denoiser.h"

#include <complex>
#include <stdexcept>

#include "core/planner/misses.h"
#include "core/planner/text_encoder.h"

namespace understudy {
namespace {

constexpr int kWidth = 256;
constexpr int kBlocks = 5;
constexpr int kTokens = kPlanTokens + 1;  // The first is the prefix's.
constexpr int kCurves = 4;                // Shapes in time that each token writes.
constexpr int kNoiseWaves = 8;
constexpr int kTokenLatent = kLatentFrames / kPlanTokens * kFeatureCount;
constexpr int kTokenExample = kLatentFrames / kPlanTokens * (kFeatureCount + kPartCount);
constexpr float kMaskGain = 3;
constexpr float kDataVariance = 0.5F;
constexpr float kPromptGain = 4;
constexpr float kMissLayerGain = 8;

/// For each planned token, each gesture's tag times the sine, and then the cosine, of the pulse at that time.
Matrix swings_of(std::span<const float> prompt) {
  const auto gestures = Row::Map(&prompt[2 * kSentenceWidth + kBodySlots], kGestureSlots);
  const std::complex<float> now(prompt[kPromptWidth - 1], prompt[kPromptWidth - 2]);
  Matrix swings(kPlanTokens, 2 * kGestureSlots);
  for (int token = 0; token < kPlanTokens; ++token) {
    const float seconds = kPlanSeconds * static_cast<float>(token) / kPlanTokens;
    const std::complex<float> then = now * std::polar(1.F, 2 * kPi * static_cast<float>(kPulseHertz) * seconds);
    swings.row(token) << then.imag() * gestures, then.real() * gestures;
  }
  return swings;
}

/// A style is a scale and a shift. Each block has two, for its attention and for its perceptron.
Matrix styled(const Matrix& input, const Matrix& styles, int style) {
  return styled_norm(input, styles, 2L * style * kWidth);
}

Matrix styled_backward(const Matrix& input, const Matrix& styles, int style, Matrix gradient) {
  for (Eigen::Index row = 0; row < gradient.rows(); ++row) {
    gradient.row(row).array() *= 1 + styles.row(row / kTokens).segment<kWidth>(2L * style * kWidth).array();
  }
  return layer_norm_backward(input, gradient);
}

/// Row by row, because most of the basis is zero.
Matrix sparse_product(const Matrix& mix, const Matrix& rows) {
  Matrix out = Matrix::Zero(mix.rows(), rows.cols());
  for (Eigen::Index to = 0; to < mix.rows(); ++to) {
    for (Eigen::Index from = 0; from < mix.cols(); ++from) {
      if (mix(to, from) != 0) out.row(to) += mix(to, from) * rows.row(from);
    }
  }
  return out;
}

/// The share of the correction: none where the example is hidden, or is to be followed in full.
Matrix leeway(const Matrix& mask) { return 4 * mask.array() * (1 - mask.array()); }

}  // namespace

Matrix latent_of(const Matrix& window) {
  const Matrix pairs = refolded(window.bottomRows(window.rows() - kPrefixFrames), 2 * window.cols());
  return 0.5F * (pairs.leftCols(window.cols()) + pairs.rightCols(window.cols()));
}

Matrix latent_of_backward(const Matrix& gradient) {
  Matrix window = Matrix::Zero(kPrefixFrames + 2 * gradient.rows(), kFeatureCount);
  for (int frame = 0; frame < 2 * gradient.rows(); ++frame)
    window.row(kPrefixFrames + frame) = 0.5F * gradient.row(frame / 2);
  return window;
}

Denoiser::Denoiser(const Weights& weights)
    : prefix_(weights, "prefix", kPrefixFrames * kFeatureCount, kWidth),
      latent_(weights, "latent", kTokenLatent, kWidth),
      target_(weights, "target", kTargetColumns, kWidth),
      prompt_(weights, "prompt", kPromptWidth, kWidth),
      goals_(weights, "goals", kPlanTokens * kTargetColumns, kWidth),
      noise_(weights, "noise", 2 * kNoiseWaves, kWidth),
      context_(weights, "context", kWidth, kWidth),
      style_(weights, "style", kWidth, kBlocks * 4 * kWidth),
      out_(weights, "out", kWidth, kCurves * kFeatureCount),
      swing_(weights, "swing", 2 * kGestureSlots, kWidth),
      example_(weights, "example", kTokenExample, kWidth),
      places_(read_matrix(weights, "places", kTokens, kWidth)),
      basis_(read_matrix(weights, "basis", kWindowFrames, kTokens * kCurves)) {
  for (int index = 0; index < kBlocks; ++index) {
    const auto linear = [&](const char* name, int inputs, int outputs) {
      return Linear(weights, "blocks." + std::to_string(index) + name, inputs * kWidth, outputs * kWidth);
    };
    blocks_.push_back({linear(".qkv", 1, 3), linear(".mix", 1, 1), linear(".up", 1, 3), linear(".down", 3, 1)});
  }
  if (weights.has("miss.weight")) {
    miss_.emplace(weights, "miss", kMissColumns, kWidth);
    correction_.emplace(weights, "correction", kWidth, kCurves * kFeatureCount);
  }
}

Denoiser::Conditioning Denoiser::condition(const Matrix& prefix, const Matrix& targets, std::span<const float> prompt,
                                           float guidance, const Example& example, const Matrix& misses) const {
  if (!prompt.empty() && prompt.size() != kPromptWidth) throw std::invalid_argument("a prompt of another encoder");
  Matrix changes = prefix;
  for (int frame = 0; frame + 1 < kPrefixFrames; ++frame) {
    changes.row(frame) = 2 * (prefix.row(frame) - prefix.row(kPrefixFrames - 1));
  }
  const Row past = prefix_.unpacked(refolded(changes, changes.size()));

  Conditioning given{places_, {}, {}, prompt.empty() ? 1 : guidance};
  given.tokens.row(0) += past;
  given.tokens.bottomRows(kPlanTokens) += target_.unpacked(targets);
  given.summaries =
      Row(past + goals_.unpacked(refolded(targets, targets.size()))).replicate(given.guidance == 1 ? 1 : 2, 1);
  if (!example.empty()) {
    given.example = example.frames;
    given.mask = mask_by_column(example.mask);
    Matrix shown(kWindowFrames, kFeatureCount + kPartCount);
    shown << (given.mask.array() > 0).select(example.frames, 0), kMaskGain * example.mask;
    given.tokens.bottomRows(kPlanTokens) += example_.unpacked(refolded(latent_of(shown), kTokenExample));
  }
  if (miss_ && misses.size() > 0) given.tokens.bottomRows(kPlanTokens) += miss_->unpacked(kMissLayerGain * misses);
  if (prompt.empty()) return given;
  given.summaries.row(0) += prompt_.unpacked(kPromptGain * Row::Map(prompt.data(), kPromptWidth));
  given.swings = swing_.unpacked(kPromptGain * swings_of(prompt));
  return given;
}

Matrix Denoiser::operator()(const Conditioning& given, const Matrix& latent, float sigma, Trace* trace) const {
  return std::move((*this)({&given, 1}, {&latent, 1}, sigma, trace).front());
}

std::vector<Matrix> Denoiser::operator()(std::span<const Conditioning> given, std::span<const Matrix> latents,
                                         float sigma, Trace* trace) const {
  const Precision precision = given.front().precision;
  std::vector<Eigen::Index> firsts = {0};  // Each window's first pass.
  for (const Conditioning& one : given) firsts.push_back(firsts.back() + one.summaries.rows());
  Row waves(2 * kNoiseWaves);
  for (int wave = 0; wave < kNoiseWaves; ++wave) {
    const float angle = std::log(sigma) * static_cast<float>(wave + 1) / 4;
    waves[wave] = std::sin(angle);
    waves[kNoiseWaves + wave] = std::cos(angle);
  }
  Matrix context(firsts.back(), kWidth);
  for (std::size_t i = 0; i < given.size(); ++i)
    context.middleRows(firsts[i], given[i].summaries.rows()) = given[i].summaries;
  context.rowwise() += Row(noise_.unpacked(waves));
  context += context_.unpacked(silu(context));
  const Matrix styles = style_(silu(layer_norm(context)), precision);

  const float input_gain = 1 / std::sqrt(sigma * sigma + kDataVariance);
  Matrix x(context.rows() * kTokens, kWidth);
  for (std::size_t i = 0; i < given.size(); ++i) {
    Matrix tokens = given[i].tokens;
    tokens.bottomRows(kPlanTokens) += latent_.unpacked(refolded(input_gain * latents[i], kTokenLatent));
    for (Eigen::Index row = firsts[i] * kTokens; row < firsts[i + 1] * kTokens; ++row) {
      x.row(row) = tokens.row(row % kTokens) + 0.5F * context.row(row / kTokens);
    }
    if (given[i].swings.size() > 0) x.middleRows(firsts[i] * kTokens + 1, kPlanTokens) += given[i].swings;
  }

  std::vector<Trace::Layer> layers;
  for (int index = 0; index < kBlocks; ++index) {
    const Block& block = blocks_[index];
    Trace::Layer layer;
    layer.input = std::move(x);
    layer.qkv = block.qkv(styled(layer.input, styles, 2 * index), precision);
    layer.middle = block.mix(attention(layer.qkv, kTokens), precision);
    layer.middle += layer.input;
    layer.hidden = block.up(styled(layer.middle, styles, 2 * index + 1), precision);
    x = block.down(silu(layer.hidden), precision);
    x += layer.middle;
    if (trace != nullptr) layers.push_back(std::move(layer));
  }
  if (trace != nullptr) *trace = {std::move(layers), styles, x, input_gain, given[0].guidance, given[0].mask};

  x = layer_norm(x);
  std::vector<Matrix> windows;
  windows.reserve(given.size());
  for (std::size_t i = 0; i < given.size(); ++i)
    windows.push_back(window_of(given[i], x.middleRows(firsts[i] * kTokens, (firsts[i + 1] - firsts[i]) * kTokens)));
  return windows;
}

Matrix Denoiser::window_of(const Conditioning& given, const Matrix& passes) const {
  // All that follows is linear, so the two passes can be mixed here.
  const Matrix guided = given.guidance * passes.topRows(kTokens) + (1 - given.guidance) * passes.bottomRows(kTokens);
  Matrix window = sparse_product(basis_, refolded(out_.unpacked(guided), kFeatureCount));
  if (given.mask.size() == 0) return window;
  window += given.mask.cwiseProduct(given.example - window);
  if (correction_) {
    window +=
        leeway(given.mask).cwiseProduct(sparse_product(basis_, refolded(correction_->unpacked(guided), kFeatureCount)));
  }
  return window;
}

Matrix Denoiser::backward(const Trace& trace, const Matrix& gradient) const {
  Matrix own = gradient;
  if (trace.mask.size() > 0) own -= trace.mask.cwiseProduct(gradient);
  const auto curves_of = [this](const Matrix& frames) {
    return Matrix(refolded(sparse_product(basis_.transpose(), frames), 1L * kCurves * kFeatureCount));
  };
  Matrix guided = out_.backward(curves_of(own));
  if (correction_ && trace.mask.size() > 0) {
    guided += correction_->backward(curves_of(leeway(trace.mask).cwiseProduct(gradient)));
  }
  Matrix x = Matrix::Zero(trace.last.rows(), kWidth);
  x.topRows(kTokens) += trace.guidance * guided;
  x.bottomRows(kTokens) += (1 - trace.guidance) * guided;
  x = layer_norm_backward(trace.last, x);
  for (int index = kBlocks - 1; index >= 0; --index) {
    const Block& block = blocks_[index];
    const Trace::Layer& layer = trace.layers[index];
    const Matrix hidden = silu_backward(layer.hidden, block.down.backward(x));
    x += styled_backward(layer.middle, trace.styles, 2 * index + 1, block.up.backward(hidden));
    const Matrix qkv = attention_backward(layer.qkv, kTokens, block.mix.backward(x));
    x += styled_backward(layer.input, trace.styles, 2 * index, block.qkv.backward(qkv));
  }
  Matrix tokens = x.middleRows(1, kPlanTokens);
  if (x.rows() > kTokens) tokens += x.bottomRows(kPlanTokens);
  return trace.input_gain * refolded(latent_.backward(tokens), kFeatureCount);
}

}  // namespace understudy
