#include "ui/background_takes.h"

#include "core/director/perform.h"
#include "core/director/track.h"
#include "core/refine/redo.h"
#include "core/refine/refine.h"
#include "core/take/posing.h"
#include "ui/session/take_edits.h"

namespace understudy {
namespace {

std::string refinement_report(const Take& take, FrameRange range) {
  float worst = -1;
  std::string whose;
  const auto weigh = [&](int frame, float miss, std::string_view name) {
    if (frame < range.first || frame > range.last || miss <= worst) return;
    worst = miss;
    whose = std::string(name) + " at frame " + std::to_string(frame);
  };
  for (const Key& key : take.scene.keys) weigh(frame_of(key), key_miss(take, key), joint_name(key.joint));
  for (const PoseKey& key : take.scene.poses)
    weigh(frame_of(key), pose_miss(sample(take.motion, key.at), key), "the pose");
  if (worst < 0) return "Refined.";
  return "Refined. The largest miss is " + std::to_string(std::lround(1000 * worst)) + " mm, by " + whose + ".";
}

}  // namespace

void start_refining(Session& session, JobBar& jobs) {
  const FrameRange asked = range_to_refine(session);
  if (asked.first >= asked.last) return session.notifier.notice("There is nothing to refine yet.");
  session.transport.pause();
  jobs.start("Refine", [&session, models = session.models, take = session.project.take(), range = asked,
                        marked = session.transport.range().has_value(),
                        actor = session.project.actor()](const Progress& progress) mutable {
    std::vector<std::string> notices;
    if (const std::optional<Cut> longer = marked ? std::nullopt : cut_for_path(take)) {
      const int before = take.frames();
      take = Redo{models, true, [&progress](float) { return progress(0); }}.run(take, *longer).take;
      range.last = take.frames() - 1;
      notices.push_back("The walk was made " +
                        std::to_string(std::lround(static_cast<float>(take.frames() - before) / kTakeFps)) +
                        " s longer, to have time for the path.");
    }
    Take refined = refine(models, take, range.first, range.last, take.parameters, progress);
    refined.name = take.name + " refined";
    notices.push_back(refinement_report(refined, range));
    if (const auto missed = missed_directions(refined); !missed.empty() && !refined.scene.path.empty())
      notices.push_back(missed.back());
    return [&session, refined = in_cast_order(std::move(refined), actor), range, notices] {
      add_take(session, refined, "Refine");
      session.transport.set_range(range);
      session.transport.seek(range.first);
      session.play();
      for (const std::string& notice : notices) session.notifier.notice(notice);
    };
  });
}

void start_tracking(Session& session, JobBar& jobs) {
  if (session.project.last_frame() == 0) return session.notifier.notice("There is no motion to make physical yet.");
  session.transport.pause();
  jobs.start("Make physical",
             [&session, models = session.models, take = session.project.take()](const Progress& progress) {
               std::vector<std::string> notices;
               Take tracked = track(*models, take.motion, take.parameters, progress, &notices);
               tracked.name = take.name + " physical";
               return [&session, tracked = std::move(tracked), notices] {
                 add_take(session, tracked, "Make physical");
                 session.transport.seek(0);
                 session.play();
                 for (const std::string& notice : notices) session.notifier.notice(notice);
                 for (const Segment& segment : tracked.segments) {
                   if (segment.outcome == Segment::Outcome::Failed) session.notifier.notice(segment.reason);
                 }
               };
             });
}

}  // namespace understudy
