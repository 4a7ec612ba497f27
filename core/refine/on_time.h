#pragma once

#include "core/refine/redo.h"

namespace understudy {

/// Carries out a cut in which one piece has been retimed. If its moment is missed or a step fails, that piece and a
/// walk that leads to it are tried with a few other seeds, and the best performance is kept.
[[nodiscard]] Redo::Result redo_on_time(const Redo& redo, const Take& take, Cut cut, std::size_t piece);

}  // namespace understudy
