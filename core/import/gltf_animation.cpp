#include <algorithm>

#include "core/base/error.h"
#include "core/import/gltf_reader.h"

namespace understudy {
namespace {

using KeyValue = Eigen::Vector4f;

struct GltfChannel {
  enum class Path { Translation, Rotation, Scale };
  int node = 0;
  Path path = Path::Translation;
  bool steps = false;
  bool cubic = false;  ///< Each key is then three values: the slope before it, itself and the slope after it.
  std::vector<double> times{};
  std::vector<KeyValue> values{};

  [[nodiscard]] const KeyValue& key(std::size_t index) const { return values[cubic ? 3 * index + 1 : index]; }

  [[nodiscard]] KeyValue at(double time) const {
    // Keys' times are rounded, and a step must not be taken a frame late.
    const double slack = steps ? 1e-4 + 1e-6 * std::abs(time) : 0;
    const std::size_t later = std::ranges::upper_bound(times, time + slack) - times.begin();
    if (later == 0 || later == times.size() || steps) return key(std::max<std::size_t>(later, 1) - 1);
    const auto span = static_cast<float>(times[later] - times[later - 1]);
    const float t = static_cast<float>(time - times[later - 1]) / span;
    const KeyValue& from = key(later - 1);
    const KeyValue& to = key(later);
    if (cubic) {
      const KeyValue slopes = (1 - t) * values[3 * later - 1] - t * values[3 * later];
      return from + t * t * (3 - 2 * t) * (to - from) + span * t * (1 - t) * slopes;
    }
    if (path == Path::Rotation) return Quat(from).slerp(t, Quat(to)).coeffs();
    return from + t * (to - from);
  }
};

GltfChannel read_channel(GltfData& data, GltfValue sampler, int node, GltfChannel::Path path) {
  const std::string interpolation = sampler["interpolation"].text();
  GltfChannel channel{node, path, interpolation == "STEP", interpolation == "CUBICSPLINE"};
  const std::vector<float> times = data.numbers(sampler["input"], 1);
  channel.times.assign(times.begin(), times.end());
  const std::size_t width = path == GltfChannel::Path::Rotation ? 4 : 3;
  const std::vector<float> values = data.numbers(sampler["output"], width);
  if (times.empty() || values.size() < times.size() * width * (channel.cubic ? 3 : 1) ||
      !std::ranges::is_sorted(times)) {
    throw InputError("damaged: an animation's keys are too few or out of order");
  }
  for (std::size_t i = 0; i < values.size(); i += width) {
    channel.values.emplace_back(values[i], values[i + 1], values[i + 2], width == 4 ? values[i + 3] : 0);
  }
  return channel;
}

}  // namespace

std::vector<ModelAnimation> gltf_animations(GltfData& data, const Model& model, const std::vector<int>& node_of) {
  using Path = GltfChannel::Path;
  const auto saved = std::make_shared<Model>();
  for (const Model::Node& node : model.nodes) saved->nodes.push_back({"", node.parent, node.local});
  std::vector<ModelAnimation> animations;
  for (const GltfValue entry : data["animations"].items()) {
    ModelAnimation animation{entry["name"].text()};
    std::vector<GltfChannel> channels;
    for (const GltfValue link : entry["channels"].items()) {
      const GltfValue target = link["target"];
      const std::string path = target["path"].text();
      if (!target["node"] || (path != "translation" && path != "rotation" && path != "scale")) continue;
      const int node = node_of[target["node"].index_below(node_of.size())];
      if (node < 0) continue;
      const GltfChannel& channel = channels.emplace_back(read_channel(data, entry["samplers"].at(link["sampler"]), node,
                                                                      path == "translation" ? Path::Translation
                                                                      : path == "scale"     ? Path::Scale
                                                                                            : Path::Rotation));
      animation.timing.add(channel.times);
      for (std::size_t key = 1; channel.path == Path::Rotation && key < channel.times.size(); ++key) {
        animation.turns = animation.turns || (channel.key(key) - channel.key(0)).norm() > 1e-3F;
      }
    }
    animation.worlds = [saved, channels = std::move(channels)](double time) {
      Model posed = *saved;
      for (const GltfChannel& channel : channels) {
        Placement& local = posed.nodes[channel.node].local;
        const KeyValue value = channel.at(time);
        if (channel.path == Path::Rotation) {
          local.rotation = Quat(value).normalized();
        } else {
          (channel.path == Path::Scale ? local.scale : local.position) = value.head<3>();
        }
      }
      return posed.worlds();
    };
    animations.push_back(std::move(animation));
  }
  return animations;
}

}  // namespace understudy
