#include "core/retarget/bone_map.h"

#include <algorithm>
#include <initializer_list>
#include <limits>

#include "core/base/error.h"
#include "core/base/words.h"
#include "core/retarget/bone_label.h"
#include "core/retarget/limb_finder.h"
#include "core/retarget/rig_pose.h"

namespace understudy {
namespace {

using BoneWords = std::initializer_list<std::string_view>;

constexpr float kDoubtfulLimb = 0.3F;  // The logarithm of the ratio of its two bones.
constexpr float kAbsurdLimb = 1.1F;

class BoneMatcher {
 public:
  BoneMatcher(std::span<const Bone> bones, const BoneNames& chosen)
      : bones_(bones), chosen_(chosen), rest_(rest_in_world(bones)) {
    declared_ = std::ranges::any_of(bones, [](const Bone& bone) { return !bone.role.empty(); });
    for (const Bone& bone : bones) {
      labels_.push_back(label_of(declared_ ? bone.role : bone.name));
      if (declared_ && bone.role.empty()) labels_.back().helper = true;
    }
    // A rig that marks its deforming bones repeats their names on its controls.
    only_deforming_ = std::ranges::count(labels_, true, &BoneLabel::deforms) >= kJointCount / 2;
    map_.fill(-1);
  }

  BoneMap match() {
    take_chosen();
    match_limbs(Side::Left);
    match_limbs(Side::Right);
    const std::optional<BoneMap> shape = declared_ ? std::nullopt : find_limbs(bones_);
    const bool mended = !declared_ && check_limbs(shape);
    match_pelvis();
    if (mended && shape && named(Side::Middle, {"head"}) < 0) {
      for (const Joint joint : {kHead, kNeck}) assign(joint, (*shape)[joint]);
    }
    match_trunk();
    if (!declared_ && is_mirrored()) swap_sides();
    return map_;
  }

 private:
  using Side = BoneLabel::Side;

  [[nodiscard]] bool is_unused(int bone) const { return bone >= 0 && std::ranges::find(map_, bone) == map_.end(); }
  [[nodiscard]] bool is_candidate(int bone) const {
    return is_unused(bone) && !labels_[bone].helper && (labels_[bone].deforms || !only_deforming_);
  }

  void assign(int joint, int bone) {
    if (map_[joint] < 0 && chosen_[joint].empty() && is_unused(bone)) map_[joint] = bone;
  }

  /// The first free bone on this side that goes by the earliest of the words.
  [[nodiscard]] int named(Side side, BoneWords words) const {
    for (const std::string_view word : words) {
      for (int bone = 0; bone < std::ssize(bones_); ++bone) {
        if (labels_[bone].side == side && labels_[bone].says(word) && is_candidate(bone)) return bone;
      }
    }
    return -1;
  }

  [[nodiscard]] int parent_of(int bone) const { return bone < 0 ? -1 : bones_[bone].parent; }

  [[nodiscard]] int fork_of(int a, int b) const {
    while (a != b) {
      int& later = a > b ? a : b;
      later = bones_[later].parent;
    }
    return a;
  }

  void take_chosen() {
    for (int joint = 0; joint < kJointCount; ++joint) {
      if (chosen_[joint].empty() || chosen_[joint] == kNoBone) continue;
      const auto plain = [](const Bone& bone) { return lowercase(bone.name); };
      auto found = std::ranges::find(bones_, chosen_[joint], &Bone::name);
      if (found == bones_.end()) found = std::ranges::find(bones_, lowercase(trimmed(chosen_[joint])), plain);
      if (found == bones_.end()) {
        throw InputError("has no bone " + in_quotes(chosen_[joint]) + " to stand for " +
                         std::string(joint_name(joint)));
      }
      map_[joint] = static_cast<int>(found - bones_.begin());
    }
  }

  /// The order matters: "foot", "leg", "arm" and "shoulder" each mean two things, and mean the second only once a
  /// plainer name has taken the first.
  void match_limbs(Side side) {
    const auto own = [side](Joint left) { return side == Side::Left ? left : kMirror[left]; };
    const auto by_name = [&](Joint left, BoneWords words) { assign(own(left), named(side, words)); };
    by_name(kLeftAnkle, {"ankle", "foot"});
    by_name(kLeftFoot, {"toebase", "ball", "toe", "toes", "foot"});
    if (is_above(bones_, map_[own(kLeftFoot)], map_[own(kLeftAnkle)])) map_[own(kLeftFoot)] = -1;
    by_name(kLeftHip, {"upleg", "upperleg", "legupper", "thigh", "femur", "hip"});
    by_name(kLeftKnee, {"lowleg", "loleg", "lowerleg", "leglower", "shin", "calf", "tibia", "knee"});
    by_name(kLeftWrist, {"wrist", "hand"});
    by_name(kLeftElbow, {"forearm", "lowerarm", "lowarm", "loarm", "armlower", "radius", "elbow"});
    by_name(kLeftShoulder, {"upperarm", "uparm", "armupper", "humerus", "shldr", "arm", "shoulder"});
    by_name(kLeftCollar, {"collar", "clavicle", "shoulder"});
    by_name(kLeftHip, {"leg"});
    by_name(kLeftKnee, {"leg"});
    for (const Joint lower : {kLeftAnkle, kLeftKnee, kLeftWrist, kLeftElbow}) {
      const int above = parent_of(map_[own(lower)]);
      if (above >= 0 && labels_[above].side == side) assign(kParent[own(lower)], above);
    }
  }

  /// How unlike a limb's two bones are in length: 0 if they are equal, and infinite if one is missing.
  [[nodiscard]] float unevenness(const BoneMap& map, const Limb& limb) const {
    const RigPose rig(rest_, map);
    if (!rig.has(limb.top) || !rig.has(limb.middle) || !rig.has(limb.end))
      return std::numeric_limits<float>::infinity();
    return std::abs(std::log((rig.upper(limb).norm() + 1e-9F) / (rig.lower(limb).norm() + 1e-9F)));
  }

  /// Where names give no limb or an unlikely one, the skeleton's shape decides. Returns whether it had to.
  bool check_limbs(const std::optional<BoneMap>& shape) {
    std::vector<int> mended;
    for (const Limb& limb : actor_limbs()) {
      const float doubt = unevenness(map_, limb);
      const bool better = shape && doubt > kDoubtfulLimb && unevenness(*shape, limb) < doubt - kDoubtfulLimb / 2;
      if (!better && !(doubt > kAbsurdLimb && std::isfinite(doubt))) continue;
      const int beside = limb.is_leg() ? kLeftFoot + limb.end - kLeftAnkle : kParent[limb.top];
      for (const int joint : std::array<int, 4>{limb.top, limb.middle, limb.end, beside}) {
        if (chosen_[joint].empty()) map_[joint] = -1;
        if (better) mended.push_back(joint);
      }
    }
    for (const int joint : mended) assign(joint, (*shape)[joint]);
    return !mended.empty();
  }

  /// Whether a rig that stands straight would have both feet pointing backward if its left were its left.
  [[nodiscard]] bool is_mirrored() const {
    const RigPose rig(rest_, map_);
    for (int joint = 1; joint < kJointCount; ++joint) {
      const bool needed = is_required(joint) || joint == kLeftFoot || joint == kRightFoot;
      if (needed && (!rig.has(joint) || !chosen_[joint].empty())) return false;
    }
    const Vec3 ahead = rig.across(kLeftHip).cross(rig.trunk()).normalized();
    const auto backward = [&](Joint toe) {
      return (rig.at(toe) - rig.at(kParent[toe])).normalized().dot(ahead) < -0.5F;
    };
    return rig.slouch() < 1 && backward(kLeftFoot) && backward(kRightFoot);
  }

  void swap_sides() {
    for (int joint = 0; joint < kJointCount; ++joint) {
      if (joint < kMirror[joint]) std::swap(map_[joint], map_[kMirror[joint]]);
    }
  }

  void match_pelvis() {
    const int fork = fork_of(map_[kLeftHip], map_[kRightHip]);
    assign(kPelvis, named(Side::Middle, {"hips", "hip", "pelvis"}));
    if (only_deforming_) assign(kPelvis, named(Side::Middle, {"spine"}));
    assign(kPelvis, fork);
  }

  /// From above the pelvis to where the arms branch off.
  [[nodiscard]] std::vector<int> spine_by_tree() const {
    int chest = fork_of(map_[kLeftShoulder], map_[kRightShoulder]);
    if (chest >= 0 && labels_[chest].says("neck")) chest = parent_of(chest);
    std::vector<int> spine;
    for (int bone = chest; is_above(bones_, map_[kPelvis], bone); bone = parent_of(bone)) {
      if (bone != map_[kPelvis] && !labels_[bone].helper) spine.insert(spine.begin(), bone);
    }
    return spine;
  }

  [[nodiscard]] std::vector<int> spine_by_name() const {
    std::vector<int> spine;
    for (int bone = 0; bone < std::ssize(bones_); ++bone) {
      const BoneLabel& label = labels_[bone];
      if (is_candidate(bone) && (label.says("spine") || label.says("chest"))) spine.push_back(bone);
    }
    return spine;
  }

  void match_trunk() {
    assign(kHead, named(Side::Middle, {"head"}));
    assign(kNeck, named(Side::Middle, {"neck", "necklower", "lowerneck", "necktwist"}));
    std::vector<int> spine = spine_by_tree();
    std::vector<int> rest = spine_by_name();
    if (spine.empty()) spine = rest;
    // Rigify numbers its spine on through the neck to the head.
    if (map_[kHead] < 0 && map_[kNeck] < 0 && rest.size() >= 5) {
      assign(kHead, rest.back());
      assign(kNeck, rest[3]);
      spine.resize(std::min<std::size_t>(spine.size(), 3));
    }
    if (spine.empty()) return;
    assign(kSpine3, spine.back());
    assign(kSpine1, spine.front());
    assign(kSpine2, spine[spine.size() / 2]);
    if (is_above(bones_, spine.back(), parent_of(map_[kHead]))) assign(kNeck, parent_of(map_[kHead]));
  }

  std::span<const Bone> bones_;
  const BoneNames& chosen_;
  std::vector<Transform> rest_;
  std::vector<BoneLabel> labels_;
  bool declared_ = false;  ///< The file says what its bones are.
  bool only_deforming_ = false;
  BoneMap map_{};
};

}  // namespace

bool is_above(std::span<const Bone> bones, int ancestor, int bone) {
  if (ancestor < 0 || bone < 0) return false;
  bone = bones[bone].parent;
  while (bone > ancestor) bone = bones[bone].parent;
  return bone == ancestor;
}

BoneMap match_bones(std::span<const Bone> bones, const BoneNames& chosen) { return BoneMatcher(bones, chosen).match(); }

BoneNames bone_names(std::span<const Bone> bones, const BoneMap& map) {
  BoneNames names;
  for (int joint = 0; joint < kJointCount; ++joint) {
    names[joint] = map[joint] < 0 ? std::string(kNoBone) : bones[map[joint]].name;
  }
  return names;
}

bool is_required(int joint) {
  const int left = std::min(joint, kMirror[joint]);
  return left == kPelvis || left == kLeftHip || left == kLeftKnee || left == kLeftAnkle || left >= kLeftShoulder;
}

void check_humanoid(std::span<const Bone> bones, const BoneMap& map) {
  std::string missing;
  for (int joint = 0; joint < kJointCount; ++joint) {
    if (map[joint] >= std::ssize(bones) || (map[joint] < 0 && is_required(joint))) {
      missing += (missing.empty() ? "" : ", ") + std::string(joint_name(joint));
    }
  }
  if (!missing.empty()) {
    throw InputError("the skeleton is not a humanoid, or its names are unknown: no bone was found for " + missing +
                     "; a bone map can name them");
  }
  for (int joint = 1; joint < kJointCount; ++joint) {
    if (map[joint] < 0) continue;
    const std::string claim =
        "the bone " + in_quotes(bones[map[joint]].name) + " cannot be " + std::string(joint_name(joint));
    const auto first = static_cast<int>(std::ranges::find(map, map[joint]) - map.begin());
    if (first != joint) throw InputError(claim + ": it is already " + std::string(joint_name(first)));
    if (is_above(bones, map[joint], map[kParent[joint]])) {
      throw InputError(claim + ": it lies above the bone for " + std::string(joint_name(kParent[joint])));
    }
  }
}

}  // namespace understudy
