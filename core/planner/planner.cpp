#include "core/planner/planner.h"

#include <stdexcept>

#include "core/planner/finish.h"
#include "core/planner/sampler.h"
#include "core/planner/targets.h"
#include "core/planner/text_encoder.h"

namespace understudy {

struct Planner::Networks {
  Networks(const Weights& planner, const Weights& text, Precision precision)
      : denoiser(planner, precision == Precision::Full ? Packing::Float : Packing::Int8), encoder(text, planner) {}

  Denoiser denoiser;
  TextEncoder encoder;
};

Planner::Planner(const std::filesystem::path& folder, Precision precision) {
  const Weights planner = Weights::load(folder / "planner.weights");
  networks_ = std::make_unique<Networks>(planner, Weights::load(folder / "text.weights"), precision);
}

Planner::~Planner() = default;

const Denoiser& Planner::denoiser() const { return networks_->denoiser; }

EncodedPrompt Planner::encode(std::string_view text) const { return networks_->encoder.encode(text); }

Motion Planner::plan(const PlanRequest& request) const {
  if (request.prefix.poses.empty()) throw std::invalid_argument("a plan needs a pose to start from");
  const Pose& now = request.prefix.poses.back();
  const Matrix prefix = encode_prefix(request.prefix);
  const Denoiser::Conditioning given = denoiser().condition(prefix, encode_targets(request.targets, stance_of(now)),
                                                            request.prompt.embedding, request.guidance);
  const Matrix window = sample_window(denoiser(), given, draw_noise(request.seed), request.steps);
  return finish_motion(joined(window, prefix), now, request.targets);
}

}  // namespace understudy
