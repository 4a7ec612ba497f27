#include "core/acting/source.h"

#include <algorithm>

#include "core/acting/edits.h"
#include "core/base/random.h"
#include "core/language/stems.h"

namespace understudy {
namespace {

/// Those that suit the seat or the lack of one, and of them those that need the least wire.
std::vector<int> best_fitting(const Asked& asked, const Resources& resources, const Casting& casting) {
  const auto fault = [&](int index) {
    const KnownAction& action = resources.planner.vocabulary().actions()[index];
    const bool uncountable = asked.amount.times && action.kind == ActionKind::Hold;
    const bool unwalkable = asked.amount.steps || asked.amount.metres
                                ? action.kind != ActionKind::Loop
                                : asked.lasting && action.kind == ActionKind::Once;
    const auto trial = resources.hard.find(action.title);
    const int unfit = 4 * (action.seated != casting.seated) + 2 * (uncountable || unwalkable) +
                      (asked.upper && action.part == ActionPart::Body);
    return std::pair(unfit, trial == resources.hard.end() ? 0 : trial->second);
  };
  const auto least = fault(*std::ranges::min_element(asked.actions, {}, fault));
  std::vector<int> best;
  std::ranges::copy_if(asked.actions, std::back_inserter(best), [&](int index) { return fault(index) == least; });
  return best;
}

/// The same action, taken on the run; `standing` itself if there is none.
Source on_the_run(Source standing, const Asked& asked, const Resources& resources, std::uint64_t seed) {
  const Traits own = traits_of(standing.motion);
  if (standing.kind != ActionKind::Once || !(own.jumps() || own.grounded || own.shift.y() > 1)) return standing;
  std::vector<int> choices = asked.actions;
  if (own.jumps() && !own.grounded && std::abs(own.turn) < kPi / 4 && own.shift.y() > -0.1F && !asked.manner.in_place &&
      (asked.actions.size() >= kGeneralWording || own.shift.y() > 0.3F)) {
    const Asked running = asked_as("running jump", resources);
    choices.insert(choices.end(), running.actions.begin(), running.actions.end());
  }
  float best = 0;
  for (const int index : choices) {
    Source source = rehearsed(index, resources, seed);
    const int run_up = run_up_of(source.motion);
    const Traits traits = traits_of(source.motion);
    // A leap is worth its height, and any action a run-up that is long enough to fall into step with.
    const float merit = 2 + 5 * std::clamp(highest(source.motion, kPelvis) - 1, 0.F, 0.35F) +
                        std::min(static_cast<float>(run_up) / kPlanFps, 0.8F) + 2 * std::min(traits.flight, 0.37F) -
                        source.wire / 2;
    if (run_up == 0 || source.kind != ActionKind::Once || traits.grounded != own.grounded || merit <= best) continue;
    best = merit;
    standing = std::move(source);
  }
  // A body that takes off from a stride gains less height than its example does.
  if (best > 0 && own.jumps() && !own.grounded) {
    constexpr float kHigher = 1.35F;
    scale_travel(standing.motion, 1, 1, kHigher);
    standing.motion = retimed(standing.motion, 1, true, 1 / std::sqrt(kHigher));
    standing.proven = false;
  }
  return standing;
}

Side own_side(const Source& source, const Traits& traits, Side named, bool of_limb) {
  const auto side = [](bool left) { return left ? Side::Left : Side::Right; };
  if (source.part == ActionPart::Left || source.part == ActionPart::Right) return side(source.part == ActionPart::Left);
  if (named != Side::None) return named;
  const bool gait = source.kind == ActionKind::Loop && traits.travels();
  if (!of_limb && std::abs(traits.turn) > radians(45) && !traits.kicks()) return side(traits.turn > 0);
  if (!of_limb && std::abs(traits.shift.x()) > std::max(0.3F, std::abs(traits.shift.y())))
    return side(traits.shift.x() > 0);
  if (traits.kicks() && !gait) return side(traits.foot == kLeftAnkle);
  if (!gait && !traits.jumps() && traits.reach > 0.15F && (of_limb || traits.other_reach < 0.85F * traits.reach))
    return side(traits.hand == kLeftWrist);
  return Side::None;
}

}  // namespace

Asked asked_as(std::string_view wording, const Resources& resources) {
  return Matcher(resources.planner.vocabulary(), {}).match(plain_words(wording));
}

Source rehearsed(int index, const Resources& resources, std::uint64_t seed) {
  const KnownAction& action = resources.planner.vocabulary().actions()[index];
  Source source{action.title, resources.planner.rehearse(index, seed), action.kind, action.part, action.seated, true};
  if (const auto trial = resources.hard.find(action.title); trial != resources.hard.end()) source.wire = trial->second;
  return source;
}

Source source_for(const Asked& asked, const Resources& resources, const Casting& casting) {
  Random random(casting.seed);
  Source source;
  Side named = Side::None;
  if (asked.taught) {
    const TaughtAction action = read_action(resources.taught.actions[asked.actions.front()].file, &source.motion);
    source = {action.names.front(), resampled(source.motion, kPlanFps), action.kind, action.part};
  } else {
    const std::vector<int> choices = best_fitting(asked, resources, casting);
    const int index = choices[random.below(static_cast<int>(choices.size()))];
    source = rehearsed(index, resources, casting.seed);
    if (casting.under_way) source = on_the_run(std::move(source), asked, resources, casting.seed);
    if (asked.actions.size() == 1) named = side_in(plain_words(asked.wording));
    if (named == Side::None) named = side_in(plain_words(source.title));
  }
  const Traits traits = traits_of(source.motion);
  const Side own = own_side(source, traits, named, asked.side_of_limb);
  Side wanted = asked.side;
  source.side_met = wanted == Side::None || own != Side::None;
  if (wanted == Side::None && asked.actions.size() >= kGeneralWording) {
    const bool strikes = source.kind == ActionKind::Once && source.part == ActionPart::Body && own != Side::None;
    if (strikes) wanted = Side::Right;
    if (!strikes && random.chance(0.5F)) wanted = own == Side::Left ? Side::Right : Side::Left;
  }
  if (wanted != Side::None && wanted != (own == Side::None && asked.side == Side::None ? Side::Right : own) &&
      source.side_met) {
    source.motion = mirrored(std::move(source.motion));
    if (source.part == ActionPart::Left || source.part == ActionPart::Right)
      source.part = source.part == ActionPart::Left ? ActionPart::Right : ActionPart::Left;
  }
  return source;
}

}  // namespace understudy
