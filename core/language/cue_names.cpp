#include "core/language/cue_names.h"

#include <set>
#include <string>

namespace understudy {

std::vector<Step> with_fresh_cues(std::vector<Step> steps, const std::vector<Role>& roles) {
  std::set<std::string> taken;
  for (const Role& role : roles) {
    for (const Step& step : role.script) {
      if (!step.cue.empty()) taken.insert(step.cue);
    }
  }
  const auto rename = [&taken](std::string& cue) {
    const std::string stem = cue + " #";
    for (int count = 2; taken.contains(cue); ++count) cue = stem + std::to_string(count);
  };
  for (Step& step : steps) {
    rename(step.cue);
    for (std::string& cue : step.after) rename(cue);
  }
  return steps;
}

}  // namespace understudy
