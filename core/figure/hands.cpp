#include "core/figure/hands.h"

#include <algorithm>

#include "core/base/assets.h"
#include "core/figure/curl_network.h"
#include "core/language/hand_words.h"
#include "core/scene/distance.h"
#include "core/scene/flat_step.h"
#include "core/scene/item_grip.h"
#include "core/take/loop.h"
#include "core/take/parts.h"

namespace understudy {
namespace {

constexpr HandCurls kRelaxedHand = {30, 42, 52, 60, 66};
constexpr HandCurls kFlatHand = {15, 10, 10, 12, 14};
constexpr HandCurls kFist = {95, 185, 188, 188, 185};
constexpr HandCurls kPointingHand = {85, 6, 175, 182, 182};
constexpr HandCurls kGrippingHand = {75, 125, 140, 148, 152};
constexpr float kShapingSeconds = 0.25F;  // For a hand to take a step's shape, and to leave it.
constexpr float kTouchingGap = 0.06F;     // Metres from the middle of the palm to a surface that it lies on.
constexpr float kLeavingGap = 0.1F;       // Metres more, over which the touch fades.

void blend_toward(HandCurls& curls, const HandCurls& shape, float weight) {
  for (int finger = 0; finger < kFingerCount; ++finger) curls[finger] += weight * (shape[finger] - curls[finger]);
}

float touch_at(float gap) { return 1 - smoothstep((gap - kTouchingGap) / kLeavingGap); }

/// How far a hand is from hanging at ease, 0 to 1.
float raised(const WorldPose& world, int side) {
  const Vec3 forearm = world.positions[kLeftWrist + side] - world.positions[kLeftElbow + side];
  return smoothstep((forearm.normalized().y() + 0.85F) / 0.45F);
}

/// The captured hands hold few fists and no tools, so what a step is about has the last word.
void shape_for_step(HandCurls& curls, const Segment& segment, const WorldPose& world, int side, float weight) {
  const Step& step = segment.step;
  const HandShape use = step.verb() == Verb::Strike || step.verb() == Verb::Knock
                            ? HandShape::Fist
                            : hand_use_in(std::string(verb_name(step.verb())) + ' ' + prompt_of(step) + ' ' +
                                          step.upper + ' ' + segment.understood);
  if (use == HandShape::Fist) {
    blend_toward(curls, kFist, weight * std::max(raised(world, side), step.verb() == Verb::Knock ? 0 : 0.6F));
  } else if (use == HandShape::Pointing) {
    blend_toward(curls, kPointingHand, weight * raised(world, side));
  } else if (use == HandShape::BothGrip || use == (side == 0 ? HandShape::LeftGrips : HandShape::RightGrips)) {
    blend_toward(curls, kGrippingHand, weight);
  } else if (use == HandShape::Flat) {
    blend_toward(curls, kFlatHand, weight * raised(world, side));
  }
}

void shape_for_steps(HandCurls& curls, const Take& take, int actor, float frame, const WorldPose& world, int side) {
  const std::vector<Segment>& segments = segments_of(take, actor);
  const float reach = kShapingSeconds * take.motion.fps;
  auto segment = std::ranges::partition_point(segments, [&](const Segment& s) { return s.last + reach < frame; });
  for (; segment != segments.end() && segment->first <= frame; ++segment) {
    const float entered = segment->first == 0 ? 1 : smoothstep((frame - segment->first) / reach);
    shape_for_step(curls, *segment, world, side, entered * (1 - smoothstep((frame - segment->last) / reach)));
  }
}

/// The thicker a thing is, the less the fingers curl round it.
HandCurls curls_round(const Prop& prop) {
  if (prop.type == PropType::Door || prop.shape == ItemShape::Sword) return {80, 150, 160, 165, 168};
  const float girth =
      stands_upright(prop) ? on_floor(prop.size).minCoeff() : on_floor(prop.size).minCoeff() + prop.size.y();
  const float curl = std::clamp(165 - 1000 * girth, 25.F, 150.F);
  return {curl / 2, 0.9F * curl, curl, curl, curl};
}

/// Closes the fingers on what the hand holds, and gives how far they have closed, from 0 to 1.
float close_on_held(HandCurls& curls, const Take& take, const Holder& hand, float frame) {
  constexpr int kClosingFrames = 3;  // On each side of the grip.
  float most = 0;
  for (const PropTrack& track : take.tracks) {
    if (track.prop.type < PropType::Door || frame < track.first || frame > track.last) continue;
    float share = 0;
    for (int near = -kClosingFrames; near <= kClosingFrames; ++near) {
      const int at = std::clamp(static_cast<int>(std::lround(frame)) + near, track.first, track.last);
      share += holder_at(track, at) == hand ? 1.F / (2 * kClosingFrames + 1) : 0;
    }
    blend_toward(curls, curls_round(track.prop), smoothstep(share));
    most = std::max(most, smoothstep(share));
  }
  return most;
}

/// Throws InputError if its weights are missing or damaged.
const CurlNetwork& shipped_network() {
  static const CurlNetwork network(assets_folder() / "fingers.weights");
  return network;
}

/// The network's answer, averaged over a moment so that the fingers do not flicker.
std::array<HandCurls, 2> learned_curls(const Motion& motion, double seconds) {
  constexpr int kMoments = 3;
  const CurlNetwork& network = shipped_network();
  const double period = is_loop(motion) ? motion.seconds() : 0;
  std::array<Pose, kMoments + 2> poses;
  for (int i = 0; i < std::ssize(poses); ++i) {
    const double time = seconds + (i - 2) * double{CurlNetwork::kSpacing};
    poses[i] = sample(motion, period > 0 ? time - period * std::floor(time / period) : time);
  }
  std::array<HandCurls, 2> curls{};
  for (int side = 0; side < 2; ++side) {
    for (int i = 0; i < kMoments; ++i) {
      blend_toward(curls[side], network(poses[i], poses[i + 1], poses[i + 2], side), 1.F / static_cast<float>(i + 1));
    }
  }
  return curls;
}

/// Imported curls, between two frames.
std::optional<Curls> kept_curls(const std::vector<FrameFacts>& facts, float frame) {
  const auto& before = facts[static_cast<std::size_t>(frame)].fingers;
  const auto& after = facts[std::min(static_cast<std::size_t>(frame) + 1, facts.size() - 1)].fingers;
  if (!before) return std::nullopt;
  Curls curls;
  for (std::size_t i = 0; i < curls.size(); ++i) {
    curls[i] = std::lerp(static_cast<float>((*before)[i]), static_cast<float>(after.value_or(*before)[i]),
                         frame - std::floor(frame));
  }
  return curls;
}

/// Likewise. Fingers that were never spread are left as they are modelled.
std::optional<Curls> kept_spreads(const std::vector<FrameFacts>& facts, float frame) {
  const auto& before = facts[static_cast<std::size_t>(frame)].spreads;
  const auto& after = facts[std::min(static_cast<std::size_t>(frame) + 1, facts.size() - 1)].spreads;
  if (before == FrameFacts().spreads) return std::nullopt;
  Curls spreads;
  for (std::size_t i = 0; i < spreads.size(); ++i)
    spreads[i] = std::lerp(static_cast<float>(before[i]), static_cast<float>(after[i]), frame - std::floor(frame));
  return spreads;
}

/// How firmly a palm is on another actor or a door's handle, where a character's must be too.
float firmness_on_others(const Take& take, const Holder& hand, double seconds, const Vec3& palm) {
  constexpr float kLimbRadius = 0.06F;  // Metres.
  constexpr float kArmsReach = 1.5F;    // Metres from a pelvis.
  constexpr int kEasingFrames = 4;
  float gap = kArmsReach;
  for (int other = 0; other <= std::ssize(take.others); ++other) {
    const Pose pose = other == hand.actor ? Pose() : sample(motion_of(take, other), seconds);
    if (other == hand.actor || (pose.root - palm).norm() > kArmsReach) continue;
    for (const Vec3& joint : forward_kinematics(pose).positions)
      gap = std::min(gap, (joint - palm).norm() - kLimbRadius);
  }
  float firmness = touch_at(gap);
  const auto frame = static_cast<int>(std::lround(seconds * take.motion.fps));
  for (const PropTrack& track : take.tracks) {
    for (int step = -kEasingFrames; track.prop.type == PropType::Door && step <= kEasingFrames; ++step) {
      if (holder_at(track, frame + step) == hand)
        firmness = std::max(firmness, smoothstep(2 - 2 * std::abs(static_cast<float>(step)) / (kEasingFrames + 1)));
    }
  }
  return firmness;
}

}  // namespace

Curls relaxed_curls() {
  Curls curls;
  for (std::size_t i = 0; i < curls.size(); ++i) curls[i] = kRelaxedHand[i % kFingerCount];
  return curls;
}

void keep_fingers(Take& take, const std::vector<Hands>& hands) {
  for (std::size_t frame = 0; frame < hands.size(); ++frame) {
    FrameFacts& facts = take.facts[frame];
    std::ranges::transform(
        hands[frame].curls.value_or(relaxed_curls()), facts.fingers.emplace().begin(),
        [](float curl) { return static_cast<std::uint8_t>(std::lround(std::clamp(curl, 0.F, 255.F))); });
    std::ranges::transform(hands[frame].spreads.value_or(Curls{}), facts.spreads.begin(),
                           [](float spread) { return static_cast<std::int8_t>(std::lround(spread)); });
  }
}

Hands hands_at(const Take& take, double seconds, int actor) {
  const float frame = std::clamp(static_cast<float>(seconds * take.motion.fps), 0.F, take.frames() - 1.F);
  const WorldPose world = forward_kinematics(sample(motion_of(take, actor), seconds));
  const std::vector<PlacedProp> props = props_at(take, static_cast<int>(std::lround(frame)));
  std::array<HandCurls, 2> curls = learned_curls(motion_of(take, actor), seconds);
  Hands hands{Curls{}, {}};
  for (int side = 0; side < 2; ++side) {
    const Transform wrist{world.positions[kLeftWrist + side], world.rotations[kLeftWrist + side]};
    const Vec3 palm = wrist.to_world(palm_offset(side));
    hands.touching[side] = props.empty() ? 0 : touch_at(signed_distance(props, palm));
    blend_toward(curls[side], kFlatHand, std::max(hands.touching[side], touch_at(palm.y())));
    shape_for_steps(curls[side], take, actor, frame, world, side);
    if (const float closed = close_on_held(curls[side], take, {actor, side == 0}, frame); closed > 0)
      hands.touching[side] *= 1 - closed;
    std::ranges::copy(curls[side], hands.curls->begin() + side * kFingerCount);
  }
  if (const std::optional<Curls> kept = kept_curls(facts_of(take, actor), frame)) hands.curls = kept;
  hands.spreads = kept_spreads(facts_of(take, actor), frame);
  for (int side = 0; side < 2; ++side) {
    const Vec3 palm = world.positions[kLeftWrist + side] + world.rotations[kLeftWrist + side] * palm_offset(side);
    hands.touching[side] = std::max(hands.touching[side], firmness_on_others(take, {actor, side == 0}, seconds, palm));
  }
  return hands;
}

}  // namespace understudy
