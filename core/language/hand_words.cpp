#include "core/language/hand_words.h"

#include <algorithm>

#include "core/language/stems.h"

namespace understudy {

HandUse hand_use_in(std::string_view words) {
  constexpr std::pair<HandUse, std::string_view> kUses[] = {
      {HandUse::Fist, "punch/boxer/shadowbox/jab/uppercut/fist/fight/karat"},
      {HandUse::Pointing, "point"},
      {HandUse::BothGrip, "broom/sweep/mop/shovel/rak/golf/basebal/rifl/steer"},
      {HandUse::RightGrips,
       "sword/knif/dagger/axe/hammer/saw/chop/racket/tenni/torch/pistol/gun/spear/wand/drink/phon"},
      {HandUse::Flat, "wav/clap/applaud/salut/slap"}};
  const Words all = words_of(words);
  if (has_word(all, "boxing")) return HandUse::Fist;  // Its stem is a prop.
  const Words stems = stems_of(all);
  for (const auto& [use, examples] : kUses) {
    if (std::ranges::none_of(stems, [choices = examples](const std::string& stem) { return is_among(stem, choices); }))
      continue;
    return use == HandUse::RightGrips && has_word(all, "left") ? HandUse::LeftGrips : use;
  }
  return HandUse::Free;
}

}  // namespace understudy
