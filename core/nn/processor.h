#pragma once

#include <span>
#include <string_view>

#include "core/nn/kernels/kernels.h"

namespace understudy {

struct InstructionSet {
  std::string_view name;
  const ProductKernels& products;
  const RowKernels& rows;
};

/// Those that this processor runs, the fastest last.
[[nodiscard]] std::span<const InstructionSet> instruction_sets();

/// The fastest, or the one that UNDERSTUDY_INSTRUCTIONS names. Throws InputError if this processor cannot run that.
[[nodiscard]] const InstructionSet& chosen_instructions();

}  // namespace understudy
