#include "core/acting/performance.h"

#include <algorithm>
#include <utility>

#include "core/acting/edits.h"
#include "core/acting/footwork.h"
#include "core/acting/manner.h"
#include "core/acting/source.h"
#include "core/language/prompt_facts.h"
#include "core/tracker/mend.h"
#include "core/tracker/reference.h"

namespace understudy {
namespace {

constexpr const char* kIdleWording = "stand still";
constexpr const char* kFloorSitWording = "sit on the floor";
constexpr float kCircleRadius = 1.2F;  // Metres.

/// Whether more than the feet bears the body.
bool is_supported(const Pose& pose) {
  constexpr float kTouching = 0.13F;  // Metres.
  const WorldPose world = forward_kinematics(pose);
  return pose.root.y() < 2 * kTouching ||
         std::ranges::any_of(std::array{kLeftKnee, kRightKnee, kLeftElbow, kRightElbow, kHead},
                             [&](Joint joint) { return world.positions[joint].y() < kTouching; }) ||
         std::max(world.positions[kLeftWrist].y(), world.positions[kRightWrist].y()) < kTouching;
}

class Caster {
 public:
  Caster(const Resources& resources, const Casting& casting) : resources_(resources), casting_(casting) {}

  Performance cast(const Phase& phase) {
    const bool known = phase.main.sureness != Asked::Sureness::Unknown;
    Asked asked = known ? phase.main : asked_as(kIdleWording, resources_);
    out_.prompt = known ? phase.typed : kIdleWording;
    out_.understood = describe(phase);
    out_.seconds = asked.amount.seconds;
    if (phase.improvised) {
      stand_under();
      out_.prompt = out_.improvised = phase.typed;
      return std::move(out_);
    }
    Source source = source_for(asked, resources_, casting_);
    const Traits plain = traits_of(source.motion);
    const bool turns = source.kind == ActionKind::Once && std::abs(plain.turn) > radians(45) && !plain.jumps() &&
                       !plain.kicks() && !plain.grounded;
    if (asked.amount.degrees &&
        (turns || (!plain.travels() && std::abs(plain.turn) > radians(90) && !plain.jumps() && !plain.kicks()))) {
      cast_turn(asked);
    } else if (source.seated && !casting_.seated) {
      cast_unseated(asked, source, plain);
    } else {
      cast_main(asked, std::move(source));
    }
    for (const Asked& layer : phase.layers) {
      Source over = source_for(layer, resources_, {casting_.seed, casting_.speed, casting_.size, false});
      add_layer(out_.layers, layer, edited(layer, std::move(over)), true);
      if (layer.amount.seconds) out_.seconds = layer.amount.seconds;
    }
    if (!out_.upper.empty())
      out_.upper.insert(out_.upper.end(),
                        out_.layers.end() - std::min(std::ssize(out_.layers), std::ssize(phase.layers)),
                        out_.layers.end());
    return std::move(out_);
  }

 private:
  void tell(const Asked& asked, const std::string& what) {
    out_.notices.push_back(in_quotes(asked.typed) + ": " + what);
  }

  Source edited(const Asked& asked, Source source) {
    Manner manner = asked.manner;
    manner.speed *= casting_.speed;
    manner.size *= casting_.size;
    if (source.part == ActionPart::Body && casting_.boldness < 1) {
      for (float* edit : {&manner.speed, &manner.size, &manner.height}) *edit = std::pow(*edit, casting_.boldness);
    }
    const Traits traits = traits_of(source.motion);
    constexpr float kTopSpeed = 3.7F;  // m/s, past which the body cannot keep up.
    if (source.kind == ActionKind::Loop)
      manner.speed = std::min(manner.speed, kTopSpeed / std::max(traits.velocity.norm(), 0.1F));
    const float leftward = asked.side == Side::Left ? 1 : -1;
    if (!source.side_met && !asked.side_of_limb && !manner.circling && !asked.amount.degrees) {
      if (source.kind == ActionKind::Loop && traits.travels()) {
        // Whoever backs away to the left turns to the right.
        const bool backs = traits.velocity.y() < -std::abs(traits.velocity.x());
        const bool slants = manner.direction || backs || says_forward(asked.wording);
        out_.veer = (backs ? -leftward : leftward) * (slants ? kPi / 4 : kPi / 2);
        manner.direction.reset();
      } else {
        manner.direction = leftward * kPi / 2;
      }
    }
    if (manner.direction == -kPi / 4 && source.kind == ActionKind::Loop && traits.travels())
      out_.veer = -*std::exchange(manner.direction, std::nullopt) * leftward;
    if (manner.direction == 0.F && !traits.travels() && !traits.jumps() && !traits.kicks()) manner.direction.reset();
    Manner bending = manner;
    bending.circling = bending.both_arms = false;
    if (bending == Manner()) return source;
    Words unmet;
    source.motion = in_manner(std::move(source.motion), source.kind == ActionKind::Loop, manner, unmet);
    for (const std::string& wish : unmet)
      tell(asked, in_quotes(source.title) + " cannot be done " + wish + ", and is acted without that.");
    constexpr float kSlight = 0.1F;
    source.proven = source.proven && (source.part != ActionPart::Body ||
                                      (std::abs(std::log(manner.speed * manner.size * manner.height)) < kSlight &&
                                       !manner.level && !manner.in_place));
    return source;
  }

  void add_layer(std::vector<Layer>& layers, const Asked& asked, const Source& source, bool lasting) {
    const Traits traits = traits_of(source.motion);
    if (source.part == ActionPart::Body && &layers == &out_.layers &&
        (traits.travels() || traits.jumps() || traits.kicks() || traits.grounded || traits.dip > 0.2F))
      tell(asked,
           "the legs cannot do two things at once, so only the upper body acts " + in_quotes(source.title) + ".");
    const auto add = [&](const Motion& motion, ActionPart part) {
      const Matrix features = features_of(motion);
      const std::optional<int> times = asked.amount.times;
      Line line{features, {}};
      if (source.kind == ActionKind::Hold) line = held(features);
      if (source.kind == ActionKind::Loop) line = times ? counted(features, *times) : cycled(features);
      if (source.kind == ActionKind::Once && times) line.lead = features.replicate(*times, 1);
      if (source.kind == ActionKind::Once && !times && (lasting || asked.amount.endless)) line = sustained(features);
      layers.push_back({std::move(line), part});
    };
    add(source.motion, source.part);
    const bool one_arm = source.part == ActionPart::Left || source.part == ActionPart::Right;
    if (asked.manner.both_arms && one_arm)
      add(mirrored(source.motion), source.part == ActionPart::Left ? ActionPart::Right : ActionPart::Left);
  }

  void stand_under() {
    const Source idle = source_for(asked_as(kIdleWording, resources_), resources_, {casting_.seed});
    out_.line = cycled(features_of(idle.motion));
    out_.traits = {};
    out_.wire = 0;
    out_.proven = true;
  }

  /// A long turn is made of several, none of them stretched far.
  void cast_turn(const Asked& asked) {
    constexpr float kLongestTurn = 200;  // Degrees.
    constexpr float kQuarterTurn = 125;
    const float angle = *asked.amount.degrees;
    const float pieces = std::ceil(angle / kLongestTurn);
    Asked turn = asked_as(angle / pieces > kQuarterTurn ? "turn around" : "turn left", resources_);
    turn.side = asked.side == Side::Right ? Side::Right : Side::Left;
    turn.manner.speed = asked.manner.speed;
    const Source source = edited(turn, source_for(turn, resources_, casting_));
    const float leftward = turn.side == Side::Left ? 1 : -1;
    out_.line = {features_of(source.motion), {}};
    set_turn(out_.line.lead, leftward * radians(angle / pieces));
    out_.times = static_cast<int>(pieces) * asked.amount.times.value_or(1);
    out_.turn = leftward * radians(angle) * static_cast<float>(asked.amount.times.value_or(1));
    out_.proven = source.proven;
  }

  void cast_unseated(const Asked& asked, const Source& source, const Traits& traits) {
    constexpr float kSitting = 0.2F;  // Metres by which the pelvis goes down or up.
    if (source.motion.poses.back().root.y() > source.motion.poses.front().root.y() + kSitting) {
      out_.stands_up = true;
      stand_under();
    } else if (traits.dip > kSitting || traits.reach < 0.3F || says_sit(asked.typed)) {
      tell(asked, "there is no seat under the actor, so it sits on the floor. Add a chair or a sofa, and name it.");
      const Asked floor = asked_as(kFloorSitWording, resources_);
      cast_main(floor, source_for(floor, resources_, casting_));
      if (traits.dip <= kSitting)
        add_layer(out_.layers, asked, {source.title, source.motion, source.kind, ActionPart::Arms}, true);
    } else {
      tell(asked,
           "there is no seat under the actor, so it is acted standing. Add a chair or a sofa, and sit on it first.");
      stand_under();
      add_layer(out_.layers, asked, {source.title, source.motion, source.kind, ActionPart::Arms}, false);
    }
  }

  void cast_main(const Asked& asked, Source source) {
    const bool gait = source.kind == ActionKind::Loop && traits_of(source.motion).travels();
    source = edited(asked, std::move(source));
    constexpr int kSettling = 10;  // Frames in which a pose that is held comes to rest on its feet.
    if (source.kind == ActionKind::Hold)
      source.motion.poses.insert(source.motion.poses.end(), kSettling, Pose(source.motion.poses.back()));
    source.motion = resampled(mended(resources_.anatomy, resampled(source.motion, kTrackerFps)), kPlanFps);
    if (const Traits now = traits_of(source.motion); !(source.kind == ActionKind::Loop && now.travels()) &&
                                                     now.shift.norm() < 1 && !source.seated &&
                                                     std::ranges::none_of(source.motion.poses, is_supported))
      keep_balance(resources_.anatomy, source.motion);
    const Amount& amount = asked.amount;
    const Motion& motion = source.motion;
    Matrix features = features_of(motion);
    out_.traits = traits_of(motion);
    out_.wire = source.wire;
    out_.proven = source.proven;
    out_.stands_up = source.kind != ActionKind::Loop && !asked.taught && motion.poses.front().root.y() < 0.7F &&
                     motion.poses.back().root.y() > 0.85F && says_rise(asked.wording) && !out_.traits.jumps();
    const float leftward = asked.side == Side::Right ? -1 : 1;
    if (source.part != ActionPart::Body || (source.seated && !out_.stands_up))
      add_layer(out_.upper, asked, source, false);
    const bool doubled = asked.manner.both_arms && out_.upper.size() > 1;
    if (out_.stands_up || doubled || source.seated ||
        (source.part != ActionPart::Body && source.kind == ActionKind::Hold)) {
      // A held gesture alone would be a statue.
      stand_under();
      out_.layers = out_.upper;
      return;
    }
    if (amount.degrees && !gait)
      set_turn(features, (std::abs(out_.traits.turn) > radians(35) ? std::copysign(1.F, out_.traits.turn) : leftward) *
                             radians(*amount.degrees));
    if (amount.degrees && gait) out_.veer = leftward * radians(*amount.degrees);
    if (source.kind == ActionKind::Loop) {
      out_.line = amount.times ? counted(features, *amount.times) : cycled(features);
    } else if (amount.stay && source.kind == ActionKind::Once && !out_.traits.jumps() &&
               out_.traits.shift.norm() < 0.5F) {
      Eigen::Index peak = 0;
      (features.rowwise() - features.row(0))
          .middleCols(kPelvisHeight, kFirstContact - kPelvisHeight)
          .rowwise()
          .norm()
          .maxCoeff(&peak);
      out_.line = held(features.topRows(peak + 1));
    } else if (source.kind == ActionKind::Hold && amount.times.value_or(1) == 1 && !amount.endless) {
      out_.line = held(features);
    } else if (amount.endless && source.part != ActionPart::Body) {
      out_.line = sustained(features);
    } else {
      out_.line = {features, {}};
      out_.times = amount.endless ? 0 : amount.times.value_or(amount.steps.value_or(1));
    }
    if (out_.line.ends()) out_.run_up = run_up_of(motion);
    cast_travel(asked, gait);
  }

  void cast_travel(const Asked& asked, bool gait) {
    const bool travels = out_.is_gait();
    if (gait && !out_.line.ends()) out_.steps = asked.amount.steps;
    if (travels) out_.metres = asked.amount.metres;
    if (asked.amount.metres && !travels) {
      const float each = out_.traits.shift.norm();
      if (each > 0.2F && out_.line.ends()) {
        out_.times = std::max(1, static_cast<int>(std::lround(*asked.amount.metres / each)));
      } else {
        tell(asked, "this action does not travel, so the distance is left out.");
      }
    }
    if (asked.amount.steps && !gait && !out_.line.ends())
      tell(asked, "this action takes no steps, so their number is left out.");
    // The planner's own run needs no wire, and will do where the words name no particular one.
    constexpr float kRunning = 2;  // m/s.
    Manner plain;
    plain.direction = asked.manner.direction == 0.F ? asked.manner.direction : std::nullopt;
    if (travels && out_.wire > 0 && out_.traits.velocity.y() > kRunning && asked.actions.size() >= kGeneralWording &&
        asked.manner == plain && !out_.steps && !out_.metres && out_.veer == 0 && casting_.speed == 1 &&
        casting_.size == 1)
      out_.improvised = asked.wording;
    // Nor does its own way of sitting down on the floor.
    if (out_.wire > 0 && !asked.taught && asked.manner == Manner() && asked.amount == Amount() && casting_.speed == 1 &&
        casting_.size == 1 &&
        std::ranges::is_permutation(asked.actions, asked_as(kFloorSitWording, resources_).actions))
      out_.improvised = kFloorSitWording;
    if (!asked.manner.circling) return;
    if (!travels) return tell(asked, "this action does not travel, so it cannot go in a circle.");
    const float pace = out_.traits.velocity.norm();
    out_.line.cycle.col(kTurnRate).array() +=
        (asked.side == Side::Right ? -1.F : 1.F) * kTurnScale * pace / (kCircleRadius * std::max(1.F, pace / 1.4F));
  }

  const Resources& resources_;
  Casting casting_;
  Performance out_;
};

}  // namespace

std::optional<float> Performance::length() const {
  constexpr float kEntry = 0.5F;  // Seconds.
  constexpr float kStartAndStop = 1.8F;
  constexpr float kStepLength = 0.62F;  // Metres.
  constexpr float kGettingUp = 3.5F;
  if (seconds) return seconds;
  if (stands_up) return kGettingUp;
  const float pace = std::max(traits.velocity.norm(), 0.3F);
  if (metres) return *metres / pace + kStartAndStop + 1;
  if (steps) return static_cast<float>(*steps) * std::clamp(kStepLength / pace, 0.35F, 1.1F) + kStartAndStop;
  const float getting_down = is_low(decode_pose(line.at(0).data(), {})) ? kGettingUp : 0;
  if (line.cycle.rows() == 1) return getting_down + line.lead_frames() / kPlanFps + (layers.empty() ? 2 : 6) * kEntry;
  if (!line.ends() || times == 0) return std::nullopt;
  return getting_down + static_cast<float>(times) * (line.lead_frames() / kPlanFps + kEntry) + (turn ? 2 * kEntry : 0);
}

float Performance::stopping() const {
  constexpr float kBraking = 1.1F;  // m/s^2.
  return is_gait() && !steps && !metres ? traits.velocity.norm() / kBraking : 0;
}

Performance cast_phase(const Phase& phase, const Resources& resources, const Casting& casting) {
  return Caster(resources, casting).cast(phase);
}

Line way_down(const Row& pose, const Resources& resources) {
  constexpr float kDirect = 1.5F;  // Feature units: a way that gains less than this on standing is not worth taking.
  Line best;
  float least = pose_gap(pose, Row::Zero(kFeatureCount)) - kDirect;
  for (const char* wording :
       {"crouch", "kneel", "sit on the floor", "lie down", "lie on the stomach", "get on all fours"}) {
    const Motion motion = source_for(asked_as(wording, resources), resources, {}).motion;
    if (is_low(motion.poses.front())) continue;
    for (const Matrix& features : {features_of(motion), features_of(mirrored(motion))}) {
      for (Eigen::Index row = 1; row < features.rows(); ++row) {
        constexpr float kHaste = 0.15F / kPlanFps;  // Of gap for each frame.
        const float cost = pose_gap(pose, features.row(row)) + kHaste * static_cast<float>(row);
        if (cost >= least) continue;
        least = cost;
        best.lead = features.topRows(row + 1);
      }
    }
  }
  return best;
}

}  // namespace understudy
