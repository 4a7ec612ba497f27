#include "core/refine/passage_sampler.h"

#include <algorithm>

#include "core/planner/finish.h"
#include "core/planner/targets.h"
#include "core/planner/timing.h"
#include "core/refine/bend.h"
#include "core/refine/noise.h"
#include "core/tasks/acts/act.h"

namespace understudy {
namespace {

constexpr int kCourseSpacing =
    kPlanFrames / 2;  // Frames between the trajectory's targets, as when the actor walks live.

Windows windows_over(const Passage& passage, const Denoiser& denoiser, bool overlap) {
  constexpr int kSpareFrames = 6;  // The tracker looks ahead.
  const int frames = static_cast<int>(std::ceil(passage.seconds_to(passage.horizon) * kPlanFps)) + kSpareFrames;
  const int hop = overlap ? kPlanFrames / 2 : kPlanFrames;
  return {&denoiser, std::vector<Denoiser::Conditioning>(1 + (std::max(0, frames - kPlanFrames) + hop - 1) / hop), hop};
}

std::vector<PlacedProp> obstacles_of(const Passage& passage) {
  std::vector<PlacedProp> props = props_at(*passage.so_far, passage.first);
  std::erase_if(props, [](const PlacedProp& placed) { return placed.prop.type == PropType::Ball; });
  return props;
}

/// The take's frame at a frame of a passage's plan.
int take_frame(const Passage& passage, int frame) {
  return std::min(passage.request->stretch.last, passage.first + frame * static_cast<int>(kTakeFps) / kPlanFps);
}

}  // namespace

PassageSampler::PassageSampler(const Passage& passage, const RefineSettings& settings, Repertoire& repertoire,
                               const Rehearsal& rehearsal)
    : passage_(passage),
      settings_(settings),
      repertoire_(repertoire),
      rehearsal_(rehearsal),
      pins_(pins_of(passage)),
      prefix_(encode_prefix(passage.past())),
      start_(stance_of(passage.so_far->motion.poses[passage.first])),
      windows_(windows_over(passage, repertoire.planner().denoiser(), settings.overlap)),
      hold_(passage, windows_.frames()),
      example_(passage, windows_.frames()),
      props_(obstacles_of(passage)) {}

Matrix PassageSampler::sample(std::uint64_t seed, const Progress& progress) {
  const Matrix drawn = draw_noise(seed, windows_.frames());
  const Matrix first = lay_out(drawn);
  const Reward reward = reward_for(first);
  Matrix noise = invert_track(windows_, first, drawn, settings_.steps);
  if (settings_.iterations > 0) {
    Reward aims = reward;
    if (!settings_.reward_guidance) aims.props = nullptr;
    noise = optimise_noise(windows_, aims, std::move(noise), settings_.steps, settings_.iterations, progress);
  }
  const auto amend = [&](Matrix& track, int steps_left) {
    report_progress(progress, 1);
    if (steps_left > 0) hold_.inpaint(track);
    continue_history(track);
    control_root(track);
    const int spacing = settings_.projection_spacing;
    if (steps_left > 0 && steps_left % spacing == 0 && steps_left / spacing < settings_.projections) project(track);
  };
  // An early prediction is a blur, and steering by it would undo what the optimised noise achieves in the end.
  const int guided_steps = settings_.iterations > 0 ? (settings_.steps + 1) / 2 : settings_.steps;
  return sample_steered(windows_, noise, settings_.steps,
                        {&reward, settings_.reward_guidance ? guided_steps : 0, amend});
}

Matrix PassageSampler::lay_out(const Matrix& noise) {
  const std::vector<float> levels = noise_levels(settings_.steps);
  Matrix latent = levels[0] * noise;
  Matrix track = Matrix::Zero(kPrefixFrames + windows_.frames(), kFeatureCount);
  for (std::size_t step = 0; step < levels.size(); ++step) {
    if (step > 0) latent = ddim_step(latent, track, levels[step - 1], levels[step]);
    for (int window = 0; window < windows_.count(); ++window) {
      condition(window, track);
      windows_.predict(window, latent, levels[step], track);
      hold_.inpaint(track);
    }
    control_root(track);
  }
  return track;
}

void PassageSampler::condition(int window, const Matrix& track) {
  const int start = window * windows_.hop;
  Matrix prefix = window == 0 ? prefix_ : Matrix(track.middleRows(start, kPrefixFrames));
  normalise_axes(prefix);
  prefix.rightCols(kFeatureCount - kFirstContact).setZero();
  const Stance stance = decode_stances(from_now(track.topRows(start + kPrefixFrames)), start_).back();
  const int lead = windows_.hop / 2;
  const Mark& mark = passage_.request->mark(take_frame(passage_, start + lead));
  Beat beat{mark.prompt, {}};
  if (mark.seconds_in) beat = beat_of(repertoire_, mark.prompt, *mark.seconds_in - static_cast<float>(lead) / kPlanFps);
  const double clock = take_frame(passage_, 0) / static_cast<double>(kTakeFps) + start / static_cast<double>(kPlanFps);
  const std::vector<float> prompt = timed(repertoire_.encoded(beat.prompt).embedding, beat.age, clock);
  const Example example = example_.from(start);
  // An example of the whole body leaves the prompt nothing to exaggerate.
  const float guidance = !example.empty() && example.mask.col(kLegsPart).any() ? 1 : settings_.guidance;
  windows_.given[window] =
      windows_.denoiser->condition(prefix, encode_targets(targets_from(start), stance), prompt, guidance, example);
}

std::vector<Target> PassageSampler::targets_from(int start) const {
  constexpr float kUprightPelvis = 0.85F;  // Metres. A target with a height means a seat or a crouch to the planner.
  constexpr float kCrowded = 0.35F;        // Seconds: a key on the pelvis this near a mark takes its place.
  const float began = static_cast<float>(start) / kPlanFps;
  std::vector<Target> targets;
  for (int ahead = kCourseSpacing; ahead <= kPlanFrames; ahead += kCourseSpacing) {
    const int frame = take_frame(passage_, start + ahead);
    const float seconds = passage_.seconds_to(frame) - began;
    const auto crowds = [&](const Target& key) {
      return key.joint == kPelvis && key.seconds > began && std::abs(key.seconds - began - seconds) < kCrowded;
    };
    if (seconds < kCrowded || std::ranges::any_of(pins_.keys, crowds)) continue;
    const Mark& mark = passage_.request->mark(frame);
    const float height = passage_.draft().motion.poses[frame].root.y();
    const bool any_height = height > kUprightPelvis || !passage_.request->stretch.task;
    targets.push_back({kPelvis, seconds, at_height(mark.place, height), any_height, mark.heading});
  }
  for (Target key : pins_.keys) {
    if (key.joint == kPelvis) {
      key.any_height = key.position && key.position->y() > kUprightPelvis;
      key.heading = passage_.request->mark(passage_.first + static_cast<int>(key.seconds * kTakeFps)).heading;
    }
    key.seconds -= began;
    if (key.seconds > 0 && key.seconds <= kPlanSeconds + 0.5F / kPlanFps) targets.push_back(key);
  }
  return targets;
}

Reward PassageSampler::reward_for(const Matrix& track) const {
  constexpr float kWaypointWeight = 0.3F;  // Beside a key's 1.
  constexpr float kWalkingBerth = 0.05F;   // Metres.
  const Matrix features = from_now(track);
  Reward reward{start_, {}, decode_contacts(features), &props_, passage_.request->stretch.task ? 0 : kWalkingBerth, {}};
  for (const auto& [pins, weight] : {std::pair(&pins_.keys, 1.F), std::pair(&pins_.waypoints, kWaypointWeight)}) {
    for (const Target& pin : *pins) {
      if (!pin.position) continue;
      reward.goals.push_back({nearest_frame(pin, features.rows()), pin.joint, *pin.position, pin.any_height, weight});
    }
  }
  hold_.add_to(reward);
  return reward;
}

void PassageSampler::continue_history(Matrix& track) const {
  const Matrix ahead = joined(track, prefix_);
  track.topLeftCorner(kPrefixFrames, kFirstContact) = prefix_.leftCols(kFirstContact);
  track.bottomRows(ahead.rows()) = ahead;
}

void PassageSampler::control_root(Matrix& track) const {
  if (!settings_.bidirectional_root) return;
  std::vector<Target> waypoints = pins_.waypoints;
  std::ranges::copy_if(pins_.keys, std::back_inserter(waypoints),
                       [](const Target& key) { return key.joint == kPelvis; });
  Matrix features = from_now(track);
  blend_root_both_ways(features, start_, waypoints);
  track.bottomRows(features.rows()) = features;
}

void PassageSampler::project(Matrix& track) const {
  if (!rehearsal_.physics) return;
  const Rehearsal::Result result = rehearsal_.run(passage_, bent_to({}, track, passage_), passage_.horizon);
  if (result.lost) return;
  const Motion performed = resampled(result.motion, kPlanFps);
  const Matrix features = encode_features(performed, detect_contacts(performed));
  track.middleRows(kPrefixFrames, features.rows() - 1) = features.bottomRows(features.rows() - 1);
}

}  // namespace understudy
