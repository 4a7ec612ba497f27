#include "core/planner/planner.h"

#include <stdexcept>

#include "core/planner/finish.h"
#include "core/planner/sampler.h"
#include "core/planner/targets.h"
#include "core/planner/text_encoder.h"
#include "core/planner/timing.h"
#include "core/scene/distance.h"

namespace understudy {
namespace {

std::vector<PlacedProp> furniture_near(std::span<const PlacedProp> props, const Vec3& point) {
  constexpr float kNear = 1.5F;  // Metres: a plan is replaced before the body has gone farther.
  std::vector<PlacedProp> near;
  for (const PlacedProp& placed : props) {
    if (!is_free(placed.prop) && signed_distance(placed, point) < kNear) near.push_back(placed);
  }
  return near;
}

std::vector<Reward::Goal> goals_of(std::span<const Target> targets) {
  std::vector<Reward::Goal> goals;
  for (const Target& target : targets) {
    if (target.position) goals.push_back({target_frame(target), target.joint, *target.position, target.any_height, 1});
  }
  return goals;
}

}  // namespace

struct Planner::Networks {
  Networks(const Weights& planner, const Weights& text) : denoiser(planner), encoder(text, planner) {}

  Denoiser denoiser;
  TextEncoder encoder;
};

Planner::Planner(const std::filesystem::path& folder) {
  const Weights planner = Weights::load(folder / "planner.weights");
  networks_ = std::make_unique<Networks>(planner, Weights::load(folder / "text.weights"));
}

Planner::~Planner() = default;

const Denoiser& Planner::denoiser() const { return networks_->denoiser; }

EncodedPrompt Planner::encode(std::string_view text) const { return networks_->encoder.encode(text); }

Motion Planner::plan(const PlanRequest& request) const {
  if (request.prefix.poses.empty()) throw std::invalid_argument("a plan needs a pose to start from");
  const Pose& now = request.prefix.poses.back();
  const Matrix prefix = encode_prefix(request.prefix);
  const Matrix targets = encode_targets(request.targets, stance_of(now));
  const std::vector<float> prompt = timed(request.prompt.embedding, request.age, request.clock);
  Windows one{&denoiser(), {denoiser().condition(prefix, targets, prompt, request.guidance)}};
  one.given.front().precision = request.precision;
  const DistanceField props(furniture_near(request.props, now.root));
  const Reward reward{stance_of(now), goals_of(request.targets), {}, &props, 0, {}};
  const Matrix noise = draw_noise(request.seed, kPlanFrames, std::lround(request.clock * kPlanFps));
  constexpr int kLiveEvaluations = 4;
  const Matrix window =
      sample_steered(one, noise, request.steps, {&reward, props.empty() ? 0 : 1, {}, kLiveEvaluations});
  return finish_motion(joined(window, prefix), now, request.targets);
}

}  // namespace understudy
