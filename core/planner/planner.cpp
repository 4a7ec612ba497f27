#include "core/planner/planner.h"

#include <stdexcept>

#include "core/base/recent.h"
#include "core/planner/duets.h"
#include "core/planner/finish.h"
#include "core/planner/misses.h"
#include "core/planner/sampler.h"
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

/// The denoising steps are in proportion to how much of the freest part of the body the example leaves open, and so
/// none if it leaves nothing. The weights for bending have learned to do with a quarter of them.
int steps_for(const PlanRequest& request, bool bends) {
  constexpr float kBendingShare = 0.25F;
  if (request.example.empty() || !request.props.empty()) return request.steps;
  const float left = std::sqrt((1 - request.example.mask.array()).square().colwise().mean().maxCoeff());
  return static_cast<int>(
      std::ceil(static_cast<float>(request.steps) * (bends ? std::min(left, kBendingShare) : left)));
}

}  // namespace

struct Planner::Networks {
  Networks(const Weights& weights, const std::filesystem::path& folder)
      : denoiser(weights),
        course(weights),
        vocabulary(weights, text_model_folder(folder), folder / "familiar-words.txt"),
        encoder(weights, vocabulary) {
    if (const auto path = folder / "bending.weights"; std::filesystem::exists(path))
      bending.emplace(Weights::load(path));
    if (const auto path = folder / "duets.weights"; std::filesystem::exists(path)) duets.emplace(Weights::load(path));
  }

  Denoiser denoiser;
  std::optional<Denoiser> bending;  ///< The same, trained on to bend an example to targets.
  ActionCourse course;
  std::optional<Duets> duets;
  Vocabulary vocabulary;
  TextEncoder encoder;
  /// By action and seed. One is asked for again whenever a prompt is cast in another way.
  Recent<std::pair<int, std::uint64_t>, Motion> recent;
};

Planner::Planner(const std::filesystem::path& folder)
    : networks_(std::make_unique<Networks>(Weights::load(folder / "planner.weights"), folder)) {}

Planner::~Planner() = default;

const Denoiser& Planner::denoiser() const { return networks_->denoiser; }

const Vocabulary& Planner::vocabulary() const { return networks_->vocabulary; }

EncodedPrompt Planner::encode(std::string_view text, Precision precision) const {
  return networks_->encoder.encode(text, precision);
}

Motion Planner::rehearse(int action, std::uint64_t seed) const {
  return networks_->recent.recall({action, seed}, [&] {
    const int frames = vocabulary().actions().at(action).frames;
    const Row title = vocabulary().title_embedding(action);
    return rehearse_sketch(networks_->course.sketch(title, kPrefixFrames + frames), title, seed);
  });
}

const std::vector<KnownDuet>& Planner::duets() const {
  static const std::vector<KnownDuet> none;
  return networks_->duets ? networks_->duets->known() : none;
}

Motion Planner::rehearse_part(int duet, int part, std::uint64_t seed) const {
  const int frames = duets().at(duet).frames;
  const Duets& learned = networks_->duets.value();
  const Row title = learned.title_embedding(duet, part);
  return rehearse_sketch(learned.course().sketch(title, kPrefixFrames + frames), title, seed);
}

Motion Planner::rehearse_sketch(const Matrix& sketch, const Row& title, std::uint64_t seed) const {
  constexpr float kSketchMask = 0.75F;  // As in training: a sketch is rough, so the denoiser keeps a say.
  constexpr int kHop = 36;              // Frames from each window to the next.
  constexpr int kSteps = 2;
  const int frames = static_cast<int>(sketch.rows()) - kPrefixFrames;
  const std::vector<float> prompt = networks_->encoder.read(title).embedding;
  Windows windows{&denoiser(), {}, kHop};
  for (int first = 0; first == 0 || windows.frames() < frames; first += kHop) {
    const int rows = std::min(kWindowFrames, kPrefixFrames + frames - first);
    Example example{Matrix::Zero(kWindowFrames, kFeatureCount), Matrix::Zero(kWindowFrames, kPartCount)};
    example.frames.topRows(rows) = sketch.middleRows(first, rows);
    example.mask.topRows(rows).setConstant(kSketchMask);
    Matrix prefix = example.frames.topRows(kPrefixFrames);
    prefix.rightCols(kFeatureCount - kFirstContact).setZero();
    const float age = static_cast<float>(first) / kPlanFps;
    windows.given.push_back(denoiser().condition(prefix, encode_targets({}, {}), timed(prompt, age, age), 1, example));
    windows.given.back().precision = Precision::Fast;
  }
  const Matrix features =
      from_now(sample_track(windows, draw_noise(seed, windows.frames()), kSteps)).topRows(frames + 1);
  Motion motion = decode_features(features, {});
  const std::vector<FootContacts> contacts = decode_contacts(features);
  anchor_root(motion, contacts);
  lock_feet(motion, contacts, false);
  return motion;
}

Motion Planner::plan(const PlanRequest& request) const {
  if (request.prefix.poses.empty()) throw std::invalid_argument("a plan needs a pose to start from");
  const Pose& now = request.prefix.poses.back();
  const Matrix prefix = encode_prefix(request.prefix);
  const bool bends = networks_->bending && needs_bending(request.example, request.targets);
  const int steps = steps_for(request, bends);
  if (steps == 0) return finish_motion(joined(request.example.frames, prefix), now, request.targets);
  const Matrix targets = encode_targets(request.targets, stance_of(now));
  const std::vector<float> prompt = timed(request.prompt.embedding, request.age, request.clock);
  const Denoiser& network = bends ? *networks_->bending : denoiser();
  const Matrix misses = bends ? encode_misses(prefix, request.example, request.targets, stance_of(now)) : Matrix();
  Windows one{&network, {network.condition(prefix, targets, prompt, request.guidance, request.example, misses)}};
  one.given.front().precision = request.precision;
  const DistanceField props(furniture_near(request.props, now.root));
  const Reward reward{stance_of(now), goals_of(request.targets), {}, &props, 0, {}};
  const Matrix noise = draw_noise(request.seed, kPlanFrames, std::lround(request.clock * kPlanFps));
  constexpr int kLiveEvaluations = 4;
  const Matrix window = sample_steered(one, noise, steps, {&reward, props.empty() ? 0 : 1, {}, kLiveEvaluations});
  return finish_motion(joined(window, prefix), now, request.targets);
}

}  // namespace understudy
