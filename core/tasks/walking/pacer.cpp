#include "core/tasks/walking/pacer.h"

#include <algorithm>

#include "core/scene/flat_step.h"
#include "core/tasks/cue.h"
#include "core/tasks/loads/load.h"

namespace understudy {
namespace {

struct PacerSettings {
  float too_fast = 1.05F;     ///< Times the top pace, above which the user is told.
  float set_off = 0.4F;       ///< m/s under which one who has time to spare may still wait.
  float slow_manner = 0.55F;  ///< Of a slow manner's tempo, so that it hurries only the very slowest walks.
};
constexpr PacerSettings kPacer;

constexpr const char* kRunPrompt = "jog";

/// Whether words name a gait with its hands out before it, as against a cart. On a strike they are meant for the blow.
bool leans_on_something(Context& context, const std::string& words) {
  constexpr float kOutstretched = 0.4F;  // Metres ahead of the pelvis.
  constexpr float kLeaning = 0.25F;
  const auto gait = words.empty() ? nullptr : context.repertoire.loop(words, context.seed);
  if (!gait || gait->low()) return false;
  const PerJoint<Vec3> at = forward_kinematics(decode_pose(gait->at(0, 1).data(), {})).positions;
  return std::min(at[kLeftWrist].z(), at[kRightWrist].z()) - at[kPelvis].z() > kOutstretched &&
         at[kHead].z() - at[kPelvis].z() > kLeaning;
}

/// The words for how the running step travels; empty for a walk.
std::string way_of(Context& context, const std::string& style) {
  if (!style.empty()) return context.repertoire.loop(style, context.seed) ? style : "walk and " + style;
  const bool travels = context.step != nullptr &&
                       !(context.step->verb() == Verb::Strike && leans_on_something(context, context.step->way));
  for (const std::string& way : {travels ? prompt_of(*context.step) : "", context.arriving_as.way}) {
    if (!way.empty() && context.repertoire.loop(way, context.seed)) return way;
  }
  return {};
}

const std::string& manner_of_way(const Context& context) {
  const bool inherited = !context.arriving_as.way.empty() || !context.arriving_as.manner.empty();
  return inherited ? context.arriving_as.manner : context.manner;
}

std::optional<float> pace_asked(const Context& context) {
  return context.step != nullptr && context.step->pace ? context.step->pace : context.arriving_as.pace;
}

}  // namespace

std::shared_ptr<const GaitLoop> gait_for(Context& context, const std::string& style) {
  const std::string way = way_of(context, style);
  const auto gait = way.empty() ? context.repertoire.walk_in(manner_of_way(context), context.seed)
                                : context.repertoire.loop(way, context.seed);
  return gait && !(gait->low() && held_prop(context) != nullptr) ? gait
                                                                 : context.repertoire.loop(kWalkPrompt, context.seed);
}

Pacer::Pacer(Context& context, const Walk& walk) : context_(context), walk_(walk), walker_(context, first_gait()) {
  const std::string way = way_of(context, walk.any_gait ? "" : walk.style);
  if (const auto asked = way.empty() ? nullptr : context.repertoire.loop(way, context.seed);
      asked && asked->low() && !walker_.gait().low())
    context.notices.push_back(context.understood + ": the hands are full, so the actor walks.");
  const float most = std::min(walker_.top_pace(), walk.fastest);
  if (const float asked = pace_asked(context).value_or(0); asked > kPacer.too_fast * most)
    tell_of_pace(context, asked, most);
}

const std::string& Pacer::prompt() const {
  return walk_.any_gait && !walk_.style.empty() ? walk_.style : walker_.gait().performance().prompt;
}

std::optional<float> Pacer::pace(const RouteKeeper& keeper, Going going) {
  constexpr float kDawdle = 0.8F;  // Of its own pace: it would rather wait than set off any slower.
  constexpr float kSlowest = 0.4F;
  constexpr float kThinkEvery = 0.2F;  // Seconds.
  const float own = std::min(own_pace(), top_pace());
  if (!walk_.lead || !context_.due || context_.moment) return own;
  if (paced_ && context_.since(thought_) < kThinkEvery) return paced_;
  thought_ = context_.now;
  const float time = -context_.since(*context_.due) - *walk_.lead;
  const auto takes = [&](float pace) {
    going.pace = pace;
    return walker_.time_left(context_, keeper, going);
  };
  const bool fixed = pace_asked(context_).has_value();
  if (!paced_ && context_.speed() < kPacer.set_off && takes((fixed ? 1 : kDawdle) * own) < time) return std::nullopt;
  if (!paced_ && plain_ && !fixed && walk_.fastest > 2 && takes(top_pace()) > time + kThinkEvery) {
    Walker runner(context_, gait_for(context_, kRunPrompt));
    const float walking = takes(top_pace());
    going.pace = runner.gait().pace();
    if (runner.time_left(context_, keeper, going) < walking - kThinkEvery) {
      walker_ = std::move(runner);
      plain_ = in_character_ = false;
    }
  }
  if (fixed) return paced_ = own;
  float slow = kSlowest * own;
  float fast = top_pace();
  for (int i = 0; i < 6; ++i) (takes((slow + fast) / 2) > time ? slow : fast) = (slow + fast) / 2;
  return paced_ = (slow + fast) / 2;
}

std::shared_ptr<const GaitLoop> Pacer::first_gait() {
  constexpr float kFastestWalk = 2.1F;  // m/s.
  const std::string style = walk_.any_gait ? "" : walk_.style;
  plain_ = way_of(context_, style).empty();
  if (plain_ && std::min(pace_asked(context_).value_or(0), walk_.fastest) > kFastestWalk) {
    plain_ = false;
    return gait_for(context_, kRunPrompt);
  }
  in_character_ = plain_ ? context_.repertoire.walk_in(manner_of_way(context_), context_.seed) != nullptr
                         : context_.repertoire.has_manner(way_of(context_, style), manner_of_way(context_));
  return gait_for(context_, style);
}

float Pacer::top_pace() const {
  constexpr float kBriskestWalk = 1.85F;  // m/s.
  return std::min({walker_.top_pace(), walk_.fastest, plain_ ? kBriskestWalk : kMostPace});
}

float Pacer::own_pace() const {
  constexpr float kPlainPace = 1.35F;  // m/s.
  if (const std::optional<float> asked = pace_asked(context_)) return *asked;
  const float own = plain_ && !in_character_ ? kPlainPace : walker_.gait().pace();
  if (!context_.arriving_as.way.empty()) return own;
  if (in_character_ && !plain_) return own * context_.adjustments.stride * context_.adjustments.tempo;
  // A styled walk has its manner's tempo already, unless the words also hurry it.
  const float mood =
      in_character_
          ? std::max(1.F, context_.mood.tempo * kPlainPace / own * (context_.mood.tempo > 1 ? 1.F : kPacer.slow_manner))
          : context_.mood.tempo;
  return own * mood * context_.adjustments.stride * context_.adjustments.tempo;
}

}  // namespace understudy
