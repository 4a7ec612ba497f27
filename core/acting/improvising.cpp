#include "core/acting/improvising.h"

#include <algorithm>

#include "core/planner/text_encoder.h"

namespace understudy {
namespace {

/// Whether it surely asks for something that needs a strong wire, which nothing improvised has.
bool has_stunt(const PromptReading& reading, const Resources& resources) {
  constexpr float kStrongWire = 0.25F;
  const auto stunt = [&resources](int action) {
    const auto trial = resources.hard.find(resources.planner.vocabulary().actions()[action].title);
    return trial != resources.hard.end() && trial->second >= kStrongWire;
  };
  return std::ranges::any_of(reading.phases, [&stunt](const Phase& phase) {
    return phase.main.sureness == Asked::Sureness::Known && std::ranges::all_of(phase.main.actions, stunt);
  });
}

}  // namespace

bool better_improvised(std::string_view prompt, const PromptReading& reading, const Resources& resources) {
  constexpr float kLeastAgreement = 0.7F;  // The cosine between motion embeddings, below which the reading is dropped.
  if (reading.fit == PromptReading::Fit::Firm || has_stunt(reading, resources)) return false;
  const EncodedPrompt whole = resources.planner.encode(prompt);
  if (!whole.notice.empty()) return false;
  Row read = Row::Zero(kMotifWidth);
  for (const Phase& phase : reading.phases) {
    if (!phase.main.actions.empty()) read += motif_of(resources.planner.encode(describe(phase.main)));
    for (const Asked& layer : phase.layers) read += motif_of(resources.planner.encode(describe(layer)));
  }
  return unit_or_zero(read).dot(motif_of(whole)) < kLeastAgreement;
}

}  // namespace understudy
