#include "core/export/report.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/export/bake.h"
#include "core/io/json.h"
#include "core/scene/cast.h"
#include "core/scene/flat_step.h"
#include "core/take/parts.h"

namespace understudy {
namespace {

Json report_steps(const Take& take, int actor, const ReportExtras& extras) {
  const auto listed = extras.uncut.find(actor_name(take.scene, actor));
  const std::vector<Segment>& uncut = listed == extras.uncut.end() ? segments_of(take, actor) : listed->second;
  Json steps = Json::list();
  for (const Segment& segment : segments_of(take, actor)) {
    const auto found = std::ranges::find(uncut, segment.id, &Segment::id);
    const Segment& whole = found == uncut.end() ? segment : *found;
    const bool done = whole.outcome == Segment::Outcome::Done;
    Json step =
        Json::object({{"do", verb_name(segment.step.verb())},
                      {"ok", done},
                      {"start", static_cast<float>(segment.first) / take.motion.fps},
                      {"end", static_cast<float>(segment.last) / take.motion.fps},
                      {"reason", done || !whole.reason.empty() ? whole.reason : "interrupted"},
                      {"understood", segment.understood.empty() ? describe(segment.step) : segment.understood}});
    if (segment.last - segment.first < whole.last - whole.first) step.set("cut", true);
    if (const std::string& prompt = prompt_of(segment.step); !prompt.empty()) step.set("prompt", prompt);
    if (const std::string prop = prop_of(segment.step); !prop.empty()) step.set("prop", prop);
    if (!segment.step.manner.empty()) step.set("manner", segment.step.manner);
    if (segment.moment) step.set("moment", static_cast<float>(*segment.moment) / take.motion.fps);
    steps.push(std::move(step));
  }
  return steps;
}

Json report_assist(const std::vector<FrameFacts>& all, float fps) {
  double force = 0;
  double torque = 0;
  float peak = 0;
  for (const FrameFacts& facts : all) {
    force += facts.assist_force.norm();
    torque += facts.assist_torque.norm();
    peak = std::max(peak, facts.assist_force.norm());
  }
  const auto frames = static_cast<double>(std::max<std::size_t>(all.size(), 1));
  Json spans = Json::list();
  const auto assisted = [](const FrameFacts& facts) {
    return !facts.assist_force.isZero(0) || !facts.assist_torque.isZero(0);
  };
  for (auto first = all.begin(); (first = std::find_if(first, all.end(), assisted)) != all.end();) {
    const auto end = std::find_if_not(first, all.end(), assisted);
    // A frame's facts are of the interval that led up to it.
    const auto seconds = [&](auto at) {
      return static_cast<float>(std::max<std::ptrdiff_t>(at - all.begin() - 1, 0)) / fps;
    };
    spans.push(Json::list_of(Vec2(seconds(first), seconds(end))));
    first = end;
  }
  return Json::object({{"spans", spans},
                       {"mean_force", static_cast<float>(force / frames)},
                       {"peak_force", peak},
                       {"mean_torque", static_cast<float>(torque / frames)}});
}

Json report_props(const Take& take, float fps) {
  std::map<std::string, std::vector<const PropTrack*>> by_name;
  for (const PropTrack& track : take.tracks) {
    if (is_free(track.prop)) by_name[track.prop.name].push_back(&track);
  }
  const int frames = frames_at(take.motion, fps);
  Json props = Json::object();
  for (const auto& [name, tracks] : by_name) {
    std::string rows = "[";
    std::size_t current = 0;
    for (int frame = 0; frame < frames; ++frame) {
      const double at = frame * static_cast<double>(take.motion.fps) / fps;
      while (current + 1 < tracks.size() && tracks[current + 1]->first <= at + 0.5) ++current;
      const auto [p, q] = transform_between(*tracks[current], at);
      rows += fmt::format("{}[{}, {}, {}, {}, {}, {}, {}]", frame > 0 ? ", " : "", p.x(), p.y(), p.z(), q.x(), q.y(),
                          q.z(), q.w());
    }
    props.set(name, Json::verbatim(rows + "]"));
  }
  return props;
}

/// For each thing that the actor's hands held: when, and in which.
Json report_holds(const Take& take, int actor) {
  Json holds = Json::list();
  for (const PropTrack& track : take.tracks) {
    for (auto first = track.samples.begin(), end = first; first != track.samples.end(); first = end) {
      end =
          std::find_if(first, track.samples.end(), [&first](const auto& next) { return next.holder != first->holder; });
      const std::optional<Holder>& holder = first->holder;
      if (!holder || holder->actor != actor) continue;
      const int last = end == track.samples.end() ? track.last : end->frame;
      holds.push(Json::object({{"prop", track.prop.name},
                               {"hand", holder->left ? "left" : "right"},
                               {"start", static_cast<float>(first->frame) / take.motion.fps},
                               {"end", static_cast<float>(last) / take.motion.fps}}));
    }
  }
  return holds;
}

void report_actor(Json& out, const Take& take, int actor, const ReportExtras& extras) {
  const std::vector<FrameFacts>& facts = facts_of(take, actor);
  int falls = 0;
  for (std::size_t i = 0; i < facts.size(); ++i) falls += facts[i].fallen && (i == 0 || !facts[i - 1].fallen) ? 1 : 0;
  out.set("steps", report_steps(take, actor, extras));
  out.set("falls", falls);
  out.set("assist", report_assist(facts, take.motion.fps));
  if (Json holds = report_holds(take, actor); !holds.items.empty()) out.set("holds", std::move(holds));
}

}  // namespace

std::string encode_report(const Take& take, float fps, const ReportExtras& extras) {
  Json report =
      Json::object({{"fps", fps}, {"frames", frames_at(take.motion, fps)}, {"notices", Json::list_of(extras.notices)}});
  report_actor(report, take, extras.actor.empty() ? 0 : actor_named(take.scene, extras.actor), extras);
  Json actors = Json::list();
  for (int actor = 0; !take.others.empty() && actor < cast_size(take.scene); ++actor) {
    actors.push(Json::object({{"name", actor_name(take.scene, actor)}}));
    report_actor(actors.items.back(), take, actor, extras);
  }
  if (!actors.items.empty()) report.set("actors", std::move(actors));
  const std::vector<float>& key_misses = extras.key_misses;
  Json keys = Json::list();
  for (std::size_t i = 0; i < std::min(key_misses.size(), take.scene.keys.size()); ++i) {
    const Key& key = take.scene.keys[i];
    keys.push(Json::object({{"at", key.at}, {"joint", joint_name(key.joint)}, {"miss", key_misses[i]}}));
  }
  if (!keys.items.empty()) report.set("keys", std::move(keys));
  report.set("props", report_props(take, fps));
  return report.dump(2) + '\n';
}

}  // namespace understudy
