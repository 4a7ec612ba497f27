#pragma once

#include <filesystem>
#include <functional>
#include <limits>

#include "core/figure/model.h"
#include "core/retarget/clip.h"

namespace understudy {

inline constexpr std::size_t kMostNodes = 200000;
inline constexpr std::size_t kMostModelVertices = 3'000'000;

/// When an animation's keys lie. Seconds.
struct KeyTiming {
  double first = std::numeric_limits<double>::infinity();
  double last = -std::numeric_limits<double>::infinity();
  double spacing = 0;  ///< The median, in the curve with the most keys.
  std::size_t most_keys = 1;

  void add(std::span<const double> times);
  [[nodiscard]] double start() const { return last >= first ? first : 0; }
  [[nodiscard]] double seconds() const { return last > first ? last - first : 0; }
  [[nodiscard]] double fps() const;
};

struct ModelAnimation {
  std::string name;
  KeyTiming timing{};
  bool turns = false;  ///< Some node does.
  /// Each of the model's nodes in the file's space, at a time.
  std::function<std::vector<Affine>(double)> worlds{};
};

/// What a reader makes of a file. Readers' messages do not name the file.
struct ModelFile {
  Model model;
  std::vector<ModelAnimation> animations;
  std::vector<Affine> unturned;  ///< As for Clip, in the file's space.
  std::vector<std::string> notices;
  std::size_t vertices = 0;

  /// Checks and welds a piece. Throws InputError.
  void add_piece(Model::Shape& shape, Model::Piece piece);
  /// Returns its number. Throws InputError if it is too large.
  int add_picture(Picture picture);
};

/// glTF and VRM by our own reader, and all else by Assimp. The model rests in the pose that its skin was bound in,
/// which may not be the pose that was saved. Throws InputError, naming the file.
[[nodiscard]] ModelFile open_model(const std::filesystem::path& path);

/// The model's skeleton in metres with Y up. Throws InputError.
[[nodiscard]] std::vector<Bone> bones_of(const Model& model);

/// Samples an animation at the rate of its keys. Throws InputError.
[[nodiscard]] Clip clip_of(const ModelFile& file, std::size_t animation);

/// A model's meshes as one skin on its skeleton. Throws InputError.
[[nodiscard]] Character character_of(ModelFile file);

/// "1 camera", "3 cameras".
[[nodiscard]] std::string counted(std::size_t count, std::string_view thing);

}  // namespace understudy
