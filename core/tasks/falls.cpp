#include "core/tasks/falls.h"

#include "core/tasks/posture.h"

namespace understudy {

bool FallWatch::fell(const Cue& cue, const Step* running) {
  constexpr float kFallenHead = 0.6F;  // Metres.
  constexpr float kFallenPelvis = 0.28F;
  const bool down =
      cue.at(kPelvis).y() < kFallenPelvis || (cue.at(kHead).y() < kFallenHead && cue.at(kPelvis).y() < 0.4F);
  const bool was_up = std::exchange(up_, cue.standing() || posture_of(cue) == Posture::Seated || (up_ && !down));
  if (!down || !was_up || posture_of(cue) != Posture::OnFloor) return false;
  return !(running != nullptr && running->verb == Verb::Act && cue.repertoire.goes_low(running->prompt));
}

Routine recover(Cue& cue) {
  cue.route.clear();
  for (const double began = cue.now; cue.speed() > 0.25F && cue.since(began) < 1.5F; co_await kNextFrame) {
    cue.intend("lie on the floor");
    cue.intent.limp = true;
  }
  co_await get_up(cue, {});
}

}  // namespace understudy
