#include "core/tasks/levels/stride.h"

#include <algorithm>
#include <memory>

#include "core/motion/ik.h"
#include "core/scene/ground.h"
#include "core/tasks/levels/stride_score.h"

namespace understudy {
namespace {

struct StridingSettings {
  float shortest_step = 0.3F;      ///< Metres, for judging how far a swing has got.
  float swung_at_passing = 0.45F;  ///< Of a swing, as the foot passes the other,
  float swung_by_step = 0.4F;      ///< and more for each step's length past it,
  float least_swung = 0.05F;       ///< within this
  float most_swung = 0.8F;         ///< and this.
  float wary_back = 0.06F;         ///< Radians by which each bows to watch the ground.
  float wary_chest = 0.1F;         ///< Likewise.
  float wary_neck = 0.2F;          ///< Likewise.
  float wary_head = 0.12F;         ///< Likewise.
  float hips_surplus = 1.15F;      ///< Times the weight's miss that the hips move, as the feet stay behind.
  float mid_foot = 0.04F;          ///< Metres ahead of the ankle.
};
constexpr StridingSettings kStriding;

constexpr float kSwingingSpeed = 0.5F;   // m/s, of an ankle.
constexpr float kShortestStride = 0.2F;  // Times the gait's own.

/// As the plan has it, m/s.
float ankle_speed(const Context& context, Joint ankle) {
  const Reference plan = context.actor.reference();
  return (plan.ahead(1).world.positions[ankle] - plan.ahead(0).world.positions[ankle]).norm() * kTakeFps;
}

/// Metres from the ground up to the lower end of a sole.
float sole_clearance(const Context& context, Joint ankle) {
  const PerSolePoint<Vec3> soles = sole_points(context.body().world);
  const std::size_t side = ankle - kLeftAnkle;
  return std::min(soles[2 * side].y(), soles[2 * side + 1].y()) - ground_underfoot(context)[ankle - kLeftAnkle];
}

bool is_swinging(const Context& context, Joint ankle) {
  constexpr float kOffGround = 0.008F;  // Metres.
  return ankle_speed(context, ankle) > kSwingingSpeed && sole_clearance(context, ankle) > kOffGround;
}

GaitSteps steps_for(Context& context, const Stride& stride) {
  std::optional<GaitSteps> steps = GaitSteps::of(stride.gait);
  if (!steps) steps = GaitSteps::of(context.repertoire.loop(kWalkPrompt, context.seed));
  if (!steps) throw TaskFailed("the planner knows no walk whose steps can be placed");
  return *steps;
}

Outset outset_for(const Context& context, const GaitSteps& gait, const Stride& stride) {
  Outset outset;
  outset.centre = on_floor(context.body().centre);
  outset.velocity = on_floor(context.body().centre_velocity);
  for (const Joint ankle : {kLeftAnkle, kRightAnkle}) {
    const Quat& rotation = context.body().world.rotations[ankle];
    const float heading = heading_of(rotation);
    // A foot whose heel is up has its place by its ball.
    const Vec2 ball = on_floor(context.at(ankle) + rotation * Vec3(0, -kSoleDepth, kBallReach));
    outset.feet[ankle - kLeftAnkle] = {
        ankle, at_height(ball - kBallReach * facing(heading), ground_underfoot(context)[ankle - kLeftAnkle]), heading};
  }
  const Footfall& first = stride.footfalls.front();
  if (is_swinging(context, first.ankle)) {
    Footfall& foot = outset.feet[first.ankle - kLeftAnkle];
    foot.sole.y() += sole_clearance(context, first.ankle);
    const Vec3& other = outset.feet[kRightAnkle - first.ankle].sole;
    const float passed = on_floor(foot.sole - other).dot(facing(first.heading));
    const float length = std::max(on_floor(first.sole - other).norm(), kStriding.shortest_step);
    outset.swung = std::clamp(kStriding.swung_at_passing + kStriding.swung_by_step * passed / length,
                              kStriding.least_swung, kStriding.most_swung);
  }
  outset.opening = best_opening(gait, stride, outset);
  return outset;
}

Row row_of(const GaitLoop& gait, const StrideFrame& frame) {
  return gait.at(frame.phase, std::max(frame.stride, kShortestStride));
}

/// The gait's loop in step with the score, as it would be on a flat floor.
Example example_of(const GaitLoop& gait, const StrideScore& score, float elapsed, const Pose& pose) {
  constexpr float kTick = 1.F / kPlanFps;
  Example out{Matrix(kWindowFrames, kFeatureCount), Matrix(kWindowFrames, kPartCount)};
  for (int row = 0; row < kWindowFrames; ++row) {
    const float seconds = elapsed + static_cast<float>(row - kPrefixFrames + 1) * kTick;
    const StrideFrame& frame = score.at(seconds);
    out.frames.row(row) = row_of(gait, frame);
    out.frames.row(row).head<kPelvisHeight>() *= (score.at(seconds + 2 * kTick).phase - frame.phase) / 2;
    const float left = static_cast<float>(score.landings.back()) / kTakeFps - seconds;
    out.mask.row(row).setConstant(smoothstep(left * kPlanFps / kExampleRamp));
  }
  normalise_axes(out.frames);
  // People look where they are about to tread.
  constexpr float kLookAhead = 0.7F;  // Seconds.
  Demeanour watching;
  for (const auto& [joint, bow] : {std::pair(kSpine2, kStriding.wary_back),
                                   {kSpine3, kStriding.wary_chest},
                                   {kNeck, kStriding.wary_neck},
                                   {kHead, kStriding.wary_head}})
    watching.posture[joint].x() = bow * score.at(elapsed + kLookAhead).wary;
  carry_as(out, watching, false);
  lay_over(out, gait.performance().layers, elapsed * kPlanFps, pose);
  return out;
}

/// Gives a planned pose the gait's hips and legs, bent to the score.
void bend_legs_to(const Anatomy& anatomy, Pose& pose, const GaitLoop& gait, const StrideFrame& frame) {
  const float twist = std::max(frame.stride, 0.F) * gait.sway(frame.phase).heading;
  const Pose own = decode_pose(row_of(gait, frame).data(), {});
  pose.root = at_height(frame.centre, frame.pelvis_height);
  pose.rotations[kPelvis] =
      yaw(frame.heading + twist) * from_rotation_vector(Vec3(frame.stoop, 0, 0)) * own.rotations[kPelvis];
  for (int pass = 0; pass < 3; ++pass) {
    if (pass > 0)
      pose.root += kStriding.hips_surplus *
                   at_height(frame.centre - on_floor(state_between(anatomy, pose, pose, pose, 1).centre), 0);
    for (const int side : {0, 1}) {
      const auto ankle = static_cast<Joint>(kLeftAnkle + side);
      for (const int joint : {kLeftHip, kLeftKnee, kLeftFoot})
        pose.rotations[joint + side] = own.rotations[joint + side];
      solve_limb(pose, ankle, frame.ankles[side].position);
      set_world_rotation(pose, ankle, frame.ankles[side].rotation);
    }
  }
}

}  // namespace

/// The legs take the steps of a score.
struct warps::Striding {
  std::shared_ptr<const GaitSteps> gait;
  std::shared_ptr<const StrideScore> score;
  float elapsed = 0;  ///< Seconds of the score at the plan's first frame.
};

void warps::apply(const Striding& striding, Warper& warper) {
  for (int frame = 0; frame < warper.frames(); ++frame)
    bend_legs_to(warper.anatomy(), warper.pose(frame), striding.gait->loop(),
                 striding.score->at(striding.elapsed + warper.seconds(frame)));
}

Vec2 ground_underfoot(const Context& context) {
  const auto under = [&context](Joint ankle) {
    const Vec3 middle = context.at(ankle) + context.body().world.rotations[ankle] * Vec3(0, 0, kStriding.mid_foot);
    // A foot that has come short of a tread stands on it by its ball.
    const Vec3 ball = context.at(ankle) + context.body().world.rotations[ankle] * Vec3(0, 0, kBallReach);
    return std::max(ground_under(context.props, at_height(on_floor(middle), context.at(ankle).y())),
                    ground_under(context.props, at_height(on_floor(ball), ball.y())));
  };
  return {under(kLeftAnkle), under(kRightAnkle)};
}

Joint next_to_step(const Context& context, const Vec2& way) {
  const bool left = is_swinging(context, kLeftAnkle);
  if (left != is_swinging(context, kRightAnkle)) return left ? kLeftAnkle : kRightAnkle;
  return on_floor(context.at(kLeftAnkle) - context.at(kRightAnkle)).dot(way) < 0 ? kLeftAnkle : kRightAnkle;
}

float seconds_to_moment(Context& context, const Stride& stride) {
  constexpr float kStep = 0.3F;  // Metres.
  if (!stride.moment) return 0;
  const Footfall& first = stride.footfalls.front();
  Outset outset{{first, first}, on_floor(first.sole), Vec2::Zero(), 0.5F};
  for (Footfall& foot : outset.feet) foot.sole -= at_height(kStep * facing(first.heading), 0);
  return static_cast<float>(score_of(steps_for(context, stride), stride, outset).landings[*stride.moment]) / kTakeFps;
}

Routine take_strides(Context& context, Stride stride) {
  constexpr int kSettled = 3;        // Frames after a footfall.
  constexpr int kStopped = 12;       // Frames after the last.
  constexpr float kLagging = 0.05F;  // Metres.
  constexpr float kAstray = 0.45F;   // Metres from where it should be.
  if (stride.footfalls.size() <= stride.untaken) co_return;
  const auto gait = std::make_shared<const GaitSteps>(steps_for(context, stride));
  Outset outset = outset_for(context, *gait, stride);
  auto score = std::make_shared<const StrideScore>(score_of(*gait, stride, outset));
  const auto end = [&] {
    return score->landings[stride.footfalls.size() - stride.untaken - 1] + (stride.untaken > 0 ? 0 : kStopped);
  };
  std::size_t landed = 0;
  context.replan = true;
  for (int frame = 0; frame < end(); ++frame) {
    if (stride.moment && frame + 1 >= score->landings[*stride.moment]) context.mark();
    if (landed < score->landings.size() && frame >= score->landings[landed] + kSettled) {
      // The weight has to go over the foot where it is, and not where it was meant to be.
      Footfall& last = stride.footfalls[landed++];
      last.sole = at_height(on_floor(context.at(last.ankle)), last.sole.y());
      const bool lags = (score->frames[frame].centre - on_floor(context.body().centre)).norm() > kLagging;
      if (lags && stride.lean == 0 && landed + stride.untaken < stride.footfalls.size()) {
        // The rest is timed afresh for the body as it is.
        stride.footfalls.erase(stride.footfalls.begin(),
                               stride.footfalls.begin() + static_cast<std::ptrdiff_t>(landed));
        stride.moment = stride.moment >= landed ? std::optional(*stride.moment - landed) : std::nullopt;
        outset = outset_for(context, *gait, stride);
        landed = 0;
        frame = 0;
      }
      score = std::make_shared<const StrideScore>(score_of(*gait, stride, outset));
      context.replan = true;
    }
    const float elapsed = static_cast<float>(frame) / kTakeFps;
    const StrideFrame& present = score->at(elapsed);
    if ((at_height(present.centre, present.pelvis_height) - context.at(kPelvis)).norm() > kAstray) co_return;
    context.intend(gait->loop().performance().prompt);
    context.intent.in_character = stride.in_character;
    for (const float ahead : {kPlanSeconds / 2, kPlanSeconds})
      context.aim_over(ahead, score->at(elapsed + ahead).centre, score->at(elapsed + ahead).heading);
    context.intent.example = [&context, gait, score, elapsed] {
      return example_of(gait->loop(), *score, elapsed, context.body().pose);
    };
    context.ask(warps::Resample{});
    context.ask(warps::shared(warps::Striding{gait, score, elapsed}));
    co_await kNextFrame;
  }
  context.replan = true;
}

}  // namespace understudy
