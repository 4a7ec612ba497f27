#include "core/tasks/seats/recline.h"

#include <algorithm>

#include "core/motion/ik.h"
#include "core/tasks/acts/trial.h"
#include "core/tasks/play.h"
#include "core/tasks/seats/mattress.h"
#include "core/tasks/warps/grip.h"

namespace understudy {
namespace {

struct ReclineSettings {
  float notch = 0.02F;              ///< Metres by which a hand is moved in from the edge at a time.
  float lying_pelvis = 0.09F;       ///< Metres above the mattress,
  float sitting_pelvis = 0.06F;     ///< and more when it is upright.
  float waist_curl = 0.45F;         ///< Of a curl, at the waist,
  float upper_curl = 0.275F;        ///< and at each joint above it.
  float hip_bend = 2.1F;            ///< Radians, of the pose that a leg is solved from.
  float half_stance = 0.1F;         ///< Metres from the middle to an ankle.
  float pointed_foot = 0.15F;       ///< Radians.
  float propped_recline = 1.2F;     ///< Radians of leaning back up to which the hands lie flat,
  float propped_over = 0.2F;        ///< and over how many they come to.
  float flat_hand = 0.2F;           ///< Metres above the mattress from which a hand turns flat,
  float flat_over = 0.12F;          ///< and over how many.
  float slowest = 0.7F;             ///< Times an action's own tempo.
  float hastiest = 1.2F;            ///< Likewise.
  float wired_push = 1.3F;          ///< Radians in one push on the wire,
  float push = 0.9F;                ///< and off it. With more, the hands cannot reach their places.
  float wired_surplus = 1.1F;       ///< Times the turn that is left, as a backrest holds some back.
  float hanging_planting = 1.1F;    ///< Seconds to lean back with the legs hanging: sooner would tip it over.
  float planting = 0.6F;            ///< Likewise, with them on the bed.
  float swivel_recline = 0.92F;     ///< Of one who swivels: see SeatedPose.
  float swivel_curl = 0.3F;         ///< Likewise.
  float swivel_feet_ahead = 0.62F;  ///< Likewise.
  float swivel_feet_above = 0.3F;   ///< Likewise.
  float hemmed_curl = 0.8F;         ///< Radians of curl for each that a backrest takes from the lean.
  float legs_lead = 0.2F;           ///< Of the turn that is left, by which the legs are ahead.
  float legs_wait = 0.8F;           ///< Half plantings for which hanging legs stay down.
  float hand_lift = 0.15F;          ///< Metres, on the way to its place.
  float entry = 0.8F;               ///< Of the planting, in which the move takes over from the body's pose.
  float longest_drop = 0.42F;       ///< Metres that the ankles can hang below the mattress.
  float edge_recline = 0.1F;        ///< Of one who sits at the edge: see SeatedPose.
  float edge_curl = 0.4F;           ///< Likewise.
  float edge_feet_ahead = 0.47F;    ///< Likewise.
};
constexpr ReclineSettings kRecline;

constexpr const char* kOnBedPrompt = "sit on the floor";
constexpr float kSteadyArms = 0.01F;  // Newtons: any squeeze keeps the tracker from waving the arms for balance.

/// A body that rests on its seat.
struct SeatedPose {
  Vec2 place = Vec2::Zero();
  float heading = 0;
  float recline = 0;             ///< Radians by which the pelvis is tipped back from upright.
  float curl = 0;                ///< Radians by which the spine is bent forward again.
  float feet_ahead = 0;          ///< Metres from the pelvis to the ankles.
  float feet_above = 0;          ///< Metres from the bed up to them.
  float legs_turn = 0;           ///< Radians by which they are swung to the left.
  std::array<Vec3, 2> wrists{};  ///< World space.
};

/// A point for each wrist, given for the left in the frame of a sitter, over the bed.
std::array<Vec3, 2> wrists_at(const Footprint& bed, const Vec2& place, float heading, const Vec3& left) {
  constexpr float kInside = 0.15F;  // Metres from the edge.
  std::array<Vec3, 2> wrists;
  for (const int side : {0, 1}) {
    Vec2 point = place + on_floor(yaw(heading) * Vec3(side == 0 ? left.x() : -left.x(), 0, left.z()));
    for (int i = 0; i < 20 && left.z() < 0 && bed.distance(point) > -kInside; ++i)
      point += kRecline.notch * (bed.centre - point).normalized();
    wrists[side] = at_height(point, bed.top + left.y());
  }
  return wrists;
}

void pose_on_bed(Pose& pose, const SeatedPose& seated, float top) {
  const auto pitched = [](float angle) { return from_rotation_vector(Vec3(angle, 0, 0)); };
  pose = Pose();
  pose.root = at_height(seated.place, top + kRecline.lying_pelvis + kRecline.sitting_pelvis * std::cos(seated.recline));
  pose.rotations[kPelvis] = yaw(seated.heading) * pitched(-seated.recline);
  for (const Joint joint : {kSpine1, kSpine2, kSpine3, kNeck})
    pose.rotations[joint] = pitched(seated.curl * (joint == kSpine1 ? kRecline.waist_curl : kRecline.upper_curl));
  for (const int side : {0, 1}) {
    pose.rotations[kLeftHip + side] = pitched(seated.recline - kRecline.hip_bend);
    pose.rotations[kLeftKnee + side] = pitched(1);
    const Vec3 foot = yaw(seated.heading + seated.legs_turn) *
                      Vec3(side == 0 ? kRecline.half_stance : -kRecline.half_stance, 0, seated.feet_ahead);
    solve_limb(pose, static_cast<Joint>(kLeftAnkle + side),
               at_height(seated.place + on_floor(foot), top + seated.feet_above));
    pose.rotations[kLeftAnkle + side] = pitched(kRecline.pointed_foot);
    const auto wrist = static_cast<Joint>(kLeftWrist + side);
    lay_hand(pose, wrist, seated.wrists[side], Quat::Identity());
    pose.rotations[wrist] = Quat::Identity();
    if (seated.recline < kRecline.propped_recline && seated.wrists[side].y() < top + kRecline.flat_hand) {
      const Quat loose = forward_kinematics(pose).rotations[wrist];
      const float flat = smoothstep((top + kRecline.flat_hand - seated.wrists[side].y()) / kRecline.flat_over) *
                         smoothstep((kRecline.propped_recline - seated.recline) / kRecline.propped_over);
      set_world_rotation(pose, wrist, loose.slerp(flat, yaw(seated.heading)));
    }
  }
}

}  // namespace

/// The whole body is posed on its seat.
struct warps::BedMove {
  Schedule<SeatedPose> poses;
  Schedule<float> weights;  ///< Of those, against `from`.
  Pose from;
  float top;                 ///< Of the mattress, metres.
  std::optional<Vec2> seat;  ///< Where the plan is moved to begin.
};

void warps::apply(const BedMove& move, Warper& warper) {
  for (int frame = 0; frame < warper.frames(); ++frame) {
    Pose& pose = warper.pose(frame);
    pose_on_bed(pose, move.poses.at(warper.seconds(frame)), move.top);
    pose = blend(move.from, pose, move.weights.at(warper.seconds(frame)));
  }
  if (!move.seat) return;
  const Vec3 slid = at_height(*move.seat - on_floor(warper.pose(0).root), 0);
  for (Pose& pose : warper.plan().poses) pose.root += slid;
}

namespace {

float wire_on(const Context& context, const Bed& bed) {
  return bed.backed && context.trial_policy != nullptr ? kWireLevels.front() : 0;
}

/// Eases from the present pose into `path` over `entry` seconds, and follows it to its end.
Routine follow_on_bed(Context& context, Bed bed, std::string prompt, float entry, float seconds,
                      std::function<SeatedPose(float)> path) {
  const float wire = wire_on(context, bed);
  const float top = bed.top;
  const Pose from = context.body().pose;
  context.replan = true;
  for (const double began = context.now; context.since(began) < seconds; co_await kNextFrame) {
    context.intend(prompt);
    context.intent.squeeze = kSteadyArms;
    context.intent.wire = wire;
    const float elapsed = context.since(began);
    // The seat slides as it will. Asked to undo that with no wire, the tracker would thrash.
    context.ask(warps::shared(
        warps::BedMove{Schedule<SeatedPose>([&](float ahead) { return path(std::min(elapsed + ahead, seconds)); }),
                       Schedule<float>([&](float ahead) { return smoothstep((elapsed + ahead) / entry); }), from, top,
                       wire > 0 ? std::nullopt : std::optional(context.place())}));
  }
  context.replan = true;
}

Motion rehearsal_of(Context& context, const std::string& title, std::uint64_t other = 0) {
  const auto sources = context.repertoire.rehearsals(title, context.seed + other);
  if (sources->empty()) throw TaskFailed("the planner does not know how to " + title);
  return sources->front().motion;
}

/// Plays a learned action on the mattress in about this many seconds.
Routine play_on_bed(Context& context, Bed bed, std::string prompt, Motion action, float heading, float seconds) {
  const float rate =
      static_cast<float>(action.seconds()) / seconds * std::clamp(context.tempo(), kRecline.slowest, kRecline.hastiest);
  Playing playing{
      std::move(prompt),
      warped_to_bed(context.anatomy(), bed, bed.backed, context.body().pose, context.heading(), std::move(action)),
      rate};
  playing.ramp = 0;
  playing.arms_busy = true;
  playing.each_frame = [&](float /*frame*/) {
    context.intent.squeeze = kSteadyArms;
    context.intent.wire = wire_on(context, bed);
    // The seat slides as it will, but the heading is kept, or the legs' swing would carry the head over the edge.
    for (Target& target : context.intent.targets) {
      target.heading = heading;
      if (context.intent.wire == 0) target.position.reset();
    }
    return true;
  };
  co_await play(context, std::move(playing));
  context.replan = true;
}

// Metres; see wrists_at.
const Vec3 kProppedHand(0.22F, 0.02F, -0.42F);
const Vec3 kHandOverKnee(0.18F, 0.25F, 0.3F);

}  // namespace

Routine swivel_on(Context& context, Bed bed, float heading, float near_enough) {
  constexpr int kMostPushes = 6;
  constexpr float kPushing = 0.7F;   // Seconds.
  constexpr float kUpright = 0.25F;  // Radians by which it leans less when a backrest is square behind it.
  const bool wired = wire_on(context, bed) > 0;
  const float most_turn = wired ? kRecline.wired_push : kRecline.push;
  for (int push = 0; push < kMostPushes && std::abs(wrapped(heading - context.heading())) > near_enough; ++push) {
    const Vec2 place = context.place();
    const float start = context.heading();
    const float turn =
        std::clamp((wired ? kRecline.wired_surplus : 1) * wrapped(heading - start), -most_turn, most_turn);
    const float heels = std::min(context.at(kLeftAnkle).y(), context.at(kRightAnkle).y()) - bed.top;
    const float planting = heels < 0 ? kRecline.hanging_planting : kRecline.planting;
    const auto planted = wrists_at(bed, place, start + turn / 2, kProppedHand);
    const std::function<SeatedPose(float)> path = [=](float t) {
      const float done = smoothstep((t - planting) / kPushing);
      SeatedPose seated{.recline = kRecline.swivel_recline,
                        .curl = kRecline.swivel_curl,
                        .feet_ahead = kRecline.swivel_feet_ahead,
                        .feet_above = kRecline.swivel_feet_above};
      const float hemmed = wired ? std::abs(facing(start + done * turn).dot(Vec2(-bed.axis.y(), bed.axis.x()))) : 0;
      seated.recline -= kUpright * hemmed;
      seated.curl += kRecline.hemmed_curl * kUpright * hemmed;
      seated.place = place;
      seated.heading = start + done * turn;
      seated.legs_turn = kRecline.legs_lead * turn * (1 - done);
      seated.wrists = planted;
      // Hanging legs are raised only once the trunk is back, or they would pull it forward instead.
      if (heels < 0)
        seated.feet_above = std::lerp(heels, seated.feet_above, smoothstep(2 * t / planting - kRecline.legs_wait));
      // The hands are lifted to their new places.
      for (Vec3& wrist : seated.wrists)
        wrist.y() += kRecline.hand_lift * (1 - smoothstep((t - planting / 2) / (planting / 2)));
      return seated;
    };
    co_await follow_on_bed(context, bed, kOnBedPrompt, kRecline.entry * planting, planting + kPushing, path);
  }
}

Routine lie_back_on(Context& context, Bed bed, float heading) {
  constexpr float kLyingBack = 1.6F;  // Seconds.
  const Motion action = from_sitting(rehearsal_of(context, "lower to the floor and lie supine"));
  co_await play_on_bed(context, bed, "lie down on the bed", action, heading, kLyingBack);
}

Routine sit_up_on(Context& context, Bed bed) {
  constexpr float kSittingUp = 1.6F;   // Seconds.
  constexpr float kRoundabout = 2.2F;  // Seconds.
  constexpr std::uint64_t kRehearsals = 4;
  // Some rehearsals take a long way round, which throws the body off a mattress.
  Motion action;
  for (std::uint64_t other = 0; other < kRehearsals && (other == 0 || action.seconds() > kRoundabout); ++other) {
    action = rehearsal_of(context, "get up from lying on the back", other);
    std::ranges::reverse(action.poses);
    action = from_sitting(action);
  }
  std::ranges::reverse(action.poses);
  co_await play_on_bed(context, bed, kOnBedPrompt, action, context.heading(), kSittingUp);
}

Routine drop_legs_from(Context& context, Bed bed) {
  constexpr float kDropping = 0.9F;  // Seconds.
  constexpr float kPressed = 0.03F;  // Metres: feet that were only put on the floor would hang above it.
  const float down = std::max(context.actor.level() + kSoleDepth - kPressed - bed.top, -kRecline.longest_drop);
  const auto hands = wrists_at(bed, context.place(), context.heading(), kHandOverKnee);
  const SeatedPose seated{context.place(),
                          context.heading(),
                          kRecline.edge_recline,
                          kRecline.edge_curl,
                          kRecline.edge_feet_ahead,
                          down,
                          0,
                          hands};
  const std::function<SeatedPose(float)> path = [seated](float) { return SeatedPose(seated); };
  co_await follow_on_bed(context, bed, kOnBedPrompt, kDropping, kDropping, path);
}

}  // namespace understudy
