#include <algorithm>

#include "core/import/assimp_reader.h"

namespace understudy {
namespace {

template <typename Key>
std::vector<double> key_seconds(std::span<const Key> keys, double ticks_per_second) {
  std::vector<double> times;
  times.reserve(keys.size());
  for (const Key& key : keys) times.push_back(key.mTime / ticks_per_second);
  return times;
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
std::vector<bool> superseded_helpers(const std::vector<AssimpScene::Node>& nodes,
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

/// The model's nodes in the file's space, given each of Assimp's in its parent's.
template <typename Local>
std::vector<Affine> kept_worlds(const AssimpScene& read, const Local& local_of) {
  std::vector<aiMatrix4x4> world;
  world.reserve(read.nodes.size());
  std::vector<Affine> kept;
  for (const AssimpScene::Node& node : read.nodes) {
    const aiMatrix4x4 local = local_of(world.size());
    world.push_back(node.parent < 0 ? local : world[node.parent] * local);
    if (node.kept >= 0) kept.push_back(to_affine(world.back()));
  }
  return kept;
}

}  // namespace

std::vector<Affine> unturned_pose(const AssimpScene& read) {
  return kept_worlds(read, [&read](std::size_t i) {
    const AssimpScene::Node& node = read.nodes[i];
    if (is_pivot_helper(node.name) && !node.name.ends_with("$_Rotation")) return node.source->mTransformation;
    aiVector3D scale;
    aiQuaternion rotation;
    aiVector3D position;
    node.source->mTransformation.Decompose(scale, rotation, position);
    return aiMatrix4x4(scale, aiQuaternion(), position);
  });
}

std::vector<ModelAnimation> assimp_animations(const std::shared_ptr<const AssimpScene>& read) {
  std::vector<ModelAnimation> animations;
  for (const aiAnimation* source : listed(read->scene->mAnimations, read->scene->mNumAnimations)) {
    const double ticks = source->mTicksPerSecond > 0 ? source->mTicksPerSecond : 25;
    ModelAnimation animation{source->mName.C_Str()};
    std::vector<const aiNodeAnim*> channels(read->nodes.size());
    for (const aiNodeAnim* channel : listed(source->mChannels, source->mNumChannels)) {
      animation.timing.add(key_seconds(listed(channel->mPositionKeys, channel->mNumPositionKeys), ticks));
      animation.timing.add(key_seconds(listed(channel->mRotationKeys, channel->mNumRotationKeys), ticks));
      animation.turns = animation.turns || turns_at_all(channel);
      if (const int node = read->find(channel->mNodeName); node >= 0) channels[node] = channel;
    }
    animation.worlds = [read, ticks, channels, superseded = superseded_helpers(read->nodes, channels)](double time) {
      return kept_worlds(*read, [&](std::size_t i) {
        const aiNode& node = *read->nodes[i].source;
        if (superseded[i]) return aiMatrix4x4();
        return channels[i] != nullptr ? animated_transform(node, *channels[i], time * ticks) : node.mTransformation;
      });
    };
    animations.push_back(std::move(animation));
  }
  return animations;
}

}  // namespace understudy
