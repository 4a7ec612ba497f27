#include "train/bindings/gym/live_practice.h"

#include "core/scene/navigation.h"
#include "train/bindings/gym/rooms.h"

namespace understudy {

void LivePractice::begin() {
  constexpr int kLongestEpisode = 22 * kTrackerFps;
  last_frame_ = kLongestEpisode;
  const Scene scene = draw_room(prompts_, random_);
  Parameters parameters;
  parameters.set("planner.seed", random_.below(1 << 30));
  parameters.set("tracker.foresight", 0);  // The policy must learn to manage alone.
  parameters.set("tracker.assist", random_.chance(0.15F) ? random_.uniform(0, 0.6F) : 0);
  actor_.emplace(unused_, Motion{kTakeFps, {standing_pose()}}, true);
  actor_->world().set_props(scene.props);
  director_.emplace(*actor_, repertoire_, parameters);
  director_->set_queue(scene.script);
  pushes_ = scene.pushes;
  earlier_props_ = actor_->world().props();
}

void LivePractice::keep_plan() {
  const std::span<const BodyState> states = actor_->reference().states;
  Exercise& exercise = open_.emplace_back(Exercise{{states.begin(), states.end()}, {}});
  Exercise::Onset& onset =
      exercise.onset.emplace(Exercise::Onset{actor_->body(), actor_->tracker(), actor_->terrain(), {}});
  const std::vector<PlacedProp>& props = director_->context().props;
  for (std::size_t i = 0; i < props.size(); ++i) {
    constexpr float kWithinReach = 1.2F;  // Metres.
    if (footprint(props[i]).distance(director_->context().place()) > kWithinReach) continue;
    exercise.props.push_back(props[i]);
    onset.prop_velocities.emplace_back((props[i].transform.position - earlier_props_[i].transform.position) * kTakeFps);
  }
}

Observation LivePractice::observe() {
  if (!director_) begin();
  if (!efforts_) {
    const int plans = director_->plans();
    efforts_ = director_->prepare();
    efforts_->shoves = shove_at(pushes_, director_->frame());
    if (director_->plans() > plans) keep_plan();
  }
  return actor_->observation();
}

Practice::Outcome LivePractice::step(const Action& action) {
  constexpr int kGettingUp = 8 * kTrackerFps;
  constexpr std::size_t kPractisedFrames = 45;
  Director& director = director_.value();
  Actor& actor = actor_.value();
  const Efforts efforts = std::exchange(efforts_, std::nullopt).value();
  earlier_props_ = director.context().props;
  const bool was_fallen = director.fallen();
  const FrameFacts facts = actor.step(efforts, action);
  const Verdict verdict = judge(actor.world(), actor.reference(), {facts.assist_force, facts.assist_torque});
  director.review();

  // Plans follow a falling body down, so only the director can tell a fall. Some worlds go on, to practise getting up.
  const bool fell = director.fallen() && !was_fallen;
  if (fell) {
    actor.set_settings({1, 1, 1, random_.chance(0.6F) ? 0 : random_.uniform(0, 0.3F)});
    last_frame_ = std::min(last_frame_, director.frame() + (!pushes_.empty() || random_.chance(0.3F) ? kGettingUp : 0));
  }
  const bool over = actor.world().diverged() || director.queue().empty() || director.frame() >= last_frame_;
  for (Exercise& exercise : open_) exercise.squeezes.push_back(efforts.squeeze);
  while (!open_.empty() && (over || open_.front().squeezes.size() >= kPractisedFrames)) {
    open_.front().squeezes.resize(kPractisedFrames, efforts.squeeze);
    closed_.push_back(std::move(open_.front()));
    open_.pop_front();
  }
  if (over) director_.reset();
  return {verdict.reward, fell || verdict.lost ? Ending::Lost : over ? Ending::OutOfTime : Ending::None};
}

void LivePractice::report() {
  for (Exercise& exercise : closed_) plans_.add(std::move(exercise), 1);
  closed_.clear();
}

}  // namespace understudy
