#include "core/nn/processor.h"

#include <cstdlib>
#include <string>
#include <vector>

#include "core/base/error.h"
#include "core/base/words.h"

#ifdef __x86_64__
#include <cpuid.h>
#endif

namespace understudy {
namespace {

std::vector<InstructionSet> detect_instruction_sets() {
  std::vector<InstructionSet> sets{{"portable", kPortableProducts, kPortableRows}};
#ifdef __x86_64__
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return sets;
  sets.push_back({"avx2", kAvx2Products, kAvx2Rows});
  unsigned leaf[4] = {};
  if (__get_cpuid_count(7, 1, &leaf[0], &leaf[1], &leaf[2], &leaf[3]) != 0 && (leaf[0] & bit_AVXVNNI) != 0) {
    sets.push_back({"avx-vnni", kAvxVnniProducts, kAvx2Rows});
  }
  if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vnni")) {
    sets.push_back({"avx512", kAvx512Products, kAvx512Rows});
  }
#endif
  return sets;
}

const InstructionSet& instructions_named(const char* wanted) {
  if (wanted == nullptr || *wanted == '\0') return instruction_sets().back();
  std::string known;
  for (const InstructionSet& set : instruction_sets()) {
    if (set.name == wanted) return set;
    known += (known.empty() ? "" : ", ") + std::string(set.name);
  }
  throw InputError("UNDERSTUDY_INSTRUCTIONS is " + in_quotes(wanted) + ", but this processor runs only " + known);
}

}  // namespace

std::span<const InstructionSet> instruction_sets() {
  static const std::vector<InstructionSet> sets = detect_instruction_sets();
  return sets;
}

const InstructionSet& chosen_instructions() {
  static const InstructionSet& chosen = instructions_named(std::getenv("UNDERSTUDY_INSTRUCTIONS"));
  return chosen;
}

}  // namespace understudy
