#include "core/take/step_fields.h"

namespace understudy {

void write_delivery(const Delivery& step, Json& entry) {
  if (!step.upper.empty()) entry.set("upper", step.upper);
  if (step.seed) entry.set("seed", *step.seed);
  if (step.speed != 1) entry.set("speed", step.speed);
  if (step.size != 1) entry.set("size", step.size);
  if (!step.manner.empty()) entry.set("manner", step.manner);
  if (step.at) entry.set("at", *step.at);
  if (step.pace) entry.set("pace", *step.pace);
  if (step.stop) entry.set("stop", true);
  if (!step.label.empty()) entry.set("label", step.label);
  Json dials = Json::object();
  for (int i = 0; i < kDialCount; ++i) {
    if (step.dials[i] != 0) dials.set(kDialNames[i], step.dials[i]);
  }
  if (step.dials != Dials{}) entry.set("dials", std::move(dials));
  if (!step.cue.empty()) entry.set("cue", step.cue);
  Json after = Json::list();
  for (const std::string& cue : step.after) after.push(cue);
  if (!after.items.empty()) entry.set("after", std::move(after));
}

}  // namespace understudy
