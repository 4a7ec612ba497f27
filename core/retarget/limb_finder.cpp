#include "core/retarget/limb_finder.h"

#include <algorithm>

#include "core/retarget/bone_label.h"
#include "core/retarget/rig_pose.h"

namespace understudy {
namespace {

constexpr float kLopsided = 0.88F;      // A limb this much shorter than another is not its counterpart.
constexpr float kUnevenLimb = 0.6F;     // The least ratio of a limb's two long bones.
constexpr float kLeastOfBranch = 0.5F;  // How much of its branch of the tree those two make up.

/// Two long bones in a row.
struct FoundLimb {
  std::array<int, 3> joints{};
  int branch = 0;  ///< The first bone past the fork.
  float length = 0;
};

struct LimbPair {
  std::array<FoundLimb, 2> limbs;
  int fork = 0;
};

class LimbFinder {
 public:
  explicit LimbFinder(std::span<const Bone> bones)
      : bones_(bones), rest_(rest_in_world(bones)), reach_(bones.size()), next_(bones.size(), -1) {
    for (int bone = static_cast<int>(bones.size()) - 1; bone >= 0; --bone) {
      const int parent = bones[bone].parent;
      if (parent < 0 || reach_[bone] + gap(bone, parent) <= reach_[parent]) continue;
      reach_[parent] = reach_[bone] + gap(bone, parent);
      next_[parent] = bone;
    }
  }

  [[nodiscard]] std::optional<BoneMap> find() const {
    std::vector<LimbPair> pairs = longest_pairs();
    if (pairs.size() != 2) return std::nullopt;
    if (is_above(bones_, pairs[1].fork, pairs[0].fork)) std::swap(pairs[0], pairs[1]);
    LimbPair& legs = pairs[0];
    LimbPair& arms = pairs[1];
    const Vec3 up = middle(arms, 0) - middle(legs, 0);
    if (legs.fork == arms.fork || angle_between(up, middle(legs, 0) - middle(legs, 2)) > radians(45))
      return std::nullopt;
    const Vec3 left = left_of(legs, arms, up);
    if (left.isZero()) return std::nullopt;
    BoneMap map;
    map.fill(-1);
    for (LimbPair& pair : pairs) {
      if ((at(pair.limbs[0].joints[0]) - at(pair.limbs[1].joints[0])).dot(left) < 0)
        std::swap(pair.limbs[0], pair.limbs[1]);
    }
    for (int side = 0; side < 2; ++side) {
      for (int i = 0; i < 3; ++i) {
        map[kLeftHip + 3 * i + side] = legs.limbs[side].joints[i];
        map[kLeftShoulder + 2 * i + side] = arms.limbs[side].joints[i];
      }
      map[kLeftFoot + side] = next_bone(map[kLeftAnkle + side]);
      const int collar = bones_[map[kLeftShoulder + side]].parent;
      if (collar != arms.fork) map[kLeftCollar + side] = collar;
    }
    add_head(map, arms, up);
    return map;
  }

 private:
  [[nodiscard]] const Vec3& at(int bone) const { return rest_[bone].position; }
  [[nodiscard]] float gap(int a, int b) const { return (at(a) - at(b)).norm(); }
  [[nodiscard]] Vec3 middle(const LimbPair& pair, int joint) const {
    return (at(pair.limbs[0].joints[joint]) + at(pair.limbs[1].joints[joint])) / 2;
  }
  /// The child on the longest way down from a bone, unless it only marks an end.
  [[nodiscard]] int next_bone(int bone) const {
    return next_[bone] < 0 || label_of(bones_[next_[bone]].name).helper ? -1 : next_[bone];
  }

  [[nodiscard]] std::optional<FoundLimb> limb_from(int branch) const {
    std::vector<int> path = {branch};
    for (int bone = next_[branch]; bone >= 0; bone = next_[bone]) {
      const bool twists = next_[bone] >= 0 && label_of(bones_[bone].name).helper;
      if (twists) continue;
      if (gap(bone, path.back()) < reach_[branch] / 100) path.pop_back();
      path.push_back(bone);
    }
    std::optional<FoundLimb> best;
    for (std::size_t i = 0; i + 2 < path.size(); ++i) {
      const float upper = gap(path[i], path[i + 1]);
      const float lower = gap(path[i + 1], path[i + 2]);
      const bool even = std::min(upper, lower) > kUnevenLimb * std::max(upper, lower);
      if (even && upper + lower > (best ? best->length : kLeastOfBranch * reach_[branch])) {
        best = FoundLimb{{path[i], path[i + 1], path[i + 2]}, branch, upper + lower};
      }
    }
    return best;
  }

  /// Like limbs that leave one bone, the longest first, without such small ones as fingers.
  [[nodiscard]] std::vector<LimbPair> longest_pairs() const {
    const float longest = *std::ranges::max_element(reach_);
    std::vector<FoundLimb> limbs;
    for (int bone = 0; bone < std::ssize(bones_); ++bone) {
      if (bones_[bone].parent < 0 || reach_[bone] < longest / 12) continue;
      if (const auto limb = limb_from(bone)) limbs.push_back(*limb);
    }
    const auto alike = [](float a, float b) { return std::min(a, b) > kLopsided * std::max(a, b); };
    std::vector<LimbPair> pairs;
    for (auto a = limbs.begin(); a != limbs.end(); ++a) {
      for (auto b = a + 1; b != limbs.end(); ++b) {
        const int fork = bones_[a->branch].parent;
        if (fork == bones_[b->branch].parent && alike(a->length, b->length) &&
            alike(reach_[a->branch], reach_[b->branch])) {
          pairs.push_back({{*a, *b}, fork});
        }
      }
    }
    std::ranges::stable_sort(pairs, std::greater(), [](const LimbPair& pair) { return pair.limbs[0].length; });
    while (pairs.size() > 2 && pairs.back().limbs[0].length < pairs[1].limbs[0].length / 2) pairs.pop_back();
    return pairs;
  }

  /// By a name, or else by the way that the toes point. Zero if neither tells.
  [[nodiscard]] Vec3 left_of(const LimbPair& legs, const LimbPair& arms, const Vec3& up) const {
    for (const LimbPair* pair : {&legs, &arms}) {
      for (int i = 0; i < 3; ++i) {
        const BoneLabel::Side first = label_of(bones_[pair->limbs[0].joints[i]].name).side;
        const BoneLabel::Side second = label_of(bones_[pair->limbs[1].joints[i]].name).side;
        if (first == second || first == BoneLabel::Side::Middle || second == BoneLabel::Side::Middle) continue;
        const Vec3 across = at(pair->limbs[0].joints[0]) - at(pair->limbs[1].joints[0]);
        return first == BoneLabel::Side::Left ? across : Vec3(-across);
      }
    }
    Vec3 ahead = Vec3::Zero();
    for (const FoundLimb& leg : legs.limbs) {
      if (next_[leg.joints[2]] >= 0) ahead += (at(next_[leg.joints[2]]) - at(leg.joints[2])).normalized();
    }
    const Vec3 left = up.normalized().cross(ahead);
    return left.norm() > 0.5F ? left : Vec3::Zero();
  }

  void add_head(BoneMap& map, const LimbPair& arms, const Vec3& up) const {
    int neck = -1;
    for (int bone = arms.fork + 1; bone < std::ssize(bones_); ++bone) {
      if (bones_[bone].parent != arms.fork || bone == arms.limbs[0].branch || bone == arms.limbs[1].branch) continue;
      if ((at(bone) - at(neck < 0 ? arms.fork : neck)).dot(up) > 0) neck = bone;
    }
    if (neck < 0) return;
    const int head = std::ranges::count(bones_, neck, &Bone::parent) == 1 ? next_bone(neck) : -1;
    map[kNeck] = head < 0 ? -1 : neck;
    map[kHead] = head < 0 ? neck : head;
  }

  std::span<const Bone> bones_;
  std::vector<Transform> rest_;
  std::vector<float> reach_;  ///< The length of the longest way down from each bone.
  std::vector<int> next_;     ///< Its first step.
};

}  // namespace

std::optional<BoneMap> find_limbs(std::span<const Bone> bones) {
  return bones.empty() ? std::nullopt : LimbFinder(bones).find();
}

}  // namespace understudy
