#include "ui/session/direction.h"

#include "core/base/error.h"
#include "core/director/models.h"
#include "core/director/opening.h"
#include "core/director/sentence.h"
#include "core/refine/redo.h"
#include "core/scene/flat_step.h"
#include "ui/session/cast_edits.h"
#include "ui/session/room_edits.h"

namespace understudy {
namespace {

constexpr float kQueuedActSeconds = 4;

/// An act with no end would hold up all that follows, so it is given one.
std::vector<Step> joined(std::vector<Step> queue, const std::vector<Step>& more) {
  for (Step& step : queue) {
    if (step.verb() == Verb::Act && !step.seconds) step.seconds = kQueuedActSeconds;
  }
  queue.insert(queue.end(), more.begin(), more.end());
  return queue;
}

/// The props that the stage will have when it is next told something. An edit takes a few frames to be recorded.
std::vector<PlacedProp> props_to_direct(const Session& session) {
  if (session.project.take().frames() == 0) return opening_props(session.project.take().scene);
  std::vector<PlacedProp> recorded = session.transport.props();
  if (session.transport.frame() < session.project.last_frame()) return recorded;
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
  std::deque<std::vector<PlacedProp>> rooms;
  std::vector<Pose> cast = poses_of(session);
  std::swap(cast.front(), cast[session.project.actor()]);
  const Situation situation = situation_of(session.project.take().scene, cast, props_to_direct(session), rooms);
  const std::shared_ptr<const Library::Contents> taught = session.models->library->contents();
  return read(situation, Matcher(session.models->planner.vocabulary(), taught->names));
}

/// Puts steps in place of the selected actor's queue, or after it.
void enqueue(Stage& stage, const std::vector<Step>& steps, When when) {
  stage.set_queue(joined(when == When::Now ? std::vector<Step>() : stage.status().queue, steps));
}

/// Each sentence names its cues alike, and one must not be taken for another's.
void mark_cues(std::vector<Step>& steps, const std::string& mark) {
  for (Step& step : steps) {
    if (!step.cue.empty()) step.cue += mark;
    for (std::string& cue : step.after) cue += mark;
  }
}

/// False if there is no need, and the order is to be recorded live.
bool perform_beside_others(Session& session, When when, const std::function<std::vector<Step>(int)>& steps) {
  if (!spares_others(session)) return false;
  const std::vector<Segment>& own = session.project.take().segments;
  const int frame = when == When::Now || own.empty() ? session.transport.frame()
                                                     : std::max(session.transport.frame(), own.back().last);
  session.recorder.perform_instead(frame, [&] { return steps(frame); });
  return true;
}

/// What an actor has performed and has yet to, as a script.
std::vector<Step> script_of(const Session& session, int actor) {
  std::vector<Step> script;
  for (const Segment& segment : segments_of(session, actor)) {
    const bool queued = segment.outcome == Segment::Outcome::Running && session.stage.live();
    const float seconds = static_cast<float>(std::max(segment.last - segment.first, 1)) / kTakeFps;
    if (segment.step.verb() == Verb::Act && !queued) {
      script.emplace_back(segment.step).seconds = seconds;
    } else if (segment.outcome == Segment::Outcome::Done) {
      script.push_back(segment.step);
    }
  }
  for (const Step& step : joined(session.stage.status(actor).queue, {})) script.push_back(step);
  return script;
}

/// A scene file must not wait for what it does not have.
void drop_vain_waits(std::vector<Role>& roles) {
  const auto is_given = [&roles](const std::string& cue) {
    return std::ranges::any_of(
        roles, [&cue](const Role& role) { return std::ranges::count(role.script, cue, &Step::cue) > 0; });
  };
  for (Role& role : roles) {
    for (Step& step : role.script) std::erase_if(step.after, std::not_fn(is_given));
  }
  if (waiting_trouble(roles).empty()) return;
  // Whoever leads a step for two calls a partner who is free.
  for (Role& role : roles) std::erase_if(role.script, [](const Step& step) { return step.verb() == Verb::Join; });
}

}  // namespace

bool spares_others(const Session& session) {
  const auto goes_on = [&session](const Part& part) {
    return !part.segments.empty() && part.segments.back().last > session.transport.frame();
  };
  return session.recorder.perform_instead && session.transport.frame() < session.project.last_frame() &&
         std::ranges::any_of(session.project.take().others, goes_on);
}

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
    session.notifier.notice(script.refusal);
    return false;
  }
  for (const std::string& notice : script.notices) session.notifier.notice(notice);
  const auto is_own = [&session](const ScriptBeat& beat) {
    return beat.actor.empty() || beat.actor == session.project.take().scene.billing.name;
  };
  const auto steps = [&](int frame) {
    return steps_at(session.project.take(), frame, sentence, kQueuedActSeconds, session.models.get());
  };
  if (std::ranges::all_of(script.beats, is_own) && perform_beside_others(session, when, steps)) return true;
  session.recorder.direct(
      [sentence, when,
       mark = " #" + std::to_string(session.transport.frame() + session.project.revision())](Stage& stage) {
        const int directed = stage.selected();
        std::vector<std::vector<Step>> parts = stage.read_parts(sentence);
        for (int actor = 0; actor < stage.cast_size(); ++actor) {
          if (parts[actor].empty()) continue;
          mark_cues(parts[actor], mark);
          stage.select(actor);
          enqueue(stage, parts[actor], when);
        }
        stage.select(directed);
      });
  return true;
}

void order(Session& session, const Step& step, When when) {
  if (perform_beside_others(session, when, [&step](int /*frame*/) { return std::vector{step}; })) return;
  session.recorder.direct([step, when](Stage& stage) { enqueue(stage, {step}, when); });
}

void walk_to(Session& session, const Vec2& point, When when, int gesture) {
  const deeds::Go go{.to = at_height(point, 0)};
  if (spares_others(session)) return order(session, Step(go), when);
  session.recorder.direct(
      [point, go, when](Stage& stage) {
        if (when == When::Now) return stage.go_to(point);
        enqueue(stage, {Step(go, stage.status().style)}, when);
      },
      gesture);
}

Scene scene_of(const Session& session) {
  Scene scene = session.project.take().scene;
  swap_with_first(scene, session.project.actor());
  scene.props = room_of(session);
  const auto is_gone = [&scene](const std::string& name) {
    return !name.empty() && std::ranges::count(scene.props, name, &Prop::name) == 0 && !find_actor(scene, name);
  };
  std::vector<Role> roles = roles_of(scene);
  for (int actor = 0; actor < session.project.cast_size(); ++actor) {
    roles[actor].script = script_of(session, actor);
    std::erase_if(roles[actor].script, [&](const Step& step) { return std::ranges::any_of(names_in(step), is_gone); });
  }
  drop_vain_waits(roles);
  set_roles(scene, std::move(roles));
  return scene;
}

}  // namespace understudy
