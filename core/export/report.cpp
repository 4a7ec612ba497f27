#include "core/export/report.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/export/bake.h"
#include "core/io/json.h"

namespace understudy {
namespace {

Json report_steps(const Take& take) {
  Json steps = Json::list();
  for (const Segment& segment : take.segments) {
    const bool done = segment.outcome == Segment::Outcome::Done;
    Json step =
        Json::object({{"do", verb_name(segment.step.verb)},
                      {"ok", done},
                      {"start", static_cast<float>(segment.first) / take.motion.fps},
                      {"end", static_cast<float>(segment.last) / take.motion.fps},
                      {"reason", done || !segment.reason.empty() ? segment.reason : "interrupted"},
                      {"understood", segment.understood.empty() ? describe(segment.step) : segment.understood}});
    if (!segment.step.prompt.empty()) step.set("prompt", segment.step.prompt);
    if (!segment.step.prop.empty()) step.set("prop", segment.step.prop);
    if (!segment.step.manner.empty()) step.set("manner", segment.step.manner);
    if (segment.moment) step.set("moment", static_cast<float>(*segment.moment) / take.motion.fps);
    steps.push(std::move(step));
  }
  return steps;
}

Json report_assist(const Take& take) {
  double force = 0;
  double torque = 0;
  float peak = 0;
  for (const FrameFacts& facts : take.facts) {
    force += facts.assist_force.norm();
    torque += facts.assist_torque.norm();
    peak = std::max(peak, facts.assist_force.norm());
  }
  const auto frames = static_cast<double>(std::max<std::size_t>(take.facts.size(), 1));
  Json spans = Json::list();
  const auto assisted = [](const FrameFacts& facts) {
    return !facts.assist_force.isZero(0) || !facts.assist_torque.isZero(0);
  };
  for (auto first = take.facts.begin();
       (first = std::find_if(first, take.facts.end(), assisted)) != take.facts.end();) {
    const auto end = std::find_if_not(first, take.facts.end(), assisted);
    // A frame's facts are of the interval that led up to it.
    const auto seconds = [&](auto at) {
      return static_cast<float>(std::max<std::ptrdiff_t>(at - take.facts.begin() - 1, 0)) / take.motion.fps;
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

}  // namespace

std::string encode_report(const Take& take, float fps, const std::vector<float>& key_misses,
                          const std::vector<std::string>& notices) {
  Json told = Json::list();
  for (const std::string& notice : notices) told.push(notice);
  Json report = Json::object({{"fps", fps},
                              {"frames", frames_at(take.motion, fps)},
                              {"steps", report_steps(take)},
                              {"notices", told},
                              {"falls", count_falls(take)},
                              {"assist", report_assist(take)}});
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
