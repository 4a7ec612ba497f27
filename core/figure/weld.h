#pragma once

#include "core/figure/model.h"

namespace understudy {

/// Numbers the vertices of all the pieces, one piece after another, so that those which lie and move alike have one
/// number. Numbers rise from 0 as they first appear. With `by_look`, normals, colours and UVs must be alike too.
[[nodiscard]] std::vector<std::uint32_t> weld_numbers(std::span<const Model::Piece> pieces, bool by_look);

/// Makes vertices that are alike in every way one, and drops those that no triangle uses.
void weld(Model::Piece& piece);

}  // namespace understudy
