#pragma once

#include <string>

#include "core/export/bake.h"

namespace understudy {

/// Binary glTF 2.0: the model's own document with the clips added, if it has one.
[[nodiscard]] std::string encode_glb(const Bake& bake, const Progress& progress = {});

/// A VRM animation, of a bake for Format::Vrma.
[[nodiscard]] std::string encode_vrma(const Bake& bake, const Progress& progress = {});

}  // namespace understudy
