#include "core/director/perform.h"

#include "core/director/actor.h"
#include "core/director/models.h"
#include "core/director/sentence.h"

namespace understudy {

std::vector<Step> script_of(const Scene& scene, const PerformOptions& options) {
  std::vector<Step> script = scene.script;
  if (!options.prompt.empty()) {
    std::vector<PlacedProp> props;
    props.reserve(scene.props.size());
    for (const Prop& prop : scene.props) props.push_back({prop, placement(prop)});
    for (Step& step : parse_sentence(options.prompt, props, Vec2::Zero(), options.seconds))
      script.push_back(std::move(step));
  }
  for (Step& step : script) {
    if (step.verb == Verb::Act && !step.seconds) step.seconds = options.seconds;
  }
  return script;
}

Take perform(const std::shared_ptr<const Models>& models, const Scene& scene, const Parameters& parameters,
             const PerformOptions& options) {
  constexpr int kRestFrames = static_cast<int>(kTakeFps);
  constexpr int kLongestTask = 600 * kRestFrames;
  Take take;
  take.scene = scene;
  take.scene.script = script_of(scene, options);
  take.parameters = parameters;
  Stage stage(models, take.scene, parameters, options.physics);
  const auto record = [&] {
    append(take, stage.step());
    for (const std::string& notice : stage.take_notices()) {
      if (options.on_notice) options.on_notice(notice);
    }
  };
  for (record(); stage.busy(); record()) {
    Segment& running = take.segments.back();
    if (running.step.seconds || running.last - running.first < kLongestTask) continue;
    running.outcome = Segment::Outcome::Failed;
    running.reason = "it was not done after ten minutes";
    return take;
  }
  if (take.segments.empty() || take.segments.back().step.verb != Verb::Act) {
    for (int frame = 0; frame < kRestFrames; ++frame) record();
  }
  return take;
}

Take track(const Models& models, const Motion& motion, const Parameters& parameters, const Progress& progress) {
  constexpr float kLost = 0.5F;  // Mean joint error, metres.
  constexpr int kLookAhead = 30;
  constexpr int kStretch = 300;  // Frames handed to the actor at a time, so that memory does not grow with length.
  const Motion wanted = resampled(motion, kTakeFps);
  const auto pose = [&wanted](int frame) { return wanted.poses.begin() + std::min(frame, wanted.frames()); };
  Actor actor(models.policy, states_of({kTakeFps, {pose(0), pose(2)}}).front());
  actor.set_settings(tracker_settings(parameters));

  Take take;
  take.parameters = parameters;
  Segment segment;
  segment.step.prompt = "track";
  segment.step.seconds = static_cast<float>(wanted.seconds());
  segment.outcome = Segment::Outcome::Done;
  append(take, {actor.pose(), {}, {}, {segment}});
  for (int frame = 1; frame < wanted.frames(); ++frame) {
    if (frame % kStretch == 1) {
      report_progress(progress, static_cast<float>(frame) / static_cast<float>(wanted.frames()));
      actor.follow({kTakeFps, {pose(frame - 1), pose(frame + kStretch + kLookAhead)}}, 0);
    }
    Efforts efforts;
    efforts.limp = take.facts.back().fallen;  // A fallen body is not dragged along after the motion.
    FrameFacts facts = actor.step(efforts);
    const float head = actor.body().world.positions[kHead].y();
    facts.fallen = head < 0.6F && actor.reference().ahead(0).world.positions[kHead].y() > head + 0.4F;
    if (segment.reason.empty() && (facts.tracking_error > kLost || actor.world().diverged())) {
      segment.outcome = Segment::Outcome::Failed;
      segment.reason = "the body lost the motion at frame " + std::to_string(frame);
    }
    segment.last = frame;
    append(take, {actor.pose(), facts, {}, {segment}});
  }
  return take;
}

}  // namespace understudy
