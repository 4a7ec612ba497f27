#include "train/bindings/gym/library_practice.h"

#include "core/tasks/acts/trial.h"

namespace understudy {

void LibraryPractice::furnish(const Exercise& exercise) {
  const BodyState& start = exercise.onset ? exercise.onset->body : reference_.ahead(0);
  if (world_) {
    world_->restart(start);
  } else {
    world_.emplace(library_.anatomy, start);
  }
  world_->set_props({});
  for (std::size_t i = 0; i < exercise.props.size(); ++i) {
    world_->add_prop(exercise.props[i], exercise.onset ? exercise.onset->prop_velocities[i] : Vec3::Zero());
  }
}

void LibraryPractice::choose() {
  constexpr std::size_t kEnoughStretches = 200;
  constexpr float kRetryChance = 0.5F;
  constexpr int kShortestRunUp = 15;  // Frames.
  constexpr int kLongestRunUp = 55;
  if (attempt_.failed && !attempt_.exercise->onset && random_.chance(kRetryChance)) {
    const std::size_t lost = attempt_.exercise->states.size() - reference_.states.size();
    frame_ = lost - std::min<std::size_t>(lost, kShortestRunUp + random_.below(kLongestRunUp - kShortestRunUp));
    attempt_.retry = true;
    return;
  }
  ExerciseLibrary& library = library_.stretches.size() < kEnoughStretches ? fallback_ : library_;
  const int index = library.draw(random_);
  const ExerciseLibrary::Stretch& stretch = library.stretches[index];
  attempt_ = {&library, index, stretch.exercise};
  frame_ = stretch.first + random_.below(stretch.frames);
}

void LibraryPractice::begin() {
  constexpr int kEpisodeFrames = 120;
  constexpr int kRetryFrames = 80;
  constexpr float kOnTheFloor = 0.33F;  // Metres up to the pelvis.
  choose();
  const Exercise& exercise = *attempt_.exercise;
  reference_ = {std::span(exercise.states).subspan(frame_), {}};
  frames_left_ = exercise.onset ? static_cast<int>(exercise.squeezes.size())
                                : std::min(attempt_.retry ? kRetryFrames : kEpisodeFrames,
                                           static_cast<int>(reference_.states.size()) - 1);
  furnish(exercise);
  tracker_ = exercise.onset ? exercise.onset->tracker : Tracker();
  terrain_ = exercise.onset ? exercise.onset->terrain : Terrain();
  const float assisted = reference_.ahead(0).pose.root.y() < kOnTheFloor ? 0.1F : 0.05F;
  tracker_.settings.assist = random_.chance(assisted) ? random_.uniform(0.1F, 1) : 0;
  forgiveness_ = exercise.props.empty() && random_.chance(exercise.onset ? 0.55F : 0.3F) ? random_.uniform(0.3F, 1) : 0;
  if (forgiveness_ == 0 && exercise.props.empty() && !exercise.onset && random_.chance(0.4F)) {
    constexpr float kFarthestStart = 0.3F;  // Metres off the clip, as if it had been drifting for a while.
    const Vec2 way = facing(random_.uniform(-kPi, kPi));
    reference_.placement.position = at_height(random_.uniform(0, kFarthestStart) * way, 0);
  }
  efforts_ = {};
  shove_frames_ = 0;
  staggered_ = false;
}

Observation LibraryPractice::observe() {
  if (frames_left_ == 0) begin();
  return terrain_.observation(tracker_, *world_, reference_);
}

void LibraryPractice::shove() {
  constexpr int kShoveFrames = 3;
  constexpr float kLightShove = 50;  // N s, at most.
  constexpr float kHardestShove = 125;
  constexpr float kHardShare = 0.6F;
  constexpr float kUpright = 0.8F;     // Metres up to the pelvis.
  constexpr float kReplanning = 1.5F;  // The forgiveness of the quick plans that follow a hard shove.
  constexpr float kFramesApart = 110;
  if (shove_frames_ > 0 && --shove_frames_ == 0) efforts_.shoves.clear();
  if (forgiveness_ == 0 || !random_.chance(1 / kFramesApart)) return;
  const bool hard = !staggered_ && reference_.ahead(0).pose.root.y() > kUpright && random_.chance(kHardShare);
  const float impulse = hard ? random_.uniform(kLightShove, kHardestShove) : random_.uniform(0, kLightShove);
  efforts_.shoves = {
      {kSpine3, impulse * kTrackerFps / kShoveFrames * at_height(facing(random_.uniform(-kPi, kPi)), 0)}};
  shove_frames_ = kShoveFrames;
  if (hard) std::tie(staggered_, forgiveness_) = std::pair(true, kReplanning);
}

Practice::Outcome LibraryPractice::step(const Action& action) {
  constexpr float kFastestDrift = 0.07F;  // The share of the error forgiven in a frame.
  shove();
  if (attempt_.exercise->onset) efforts_.squeeze = attempt_.exercise->squeezes[frame_++];
  const Assist assist = tracker_.advance(*world_, reference_, action, efforts_);
  reference_.states = reference_.states.subspan(1);
  if (attempt_.exercise->onset) terrain_.update(attempt_.exercise->props, world_->body());
  const Verdict verdict = judge(*world_, reference_, assist);
  if (forgiveness_ > 0) drift_toward(world_->body(), reference_, forgiveness_ * kFastestDrift);
  frames_left_ = verdict.lost ? 0 : frames_left_ - 1;
  if (frames_left_ > 0) return {verdict.reward, Ending::None};
  // A hard shove says nothing of how hard the stretch is.
  attempt_.failed = verdict.lost && !staggered_;
  if (tracker_.settings.assist == 0 && !attempt_.retry && !staggered_) unreported_.push_back(attempt_);
  return {verdict.reward, verdict.lost ? Ending::Lost : Ending::OutOfTime};
}

void LibraryPractice::report() {
  for (const Attempt& attempt : unreported_) {
    attempt.library->record(attempt.stretch, attempt.exercise.get(), attempt.failed);
  }
  unreported_.clear();
}

}  // namespace understudy
