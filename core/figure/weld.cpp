#include "core/figure/weld.h"

#include <algorithm>
#include <bit>
#include <limits>
#include <unordered_map>

namespace understudy {
namespace {

/// The finaliser of SplitMix64.
std::uint64_t scrambled(std::uint64_t bits) {
  bits = (bits ^ bits >> 30U) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ bits >> 27U) * 0x94d049bb133111ebU;
  return bits ^ bits >> 31U;
}

std::uint64_t hash_of(std::uint64_t kind, const float* values, int count) {
  std::uint64_t hash = scrambled(kind + 1);
  // Adding zero makes -0 and 0 one.
  for (int i = 0; i < count; ++i) hash = scrambled(hash + std::bit_cast<std::uint32_t>(values[i] + 0.F));
  return hash;
}

/// A sum, so that the order of a vertex's weights does not count. With 64 bits, no two differ and agree by chance.
std::vector<std::uint64_t> signatures(const Model::Piece& piece, bool by_look) {
  constexpr std::uint64_t kJoints = std::uint64_t{1} << 32U;
  constexpr std::uint64_t kMorphs = std::uint64_t{2} << 32U;
  const Mesh& mesh = piece.mesh;
  std::vector<std::uint64_t> sums(mesh.positions.size());
  std::uint64_t kind = 0;
  const auto add = [&](const auto& values) {
    for (std::size_t i = 0; i < values.size(); ++i) sums[i] += hash_of(kind, values[i].data(), values[i].size());
    ++kind;
  };
  add(mesh.positions);
  if (by_look) {
    add(mesh.normals);
    add(mesh.colours);
    for (const std::vector<Vec2>& uvs : piece.uvs) add(uvs);
  }
  for (const Model::Weight& weight : piece.weights)
    sums[weight.vertex] += hash_of(kJoints + weight.joint, &weight.share, 1);
  for (std::size_t index = 0; index < piece.morphs.size(); ++index) {
    const Model::Morph& morph = piece.morphs[index];
    for (std::size_t i = 0; i < morph.vertices.size(); ++i) {
      sums[morph.vertices[i]] += hash_of(kMorphs + index, morph.shifts[i].data(), 3);
    }
  }
  return sums;
}

}  // namespace

std::vector<std::uint32_t> weld_numbers(std::span<const Model::Piece> pieces, bool by_look) {
  std::vector<std::uint32_t> numbers;
  std::unordered_map<std::uint64_t, std::uint32_t> known;
  for (const Model::Piece& piece : pieces) {
    for (const std::uint64_t signature : signatures(piece, by_look)) {
      numbers.push_back(known.try_emplace(signature, static_cast<std::uint32_t>(known.size())).first->second);
    }
  }
  return numbers;
}

void weld(Model::Piece& piece) {
  constexpr std::uint32_t kUnused = std::numeric_limits<std::uint32_t>::max();
  const std::vector<std::uint32_t> numbers = weld_numbers({&piece, 1}, true);
  std::vector<std::uint32_t> places(numbers.size(), kUnused);  // By number.
  std::vector<std::uint32_t> kept;
  for (auto& triangle : piece.mesh.triangles) {
    for (std::uint32_t& corner : triangle) {
      std::uint32_t& place = places[numbers[corner]];
      if (place == kUnused) {
        place = static_cast<std::uint32_t>(kept.size());
        kept.push_back(corner);
      }
      corner = place;
    }
  }
  const auto keep = [&kept](auto& values) {
    if (values.empty()) return;
    std::decay_t<decltype(values)> fewer(kept.size());
    std::ranges::transform(kept, fewer.begin(), [&values](std::uint32_t vertex) { return values[vertex]; });
    values = std::move(fewer);
  };
  for (std::vector<Vec3>* values : {&piece.mesh.positions, &piece.mesh.normals, &piece.mesh.colours}) keep(*values);
  for (std::vector<Vec2>& uvs : piece.uvs) keep(uvs);

  std::vector<std::uint32_t> moved_to(numbers.size(), kUnused);
  for (std::uint32_t place = 0; place < kept.size(); ++place) moved_to[kept[place]] = place;
  for (Model::Weight& weight : piece.weights) weight.vertex = moved_to[weight.vertex];
  std::erase_if(piece.weights, [](const Model::Weight& weight) { return weight.vertex == kUnused; });
  for (Model::Morph& morph : piece.morphs) {
    Model::Morph fewer{morph.name, morph.weight};
    for (std::size_t i = 0; i < morph.vertices.size(); ++i) {
      if (moved_to[morph.vertices[i]] == kUnused) continue;
      fewer.vertices.push_back(moved_to[morph.vertices[i]]);
      fewer.shifts.push_back(morph.shifts[i]);
    }
    morph = std::move(fewer);
  }
}

}  // namespace understudy
