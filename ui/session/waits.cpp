#include "ui/session/waits.h"

#include <algorithm>

#include "core/scene/step_form.h"
#include "ui/session/cast_edits.h"

namespace understudy {
namespace {

/// Who gives the last of a step's cues, or else its partner.
std::optional<int> awaited_by(const Session& session, int actor, const Step& step) {
  if (step.after.empty() && partner_of(step).empty()) return std::nullopt;
  const auto gives_one = [&step](const Step& other) { return std::ranges::count(step.after, other.cue) > 0; };
  std::optional<int> awaited;
  int latest = -1;
  for (int other = 0; other < session.project.cast_size(); ++other) {
    if (other == actor) continue;
    if (std::ranges::any_of(session.stage.status(other).queue, gives_one)) return other;
    if (!awaited && name_of(session, other) == partner_of(step)) awaited = other;
    for (const Segment& segment : segments_of(session, other)) {
      if (segment.last <= latest || !gives_one(segment.step)) continue;
      latest = segment.last;
      awaited = other;
    }
  }
  return awaited;
}

}  // namespace

std::vector<Wait> waits_of(const Session& session, int actor) {
  std::vector<Wait> waits;
  int free_since = 0;
  const auto add = [&](const Step& step, int begun) {
    if (const std::optional<int> awaited = awaited_by(session, actor, step))
      waits.push_back({{std::min(free_since, begun), begun}, *awaited});
  };
  for (const Segment& segment : segments_of(session, actor)) {
    add(segment.step, segment.first);
    free_since = segment.last;
  }
  const std::vector<Step>& queue = session.stage.status(actor).queue;
  if (!queue.empty() && free_since < session.project.last_frame()) add(queue.front(), session.project.last_frame());
  return waits;
}

}  // namespace understudy
