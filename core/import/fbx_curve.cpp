#include "core/import/fbx_curve.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/base/error.h"

namespace understudy {
namespace {

enum FbxKeyFlag : std::uint32_t {
  kSteppedKey = 0x2,
  kCubicKey = 0x8,
  kStepsAtOnce = 0x100,  // Of a stepped key.
  kTensionKey = 0x200,
  kOwnTangents = 0x400,
  kFlatBesideEqual = 0x1000,
  kEvenTangent = 0x2000,
  kNeverOvershoots = 0x4000,
  kWeightedOut = 0x1000000,
  kWeightedNextIn = 0x2000000,
};

/// A key with its Bezier handles. Slopes are per second, and reaches are shares of the span to the neighbour.
struct FbxKey {
  double time = 0;
  double value = 0;
  std::uint32_t flags = 0;
  double slope_in = 0;
  double slope_out = 0;
  double reach_in = 1. / 3;
  double reach_out = 1. / 3;
};

std::uint32_t fbx_bits(double number) {
  return std::abs(number) < 0x1p32 ? static_cast<std::uint32_t>(static_cast<std::int64_t>(number)) : 0;
}

double fbx_real(double bits) {
  const auto real = std::bit_cast<float>(fbx_bits(bits));
  return std::isfinite(real) ? real : 0;
}

/// For a key that leaves its tangents to the reader. `own` has its tension, continuity and bias, if it goes by those.
void find_tangents(std::vector<FbxKey>& keys, std::size_t index, const double* own) {
  FbxKey& key = keys[index];
  const FbxKey& before = keys[index == 0 ? 0 : index - 1];
  const FbxKey& after = keys[std::min(index + 1, keys.size() - 1)];
  const double in = index == 0 ? 0 : (key.value - before.value) / (key.time - before.time);
  const double out = &after == &key ? 0 : (after.value - key.value) / (after.time - key.time);
  if ((key.flags & kTensionKey) != 0) {
    const double slack = (1 - fbx_real(own[0])) / (&before == &key || &after == &key ? 1 : 2);
    const double corner = fbx_real(own[1]);
    const double bias = fbx_real(own[2]);
    key.slope_in = slack * ((1 + bias) * (1 - corner) * in + (1 - bias) * (1 + corner) * out);
    key.slope_out = slack * ((1 + bias) * (1 + corner) * in + (1 - bias) * (1 - corner) * out);
    return;
  }
  double slope = (after.value - before.value) / (after.time - before.time);
  if ((key.flags & kEvenTangent) == 0 && &before != &key && &after != &key)
    slope = (slope + std::lerp(in, out, (key.time - before.time) / (after.time - before.time))) / 2;
  const bool level = (&before != &key && in == 0) || (&after != &key && out == 0);
  if ((key.flags & kFlatBesideEqual) != 0 && level) slope = 0;
  if ((key.flags & kNeverOvershoots) != 0) {
    const double most = in * out > 0 ? std::min(std::abs(in) / key.reach_in, std::abs(out) / key.reach_out) : 0;
    slope = std::clamp(slope, -most, most);
  }
  key.slope_in = key.slope_out = slope;
}

/// Empty if the arrays do not agree.
std::vector<FbxKey> keys_of(const FbxCurve& curve) {
  const std::size_t count = curve.ticks.size();
  if (count < 2 || curve.values.size() != count || curve.flags.size() != curve.runs.size() ||
      curve.tangents.size() != 4 * curve.runs.size())
    return {};
  std::vector<FbxKey> keys;
  std::vector<const double*> tangents;
  for (std::size_t run = 0; run < curve.runs.size(); ++run) {
    for (std::uint32_t left = fbx_bits(curve.runs[run]); left > 0 && keys.size() < count; --left) {
      const FbxKey key{curve.ticks[keys.size()] / kFbxTicksPerSecond, curve.values[keys.size()],
                       fbx_bits(curve.flags[run])};
      if (!(std::abs(key.time) < 1e6 && std::abs(key.value) < 1e30) || (!keys.empty() && key.time <= keys.back().time))
        return {};
      keys.push_back(key);
      tangents.push_back(&curve.tangents[4 * run]);
    }
  }
  if (keys.size() < count) return {};
  const auto reach = [](std::uint32_t packed) { return std::clamp((packed & 0xFFFFU) / 1e4, 1e-4, 1.); };
  for (std::size_t i = 0; i < count; ++i) {
    FbxKey& key = keys[i];
    if ((key.flags & kCubicKey) == 0) continue;
    const std::uint32_t reaches = fbx_bits(tangents[i][2]);
    key.slope_out = fbx_real(tangents[i][0]);
    if ((key.flags & kWeightedOut) != 0) key.reach_out = reach(reaches);
    if ((key.flags & (kOwnTangents | kTensionKey)) != kOwnTangents) find_tangents(keys, i, tangents[i]);
    if (i + 1 == count || (key.flags & kTensionKey) != 0) continue;
    keys[i + 1].slope_in = fbx_real(tangents[i][1]);
    if ((key.flags & kWeightedNextIn) != 0) keys[i + 1].reach_in = reach(reaches >> 16U);
  }
  return keys;
}

double bezier(double a, double b, double c, double d, double t) {
  const double s = 1 - t;
  return s * s * s * a + 3 * s * t * (s * b + t * c) + t * t * t * d;
}

double value_between(const FbxKey& from, const FbxKey& to, double time) {
  const double span = to.time - from.time;
  const double share = (time - from.time) / span;
  if ((from.flags & kSteppedKey) != 0) return (from.flags & kStepsAtOnce) != 0 ? to.value : from.value;
  if ((from.flags & kCubicKey) == 0) return std::lerp(from.value, to.value, share);
  double t = 0.5;
  for (int halving = 2; halving < 24; ++halving)
    t += std::ldexp(bezier(0, from.reach_out, 1 - to.reach_in, 1, t) < share ? 1 : -1, -halving);
  return bezier(from.value, from.value + from.slope_out * from.reach_out * span,
                to.value - to.slope_in * to.reach_in * span, to.value, t);
}

}  // namespace

bool fill_frames(FbxCurve& curve, double fps, double& allowance) {
  // Assimp turns the short way from key to key, which only small changes of Euler angles follow.
  constexpr double kSmallChange = 5;
  const std::vector<FbxKey> keys = keys_of(curve);
  FbxCurve filled;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const FbxKey& key = keys[i];
    filled.ticks.push_back(curve.ticks[i]);
    filled.values.push_back(key.value);
    if (i + 1 == keys.size()) break;
    const FbxKey& next = keys[i + 1];
    const double change = std::abs(next.value - key.value);
    const bool bends = (key.flags & (kSteppedKey | kCubicKey)) == 0
                           ? change > kSmallChange
                           : change > 0 || key.slope_out != 0 || next.slope_in != 0;
    const double frames = (next.time - key.time) * fps;
    if (!bends || frames < 1.5) continue;
    if ((allowance -= frames) < 0) throw InputError("its animations are too long: they pass the limit on keys");
    for (auto frame = static_cast<std::int64_t>(std::ceil(key.time * fps + 0.01));
         static_cast<double>(frame) < next.time * fps - 0.01; ++frame) {
      const double time = static_cast<double>(frame) / fps;
      filled.ticks.push_back(std::round(time * kFbxTicksPerSecond));
      filled.values.push_back(std::clamp(value_between(key, next, time), -1e30, 1e30));
    }
  }
  if (filled.ticks.size() == keys.size()) return false;
  curve = std::move(filled);
  return true;
}

}  // namespace understudy
