#include "core/acting/duet.h"

#include <utility>

#include "core/acting/edits.h"
#include "core/acting/line.h"
#include "core/acting/warp.h"
#include "core/base/random.h"

namespace understudy {

std::optional<Duet> rehearse_duet(const Planner& planner, std::string_view name, std::uint64_t seed) {
  std::vector<int> choices;
  for (int i = 0; i < std::ssize(planner.duets()); ++i) {
    if (planner.duets()[i].name == name) choices.push_back(i);
  }
  if (choices.empty()) return std::nullopt;
  const int index = choices[Random(seed).below(static_cast<int>(choices.size()))];
  Duet duet{planner.duets()[index], {}};
  for (int part = 0; part < 2; ++part)
    duet.parts[part] = placed_at(planner.rehearse_part(index, part, seed), duet.touch, {});
  return duet;
}

void change_hand(Duet& duet, int part, Joint wrist) {
  if (std::exchange(duet.hands[part], wrist) != wrist) duet.parts[part] = mirrored(std::move(duet.parts[part]));
}

void retime(Duet& duet, float speed) {
  for (Motion& part : duet.parts) part = retimed(part, speed);
  duet.frames = duet.parts[0].frames() - 1;
  for (int* frame : {&duet.touch, &duet.release})
    *frame = std::min(duet.frames, static_cast<int>(std::lround(static_cast<float>(*frame) / speed)));
}

void prolong(Duet& duet, float seconds) {
  const int span = duet.release - duet.touch;
  const int extra = static_cast<int>(seconds * kPlanFps - static_cast<float>(span)) / 2 * 2;
  if (span == 0 || extra <= 0) return;
  for (Motion& part : duet.parts) {
    std::vector<Pose> added;
    for (int i = 0; i < extra; ++i) {
      const int back = std::min(i, extra - i) % (2 * span);
      added.push_back(part.poses[duet.release - std::min(back, 2 * span - back)]);
    }
    part.poses.insert(part.poses.begin() + duet.release, added.begin(), added.end());
  }
  duet.release += extra;
  duet.frames += extra;
}

Motion as_lap(const Motion& part) {
  constexpr int kPoseColumns = kFirstContact - kPelvisHeight;
  Matrix features = features_of(part);
  const int last = part.frames() - 1;
  const Row gap = features.row(last) - features.row(0);
  for (int frame = 0; frame <= last; ++frame)
    features.row(frame).segment<kPoseColumns>(kPelvisHeight) -=
        static_cast<float>(frame) / static_cast<float>(last) * gap.segment<kPoseColumns>(kPelvisHeight);
  features.col(kTurnRate).array() -= features.col(kTurnRate).tail(last).mean();
  normalise_axes(features);
  Motion lap = decode_features(features, {});
  const Vec2 drift = on_floor(lap.poses.back().root);
  lap.poses.pop_back();
  Vec2 middle = Vec2::Zero();
  Vec2 way = Vec2::Zero();
  for (int frame = 0; frame < last; ++frame) {
    Pose& pose = lap.poses[frame];
    pose.root -= at_height(static_cast<float>(frame) / static_cast<float>(last) * drift, 0);
    middle += on_floor(pose.root) / static_cast<float>(last);
    way += facing(heading_of(pose));
  }
  for (Pose& pose : lap.poses) pose = moved(moved(pose, 0, at_height(-middle, 0)), -heading_of(way), Vec3::Zero());
  return lap;
}

}  // namespace understudy
