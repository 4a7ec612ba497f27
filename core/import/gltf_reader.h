#pragma once

#include "core/import/gltf_data.h"
#include "core/import/model_file.h"

namespace understudy {

/// Reads glTF 2 and VRM; gives nothing where GltfData::parse() does. Throws InputError.
[[nodiscard]] std::optional<ModelFile> parse_gltf(std::string_view bytes, const std::filesystem::path& folder);

/// The document's animations. `node_of` gives the model's node for each of the document's, or -1.
[[nodiscard]] std::vector<ModelAnimation> gltf_animations(GltfData& data, const Model& model,
                                                          const std::vector<int>& node_of);

[[nodiscard]] Placement gltf_placement(GltfValue node);

}  // namespace understudy
