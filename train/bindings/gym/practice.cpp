#include "train/bindings/gym/practice.h"

namespace understudy {

void ClipPractice::begin() {
  constexpr int kEpisodeFrames = 120;
  const Library::Start start = library_.draw(random_);
  stretch_ = start.stretch;
  reference_ = {std::span(start.exercise->states).subspan(start.frame), {}};
  frames_left_ = std::min(kEpisodeFrames, static_cast<int>(reference_.states.size()) - 1);
  if (world_) {
    world_->restart(reference_.ahead(0));
  } else {
    world_.emplace(reference_.ahead(0));
  }
  world_->set_props(start.exercise->props);
  tracker_ = {};
  tracker_.settings.assist = random_.chance(0.25F) ? std::min(1.F, random_.uniform(0.3F, 2)) : 0;
  forgiveness_ = start.exercise->props.empty() && random_.chance(0.55F) ? random_.uniform(0.3F, 1) : 0;
  efforts_ = {};
  shove_frames_ = 0;
}

void ClipPractice::drift() {
  constexpr float kFastestDrift = 0.07F;  // The share of the error forgiven in a frame.
  const float share = forgiveness_ * kFastestDrift;
  const BodyState& body = world_->body();
  const BodyState& goal = reference_.ahead(0);
  Transform& placement = reference_.placement;
  const Vec3 centre = placement.to_world(goal.centre);
  const float turn = wrapped(heading_of(body.pose) - heading_of(placement.rotation * goal.pose.rotations[kPelvis]));
  placement.rotation = (yaw(share * turn / 2) * placement.rotation).normalized();
  placement.position =
      at_height(on_floor(centre + share * (body.centre - centre) - placement.rotation * goal.centre), 0);
}

Observation ClipPractice::observe() {
  if (frames_left_ == 0) begin();
  return tracker_.observation(*world_, reference_);
}

Practice::Outcome ClipPractice::step(const Action& action) {
  constexpr int kShoveFrames = 3;
  constexpr float kHardestShove = 50;  // N s.
  if (shove_frames_ > 0 && --shove_frames_ == 0) efforts_.shove.setZero();
  if (forgiveness_ > 0 && random_.chance(1.F / 150)) {
    const float force = random_.uniform(0, kHardestShove) * kTrackerFps / kShoveFrames;
    efforts_.shove = force * at_height(facing(random_.uniform(-kPi, kPi)), 0);
    shove_frames_ = kShoveFrames;
  }
  const Assist assist = tracker_.advance(*world_, reference_, action, efforts_);
  reference_.states = reference_.states.subspan(1);
  const Verdict verdict = judge(*world_, reference_, assist);
  if (forgiveness_ > 0) drift();
  frames_left_ = verdict.lost ? 0 : frames_left_ - 1;
  if (frames_left_ > 0) return {verdict.reward, Ending::None};
  if (tracker_.settings.assist == 0) results.push_back({stretch_, verdict.lost});
  return {verdict.reward, verdict.lost ? Ending::Lost : Ending::OutOfTime};
}

}  // namespace understudy
