#include "core/import/model_clip.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/io/text.h"

namespace understudy {
namespace {

constexpr double kMostClipTransforms = 40e6;  // Frames times nodes.

/// When an animation's keys lie, in its own ticks.
struct KeyTiming {
  double first = std::numeric_limits<double>::infinity();
  double last = -std::numeric_limits<double>::infinity();
  double per_second = 25;
  double spacing = 0;  ///< The median, in the curve with the most keys.
  std::size_t most_keys = 1;

  template <typename Key>
  void add(std::span<const Key> keys) {
    if (keys.size() < 2) return;
    first = std::min(first, keys.front().mTime);
    last = std::max(last, keys.back().mTime);
    if (keys.size() <= most_keys) return;
    most_keys = keys.size();
    std::vector<double> gaps;
    for (std::size_t i = 1; i < keys.size(); ++i) {
      const double gap = keys[i].mTime - keys[i - 1].mTime;
      gaps.push_back(gap > 0 ? gap : 0);
    }
    const auto middle = gaps.begin() + std::ssize(gaps) / 2;
    std::ranges::nth_element(gaps, middle);
    spacing = *middle;
  }

  [[nodiscard]] double seconds() const { return last > first ? (last - first) / per_second : 0; }

  /// Sparse keys are no frame rate.
  [[nodiscard]] double fps() const {
    const double rate = spacing > 0 ? per_second / spacing : 0;
    if (rate < 19) return 30;
    return std::min(std::abs(rate - std::round(rate)) < 5e-4 * rate ? std::round(rate) : rate, 240.0);
  }
};

KeyTiming timing_of(const aiAnimation& animation) {
  KeyTiming timing;
  if (animation.mTicksPerSecond > 0) timing.per_second = animation.mTicksPerSecond;
  for (const aiNodeAnim* channel : listed(animation.mChannels, animation.mNumChannels)) {
    timing.add(listed(channel->mPositionKeys, channel->mNumPositionKeys));
    timing.add(listed(channel->mRotationKeys, channel->mNumRotationKeys));
  }
  if (!(timing.last >= timing.first)) timing.first = timing.last = 0;
  return timing;
}

template <typename Key, typename Value>
void interpolate_keys(std::span<const Key> keys, double time, Value& value) {
  if (keys.empty()) return;
  const auto later =
      std::partition_point(keys.begin(), keys.end(), [time](const Key& key) { return key.mTime <= time; });
  if (later == keys.begin() || later == keys.end()) {
    value = (later == keys.begin() ? keys.front() : keys.back()).mValue;
    return;
  }
  const Key& before = *(later - 1);
  const auto share = static_cast<float>((time - before.mTime) / (later->mTime - before.mTime));
  Assimp::Interpolator<Value>()(value, before.mValue, later->mValue, share);
}

aiMatrix4x4 animated_transform(const aiNode& node, const aiNodeAnim& channel, double time) {
  aiVector3D scale;
  aiQuaternion rotation;
  aiVector3D position;
  node.mTransformation.Decompose(scale, rotation, position);
  interpolate_keys(listed(channel.mScalingKeys, channel.mNumScalingKeys), time, scale);
  interpolate_keys(listed(channel.mRotationKeys, channel.mNumRotationKeys), time, rotation);
  interpolate_keys(listed(channel.mPositionKeys, channel.mNumPositionKeys), time, position);
  return {scale, rotation.Normalize(), position};
}

bool turns_at_all(const aiNodeAnim* channel) {
  const auto keys = listed(channel->mRotationKeys, channel->mNumRotationKeys);
  return std::ranges::any_of(keys, [&keys](const aiQuatKey& key) { return !key.mValue.Equal(keys[0].mValue, 1e-3F); });
}

/// A channel on the last node of a chain of pivots holds the whole chain's transform, unless the chain has channels
/// of its own. Returns the nodes that such channels stand in for.
std::vector<bool> superseded_helpers(const std::vector<ModelFile::Node>& nodes,
                                     const std::vector<const aiNodeAnim*>& channels) {
  std::vector<bool> superseded(nodes.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (channels[i] == nullptr || is_pivot_helper(nodes[i].name)) continue;
    std::vector<int> chain;
    for (int above = nodes[i].parent; above >= 0 && nodes[above].name.starts_with(nodes[i].name + "_$");
         above = nodes[above].parent) {
      chain.push_back(above);
    }
    if (std::ranges::any_of(chain, [&channels](int node) { return channels[node] != nullptr; })) continue;
    for (const int node : chain) superseded[node] = true;
  }
  return superseded;
}

/// FBX rigs keep the bones' directions in pre-rotations, so that zero rotations give the pose they were built in.
std::vector<Transform> unturned_pose(const ModelFile& model, const std::vector<int>& skeleton) {
  std::vector<aiMatrix4x4> world;
  for (const ModelFile::Node& node : model.nodes()) {
    aiMatrix4x4 local = node.source->mTransformation;
    if (!is_pivot_helper(node.name) || node.name.ends_with("$_Rotation")) {
      aiVector3D scale;
      aiQuaternion rotation;
      aiVector3D position;
      local.Decompose(scale, rotation, position);
      local = aiMatrix4x4(scale, aiQuaternion(), position);
    }
    world.push_back((node.parent < 0 ? model.to_metres() : world[node.parent]) * local);
  }
  std::vector<Transform> pose;
  pose.reserve(skeleton.size());
  for (const int node : skeleton) pose.push_back(rigid_part(world[node]));
  return pose;
}

}  // namespace

std::vector<AnimationInfo> animations_of(const ModelFile& model) {
  std::vector<AnimationInfo> found;
  for (const aiAnimation* animation : listed(model.scene().mAnimations, model.scene().mNumAnimations)) {
    const std::string name = one_line(animation->mName.C_Str());
    found.push_back(
        {name.empty() ? fmt::format("animation {}", found.size() + 1) : name, timing_of(*animation).seconds()});
  }
  return found;
}

std::size_t first_moving_animation(const ModelFile& model) {
  for (std::size_t i = 0; i < model.scene().mNumAnimations; ++i) {
    const aiAnimation& animation = *model.scene().mAnimations[i];
    if (std::ranges::any_of(listed(animation.mChannels, animation.mNumChannels), turns_at_all)) return i;
  }
  return 0;
}

Clip clip_of(const ModelFile& model, std::size_t animation) {
  const aiAnimation& source = *model.scene().mAnimations[animation];
  const std::vector<ModelFile::Node>& nodes = model.nodes();
  const KeyTiming timing = timing_of(source);
  const double frames = std::floor(timing.seconds() * timing.fps() + 0.5) + 1;
  if (!(timing.seconds() <= kLongestClipSeconds) || frames * static_cast<double>(nodes.size()) > kMostClipTransforms) {
    model.fail(fmt::format("the animation is too long: the limits are {} s and {:g} transforms", kLongestClipSeconds,
                           kMostClipTransforms));
  }
  std::vector<const aiNodeAnim*> channels(nodes.size());
  for (const aiNodeAnim* channel : listed(source.mChannels, source.mNumChannels)) {
    if (const int node = model.find(channel->mNodeName); node >= 0) channels[node] = channel;
  }
  const std::vector<int> skeleton = model.skeleton_nodes();
  const std::vector<bool> superseded = superseded_helpers(nodes, channels);
  Clip clip;
  clip.name = animations_of(model)[animation].name;
  clip.bones = model.bones(skeleton, model.bind_pose());
  clip.fps = static_cast<float>(timing.fps());
  if (model.is_fbx()) clip.unturned = unturned_pose(model, skeleton);
  std::vector<aiMatrix4x4> world(nodes.size());
  for (int frame = 0; frame < frames; ++frame) {
    const double time = timing.first + frame / timing.fps() * timing.per_second;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const aiNode& node = *nodes[i].source;
      world[i] = nodes[i].parent < 0 ? model.to_metres() : world[nodes[i].parent];
      if (superseded[i]) continue;
      world[i] *= channels[i] != nullptr ? animated_transform(node, *channels[i], time) : node.mTransformation;
    }
    for (const int node : skeleton) {
      clip.world.push_back(rigid_part(world[node]));
      if (!clip.world.back().position.allFinite()) model.fail(fmt::format("frame {} is not finite", frame + 1));
    }
  }
  return clip;
}

}  // namespace understudy
