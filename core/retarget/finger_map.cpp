#include "core/retarget/finger_map.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/retarget/bone_label.h"
#include "core/retarget/rig_pose.h"

namespace understudy {
namespace {

using Chain = std::vector<int>;

/// Every way from the wrist to a tip, without end markers and controls. Of ways that share their last fork with a
/// longer one, as a nail's does, only that is kept.
std::vector<Chain> chains_under(std::span<const Bone> bones, int wrist) {
  std::vector<Chain> chains;
  for (int tip = wrist + 1; tip < std::ssize(bones); ++tip) {
    if (!is_above(bones, wrist, tip) || std::ranges::count(bones, tip, &Bone::parent) > 0) continue;
    Chain chain;
    for (int bone = tip; bone != wrist; bone = bones[bone].parent) {
      // What several fingers hang from is part of the palm.
      if (std::ranges::count(bones, bone, &Bone::parent) > 1 && chain.size() >= 2) break;
      if (!label_of(bones[bone].name).helper) chain.insert(chain.begin(), bone);
    }
    if (!chain.empty()) chains.push_back(chain);
  }
  std::ranges::stable_sort(chains, std::greater(), &Chain::size);
  return chains;
}

/// From the thumb, or -1.
int finger_named(const Bone& bone) {
  constexpr std::array<std::string_view, kFingerCount> kNames = {"thumb", "index pointer", "mid", "ring",
                                                                 "pink little small"};
  const std::string whole = lowercase(bone.role.empty() ? bone.name : bone.role);
  const std::string name = whole.substr(whole.find_last_of(":|") + 1);
  for (int finger = 0; finger < kFingerCount; ++finger) {
    for (const std::string& word : words_of(kNames[finger])) {
      if (name.find(word) != std::string::npos) return finger;
    }
  }
  return -1;
}

/// Puts five chains in order: the thumb starts nearest to the wrist, and the others lie ever farther from it.
void order_by_place(std::vector<Chain>& chains, std::span<const Transform> rest, int wrist) {
  const auto second = [&rest](const Chain& chain) { return rest[chain[chain.size() / 2]].position; };
  std::ranges::stable_sort(chains, {},
                           [&](const Chain& chain) { return (second(chain) - rest[wrist].position).norm(); });
  const Vec3 thumb = second(chains.front());
  const Vec3 along = (second(chains.back()) - rest[wrist].position).normalized();
  std::stable_sort(chains.begin() + 1, chains.end(), [&](const Chain& a, const Chain& b) {
    return (second(a) - thumb).cross(along).norm() < (second(b) - thumb).cross(along).norm();
  });
}

HandBones hand_under(std::span<const Bone> bones, std::span<const Transform> rest, int wrist) {
  HandBones hand{wrist};
  std::vector<Chain> chains = chains_under(bones, wrist);
  for (const Chain& chain : chains) {
    const int finger = finger_named(bones[chain[chain.size() / 2]]);
    if (finger >= 0 && hand.fingers[finger].empty()) hand.fingers[finger] = chain;
  }
  std::erase_if(chains, [](const Chain& chain) { return chain.size() < 2; });
  if (chains.size() == kFingerCount && std::ranges::any_of(hand.fingers, &Chain::empty)) {
    order_by_place(chains, rest, wrist);
    std::ranges::copy(chains, hand.fingers.begin());
  }
  for (int finger = 1; finger < kFingerCount; ++finger) {
    Chain& chain = hand.fingers[finger];
    const auto from_wrist = [&](int place) { return (rest[chain[place]].position - rest[wrist].position).norm(); };
    // A bone that starts near the wrist lies within the palm.
    while (chain.size() > 1 && from_wrist(0) < 0.55F * from_wrist(1)) chain.erase(chain.begin());
  }
  return hand;
}

}  // namespace

std::array<HandBones, 2> match_fingers(std::span<const Bone> bones, const BoneMap& map) {
  const std::vector<Transform> rest = rest_in_world(bones);
  const PerJoint<Quat> rotations = RigPose(rest, map).actor_rotations(true);
  std::array<HandBones, 2> hands;
  for (int side = 0; side < 2; ++side) {
    hands[side] = hand_under(bones, rest, map[kLeftWrist + side]);
    hands[side].palm = rotations[kLeftWrist + side] * -Vec3::UnitY();
  }
  return hands;
}

}  // namespace understudy
