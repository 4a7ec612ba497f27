#include "ui/session/direction.h"

#include "core/base/error.h"
#include "core/director/models.h"
#include "core/director/sentence.h"
#include "ui/session/room_edits.h"

namespace understudy {
namespace {

constexpr float kQueuedActSeconds = 4;

/// An act with no end would hold up all that follows, so it is given one.
std::vector<Step> joined(std::vector<Step> queue, const std::vector<Step>& more) {
  for (Step& step : queue) {
    if (step.verb == Verb::Act && !step.seconds) step.seconds = kQueuedActSeconds;
  }
  queue.insert(queue.end(), more.begin(), more.end());
  return queue;
}

/// The props that the stage will have when it is next told something. An edit takes a few frames to be recorded.
std::vector<PlacedProp> props_to_direct(const Session& session) {
  std::vector<PlacedProp> recorded = session.props();
  if (session.frame() < session.last_frame()) return recorded;
  std::vector<PlacedProp> props;
  for (const Prop& prop : room_of(session)) {
    const auto same = std::ranges::find(recorded, prop, &PlacedProp::prop);
    props.push_back(same == recorded.end() ? PlacedProp{prop, placement(prop)} : *same);
  }
  return props;
}

/// Calls `read` with the situation at the playhead and a matcher that knows the taught actions.
template <typename Read>
auto read_at_playhead(const Session& session, const Read& read) {
  const std::vector<PlacedProp> props = props_to_direct(session);
  const std::shared_ptr<const Library::Contents> taught = session.models()->library->contents();
  return read(Situation{props, on_floor(session.pose().root), heading_of(session.pose())},
              Matcher(session.models()->planner.vocabulary(), taught->names));
}

}  // namespace

Script reading_of(const Session& session, const std::string& sentence) {
  return read_at_playhead(session, [&](const Situation& situation, const Matcher& matcher) {
    return read_script(sentence, situation, matcher);
  });
}

std::vector<Step> others_for(const Session& session, const std::string& sentence, const ScriptBeat& beat) {
  return read_at_playhead(session, [&](const Situation& situation, const Matcher& matcher) {
    return other_readings(sentence, beat, situation, matcher);
  });
}

bool say(Session& session, const std::string& sentence, When when) {
  // Asked here first, because directing from an earlier frame drops the later ones.
  const Script script = reading_of(session, sentence);
  if (!script.refusal.empty()) {
    session.notice(script.refusal);
    return false;
  }
  for (const std::string& notice : script.notices) session.notice(notice);
  session.direct([sentence, when](Stage& stage) {
    stage.set_queue(joined(when == When::Now ? std::vector<Step>() : stage.status().queue, stage.read(sentence)));
  });
  return true;
}

void order(Session& session, const Step& step, When when) {
  session.direct([step, when](Stage& stage) {
    stage.set_queue(joined(when == When::Now ? std::vector<Step>() : stage.status().queue, {step}));
  });
}

void walk_to(Session& session, const Vec2& point, When when, int gesture) {
  session.direct(
      [point, when](Stage& stage) {
        if (when == When::Now) return stage.go_to(point);
        const StageStatus status = stage.status();
        Step step = step_of(Verb::Go, {}, at_height(point, 0));
        step.prompt = status.style;
        stage.set_queue(joined(status.queue, {step}));
      },
      gesture);
}

Step step_of(Verb verb, const std::string& prop, std::optional<Vec3> to, std::optional<Joint> with) {
  Step step;
  step.verb = verb;
  step.prop = prop;
  step.to = std::move(to);
  step.with = with;
  return step;
}

Scene scene_of(const Session& session) {
  Scene scene = session.take().scene;
  scene.props = room_of(session);
  scene.script.clear();
  for (const Segment& segment : session.take().segments) {
    const bool queued = segment.outcome == Segment::Outcome::Running && session.live();
    const float seconds = static_cast<float>(std::max(segment.last - segment.first, 1)) / kTakeFps;
    if (segment.step.verb == Verb::Act && !queued) {
      scene.script.emplace_back(segment.step).seconds = seconds;
    } else if (segment.outcome == Segment::Outcome::Done) {
      scene.script.push_back(segment.step);
    }
  }
  for (const Step& step : joined(session.status().queue, {})) scene.script.push_back(step);
  std::erase_if(scene.script, [&](const Step& step) {
    return std::ranges::any_of(std::array{step.prop, step.other, step.look_at, step.point_at},
                               [&](const std::string& name) {
                                 return !name.empty() && std::ranges::count(scene.props, name, &Prop::name) == 0;
                               });
  });
  return scene;
}

}  // namespace understudy
