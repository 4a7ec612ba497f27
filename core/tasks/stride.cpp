#include "core/tasks/stride.h"

#include <algorithm>
#include <memory>

#include "core/motion/ik.h"
#include "core/scene/ground.h"

namespace understudy {
namespace {

constexpr float kToeTip = 0.145F;  // Metres ahead of the ankle.
constexpr float kHeelTip = -0.065F;

/// One frame of a stride.
struct StrideFrame {
  std::array<Transform, 2> ankles;
  Vec2 support = Vec2::Zero();  ///< Where the ground pushes back: the zero-moment point.
  float heading = 0;
  float upper_ground = 0;  ///< Under the higher planted foot.
  Vec2 centre = Vec2::Zero();
  float pelvis_height = 0;
  float stoop = 0;
};

struct StrideScore {
  std::vector<StrideFrame> frames;
  std::vector<int> landings;  ///< The frame of each footfall.

  [[nodiscard]] const StrideFrame& at(float seconds) const {
    return frames[std::min(frames.size() - 1, static_cast<std::size_t>(std::lround(seconds * kTakeFps)))];
  }
};

/// The ankle of a foot whose heel is raised by `tip` radians about its toes.
Transform ankle_over(const Footfall& foot, float tip) {
  const auto pitched = [&foot](float angle) { return yaw(foot.heading) * from_rotation_vector(Vec3(angle, 0, 0)); };
  const Vec3 toes = foot.sole + pitched(-foot.slope) * Vec3(0, 0, kToeTip);
  const Quat rotation = pitched(tip - foot.slope);
  return {toes + rotation * Vec3(0, kSoleDepth, -kToeTip), rotation};
}

Vec2 support_under(const Footfall& foot) {
  const float inward = foot.ankle == kLeftAnkle ? -0.01F : 0.01F;
  return on_floor(foot.sole + yaw(foot.heading) * Vec3(inward, 0, 0.04F));
}

/// A foot's way through the air, over all that lies between two footfalls.
class FootSwing {
 public:
  FootSwing(const Footfall& from, const Footfall& to, const Relief& relief) : from_(from), to_(to) {
    constexpr float kMargin = 0.04F;  // Metres before the toes and behind the heel.
    constexpr float kClearance = 0.065F;
    for (int i = 0; i < kSamples; ++i) {
      float ground = std::min(from.sole.y(), to.sole.y());
      for (const float ahead : {kHeelTip - kMargin, 0.F, kToeTip / 2, kToeTip + kMargin})
        ground = std::max(ground, relief(on_floor(level_at(share_of(i)).sole) + ahead * facing(to.heading)));
      // The riser ahead of where it lands is not passed over.
      const float passed = relief(on_floor(from.sole + to.sole) / 2 + kToeTip / 3 * facing(to.heading));
      heights_[i] = std::min(ground, std::max({from.sole.y(), to.sole.y(), passed})) + kClearance;
    }
    if (heights_.front() > from.sole.y() + 2 * kClearance) waits_ = 0.24F;
  }

  [[nodiscard]] float seconds() const {
    const float climb = std::ranges::max(heights_) - std::min(from_.sole.y(), to_.sole.y());
    return 0.36F + 0.15F * on_floor(to_.sole - from_.sole).norm() + 0.6F * climb;
  }

  [[nodiscard]] Footfall at(float share) const {
    Footfall foot = level_at(share);
    foot.sole.y() = 0;
    for (int i = 0; i < kSamples; ++i) {
      const float peak = share_of(i);
      const float height = share < peak ? std::lerp(from_.sole.y(), heights_[i], smoothstep(share / peak))
                                        : std::lerp(to_.sole.y(), heights_[i], smoothstep((1 - share) / (1 - peak)));
      foot.sole.y() = std::max(foot.sole.y(), height);
    }
    return foot;
  }

 private:
  static constexpr int kSamples = 7;

  static float share_of(int sample) { return 0.32F + 0.36F * static_cast<float>(sample) / (kSamples - 1); }

  [[nodiscard]] Footfall level_at(float share) const {
    const float done = smoothstep((share - waits_) / (0.9F - waits_));
    return {to_.ankle, from_.sole + done * (to_.sole - from_.sole),
            from_.heading + done * wrapped(to_.heading - from_.heading), std::lerp(from_.slope, to_.slope, done)};
  }

  Footfall from_;
  Footfall to_;
  float waits_ = 0.1F;  ///< The share of the swing in which it only rises: more if something is close before the toes.
  std::array<float, kSamples> heights_{};
};

/// Adds the frames of the feet and of the support, which passes from foot to foot while both are down.
void score_feet(StrideScore& score, std::array<Footfall, 2> feet, Vec2 support, const Stride& stride) {
  const auto add_frames = [&](float seconds, const auto& fill) {
    const int count = static_cast<int>(std::lround(seconds * kTakeFps));
    for (int i = 1; i <= count; ++i) {
      StrideFrame& frame = score.frames.emplace_back();
      frame.ankles = {ankle_over(feet[0], 0), ankle_over(feet[1], 0)};
      frame.upper_ground = std::max(feet[0].sole.y(), feet[1].sole.y());
      frame.support = support;
      fill(frame, static_cast<float>(i) / static_cast<float>(count));
      frame.heading = heading_of(frame.ankles[0].rotation.slerp(0.5F, frame.ankles[1].rotation));
    }
  };
  for (const Footfall& next : stride.footfalls) {
    const int side = next.ankle - kLeftAnkle;
    const Footfall& stance = feet[1 - side];
    const Vec3 gap = stance.sole - feet[side].sole;
    const float heel = std::clamp(on_floor(gap).dot(facing(stance.heading)) + 0.5F * gap.y(), 0.F, 0.5F);
    const float shifting = score.landings.empty() ? 0.6F : 0.16F + 0.5F * std::abs(gap.y());  // Seconds.
    add_frames(shifting, [&](StrideFrame& frame, float share) {
      frame.support += share * (support_under(stance) - support);
      frame.ankles[side] = ankle_over(feet[side], heel * smoothstep(share));
    });
    support = support_under(stance);
    const FootSwing swing(feet[side], next, stride.relief);
    add_frames(swing.seconds(), [&](StrideFrame& frame, float share) {
      frame.ankles[side] = ankle_over(swing.at(share), heel * smoothstep(1 - share / 0.6F));
    });
    feet[side] = next;
    score.landings.push_back(static_cast<int>(score.frames.size()));
  }
  const Vec2 middle = (support_under(feet[0]) + support_under(feet[1])) / 2;
  add_frames(0.7F,
             [&](StrideFrame& frame, float share) { frame.support += std::min(1.F, 2 * share) * (middle - support); });
}

/// The path of the centre of mass that the supports would bear: c - c'' h / g = support, solved with both ends fixed.
void score_weight(std::vector<StrideFrame>& frames, const Vec2& start) {
  constexpr float kCentreHeight = 0.9F;  // Metres.
  constexpr float kCoupling = kCentreHeight / kGravity * kTakeFps * kTakeFps;
  std::vector<float> carried(frames.size(), 0);
  frames.front().centre = start;
  for (std::size_t i = 1; i + 1 < frames.size(); ++i) {
    const float pivot = 1 + 2 * kCoupling - kCoupling * carried[i - 1];
    carried[i] = kCoupling / pivot;
    frames[i].centre = (frames[i].support + kCoupling * frames[i - 1].centre) / pivot;
  }
  frames.back().centre = frames.back().support;
  for (std::size_t i = frames.size() - 2; i > 0; --i) frames[i].centre += carried[i] * frames[i + 1].centre;
}

/// The hips go as high as both legs allow, but rise and sink no faster than one leg can take them.
void score_hips(std::vector<StrideFrame>& frames, const Stride& stride) {
  constexpr float kLeg = 0.81F;             // Metres, all but straight.
  constexpr float kRise = 0.6F / kTakeFps;  // Metres a frame.
  constexpr int kSmoothing = 4;             // Frames either way.
  const int count = static_cast<int>(frames.size());
  std::vector<float> heights(frames.size(), 1e9F);
  for (int i = 0; i < count; ++i) {
    StrideFrame& frame = frames[i];
    const float effort = smoothstep(static_cast<float>(std::min(i, count - 1 - i)) / (0.7F * kTakeFps));
    frame.centre += effort * stride.lean * facing(frame.heading);
    for (const int side : {0, 1}) {
      const Vec3 hip = joint_offset(kLeftHip + side);
      const Vec3& ankle = frame.ankles[side].position;
      const float span = (frame.centre + on_floor(yaw(frame.heading) * hip - ankle)).squaredNorm();
      heights[i] =
          std::min(heights[i], ankle.y() - hip.y() + std::sqrt(std::max(kLeg * kLeg - span, 0.3F)) - stride.crouch);
    }
    if (i > 0) heights[i] = std::min(heights[i], heights[i - 1] + kRise);
  }
  for (int i = count - 2; i >= 0; --i) heights[i] = std::min(heights[i], heights[i + 1] + kRise);
  for (int i = 0; i < count; ++i) {
    float height = 0;
    float bend = 0;
    for (int j = i - kSmoothing; j <= i + kSmoothing; ++j) height += heights[std::clamp(j, 0, count - 1)];
    for (int j = i - 2 * kSmoothing; j <= i + 2 * kSmoothing; ++j) {
      const int k = std::clamp(j, 0, count - 1);
      bend += frames[k].upper_ground + kRestPelvisHeight - heights[k];
    }
    frames[i].pelvis_height = height / (2 * kSmoothing + 1) - 0.005F;
    frames[i].stoop = stride.stoop + 0.7F * bend / (4 * kSmoothing + 1);
  }
}

void bend_legs_to(const Anatomy& anatomy, Pose& pose, const StrideFrame& frame) {
  constexpr float kOwnTrunk = 0.5F;  // The share of the planned spine's bend that is kept.
  const Pose standing = standing_pose();
  pose.root = at_height(frame.centre, frame.pelvis_height);
  pose.rotations[kPelvis] = yaw(frame.heading) * from_rotation_vector(Vec3(frame.stoop, 0, 0));
  for (const Joint joint : {kSpine1, kSpine2, kSpine3, kNeck, kHead})
    pose.rotations[joint] = Quat::Identity().slerp(kOwnTrunk, pose.rotations[joint]);
  for (int pass = 0; pass < 3; ++pass) {
    if (pass > 0)
      pose.root += 1.15F * at_height(frame.centre - on_floor(state_between(anatomy, pose, pose, pose, 1).centre), 0);
    for (const int side : {0, 1}) {
      const auto ankle = static_cast<Joint>(kLeftAnkle + side);
      for (const int joint : {kLeftHip, kLeftKnee, kLeftFoot})
        pose.rotations[joint + side] = standing.rotations[joint + side];
      solve_limb(pose, ankle, frame.ankles[side].position);
      set_world_rotation(pose, ankle, frame.ankles[side].rotation);
    }
  }
}

}  // namespace

Vec2 ground_underfoot(const Context& context) {
  const auto under = [&context](Joint ankle) {
    const Vec3 middle = context.at(ankle) + context.body().world.rotations[ankle] * Vec3(0, 0, 0.04F);
    return ground_under(context.props, at_height(on_floor(middle), context.at(ankle).y()));
  };
  return {under(kLeftAnkle), under(kRightAnkle)};
}

Routine take_strides(Context& context, Stride stride) {
  constexpr int kSettled = 3;       // Frames after a footfall.
  constexpr float kAstray = 0.45F;  // Metres from where it should be.
  std::array<Footfall, 2> feet;
  for (const Joint ankle : {kLeftAnkle, kRightAnkle}) {
    feet[ankle - kLeftAnkle] = {ankle,
                                at_height(on_floor(context.at(ankle)), ground_underfoot(context)[ankle - kLeftAnkle]),
                                heading_of(context.body().world.rotations[ankle])};
  }
  const Vec2 start = on_floor(context.body().centre);
  const auto scored = [&] {
    auto fresh = std::make_shared<StrideScore>();
    score_feet(*fresh, feet, start, stride);
    score_weight(fresh->frames, start);
    score_hips(fresh->frames, stride);
    return fresh;
  };
  std::shared_ptr<const StrideScore> score = scored();
  std::size_t landed = 0;
  context.replan = true;
  for (int frame = 0; frame < static_cast<int>(score->frames.size()); ++frame) {
    if (landed < score->landings.size() && frame >= score->landings[landed] + kSettled) {
      // The weight has to go over the foot where it is, and not where it was meant to be.
      Footfall& last = stride.footfalls[landed++];
      last.sole = at_height(on_floor(context.at(last.ankle)), last.sole.y());
      score = scored();
      context.replan = true;
    }
    const float elapsed = static_cast<float>(frame) / kTakeFps;
    const StrideFrame& present = score->at(elapsed);
    if ((at_height(present.centre, present.pelvis_height) - context.at(kPelvis)).norm() > kAstray) co_return;
    context.intend(stride.prompt);
    for (const float ahead : {kPlanSeconds / 2, kPlanSeconds})
      context.aim_over(ahead, score->at(elapsed + ahead).centre, score->at(elapsed + ahead).heading);
    context.intent.shape = [&context, score, elapsed](Motion& plan) {
      plan = resampled(plan, kTakeFps);
      for (int i = 0; i < plan.frames(); ++i)
        bend_legs_to(context.anatomy(), plan.poses[i], score->at(elapsed + static_cast<float>(i) / plan.fps));
    };
    co_await kNextFrame;
  }
  context.replan = true;
}

}  // namespace understudy
