#include "ui/background_takes.h"

#include "core/director/perform.h"
#include "core/director/track.h"
#include "core/refine/refine.h"
#include "ui/session/take_edits.h"

namespace understudy {
namespace {

std::string refinement_report(const Take& take, FrameRange range) {
  const Key* worst = nullptr;
  for (const Key& key : take.scene.keys) {
    const bool within = range.first <= frame_of(key) && frame_of(key) <= range.last;
    if (within && (worst == nullptr || key_miss(take, key) > key_miss(take, *worst))) worst = &key;
  }
  if (worst == nullptr) return "Refined.";
  return "Refined. The largest miss is " + std::to_string(std::lround(1000 * key_miss(take, *worst))) + " mm, by " +
         std::string(joint_name(worst->joint)) + " at frame " + std::to_string(frame_of(*worst)) + ".";
}

}  // namespace

void start_refining(Session& session, JobBar& jobs) {
  const FrameRange range = range_to_refine(session);
  if (range.first >= range.last) return session.notice("There is nothing to refine yet.");
  session.pause();
  jobs.start("Refine", [&session, models = session.models(), take = session.take(), range](const Progress& progress) {
    Take refined = refine(models, take, range.first, range.last, take.parameters, progress);
    refined.name = take.name + " refined";
    return [&session, refined = std::move(refined), range] {
      add_take(session, refined, "Refine");
      session.set_range(range);
      session.seek(range.first);
      session.play();
      session.notice(refinement_report(refined, range));
    };
  });
}

void start_tracking(Session& session, JobBar& jobs) {
  if (session.last_frame() == 0) return session.notice("There is no motion to make physical yet.");
  session.pause();
  jobs.start("Make physical", [&session, models = session.models(), take = session.take()](const Progress& progress) {
    Take tracked = track(*models, take.motion, take.parameters, progress);
    tracked.name = take.name + " physical";
    return [&session, tracked = std::move(tracked)] {
      add_take(session, tracked, "Make physical");
      session.seek(0);
      session.play();
      for (const Segment& segment : tracked.segments) {
        if (segment.outcome == Segment::Outcome::Failed) session.notice(segment.reason);
      }
    };
  });
}

}  // namespace understudy
