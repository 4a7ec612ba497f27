#include "core/tasks/repertoire.h"

#include <algorithm>

namespace understudy {

Repertoire::Entry& Repertoire::entry(const std::string& prompt) {
  constexpr std::size_t kMostRemembered = 200;
  if (const auto found = entries_.find(prompt); found != entries_.end()) return found->second;
  if (entries_.size() >= kMostRemembered) entries_.clear();
  return entries_[prompt] = {planner_.encode(prompt), {}};
}

const EncodedPrompt& Repertoire::encoded(const std::string& prompt) { return entry(prompt).encoded; }

const Motion& Repertoire::rehearsal(const std::string& prompt) {
  Entry& known = entry(prompt);
  if (known.rehearsal.poses.empty()) {
    PlanRequest request;
    request.prefix.poses = {standing_pose()};
    request.prompt = known.encoded;
    request.steps = 2;
    known.rehearsal = request.prefix = planner_.plan(request);
    const Motion more = planner_.plan(request);
    known.rehearsal.poses.insert(known.rehearsal.poses.end(), more.poses.begin() + 1, more.poses.end());
  }
  return known.rehearsal;
}

Gait Repertoire::gait(const std::string& prompt) {
  const Motion& motion = rehearsal(prompt);
  const int first = motion.frames() / 3;  // Once it is under way.
  Vec3 travel = Vec3::Zero();
  for (int frame = first + 1; frame < motion.frames(); ++frame) {
    travel += yaw(-heading_of(motion.poses[frame])) * (motion.poses[frame].root - motion.poses[frame - 1].root);
  }
  const float quarter_turns = std::round(heading_of(on_floor(travel)) / (kPi / 2));
  return {on_floor(travel).norm() * motion.fps / static_cast<float>(motion.frames() - first - 1),
          quarter_turns * kPi / 2};
}

bool Repertoire::goes_low(const std::string& prompt) {
  constexpr float kLowHead = 0.95F;  // Metres.
  return std::ranges::any_of(rehearsal(prompt).poses,
                             [](const Pose& pose) { return forward_kinematics(pose).positions[kHead].y() < kLowHead; });
}

float Repertoire::strike_height(const std::string& prompt, Joint limb) {
  float farthest = -1;
  float height = 0;
  for (const Pose& pose : rehearsal(prompt).poses) {
    const Vec3 place = forward_kinematics(pose).positions[limb];
    const float reach = on_floor(place - pose.root).norm() + place.y() / 2;
    if (reach > farthest) {
      farthest = reach;
      height = place.y();
    }
  }
  return height;
}

}  // namespace understudy
