#include "core/language/hand_words.h"

#include <algorithm>

#include "core/language/stems.h"

namespace understudy {

HandShape hand_use_in(std::string_view words) {
  constexpr std::pair<HandShape, std::string_view> kUses[] = {
      {HandShape::Fist, "punch/boxer/shadowbox/jab/uppercut/fist/fight/karat"},
      {HandShape::Pointing, "point"},
      {HandShape::BothGrip, "broom/sweep/mop/shovel/rak/golf/basebal/rifl/steer"},
      {HandShape::RightGrips,
       "sword/knif/dagger/axe/hammer/saw/chop/racket/tenni/torch/pistol/gun/spear/wand/drink/phon"},
      {HandShape::Flat, "wav/clap/applaud/salut/slap"}};
  const Words all = words_of(words);
  if (has_word(all, "boxing")) return HandShape::Fist;  // Its stem is a prop.
  const Words stems = stems_of(all);
  for (const auto& [use, examples] : kUses) {
    if (std::ranges::none_of(stems, [choices = examples](const std::string& stem) { return is_among(stem, choices); }))
      continue;
    return use == HandShape::RightGrips && has_word(all, "left") ? HandShape::LeftGrips : use;
  }
  return HandShape::Free;
}

}  // namespace understudy
